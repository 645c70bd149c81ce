//! All that laying out and writing the sheets takes.

use crate::job::{FitSettings, Placing, Routing};

#[derive(Clone, Copy)]
pub(crate) struct SheetSettings<'a> {
    /// For mending the parts.
    pub(crate) fit: FitSettings<'a>,
    pub(crate) routing: Routing,
    /// What the titles call the model.
    pub(crate) name: &'a str,
    /// The most millimetres between the levels of the simulation.
    pub(crate) pitch: f64,
}

impl SheetSettings<'_> {
    /// Whether a part may be given another place than the one where it was drawn.
    pub(super) fn may_move(&self) -> bool {
        self.fit.placing != Placing::AsDrawn
    }
}
