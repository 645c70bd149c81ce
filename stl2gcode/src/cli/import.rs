//! `stl2gcode import`: wing files from a design program's plane, or a profile from a controller's
//! settings.

use std::error::Error;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::error::ErrorKind;
use gcode_spec::{Axes, text_of};

use super::disk::Disk;
use super::input::about;
use super::program::row;
use super::subject::ending;
use super::{console, output};
use crate::import::{Places, controller, import};
use crate::{Files, Unit};

const EXAMPLES: &str = "\
Examples:
    stl2gcode import glider.xml -o glider
    stl2gcode import glider.avl --units m -o glider
    stl2gcode import config.yaml -o my-cutter.toml

Airfoils are looked for beside the plane, and in its folders `airfoils` and `foils`.";

/// A controller's settings are a few kilobytes, and a console's whole log is less than this.
const MOST_SETTINGS: u64 = 4 << 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ImportArgs {
    /// A plane or a wing that XFLR5 exported as XML, or an AVL file; or what Grbl or grblHAL
    /// answers to $$ and $I, or FluidNC's config.yaml
    #[arg(value_name = "PLANE|SETTINGS", value_hint = ValueHint::FilePath)]
    input: PathBuf,
    /// The unit of a plane's lengths [default: the one that it, or AVL's file of masses, declares]
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    units: Option<Unit>,
    /// A controller's letters: horizontal and vertical of one tower, then of the other
    #[arg(long, value_name = "XYUZ", conflicts_with = "units")]
    axes: Option<Axes>,
    /// The folder for the wing files and their airfoils; or the file for the profile
    #[arg(short, long, value_name = "DIR|FILE.toml", value_hint = ValueHint::AnyPath)]
    output: PathBuf,
}

pub(super) fn run(args: &ImportArgs) -> Result<(), Box<dyn Error>> {
    let (disk, mut bytes) = (Disk::default(), Vec::new());
    let read =
        disk.open(&args.input).and_then(|own| own.take(MOST_SETTINGS + 1).read_to_end(&mut bytes));
    let text = text_of(&bytes);
    let is_plane = ["xml", "avl"].contains(&ending(&args.input).as_str());
    let is_for_profile = ending(&args.output) == "toml" || args.axes.is_some();
    if is_plane || !(is_for_profile || controller::is_settings(&text)) {
        return plane(args, &disk);
    }
    if read.map_err(about(&args.input))? as u64 > MOST_SETTINGS {
        Err(about(&args.input)("it is over 4 MiB; copy the settings alone into a file"))?;
    }
    settings(args, &text)
}

fn settings(args: &ImportArgs, text: &str) -> Result<(), Box<dyn Error>> {
    if args.units.is_some() {
        let message = "--units is for a plane, and a controller's settings are in millimetres";
        Err(clap::Error::raw(ErrorKind::ArgumentConflict, message))?;
    }
    let profile = controller::profile(text, args.axes).map_err(about(&args.input))?;
    output::spare_inputs(&[&args.input], [&args.output])?;
    output::write_file(&args.output, profile.text.as_bytes())?;
    profile.unknown.iter().for_each(|unknown| row("unknown", unknown));
    row("written", args.output.display());
    for fault in &profile.faults {
        console::warn(format_args!("the profile cuts nothing until this is put right: {fault}"));
    }
    Ok(())
}

fn plane(args: &ImportArgs, disk: &Disk) -> Result<(), Box<dyn Error>> {
    let places =
        Places { plane: &args.input, beside: &tables_beside(&args.input), folder: &args.output };
    let all =
        import(&places, args.units.map(Unit::millimetres), disk).map_err(about(&args.input))?;
    let paths = Vec::from_iter(all.files.iter().map(|(name, _)| args.output.join(name)));
    output::spare_inputs(&[args.input.as_path()], &paths)?;
    for (path, (_, bytes)) in paths.iter().zip(&all.files) {
        output::write_file(path, bytes)?;
    }
    all.summary.iter().for_each(console::say);
    console::say(format_args!("written  {}", args.output.display()));
    all.warnings.iter().for_each(console::warn);
    Ok(())
}

/// In order, so that the same one is always found.
fn tables_beside(plane: &Path) -> Vec<PathBuf> {
    let home = Path::new(".").join(plane.parent().unwrap_or(Path::new("")));
    let listed = ["", "airfoils", "foils"]
        .into_iter()
        .filter_map(|folder| fs::read_dir(home.join(folder)).ok());
    let mut paths = Vec::from_iter(listed.flatten().flatten().map(|entry| entry.path()));
    paths.retain(|path| ["dat", "txt", "cor"].contains(&ending(path).as_str()));
    paths.sort();
    paths
}
