//! The command line.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{ArgGroup, CommandFactory, Parser};
use gcode_spec::{Axes, Overrides, Planes};

use crate::control::Law;

const EXAMPLES: &str = "\
Examples:
  gcode-runner                                 on the brick: choose a file from the menu
  brickrun -- ./gcode-runner sheet-01.ngc      on the brick, over SSH: cut this file
  brickrun -- ./gcode-runner --calibrate       on the brick, over SSH: measure the machine
  gcode-runner sheet-01.ngc --check            anywhere: will it run, and for how long?
  gcode-runner job --check                     the same for every file in a folder
  gcode-runner sheet-01.ngc --simulate --flex 8 --volts 6.5
  gcode-runner 0007-sheet-01.rec --replay      anywhere: what did the machine really do?
  gcode-runner sheet-01.ngc --checkpoints > plan.csv
  gcode-runner wing.nc --check --json --machine generic --axes XYZA

Exit status: 0 done, 1 refused or stopped, 2 usage.";

const MODEL: &str = "The modelled machine";

/// Runs XYUV G-code on a LEGO EV3 hot-wire foam cutter, or checks it on any computer.
#[derive(Debug, Parser)]
#[command(name = "gcode-runner", version, after_help = EXAMPLES)]
#[command(group = ArgGroup::new("dry").requires("subject"))]
#[command(group = ArgGroup::new("subject").multiple(true).args(["file", "calibrate"]))]
#[command(group = ArgGroup::new("figures").args(["check", "simulate", "replay"]))]
#[command(group = ArgGroup::new("model").multiple(true).requires("simulate")
    .conflicts_with_all(["check", "checkpoints", "replay"]))]
pub(crate) struct Cli {
    /// The G-code to run, or - for standard input; without it, the brick shows a menu. With
    /// --check, also a folder or several files
    #[arg(id = "file", value_name = "FILE.ngc")]
    pub(crate) files: Vec<PathBuf>,

    /// Read and plan the file, and move nothing
    #[arg(long, group = "dry")]
    pub(crate) check: bool,

    /// Print the plan as CSV: t,x,y,u,v,drive,shift,tilt,steer
    #[arg(long, group = "dry")]
    pub(crate) checkpoints: bool,

    /// Run the file on modelled motors, and say how far the wire strayed
    #[arg(long, group = "dry")]
    pub(crate) simulate: bool,

    /// The file is the record of a cut: give the figures of --simulate for it
    #[arg(long, group = "dry", conflicts_with_all = ["machine", "axes", "planes"])]
    pub(crate) replay: bool,

    /// Measure the machine and write ev3.toml. With --simulate, measure the model, and then cut
    /// the file or print the profile
    #[arg(long, conflicts_with_all = ["check", "checkpoints", "replay"])]
    pub(crate) calibrate: bool,

    /// Print the figures of --check, --simulate or --replay as JSON on standard output
    #[arg(long, requires_all = ["figures", "file"], conflicts_with = "checkpoints")]
    pub(crate) json: bool,

    /// A built-in machine or a profile [default: ev3. For --check, the machine that the file was
    /// written for comes first; for a real cut, an ev3.toml in the home folder or on the card]
    #[arg(long, value_name = "NAME|FILE")]
    pub(crate) machine: Option<PathBuf>,

    /// The file's letters: horizontal and vertical of one end, then of the other
    #[arg(long, value_name = "XYUZ")]
    pub(crate) axes: Option<Axes>,

    /// Heights of the file's XY and UV planes above the table, in mm
    #[arg(long, value_name = "XY_Z,UV_Z", allow_hyphen_values = true)]
    pub(crate) planes: Option<Planes>,

    /// Make the bow swing at this frequency, on sticking worms and motors that answer late
    /// [default: a rigid bow]
    #[arg(long, value_name = "HZ", value_parser = number(1.0..=30.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) flex: Option<f64>,

    /// Draw the whole machine at random, from this number
    #[arg(long, value_name = "N", conflicts_with = "flex")]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) seed: Option<u64>,

    /// Cycles of the control loop a second [default: the profile's]
    #[arg(long, value_name = "HZ", value_parser = number(50.0..=1000.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) rate: Option<f64>,

    /// The battery's voltage [default: 7.5]
    #[arg(long, value_name = "V", value_parser = number(3.0..=12.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) volts: Option<f64>,

    /// The motors' friction, as a factor on the profile's
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = number(0.0..=100.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) friction: f64,

    /// The motors' lag, as a factor on the profile's
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = number(0.1..=10.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) lag: f64,

    /// Hold the loop up for this many milliseconds, about every five seconds
    #[arg(long, value_name = "MS", default_value_t = 0.0, value_parser = number(0.0..=5000.0))]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) hold_up: f64,

    /// The control law
    #[arg(long, value_enum, default_value_t = Law::Profile)]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) law: Law,

    /// Keep a record of the simulated cut in this new file, as the brick would
    #[arg(long, value_name = "FILE.rec", requires = "file")]
    #[arg(group = "model", help_heading = MODEL)]
    pub(crate) record: Option<PathBuf>,

    /// Write the man page and shell completions into this folder
    #[cfg(feature = "manuals")]
    #[arg(long, value_name = "DIR", exclusive = true, hide = true)]
    pub(crate) manuals: Option<PathBuf>,
}

impl Cli {
    /// Ends the program for a misuse that clap's rules cannot state.
    pub(crate) fn checked(self) -> Cli {
        let message = if self.calibrate && self.file().is_some() && !self.simulate {
            "--calibrate takes a file only with --simulate: calibrate first, then cut"
        } else if self.files.len() > 1 && !self.check {
            "only --check takes several files: give one at a time"
        } else {
            return self;
        };
        Cli::command().error(ErrorKind::ArgumentConflict, message).exit()
    }

    /// For all but `--check`, which may have more.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.files.first().map(PathBuf::as_path)
    }

    pub(crate) fn overrides(&self) -> Overrides {
        Overrides { axes: self.axes, planes: self.planes }
    }
}

fn number(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

#[cfg(feature = "manuals")]
pub(crate) fn write_manuals(folder: &std::path::Path) -> std::io::Result<()> {
    use clap_complete::Shell;
    let mut command = Cli::command();
    std::fs::create_dir_all(folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut command, "gcode-runner", folder)?;
    }
    clap_mangen::generate_to(command, folder)
}
