//! Which layers a job cuts, and which it must fit to do so.

use std::ops::Range;

use super::fit;
use crate::geometry::{Point, bounds};
use crate::job::{FitSettings, LayerSet, Misfit, Placing, Refusal};
use crate::model::Solid;
use crate::ruled::{Melt, Span};

/// Millimetres of sheet that a part needs besides its kerf, with some to spare.
const SPARE: f64 = 5.0;

/// All that making the parts of a stack takes.
#[derive(Clone, Copy)]
pub(crate) struct StackSettings<'a> {
    pub(crate) fit: FitSettings<'a>,
    pub(crate) wall: Option<f64>,
    /// Diameter of the alignment holes.
    pub(crate) dowels: Option<f64>,
    /// A later stack is its mirror image.
    pub(crate) has_twin: bool,
    /// The only ones to cut.
    pub(crate) layers: Option<&'a LayerSet>,
}

impl StackSettings<'_> {
    pub(crate) fn cuts(&self, span: &Span) -> bool {
        self.layers.is_none_or(|layers| layers.contains(span.number))
    }
}

/// Indices of layers.
pub(super) struct Scope {
    /// Those that the wanted ones depend on. Fitting these too makes a layer the same whichever
    /// others are cut with it, so that sets cut on different days meet.
    pub(super) context: Range<usize>,
    /// From the first to the last of those to cut, counted from the start of `context`.
    /// [`StackSettings::cuts`] tells which of them are.
    pub(super) wanted: Range<usize>,
}

pub(super) fn scope(
    solid: &dyn Solid,
    spans: &[Span],
    settings: StackSettings,
) -> Result<Scope, Refusal> {
    let count = spans.len();
    let wanted = match settings.layers {
        Some(layers) if layers.highest() > count => {
            return Err(Refusal::NoSuchLayer { asked: layers.highest(), count });
        }
        Some(layers) => layers.lowest() - 1..layers.highest(),
        None => 0..count,
    };
    let chosen = spans[wanted.clone()].iter().filter(|span| settings.cuts(span));
    refuse_giants(solid, &chosen.copied().collect::<Vec<_>>(), settings.fit)?;
    let thinnest = spans.iter().map(|span| span.thickness).fold(f64::INFINITY, f64::min);
    let for_wall = settings.wall.map_or(0, |wall| (wall / thinnest) as usize + 1);
    let more = if settings.dowels.is_some() { count } else { fit::CONTEXT + for_wall };
    let first = wanted.start.saturating_sub(more);
    Ok(Scope {
        context: first..count.min(wanted.end + more),
        wanted: wanted.start - first..wanted.end - first,
    })
}

/// Refuses at once, rather than after a long fit, a model that is far too large for the sheet.
fn refuse_giants(solid: &dyn Solid, spans: &[Span], settings: FitSettings) -> Result<(), Refusal> {
    let hopeless = 1.5 * Point::from(settings.shop.sheet()).norm();
    let (low, high) = solid.bounds();
    let mut largest = (spans[0], Point::zeros());
    for span in spans
        .iter()
        .filter(|_| settings.placing != Placing::Split && (high - low).xy().max() > hopeless)
    {
        for piece in solid.section(span.height(0.5)).pieces {
            let (low, high) = bounds(piece[0].iter().copied());
            if (high - low).max() > largest.1.max() {
                largest = (*span, high - low);
            }
        }
    }
    match largest {
        (span, size) if size.max() > hopeless => {
            // No other layer, and no lean, needs more than the box around the whole model.
            let cutter = &settings.shop.cutter;
            let melt = Melt::farthest(cutter.kerf.widest(), cutter.reach(1.0), 1.0);
            let whole = (high - low).xy().add_scalar(2.0 * melt + SPARE);
            let needs = [whole.max(), whole.min()];
            Err(settings.refusal(format!("layer {}", span.number), Misfit::Sheet(needs)))
        }
        _ => Ok(()),
    }
}
