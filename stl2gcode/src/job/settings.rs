//! Everything that a job depends on besides the mesh, already checked and merged.

use super::accept::Kind;
use super::axis::Axis;
use super::cutter::Cutter;
use super::layer_set::LayerSet;
use super::plan::Plan;
use super::refusal::Refusal;
use super::warning::Warning;
use super::workspace::{Misfit, Workspace};
use crate::ruled::Span;

/// The thinnest wall, in millimetres: one that is thinner melts between its two cuts.
const LEAST_WALL: f64 = 1.0;

/// How file units become millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// No flag was given: millimetres, unless the model is evidently in something else.
    Unstated,
    /// The model's length along the slicing axis, in millimetres.
    Length(f64),
    /// Millimetres per file unit.
    Scale(f64),
}

/// What the fit aims for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The least volume wrong.
    Closest,
    /// Never into the model, with the least left to sand.
    Cover,
}

/// A straight, round hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spar {
    /// Counted from 1. Its mirror image has the same.
    pub(crate) number: usize,
    pub(crate) diameter: f64,
    pub(crate) course: Course,
}

/// In the model's coordinates, in millimetres after scaling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Course {
    /// Through the whole stack, at the other two coordinates in x, y, z order.
    Along([f64; 2]),
    Between([nalgebra::Point3<f64>; 2]),
}

/// Flags over the machine's profile over the defaults. Millimetres, seconds and degrees.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) cutter: Cutter,
    pub(crate) foam: Foam,
    pub(crate) size: Size,
    /// The slicing axis; `None` for the longest.
    pub(crate) axis: Option<Axis>,
    /// `None` for all.
    pub(crate) layers: Option<LayerSet>,
    /// With no axis named, take the one with least error rather than the longest.
    pub(crate) seeks_axis: bool,
    /// The mean error that a plan aims for.
    pub(crate) tolerance: f64,
    /// The plan to follow, if one was given.
    pub(crate) plan: Option<Plan>,
    /// The names of the only parts to cut; none for all.
    pub(crate) only_parts: Vec<String>,
    pub(crate) parts_per_sheet: Option<usize>,
    pub(crate) in_place: bool,
    pub(crate) fit: Fit,
    /// Add the model's image in the plane where this coordinate is 0.
    pub(crate) mirror: Option<Axis>,
    /// The depth by which every cut surface is set in.
    pub(crate) skin: Option<f64>,
    pub(crate) wall: Option<f64>,
    pub(crate) spars: Vec<Spar>,
    /// Diameter of the alignment holes.
    pub(crate) dowels: Option<f64>,
    /// Width of the bridge that holds each part.
    pub(crate) tabs: Option<f64>,
    /// Part the waste around each core into an upper and a lower bed.
    pub(crate) beds: bool,
    pub(crate) accept: Vec<Kind>,
}

/// The foam at hand.
#[derive(Clone, Debug)]
pub(crate) struct Foam {
    /// Width and height of a sheet.
    pub(crate) sheet: [f64; 2],
    /// `None` unless a flag or the profile gives it.
    pub(crate) thickness: Option<f64>,
    /// The thicknesses to plan with, rising; none for a job of equal layers.
    pub(crate) stock: Vec<f64>,
    /// Those of the stock that the machine cannot take.
    pub(crate) too_thick: Vec<f64>,
    /// The longest block that a plan may ask for; 0 for none.
    pub(crate) longest_block: f64,
    /// That the stock looks mistyped.
    pub(crate) doubt: Option<Warning>,
}

impl Foam {
    /// Whether a layer this thick is a block: sawn from the stock, and cut along its plane.
    pub(crate) fn is_sawn(&self, thickness: f64) -> bool {
        !self.stock.is_empty() && self.stock.iter().all(|stock| (stock - thickness).abs() > 1e-6)
    }
}

impl Settings {
    /// The most foam that a layer can be cut from, on the cutter: a sheet, or a block of the
    /// thickest stock.
    pub(crate) fn workspace(&self, span: &Span) -> Result<Workspace, Refusal> {
        self.most_foam(span.thickness)
    }

