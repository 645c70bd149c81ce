//! Lists what the model has and no part does, so that nothing is left out in silence.

use super::voids::Void;
use crate::geometry::{
    Outline, Point, Region, Ring, bounds, edges, outward, signed_area, subdivided, winding,
};
use crate::job::{LeftOut, Omission};
use crate::model::Layer;
use crate::ruled::{Body, LEVELS, Loop, MIDDLE, Part, Span, level};

/// Slivers of fewer square millimetres come from rounding and sharp corners, and are not listed.
const SPECK: f64 = 0.3;

/// Pieces of the model within this many millimetres of some foam, or of each other, belong to it.
const NEAR: f64 = 1.0;

pub(crate) fn left_out(layer: &Layer, bodies: &[&Body], kerf: f64) -> Vec<LeftOut> {
    let (middle, closed) = (&layer.sections[MIDDLE], layer.sections[MIDDLE].closed(kerf));
    let is_wide = |piece: &Region| piece.area() > SPECK && piece.area() > 0.01 * piece.perimeter();
    let gaps: Vec<Region> = closed.minus(middle).split().filter(is_wide).collect();
    let foam = foam(bodies, &[MIDDLE]);
    let is_filled = |hole: &&Ring| {
        // The middle of a hole may be an island's foam, so its rim is looked at too.
        let rim = edges(hole).map(|(a, b)| (a + b) / 2.0 + outward(b - a) * NEAR / 2.0);
        let middle = std::iter::once_with(|| Region::non_zero(std::slice::from_ref(*hole)).spine());
        rim.chain(middle.flatten()).all(|point| foam.winding(point) > 0)
    };
    let pockets = closed.pieces.iter().flat_map(|piece| &piece[1..]).filter(is_filled);
    let crumbs = crumbs(layer, bodies);

    let entry = |kind: Omission, ring: &Ring| entry(kind, layer.span, ring);
    let gaps = gaps.iter().map(|gap| entry(Omission::Gap, &gap.pieces[0][0]));
    let pockets = pockets.map(|hole| entry(Omission::Pocket, hole));
    gaps.chain(pockets)
        .chain(crumbs.pieces.iter().map(|piece| entry(Omission::Crumb, &piece[0])))
        .collect()
}

pub(super) fn void(void: &Void, span: Span) -> Option<LeftOut> {
    let heights = void.heights.map(|z| ((z - span.bottom) * 10.0).round() / 10.0 + 0.0);
    Some(LeftOut {
        heights: Some(heights),
        ..entry(Omission::Void, span, void.widest.rings().next()?)
    })
}

/// The entry for a part that is left out.
pub(crate) fn lost(part: &Part) -> LeftOut {
    entry(Omission::Part, part.span, &part.loops()[0].iter().map(|ruling| ruling.at(0.5)).collect())
}

fn entry(kind: Omission, span: Span, ring: &Ring) -> LeftOut {
    let (low, high) = bounds(ring.iter().copied());
    let at = ((low + high) / 2.0).map(|value| (value * 10.0).round() / 10.0 + 0.0).into();
    let area_mm2 = (signed_area(ring).abs() * 100.0).round() / 100.0;
    LeftOut { kind, layer: span.number, at, area_mm2, heights: None }
}

/// How many holes of the body are, near a face of the layer, wholly in what should be foam.
pub(crate) fn pierced_floors(layer: &Layer, body: &Body) -> usize {
    let pierces = |hole: &&Loop| {
        let is_in_foam = |k: usize| {
            let opening = Region::non_zero(&[hole.iter().map(|r| r.at(level(k))).collect()]);
            opening.area() > SPECK && opening.minus(&layer.sections[k]).area() < SPECK
        };
        is_in_foam(1) || is_in_foam(LEVELS - 2)
    };
    body.loops[1..].iter().filter(pierces).count()
}

/// The rings of all the bodies at these sections.
fn foam(bodies: &[&Body], sections: &[usize]) -> Outline {
    let rings =
        bodies.iter().flat_map(|body| sections.iter().flat_map(|&k| body.sections[k].rings()));
    Outline::new(rings.map(|ring| ring.iter().copied()))
}

/// The pieces of any section that lie beyond all the foam, seen along the stack.
fn crumbs(layer: &Layer, bodies: &[&Body]) -> Region {
    let foam = foam(bodies, &[1, MIDDLE, LEVELS - 2]);
    let is_lost = |piece: &&Vec<Ring>| {
        let is_reached =
            |&point: &Point| foam.nearest(point, NEAR).is_some() || foam.winding(point) > 0;
        let holds_foam = || foam.corners().step_by(8).any(|point| winding(&piece[0], point) != 0);
        !subdivided(&piece[0], NEAR).iter().any(is_reached) && !holds_foam()
    };
    let lost = |section: &Region| Region {
        pieces: section.pieces.iter().filter(is_lost).cloned().collect(),
    };
    let lost: Vec<Region> = layer.sections[1..LEVELS - 1].iter().map(lost).collect();
    Region::rough_union(&lost).closed(2.0 * NEAR).filled()
}
