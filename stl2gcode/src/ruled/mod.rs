//! The shapes that a straight wire can cut.
//!
//! It takes [`Ruling`]s, each one position of the wire between the two faces of a layer, and
//! gives the foam that loops of them leave: a [`Body`], and with its wire's loops a [`Part`].
//! A loop has its foam on its left, and a body is one connected piece. [`Melt`] is the one
//! account of how far a leaning wire melts.

mod body;
mod fitting;
mod kerf;
mod levels;
mod loops;
mod melt;
mod overlap;
mod panel;
mod part;
mod pieces;
mod pose;
mod ruling;
mod span;
mod splice;
mod treatment;
mod untangle;

pub(crate) use body::{Body, FILM, body_at, mean_area};
pub(crate) use fitting::Fitting;
pub(crate) use kerf::Kerf;
pub(crate) use levels::{LEVELS, MIDDLE, SLAB, level, levels_between};
pub(crate) use loops::{
    Loop, Shape, TOLERANCE, carried, divided, held, is_past_apex, is_within, longest_lean,
    mean_lean, section_of, thinned, thinned_to, tracks, upright,
};
pub(crate) use melt::Melt;
pub(crate) use overlap::{drawn_back, first_overlap, overlaps, upright_beside, withdrawn};
pub(crate) use panel::{PLUNGE, Panel};
pub(crate) use part::{Deviation, Part, PartId, mean_error};
pub(crate) use pose::Pose;
pub(crate) use ruling::Ruling;
pub(crate) use span::{FACE_INSET, Span};
pub(crate) use splice::{across, left_of};
pub(crate) use treatment::{Outcome, Treatment};
pub(crate) use untangle::untangle;
