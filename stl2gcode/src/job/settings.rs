//! What a project asks of each stage, checked and in millimetres. A stage takes only its own share.

use serde::{Deserialize, Serialize};

use super::aircraft::{Airframe, Bearing, Frame};
use super::asked::Fittings;
use super::axis::Axis;
use super::bore::SparShape;
use super::cutter::Cutter;
use super::kind::Kind;
use super::layer_set::LayerSet;
use super::plan::{Placing, Plan};
use super::refusal::Refusal;
use super::shop::Shop;
use super::warning::Warning;
use super::workspace::Misfit;
use crate::ruled::Fitting;

/// How file units become millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// Nobody has said: they are taken to be millimetres.
    Unstated,
    /// An aircraft's length from nose to tail, or else the model's along the slicing axis, in millimetres.
    Length(f64),
    /// An aircraft's width, in millimetres.
    Span(f64),
    /// The millimetres in the file's unit. The model is at its full size.
    Unit(f64),
    /// Millimetres per file unit.
    Scale(f64),
}

/// What the fit aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fit {
    /// The least volume wrong
    #[default]
    Closest,
    /// Never into the model, with the least left to sand
    Cover,
}

/// A straight hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spar {
    /// Its mirror image has the same.
    pub(crate) fitting: Fitting,
    /// Its greatest width or height.
    pub(crate) diameter: f64,
    /// `None` if it is round, and the same from end to end.
    pub(crate) shape: Option<SparShape>,
    pub(crate) course: Course,
}

/// In the model's coordinates, in millimetres after scaling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Course {
    /// Through the whole stack, at the other two coordinates in x, y, z order.
    Along([f64; 2]),
    Between([nalgebra::Point3<f64>; 2]),
}

/// All of them. Only `compile` sees these whole.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// What the sheets' titles call the model.
    pub(crate) name: String,
    pub(crate) cutter: Cutter,
    pub(crate) planning: Planning,
    pub(crate) airframe: Airframe,
    pub(crate) fit: Fit,
    /// Add the model's image in the plane where this coordinate is 0.
    pub(crate) mirror: Option<Axis>,
    /// The depth by which every cut surface is set in.
    pub(crate) skin: Option<f64>,
    pub(crate) spars: Vec<Spar>,
    pub(crate) fittings: Fittings,
    pub(crate) wall: Option<f64>,
    /// Diameter of the alignment holes.
    pub(crate) dowels: Option<f64>,
    /// `None` for all.
    pub(crate) layers: Option<LayerSet>,
    /// How often each part is cut.
    pub(crate) copies: usize,
    pub(crate) routing: Routing,
    pub(crate) max_error: Option<f64>,
    pub(crate) accept: Vec<Kind>,
    /// What is doubtful in the project itself.
    pub(crate) doubts: Vec<Warning>,
}

/// How the plan is to be made. Only the planner knows.
#[derive(Clone, Debug)]
pub(crate) struct Planning {
    pub(crate) size: Size,
    /// The body's axis, if it is named.
    pub(crate) axis: Option<Axis>,
    /// With no axis named, take the one with least error rather than the longest.
    pub(crate) seeks_axis: bool,
    /// The user has named layers or places that have their meaning along one axis.
    pub(crate) is_tied: bool,
    pub(crate) way: Way,
    /// The frame into which the model is turned, if it is an aircraft that lies askew.
    pub(crate) turn: Option<Frame>,
    /// How it lies after that, if it is an aircraft.
    pub(crate) bearing: Option<Bearing>,
}

impl Way {
    /// Of every layer, if that is given.
    pub(crate) fn thickness(&self) -> Option<f64> {
        if let Way::Equal(given) | Way::InPlace(given) = self { *given } else { None }
    }

    pub(crate) fn given(&self) -> Option<&Plan> {
        if let Way::FromStock(stock) = self { stock.given.as_deref() } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Way {
    /// One stack of layers of this thickness. Without one, a wing file has a layer for each panel.
    Equal(Option<f64>),
    /// The file is one layer, already laid out. Without a thickness, it is as thick as it is high.
    InPlace(Option<f64>),
    FromStock(Stock),
}

#[derive(Clone, Debug)]
pub(crate) struct Stock {
    /// Rising. There is at least one.
    pub(crate) thicknesses: Vec<f64>,
    /// The mean error to aim for. Only a plan that is given may have none.
    pub(crate) tolerance: Option<f64>,
    /// The longest block that may be sawn; 0 for none.
    pub(crate) longest_block: f64,
    /// The plan to follow, as far as it goes.
    pub(crate) given: Option<Box<Plan>>,
}

/// How parts are laid on sheets and cut out of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Routing {
    pub(crate) parts_per_sheet: Option<usize>,
    /// Width of the bridge that holds each part.
    pub(crate) tabs: Option<f64>,
    /// Part the waste around each core into an upper and a lower bed.
    pub(crate) beds: bool,
}

/// What is wanted of every part, whatever the plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    pub(crate) fit: Fit,
    /// Fittings will pass through it.
    pub(crate) is_pierced: bool,
    /// Far places count for more than their volume, and flat faces stay flat. A plan that has a
    /// tolerance asks for that, and has put its joints where it can be had.
    pub(crate) minds_depth: bool,
    /// No place may be further from the model, if the user says.
    pub(crate) max_error: Option<f64>,
}

/// All that fitting and mending a layer takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FitSettings<'a> {
    pub(crate) shop: &'a Shop,
    pub(crate) aim: Aim,
    pub(crate) placing: Placing,
}

impl FitSettings<'_> {
    /// The refusal of a part or a layer, named by `what`, that has no place on an empty sheet.
    pub(crate) fn refusal(&self, what: String, misfit: Misfit) -> Refusal {
        let machine = &self.shop.cutter.machine;
        let remedy = match (self.placing, misfit) {
            (Placing::AsDrawn, Misfit::Travel { .. }) if machine.towers.is_some() => {
                "give a lower --max-tilt, or bring the --towers closer with the foam midway"
            }
            (Placing::Split, _) => "make the model smaller with --length or --scale",
            _ => {
                "make the model smaller with --length or --scale, or name your foam with --stock, \
                 which splits large parts"
            }
        };
        match misfit {
            Misfit::Sheet([width, strip]) => {
                let needs = [width, machine.height_for(strip)];
                Refusal::PartTooLarge { what, needs, sheet: self.shop.sheet(), remedy }
            }
            Misfit::Travel { axis, by } => Refusal::BeyondTravel { what, axis, by, remedy },
        }
    }
}
