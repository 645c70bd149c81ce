//! Telling the slits that reach a part's holes from any other way through its foam.
//!
//! A slit leads from one loop of the part to another that is not yet reached, so that the slits
//! form a tree and the part stays in one piece. The wire may go through it again, by the same way.

use super::simulate::{Move, Track};
use super::tracing::{follows, nearest_loop};
use crate::geometry::Sets;
use crate::ruled::{Loop, Ruling};

/// On the way back, a slit may be joined with a move this many millimetres long that follows it.
const JOINED: f64 = 0.3;

/// Those of the moves that take foam from a part which are no slit. `bites` gives each such move's
/// index, in order, and whether the wire is still in the part at its end.
pub(super) fn all_but_slits(bites: &[(usize, bool)], track: &Track, loops: &[Loop]) -> Vec<usize> {
    let mut reached = Sets::new(loops.len());
    let (mut slits, mut others) = (Vec::new(), Vec::new());
    for passage in bites.chunk_by(|a, b| a.0 + 1 == b.0 && a.1) {
        let is_new = |&index: &usize| !follows(&track.moves[index], || slits.iter().copied());
        let new: Vec<usize> = passage.iter().map(|bite| bite.0).filter(is_new).collect();
        let (Some(&first), Some(&last)) = (new.first(), new.last()) else { continue };
        let ends = [track.moves[first].from, track.moves[last].to];
        match ends.map(|end| nearest_loop(&end, loops)) {
            [Some(from), Some(to)] if reached.are_apart(from, to) => {
                reached.join(from, to);
                slits.extend(new.iter().map(|&index| lengthened(&track.moves[index])));
            }
            _ => others.extend(new),
        }
    }
    others
}

fn lengthened(Move { from, to, .. }: &Move) -> (Ruling, Ruling) {
    let share = JOINED / from.travel(to).max(JOINED);
    (from.towards(to, -share), to.towards(from, -share))
}
