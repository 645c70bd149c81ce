//! What a job is asked to be, and what is kept of it.
//!
//! It takes checked values from the command line, or the text of a `job.json`. It gives the
//! [`Settings`], with the [`Cutter`] apart from the foam; the [`Workspace`] of one sheet on that
//! cutter; and the [`Job`] as it is stored. A [`Warning`] is a value, and is worded elsewhere.
//! Every `job.json` that a release has written is still read.

mod accept;
mod axis;
mod choice;
mod clock;
mod cutter;
mod doubt;
mod embedded;
mod footprint;
mod heat;
mod layer_set;
mod load;
mod path_fault;
mod plan;
mod plan_file;
mod refusal;
mod rulings;
mod seal;
mod settings;
mod start;
mod stored;
mod warning;
mod workspace;

pub use accept::Kind;
pub(crate) use accept::overrule;
pub(crate) use axis::{Axis, Direction};
pub(crate) use choice::ObjectChoice;
pub(crate) use clock::{Clock, Leg};
pub(crate) use cutter::{Cutter, ruling_of, wire_of};
pub(crate) use doubt::Doubt;
pub(crate) use embedded::embedded_job;
pub(crate) use footprint::{Footprint, Placement};
pub(crate) use layer_set::LayerSet;
pub(crate) use load::LoadError;
pub(crate) use path_fault::PathFault;
pub(crate) use plan::{Mirror, Plan, StackPlan};
pub(crate) use plan_file::{PLAN_FORMAT, PlanFile, REST, read_plan};
pub(crate) use refusal::{PathError, Refusal};
pub(crate) use rulings::{from_texts, to_microns, to_texts};
pub(crate) use seal::{is_sealed, seal_between, sha256_of};
pub(crate) use settings::{Course, Fit, Foam, Settings, Size, Spar};
pub(crate) use start::{Start, check_start};
pub(crate) use stored::{
    Bore, Burn, Job, JobLayer, JobPart, JobSheet, JobStack, LeftOut, Omission, PLANNED_FORMAT,
    Surface, from_rows, to_rows,
};
pub(crate) use warning::{Advice, Cure, Hindrance, Remedy, Repair, SlowAxis, SparTrouble, Warning};
pub(crate) use workspace::{Misfit, Workspace};
