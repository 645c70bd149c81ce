//! The text of a profile to a machine, or to a message that points at the mistake in it.

use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::switching::validate_switching;
use super::validate::Fault;
use super::{FORMAT, Machine};
use crate::diagnostic::Diagnostic;
use crate::toml_text::explained;

/// The lists of a fixed length. `toml` would silently drop what they have too many.
const LENGTHS: [(&str, usize); 7] = [
    ("sheet", 2),
    ("top_speed", 4),
    ("acceleration", 4),
    ("travel.min", 4),
    ("travel.max", 4),
    ("cords.xy", 2),
    ("cords.uv", 2),
];

/// The lists whose rows are pairs.
const PAIRS: [&str; 4] = ["kerf_by_speed", "keep_out", "cords.xy", "cords.uv"];

/// Keys that are easily added at the end of a file, and so to its last table.
const TOP_KEYS: [&str; 17] = [
    "name",
    "sheet",
    "thickness",
    "kerf",
    "kerf_by_speed",
    "speed",
    "max_tilt",
    "max_face_speed",
    "axes",
    "top_speed",
    "gravity",
    "acceleration",
    "junction_deviation",
    "max_wire_growth",
    "keep_out",
    "max_minutes",
    "put_right",
];

pub(super) struct Profile<'a> {
    pub(super) file: &'a str,
    pub(super) text: &'a str,
}

impl Profile<'_> {
    /// With its firmware's values for the keys that it leaves out, and safe to write for.
    pub(super) fn machine(&self) -> Result<Machine, Diagnostic> {
        let merged = self.parsed().map(|alone| alone.with_firmware_defaults(self.text.parse()?))?;
        let machine = merged.map_err(|error| self.explain(&error, None))?;
        let checked = machine.validate().and_then(|()| validate_switching(&machine.gcode));
        checked.map(|()| machine).map_err(|fault| self.placed(&fault))
    }

    /// Just what its keys say.
    pub(super) fn as_written(&self) -> Result<Machine, Diagnostic> {
        let machine = self.parsed()?;
        machine.validate().map(|()| machine).map_err(|fault| self.placed(&fault))
    }

    fn placed(&self, Fault { key, message }: &Fault) -> Diagnostic {
        let document = DeTable::parse(self.text).ok();
        let span = document.and_then(|top| find(top.get_ref(), key).map(Spanned::span));
        self.at(span, format!("{key} {message}"), "")
    }

    fn parsed(&self) -> Result<Machine, Diagnostic> {
        let document = DeTable::parse(self.text).map_err(|error| self.explain(&error, None))?;
        let top = document.get_ref();
        if top.is_empty() {
            let remedy = "print one to start from with `stl2gcode machine NAME`";
            return Err(self.at(None, "the profile is empty".into(), remedy));
        }
        // Before the keys are looked at, since a later format may have others.
        let is_other =
            |value: &DeValue| value.as_integer().is_some_and(|n| n.as_str().parse() != Ok(FORMAT));
        if let Some(format) = find(top, "format").filter(|format| is_other(format.get_ref())) {
            let remedy = "a later format needs a newer version of this program";
            return Err(self.at(Some(format.span()), format!("format must be {FORMAT}"), remedy));
        }
        self.check_lengths(top)?;
        let mut machine: Machine =
            toml::from_str(self.text).map_err(|error| self.explain(&error, Some(top)))?;
        if machine.name.is_empty() {
            let stem = Path::new(self.file).file_stem().unwrap_or_default();
            machine.name = stem.to_string_lossy().replace(char::is_control, " ");
        }
        Ok(machine)
    }

    fn check_lengths(&self, top: &DeTable) -> Result<(), Diagnostic> {
        let rows = PAIRS.iter().flat_map(|key| {
            let rows = find(top, key).and_then(|table| table.get_ref().as_array());
            rows.into_iter().flatten().map(move |row| (format!("a row of {key}"), row, 2))
        });
        let lists = LENGTHS
            .iter()
            .filter_map(|&(key, length)| Some((key.to_owned(), find(top, key)?, length)));
        for (key, list, length) in lists.chain(rows) {
            if let Some(found) =
                list.get_ref().as_array().map(|list| list.len()).filter(|&n| n != length)
            {
                let message = format!("{key} has {found} numbers, and must have {length}");
                let remedy = if found > length {
                    "is one of the commas meant as a decimal point?"
                } else {
                    ""
                };
                return Err(self.at(Some(list.span()), message, remedy));
            }
        }
        Ok(())
    }

    fn explain(&self, error: &toml::de::Error, top: Option<&DeTable>) -> Diagnostic {
        let message = error.message();
        // The EV3's tables check themselves, and begin each message with the key.
        if message.starts_with("ev3.") {
            let value = top.zip(message.split(' ').next()).and_then(|(top, key)| find(top, key));
            return self.at(value.map(Spanned::span).or(error.span()), message.into(), "");
        }
        let mut diagnostic = explained(self.file, self.text, error);
        if let Some(home) = diagnostic.unknown_key().and_then(home_of) {
            diagnostic.remedy = home;
        }
        diagnostic
    }

    fn at(&self, span: Option<Range<usize>>, message: String, remedy: &str) -> Diagnostic {
        match span {
            Some(span) => Diagnostic::in_text(self.file, self.text, span, message, remedy),
            None => Diagnostic::new(self.file, message, remedy),
        }
    }
}

/// The value of a dotted key.
fn find<'a, 'i>(table: &'a DeTable<'i>, key: &str) -> Option<&'a Spanned<DeValue<'i>>> {
    match key.split_once('.') {
        Some((name, rest)) => find(table.get(name)?.get_ref().as_table()?, rest),
        None => table.get(key),
    }
}

/// Where a key belongs that is spelt rightly but stands in the wrong table.
fn home_of(key: &str) -> Option<String> {
    let table = match key {
        _ if TOP_KEYS.contains(&key) => {
            return Some("it belongs at the top of the file, above the first [table]".into());
        }
        "span" | "gap" => "towers",
        "min" | "max" => "travel",
        "xy" | "uv" => "cords",
        "cooling" | "least_percent" => "heat_by_speed",
        "firmware" | "off_on_alarm" => "gcode",
        _ => toml::Table::try_from(Machine::default().gcode)
            .ok()?
            .contains_key(key)
            .then_some("gcode")?,
    };
    Some(format!("it belongs below the line [{table}]"))
}
