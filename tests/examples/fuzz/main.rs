//! Runs `stl2gcode` on random small models and flags, and keeps those on which it misbehaves.
//!
//! `fuzz FIRST_SEED COUNT FOLDER`. A seed gives the same case on any machine. Refusing is fine.
//! A panic or a hang is a fault, and so is a job that `stl2gcode check` then fails.

mod cases;

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use end_to_end::{Outcome, program, run};

/// These models take under a second. Processor time, so that a busy machine is no hang.
const LIMITS: &str = r#"ulimit -t 20; ulimit -v 4000000; exec "$@""#;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [first, count, folder] = arguments.as_slice() else {
        return Err("usage: fuzz FIRST_SEED COUNT FOLDER".into());
    };
    let (first, count): (u64, u64) = (first.parse()?, count.parse()?);
    let (mut cut, mut faults) = (0, 0);
    for seed in first..first + count {
        let (stl, flags) = cases::case(seed);
        let scratch = tempfile::tempdir()?;
        match try_case(&stl, &flags, scratch.path()) {
            Ok(was_cut) => cut += u64::from(was_cut),
            Err(fault) => {
                let kept = Path::new(folder).join(format!("{seed}.stl"));
                fs::create_dir_all(folder)?;
                fs::write(&kept, stl)?;
                println!("stl2gcode {} {}\n    {fault}", kept.display(), flags.join(" "));
                faults += 1;
            }
        }
    }
    println!(
        "{count} cases: {cut} cut and checked, {} refused, {faults} faults",
        count - cut - faults
    );
    if faults == 0 { Ok(()) } else { Err("there were faults".into()) }
}

/// Whether the model was cut, or else the fault.
fn try_case(stl: &[u8], flags: &[&str], scratch: &Path) -> Result<bool, String> {
    fs::write(scratch.join("model.stl"), stl).expect("the scratch folder takes a small file");
    let limited = |arguments: &[&str]| {
        let mut command = Command::new("sh");
        command.args(["-c", LIMITS, "sh"]).arg(program("stl2gcode"));
        run(command.args(arguments).current_dir(scratch))
    };
    let compiled = limited(&[&["model.stl", "-q", "-o", "job", "--accept", "all"], flags].concat());
    match compiled.status {
        Some(0) => {}
        Some(1 | 2) => return Ok(false),
        _ => return Err(describe("compiling", &compiled)),
    }
    let checked = limited(&["check", "job", "model.stl"]);
    if checked.status == Some(0) { Ok(true) } else { Err(describe("checking", &checked)) }
}

fn describe(doing: &str, outcome: &Outcome) -> String {
    let lines: Vec<&str> = outcome.stderr.trim().lines().collect();
    let said = lines[lines.len().saturating_sub(3)..].join(" / ");
    match outcome.status {
        Some(status) => format!("{doing} ended with status {status}: {said}"),
        None => format!("{doing} ran out of time or memory: {said}"),
    }
}
