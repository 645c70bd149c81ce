//! Pushes the wire out of any foam that the offset alone would let it touch: in the twists and
//! creases where no one straight ruling keeps its distance at every level.

use crate::geometry::{Outline, Point, edges, from_segment, nearest_share, outward};
use crate::ruled::{
    Body, LEVELS, Loop, Melt, Ruling, SLAB, body_at, level, levels_between, longest_lean, tracks,
};

/// The wire may come this much nearer than its radius. Twisted patches do so by 0.02 mm.
const GRAZE: f64 = 0.05;

/// A touch that is still this deep after all the pushing is a gouge.
const GOUGE: f64 = 0.1;

/// Each round takes this share of what is left. In a slot both walls push, and meet halfway.
const SHARE: f64 = 0.8;

/// Enough to bring a touch of half the kerf under [`GRAZE`], with one round to see what is left.
pub(super) const ROUNDS: usize = 4;
/// Where the surface may not be smoothed instead, the pushes of many levels must settle.
pub(super) const EXACT_ROUNDS: usize = 24;

/// At 40 degrees in 20 mm foam, the layer's own sections are just this many millimetres apart.
const LEVEL_STEP: f64 = 1.6;

pub(super) struct Clearance<'a> {
    /// Levels, each with the part's foam there.
    pub(super) foam: &'a [(f64, Outline)],
    /// The radius of the cut at a ruling and a level.
    pub(super) radius: &'a dyn Fn(Place, f64) -> f64,
    /// The farthest that the wire melts anywhere.
    pub(super) widest_melt: f64,
    /// At most so many times is the wire pushed.
    pub(super) rounds: usize,
    pub(super) thickness: f64,
    pub(super) reach: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    /// At the layer's own sections.
    Hasty,
    /// At levels so close that no ruling moves more than [`LEVEL_STEP`] between two.
    Close,
}

/// Levels, each with the foam there.
pub(super) fn foam(body: &Body, look: Look) -> Vec<(f64, Outline)> {
    let parts = (longest_lean(&body.loops) * SLAB / LEVEL_STEP).ceil().min(4.0);
    if parts <= 1.0 || look == Look::Hasty {
        return (0..LEVELS).map(level).zip(body.outlines()).collect();
    }
    let levels = levels_between(parts);
    levels.iter().copied().zip(body_at(&body.loops, &levels).iter().map(Outline::of)).collect()
}

/// A loop and a ruling of it.
pub(super) type Place = (usize, usize);

impl Clearance<'_> {
    /// Pushes the wire clear, and returns the rulings that still gouge.
    pub(super) fn keep(&self, wire: &mut [Loop]) -> Vec<Place> {
        let (mut touches, mut levels) = (Vec::new(), Vec::from_iter(0..self.foam.len()));
        let all = |(ring, rulings): (usize, &Loop)| (0..rulings.len()).map(move |i| (ring, i));
        let mut suspects: Vec<Place> = wire.iter().enumerate().flat_map(all).collect();
        for _ in 0..self.rounds {
            touches.clear();
            // A push is away from the foam, so a level or a ruling that is clear stays clear.
            levels.retain(|&k| {
                let before = touches.len();
                let (level, foam) = &self.foam[k];
                for &place in &suspects {
                    touches.extend(
                        self.push_ruling(wire, place, foam, *level).map(|depth| (place, depth)),
                    );
                }
                self.push_patches(wire, foam, *level, &mut touches);
                touches.len() > before
            });
            suspects = touches.iter().map(|&(place, _)| place).collect();
            suspects.sort_unstable();
            suspects.dedup();
        }
        let gouges = touches.into_iter().filter(|&(_, depth)| depth > GOUGE);
        gouges.map(|(place, _)| place).chain(self.buried(wire)).collect()
    }

    /// How far the wire melts in the direction `way`.
    fn melt(&self, radius: f64, ruling: &Ruling, way: Point) -> f64 {
        Melt { radius, lean: ruling.lean(), rise: self.thickness }.towards(way)
    }

    /// Pushes one ruling out of the foam at one level, and returns how deep it was.
    fn push_ruling(
        &self,
        wire: &mut [Loop],
        place: Place,
        foam: &Outline,
        level: f64,
    ) -> Option<f64> {
        let ruling = &mut wire[place.0][place.1];
        let (point, radius) = (ruling.at(level), (self.radius)(place, level));
        let (edge, distance) = foam.nearest(point, self.widest_melt)?;
        let (a, b) = foam.edge(edge);
        let away = from_segment(point, a, b);
        let is_inside = (b - a).perp(&away) > 0.0 && foam.winding(point) > 0;
        let side = if is_inside { -1.0 } else { 1.0 };
        let way = away.try_normalize(1e-9).map_or_else(|| outward(b - a), |away| away * side);
        let depth = Some(self.melt(radius, ruling, way) - distance * side)
            .filter(|&depth| depth > GRAZE)?;
        *ruling = ruling.nudged(level, way * (SHARE * depth), self.reach);
        Some(depth)
    }

    /// A sharp corner of the foam can touch a patch between its two rulings.
    fn push_patches(
        &self,
        wire: &mut [Loop],
        foam: &Outline,
        level: f64,
        touches: &mut Vec<(Place, f64)>,
    ) {
        let (tracks, limit) = (tracks(wire, level), self.widest_melt);
        for corner in foam.sharp_corners() {
            let Some((edge, _)) = tracks.nearest(corner, limit) else { continue };
            let (ring, first) = tracks.place_of(edge);
            let ends = [first, (first + 1) % wire[ring].len()];
            let [a, b] = ends.map(|i| wire[ring][i]);
            let away = -from_segment(corner, a.at(level), b.at(level));
            let Some(way) = away.try_normalize(1e-9) else { continue };
            let there = a.towards(&b, nearest_share(corner, a.at(level), b.at(level)));
            let [from, to] = ends.map(|i| (self.radius)((ring, i), level));
            let depth = self.melt(from.min(to), &there, way) - away.norm();
            for i in ends.into_iter().filter(|_| depth > GRAZE) {
                wire[ring][i] = wire[ring][i].nudged(level, way * (SHARE * depth), self.reach);
                touches.push(((ring, i), depth));
            }
        }
    }

    /// Both rulings of each patch that runs in the foam, too deep for any edge to push it.
    fn buried(&self, wire: &[Loop]) -> Vec<Place> {
        let mut places = Vec::new();
        for (ring, rulings) in wire.iter().enumerate() {
            for (i, (a, b)) in edges(rulings).enumerate() {
                let is_buried = |(level, foam): &(f64, Outline)| {
                    let middle = a.towards(&b, 0.5).at(*level);
                    foam.winding(middle) > 0 && foam.nearest(middle, GOUGE).is_none()
                };
                if self.foam.iter().step_by(2).any(is_buried) {
                    places.extend([(ring, i), (ring, (i + 1) % rulings.len())]);
                }
            }
        }
        places
    }
}
