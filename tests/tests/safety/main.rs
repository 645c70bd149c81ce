//! With no further flag, a job is safe to run and cuts what was asked, or it is refused.

mod heat;
mod input;
mod reach;

use std::fs;

use end_to_end::{Job, Outcome, gcode_runner, run, stl2gcode};
use samples::{Shape, cuboid};
use tempfile::TempDir;

/// A folder with `model.stl`, in which both programs are run.
struct Bench(TempDir);

impl Bench {
    fn new(shape: &Shape) -> Bench {
        let bench = Bench(tempfile::tempdir().unwrap());
        bench.put("model.stl", shape.binary_stl());
        bench
    }

    fn with_profile(profile: &str) -> Bench {
        let bench = Bench::new(&block());
        bench.put("mine.toml", profile);
        bench
    }

    fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn compiler(&self, line: &str) -> Outcome {
        run(stl2gcode().args(line.split_whitespace()).current_dir(&self.0))
    }

    fn runner(&self, line: &str) -> Outcome {
        run(gcode_runner().args(line.split_whitespace()).current_dir(&self.0))
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.text("job/job.json")).unwrap()
    }
}

fn block() -> Shape {
    cuboid([60.0, 40.0, 20.0])
}

/// The four axes of each move, read without `gcode-spec`.
fn places(program: &str) -> Vec<[f64; 4]> {
    let place = |line: &str| {
        let mut numbers = line.strip_prefix("G1 X")?.split(' ');
        Some([(); 4].map(|()| {
            numbers.next().unwrap().trim_start_matches(char::is_alphabetic).parse().unwrap()
        }))
    };
    program.lines().filter_map(place).collect()
}

fn all_places(job: &Job) -> Vec<[f64; 4]> {
    places(&job.gcode().concat())
}
