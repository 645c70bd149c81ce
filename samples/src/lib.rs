//! Generates the sample models and the shapes that the tests cut.
//!
//! Lengths are millimetres and angles degrees. Solids stand on z = 0 around the z axis, unless
//! they say otherwise, and their facets face outwards.

mod files;
mod glb;
mod outline;
mod shape;
mod solids;
pub mod trainer;
mod wing;
pub mod yak130;

pub use files::{download, files};
pub use glb::glb;
pub use outline::{Outline, Point, Ring, at_height, circle, octagon, rectangle};
pub use shape::{Axis, Shape};
pub use solids::{
    cuboid, cylinder, frustum, hyperboloid, prism, revolve, sphere, square_to_circle, torus, tube,
};
pub use wing::{Wing, naca};
