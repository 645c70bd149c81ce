//! Helpers for the tests of the built programs.
//!
//! ```no_run
//! let job = end_to_end::Job::of_shape(&samples::cuboid([40.0, 30.0, 60.0]), &["--kerf", "1"]);
//! assert_eq!(job.parts().len(), 3);
//! ```

mod bench;
mod job;
mod programs;
pub mod random;

use std::path::{Path, PathBuf};

pub use bench::Bench;
pub use job::Job;
pub use programs::{Outcome, gcode_runner, program, run, stl2gcode};

/// The top folder of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests lie in the workspace")
}

/// The path of a file under `samples/`, such as `yak130/fin.stl`.
pub fn sample(name: &str) -> PathBuf {
    root().join("samples").join(name)
}
