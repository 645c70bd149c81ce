//! The parts of a layer that is ruled already. Nothing is fitted, and no ruling is moved.

use rayon::prelude::*;

use super::fit::Limits;
use super::layers::CutLayer;
use super::mend::Mender;
use super::offset::Offsetter;
use crate::geometry::{Point, TurnedBox, edges, hull, perimeter, turn};
use crate::job::{Cutter, FitSettings, Refusal, Warning};
use crate::model::{Layer, Solid};
use crate::ruled::{
    Body, Loop, MIDDLE, PLUNGE, Part, PartId, Ruling, Shape, Span, longest_lean, thinned_to,
};

/// Rulings are dropped where the surface stays within this many millimetres without them. Chords
/// all lie inside an airfoil, so it is finer than for a fit, whose errors fall both ways.
const FINENESS: f64 = 0.01;
/// A patch whose two ends differ by more radians than this has a ruling at every so many millimetres.
/// At less, its offset is within a hundredth of the kerf without them.
const TWISTED: f64 = 0.25;
const TWISTED_SPACING: f64 = 1.0;
/// An end that goes under this share of the other's way melts about twice the kerf.
const SLOW: f64 = 0.25;

/// `None` unless every one of the layers is ruled.
pub(super) fn layers<'a>(
    solid: &dyn Solid,
    spans: &[Span],
    settings: FitSettings<'a>,
) -> Option<Result<Vec<CutLayer<'a>>, Refusal>> {
    let ruled = spans.iter().map(|span| solid.ruled(span)).collect::<Option<Vec<_>>>()?;
    let cutter = &settings.shop.cutter;
    let layer = |(&span, shapes): (&Span, &[Shape])| {
        let (thickness, workspace) = (span.thickness, settings.shop.workspace(span.thickness)?);
        let (reach, lean) =
            (workspace.reach, shapes.iter().map(|shape| longest_lean(shape)).fold(0.0, f64::max));
        if lean > reach + PLUNGE {
            let degrees = libm::atan2(lean, thickness).to_degrees();
            return Err(Refusal::TooSteep(cutter.too_steep(
                format!("as the plan has it, layer {}", span.number),
                degrees,
                thickness,
            )));
        }
        let kerf = cutter.usual_kerf();
        Ok(CutLayer {
            layer: Layer::cut(solid, span),
            limits: Limits {
                reach,
                easy_swing: cutter.easy_swing(thickness),
                kerf,
                part_gap: 0.0,
                minds_depth: false,
                cover: false,
            },
            mender: Mender { cutter, thickness, reach, cover: false, is_exact: true, room: None },
            parts: exact_parts(shapes, span, cutter),
            workspace,
        })
    };
    let all: Vec<_> = spans.par_iter().zip(ruled).map(layer).collect();
    Some(all.into_iter().collect())
}

/// From the largest down, each with its wire. A piece that is only a crumb has none, and the
/// measure of the job finds it gone.
pub(crate) fn exact_parts(shapes: &[Shape], span: Span, cutter: &Cutter) -> Vec<Part> {
    let body = |shape: &Shape| {
        let mut loops =
            Vec::from_iter(shape.iter().map(|ring| untwisted(&thinned_to(ring, FINENESS))));
        let holes = loops.split_off(1);
        loops.extend(
            holes.into_iter().filter_map(|hole| enterable(hole, cutter.kerf.widest() + PLUNGE)),
        );
        Some(Body::new(loops)).filter(Body::has_core)
    };
    let mut bodies = Vec::from_iter(shapes.iter().filter_map(body));
    bodies.sort_by_key(|body| -body.sections[MIDDLE].area().round() as i64);

    let offsetter = Offsetter::new(cutter, span.thickness, cutter.reach(span.thickness)).exact();
    let part = |(index, body): (usize, Body)| {
        let (id, wire) =
            (PartId { layer: span.number, index, ..PartId::default() }, offsetter.wire(&body));
        Part { wire, is_exact: true, ..Part::new(id, span, body) }
    };
    bodies.into_iter().enumerate().map(part).collect()
}

/// The loop with more rulings wherever a patch is twisted, since the wire is offset only at those.
fn untwisted(ring: &[Ruling]) -> Loop {
    let steps = |(a, b): (Ruling, Ruling)| {
        let is_twisted = turn(b.lower - a.lower, b.upper - a.upper).abs() > TWISTED;
        a.steps(b, if is_twisted { (a.travel(&b) / TWISTED_SPACING).ceil().max(1.0) } else { 1.0 })
    };
    edges(ring).flat_map(steps).collect()
}

/// A hole that is widened where it is a slot narrower than `least`. `None` if it is no longer than that
/// either, and so is left to the hand.
fn enterable(hole: Loop, least: f64) -> Option<Loop> {
    let [lower, upper] =
        [0.0, 1.0].map(|face| TurnedBox::narrowest(&hull(hole.iter().map(|own| own.at(face)))));
    let boxes = [lower?, upper?];
    let widened =
        |around: &TurnedBox, point: Point| match Point::repeat(least).component_div(&around.size) {
            times if times.max() > 1.0 => {
                around.outside(around.within(point).component_mul(&times.sup(&Point::repeat(1.0))))
            }
            _ => point,
        };
    let ruling = |own: &Ruling| Ruling {
        lower: widened(&boxes[0], own.lower),
        upper: widened(&boxes[1], own.upper),
    };
    boxes.iter().any(|own| own.size.max() > least).then(|| hole.iter().map(ruling).collect())
}

/// That one end of the wire crawls round a part, unless the profile says what that melts.
pub(super) fn slow_end(part: &Part, cutter: &Cutter) -> Option<Warning> {
    let way = |face: f64| perimeter(&Vec::from_iter(part.wire[0].iter().map(|own| own.at(face))));
    let share = way(0.0).min(way(1.0)) / way(0.0).max(way(1.0));
    (part.is_exact && share < SLOW && !cutter.kerf.varies())
        .then_some(Warning::SlowEnd { layer: part.id.layer, share })
}
