//! The warning for parts that lie far from the model, with a remedy that has been tried.

use super::equal::equal_layers;
use super::placed::Placed;
use super::planes;
use crate::job::{Axis, Cure, Foam, Remedy, Settings, Size, Warning};
use crate::model::{Slicer, Solid};
use crate::parts::{cure, forecast};
use crate::ruled::{Part, Span};

/// Another axis is tried only if it gives at most this many layers, since all must be fitted.
const FEW_LAYERS: f64 = 4.0;

/// A model that fills under this share of one sheet is tried in a sheet as thick as itself.
const FILLED: f64 = 0.75;

/// One warning for each stack that has such parts. `parts` are in the order of their stacks.
pub(crate) fn poor_fit(placed: &Placed, parts: &[Part], settings: &Settings) -> Vec<Warning> {
    let stacks = parts.chunk_by(|a, b| a.id.stack == b.id.stack);
    stacks.filter_map(|parts| of_stack(placed, parts, settings)).collect()
}

fn of_stack(placed: &Placed, parts: &[Part], settings: &Settings) -> Option<Warning> {
    let mut poor: Vec<&Part> = parts.iter().filter(|part| part.fits_poorly()).collect();
    poor.sort_by(|a, b| b.deviation.mean().total_cmp(&a.deviation.mean()));
    let (stack, thickness) = (&placed.stacks[poor.first()?.id.stack], poor[0].span.thickness);
    let (model, solid) = (&placed.model, placed.solid(stack));
    let cure = if placed.is_planned() {
        let divided = |sheet| stack.spans.iter().flat_map(|&span| divided(span, sheet)).collect();
        cure(solid, &poor, settings, &divided)
    } else {
        let turned =
            (0..2).filter_map(|along| turned(model, along, stack.along, thickness, settings));
        let best = turned.min_by(|a, b| a.mean.total_cmp(&b.mean));
        best.or_else(|| cure(solid, &poor, settings, &|sheet| layering(model, sheet, settings)))
    };
    let named = |part: &&Part| (part.name.clone(), part.wrong_share(), part.deviation.mean());
    Some(Warning::PoorFit { parts: poor.iter().map(named).collect(), cure })
}

/// Layers of this thickness that take the place of one, from its lower face up.
fn divided(span: Span, thickness: f64) -> impl Iterator<Item = Span> {
    let [low, high] = [span.bottom + span.overhang[0], span.top() - span.overhang[1]];
    let bottoms = (0..).map(move |index| low + f64::from(index) * thickness);
    bottoms.take_while(move |bottom| bottom + planes::SLIVER < high).map(move |bottom| Span {
        bottom,
        thickness,
        overhang: [
            0.0,
            if span.overhang[1] > 0.0 { (bottom + thickness - high).max(0.0) } else { 0.0 },
        ],
        ..span
    })
}

/// The layers that sheets of this thickness would give, at the heights where the model now lies.
fn layering(solid: &Slicer, thickness: f64, settings: &Settings) -> Vec<Span> {
    let (low, high) = solid.bounds();
    let length = high.z - low.z;
    let count = ((length - planes::SLIVER) / thickness).ceil().max(1.0) as usize;
    let spans =
        planes::spans(solid.mesh(), [low.z, high.z], thickness, count, settings.cutter.max_tilt);
    let lift = low.z - spans[0].overhang[0];
    spans.into_iter().map(|span| Span { bottom: span.bottom + lift, ..span }).collect()
}

/// The whole model, cut along the x or y of the stack whose z is the file's `axis`.
fn turned(solid: &Slicer, along: usize, axis: Axis, now: f64, settings: &Settings) -> Option<Cure> {
    let (low, high) = solid.bounds();
    let extent = (high - low)[along];
    // Spars, and the numbers of layers, have their meaning along one axis.
    let is_tied = settings.in_place || settings.layers.is_some() || !settings.spars.is_empty();
    if is_tied || extent > FEW_LAYERS * now + planes::SLIVER {
        return None;
    }
    let thickness = (extent < FILLED * now).then(|| (extent - planes::SLIVER).ceil().max(1.0));
    let foam = Foam { thickness: thickness.or(Some(now)), ..settings.foam.clone() };
    let other =
        Settings { axis: Some(Axis::ALL[along]), size: Size::Scale(1.0), foam, ..settings.clone() };
    let placed = equal_layers(solid.mesh().clone(), &other).ok()?;
    let mean = forecast(&*placed.model, &placed.stacks[0].spans, &other)?;
    let length = matches!(settings.size, Size::Length(_)).then(|| (extent * 100.0).round() / 100.0);
    Some(Cure {
        remedy: Remedy::Turned { axis: axis.across()[along], thickness, length },
        mean,
        only: None,
    })
}
