//! Loops from which the relaxation sets out.

use super::matching::matched;
use super::target::{Limits, Target};
use crate::geometry::{Outline, Point, Region, Ring, bounds, signed_area};
use crate::ruled::{LEVELS, MIDDLE, Ruling, SLAB, Shape, carried, level, upright};

/// The rulings of a swept layer differ from its drift by at most this many millimetres, besides
/// its taper and a tenth of the drift. That is room for the twist of a wing.
const TWIST: f64 = 8.0;

/// A face is unlike the rest if its area is off their trend by this share.
const UNLIKE: f64 = 0.1;

/// The middle section, grown to hold whatever the other sections have outside it.
pub(super) fn shadow(target: &Target, limits: Limits) -> Region {
    let middle = &target.sections[MIDDLE];
    let grown = target.shadow.minus(&middle.filled()).union(middle);
    // The sections of a thin, leaning wall lie side by side like the teeth of a comb.
    let comb = (limits.reach * SLAB).max(limits.kerf);
    grown.simplified(0.1).closed(comb)
}

/// The middle section, with each ring that runs from face to face matched between them.
/// None if no ring does.
pub(super) fn lofted(target: &Target, limits: Limits, thickness: f64) -> Option<Vec<Shape>> {
    let sections = [0, MIDDLE, LEVELS - 1].map(|k| &target.sections[k]);
    loft(sections, &target.outlines[MIDDLE], limits.reach, thickness)
}

/// The same between the sections next to the faces, if a face is unlike them, as at a rounded tip.
pub(super) fn lofted_within(target: &Target, limits: Limits, thickness: f64) -> Option<Vec<Shape>> {
    let is_unlike = |indices: [usize; 3]| {
        let [face, next, further] = indices.map(|k| target.sections[k].area());
        (face - 1.5 * next + 0.5 * further).abs() > UNLIKE * next
    };
    [[0, 1, 2], [LEVELS - 1, LEVELS - 2, LEVELS - 3]].into_iter().any(is_unlike).then_some(())?;
    let (sections, share) = ([1, MIDDLE, LEVELS - 2].map(|k| &target.sections[k]), 1.0 - SLAB);
    let shapes = loft(sections, &target.outlines[MIDDLE], share * limits.reach, share * thickness)?;
    let faces = [-1.0, 1.0].map(|side| 0.5 + side * 0.5 / share);
    Some(shapes.iter().map(|shape| carried(shape, faces)).collect())
}

/// How the outline moves from the lower face to the upper.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    /// Of the middle of its box.
    drift: Point,
    /// How much further than that the corners of its box move.
    taper: f64,
}

impl Sweep {
    /// It is taken a little within the faces, where a tip has not yet rounded off.
    pub(super) fn of(target: &Target) -> Option<Sweep> {
        let [from, to] = [1, LEVELS - 2];
        let extent = |k: usize| {
            let section = Some(&target.sections[k]).filter(|section| !section.is_empty())?;
            Some(section.bounds())
        };
        let (below, above) = (extent(from)?, extent(to)?);
        let [low, high] =
            [above.0 - below.0, above.1 - below.1].map(|shift| shift / (level(to) - level(from)));
        Some(Sweep { drift: (low + high) / 2.0, taper: (high - low).norm() / 2.0 })
    }

    /// About the longest lean that following the outline takes.
    pub(super) fn lean(self) -> f64 {
        self.drift.norm() + self.taper
    }

    /// The middle section, carried along the drift however far that leans.
    pub(super) fn carried(self, target: &Target) -> Vec<Shape> {
        self.sheared(upright(&target.sections[MIDDLE]))
    }

    /// As [`lofted`], however far that leans.
    pub(super) fn lofted(self, target: &Target, thickness: f64) -> Option<Vec<Shape>> {
        let [lower, upper] = [0, LEVELS - 1].map(|k| {
            target.sections[k].clone().moved(|point| point + self.drift * (0.5 - level(k)), false)
        });
        let reach = 1.3 * self.taper + 0.1 * self.drift.norm() + TWIST;
        let sections = [&lower, &target.sections[MIDDLE], &upper];
        Some(self.sheared(loft(sections, &target.outlines[MIDDLE], reach, thickness)?))
    }

    fn sheared(self, mut shapes: Vec<Shape>) -> Vec<Shape> {
        for Ruling { lower, upper } in shapes.iter_mut().flatten().flatten() {
            (*lower, *upper) = (*lower - self.drift / 2.0, *upper + self.drift / 2.0);
        }
        shapes
    }
}

/// `outline` is that of the middle section.
fn loft(
    [lower, middle, upper]: [&Region; 3],
    outline: &Outline,
    reach: f64,
    thickness: f64,
) -> Option<Vec<Shape>> {
    let mut shapes = upright(middle);
    let mut any = false;
    for (ring, rulings) in middle.rings().zip(shapes.iter_mut().flatten()) {
        let on_face = |face| {
            let found = most_like(ring, face, reach)?;
            std::ptr::eq(most_like(found, middle, reach)?, ring).then_some(found)
        };
        if let (Some(lower), Some(upper)) = (on_face(lower), on_face(upper))
            && let Some(found) = matched(lower, upper, outline, reach, thickness)
        {
            (*rulings, any) = (found, true);
        }
    }
    any.then_some(shapes)
}

/// The ring of the same sense whose box is most like this ring's, if the wire can reach it.
fn most_like<'a>(ring: &Ring, section: &'a Region, reach: f64) -> Option<&'a Ring> {
    let (low, high) = bounds(ring.iter().copied());
    let is_solid = signed_area(ring) > 0.0;
    let shift = |other: &'a Ring| {
        let (other_low, other_high) = bounds(other.iter().copied());
        ((other_low - low).amax().max((other_high - high).amax()), other)
    };
    let alike = section.rings().filter(|other| (signed_area(other) > 0.0) == is_solid).map(shift);
    alike
        .filter(|(shift, _)| *shift <= reach)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, ring)| ring)
}
