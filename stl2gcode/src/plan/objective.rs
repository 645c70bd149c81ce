//! What a plan is to achieve: the least work within the tolerance.
//!
//! Work is counted in millimetres of outline to cut. Parts, chores and every place that is far from
//! the model have a price in that unit, and the mean error is the one thing that is only bounded.

use crate::parts::UNGLUED;

/// One more part: four or five minutes of cutting, for the link to it, lifting it out, lining it up
/// and gluing it.
pub(super) const PART: f64 = 450.0;

/// More again for a joint through a wing, which carries the flight loads.
pub(super) const WING_JOINT: f64 = 750.0;

/// The shortest block of a wing, in millimetres.
pub(super) const SHORTEST_PANEL: f64 = 20.0;

/// And through a pod that is left on the body, whose small rings must be lined up in the air.
pub(super) const POD_JOINT: f64 = 200.0;

/// Sawing a block and setting it on the machine.
pub(super) const BLOCK: f64 = 50.0;

/// Sawing one end to an angle.
pub(super) const TRIM: f64 = 120.0;

/// A joint that a trim passes through. It leaves a wedge of a part, and one face to be sawn in two
/// pieces that must then lie flush. Where blocks can avoid that, it is all but forbidden.
pub(super) const TRIMMED_JOINT: f64 = 20_000.0;

/// Marking an end and sanding it flat, and each millimetre that comes off.
pub(super) const SANDING: [f64; 2] = [200.0, 1.0];

/// A square millimetre of step at a joint, which shows and must be filled.
const STEP: f64 = 2.0;

/// A part that is too thin to handle counts as so many more.
pub(super) const SLIVER_PARTS: f64 = 4.0;

/// A builder would miss more cubic millimetres than this.
const MISSED: f64 = 500.0;

/// The price of a layer that holds so much of the model and has no parts. Cutting nothing is never the
/// cheap answer: what is left out may be all that meets another stack.
pub(super) fn uncut(volume: f64) -> f64 {
    if volume > MISSED { UNGLUED } else { 0.0 }
}

/// What cutting some layers costs. Millimetres.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// The volume missing and left over.
    pub(super) wrong: f64,
    /// The area of the sides, seen square to the stack.
    pub(super) side: f64,
    /// The length of the outlines.
    pub(super) outline: f64,
    pub(super) parts: f64,
    /// The area of the steps at the joints between layers.
    pub(super) steps: f64,
    /// The price of the places that are far from the model.
    pub(super) astray: f64,
    /// The price of what is done by hand.
    pub(super) chores: f64,
}

impl Cost {
    pub(super) fn work(&self) -> f64 {
        self.outline + PART * self.parts + STEP * self.steps + self.astray + self.chores
    }

    pub(super) fn mean(&self) -> f64 {
        self.wrong / self.side.max(1e-9)
    }

    /// The work, where a millimetre of it is worth `price` cubic millimetres of wrong volume.
    pub(super) fn total(&self, price: f64) -> f64 {
        self.work() + self.wrong / price
    }

    /// `self` and so many `times` another.
    pub(super) fn plus(self, times: f64, other: Cost) -> Cost {
        Cost {
            wrong: self.wrong + times * other.wrong,
            side: self.side + times * other.side,
            outline: self.outline + times * other.outline,
            parts: self.parts + times * other.parts,
            steps: self.steps + times * other.steps,
            astray: self.astray + times * other.astray,
            chores: self.chores + times * other.chores,
        }
    }
}
