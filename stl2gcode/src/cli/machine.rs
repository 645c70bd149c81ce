//! The `machine` command, and the flags by which other commands choose a machine.

use std::error::Error;
use std::path::PathBuf;

use gcode_spec::{Axes, Machine, Towers};

use super::output::write_stdout;
use super::over::over;
use crate::Project;
use crate::project::values::{KERF, LENGTH_OR_NONE, SPEED};

const EXAMPLES: &str = "\
Examples:
  Start a profile of your own from a built-in one, edit it, and use it:
    stl2gcode machine grbl > my-cutter.toml
    stl2gcode wing.stl --machine my-cutter.toml
  Check a profile, and see every value that it stands for:
    stl2gcode machine my-cutter.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct MachineArgs {
    /// A built-in machine, or a profile in TOML [default: list the built-in ones]
    #[arg(value_name = "NAME|FILE")]
    machine: Option<PathBuf>,
}

pub(super) fn run(args: &MachineArgs) -> Result<(), Box<dyn Error>> {
    let text = match &args.machine {
        None => Machine::built_in().map(|(name, text)| listing(name, text)).collect(),
        Some(path) => {
            let is_named = |name: &str| path.as_os_str().eq_ignore_ascii_case(name);
            match Machine::built_in().find(|(name, _)| is_named(name)) {
                Some((_, text)) => text.to_owned(),
                None => Machine::load(path)?.to_toml(),
            }
        }
    };
    Ok(write_stdout(text.as_bytes())?)
}

fn listing(name: &str, profile: &str) -> String {
    let description = profile.lines().next().unwrap_or_default().trim_start_matches("# ");
    format!("{name:<10}{description}\n")
}

#[derive(clap::Args)]
pub(super) struct Choice {
    /// ev3, generic, linuxcnc, grbl, grblhal, fluidnc, mach3, marlin, or a profile in TOML
    /// [default: ev3]
    #[arg(long, value_name = "NAME|FILE")]
    machine: Option<PathBuf>,
    /// From the XY tower to the UV tower, and from the XY tower to the foam's near face in mm, or "centre"
    #[arg(long, value_name = "SPAN,GAP", allow_hyphen_values = true)]
    towers: Option<Towers>,
    /// How much longer the wire can get as it leans [default: with towers, 5% of their span]
    #[arg(long, value_name = "MM", value_parser = LENGTH_OR_NONE.parser())]
    max_growth: Option<f64>,
    /// The letters of one end's horizontal and vertical axes, then of the other's
    #[arg(long, value_name = "XYUZ")]
    axes: Option<Axes>,
}

impl Choice {
    pub(super) fn lay_over(&self, project: &mut Project) {
        over(&self.machine, &mut project.machine);
        over(&self.towers, &mut project.towers);
        over(&self.max_growth, &mut project.max_growth);
        over(&self.axes.map(String::from), &mut project.axes);
    }
}

#[derive(clap::Args)]
pub(super) struct Pace {
    /// Width of the slot that the wire melts, at any speed
    #[arg(long, value_name = "MM", value_parser = KERF.parser())]
    kerf: Option<f64>,
    /// Mean speed of the wire on the foam's two faces
    #[arg(long, value_name = "MM_PER_S", value_parser = SPEED.parser())]
    speed: Option<f64>,
}

impl Pace {
    pub(super) fn lay_over(&self, project: &mut Project) {
        over(&self.kerf, &mut project.kerf);
        over(&self.speed, &mut project.speed);
    }
}
