//! Divides moves, which are curves in counts, into straight chords.

use std::ops::Range;

use gcode_spec::Wire;

use super::{Four, difference};
use crate::program::Cut;

/// The servo's velocities are good to a millionth, so that in this long they drift by 0.001 count.
const LONGEST_SECONDS: f64 = 1000.0;

/// A straight line in counts, at a speed that every motor can hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chord {
    pub(super) start: Four,
    /// Counts a nominal second.
    pub(super) velocity: Four,
    /// Nominal seconds.
    pub(super) length: f64,
    /// Of its move.
    pub(super) index: usize,
}

/// The chords of `moves`, each within `tolerance` millimetres of its move.
pub(super) fn chords<'a>(
    cut: &'a Cut<'a>,
    moves: Range<usize>,
    tolerance: f64,
) -> impl Iterator<Item = Chord> + 'a {
    let fineness = fineness(cut, tolerance);
    let slowness = cut.ev3.motors.each_ref().map(|motor| 1.0 / motor.top_speed);
    let origin = cut.ev3.counts(cut.program.start_of(moves.start), cut.planes);
    let ends = moves.flat_map(move |index| {
        let (from, each) = (cut.program.start_of(index), &cut.program.moves[index]);
        let count = pieces(from, each.to, fineness).max((each.seconds / LONGEST_SECONDS).ceil());
        (1..=count as u32).map(move |piece| {
            let wire = from.towards(&each.to, f64::from(piece) / count);
            (cut.ev3.counts(wire, cut.planes), each.seconds / count, index)
        })
    });
    let chords = ends.scan(origin, move |at, (end, seconds, index)| {
        let start = std::mem::replace(at, end);
        let travel = difference(start, end);
        let length = (0..4).map(|axis| travel[axis].abs() * slowness[axis]).fold(seconds, f64::max);
        let per_second = 1.0 / length;
        Some(Chord { start, velocity: travel.map(|counts| counts * per_second), length, index })
    });
    // Shorter than a nanosecond, a chord goes nowhere and has no direction.
    chords.filter(|chord| chord.length > 1e-9)
}

/// A count is the sine of the wire's lean, whose second derivative by the slope `s` is at most
/// `3 s` times its first. A chord over a change of slope `d` is therefore out by at most
/// `3 s d² / 8` in slope, and by `arm` times that on the face furthest from the joint. This is that
/// factor over `tolerance`, with slopes measured as millimetres between the file's planes.
fn fineness(cut: &Cut, tolerance: f64) -> f64 {
    let rise = (cut.planes.uv_z - cut.planes.xy_z).abs();
    3.0 * cut.arm() / (8.0 * tolerance * rise * rise * rise)
}

fn pieces(from: Wire, to: Wire, fineness: f64) -> f64 {
    let [a, b] = [from, to].map(|wire| [wire.uv[0] - wire.xy[0], wire.uv[1] - wire.xy[1]]);
    let squared = |[x, y]: [f64; 2]| x * x + y * y;
    let (lean, swing) = (squared(a).max(squared(b)).sqrt(), squared([b[0] - a[0], b[1] - a[1]]));
    (fineness * lean * swing).sqrt().ceil().max(1.0)
}
