//! Makes an airframe of a model as it was downloaded.
//!
//! It takes a mesh that may lie at any angle, have any faults, and carry anything. It finds the
//! aircraft's frame from points spread over the surface, and bares it in a grid of small cubes.
//! Neither asks which way a facet faces, or whether a shell is closed.

mod bare;
mod frame;

pub(crate) use bare::{Piece, Stripped, Wrapped};
pub(crate) use frame::{Lie, half, lie, tip};
