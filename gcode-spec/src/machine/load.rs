//! Finding a profile by name or path.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::LazyLock;

use super::profile::Profile;
use super::{Machine, ending};
use crate::diagnostic::Diagnostic;
use crate::lines::{Lines, unreadable};
use crate::spelling::choices;

/// A profile is about 3 kB.
const LARGEST_PROFILE: u64 = 1 << 20;

const BUILT_IN: [(&str, &str); 8] = [
    ("ev3", include_str!("../../machines/ev3.toml")),
    ("generic", include_str!("../../machines/generic.toml")),
    ("linuxcnc", include_str!("../../machines/linuxcnc.toml")),
    ("grbl", include_str!("../../machines/grbl.toml")),
    ("grblhal", include_str!("../../machines/grblhal.toml")),
    ("fluidnc", include_str!("../../machines/fluidnc.toml")),
    ("mach3", include_str!("../../machines/mach3.toml")),
    ("marlin", include_str!("../../machines/marlin.toml")),
];

impl Machine {
    /// The name and the TOML text of each built-in machine. A text's first line describes it.
    pub fn built_in() -> impl Iterator<Item = (&'static str, &'static str)> {
        static TEXTS: LazyLock<[String; BUILT_IN.len()]> =
            LazyLock::new(|| BUILT_IN.map(|(_, text)| Machine::with_end(text)));
        BUILT_IN.iter().zip(&*TEXTS).map(|((name, _), text)| (*name, text.as_str()))
    }

    /// The built-in machine of this name, in any case, or else the profile at this path.
    ///
    /// # Errors
    /// When there is neither, or the profile has an unknown key or an impossible value.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Machine, Diagnostic> {
        Machine::open(name_or_path.as_ref(), |path| File::open(path))
    }

    /// The same, with a profile from wherever `open` finds it.
    ///
    /// # Errors
    /// As [`Machine::load`].
    pub fn open<R: Read>(
        path: &Path,
        open: impl FnOnce(&Path) -> std::io::Result<R>,
    ) -> Result<Machine, Diagnostic> {
        let name = path.to_string_lossy();
        if let Some((name, text)) = BUILT_IN.iter().find(|(own, _)| own.eq_ignore_ascii_case(&name))
        {
            return Machine::read(name, text.as_bytes());
        }
        match open(path) {
            Ok(file) => Machine::read(&name, file),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(no_such_machine(&name)),
            Err(error) => Err(unreadable(&name, &error)),
        }
    }

    /// Reads a profile from `source`, which messages call `file`.
    ///
    /// # Errors
    /// When it is not TOML, has an unknown key or an impossible value, or would leave the wire on.
    pub fn read(file: &str, source: impl Read) -> Result<Machine, Diagnostic> {
        let mut lines = Lines::new(file, source, LARGEST_PROFILE);
        let mut text = String::new();
        while lines.advance()? {
            text.extend([&lines.text, "\n"]);
        }
        ending::check(file, &text)?;
        Profile { file, text: &text }.machine()
    }

    /// Reads back what [`Machine::to_toml`] wrote, as the record of what a program was written for.
    /// Nothing is added or migrated, and a way of switching that is refused today is not.
    ///
    /// # Errors
    /// As [`Machine::read`].
    pub fn recorded(file: &str, text: &str) -> Result<Machine, Diagnostic> {
        Profile { file, text }.as_written()
    }
}

fn no_such_machine(name: &str) -> Diagnostic {
    let names = BUILT_IN.map(|(name, _)| name);
    let remedy = choices(name.trim_end_matches(".toml"), &names, "the built-in machines are");
    Diagnostic::new(name, "there is no such machine or profile file", remedy)
}
