//! Whether the wire works under a part that is already loose, on a sheet that stands.
//!
//! A freed part drops by a kerf. It closes the slot beneath it, where a wire that comes back would
//! cut it again, and it bears on the foam below, where a new cut would let it drop further.

use super::defect::{Defect, Flaw};
use super::order::Freed;
use super::simulate::{Remains, Track};
use crate::geometry::{Outline, Point, bounds};
use crate::job::JobSheet;

/// So many millimetres of the wire's way may lie under a loose part: the end of its own loop, and
/// the corner of a neighbour.
const GRAZE: f64 = 12.0;

/// A move is looked at in steps of this many millimetres.
const STEP: f64 = 1.0;

/// Within so many half kerfs of a part's underside, the wire is where the part has dropped to.
const DROP: f64 = 3.0;

/// None on a sheet that lies.
pub(super) fn defects(
    sheet: &JobSheet,
    track: &Track,
    foam: &Remains,
    freed: &[Freed],
) -> Vec<Defect> {
    let watched = freed.iter().rev().filter(|_| sheet.stands);
    watched.filter_map(|own| undercut(track, foam, own, sheet.bounds)).collect()
}

/// `stock` is x0, y0, x1, y1 of the sheet. It looks at half thickness.
fn undercut(track: &Track, foam: &Remains, freed: &Freed, stock: [f64; 4]) -> Option<Defect> {
    let (middle, passes) = (foam.middle(), track.first_passes());
    let section = middle.section(freed.chunk);
    let (outline, (low, high)) =
        (Outline::of(&section), bounds(section.rings().flatten().copied()));
    // How far above a point of the sheet the part begins.
    let headroom = |point: Point| {
        let mut least = f64::INFINITY;
        if (low.x..high.x).contains(&point.x) && (stock[1]..high.y).contains(&point.y) {
            outline.cast(point, Point::y(), |crossing| {
                least = if crossing.distance > 0.0 { least.min(crossing.distance) } else { least }
            });
        }
        least
    };
    let (mut length, mut first) = (0.0, None);
    for (index, step) in track.moves.iter().enumerate().skip(freed.at_move + 1) {
        let within =
            if passes[index] == index { f64::MAX } else { DROP * middle.cuts[index].reach() };
        let count = (step.length(0.5) / STEP).ceil().min(1e5);
        for point in step.from.steps(step.to, count).map(|ruling| ruling.at(0.5)) {
            if headroom(point) < within {
                length += step.length(0.5) / count;
                first = first.or(Some((point, step.line)));
            }
        }
    }
    let (point, line) = first.filter(|_| length > GRAZE)?;
    Some(
        Defect::of_part(Flaw::UnderLoose { length }, freed.part)
            .at(point, track.thickness / 2.0)
            .at_line(line),
    )
}
