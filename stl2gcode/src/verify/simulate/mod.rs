//! What a program really cuts, from its G-code alone.
//!
//! ```text
//! text -read-> Track -sweep-> the kerf at each level -subtract-> pieces -link-> Remains
//! ```
//!
//! The wire melts everything within half a kerf of its axis. The foam is sampled at levels, and
//! within a level the outlines are exact to 0.004 mm. Pieces of neighbouring levels belong to one
//! chunk when a column or a thin wall of foam joins them, uncrossed. Nothing falls or sags, and
//! a slot that is passed twice is no wider for it.

mod bonds;
mod level;
mod remains;
mod rows;
mod running;
mod sweep;
mod track;

pub(crate) use level::Level;
pub(crate) use remains::{FEWEST_LEVELS, Remains, level_count};
pub(crate) use running::{LINGERING, Run};
pub(crate) use sweep::Sweep;
pub(crate) use track::{Move, Track};
