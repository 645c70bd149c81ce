//! Divides the model into layers.
//!
//! It takes the mesh as read and the settings. It gives the mesh in the stack frame, which is in
//! millimetres with z along the slicing axis, and the span of every layer. The frame is never
//! mirrored, and the layers follow each other without a gap from z = 0 to beyond the model.

mod advice;
mod frame;
mod planes;

pub(crate) use advice::{closer_fit, spare_layer};
pub(crate) use frame::{Placed, place};
