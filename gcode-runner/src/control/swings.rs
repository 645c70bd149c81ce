//! Tells oscillation from the ordinary work of feedback.
//!
//! A corner, a hold-up or a worm that sticks makes feedback swing once or twice. An unstable loop
//! swings on, and grows until the slew limit holds it, which is several volts at any frequency that
//! the loop can reach. So it is volts that are watched, and not counts.

use super::fixed::Fixed;

/// Volts from one extreme to the next. The encoder's steps and a sticking worm stay below this.
const SWING: Fixed = Fixed::new(1.5);

/// A swing this large counts twice, so that a quickly growing one is caught before it is a jam.
const WILD_SWING: Fixed = Fixed::new(4.0);

/// Seconds. The heaviest axis that is modelled turns round in less, when it oscillates.
const SLOWEST_SWING: Fixed = Fixed::new(0.45);

/// Swings in a row. With fewer, a saw-tooth path on a poorly known motor might pass for one.
const OSCILLATION: u8 = 10;

#[derive(Default)]
pub(super) struct Swings {
    volts: Fixed,
    /// Where this swing began, and the furthest that it has got.
    from: Fixed,
    extreme: Fixed,
    rising: bool,
    seconds: Fixed,
    /// Since the last oscillation was found, and whether there has been no rest since then.
    in_a_row: u8,
    is_unrested: bool,
}

impl Swings {
    /// Takes `share` of the way to `feedback`. True, once, when the swings amount to an oscillation.
    pub(super) fn watch(&mut self, feedback: Fixed, share: Fixed, seconds: Fixed) -> bool {
        self.volts += (feedback - self.volts) * share;
        self.seconds += seconds;
        if self.seconds > SLOWEST_SWING {
            (self.in_a_row, self.is_unrested) = (0, false);
        }
        let back = if self.rising { self.extreme - self.volts } else { self.volts - self.extreme };
        if back < Fixed::ZERO {
            self.extreme = self.volts;
        } else if back > SWING {
            self.in_a_row += 1 + u8::from((self.extreme - self.from).abs() > WILD_SWING);
            (self.from, self.extreme) = (self.extreme, self.volts);
            (self.rising, self.seconds) = (!self.rising, Fixed::ZERO);
        }
        let oscillates = self.in_a_row >= OSCILLATION;
        if oscillates {
            (self.in_a_row, self.is_unrested) = (0, true);
        }
        oscillates
    }

    /// It has swung too often for an error that is large now to be a jam.
    pub(super) fn are_under_way(&self) -> bool {
        self.is_unrested || self.in_a_row >= OSCILLATION / 3
    }
}
