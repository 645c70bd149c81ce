//! A loop of the wire on its sheet, with places along it.

use crate::geometry::{Outline, Point, bounds, edges, nearest_share};
use crate::ruled::{Loop, Ruling, tracks};

/// Links are tried from places this many millimetres apart.
const PORT_SPACING: f64 = 3.0;

/// A link that ended nearer a ruling than this would leave a move too short to run at speed.
const SNAP: f64 = 0.4;

pub(super) struct Contour {
    pub(super) rulings: Loop,
    /// Its part's index on the sheet.
    pub(super) part: usize,
    pub(super) is_hole: bool,
    /// The place of each ruling, as the way travelled from the first, and then the whole length.
    places: Vec<f64>,
    /// Its track at half thickness, and the box around that.
    pub(super) middle: Outline,
    pub(super) extent: (Point, Point),
}

/// A place on a loop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub(super) contour: usize,
    pub(super) place: f64,
    pub(super) ruling: Ruling,
}

impl Port {
    pub(super) fn new(contours: &[Contour], contour: usize, place: f64) -> Port {
        let place = contours[contour].snapped(place);
        Port { contour, place, ruling: contours[contour].at(place) }
    }

    /// From here to the nearest place on loop `to`, if any is within `range`.
    pub(super) fn nearest_link(self, contours: &[Contour], to: usize, range: f64) -> Option<Link> {
        Some([self, Port::new(contours, to, contours[to].nearest(self.ruling.at(0.5), range)?)])
    }
}

/// A straight move between two loops: through waste, or as a slit through their own part.
pub(super) type Link = [Port; 2];

impl Contour {
    pub(super) fn new(rulings: Loop, part: usize, is_hole: bool) -> Contour {
        let mut places = vec![0.0];
        edges(&rulings)
            .for_each(|(a, b)| places.push(places[places.len() - 1] + a.travel(&b).max(1e-9)));
        let middle = tracks(std::slice::from_ref(&rulings), 0.5);
        let extent = bounds(rulings.iter().map(|ruling| ruling.at(0.5)));
        Contour { rulings, part, is_hole, places, middle, extent }
    }

    pub(super) fn length(&self) -> f64 {
        self.places[self.rulings.len()]
    }

    /// The place of each ruling.
    pub(super) fn places(&self) -> impl Iterator<Item = f64> {
        self.places[..self.rulings.len()].iter().copied()
    }

    /// How far it is from one place to another: forwards if `direction` is 1, and back if it is -1.
    pub(super) fn way(&self, from: f64, to: f64, direction: f64) -> f64 {
        (direction * (to - from)).rem_euclid(self.length())
    }

    /// Whether the boxes around the two are less than `range` apart.
    pub(super) fn is_within(&self, other: &Contour, range: f64) -> bool {
        let (own, other) = (self.extent, other.extent);
        (own.0 - other.1).sup(&(other.0 - own.1)).max() < range
    }

    /// The ruling at a place, which may lie any number of turns on.
    pub(super) fn at(&self, place: f64) -> Ruling {
        let place = place.rem_euclid(self.length());
        let i =
            self.places.partition_point(|&start| start <= place).clamp(1, self.rulings.len()) - 1;
        let share = (place - self.places[i]) / (self.places[i + 1] - self.places[i]);
        self.rulings[i].towards(&self.rulings[(i + 1) % self.rulings.len()], share)
    }

    /// The place of a ruling very near `place`, or else that place itself.
    pub(super) fn snapped(&self, place: f64) -> f64 {
        let next = self.places.partition_point(|&start| start < place).clamp(1, self.rulings.len());
        let nearest =
            if place - self.places[next - 1] < self.places[next] - place { next - 1 } else { next };
        if (self.places[nearest] - place).abs() < SNAP {
            self.places[nearest % self.rulings.len()]
        } else {
            place
        }
    }

    /// The middle of its left end, or of its right end if `side` is 1: the stretch that comes within
    /// a quarter of the `kerf` of the farthest.
    pub(super) fn end(&self, side: f64, kerf: f64) -> f64 {
        const STEP: f64 = 0.05;
        let out = |place: f64| side * self.at(place).at(0.5).x;
        let farthest = self.places().max_by(|&a, &b| out(a).total_cmp(&out(b))).unwrap_or(0.0);
        let limit = out(farthest) - kerf / 4.0 - STEP;
        let reach = |way: f64| {
            let steps = (1..(self.length() / STEP) as u32).map(|k| way * STEP * f64::from(k));
            steps.take_while(|gone| out(farthest + gone) > limit).last().unwrap_or(0.0)
        };
        (farthest + reach(-1.0).midpoint(reach(1.0))).rem_euclid(self.length())
    }

    /// Places from which to try a link.
    pub(super) fn ports(&self) -> impl Iterator<Item = f64> {
        let count = (self.length() / PORT_SPACING).ceil().clamp(16.0, 1000.0);
        let step = self.length() / count;
        (0..count as u32).map(move |k| f64::from(k) * step)
    }

    /// The place that is nearest to a point at half thickness, if any is within `limit`.
    pub(super) fn nearest(&self, point: Point, limit: f64) -> Option<f64> {
        let (i, _) = self.middle.nearest(point, limit)?;
        let (a, b) = self.middle.edge(i);
        Some(self.places[i] + (self.places[i + 1] - self.places[i]) * nearest_share(point, a, b))
    }

    /// The rulings met on the way from one place to another, forwards or back, with the last.
    pub(super) fn between(&self, from: f64, to: f64) -> Vec<Ruling> {
        let (low, high) = (from.min(to), from.max(to));
        let turns = (low / self.length()).floor() as i32..=(high / self.length()).floor() as i32;
        let passed = turns.flat_map(|turn| {
            let within = move |(_, place): &(&Ruling, &f64)| {
                (low..high).contains(&(*place + f64::from(turn) * self.length()))
            };
            self.rulings.iter().zip(&self.places).filter(within).map(|(ruling, _)| *ruling)
        });
        let mut rulings: Vec<Ruling> = passed.collect();
        if to < from {
            rulings.reverse();
        }
        rulings.push(self.at(to));
        rulings
    }
}
