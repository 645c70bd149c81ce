//! The steps that a relaxation takes, which depend on where its loops come from.
//!
//! The counts are where returns fade: on real aircraft, twice the steps gain under 1% of the
//! error, and two thirds of them lose about as much.

use crate::geometry::Outline;
use crate::ruled::LEVELS;

/// Softness, in millimetres, of the first steps, which must move far.
const LOOSE: f64 = 1.0;

/// Softness at which starts are compared.
const ROUGH: f64 = 0.3;

/// Softness of the last step: about the tolerance of the cut.
const FINE: f64 = 0.03;

#[derive(Clone, Copy)]
pub(crate) enum Schedule<'a> {
    /// From upright loops on the section of this index, follow the model to ever further levels.
    Spread(usize),
    /// From upright loops around all the sections, close in on them.
    Shrink,
    /// From matched loops, which are near already.
    Adjust,
    /// From any of those three, which are rough, to the finished surface.
    Settle,
    /// From a finished surface, meet the faces of the layers below and above. The number is the
    /// first step's softness.
    Meet([Option<&'a Outline>; 2], f64),
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Below this gap, in millimetres, a pull fades in proportion. Large values move the loops
    /// far; small ones settle them.
    pub(super) softness: f64,
    /// The least and the greatest index of the sections that pull.
    pub(super) window: [usize; 2],
    /// Only every other section pulls, and twice as hard.
    pub(super) rough: bool,
    /// Patches follow the nearest wall that faces their way, even across the model.
    pub(super) captures: bool,
    pub(super) remesh: bool,
}

impl Schedule<'_> {
    pub(super) fn steps(self) -> Vec<Step> {
        match self {
            Schedule::Spread(start) => {
                let spread = [1, 3, 6].map(|by: usize| Step {
                    softness: LOOSE,
                    window: [start.saturating_sub(by), (start + by).min(LEVELS - 1)],
                    rough: by > 1,
                    captures: true,
                    remesh: by == 3,
                });
                spread.into_iter().chain(fading(6, LOOSE, ROUGH, true)).collect()
            }
            Schedule::Shrink => fading(10, 2.0 * LOOSE, ROUGH, true).collect(),
            Schedule::Adjust => fading(4, ROUGH, ROUGH / 2.0, true).collect(),
            Schedule::Settle => fading(9, ROUGH, FINE, false).collect(),
            Schedule::Meet(_, softness) => fading(5, softness, FINE, false)
                .map(|step| Step { remesh: false, ..step })
                .collect(),
        }
    }
}

/// Steps whose softness falls evenly. The last fine ones keep their rulings, to come to rest.
fn fading(count: u32, from: f64, to: f64, rough: bool) -> impl Iterator<Item = Step> {
    (0..count).map(move |i| Step {
        softness: from * libm::pow(to / from, f64::from(i) / f64::from(count - 1)),
        window: [0, LEVELS - 1],
        rough,
        captures: false,
        remesh: i % 2 == 1 && (rough || i + 3 < count),
    })
}
