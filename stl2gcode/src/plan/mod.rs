//! Divides the model into stacks and layers.
//!
//! It takes the model as read and the way in which to plan it. It gives a `Plan`, and each stack in
//! its own frame, which is in millimetres with z along its axis, as a solid and the spans of its
//! layers. No frame is mirrored, the stacks' shares add up to the model, and each stack's layers
//! follow each other without a gap from z = 0 to beyond its share.
//!
//! ```text
//! equal layers, one layer laid out, a wing's panels ------------------+
//! Intent -limbs-> Limbs -divide-> cells -layering, tolerance-> layers -+-> Plan -stack-> Placed
//! ```
//!
//! A plan that was read from a file joins the lower line wherever it leaves off, and so gives the
//! same job as the plan that was written.

mod advice;
mod axis;
mod breaks;
mod build;
mod depth;
mod divide;
mod edges;
mod equal;
mod estimate;
mod joints;
mod layering;
mod leans;
mod ledges;
mod limbs;
mod mitre;
mod objective;
mod open;
mod outfit;
mod placed;
mod planes;
mod poor;
mod pose;
mod proof;
mod search;
mod shortfall;
mod size;
mod spars;
mod stack;
mod survey;
mod tolerance;
mod trim;
mod ways;
mod wing;
mod wishes;

pub(crate) use outfit::{Order, Outfit};
pub(crate) use placed::{Placed, PlacedStack, Unplaced};
pub(crate) use poor::Review;
pub(crate) use size::LONGEST;
pub(crate) use spars::{Bored, bores};
pub(crate) use ways::{glanced, planned};
pub(crate) use wing::Panels;
