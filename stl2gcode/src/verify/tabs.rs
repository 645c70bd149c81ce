//! The bridges that `--tabs` leaves: that each one holds, and the knife cuts that part them.

use super::defect::{Defect, Flaw};
use super::simulate::{Move, Remains, Sweep, Track};
use super::tracing::{ON_COURSE, distance};
use crate::geometry::{Point, from_segment, nearest_share};
use crate::job::JobPart;
use crate::ruled::{Loop, Ruling, tracks};

/// The knife goes this many gaps each way from the middle of a bridge. Half would do on a straight
/// side, but a bridge on a bend is longer round than across.
const REACH: f64 = 1.5;

/// What is wrong with the bridges of a part, in the foam as the wire leaves it.
pub(super) fn defects(part: &JobPart, track: &Track, foam: &Remains) -> Vec<Defect> {
    let middle = foam.middle();
    let Some(chunk) = middle.chunk_at(Point::from(part.inside)) else { return Vec::new() };
    let cut_through = |&[x, y]: &[f64; 2]| {
        let tab = Point::new(x, y);
        let passes = |cut: &Sweep| cut.distance(tab) < cut.reach();
        (middle.chunk_at(tab) != Some(chunk)).then(|| {
            let line = middle.cuts.iter().position(passes).map(|index| track.moves[index].line);
            Defect {
                line,
                ..Defect::of_part(Flaw::TabCutThrough, part.id).at(tab, track.thickness / 2.0)
            }
        })
    };
    let mut defects: Vec<Defect> = part.tabs.iter().filter_map(cut_through).collect();
    if defects.is_empty() && !part.tabs.is_empty() && !foam.chunks[chunk].at_rim {
        defects.push(
            Defect::of_part(Flaw::TabHoldsNothing, part.id)
                .at(part.tabs[0].into(), track.thickness / 2.0),
        );
    }
    defects
}

/// Moves along the planned `wire` that part the bridge at `tab`, from the end of the slot on one
/// side to that on the other. They fall short if those are much more than `gap` apart.
pub(super) fn knife(tab: Point, gap: f64, wire: &[Loop], track: &Track) -> Vec<Move> {
    let outline = tracks(wire, 0.5);
    let Some((edge, _)) = outline.nearest(tab, gap) else { return Vec::new() };
    let ((ring, index), (from, to)) = (outline.place_of(edge), outline.edge(edge));
    let (ring, count) = (&wire[ring], wire[ring].len());
    let start = ring[index].towards(&ring[(index + 1) % count], nearest_share(tab, from, to));

    let is_near =
        |step: &&Move| from_segment(tab, step.from.at(0.5), step.to.at(0.5)).norm() < 2.0 * gap;
    let slots: Vec<&Move> = track.moves.iter().filter(is_near).collect();
    let is_cut =
        |at: &Ruling| slots.iter().any(|slot| distance(at, &slot.from, &slot.to) < ON_COURSE);
    let mut strokes = Vec::new();
    for forward in [true, false] {
        let (mut here, mut left) = (start, REACH * gap);
        for k in 0..count {
            let next = ring[(if forward { index + 1 + k } else { index + count - k }) % count];
            let length = (next.at(0.5) - here.at(0.5)).norm();
            let end = here.towards(&next, (left / length).min(1.0));
            strokes.push(Move::unprogrammed(here, end));
            (here, left) = (end, left - length);
            if left <= 0.0 || is_cut(&here) {
                break;
            }
        }
    }
    strokes
}
