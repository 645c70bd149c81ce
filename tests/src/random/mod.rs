//! Ordinary jobs drawn at random, and the verdict on each.
//!
//! Every job fits its sheet and its machine, but for a few whose sheet is made too small on
//! purpose. So a refusal is a failure, unless it is for how far the shape is out. So is any fault
//! that `check` finds, and any corner of the model that is further out than the job says.

mod draw;
mod likeness;
mod solids;

use std::fs;
use std::path::Path;
use std::process::Command;

pub use draw::{Foam, RandomJob};
use serde_json::Value;

use crate::programs::{Outcome, program, run};

/// Most of these jobs take under a second, and a few half a minute. Processor time, so that a busy machine is no hang.
const LIMITS: &str = r#"ulimit -t 120; exec "$@""#;

/// The size is meant, a spar lies anywhere, and the kits that are wrong are counted.
const AS_DRAWN: [&str; 4] = ["--scale", "1", "--accept", "breakout,lost,too-far"];

/// What became of the parts of some jobs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// All that were cut.
    pub parts: usize,
    /// Those that were changed so that the wire could cut them.
    pub mended: usize,
    /// Those that got a safe cut.
    pub safe: usize,
    /// The jobs that would be refused as lost or too far out.
    pub refused: usize,
    /// The sheets that were too small, and were refused with a size that then worked.
    pub resized: usize,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.parts += other.parts;
        self.mended += other.mended;
        self.safe += other.safe;
        self.refused += other.refused;
        self.resized += other.resized;
    }
}

impl RandomJob {
    /// Compiles and checks the job in an empty folder. An error says what went wrong.
    pub fn judge(&self, scratch: &Path) -> Result<Tally, String> {
        fs::write(scratch.join("model.stl"), self.shape.binary_stl()).unwrap();
        let limited = |arguments: &[&str]| {
            let mut command = Command::new("sh");
            command.args(["-c", LIMITS, "sh"]).arg(program("stl2gcode"));
            run(command.args(arguments).current_dir(scratch))
        };
        let compile = |sheet: &str| {
            let own =
                ["model.stl", "-q", "-o", "job", "--sheet", sheet].into_iter().chain(AS_DRAWN);
            limited(&own.chain(self.flags.iter().map(String::as_str)).collect::<Vec<_>>())
        };
        let mut compiled = compile(&self.sheet);
        let named = size_named(&compiled.stderr).filter(|_| !self.fits);
        if let Some(sheet) = &named {
            compiled = compile(sheet);
        }
        succeeded("compiling", &compiled)?;
        succeeded("checking", &limited(&["check", "job", "-q"]))?;
        let job = serde_json::from_slice(&fs::read(scratch.join("job/job.json")).unwrap()).unwrap();
        likeness::judge(&job, &self.shape)?;
        Ok(Tally { resized: usize::from(named.is_some()), ..tally(&job) })
    }
}

/// The sheet that a refusal asks for, as `--sheet` takes it.
pub fn size_named(refusal: &str) -> Option<String> {
    let (size, _) = refusal.split_once("a sheet of ")?.1.split_once(" mm")?;
    Some(size.replace(' ', ""))
}

fn succeeded(doing: &str, outcome: &Outcome) -> Result<(), String> {
    let said = outcome.stderr.trim().lines().take(3).collect::<Vec<_>>().join(" / ");
    match outcome.status {
        Some(0) => Ok(()),
        Some(status) => Err(format!("{doing} ended with status {status}: {said}")),
        None => Err(format!("{doing} ran out of time: {said}")),
    }
}

fn tally(job: &Value) -> Tally {
    let items = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let parts: Vec<Value> = items(&job["sheets"]).iter().flat_map(|s| items(&s["parts"])).collect();
    let with = |outcome: &str| parts.iter().filter(|part| part["outcome"] == outcome).count();
    Tally {
        parts: parts.len(),
        mended: with("mended"),
        safe: with("safe"),
        refused: usize::from(items(&job["accepted"]).iter().any(|kind| kind != "breakout")),
        resized: 0,
    }
}
