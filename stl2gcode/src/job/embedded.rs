//! A job kept in comments of its own G-code, so that a file with no folder can still be checked.
//!
//! The comments hold `job.json` in one line, cut into pieces. They follow the last move, so each
//! move has the line that it would have in a folder.

use std::fmt::Write;

use super::seal::seal_between;
use super::stored::Job;

/// What each of the comments begins with.
const MARK: &str = "job:";

/// The longest line: as short as any profile may ask for.
const LINE: usize = 70;

/// Stands for a space, which an editor could strip from the end of a line.
const SPACE: char = '|';

impl Job {
    /// The G-code of its only sheet, with the job in comments before the line that counts the moves.
    pub(crate) fn embedded_in(&self, program: &str) -> serde_json::Result<String> {
        let mut bare = Job { warnings: Vec::new(), by_hand: Vec::new(), ..self.clone() };
        bare.differences.iter_mut().flatten().for_each(|own| own.remedy.clear());
        let json = harmless(&serde_json::to_string(&bare)?);
        let count = program.rfind(" moves=").unwrap_or(program.len());
        let (moves, end) = program.split_at(program[..count].rfind('\n').map_or(0, |at| at + 1));
        let (open, close) = if end.starts_with(';') { ("; ", "") } else { ("(", ")") };
        // The seal is the first field, and has a line of its own.
        let (start, mut text) =
            (format!("{moves}{open}{MARK}{{\"seal\":\""), format!("\",{close}\n"));
        for piece in json.as_bytes()[1..].chunks(LINE - MARK.len() - 2) {
            text.extend([open, MARK, &String::from_utf8_lossy(piece), close, "\n"]);
        }
        text.push_str(end);
        Ok(format!("{start}{}{text}", seal_between(start.as_bytes(), text.as_bytes())))
    }
}

/// The JSON of the job that some G-code holds, if it holds one.
pub(crate) fn embedded_job(program: &str) -> Option<String> {
    let pieces = program
        .lines()
        .filter_map(|line| line.trim().strip_prefix(['(', ';'])?.trim_start().strip_prefix(MARK));
    let json: String = pieces.map(|piece| piece.trim_end_matches(')')).collect();
    (!json.is_empty()).then(|| json.replace(SPACE, " "))
}

/// The same JSON, in characters on which no controller acts. All the others lie in its strings.
fn harmless(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for unit in json.encode_utf16() {
        match u8::try_from(unit).map(char::from) {
            Ok(' ') => text.push(SPACE),
            Ok(c) if c.is_ascii_alphanumeric() || r#"+,-./:[]_{}"\"#.contains(c) => text.push(c),
            // Writing to a string cannot fail.
            _ => drop(write!(text, "\\u{unit:04x}")),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_of_a_job_comes_back_and_none_of_it_can_act_on_a_controller() {
        let name = "a) M3 ; ! ? ~ % $ | \\ \" \n é 🛩 ";
        let job = Job { machine: name.repeat(9), ..Job::default() };
        for end in ["(x moves=0)\nM2\n", "; x moves=0\nM2\n"] {
            let text = job.embedded_in(&format!("G21\n{end}")).unwrap();
            let back: Job = serde_json::from_str(&embedded_job(&text).unwrap()).unwrap();
            assert_eq!(back.machine, job.machine);
            let notes = text.strip_prefix("G21\n").unwrap().strip_suffix(end).unwrap();
            for line in notes.lines() {
                assert!(line.is_ascii() && line.len() <= LINE && line[..1] == end[..1], "{line}");
                assert!(
                    !line[1..line.len() - 1].contains(['(', ')', ';', '!', '?', '~', '%', '$'])
                );
            }
        }
    }
}
