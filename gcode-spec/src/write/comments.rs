//! The comments of a program: its header, and notes for whoever sets the cutter up.

use super::Writer;
use crate::dialect::Comments;
use crate::facts::{CORDS_FORMAT, FORMAT, MARK, TITLE};
use crate::firmware::RunningHeat;
use crate::read::Header;
use crate::syntax::decimal;

/// What a line for the operator begins with.
const NOTE: &str = "set-up:";

impl Writer<'_> {
    /// Adds a line for the operator to the header, below the title. Any text may be a note.
    pub fn note(&mut self, text: &str) {
        let line = self.as_comment(&format!("{NOTE} {text}")) + "\n";
        self.text.insert_str(self.header_end, &line);
        self.header_end += line.len();
    }

    pub(super) fn header(&mut self, header: &Header) {
        let (machine, dialect) = (self.machine, &self.machine.gcode);
        let (axes, feed, dwell) =
            (machine.axes, dialect.feed_rule.name(), dialect.dwell_unit.name());
        let format = machine.cords.map_or(FORMAT.to_string(), |_| CORDS_FORMAT.into());
        self.comment(&format!("{MARK} format={format} axes={axes} feed={feed} dwell={dwell}"));
        let [xy_z, uv_z] = [header.planes.map(|own| own.xy_z), header.planes.map(|own| own.uv_z)];
        self.lengths([("xy_z", xy_z), ("uv_z", uv_z)]);
        self.lengths([("thickness", header.thickness), ("kerf", header.kerf)]);
        for (end, anchors) in machine.cords.iter().flat_map(|c| [("xy", c.xy), ("uv", c.uv)]) {
            let numbers: Vec<_> = anchors.as_flattened().iter().map(|&mm| decimal(mm, 3)).collect();
            self.comment(&format!("{MARK} {end}_cords={}", numbers.join(",")));
        }
        if machine.running_heat() == Some(RunningHeat::AnalogOutput) {
            self.comment(&format!("{MARK} heat=m67"));
        }
        if let Some([on, off]) = dialect.heat_codes().filter(|&codes| codes != [3.0, 5.0]) {
            self.comment(&format!("{MARK} switch={on},{off}"));
        }
        machine.header_pairs().iter().for_each(|pairs| self.comment(&format!("{MARK} {pairs}")));
        header.title.iter().for_each(|title| self.comment(&format!("{TITLE} {title}")));
        self.note_heat();
        self.header_end = self.text.len();
    }

    /// One comment with those that are known.
    fn lengths(&mut self, pairs: [(&str, Option<f64>); 2]) {
        let known = pairs.map(|(key, mm)| mm.map(|mm| format!(" {key}={}", decimal(mm, 6))));
        let known = String::from_iter(known.into_iter().flatten());
        if !known.is_empty() {
            self.comment(&format!("{MARK}{known}"));
        }
    }

    /// These words are ours. Their `$` does nothing inside a comment, but some senders stop at `%`.
    fn note_heat(&mut self) {
        let text = self.machine.heat_set_up().unwrap_or_default().replace('%', " percent");
        let width = self.machine.gcode.line_length - NOTE.len() - "() ".len();
        for line in textwrap::wrap(&text, width).iter().filter(|line| !line.is_empty()) {
            self.line(&self.enclosed(&format!("{NOTE} {line}")));
        }
    }

    pub(super) fn comment(&mut self, text: &str) {
        self.line(&self.as_comment(text));
    }

    /// Keeps only characters on which no controller acts, and as many as fit a line.
    fn as_comment(&self, text: &str) -> String {
        let dialect = &self.machine.gcode;
        let harmless = |c: char| match c {
            '(' => '[',
            ')' => ']',
            _ if c.is_ascii_alphanumeric() || " +,-./:=[]_".contains(c) => c,
            _ => '_',
        };
        let text: String = text.chars().map(harmless).take(dialect.line_length - 2).collect();
        self.enclosed(&text)
    }

    fn enclosed(&self, text: &str) -> String {
        match self.machine.gcode.comments {
            Comments::Parentheses => format!("({})", text.trim_end()),
            Comments::Semicolon => format!("; {}", text.trim_end()),
        }
    }
}
