//! Joining moves that are too short for a controller, where that does not change the cut.
//!
//! It looks at the foam's faces alone, so a path is the same on every machine.

use crate::ruled::Ruling;

/// How far the wire may stray on either face, in mm. A tenth of what the best cutter holds, and
/// enough to round a kerf's corner in moves of 0.2 mm.
const TOLERANCE: f64 = 0.008;

/// The most rulings dropped in a row, which keeps the work linear on a path that dwells.
const LONGEST_RUN: usize = 256;

/// `path` without the rulings that make a move shorter than `shortest` mm and add nothing to the
/// shape. Its two ends stay.
pub(super) fn merge_short_moves(path: &[Ruling], shortest: f64) -> Vec<Ruling> {
    let kept = essential_rulings(path, |a, b| path[a].travel(&path[b]) < shortest);
    kept.into_iter().map(|index| path[index]).collect()
}

/// The indices of the rulings that stay. `is_short` judges the move between two of them.
pub(crate) fn essential_rulings(
    path: &[Ruling],
    is_short: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::with_capacity(path.len());
    for next in 0..path.len() {
        if let [.., before, last] = kept[..] {
            // A short move joins the one after it or, failing that, the one before.
            if is_short(before, last) {
                if is_straight(&path[before..=next]) {
                    kept.pop();
                } else {
                    join_backwards(&mut kept, path);
                }
            }
        }
        kept.push(next);
    }
    if let [.., before, last] = kept[..]
        && is_short(before, last)
    {
        join_backwards(&mut kept, path);
    }
    kept
}

fn join_backwards(kept: &mut Vec<usize>, path: &[Ruling]) {
    if let [.., first, _, last] = kept[..]
        && is_straight(&path[first..=last])
    {
        kept.swap_remove(kept.len() - 2);
    }
}

/// Whether one move from the first ruling to the last passes all the others.
fn is_straight(run: &[Ruling]) -> bool {
    let [from, between @ .., to] = run else { return true };
    let (lower, upper) = (to.lower - from.lower, to.upper - from.upper);
    let squared = (lower.norm_squared() + upper.norm_squared()).max(f64::MIN_POSITIVE);
    between.len() <= LONGEST_RUN
        && between.iter().all(|ruling| {
            let along =
                (ruling.lower - from.lower).dot(&lower) + (ruling.upper - from.upper).dot(&upper);
            let nearest = from.towards(to, (along / squared).clamp(0.0, 1.0));
            (nearest.lower - ruling.lower).norm().max((nearest.upper - ruling.upper).norm())
                <= TOLERANCE
        })
}
