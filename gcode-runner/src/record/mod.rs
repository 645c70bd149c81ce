//! The record of a cut: what the machine really did, and how far it got.
//!
//! A record stands alone, so that its owner can send just the one file:
//!
//! | Part | Form |
//! |---|---|
//! | [`MAGIC`] | a line of text |
//! | [`Status`] | a line of JSON, padded to [`STATUS_BYTES`] and written again in its place as the cut goes on |
//! | [`Setup`] | a line of JSON |
//! | each move | six numbers: x, y, u and v in microns, its milliseconds, and its line |
//! | each [`Position`], to the end of the file | six numbers: milliseconds, the move, and the four counts |
//!
//! Each number is given as its change from the one before, in zigzag LEB128, so that most take
//! one byte. A record that was cut off anywhere among its positions is whole up to there.

mod read;
mod sampler;
#[cfg(test)]
mod tests;
mod write;

use gcode_spec::ev3::Ev3;
use serde::{Deserialize, Serialize};

pub(crate) use read::Record;
pub(crate) use sampler::{Sample, Sampler};
pub(crate) use write::Recorder;

const MAGIC: &str = "gcode-runner record 1\n";

/// With the magic, two sectors of the card.
const STATUS_BYTES: usize = 1024 - MAGIC.len();

/// Where the motors were at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    /// For which the motors have run. The longest cut that is taken does not wrap them.
    pub(crate) milliseconds: u32,
    /// Of the move that the setpoints were in.
    pub(crate) index: usize,
    /// From the origin.
    pub(crate) counts: [i32; 4],
}

/// What every cycle so far adds up to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Totals {
    /// With dwells, and without waits for the user.
    pub(crate) seconds: f64,
    /// Cycles a second.
    pub(crate) rate: f64,
    /// Seconds.
    pub(crate) longest_cycle: f64,
    /// The battery's, at first and at last.
    pub(crate) volts: [f64; 2],
    /// The largest following error of each motor.
    pub(crate) max_error_counts: [i32; 4],
    /// How often each motor's gains were lowered.
    pub(crate) gains_lowered: [u8; 4],
}

/// How a cut stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Status {
    /// Of the program, as it is from its start.
    pub(crate) fingerprint: u64,
    /// The programmed seconds of its moves that are cut, by this run or the one that it goes on from.
    pub(crate) reached: Option<f64>,
    /// That place is one at which every motor followed the plan. Older records took whatever the
    /// encoders said last.
    #[serde(default)]
    pub(crate) reached_is_checked: bool,
    pub(crate) finished: bool,
    /// Why it did not finish, unless the program was killed or lost its power.
    pub(crate) stopped_by: Option<String>,
    /// There was no room for its later positions.
    pub(crate) is_full: bool,
    pub(crate) totals: Totals,
}

#[cfg(target_os = "linux")]
impl Status {
    /// What was `reached`, unless it may come from encoders that another program had zeroed. In an
    /// older record, that shows only as a fault of a motor.
    pub(crate) fn sure_reach(&self) -> Option<f64> {
        let blames_a_motor =
            self.stopped_by.as_ref().is_some_and(|why| why.contains("motor on port"));
        self.reached.filter(|_| self.reached_is_checked || !blames_a_motor)
    }
}

/// What was cut, and with what.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    pub(crate) file: String,
    pub(crate) is_simulated: bool,
    pub(crate) ev3: Ev3,
    /// The heights of the planes that the moves are given in, and of the foam's faces.
    heights: [[f64; 2]; 2],
    moves: usize,
}

/// Six numbers, of which a record holds the change from the six before.
type Row = [i64; 6];
