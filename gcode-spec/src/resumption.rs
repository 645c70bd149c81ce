//! Where a cut that stopped is taken up, and the way there along the slot.
//!
//! Wherever the path came back to a place where it had been, the way leaves out what lay between.
//! It therefore passes round no finished part, which may have dropped or shifted.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::wire::Wire;

/// mm/s along the slot, at the faster end. At 4 to 5 the frame of the LEGO cutter bent.
const COLD_SPEED: f64 = 3.0;

/// How to go on with a program from the origin: cold along the slot, and then as it is written.
///
/// ```
/// use gcode_spec::{Resumption, Wire};
///
/// // Into the foam, round a part, and on from there. Each move takes ten seconds.
/// let path = [[10.0, 0.0], [20.0, 0.0], [20.0, 9.0], [10.0, 0.0], [10.0, 30.0]];
/// let resumption = Resumption::new(&path, |&at| (Wire { xy: at, uv: at }, 10.0), 46.0);
/// assert_eq!(resumption.way, [true, false, false, false]);
/// assert_eq!(resumption.place.xy, [10.0, 15.0]);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resumption {
    /// For each move before the one that is taken up, whether it is on the way there.
    pub way: Vec<bool>,
    /// Where on that move the wire is heated.
    pub place: Wire,
    /// The seconds of that move which are left from there.
    pub seconds_left: f64,
    /// The programmed seconds that lie before the place.
    pub skipped_seconds: f64,
}

impl Resumption {
    /// Programmed seconds that are cut again, so that the wire is heated in open slot.
    pub const OVERLAP: f64 = 1.0;

    /// For when `reached` programmed seconds of `moves` are cut. `timed` gives the end of a move
    /// and its seconds.
    ///
    /// # Panics
    /// When there is no move.
    pub fn new<M>(moves: &[M], timed: impl Fn(&M) -> (Wire, f64), reached: f64) -> Resumption {
        let start_of = |i: usize| i.checked_sub(1).map_or(Wire::default(), |i| timed(&moves[i]).0);
        let seconds_of = |i: usize| timed(&moves[i]).1;
        let whole = (0..moves.len()).map(seconds_of).sum();
        let skipped_seconds = (reached - Resumption::OVERLAP).min(whole).max(0.0);
        let (mut index, mut into) = (0, skipped_seconds);
        while index + 1 < moves.len() && into >= seconds_of(index) {
            into -= seconds_of(index);
            index += 1;
        }
        let (to, seconds) = timed(&moves[index]);
        let share = if into < seconds { into / seconds } else { 1.0 };
        Resumption {
            way: way_to(index, start_of),
            place: start_of(index).towards(&to, share),
            seconds_left: seconds * (1.0 - share),
            skipped_seconds,
        }
    }

    /// How long the cold wire takes over one move of the way.
    pub fn cold_seconds(from: Wire, to: Wire) -> f64 {
        from.squared_apart(&to).sqrt() / COLD_SPEED
    }
}

/// For each move before `index`, whether it is on the way from the origin to there without a loop.
fn way_to(index: usize, start_of: impl Fn(usize) -> Wire) -> Vec<bool> {
    let microns = |i: usize| start_of(i).coordinates().map(|mm| (mm * 1e3).round() as i32);
    // Eight bytes a visit, for the brick's sake. The visits to one place stand together and in order.
    let mut visits: Vec<_> = (0..=index).map(|i| (digest(microns(i)), i as u32)).collect();
    visits.sort_unstable();
    let last_visit = |at: usize| {
        let (place, own) = (microns(at), digest(microns(at)));
        let alike = visits[..visits.partition_point(|visit| visit.0 <= own)].iter().rev();
        alike.map(|visit| visit.1 as usize).find(|&i| microns(i) == place).unwrap_or(at)
    };
    let (mut is_taken, mut at) = (vec![false; index], last_visit(0));
    while at < index {
        is_taken[at] = true;
        at = last_visit(at + 1);
    }
    is_taken
}

/// The same for equal places, and seldom for others.
fn digest(microns: [i32; 4]) -> u32 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(microns) as u32
}
