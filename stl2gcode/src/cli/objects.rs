//! `stl2gcode objects`: list what a model's file holds.

use std::error::Error;
use std::path::PathBuf;

use clap::ValueHint;

use super::disk::Disk;
use super::input::{ObjectFlags, read_model};
use super::{console, output};
use crate::views::object_table;

const EXAMPLES: &str = "\
Examples:
  See what a downloaded aircraft is made of, and cut it without its wheels and its pilot:
    stl2gcode objects spitfire.obj
    stl2gcode spitfire.obj --without \"wheel*,pilot\" --length 900";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ObjectsArgs {
    /// The model, as STL, OBJ, 3MF or glTF; - is standard input
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    model: PathBuf,
    #[command(flatten)]
    objects: ObjectFlags,
}

pub(super) fn run(args: &ObjectsArgs) -> Result<(), Box<dyn Error>> {
    let model = read_model(&args.model, &args.objects.choice(), &Disk::default())?;
    output::write_stdout(object_table(&model).as_bytes())?;
    model.warnings.iter().for_each(console::warn);
    Ok(())
}
