//! The flags that shape a job, each of which goes over a key of the project.

use std::path::PathBuf;

use clap::ValueHint;

use super::input::ObjectFlags;
use super::machine::Choice;
use super::over::over;
use crate::project::values::{self, KERF, LENGTH_OR_NONE, SKIN, SPEED, TAB, TILT, TOLERANCE};
use crate::{Along, Axis, Fit, Keep, Kind, Project, Unit};

#[derive(clap::Args)]
pub(super) struct Flags {
    #[command(flatten)]
    accept: Accept,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten, next_help_heading = "Objects")]
    objects: ObjectFlags,
    #[command(flatten, next_help_heading = "Aircraft")]
    aircraft: AircraftFlags,
    #[command(flatten, next_help_heading = "Size")]
    size: SizeFlags,
    #[command(flatten, next_help_heading = "Layers and sheets")]
    layers: LayerFlags,
    #[command(flatten, next_help_heading = "Planning a build")]
    plan: PlanFlags,
    #[command(flatten, next_help_heading = "Machine")]
    machine: MachineFlags,
    #[command(flatten, next_help_heading = "Parts")]
    parts: PartFlags,
}

#[derive(clap::Args)]
pub(super) struct Accept {
    /// Overrule these refusals: hot-on-alarm, size, slip, incomplete, breakout, lost, too-far, or all
    #[arg(long, value_name = "KIND,...", value_delimiter = ',')]
    pub(super) accept: Vec<Kind>,
}

#[derive(clap::Args)]
pub(super) struct Limit {
    /// No place may be further from the model [default: 2% of its length, or half the thinnest foam]
    #[arg(long, value_name = "MM", value_parser = values::ERROR.parser())]
    pub(super) max_error: Option<f64>,
}

#[derive(clap::Args)]
struct AircraftFlags {
    /// Cut the solid airframe alone: no propeller, undercarriage, aerials or insides
    #[arg(long)]
    bare: bool,
    /// Put back a piece that --bare lists, by its names or its point; repeatable
    #[arg(long, value_name = "NAME,...|X,Y,Z", allow_hyphen_values = true)]
    keep: Vec<String>,
    /// Where the nose points in the file, as in +x or 0.6,0.8,0 [default: as found]
    #[arg(long, value_name = "DIR", value_parser = values::direction, allow_hyphen_values = true)]
    nose: Option<[f64; 3]>,
    /// Where its top points [default: as found]
    #[arg(long, value_name = "DIR", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<[f64; 3]>,
    /// Of the foam, for the weight and the balance [default: 30]
    #[arg(long, value_name = "KG_PER_M3", value_parser = values::DENSITY.parser())]
    density: Option<f64>,
    /// Where a project's masses are to balance it, as a share of the mean chord [default: 0.28, or 0.18 with no tailplane]
    #[arg(long, value_name = "SHARE", value_parser = values::BALANCE.parser(), allow_hyphen_values = true)]
    balance: Option<f64>,
}

#[derive(clap::Args)]
struct SizeFlags {
    /// Scale the aircraft to this width
    #[arg(long, value_name = "MM", value_parser = values::length)]
    span: Option<f64>,
    /// Scale the model to this length along the slicing axis; with --stock, an aircraft's from nose to tail
    #[arg(long, value_name = "MM", value_parser = values::length)]
    length: Option<f64>,
    /// Multiply the file's coordinates by this to get mm, as in 0.05 or 1:20
    #[arg(long, value_name = "FACTOR", value_parser = values::scale)]
    scale: Option<f64>,
    /// The unit of the file's coordinates [default: a 3MF's own, m for glTF, or else mm]
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    units: Option<Unit>,
}

#[derive(clap::Args)]
struct LayerFlags {
    /// The axis along which the layers are stacked [default: the longest; with --stock, the best]
    #[arg(long, ignore_case = true)]
    axis: Option<Along>,
    /// Of a sheet, and so of a layer or of a drawing's parts [default: 20]
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
    /// Width and height of a sheet in mm [default: the machine's]
    #[arg(long, value_name = "WxH", value_parser = values::sheet, allow_hyphen_values = true)]
    sheet: Option<[f64; 2]>,
    /// Cut only these layers, counted from 1, as in 8-14 or 3,7,12
    #[arg(long, value_name = "A-B,C")]
    layers: Option<String>,
    /// Cut every part so many times
    #[arg(long, value_name = "N", value_parser = values::count)]
    copies: Option<usize>,
    /// Put at most so many parts on a sheet
    #[arg(long, value_name = "N", value_parser = values::count)]
    parts_per_sheet: Option<usize>,
    /// The file is one layer, already laid out: cut it where it lies
    #[arg(long)]
    in_place: bool,
}

