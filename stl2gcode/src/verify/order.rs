//! Whether a part comes loose before the wire has finished with it.
//!
//! The cut is undone from its end. Undoing a move joins the chunks on its two sides, so the move
//! that joins a part to the sheet is the one that freed it. Whatever was undone beside the part
//! before that was cut while the part lay loose.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::defect::{Defect, Flaw};
use super::simulate::{Level, Remains, Track};
use crate::geometry::Sets;
use crate::ruled::PartId;

/// Length of cut, in kerfs, that may follow the move that frees a part: the last of a loop runs
/// into the slot of its first.
const CLOSING_KERFS: f64 = 2.0;

/// The same, in mm, for a thin kerf.
const CLOSING_MM: f64 = 1.0;

/// A part that is cut free.
pub(super) struct Freed {
    pub(super) part: PartId,
    pub(super) chunk: usize,
    /// The index of the move that frees it.
    pub(super) at_move: usize,
}

/// `parts` are the identities and chunks of the parts that are cut free. Also returns when each is.
pub(super) fn freed_early(
    track: &Track,
    foam: &Remains,
    parts: &[(PartId, usize)],
) -> (Vec<Defect>, Vec<Freed>) {
    let mut sets = Sets::new(foam.chunks.len());
    let rim = foam.at_rim();
    let Some(&sheet) = rim.first() else { return Default::default() };
    for &chunk in &rim {
        sets.join(sheet, chunk);
    }
    let mut loose = parts.to_vec();
    // For each chunk: the length cut beside it since the moment reached, and the first line of that.
    let mut later = vec![(0.0, 0); foam.chunks.len()];
    let (mut defects, mut freed) = (Vec::new(), Vec::new());
    let passes = track.first_passes();
    let undone: Vec<usize> = (0..passes.len()).rev().filter(|&i| passes[i] == i).collect();
    let mut levels: Vec<_> =
        foam.levels.par_iter().map(|level| Sides::new(level, &undone)).collect();
    let mut bordered = Vec::new();
    for (turn, &index) in undone.iter().enumerate() {
        let (step, mut joined) = (&track.moves[index], false);
        for level in &mut levels {
            while let Some((_, [left, right])) = level.joins.pop_if(|join| join.0 == index) {
                joined |= sets.are_apart(left, right);
                sets.join(left, right);
            }
            for chunk in level.bordered[turn].into_iter().flatten().map(|chunk| chunk as usize) {
                bordered.extend((!bordered.contains(&chunk)).then_some(chunk));
            }
        }
        if joined {
            let closing = CLOSING_MM + CLOSING_KERFS * 2.0 * foam.middle().cuts[index].radius;
            for (id, chunk) in loose.extract_if(.., |part| !sets.are_apart(part.1, sheet)) {
                freed.push(Freed { part: id, chunk, at_move: index });
                let (length, line) = later[chunk];
                if length > closing {
                    let defect = Defect::of_part(Flaw::FreedEarly { length, from_line: line }, id);
                    defects
                        .push(defect.at(step.to.at(0.5), track.thickness / 2.0).at_line(step.line));
                }
            }
        }
        for chunk in bordered.drain(..) {
            later[chunk] = (later[chunk].0 + step.length(0.5), step.line);
        }
    }
    defects.reverse();
    (defects, freed)
}

/// The chunks beside the moves, at one level.
struct Sides {
    /// Each pair of chunks that a move parts, with the last such move, in the order of the cut.
    joins: Vec<(usize, [usize; 2])>,
    /// For each move that is undone, those that it borders.
    bordered: Vec<[Option<u32>; 2]>,
}

impl Sides {
    fn new(level: &Level, undone: &[usize]) -> Sides {
        let (mut joins, mut known) = (Vec::new(), FxHashSet::default());
        let beside = |&index: &usize| {
            let (cut, sides) = (&level.cuts[index], level.beside(&level.cuts[index]));
            // The middle of a loop's last move may lie beside the link that it returns to.
            let is_long = (cut.ends[1] - cut.ends[0]).norm_squared() > CLOSING_MM * CLOSING_MM;
            for sides in [sides, if is_long { level.beside(&cut.head(CLOSING_MM)) } else { sides }]
            {
                if let [Some((left, _)), Some((right, _))] = sides {
                    joins.extend(known.insert([left, right]).then_some((index, [left, right])));
                }
            }
            sides.map(|side| side.filter(|side| side.1).map(|side| side.0 as u32))
        };
        let bordered = undone.iter().map(beside).collect();
        joins.reverse();
        Sides { joins, bordered }
    }
}
