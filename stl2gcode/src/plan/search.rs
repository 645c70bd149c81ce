//! What the choice of stacks and layers from a stock goes by.

use super::wishes::Wishes;
use crate::job::{Axis, Bearing, FitSettings, Progress};

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) fit: FitSettings<'a>,
    /// The mean error to reach.
    pub(super) tolerance: f64,
    /// No place may be further from the model.
    pub(super) limit: f64,
    /// The most millimetres between two stations of a survey.
    pub(super) pitch: f64,
    /// 0 if no block may be sawn.
    pub(super) longest_block: f64,
    /// The body's, if it is named.
    pub(super) axis: Option<Axis>,
    /// How the model lies, if it is an aircraft.
    pub(super) bearing: Option<Bearing>,
    pub(super) wishes: &'a Wishes,
    pub(super) progress: Progress<'a>,
}
