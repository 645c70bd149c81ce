//! How a kit goes together, in what a builder can see and measure on the foam.
//!
//! It takes a job and its parts. It gives the words for each stack's sides, how each layer lies on the
//! one before, where each limb sits, and what is sawn off first. The report and the templates draw those.

mod ends;
mod host;
mod joints;
mod order;
mod roots;
mod seats;
mod sides;
mod strays;

pub(super) use ends::{SawnEnd, sanding, sawing};
pub(super) use joints::{Joint, joints};
pub(super) use order::in_order;
pub(super) use seats::Seat;
pub(super) use sides::{Sides, job_to_aircraft};
