//! Divides the model into stacks and layers.
//!
//! It takes the mesh as read and the settings. It gives each stack in its own frame, which is in
//! millimetres with z along its axis, as a solid and the spans of its layers. No frame is
//! mirrored, the stacks' shares add up to the model, and each stack's layers follow each other
//! without a gap from z = 0 to beyond its share.
//!
//! Without stock there is one stack of [`equal`] layers. With it:
//!
//! ```text
//! Slicer -limbs-> Limbs -divide-> a Plan's cells -layering, tolerance-> its layers -stack-> Placed
//! ```
//!
//! A plan that was read from a file joins that line wherever it leaves off, and so gives the same
//! job as the plan that was written.

mod advice;
mod axis;
mod breaks;
mod build;
mod divide;
mod equal;
mod estimate;
mod layering;
mod limbs;
mod open;
mod placed;
mod planes;
mod poor;
mod spars;
mod stack;
mod survey;
mod tolerance;
mod trim;
mod wing;

pub(crate) use advice::{closer_fit, spare_layer};
pub(crate) use axis::better_axis;
pub(crate) use build::planned;
pub(crate) use equal::equal_layers;
pub(crate) use placed::{Placed, PlacedStack};
pub(crate) use poor::poor_fit;
pub(crate) use spars::{Bored, bores};
pub(crate) use wing::of_wing;
