//! Loops from which the relaxation sets out.

use super::matching::matched;
use super::target::{Limits, Target};
use crate::geometry::{Region, Ring, bounds, signed_area};
use crate::ruled::{LEVELS, MIDDLE, SLAB, Shape, upright};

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
    let middle = &target.sections[MIDDLE];
    let mut shapes = upright(middle);
    let mut any = false;
    for (ring, rulings) in middle.rings().zip(shapes.iter_mut().flatten()) {
        let on_face = |k: usize| {
            let found = most_like(ring, &target.sections[k], limits.reach)?;
            std::ptr::eq(most_like(found, middle, limits.reach)?, ring).then_some(found)
        };
        if let (Some(lower), Some(upper)) = (on_face(0), on_face(LEVELS - 1))
            && let Some(found) =
                matched(lower, upper, &target.outlines[MIDDLE], limits.reach, thickness)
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
