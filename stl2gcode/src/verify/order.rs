//! Whether a part comes loose before the wire has finished with it.
//!
//! The cut is undone from its end. Undoing a move joins the chunks on its two sides, so the move
//! that joins a part to the sheet is the one that freed it. Whatever was undone beside the part
//! before that was cut while the part lay loose.

use super::defect::{Defect, Flaw};
use super::simulate::{Remains, Track};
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
    let (passes, mut bordered) = (track.first_passes(), Vec::new());
    for (index, step) in track.moves.iter().enumerate().rev().filter(|(i, _)| passes[*i] == *i) {
        let (mut joined, mut last) = (false, None);
        for level in &foam.levels {
            let sides = level.beside(&level.cuts[index]);
            // The middle of a loop's last move may lie beside the link that it returns to.
            for sides in [sides, level.beside(&level.cuts[index].head(CLOSING_MM))] {
                if let [Some((left, _)), Some((right, _))] = sides && Some([left, right]) != last.replace([left, right]) {
                    joined |= sets.are_apart(left, right);
                    sets.join(left, right);
                }
            }
            bordered.extend(sides.iter().flatten().filter(|side| side.1).map(|side| side.0));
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
        bordered.sort_unstable();
        bordered.dedup();
        for chunk in bordered.drain(..) {
            later[chunk] = (later[chunk].0 + step.length(0.5), step.line);
        }
    }
    defects.reverse();
    (defects, freed)
}
