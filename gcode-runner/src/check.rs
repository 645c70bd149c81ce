//! `--check`, of one file or of many.

use std::fs;
use std::path::{Path, PathBuf};

use gcode_spec::Machine;
use serde_json::{Value, json};

use crate::cli::Cli;
use crate::fault::{Fault, say};
use crate::program::Program;
use crate::{input, report};

/// Those of the G-code in a folder.
const ENDINGS: [&str; 6] = ["ngc", "nc", "gcode", "gc", "tap", "cnc"];

/// `machine` is the one that is named, or else the usual one.
pub(crate) fn run(cli: &Cli, machine: &Machine) -> Result<(), Fault> {
    match &cli.files[..] {
        [file] if !file.is_dir() => print(cli, &check(file, cli, machine)?),
        named => {
            let files = named.iter().map(|path| programs_at(path)).collect::<Result<Vec<_>, _>>();
            check_all(&files?.concat(), cli, machine)
        }
    }
}

/// A file that is refused does not keep the others from being checked.
fn check_all(files: &[PathBuf], cli: &Cli, machine: &Machine) -> Result<(), Fault> {
    let figures = |file: &PathBuf| {
        let mut figures = check(file, cli, machine).unwrap_or_else(|fault| {
            say(format_args!("error: {fault}"));
            json!({"format": 1, "error": fault.brief})
        });
        figures["file"] = input::name(file).into();
        figures
    };
    let all = Vec::from_iter(files.iter().map(figures));
    let times = Vec::from_iter(all.iter().filter_map(|own| own["seconds"].as_f64()));
    print(cli, &all.into())?;
    if times.len() < files.len() {
        let refused = files.len() - times.len();
        return Err(Fault::new(
            format_args!("{refused} of {} files cannot be run", files.len()),
            "",
        ));
    }
    if !cli.json && files.len() > 1 {
        let time = report::minutes(times.iter().sum());
        say(format_args!("all {} files can be run, in {time}", files.len()));
    }
    Ok(())
}

fn check(file: &Path, cli: &Cli, machine: &Machine) -> Result<Value, Fault> {
    input::keep_apart_from_output(file)?;
    let (program, machine) = match cli.machine {
        Some(_) => (Program::load(file, machine, cli.overrides())?, machine.clone()),
        None => Program::load_for_its_own(file, machine.clone(), cli.overrides())?,
    };
    Ok(report::check(&program, &machine, cli.json))
}

fn print(cli: &Cli, figures: &Value) -> Result<(), Fault> {
    if cli.json { report::print_json(figures) } else { Ok(()) }
}

/// A file itself, or the G-code in a folder by name.
fn programs_at(path: &Path) -> Result<Vec<PathBuf>, Fault> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let refuse = |message: &str| {
        Fault::new(message, "name the folder of a job, or its sheets").in_file(&input::name(path))
    };
    let listed = fs::read_dir(path).and_then(|all| all.map(|own| Ok(own?.path())).collect());
    let mut files: Vec<PathBuf> =
        listed.map_err(|why| refuse(&format!("it cannot be read: {why}")))?;
    files.retain(|file| is_program(file));
    // By length first, so that sheet 100 follows sheet 99.
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    if files.is_empty() { Err(refuse("the folder holds no G-code")) } else { Ok(files) }
}

/// macOS leaves a hidden twin of each file on a card.
fn is_program(file: &Path) -> bool {
    let ending = file.extension().unwrap_or_default();
    let is_hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)) && !is_hidden && !file.is_dir()
}
