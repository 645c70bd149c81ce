//! What one layer would come to, for a plan to weigh.

use super::astray::unglued;
use super::layers::cut_layers;
use super::measure::volumes;
use crate::geometry::{Region, edges};
use crate::job::{FitSettings, Progress, Refusal};
use crate::model::Solid;
use crate::ruled::{LEVELS, Part, SLAB, Span, mean_area};

/// Steps up to this many millimetres wide are closed when the layers meet.
pub(crate) const CLOSED: f64 = 1.0;

/// A step counts as no wider than so many millimetres. Beyond that it is a ledge of the model's own.
pub(crate) const WIDEST: f64 = 3.0;

/// A part that is nowhere so many millimetres thick is hard to handle.
const SLIVER: f64 = 4.0;

/// A step on a face counts as wrong to this share of a slab's depth. A ledge that no inner section
/// sees lies a quarter of a slab deep on average, and about half of all steps are such ledges.
const UNSEEN: f64 = 0.125;

/// Millimetres.
pub(crate) struct Trial {
    /// The volume missing and left over; infinite if the layer cannot be cut so.
    pub(crate) wrong: f64,
    /// The area of the model's sides.
    pub(crate) side: f64,
    /// The length of the wire's loops.
    pub(crate) outline: f64,
    pub(crate) parts: Vec<Part>,
    /// The price of the joints that it leaves bare.
    pub(crate) unglued: [f64; 2],
    /// How many of the parts are too thin to handle.
    pub(crate) slivers: usize,
    /// The area by which each face misses the model too widely to be drawn to its neighbour.
    pub(crate) steps: [f64; 2],
    /// The mean section of the foam that is sanded off each face.
    pub(crate) sanded: [f64; 2],
}

/// Fits a layer by itself, without cavities or bores.
pub(crate) fn trial(
    solid: &dyn Solid,
    span: Span,
    settings: FitSettings,
    progress: Progress,
) -> Result<Trial, Refusal> {
    let cut = cut_layers(solid, &[span], settings, progress)?.swap_remove(0);
    let (sections, workspace) = (&cut.layer.sections, &cut.workspace);
    let fits = |part: &Part| workspace.holds(&part.wire);
    let is_split_block = !settings.shop.may_split(span.thickness) && !cut.layer.tiles.is_empty();
    let wrong = match cut.parts.len() {
        0 => mean_area(sections) * span.thickness,
        _ if !cut.parts.iter().all(fits) || is_split_block => f64::INFINITY,
        _ => volumes(&cut.layer, &cut.bodies()).iter().map(|own| own.wrong).sum(),
    };
    let step = |face: usize| {
        let k = face * (LEVELS - 1);
        let foam = Region::union_of(cut.parts.iter().map(|part| &part.body.sections[k]));
        [foam.minus(&sections[k]), sections[k].minus(&foam)]
            .map(|wrong| wrong.opened(CLOSED))
            .map(|step| step.area().min(WIDEST * step.perimeter() / 2.0))
            .iter()
            .sum::<f64>()
    };
    let sanded = |face: usize| {
        let depth = span.overhang[face] / span.thickness / 2.0;
        let sections = cut.parts.iter().map(|part| part.section([depth, 1.0 - depth][face]));
        sections.filter(|_| depth > 0.0).map(|section| section.area()).sum()
    };
    let is_sliver = |part: &&Part| {
        part.body.sections.iter().step_by(3).all(|own| own.mitred(-SLIVER / 2.0).is_empty())
    };
    let patches = cut.parts.iter().flat_map(|part| &part.wire).flat_map(|ring| edges(ring));
    let steps = [0, 1].map(|face| if span.overhang[face] == 0.0 { step(face) } else { 0.0 });
    Ok(Trial {
        wrong: wrong + (steps[0] + steps[1]) * UNSEEN * SLAB * span.thickness,
        side: SLAB
            * span.thickness
            * sections[1..LEVELS - 1].iter().map(|own| own.perimeter()).sum::<f64>(),
        outline: patches.map(|(a, b)| a.travel(&b)).sum(),
        steps,
        unglued: unglued(sections, &cut.bodies()),

        slivers: cut.parts.iter().filter(is_sliver).count(),
        sanded: [0, 1].map(sanded),
        parts: cut.parts,
    })
}
