//! The outline of one section, with points at even distances along it.

use crate::geometry::{
    ODD, Outline, Point, Region, Ring, edges, from_segment, nearest_share, outward, perimeter,
    signed_area, simplified,
};

/// Sections are kept to this many millimetres, which is under the error of any curved layer.
const FINENESS: f64 = 0.03;

/// A ring of fewer square millimetres is not cut.
const CRUMB: f64 = 4.0;

/// Distances count as no longer than this many millimetres: a layer so wrong is never chosen.
pub(crate) const FARTHEST: f64 = 30.0;

/// Foam that is thinner than the first of these millimetres, or has less section than a square of
/// the second, is too slender to count on.
const SLENDER: [f64; 2] = [2.0, 8.0];

/// A usual kerf, in millimetres.
const CRACK: f64 = 1.5;

/// A blade is narrower than so many millimetres.
const BLADE: f64 = 25.0;

#[derive(Default)]
pub(crate) struct Rim {
    pub(crate) outline: Outline,
    pub(crate) marks: Vec<Mark>,
    /// The length of outline for which each mark stands.
    pub(crate) spacing: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) at: Point,
    pub(crate) normal: Point,
}

/// The rings that are worth cutting, in an order that does not depend on that of the facets.
pub(crate) fn rings(section: &Region) -> Vec<Ring> {
    let tidy = |ring: &Ring| {
        let along = |index: &usize| ring[*index].dot(&ODD);
        let first = (0..ring.len()).max_by(|a, b| along(a).total_cmp(&along(b))).unwrap_or(0);
        simplified(&[&ring[first..], &ring[..first]].concat(), FINENESS)
    };
    let large = section.rings().filter(|ring| signed_area(ring).abs() > CRUMB);
    let mut rings = Vec::from_iter(large.map(tidy).filter(|ring| ring.len() > 2));
    rings.sort_by(|a, b| a[0].dot(&ODD).total_cmp(&b[0].dot(&ODD)));
    rings
}

impl Rim {
    /// The marks are at most `spacing` apart. `index` staggers them from one section to the next.
    pub(crate) fn new(rings: &[Ring], spacing: f64, least: usize, index: usize) -> Rim {
        let length: f64 = rings.iter().map(|ring| perimeter(ring)).sum();
        let (spacing, mut marks) = (spacing.min(length / least as f64), Vec::new());
        let mut ahead = spacing * (0.3 + 0.618 * index as f64).fract();
        for (a, b) in rings.iter().flat_map(|ring| edges(ring)) {
            let length = (b - a).norm();
            while ahead < length {
                marks.push(Mark { at: a + (b - a) * (ahead / length), normal: outward(b - a) });
                ahead += spacing;
            }
            ahead -= length;
        }
        Rim { outline: Outline::new(rings.iter().map(|ring| ring.iter().copied())), marks, spacing }
    }

    /// Half of the way across the foam behind a mark, and across the air before it.
    pub(crate) fn room(&self, Mark { at, normal }: Mark) -> [f64; 2] {
        let mut room = [FARTHEST; 2];
        self.outline.cast(at, normal, |crossing| {
            let side = usize::from(crossing.distance > 0.0);
            if !crossing.leaves {
                room[side] = room[side].min(crossing.distance.abs() / 2.0);
            }
        });
        room
    }

    /// Whether the air before a mark is too narrow for any wire, so that no layer would be closer there.
    pub(crate) fn is_crack(&self, mark: Mark) -> bool {
        2.0 * self.room(mark)[1] < CRACK
    }

    /// Whether the foam behind a mark is a film, a rod or a blade, given the sections a few millimetres below and above.
    pub(crate) fn is_slender(&self, mark: Mark, beside: [Option<&Rim>; 2]) -> bool {
        let half = self.room(mark)[0];
        let (middle, mut reach) = (mark.at - mark.normal * half, [FARTHEST; 2]);
        self.outline.cast(middle, Point::new(-mark.normal.y, mark.normal.x), |crossing| {
            let side = usize::from(crossing.distance > 0.0);
            reach[side] = reach[side].min(crossing.distance.abs());
        });
        let (thick, wide) = (2.0 * half, reach[0] + reach[1]);
        let is_blade = || {
            thick < BLADE
                && beside.iter().all(|other| other.is_none_or(|it| it.distance(middle) > 0.0))
        };
        thick < SLENDER[0] || thick * wide < SLENDER[1].powi(2) || is_blade()
    }

    /// From the outline to a point; negative inside.
    pub(crate) fn distance(&self, point: Point) -> f64 {
        let near =
            self.outline.nearest(point, 3.0).or_else(|| self.outline.nearest(point, f64::INFINITY));
        let Some((edge, distance)) = near else { return FARTHEST };
        let (a, b) = self.outline.edge(edge);
        let is_inside = match nearest_share(point, a, b) {
            0.0 | 1.0 => self.outline.winding(point) > 0,
            _ => (b - a).perp(&from_segment(point, a, b)) > 0.0,
        };
        if is_inside { -distance } else { distance }
    }
}
