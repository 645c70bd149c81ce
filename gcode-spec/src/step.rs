//! What a program makes the cutter do.

use crate::wire::Wire;

/// One action of a program, and the line that asks for it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// Counted from 1.
    pub line: usize,
    /// What happens.
    pub action: Action,
    /// The power that is asked for, as a share of that at the first cut which has one; 1 until then.
    pub heat: f64,
}

/// Everything that a program can do. It has no catch-all, so that a program that drives motors
/// must say what it does about each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Both ends of the wire move evenly along straight lines.
    Move {
        /// In millimetres from where the wire started; never where it is already.
        to: Wire,
        /// Above zero. A rapid is timed at the machine's top speed, or else its cutting speed.
        seconds: f64,
        /// G0 or G28: not meant to cut.
        rapid: bool,
    },
    /// The wire stands still.
    Dwell {
        /// Above zero.
        seconds: f64,
    },
    /// The wire stands still until the user says to go on.
    Pause,
    /// The wire's current is switched.
    Heat {
        /// On, or else off.
        on: bool,
    },
}
