//! Cuts each hinge into the parts of a layer: a V under a skin, or a gap with two bevels.
//!
//! The work is done as it is seen along the hinge's line, where x is aft and y towards the skin.

use super::layers::CutLayer;
use crate::geometry::{Point, Region, winding};
use crate::job::{HingeLine, Hinged, JobNotch, LEAST_WALL, to_texts};
use crate::ruled::{
    Body, LEVELS, Loop, PLUNGE, Part, PartId, Ruling, across, carried, is_within, left_of, level,
};

/// Millimetres between a free surface and the wing, for the hinges' own thickness.
const GAP: f64 = 1.0;

/// The floor of a V is so many millimetres wider than the kerf, so that the wire reaches it.
const FLOOR: f64 = 5.0 * PLUNGE;

/// The foam on the line at one level, from its least y to its greatest.
type Thickness = (f64, [f64; 2]);

/// Cuts the hinges that pass a layer, and returns what each has taken out.
pub(super) fn cut(layer: &mut CutLayer, hinges: &[Hinged]) -> Vec<JobNotch> {
    let (number, mut notches) = (layer.layer.span.number, Vec::new());
    let (kerf, reach) = (layer.mender.cutter.kerf.widest(), layer.limits.reach);
    for Hinged { line, .. } in hinges.iter().filter(|own| own.layers.contains(&number)) {
        for index in 0..layer.parts.len() {
            let Some((bodies, notch)) = hinged(&layer.parts[index], line, kerf) else { continue };
            if !bodies.iter().all(|body| body.has_core() && is_within(&body.loops, reach)) {
                continue;
            }
            notches.push(JobNotch { layer: number, loops: to_texts(&[notch]) });
            let whole = layer.parts[index].clone();
            let ids = [whole.id, PartId { index: layer.parts.len(), ..whole.id }];
            let mut parts = bodies.into_iter().zip(ids).map(|(body, id)| Part {
                id,
                wire: layer.mender.offsetter(reach).wire(&body),
                body,
                ..whole.clone()
            });
            let (first, rest) = (parts.next(), Vec::from_iter(parts));
            layer.parts.splice(index..=index, first);
            layer.parts.extend(rest);
        }
    }
    notches
}

/// The one or two bodies that a part becomes, and the loop around what it loses. `None` if the hinge misses it, or meets one of its holes.
fn hinged(part: &Part, line: &HingeLine, kerf: f64) -> Option<(Vec<Body>, Loop)> {
    let [bottom, top] = part.span.heights();
    let mapped = |ring: &[Ruling], to: &dyn Fn(Point, f64) -> Point| -> Loop {
        let each = ring
            .iter()
            .map(|own| Ruling { lower: to(own.lower, bottom), upper: to(own.upper, top) });
        if line.mirrors() { each.rev().collect() } else { each.collect() }
    };
    let outer = mapped(&part.loops()[0], &|point, z| line.seen(point, z));
    let thickness = |level: f64| {
        let [low, high] = across(&Vec::from_iter(outer.iter().map(|own| own.at(level))))?;
        let is_near = (low + high).abs() < 2.0 * line.thickness;
        (is_near && high - low > line.skin.unwrap_or(0.0) + LEAST_WALL)
            .then_some((level, [low, high]))
    };
    // A tip may end before its layer does, so the cut is laid out between the levels that have foam.
    let found = Vec::from_iter((0..LEVELS).map(level).filter_map(thickness));
    let [first, .., last] = found[..] else { return None };
    let between = carried(&[outer], [first.0, last.0]).pop()?;
    let faces = [0.0, 1.0].map(|face| (face - first.0) / (last.0 - first.0));
    let placed = |ring: Loop| {
        mapped(&carried(&[ring], faces)[0], &|seen, z| line.placed(seen, z).coords.xy())
    };

    let paths = paths(line, &found, kerf);
    let body = |path: &Loop| {
        let outer = placed(left_of(&between, path)?);
        let track = Vec::from_iter(outer.iter().map(|own| own.at(0.5)));
        let holes = part.loops()[1..].iter().filter(|hole| winding(&track, hole[0].at(0.5)) != 0);
        Some(Body::new([outer].into_iter().chain(holes.cloned()).collect()))
    };
    let notch = placed(paths.concat());
    let opening = |ring: &Loop, level: f64| {
        Region::non_zero(&[ring.iter().map(|own| own.at(level)).collect()])
    };
    let is_clear = |hole: &Loop| {
        found
            .iter()
            .all(|own| opening(hole, own.0).intersection(&opening(&notch, own.0)).is_empty())
    };
    part.loops()[1..].iter().all(is_clear).then_some(())?;
    Some((paths.iter().map(body).collect::<Option<_>>()?, notch))
}

/// The wire's way through the foam, with what stays on its left: one for a V, and two for a free surface.
fn paths(line: &HingeLine, found: &[Thickness], kerf: f64) -> Vec<Loop> {
    let (first, last) = (found[0], found[found.len() - 1]);
    // Twice the thickness is beyond the skin, however the airfoil slopes.
    let far = 2.0 * found.iter().map(|(_, [low, high])| high - low).fold(0.0, f64::max);
    let path = |heights: [f64; 2], corners: &[[f64; 2]]| {
        let ruling = |&[x, y]: &[f64; 2]| Ruling {
            lower: Point::new(x, y + heights[0]),
            upper: Point::new(x, y + heights[1]),
        };
        corners.iter().map(ruling).collect()
    };
    let Some(skin) = line.skin else {
        let middles = [first, last].map(|(_, [low, high])| low.midpoint(high));
        let (near, back) = (GAP / 2.0, GAP / 2.0 + far * libm::tan(line.throw));
        return vec![
            path(middles, &[[-near, -far], [-near, 0.0], [-near, far]]),
            path(middles, &[[back, far], [near, 0.0], [back, -far]]),
        ];
    };
    let sag = |&(level, [_, high]): &Thickness| {
        first.1[1] + (last.1[1] - first.1[1]) * (level - first.0) / (last.0 - first.0) - high
    };
    let sag = found.iter().map(sag).fold(0.0, f64::max);
    let narrow = (kerf + FLOOR) / 2.0;
    let wide = narrow + far * libm::tan(line.throw / 2.0);
    let floors = [first, last].map(|(_, [_, high])| high - sag - skin);
    vec![path(floors, &[[-wide, -far], [-narrow, 0.0], [narrow, 0.0], [wide, -far]])]
}
