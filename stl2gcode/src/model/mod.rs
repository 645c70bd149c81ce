//! The model: from its file to its section at any height.
//!
//! It takes the bytes of a file, and gives a [`Model`], whose mesh is finite and not empty but
//! may have gaps, overlaps and flipped facets. A [`Slicer`] mends those. The later stages see
//! only a [`Solid`], and every section of one is a proper region, whatever the mesh's faults.

mod choose;
mod files;
mod intent;
mod layer;
mod mesh;
mod objects;
mod open;
mod outline;
mod read;
mod shape;
mod share;
mod skin;
mod slice;
mod solid;
mod surface;
mod wing;

pub use files::{Files, Source};
pub(crate) use intent::{Intent, Pierced, Tube};
pub(crate) use layer::{Layer, filled_span};
pub(crate) use mesh::{Mesh, box_around};
pub(crate) use objects::some_of;
pub(crate) use open::{OpenError, read};
pub(crate) use outline::{OutlineError, bytes_of, is_table};
pub(crate) use read::{MOST_BYTES, Model, head, is_model, name};
pub(crate) use shape::Shaping;
pub(crate) use share::{Claim, Share};
pub(crate) use slice::Slicer;
pub(crate) use solid::{Facet, Solid};
pub(crate) use surface::surface;
pub(crate) use wing::{Wing, WingSpar};
