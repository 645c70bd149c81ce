//! What becomes of a part that is loose on a sheet that stands.
//!
//! It drops by a kerf, into the slot beneath it, where a wire that comes back cuts it again. There it
//! rests on the foam below, and sinks further if that is cut away from under it.

use std::collections::BTreeSet;

use super::defect::{Defect, Flaw};
use super::order::Freed;
use super::simulate::{Remains, Sweep, Track};
use crate::geometry::{Outline, Point, Region};
use crate::job::JobSheet;

/// In square millimetres. Less is the wire leaving the place at which it freed the part.
const SCORCH: f64 = 4.0;

/// A strip of foam that is fewer millimetres high sags under a part.
const STRIP: f64 = 15.0;

/// It does so once it is cut free along this share of the part's width.
const UNDERMINED: f64 = 0.75;

/// A move is looked at in steps of this many millimetres.
const STEP: f64 = 1.0;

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
    let (outline, (low, high)) = (Outline::of(&section), section.bounds());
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
    let (mut length, mut first, mut cut_free) = (0.0, None, BTreeSet::new());
    let later = track.moves.iter().enumerate().skip(freed.at_move + 1);
    for (_, step) in later.filter(|&(index, _)| passes[index] == index) {
        let count = (step.length(0.5) / STEP).ceil().min(1e5);
        for point in step.from.steps(step.to, count).map(|ruling| ruling.at(0.5)) {
            let room = headroom(point);
            length += if room.is_finite() { step.length(0.5) / count } else { 0.0 };
            if room < STRIP {
                cut_free.insert((point.x / STEP).round() as i64);
                first = first.or(Some((point, step.line)));
            }
        }
    }
    let undermined = first.filter(|_| cut_free.len() as f64 * STEP > UNDERMINED * (high.x - low.x));
    let (flaw, (point, line)) = match undermined {
        Some(place) => (Flaw::UnderLoose { length }, place),
        None => met_again(track, foam, freed, section)?,
    };
    Some(Defect::of_part(flaw, freed.part).at(point, track.thickness / 2.0).at_line(line))
}

/// The place and the line at which the wire cuts into a part that has dropped.
fn met_again(
    track: &Track,
    foam: &Remains,
    freed: &Freed,
    section: Region,
) -> Option<(Flaw, (Point, usize))> {
    let middle = foam.middle();
    let drop = Point::new(0.0, 2.0 * middle.cuts[freed.at_move].radius);
    let dropped = section.moved(|point| point - drop, false);
    let near = middle.cuts_near(dropped.bounds());
    let later = Vec::from_iter(near.filter(|&index| index > freed.at_move));
    let burnt = dropped.intersection(&Sweep::melted(later.iter().map(|&index| middle.cuts[index])));
    let point = burnt.centroid().filter(|_| burnt.area() > SCORCH)?;
    let away = |&index: &usize| middle.cuts[index].distance(point);
    let nearest = later.iter().min_by(|a, b| away(a).total_cmp(&away(b)))?;
    Some((Flaw::UnderLoose { length: burnt.area() / drop.y }, (point, track.moves[*nearest].line)))
}
