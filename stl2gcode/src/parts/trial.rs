//! What one layer would come to, for a plan to weigh.

use super::layers::cut_layers;
use super::measure::measure;
use crate::geometry::edges;
use crate::job::{Footprint, Refusal, Settings};
use crate::model::Solid;
use crate::ruled::{LEVELS, Part, SLAB, Span, mean_area};

/// Millimetres.
pub(crate) struct Trial {
    /// The volume missing and left over; infinite if the layer cannot be cut so.
    pub(crate) wrong: f64,
    /// The area of the model's sides.
    pub(crate) side: f64,
    /// The length of the wire's loops.
    pub(crate) outline: f64,
    pub(crate) parts: usize,
}

/// Fits a layer by itself, without cavities or bores.
pub(crate) fn trial(solid: &dyn Solid, span: Span, settings: &Settings) -> Result<Trial, Refusal> {
    let cut = cut_layers(solid, &[span], settings, &|_, _| {})?.swap_remove(0);
    let (sections, workspace) = (&cut.layer.sections, &cut.workspace);
    let fits = |part: &Part| Footprint::new(&part.wire, workspace).poses(workspace).is_ok();
    let wrong = match cut.parts.len() {
        0 => mean_area(sections) * span.thickness,
        _ if !cut.parts.iter().all(fits) => f64::INFINITY,
        _ => measure(&cut.layer, &cut.bodies()).iter().map(|own| own.wrong).sum(),
    };
    let patches = cut.parts.iter().flat_map(|part| &part.wire).flat_map(|ring| edges(ring));
    Ok(Trial {
        wrong,
        side: SLAB
            * span.thickness
            * sections[1..LEVELS - 1].iter().map(|own| own.perimeter()).sum::<f64>(),
        outline: patches.map(|(a, b)| a.travel(&b)).sum(),
        parts: cut.parts.len(),
    })
}
