//! The flags that shape a job, and their merging over the machine's profile.

use std::error::Error;
use std::path::Path;

use clap::ValueEnum;

use super::machine::Choice;
use super::planning::{PlanFlags, TOLERANCE};
use super::values;
use crate::job::check_start;
use crate::job::{Axis, Course, Cutter, Fit, Foam, Kind, LayerSet, Settings, Size, Spar, Warning};
use crate::ruled::Kerf;

#[derive(clap::Args)]
pub(super) struct Flags {
    #[command(flatten)]
    accept: Accept,
    #[command(flatten, next_help_heading = "Size")]
    size: SizeFlags,
    #[command(flatten, next_help_heading = "Layers and sheets")]
    layers: LayerFlags,
    #[command(flatten, next_help_heading = "Planning a build")]
    pub(super) plan: PlanFlags,
    #[command(flatten, next_help_heading = "Machine")]
    machine: MachineFlags,
    #[command(flatten, next_help_heading = "Parts")]
    parts: PartFlags,
}

#[derive(clap::Args)]
pub(super) struct Accept {
    /// Overrule these refusals: hot-on-alarm, size, slip, incomplete, breakout, lost, or all
    #[arg(long, value_name = "KIND,...", value_delimiter = ',')]
    pub(super) accept: Vec<Kind>,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct SizeFlags {
    /// Scale the model to this length along the slicing axis
    #[arg(long, value_name = "MM", value_parser = values::length)]
    length: Option<f64>,
    /// Multiply the file's coordinates by this to get mm, as in 0.05 or 1:20
    #[arg(long, value_name = "FACTOR", value_parser = values::scale)]
    scale: Option<f64>,
    /// The unit of the file's coordinates [default: a 3MF's own, or else mm]
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    units: Option<Unit>,
}

#[derive(clap::Args)]
struct LayerFlags {
    /// The axis along which the layers are stacked [default: the longest; with --stock, the best]
    #[arg(long, ignore_case = true)]
    axis: Option<AxisFlag>,
    /// Of a sheet, and so of a layer [default: 20]
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
    /// Width and height of a sheet in mm [default: the machine's]
    #[arg(long, value_name = "WxH", value_parser = values::sheet, allow_hyphen_values = true)]
    sheet: Option<[f64; 2]>,
    /// Cut only these layers, counted from 1, as in 8-14 or 3,7,12
    #[arg(long, value_name = "A-B,C", value_parser = values::layers)]
    layers: Option<LayerSet>,
    /// Put at most so many parts on a sheet
    #[arg(long, value_name = "N", value_parser = values::count)]
    parts_per_sheet: Option<usize>,
    /// The file is one layer, already laid out: cut it where it lies
    #[arg(long, conflicts_with_all = ["layers", "parts_per_sheet", "wall", "spar", "dowels"])]
    in_place: bool,
}

#[derive(clap::Args)]
struct MachineFlags {
    #[command(flatten)]
    choice: Choice,
    /// Width of the slot that the wire melts, at any speed [default: 1.5]
    #[arg(long, value_name = "MM", value_parser = values::kerf)]
    kerf: Option<f64>,
    /// Mean speed of the wire on the foam's two faces [default: 1.7]
    #[arg(long, value_name = "MM_PER_S", value_parser = values::speed)]
    speed: Option<f64>,
    /// The most that the wire may lean from upright [default: 40]
    #[arg(long, value_name = "DEG", value_parser = values::tilt)]
    max_tilt: Option<f64>,
}

#[derive(clap::Args)]
struct PartFlags {
    /// Get the least volume wrong, or never cut into the model and leave the rest to sand
    #[arg(long, default_value = "closest", ignore_case = true)]
    fit: FitFlag,
    /// Add the model's mirror image in the plane where this coordinate is 0
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    mirror: Option<MirrorFlag>,
    /// Set every cut surface in by this much, for sheeting or glass
    #[arg(long, value_name = "MM", value_parser = values::skin)]
    skin: Option<f64>,
    /// Hollow the model, leaving at least this much foam
    #[arg(long, value_name = "MM", value_parser = values::length)]
    wall: Option<f64>,
    /// Bore through the stack at the model's other two coordinates, or between two of its points,
    /// in mm after scaling; repeatable
    #[arg(long, value_name = "D@A,B|D@X,Y,Z:X,Y,Z", value_parser = values::spar, allow_hyphen_values = true)]
    spar: Vec<(f64, Course)>,
    /// Bore two holes across each joint, for dowels that line the layers up
    #[arg(long, value_name = "DIAMETER", value_parser = values::length)]
    dowels: Option<f64>,
    /// Leave each part held by a bridge of foam this wide
    #[arg(long, value_name = "MM", value_parser = values::tab)]
    tabs: Option<f64>,
    /// Part the waste around a wing into an upper and a lower bed
    #[arg(long, conflicts_with_all = ["tabs", "in_place", "parts_per_sheet"])]
    beds: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unit {
    Mm,
    Cm,
    M,
    #[value(alias = "inch")]
    In,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum AxisFlag {
    X,
    Y,
    Z,
    /// The one with the least error
    Best,
}

#[derive(Clone, Copy, ValueEnum)]
enum MirrorFlag {
    X,
    Y,
    Z,
}

#[derive(Clone, Copy, ValueEnum)]
enum FitFlag {
    Closest,
    Cover,
}

impl Flags {
    /// The files that the flags name, which the job must not replace.
    pub(super) fn inputs(&self) -> Vec<&Path> {
        [self.machine.choice.profile()].into_iter().chain(self.plan.foreign_file()).collect()
    }

    /// The size for a model that was brought to millimetres from a `declared` unit, and a
    /// warning if `--units` contradicts the file.
    pub(super) fn size_in(&self, declared: f64) -> (Size, Option<Warning>) {
        match (self.size.size(), self.size.units) {
            (Size::Unstated, _) => (Size::Scale(1.0), None),
            (Size::Scale(given), Some(_)) => {
                let warning = Warning::UnitOverridden { declared, given };
                (Size::Scale(given / declared), (given != declared).then_some(warning))
            }
            (size, _) => (size, None),
        }
    }

    /// Flags over the profile over the defaults.
    pub(super) fn settings(&self) -> Result<Settings, Box<dyn Error>> {
        let Flags { size, layers, machine: cutting, parts, .. } = self;
        if layers.in_place && layers.axis.is_some_and(|axis| axis != AxisFlag::Z) {
            let message = "--in-place cuts a layer that lies flat, along z; leave out --axis";
            return Err(clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message).into());
        }
        let mut machine = cutting.choice.machine()?;
        machine.sheet = layers.sheet.unwrap_or(machine.sheet);
        check_start(&machine)?;
        let spar = |(&(diameter, course), number)| Spar { number, diameter, course };

        Ok(Settings {
            size: size.size(),
            axis: layers.axis.and_then(|axis| Axis::ALL.get(axis as usize).copied()),
            seeks_axis: layers.axis == Some(AxisFlag::Best),
            tolerance: TOLERANCE,
            plan: None,
            only_parts: Vec::new(),
            foam: Foam {
                sheet: machine.sheet,
                thickness: layers.thickness.or(machine.thickness),
                stock: Vec::new(),
                too_thick: Vec::new(),
                longest_block: 0.0,
                doubt: None,
            },
            layers: layers.layers.clone(),
            parts_per_sheet: layers.parts_per_sheet,
            in_place: layers.in_place,
            fit: match parts.fit {
                FitFlag::Closest => Fit::Closest,
                FitFlag::Cover => Fit::Cover,
            },
            wall: parts.wall,
            mirror: parts.mirror.map(|axis| Axis::ALL[axis as usize]),
            skin: parts.skin.filter(|&depth| depth > 0.0),
            spars: parts.spar.iter().zip(1..).map(spar).collect(),
            dowels: parts.dowels,
            tabs: parts.tabs,
            beds: parts.beds,
            accept: self.accept.accept.clone(),
            cutter: cutting.over(Cutter::new(machine)),
        })
    }
}

impl MachineFlags {
    fn over(&self, profile: Cutter) -> Cutter {
        Cutter {
            kerf: self.kerf.map_or(profile.kerf, |width| Kerf::new(width, &[])),
            speed: self.speed.unwrap_or(profile.speed),
            max_tilt: self.max_tilt.unwrap_or(profile.max_tilt),
            machine: profile.machine,
        }
    }
}

impl SizeFlags {
    fn size(&self) -> Size {
        let unit = self.units.map(|unit| match unit {
            Unit::Mm => 1.0,
            Unit::Cm => 10.0,
            Unit::M => 1000.0,
            Unit::In => 25.4,
        });
        self.length
            .map(Size::Length)
            .or(self.scale.or(unit).map(Size::Scale))
            .unwrap_or(Size::Unstated)
    }
}