#[derive(clap::Args)]
struct PlanFlags {
    /// The thicknesses of foam at hand: plan the whole build from them
    #[arg(long, value_name = "MM,...", value_delimiter = ',', value_parser = values::length)]
    stock: Vec<f64>,
    /// The mean error to reach in the least time [default: 0.15]
    #[arg(long, value_name = "MM", value_parser = TOLERANCE.parser())]
    tolerance: Option<f64>,
    /// The longest block to saw from the stock; 0 for none [default: the machine's, at most 600]
    #[arg(long, value_name = "MM", value_parser = LENGTH_OR_NONE.parser())]
    blocks: Option<f64>,
    /// Follow this plan; every job writes its own as plan.toml
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    plan: Option<PathBuf>,
}

#[derive(clap::Args)]
struct MachineFlags {
    #[command(flatten)]
    choice: Choice,
    /// Width of the slot that the wire melts, at any speed [default: 1.5]
    #[arg(long, value_name = "MM", value_parser = KERF.parser())]
    kerf: Option<f64>,
    /// Mean speed of the wire on the foam's two faces [default: 1.7]
    #[arg(long, value_name = "MM_PER_S", value_parser = SPEED.parser())]
    speed: Option<f64>,
    /// The most that the wire may lean from upright [default: 40]
    #[arg(long, value_name = "DEG", value_parser = TILT.parser())]
    max_tilt: Option<f64>,
}

#[derive(clap::Args)]
struct PartFlags {
    /// Get the least volume wrong, or never cut into the model [default: closest]
    #[arg(long, ignore_case = true)]
    fit: Option<Fit>,
    /// Add the model's mirror image in the plane where this coordinate is 0
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    mirror: Option<Axis>,
    /// Set every cut surface in by this much, for sheeting or glass
    #[arg(long, value_name = "MM", value_parser = SKIN.parser())]
    skin: Option<f64>,
    /// Hollow the model, leaving at least this much foam
    #[arg(long, value_name = "MM", value_parser = values::length)]
    wall: Option<f64>,
    /// Bore through the stack at the model's other two coordinates, or between two of its points,
    /// in mm after scaling; repeatable
    #[arg(long, value_name = "D@A,B|D@X,Y,Z:X,Y,Z", allow_hyphen_values = true)]
    spar: Vec<String>,
    /// Bore two holes across each joint, for dowels that line the layers up
    #[arg(long, value_name = "DIAMETER", value_parser = values::length)]
    dowels: Option<f64>,
    /// Leave each part held by a bridge of foam this wide
    #[arg(long, value_name = "MM", value_parser = TAB.parser())]
    tabs: Option<f64>,
    /// Part the waste around a wing into an upper and a lower bed
    #[arg(long)]
    beds: bool,
}

impl Flags {
    pub(super) fn lay_over(&self, project: &mut Project) {
        let Flags { accept, limit, objects, aircraft, size, layers, plan, machine, parts } = self;
        over(&accept.accept, &mut project.accept);
        over(&limit.max_error, &mut project.max_error);
        objects.lay_over(project);
        over(&aircraft.bare, &mut project.bare);
        over(&aircraft.keep.iter().cloned().map(Keep::Name).collect(), &mut project.keep);
        // The tip of the nose is found again, unless it still points the same way.
        project.origin =
            project.origin.filter(|_| aircraft.nose.is_none() || aircraft.nose == project.nose);
        over(&aircraft.nose, &mut project.nose);
        over(&aircraft.up, &mut project.up);
        over(&aircraft.density, &mut project.density);
        over(&aircraft.balance, &mut project.balance);
        // Any one of the four replaces whichever the project has.
        if size.span.or(size.length).or(size.scale).is_some() || size.units.is_some() {
            project.span = size.span;
            (project.length, project.scale, project.units) = (size.length, size.scale, size.units);
        }

        // So does a way of making the layers.
        if layers.thickness.is_some() || layers.in_place {
            (project.stock, project.plan, project.tolerance, project.blocks) = Default::default();
        }
        if !plan.stock.is_empty() || plan.plan.is_some() {
            (project.thickness, project.in_place) = (None, false);
        }

        over(&layers.axis, &mut project.axis);
        over(&layers.thickness, &mut project.thickness);
        over(&layers.sheet, &mut project.sheet);
        over(&layers.layers, &mut project.layers);
        over(&layers.parts_per_sheet, &mut project.parts_per_sheet);
        over(&layers.copies, &mut project.copies);
        over(&layers.in_place, &mut project.in_place);

        over(&plan.stock, &mut project.stock);
        over(&plan.tolerance, &mut project.tolerance);
        over(&plan.blocks, &mut project.blocks);
        over(&plan.plan, &mut project.plan);

        machine.choice.lay_over(project);
        over(&machine.kerf, &mut project.kerf);
        over(&machine.speed, &mut project.speed);
        over(&machine.max_tilt, &mut project.max_tilt);

        over(&parts.fit, &mut project.fit);
        over(&parts.mirror, &mut project.mirror);
        over(&parts.skin, &mut project.skin);
        over(&parts.wall, &mut project.wall);
        over(&parts.spar, &mut project.spar);
        over(&parts.dowels, &mut project.dowels);
        over(&parts.tabs, &mut project.tabs);
        over(&parts.beds, &mut project.beds);
    }
}
