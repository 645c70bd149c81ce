//! `stl2gcode import`: wing files from the plane of a design program.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::disk::Disk;
use super::input::about;
use super::subject::ending;
use super::{console, output};
use crate::Unit;
use crate::import::{Places, import};

const EXAMPLES: &str = "\
Examples:
    stl2gcode import glider.xml -o glider
    stl2gcode import glider.avl --units m -o glider

Airfoils are looked for beside the plane, and in its folders `airfoils` and `foils`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ImportArgs {
    /// A plane or a wing that XFLR5 exported as XML, or an AVL file
    #[arg(value_name = "PLANE", value_hint = ValueHint::FilePath)]
    plane: PathBuf,
    /// The unit of its lengths [default: the one that it, or AVL's file of masses, declares]
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    units: Option<Unit>,
    /// The folder for the wing files and their airfoils
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
}

pub(super) fn run(args: &ImportArgs) -> Result<(), Box<dyn Error>> {
    let places =
        Places { plane: &args.plane, beside: &tables_beside(&args.plane), folder: &args.output };
    let all = import(&places, args.units.map(Unit::millimetres), &Disk::default())
        .map_err(about(&args.plane))?;
    let paths = Vec::from_iter(all.files.iter().map(|(name, _)| args.output.join(name)));
    output::spare_inputs(&[args.plane.as_path()], &paths)?;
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
