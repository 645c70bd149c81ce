//! What `-o` means.

use std::fmt;
use std::path::{Path, PathBuf, is_separator};

/// The endings that controllers give to G-code files.
const GCODE_EXTENSIONS: [&str; 7] = ["ngc", "nc", "gcode", "gc", "tap", "cnc", "txt"];

#[derive(Debug, PartialEq)]
pub(crate) enum Destination {
    /// Every sheet, `job.json` and the report.
    Folder(PathBuf),
    /// The G-code of a job of one sheet.
    File(PathBuf),
    /// The same, on standard output.
    Stdout,
}

impl Destination {
    /// Without `-o`, `wing.stl` goes to the folder `wing-job` in the current one.
    pub(crate) fn choose(output: Option<&Path>, model: &Path) -> Destination {
        let Some(path) = output else {
            let stem = model.file_stem().filter(|stem| *stem != "-");
            let mut name = stem.unwrap_or("model".as_ref()).to_owned();
            name.push("-job");
            return Destination::Folder(name.into());
        };
        let extension = path.extension().unwrap_or_default();
        let is_gcode = GCODE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
        if path.as_os_str() == "-" {
            Destination::Stdout
        } else if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
            Destination::Folder(path.into())
        } else if is_gcode || super::file::is_stream(path) {
            Destination::File(path.into())
        } else {
            Destination::Folder(path.into())
        }
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Destination::Folder(path) => path.join("").display().fmt(out),
            Destination::File(path) => path.display().fmt(out),
            Destination::Stdout => out.write_str("standard output"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ending_tells_a_file_from_a_folder() {
        let choose = |output: &str| Destination::choose(Some(output.as_ref()), "a.stl".as_ref());
        assert_eq!(choose("-"), Destination::Stdout);
        assert_eq!(choose("fin.NGC"), Destination::File("fin.NGC".into()));
        assert_eq!(choose("fin.ngc/"), Destination::Folder("fin.ngc".into()));
        assert_eq!(choose("yak-1.5"), Destination::Folder("yak-1.5".into()));
    }

    #[test]
    fn the_default_folder_is_named_after_the_model() {
        let choose = |model: &str| Destination::choose(None, model.as_ref());
        assert_eq!(choose("cad/wing.v2.STL"), Destination::Folder("wing.v2-job".into()));
        assert_eq!(choose("-"), Destination::Folder("model-job".into()));
    }
}
