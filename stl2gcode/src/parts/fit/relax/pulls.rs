//! Which way, and how far, each patch should move at one level.
//!
//! Moving a piece of the cut outward gains volume if it lies inside the model and loses volume
//! if it lies outside. So each patch looks along its own normal for the place where that
//! changes. Loops may cross themselves: past the crossing they bound no foam and feel nothing,
//! which is how two easy cuts make an edge steeper than the wire can lean.

use std::cell::OnceCell;

use crate::geometry::{Crossing, Outline, Point, edges};
use crate::parts::fit::target::Limits;
use crate::ruled::{Loop, is_past_apex, tracks};

/// Where along a patch it is sampled. A chord through these points of an arc gets least area
/// wrong.
pub(super) const SAMPLES: [f64; 2] = [0.25, 0.75];

/// A patch this near the model's surface follows it without looking at the rest of its loop.
const NEAR: f64 = 0.3;

/// Walls that are less than this many kerfs apart along their loop are one corner.
const LOCAL: f64 = 3.0;

/// The narrowest gap between walls, in kerfs, for the closest fit and for a cover. It leaves the
/// wire room when the walls move a little afterwards, as those of a cover are pushed to.
const LEAST_GAPS: [f64; 2] = [1.15, 1.5];

/// Walls that close in on each other aim at least this many millimetres on, or they would only
/// creep up to their crossing and never pass it.
const OVERSHOOT: f64 = 0.5;

/// What one look found is trusted for at most this many millimetres along the loop.
const TRUSTED: f64 = 12.0;

/// Gaps that differ by more than this many millimetres are to different walls.
const JUMP: f64 = 1.0;

/// What one level of the loops is drawn towards.
#[derive(Clone, Copy)]
pub(super) struct Attractor<'a> {
    pub(super) outline: &'a Outline,
    /// Follow any stretch of the outline that faces the same way within this distance.
    pub(super) capture: f64,
    /// Feel nothing of the outline beyond `capture`.
    pub(super) captured_only: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Pull {
    /// The patch bounds no foam here.
    Dead,
    /// It has nothing to follow.
    Free,
    /// Each sample should move outward by this much, or inward if it is negative.
    Towards([f64; 2]),
    /// It is too near a wall that faces it, and should move by this much.
    Back(f64),
}

/// The loops that are relaxed together.
pub(super) struct Group<'a> {
    loops: &'a [Loop],
    /// The part that each loop belongs to.
    owners: &'a [usize],
    /// For each patch, the way from the start of its loop to its middle.
    places: Vec<f64>,
    lengths: Vec<f64>,
}

impl<'a> Group<'a> {
    pub(super) fn new(loops: &'a [Loop], owners: &'a [usize]) -> Group<'a> {
        let (mut places, mut lengths) = (Vec::new(), Vec::new());
        for ring in loops {
            lengths.push(edges(ring).fold(0.0, |place, (a, b)| {
                places.push(place + a.travel(&b) / 2.0);
                place + a.travel(&b)
            }));
        }
        Group { loops, owners, places, lengths }
    }

    pub(super) fn patches(&self) -> usize {
        self.places.len()
    }

    fn is_hole(&self, ring: usize) -> bool {
        ring > 0 && self.owners[ring] == self.owners[ring - 1]
    }

    /// Whether a crossing is with the same corner of the same loop, rather than with another
    /// wall. A kink that was held open like a gap would grow into a pocket.
    fn is_local(&self, patch: &Patch, crossing: &Crossing, kerf: f64) -> bool {
        let (apart, length) = (
            (self.places[patch.index] - self.places[crossing.edge]).abs(),
            self.lengths[patch.ring],
        );
        crossing.ring == patch.ring
            && apart.min(length - apart) < (LOCAL * kerf.max(1.0)).min(length / 4.0)
    }
}

/// A patch's track at one level.
pub(super) struct Patch {
    /// Counted through all the loops.
    pub(super) index: usize,
    pub(super) length: f64,
    pub(super) normal: Point,
    from: Point,
    along: Point,
    ring: usize,
}

impl Patch {
    pub(super) fn at(&self, share: f64) -> Point {
        self.from + self.along * share
    }
}

/// One level of a group of loops.
pub(super) struct LevelView<'a> {
    pub(super) group: &'a Group<'a>,
    pub(super) level: f64,
    pub(super) aim: Attractor<'a>,
    pub(super) limits: Limits,
}

/// What the patches just before have seen, which spares most patches a look of their own.
#[derive(Default)]
struct LastHit {
    /// The edge of the model last followed.
    edge: usize,
    /// The gap to it.
    gap: f64,
    /// For how many more millimetres no other wall can matter.
    clear_for: f64,
}

/// What a line from a point passes through.
#[derive(Default)]
struct RayHits {
    winding: i32,
    ahead: Option<Crossing>,
    behind: Option<Crossing>,
}

impl RayHits {
    /// Counts the crossing, and remembers it if it is `wanted` and the nearest on its side.
    fn add(&mut self, crossing: Crossing, wanted: bool) {
        let is_ahead = crossing.distance > 0.0;
        if is_ahead {
            self.winding += if crossing.leaves { 1 } else { -1 };
        }
        let side = if is_ahead { &mut self.ahead } else { &mut self.behind };
        if wanted && crossing.distance.abs() < distance(*side) {
            *side = Some(crossing);
        }
    }

