//! `stl2gcode resume`: the rest of a cut that stopped.

use std::error::Error;
use std::path::PathBuf;

use clap::{ArgGroup, ValueHint};
use gcode_spec::{Machine, Overrides, Towers};

use super::console;
use super::disk::Disk;
use super::input::about;
use super::machine::Choice;
use super::program::{self, Delivery, row};
use super::saved::SavedJob;
use crate::job::{Cutter, Kind};
use crate::programs::{Original, Stop, resume};
use crate::project::values;
use crate::{Files, Project};

const EXAMPLES: &str = "\
Examples:
    stl2gcode resume job/sheet-02.ngc --at 212.4,88.1,209.7,90.3 -o rest.ngc
    stl2gcode resume sheet-02.ngc --line 1480 --machine my-cutter.toml -o rest.ngc

Leave the foam where it is, and start the new file from the same origin.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("stop").required(true))]
#[command(mut_arg("machine", |arg| arg.help("The machine [default: that of the sheet's job]")))]
pub(super) struct ResumeArgs {
    /// The G-code that was running
    #[arg(value_name = "SHEET.ngc", value_hint = ValueHint::FilePath)]
    sheet: PathBuf,
    /// The first line of that file which was not cut whole; if in doubt, an earlier one
    #[arg(long, value_name = "N", value_parser = values::count, group = "stop")]
    line: Option<usize>,
    /// The position that the controller showed: one end's horizontal and vertical, then the other's
    #[arg(long, value_name = "X,Y,U,V", value_parser = position, group = "stop")]
    #[arg(allow_hyphen_values = true)]
    at: Option<[f64; 4]>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
}

fn position(text: &str) -> Result<[f64; 4], &'static str> {
    let number = |mm: &str| mm.trim().parse().ok().filter(|mm: &f64| mm.abs() <= 1e6);
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("give four numbers in mm, with decimal points, as in 212.4,88.1,209.7,90.3")
}

pub(super) fn run(args: &ResumeArgs) -> Result<(), Box<dyn Error>> {
    let (sheet, disk) = (&args.sheet, Disk::default());
    let (cutter, accepted) = cutter(args, &disk)?;
    let steps = program::open(sheet, &cutter.machine, Overrides::default(), &disk)??;
    let original = Original::read(steps, &cutter.machine)?;
    let oddities = original.oddities.clone();
    let stop = args.at.map_or(Stop::Line(args.line.unwrap_or_default()), Stop::At);
    let (written, line) = resume(original, stop, &cutter).map_err(about(sheet))?;

    let mut doubts = cutter.doubts();
    let settled = doubts.extract_if(.., |own| own.kind().is_some_and(|it| accepted.contains(&it)));
    let settled = Vec::from_iter(settled);
    args.delivery.write(&written, &doubts, &cutter.machine, &disk)?;
    row("start", "Leave the foam where it is. Take the cold wire out, and set the same origin.");
    row("", format_args!("It follows the slot cold, and is heated on what was line {line}."));
    settled.iter().for_each(console::warn);
    oddities.iter().for_each(console::warn);
    Ok(())
}

/// With the kinds that were accepted for it in the sheet's job.
fn cutter(args: &ResumeArgs, disk: &Disk) -> Result<(Cutter, Vec<Kind>), Box<dyn Error>> {
    let (mut project, sheet) = (Project::default(), &args.sheet);
    args.choice.lay_over(&mut project);
    // The sheet's own lines may be such as only its machine's profile explains.
    let peeked = |machine: &Machine| program::open(sheet, machine, Overrides::default(), disk);
    let (mut machine, accepted) = match &project.machine {
        Some(path) => (Machine::open(path, |path| disk.open(path))?, Vec::new()),
        None => {
            drop(peeked(&Machine::default())?);
            let saved = SavedJob::open(sheet).map_err(|_| {
                let message = "no job beside it says which machine it is for";
                about(sheet)(format!("{message}\n  help: name the machine with --machine"))
            })?;
            saved.note_as_read(disk);
            (saved.machine()?, saved.job.accepted)
        }
    };
    // The header says how this very cut was set up, where the profile leaves that open.
    let header = peeked(&machine)??.header().clone();
    if let Some(own) = header.machine_name().filter(|&own| own != machine.name_in_header()) {
        let named = &machine.name;
        Err(about(sheet)(format!(
            "it was written for the {own} machine, and not for {named}\n  help: name that one with --machine, or convert the file first"
        )))?;
    }
    if machine.towers.is_none() && machine.planes(0.0).is_err() {
        machine.towers = header.planes.and_then(Towers::of_planes);
    }
    let stated = header.machine.and_then(|own| own.keep_out);
    machine.keep_out.get_or_insert(stated.unwrap_or_default());
    Ok((project.cutter_on(machine)?, accepted))
}
