//! `stl2gcode slab`: level cuts right through a block.

use std::error::Error;

use super::disk::Disk;
use super::machine::{Choice, Pace};
use super::program::{Delivery, row};
use crate::Project;
use crate::programs::Block;
use crate::project::values;

const EXAMPLES: &str = "\
Examples:
  Bring a block that is 600 mm wide, 100 mm high and 400 mm along the wire down to 80 mm:
    stl2gcode slab --sheet 600x100 --thickness 400 --at 80 --machine my-cutter.toml -o slab.ngc
  Cut three slabs of 30 mm from it, with a kerf of 1.5 mm:
    stl2gcode slab --sheet 600x100 --thickness 400 --at 30,61.5,93 --machine my-cutter.toml -o slab.ngc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct SlabArgs {
    /// Width and height of the block, as the wire sees it, in mm
    #[arg(long, value_name = "WxH", value_parser = values::sheet, allow_hyphen_values = true)]
    sheet: [f64; 2],
    /// Of the block, along the wire
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: f64,
    /// The height of the foam that is left below each cut
    #[arg(long, value_name = "MM,...", value_delimiter = ',', value_parser = values::length)]
    #[arg(required = true, allow_hyphen_values = true)]
    at: Vec<f64>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
    #[command(flatten)]
    pace: Pace,
}

pub(super) fn run(args: &SlabArgs) -> Result<(), Box<dyn Error>> {
    let (mut project, disk) = (Project::default(), Disk::default());
    project.sheet = Some(args.sheet);
    args.choice.lay_over(&mut project);
    args.pace.lay_over(&mut project);
    let (cutter, [width, height]) = (project.cutter(&disk)?, args.sheet);
    let (written, slabs) =
        Block { width, height, thickness: args.thickness }.slabs(&args.at, &cutter)?;
    args.delivery.write(&written, &cutter.doubts(), &cutter.machine, &disk)?;
    let slabs = Vec::from_iter(slabs.iter().map(|mm| format!("{mm:.1}")));
    row("slabs", format_args!("{} mm, from the top down", slabs.join(", ")));
    row("start", "Put the wire 5 mm before and 5 mm below the block's corner, and zero all axes.");
    if args.at.len() % 2 == 1 {
        row("", "The wire comes home 5 mm above the block, so put no weights on it.");
    }
    Ok(())
}