    /// How far a wall may move before its gap is down to `least`. Both walls move, so each has
    /// half of the way.
    fn room(&self, least: f64) -> f64 {
        match self.winding {
            1.. => -(distance(self.behind) + least) / 2.0,
            _ => (distance(self.ahead) - least) / 2.0,
        }
    }
}

fn distance(crossing: Option<Crossing>) -> f64 {
    crossing.map_or(f64::INFINITY, |crossing| crossing.distance.abs())
}

impl LevelView<'_> {
    pub(super) fn pulls(&self, mut report: impl FnMut(&Patch, Pull)) {
        let own = OnceCell::new();
        let mut index = 0;
        for (ring, rulings) in self.group.loops.iter().enumerate() {
            let (past_apex, mut last) = (is_past_apex(rulings, self.level), LastHit::default());
            for (a, b) in edges(rulings) {
                let from = a.at(self.level);
                let along = b.at(self.level) - from;
                let length = along.norm();
                let normal = Point::new(along.y, -along.x) * (1.0 / length.max(1e-9));
                let patch = Patch { index, length, normal, from, along, ring };
                last.clear_for -= length;
                let goes_on = last.clear_for > 0.0;
                let pull = match self.follow(&patch, &mut last.edge) {
                    // A hole that has shut on itself must open again.
                    _ if past_apex && self.group.is_hole(ring) => {
                        Pull::Back(self.limits.kerf.max(1.0))
                    }
                    _ if past_apex => Pull::Dead,
                    _ if length < 1e-3 => Pull::Free,
                    Some(gaps) if gaps[0].abs().max(gaps[1].abs()) < NEAR => Pull::Towards(gaps),
                    Some(gaps)
                        if goes_on
                            && (gaps[0] - last.gap).abs().max((gaps[1] - gaps[0]).abs()) < JUMP =>
                    {
                        Pull::Towards(gaps)
                    }
                    _ => self.look(
                        &patch,
                        own.get_or_init(|| tracks(self.group.loops, self.level)),
                        &mut last,
                    ),
                };
                if let Pull::Towards(gaps) = pull {
                    last.gap = gaps[1];
                }
                report(&patch, pull);
                index += 1;
            }
        }
    }

    /// From each sample to the stretch of the outline around `edge`.
    #[inline]
    fn follow(&self, patch: &Patch, edge: &mut usize) -> Option<[f64; 2]> {
        let mut gaps = [0.0; 2];
        for (gap, share) in gaps.iter_mut().zip(SAMPLES) {
            let crossing = self.aim.outline.cast_near(patch.at(share), patch.normal, *edge)?;
            (*gap, *edge) = (crossing.distance, crossing.edge);
        }
        Some(gaps)
    }

    fn look(&self, patch: &Patch, loops: &Outline, last: &mut LastHit) -> Pull {
        let (mut model, mut own, mut others) = <(RayHits, RayHits, RayHits)>::default();
        self.aim.outline.cast(patch.at(0.5), patch.normal, |c| model.add(c, c.leaves));
        loops.cast(patch.at(0.5), patch.normal, |c| match self.group.owners[c.ring] {
            _ if c.edge == patch.index => {}
            owner if owner == self.group.owners[patch.ring] => own.add(c, !c.leaves),
            _ => others.add(c, !c.leaves),
        });
        last.clear_for = 0.0;
        let wall = if own.winding > 0 { own.behind } else { own.ahead };
        let is_kink = wall.is_some_and(|wall| self.group.is_local(patch, &wall, self.limits.kerf));
        if own.winding < 0 {
            return Pull::Dead;
        } else if own.winding > 0 && (is_kink || distance(wall) > self.limits.reach) {
            return Pull::Free;
        }
        let least_gap = self.limits.kerf * LEAST_GAPS[usize::from(self.limits.cover)];
        let own_room = if is_kink { f64::INFINITY } else { own.room(least_gap) };
        let room = own_room.min(others.room(self.limits.part_gap));
        if room < 0.0 {
            return Pull::Back(room.max(-self.limits.reach));
        }
        let nearest =
            if distance(model.ahead) < distance(model.behind) { model.ahead } else { model.behind };
        let goal = match () {
            _ if distance(nearest) < self.aim.capture => nearest,
            _ if self.aim.captured_only => None,
            _ if model.winding > 0 => model.ahead,
            // The wall meets the one behind it first: from there on, nothing more is gained.
            _ if distance(model.behind) > distance(own.behind) => {
                return Pull::Towards([-(distance(own.behind) / 2.0).max(OVERSHOOT); 2]);
            }
            _ => model.behind,
        };
        let Some(goal) = goal else { return Pull::Free };
        last.edge = goal.edge;
        if own.winding == 0 && !is_kink && !self.aim.captured_only {
            last.clear_for = (room - goal.distance.max(0.0))
                .min(distance(own.behind) + goal.distance.min(0.0))
                .min(TRUSTED);
        }
        let agrees = |gaps: &[f64; 2]| (gaps[0] + gaps[1] - 2.0 * goal.distance).abs() < JUMP;
        let gaps = self.follow(patch, &mut last.edge).filter(agrees).unwrap_or([goal.distance; 2]);
        Pull::Towards(gaps.map(|gap| gap.min(room)))
    }
}
