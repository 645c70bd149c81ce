//! `stl2gcode convert`: G-code for another cutter, written again for this one.

use std::error::Error;
use std::path::PathBuf;

use clap::ValueHint;
use gcode_spec::{Axes, Diagnostic, Machine, Overrides, Towers};

use super::console;
use super::disk::Disk;
use super::input::about;
use super::machine::Choice;
use super::program::{self, Delivery, row};
use super::saved::SavedJob;
use crate::programs::{Original, Setting, convert};
use crate::project::values;
use crate::{Files, Project};

const EXAMPLES: &str = "\
Examples:
  One of our own files, which says what it was written for:
    stl2gcode convert sheet-01.ngc --machine my-cutter.toml -o mine.ngc
  Another program's, for a panel 400 mm long between towers 600 mm apart:
    stl2gcode convert wing.nc --from-machine grbl --from-towers 600,100 --thickness 400 \\
        --machine my-cutter.toml -o mine.ngc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("machine", |arg| arg.required(true).help("Your machine: a built-in one, or a profile")))]
pub(super) struct ConvertArgs {
    /// The G-code to convert; - is standard input
    #[arg(value_name = "IN", value_hint = ValueHint::FilePath)]
    input: PathBuf,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
    #[command(flatten, next_help_heading = "What the file was written for, unless it says")]
    from: From,
}

#[derive(clap::Args)]
struct From {
    /// The machine, which gives its letters and the meaning of its F [default: as LinuxCNC reads]
    #[arg(long, value_name = "NAME|FILE")]
    from_machine: Option<PathBuf>,
    /// Its letters: horizontal and vertical of one end, then of the other
    #[arg(long, value_name = "XYUZ")]
    from_axes: Option<Axes>,
    /// From its XY tower to its UV tower, and to the foam's near face in mm, or "centre"
    #[arg(long, value_name = "SPAN,GAP", allow_hyphen_values = true)]
    from_towers: Option<Towers>,
    /// Of the foam, along the wire
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
}

pub(super) fn run(args: &ConvertArgs) -> Result<(), Box<dyn Error>> {
    let (ConvertArgs { input, from, .. }, disk) = (args, Disk::default());
    let mut project = Project::default();
    args.choice.lay_over(&mut project);
    let cutter = project.cutter(&disk)?;

    let named = from.from_machine.as_ref().map(|path| Machine::open(path, |it| disk.open(it)));
    let named = named.transpose()?;
    let of_job = || Some(SavedJob::open(input).ok()?.cutter.machine);
    let mut reader = named.clone().or_else(of_job).unwrap_or_default();
    // Centred towers have no planes until the thickness is known.
    let towers = reader.towers.take();
    let overrides = Overrides { axes: from.from_axes, planes: None };
    let steps = program::open(input, &reader, overrides, &disk)?;
    let original = steps.and_then(|steps| Original::read(steps, &reader)).map_err(in_own_flags)?;
    let oddities = original.oddities.clone();

    reader.towers = towers;
    let machine = named.is_some().then_some(&reader);
    let setting = Setting { machine, towers: from.from_towers, thickness: from.thickness };
    let name = input.file_stem().unwrap_or_default().to_string_lossy();
    let (written, warnings) = convert(original, &name, &setting, &cutter).map_err(about(input))?;
    args.delivery.write(&written, &warnings, &cutter.machine, &disk)?;
    row("note", "Heat does not carry over between machines, so the wire has that of your profile.");
    oddities.into_iter().map(in_own_flags).for_each(console::warn);
    Ok(())
}

/// The reader names the flag of `preview` and the runner.
fn in_own_flags(mut diagnostic: Diagnostic) -> Diagnostic {
    for words in [&mut diagnostic.message, &mut diagnostic.remedy] {
        *words = words.replace("--axes", "--from-axes");
    }
    diagnostic
}
