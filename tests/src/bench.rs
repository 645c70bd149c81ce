//! A folder in which both programs are run, as a user would.

use std::fs;
use std::path::PathBuf;

use samples::{Shape, cuboid};
use tempfile::TempDir;

use crate::programs::{Outcome, gcode_runner, run, stl2gcode};

/// It holds `model.stl`, and is removed when it is dropped.
pub struct Bench(TempDir);

impl Bench {
    /// With this shape as its model.
    pub fn new(shape: &Shape) -> Bench {
        let bench = Bench(tempfile::tempdir().unwrap());
        bench.put("model.stl", shape.binary_stl());
        bench
    }

    /// With a small block as its model, and this profile as `mine.toml`.
    pub fn with_profile(profile: &str) -> Bench {
        let bench = Bench::new(&cuboid([60.0, 40.0, 20.0]));
        bench.put("mine.toml", profile);
        bench
    }

    /// The whole path of one of its files.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and makes its folder if need be.
    pub fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Reads a file.
    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Whether there is such a file or folder.
    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Runs `stl2gcode` with the words of this line.
    pub fn compiler(&self, line: &str) -> Outcome {
        run(stl2gcode().args(line.split_whitespace()).current_dir(&self.0))
    }

    /// Runs `gcode-runner` with the words of this line.
    pub fn runner(&self, line: &str) -> Outcome {
        run(gcode_runner().args(line.split_whitespace()).current_dir(&self.0))
    }

    /// The contents of `job/job.json`.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.text("job/job.json")).unwrap()
    }

    /// The G-code of each sheet of the job in a folder.
    #[track_caller]
    pub fn sheets(&self, folder: &str) -> Vec<String> {
        let names = (1..).map(|number| format!("{folder}/sheet-{number:02}.ngc"));
        let sheets = Vec::from_iter(names.take_while(|name| self.has(name)).map(|n| self.text(&n)));
        assert!(!sheets.is_empty(), "{folder} has no sheet");
        sheets
    }
}