    /// The same, by the layer's thickness.
    pub(crate) fn most_foam(&self, thickness: f64) -> Result<Workspace, Refusal> {
        let mut workspaces = self.workspaces(thickness)?;
        Ok(workspaces.swap_remove(workspaces.len() - 1))
    }

    /// Each foam that a layer this thick can be cut from, from the least up. There is always one.
    pub(crate) fn workspaces(&self, thickness: f64) -> Result<Vec<Workspace>, Refusal> {
        let (foam, on_cutter) = (&self.foam, |size| Workspace::new(&self.cutter, size, thickness));
        if !foam.is_sawn(thickness) {
            let sheet = on_cutter(foam.sheet)?;
            return Ok(vec![Workspace {
                is_block: sheet.is_block && foam.stock.is_empty(),
                ..sheet
            }]);
        }
        let block =
            |&stock: &f64| Ok(Workspace { is_block: true, ..on_cutter([foam.sheet[0], stock])? });
        foam.stock.iter().map(block).collect()
    }

    /// Whether `--layers` leaves this layer in the job.
    pub(crate) fn cuts(&self, span: &Span) -> bool {
        self.layers.as_ref().is_none_or(|layers| layers.contains(span.number))
    }

    /// Refuses a lean that the runner would, and holes and walls that are finer than the wire can cut.
    pub(crate) fn refuse_details(&self) -> Result<(), Refusal> {
        let Cutter { machine, max_tilt: asked, .. } = &self.cutter;
        if machine.ev3.is_some() && *asked > machine.max_tilt {
            let (limit, machine) = (machine.max_tilt, machine.name.clone());
            return Err(Refusal::TiltPastRunner { asked: *asked, limit, machine });
        }
        if self.beds && !machine.lanes(self.foam.sheet[1]).is_empty() {
            return Err(Refusal::BedsAcrossLane);
        }
        let kerf = self.cutter.usual_kerf();
        let spars = self.spars.iter().map(|spar| ("a --spar", spar.diameter));
        let mut holes = spars.chain(self.dowels.map(|diameter| ("--dowels", diameter)));
        if let Some((flag, diameter)) = holes.find(|&(_, diameter)| diameter <= kerf) {
            return Err(Refusal::HoleTooNarrow { flag, diameter, kerf });
        }
        match self.wall {
            Some(wall) if wall < LEAST_WALL => {
                Err(Refusal::WallTooThin { wall, least: LEAST_WALL })
            }
            _ => Ok(()),
        }
    }

    /// The refusal of a part or a layer, named by `what`, that has no place on an empty sheet.
    pub(crate) fn refusal(&self, what: String, misfit: Misfit) -> Refusal {
        match misfit {
            Misfit::Sheet([width, strip]) => {
                let needs = [width, self.cutter.machine.height_for(strip)];
                Refusal::PartTooLarge { what, needs, sheet: self.foam.sheet }
            }
            Misfit::Travel { axis, by } => {
                let remedy = if self.in_place && self.cutter.machine.towers.is_some() {
                    "give a lower --max-tilt, or bring the --towers closer with the foam midway"
                } else {
                    "make the model smaller with --length or --scale, or name your foam with \
                     --stock, which splits large parts"
                };
                Refusal::BeyondTravel { what, axis, by, remedy }
            }
        }
    }

    /// What is doubtful in the settings themselves.
    pub(crate) fn doubts(&self) -> Vec<Warning> {
        let Cutter { machine, speed, .. } = &self.cutter;
        let limit = machine.max_face_speed.filter(|limit| speed > limit);
        let held = limit.map(|limit| Warning::SpeedPastLimit {
            asked: *speed,
            limit,
            machine: machine.name.clone(),
        });
        let thicknesses = self.foam.too_thick.clone();
        let stock = (!thicknesses.is_empty()).then_some(Warning::StockUnused { thicknesses });
        let others = [held, stock, self.foam.doubt.clone()].into_iter().flatten();
        self.cutter.doubts().into_iter().chain(others).collect()
    }
}
