//! Finds a remedy for layers that fit poorly, by fitting them again with it.

use rayon::prelude::*;

use super::layers::fit_layer;
use super::measure::volumes;
use crate::job::{Cutter, FitSettings, Placing, Remedy, Shop};
use crate::model::{Layer, Solid};
use crate::ruled::{Body, Deviation, Part, PartId, Span, longest_lean, mean_area};

/// The sheets that are tried, in millimetres: those that are sold, and lengths to saw a block to.
const SOLD: [f64; 10] = [300.0, 200.0, 150.0, 100.0, 50.0, 30.0, 20.0, 10.0, 5.0, 3.0];

/// A thinner sheet is at most this share of the one that fits poorly.
const THINNER: f64 = 0.75;

/// The deviation falls about as the thickness does. A sheet that by that rule would leave over this
/// many millimetres is not tried.
const HOPEFUL: f64 = 1.6;

/// The most tilt that is advised, in degrees, where the machine's frame sets no limit.
const MOST_TILT: f64 = 60.0;

/// Each try costs a few fits, so only this many of the worst layers are tried.
const MOST_LAYERS: usize = 3;

/// The greatest mean deviation of the parts that these layers would have, each fitted alone. None
/// if any part would fit poorly or have no room, if a layer that holds much would have no part, or
/// if none of them would have one.
pub(crate) fn forecast(solid: &dyn Solid, spans: &[Span], settings: FitSettings) -> Option<f64> {
    // Most tries fail, and do so where the model's surface lies flattest. So that layer goes first.
    let flatness = |span: &Span| {
        let [lower, upper] = [0.0, 1.0].map(|level| solid.section(span.height(level)));
        (upper.area() - lower.area()).abs() / (upper.perimeter() + lower.perimeter() + 1e-9)
    };
    let mut order: Vec<(f64, Span)> =
        spans.par_iter().map(|span| (flatness(span), *span)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let one = |&(_, span): &(f64, Span)| of_layer(solid, span, settings);
    let first = one(order.first()?)?;
    let rest = order.par_iter().skip(1).with_max_len(1);
    rest.map(one).try_reduce(|| first, |a, b| Some(a.max(b))).filter(|worst| worst.is_finite())
}

/// Minus infinity if it has no part.
fn of_layer(solid: &dyn Solid, span: Span, settings: FitSettings) -> Option<f64> {
    let (mut cut, fitted) =
        fit_layer(solid, span, settings.shop.workspace(span.thickness).ok()?, settings);
    let worst = |layer: &Layer, bodies: Vec<&Body>| {
        let mean = |(deviation, body): (Deviation, &&Body)| {
            let part = Part { deviation, ..Part::new(PartId::default(), span, (*body).clone()) };
            (!part.fits_poorly()).then(|| part.deviation.mean())
        };
        let mut means = volumes(layer, &bodies).into_iter().zip(&bodies).map(mean);
        means.try_fold(f64::NEG_INFINITY, |worst: f64, own| Some(worst.max(own?)))
    };
    // Mending takes long where the fit is poor, and makes it no closer.
    let bodies = fitted.parts();
    worst(&cut.layer, bodies.iter().collect())?;
    cut.take(bodies);
    let has_room = cut.mender.room.is_some() || settings.placing == Placing::AsDrawn;
    let side = cut.layer.sections.iter().map(|section| section.perimeter()).fold(0.0, f64::max);
    let is_lost = cut.parts.is_empty() && mean_area(&cut.layer.sections) > HOPEFUL * side;
    worst(&cut.layer, cut.bodies()).filter(|_| has_room && !is_lost)
}

/// More tilt, or else the thickest sheets, with which the layers of these parts would not fit
/// poorly. `poor` begins with the worst. `layering` gives the spans that a thickness would have,
/// and how to ask for them.
pub(crate) fn cure(
    solid: &dyn Solid,
    poor: &[&Part],
    settings: FitSettings,
    layering: &dyn Fn(f64) -> (Vec<Span>, Remedy),
) -> Option<Remedy> {
    let mut spans: Vec<Span> = Vec::new();
    for part in poor {
        spans.extend((!spans.contains(&part.span)).then_some(part.span));
    }
    spans.truncate(MOST_LAYERS);
    let (worst, cutter @ Cutter { machine, max_tilt, .. }) = (poor.first()?, &settings.shop.cutter);
    let thickness = worst.span.thickness;

    let tilted = |max_tilt: f64| {
        let shop = &Shop { cutter: Cutter { max_tilt, ..cutter.clone() }, ..settings.shop.clone() };
        forecast(solid, &spans, FitSettings { shop, ..settings })
            .map(|_| Remedy::MoreTilt(max_tilt))
    };
    // The EV3's bow cannot lean past its profile's limit; other machines may.
    let most = if machine.ev3.is_some() { machine.max_tilt } else { MOST_TILT };
    let is_held = longest_lean(worst.loops()) > 0.95 * cutter.reach(thickness);
    let more_tilt = (is_held && most > *max_tilt).then(|| tilted(most)).flatten();

    let thinner = |&sheet: &f64| {
        let shares = |own: &Span| {
            spans.iter().any(|span| own.bottom < span.top() - 0.1 && span.bottom + 0.1 < own.top())
        };
        let (mut layers, remedy) = layering(sheet);
        layers.retain(shares);
        let (shop, placing) = (&Shop::with_only(cutter, sheet), Placing::Whole);
        forecast(solid, &layers, FitSettings { shop, placing, ..settings })?;
        Some(remedy)
    };
    let hopeful = (thickness * THINNER.min(HOPEFUL / worst.deviation.mean())).max(SOLD[9]);
    more_tilt.or_else(|| {
        SOLD.iter().filter(|&&sheet| sheet <= hopeful && sheet < thickness).find_map(thinner)
    })
}
