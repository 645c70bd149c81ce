//! The volumes by which the parts differ from the intent.

use super::layers::{Glued, Slice};
use super::sheet::{CutPart, SAME_PLANE};
use crate::geometry::{Outline, Region, edges, perimeter};

/// Volumes in mm³, areas in mm², lengths in mm.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Volumes {
    pub(crate) cut: f64,
    pub(crate) missing: f64,
    pub(crate) excess: f64,
    /// Of that, what lies beyond an end of the model.
    pub(crate) beyond: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Comparison {
    pub(crate) layers: usize,
    pub(crate) model: f64,
    /// The area of the model's sides, seen square to the stack.
    pub(crate) side: f64,
    pub(crate) missing: f64,
    pub(crate) excess: f64,
    /// What upright cuts through the middle of each layer would get wrong.
    pub(crate) stairs: f64,
    /// The area that only one of two glued faces covers, and the length of those joints.
    pub(crate) step: f64,
    pub(crate) joint: f64,
    /// The length of the parts' outlines at half thickness.
    pub(crate) outline: f64,
    /// For each of the parts given.
    pub(crate) parts: Vec<Volumes>,
}

/// `compared` has one for each layer, and there are so many `parts` in all.
pub(super) fn summed(
    layers: &[Glued],
    compared: Vec<(Comparison, [Region; 2])>,
    parts: usize,
) -> Comparison {
    let mut sum = Comparison { layers: layers.len(), ..Comparison::default() };
    sum.parts.resize(parts, Volumes::default());
    let are_glued = |two: &[Glued]| {
        two[0].stack == two[1].stack && two[1].span[0] < two[0].span[1] + 2.0 * SAME_PLANE
    };
    for (two, _) in compared.windows(2).zip(layers.windows(2)).filter(|(_, two)| are_glued(two)) {
        let (below, above) = (&two[0].1[1], &two[1].1[0]);
        let either = below.union(above);
        sum.step += 2.0 * either.area() - below.area() - above.area();
        sum.joint += either.perimeter();
    }
    for (layer, (own, _)) in layers.iter().zip(compared) {
        sum.model += own.model;
        sum.side += own.side;
        sum.missing += own.missing;
        sum.excess += own.excess;
        sum.stairs += own.stairs;
        sum.outline += own.outline;
        layer.parts.iter().zip(own.parts).for_each(|(&index, volumes)| sum.parts[index] = volumes);
    }
    sum
}

/// The sums of one layer, and the foam on its lower and its upper face.
pub(super) fn compare_layer(
    layer: &Glued,
    slices: &[Slice],
    found: &[CutPart],
) -> (Comparison, [Region; 2]) {
    let parts: Vec<&CutPart> = layer.parts.iter().map(|&index| &found[index]).collect();
    let slabs = slices.len();
    let (depth, middle) =
        ((layer.span[1] - layer.span[0]) / slabs as f64, &slices[slabs / 2].intent);
    let mut sum =
        Comparison { parts: vec![Volumes::default(); parts.len()], ..Comparison::default() };
    for (level, Slice { held: [low, high], intent: truth, foam: cut }) in (1..).zip(slices) {
        let (held, beyond) = (high - low, depth - (high - low));
        let (missing, excess) = (truth.minus(cut), cut.minus(truth));
        sum.model += truth.area() * held;
        sum.side += truth.perimeter() * held;
        sum.missing += missing.area() * held;
        sum.excess += excess.area() * held + cut.area() * beyond;
        sum.stairs +=
            (truth.area() - 2.0 * truth.intersection(middle).area()) * held + middle.area() * depth;
        if level == slabs / 2 + 1 {
            sum.outline = cut.perimeter();
        }
        let [missing, excess] = share_out([missing, excess], &parts, level);
        for (index, own) in sum.parts.iter_mut().enumerate() {
            let area = parts[index].sections[level].area();
            own.cut += area * depth;
            own.missing += missing[index] * held;
            own.excess += excess[index] * held + area * beyond;
            own.beyond += area * beyond;
        }
    }
    (sum, [0, slabs + 1].map(|level| layer.foam(found, level)))
}

/// Of each of `regions`, the area that each part is nearest to.
fn share_out(regions: [Region; 2], parts: &[&CutPart], level: usize) -> [Vec<f64>; 2] {
    if parts.len() < 2 {
        return regions.map(|region| vec![region.area(); parts.len()]);
    }
    let (mut rings, mut owners) = (Vec::new(), Vec::new());
    for (index, part) in parts.iter().enumerate() {
        let own = &part.sections[level];
        let section = if own.is_empty() { &part.sections[part.sections.len() / 2] } else { own };
        rings.extend(section.rings().map(|ring| ring.iter().copied()));
        owners.resize(rings.len(), index);
    }
    let outlines = Outline::new(rings);
    regions.map(|region| {
        let mut areas = vec![0.0; parts.len()];
        for piece in region.split() {
            // A web missing between two parts is shared by the length of outline near each.
            let ring = &piece.pieces[0][0];
            let per_length = piece.area() / perimeter(ring);
            for (a, b) in edges(ring) {
                if let Some((edge, _)) = outlines.nearest((a + b) / 2.0, 1e6) {
                    areas[owners[outlines.place_of(edge).0]] += per_length * (b - a).norm();
                }
            }
        }
        areas
    })
}
