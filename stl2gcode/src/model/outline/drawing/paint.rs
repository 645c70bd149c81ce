//! What filled shapes show when they are laid over each other, as in script lettering.

use crate::geometry::{Region, Ring};

/// A shape that has all but this share of its area on others lies within them.
const WITHIN: f64 = 1e-3;

/// One filled path.
pub(super) struct Fill {
    pub(super) rings: Vec<Ring>,
    /// Its rings alternate between solid and hole, whichever way they run.
    pub(super) alternates: bool,
    pub(super) is_white: bool,
}

/// Shapes that overlap are one. A white one takes away, and so does one that lies wholly within
/// others, as it would in a drawing of lines.
pub(super) fn painted(fills: &[Fill]) -> Region {
    let is_ink = fills.iter().any(|fill| !fill.is_white);
    fills.iter().fold(Region::default(), |all, fill| {
        let own = fill.region();
        let is_hole = (fill.is_white && is_ink) || own.minus(&all).area() < WITHIN * own.area();
        if is_hole { all.minus(&own) } else { all.union(&own) }
    })
}

impl Fill {
    fn region(&self) -> Region {
        if !self.alternates {
            return Region::non_zero(&self.rings);
        }
        let each = self.rings.chunks(1).map(Region::non_zero);
        each.fold(Region::default(), |all, own| all.minus(&own).union(&own.minus(&all)))
    }
}
