//! What a job is asked to be, and what is kept of it.
//!
//! It holds each stage's settings; the [`Shop`], which is the [`Cutter`] with the foam at hand; the
//! [`Workspace`] of one sheet; the [`Plan`]; and the [`Job`] as it is stored. A [`Warning`] is a
//! value, and is worded elsewhere. Every `job.json` that a release has written is migrated as it is read.

mod accept;
mod aircraft;
pub(crate) mod asked;
mod axis;
mod bore;
mod choice;
mod clock;
mod cutter;
mod difference;
mod doubt;
mod embedded;
mod fitted;
mod footprint;
mod heat;
mod hinge;
mod kind;
mod layer_set;
mod lean;
mod load;
mod made;
mod migrate;
mod misplaced;
mod path_fault;
mod plan;
mod plan_file;
mod progress;
mod refusal;
mod rulings;
mod seal;
mod settings;
mod shop;
mod start;
mod stored;
mod warning;
mod workspace;

pub(crate) use accept::{Objections, objections, overrule};
pub use aircraft::Keep;
pub(crate) use aircraft::{
    Aircraft, Airframe, Bared, Bearing, Change, ChangeKind, Frame, GIVEN_THICKNESS, Planform,
};
pub(crate) use asked::{Fittings, Label};
pub use axis::Axis;
pub(crate) use axis::Direction;
pub(crate) use bore::{Bore, LEAST_WALL, SparShape};
pub(crate) use choice::ObjectChoice;
pub(crate) use clock::{Clock, Leg};
pub(crate) use cutter::{Cutter, ruling_of, wire_of};
pub(crate) use difference::{
    ByHand, Cause, Difference, PLAIN, ROD, Side, THINNEST, sample_pitch, usual_limit,
};
pub(crate) use doubt::Doubt;
pub(crate) use embedded::embedded_job;
pub(crate) use fitted::{Distance, JobFitting, Shell, Template};
pub(crate) use footprint::{Footprint, Placement};
pub(crate) use hinge::{HingeLine, Hinged};
pub use kind::Kind;
pub(crate) use layer_set::LayerSet;
pub(crate) use load::LoadError;
pub(crate) use made::{Made, Stowage};
pub(crate) use misplaced::{Misplaced, Unfit};
pub(crate) use path_fault::PathFault;
pub(crate) use plan::{BODY, Image, Mirror, Placing, Plan, StackPlan, TOLERANCE, plain_name};
pub(crate) use plan_file::{PLAN_FORMAT, REST, read_plan};
pub(crate) use progress::Progress;
pub(crate) use refusal::{PathError, Refusal};
pub(crate) use rulings::{from_texts, to_microns, to_tenths, to_texts};
pub(crate) use seal::{is_sealed, seal_between, sha256_in, sha256_of};
pub use settings::Fit;
pub(crate) use settings::{
    Aim, Course, FitSettings, Planning, Routing, Settings, Size, Spar, Stock, Way,
};
pub(crate) use shop::Shop;
pub(crate) use start::{Start, check_start};
pub(crate) use stored::{
    Burn, FoamTotal, JOB_FILE, Job, JobFile, JobLayer, JobNotch, JobPart, JobSheet, JobStack,
    JobStation, Surface, Totals, from_rows, to_rows,
};
pub(crate) use warning::{Advice, Hindrance, Remedy, Repair, SlowAxis, SparTrouble, Warning};
pub(crate) use workspace::{Misfit, Workspace};
