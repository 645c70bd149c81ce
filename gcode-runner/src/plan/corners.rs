//! Rounds the corners between chords, because a wire that stops melts a hole.
//!
//! A corner becomes a parabola, which is what steady acceleration from one velocity to the next
//! draws. It has no special cases: where the path turns right back, as at the end of a slit, the
//! parabola is flat and the motors pass through zero without resting.

use super::chords::Chord;
use super::{Four, difference, step};
use crate::program::Cut;

/// The most of a chord, in nominal seconds, that a corner at one of its ends takes. A motor's lag
/// is about this long, so a gentler corner is followed no better.
const LONGEST_REACH: f64 = 0.1;

/// A line or a parabola in counts, by nominal seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub(super) start: Four,
    /// Counts a nominal second, at the start.
    pub(super) velocity: Four,
    /// How much the velocity has changed by the end; `None` on a line.
    pub(super) turn: Option<Four>,
    /// Nominal seconds.
    pub(super) length: f64,
    /// Of the move in which it ends.
    pub(super) index: usize,
}

/// What remains of each chord and the parabola after it, within `tolerance` mm of the chords.
pub(super) fn round<'a>(
    cut: &'a Cut<'a>,
    chords: impl Iterator<Item = Chord> + 'a,
    tolerance: f64,
) -> impl Iterator<Item = Stretch> + 'a {
    let mut chords = chords.peekable();
    // Of the next chord, by the corner before it.
    let mut taken = 0.0;
    let pairs = std::iter::from_fn(move || {
        let chord = chords.next()?;
        let corner = chords.peek().and_then(|next| corner(cut, &chord, next, tolerance));
        let reach = corner.map_or(0.0, |corner| corner.length * 0.5);
        let line = Stretch {
            start: step(chord.start, chord.velocity, taken),
            velocity: chord.velocity,
            turn: None,
            length: chord.length - taken - reach,
            index: chord.index,
        };
        taken = reach;
        Some([Some(line).filter(|line| line.length > 1e-12), corner])
    });
    pairs.flatten().flatten()
}

fn corner(cut: &Cut, before: &Chord, after: &Chord, tolerance: f64) -> Option<Stretch> {
    let turn = difference(before.velocity, after.velocity);
    if turn.iter().all(|change| change.abs() < 1e-6) {
        return None;
    }
    // A parabola that reaches `r` into each chord passes the corner at `turn * r / 4`.
    let room = LONGEST_REACH.min(before.length * 0.5).min(after.length * 0.5);
    let miss = millimetres(cut, after.start, turn) * 0.25;
    let reach = if miss * room > tolerance { tolerance / miss } else { room };
    Some(Stretch {
        start: step(after.start, before.velocity, -reach),
        velocity: before.velocity,
        turn: Some(turn),
        length: 2.0 * reach,
        index: after.index,
    })
}

/// How far `change`, in counts, moves the wire from `counts` on the face where it moves most.
fn millimetres(cut: &Cut, counts: Four, change: Four) -> f64 {
    // Small enough for the kinematics to be linear, and large enough for the digits to last.
    const PROBE: f64 = 1e-4;
    let [here, there] = [counts, step(counts, change, PROBE)].map(|at| cut.ev3.wire(at, cut.faces));
    here.squared_apart(&there).sqrt() * (1.0 / PROBE)
}
