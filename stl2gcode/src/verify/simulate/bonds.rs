//! Which pieces of two neighbouring levels are the same foam.

use std::ops::Range;

use super::level::Level;
use super::rows::overlaps;
use super::track::{Move, Track};
use crate::ruled::FILM;

/// Foam that borders a cut is looked for so many millimetres beyond it.
const HAIR: f64 = 0.02;

/// The pairs of pieces, one of each level, that hang together.
pub(super) fn bonds(track: &Track, lower: &Level, upper: &Level) -> Vec<[usize; 2]> {
    let mut pairs = columns(track, lower, upper);
    pairs.extend(skins(lower, upper, &pairs));
    pairs
}

/// A thin wall that leans has no column of foam from one level to the next. It seems to end on the
/// one and to begin on the other, on the same side of the same move.
fn skins(lower: &Level, upper: &Level, columns: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let unjoined = |level: &Level, end: usize| {
        let mut is_joined = vec![false; level.pieces.len()];
        columns.iter().for_each(|pair| is_joined[pair[end]] = true);
        (0..is_joined.len()).filter(|&piece| !is_joined[piece]).collect::<Vec<_>>()
    };
    let (ending, beginning) = (unjoined(lower, 0), unjoined(upper, 1));
    let borders = |level: &Level, piece: usize, index: usize, side: f64| {
        let (cut, outward) = (&level.cuts[index], level.cuts[index].right() * side);
        let rim = cut.middle_rim(outward);
        level.pieces[piece].contains(rim + outward * HAIR)
    };
    let mut pairs = Vec::new();
    for &below in ending.iter().filter(|_| !beginning.is_empty()) {
        let near = lower.cuts_near(lower.pieces[below].bounds());
        for (index, side) in near.flat_map(|index| [(index, -1.0), (index, 1.0)]) {
            if borders(lower, below, index, side) {
                let above = beginning.iter().find(|&&above| borders(upper, above, index, side));
                pairs.extend(above.map(|&above| [below, above]));
            }
        }
    }
    pairs
}

/// The pairs that a column of foam joins.
fn columns(track: &Track, lower: &Level, upper: &Level) -> Vec<[usize; 2]> {
    let crossed = crossed_between(track, lower, upper);
    let mut joined = vec![Vec::new(); lower.pieces.len()];
    for (row, crossed) in crossed.iter().enumerate() {
        overlaps(lower.rows.row(row), upper.rows.row(row), |shared, [below, above]| {
            if !joined[below].contains(&above) && has_gap(shared, crossed) {
                joined[below].push(above);
            }
        });
    }
    let pairs =
        |(below, own): (usize, Vec<usize>)| own.into_iter().map(move |above| [below, above]);
    joined.into_iter().enumerate().flat_map(pairs).collect()
}

/// For each row, by rising start, the stretches over which the wire passes between two levels.
/// Moves whose kerfs on the two levels overlap are left out: they part the foam on both.
fn crossed_between(track: &Track, lower: &Level, upper: &Level) -> Vec<Vec<Range<f64>>> {
    let grid = lower.rows.grid;
    let mut rows = vec![Vec::new(); grid.count];
    let rise = track.thickness * (upper.share - lower.share);
    let sine = |step: &Move| {
        let lean = step.from.lean().norm_squared().max(step.to.lean().norm_squared());
        (lean / (lean + track.thickness * track.thickness)).sqrt()
    };
    for (step, (below, above)) in track.moves.iter().zip(lower.cuts.iter().zip(&upper.cuts)) {
        if rise * sine(step) <= 0.9 * (below.radius + above.radius) {
            continue;
        }
        let ([a, b], [c, d]) = (below.ends, above.ends);
        let sides = [(a, b), (c, d), (a, c), (b, d), (a, d), (b, c)];
        let mut met: Vec<_> = sides.iter().flat_map(|&(p, q)| grid.crossings(p, q)).collect();
        met.sort_by(|p, q| p.0.cmp(&q.0).then(p.1.total_cmp(&q.1)));
        for row in met.chunk_by(|p, q| p.0 == q.0) {
            rows[row[0].0].push(row[0].1..row[row.len() - 1].1);
        }
    }
    rows.iter_mut().for_each(|row| row.sort_by(|p: &Range<f64>, q| p.start.total_cmp(&q.start)));
    rows
}

/// Whether more than a film of `stretch` lies in none of `crossed`. Less would hold nothing.
fn has_gap(stretch: Range<f64>, crossed: &[Range<f64>]) -> bool {
    let mut reached = stretch.start;
    for next in crossed.iter().take_while(|next| next.start < stretch.end) {
        if next.start > reached + FILM {
            return true;
        }
        reached = reached.max(next.end);
    }
    stretch.end > reached + FILM
}

#[cfg(test)]
mod tests {
    use super::has_gap;

    #[test]
    fn a_tenth_of_a_millimetre_of_foam_holds_nothing() {
        assert!(!has_gap(0.0..0.1, &[]) && has_gap(0.0..0.5, &[]));
        assert!(!has_gap(0.0..9.0, &[0.0..4.0, 4.1..9.0]));
        assert!(has_gap(0.0..9.0, &[0.0..4.0, 4.5..9.0]));
    }
}
