//! A layer: one sheet's thickness of the model, as sections at a few levels.

use rayon::prelude::*;

use super::solid::Solid;
use crate::geometry::Region;
use crate::ruled::{FACE_INSET, LEVELS, Span, level};

/// A tip that leaves more than this share of its layer empty is cut to a point instead, since the
/// wire can then take away most of what would be sanded.
const SHALLOW: f64 = 0.4;

/// An end with more than this share of the area further in is a flat face, and not a tip.
const FLAT_END: f64 = 0.02;

/// Millimetres; twice what is ever taken to fill a layer.
const HAIR: f64 = 0.1;

#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) span: Span,
    /// One for each of [`LEVELS`].
    pub(crate) sections: Vec<Region>,
    /// The areas that are fitted apart, where it is too large to cut whole; otherwise none.
    pub(crate) tiles: Vec<Region>,
}

impl Layer {
    pub(crate) fn cut(solid: &dyn Solid, span: Span) -> Layer {
        let [below, above] = hairs(solid, span);
        let height = |k: usize| match span.height(level(k)) {
            z if k == 0 => z + below,
            z if k == LEVELS - 1 => z - above,
            z => z,
        };
        let sections = (0..LEVELS).into_par_iter().map(|k| solid.section(height(k))).collect();
        Layer { span, sections, tiles: Vec::new() }
    }
}

/// As much of the layer as the model fills. The rest is sanded off whatever its shape, so it
/// must not steer the fit.
pub(crate) fn filled_span(solid: &dyn Solid, span: Span) -> Span {
    let within = |[below, above]: [f64; 2]| Span {
        bottom: span.bottom + below,
        thickness: span.thickness - below - above,
        overhang: [0.0; 2],
        ..span
    };
    let area = |level: f64| solid.section(within(span.overhang).height(level)).area();
    let is_sanded = |end: usize| {
        span.overhang[end] < SHALLOW * span.thickness || area(end as f64) > FLAT_END * area(0.5)
    };
    let hairs = hairs(solid, span);
    within([0, 1].map(|end| match span.overhang[end] {
        overhang if overhang > 0.0 && is_sanded(end) => overhang,
        _ => hairs[end],
    }))
}

/// How far short of each face the model ends, where that is too little to be an overhang and yet
/// leaves no section on the face.
fn hairs(solid: &dyn Solid, span: Span) -> [f64; 2] {
    let (low, high) = solid.bounds();
    let short = [low.z - span.bottom, span.top() - high.z];
    let is_hair =
        |end: usize| span.overhang[end] == 0.0 && (FACE_INSET / 2.0..HAIR).contains(&short[end]);
    [0, 1].map(|end| if is_hair(end) { short[end] } else { 0.0 })
}
