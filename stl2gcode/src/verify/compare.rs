//! The parts put back in the stack, against the model's sections.

use rayon::prelude::*;

use super::sheet::{CutPart, SAME_PLANE};
use super::simulate::FEWEST_LEVELS;
use super::target::Finished;
use crate::geometry::{Outline, Region, edges, perimeter};
use crate::model::Solid;

/// Volumes in mm³, areas in mm², lengths in mm.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Volumes {
    pub(crate) cut: f64,
    pub(crate) missing: f64,
    pub(crate) excess: f64,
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

/// Heights of the stack, and the indices of the parts that lie between them.
struct Glued {
    stack: usize,
    span: [f64; 2],
    parts: Vec<usize>,
}

/// Compares each stack with its share. Where no part lies, the model counts as missing.
pub(super) fn compare(found: &[CutPart], shares: &[Finished]) -> Comparison {
    let of_stack = |(stack, share): (usize, &Finished)| layers(found, stack, &share.heights);
    let layers: Vec<Glued> = shares.iter().enumerate().flat_map(of_stack).collect();
    let ends: Vec<[f64; 2]> = shares
        .iter()
        .map(|share| share.solid.bounds())
        .map(|(low, high)| [low.z, high.z])
        .collect();
    let compared: Vec<_> = layers
        .par_iter()
        .map(|layer| compare_layer(layer, found, ends[layer.stack], &shares[layer.stack].solid))
        .collect();
    let mut sum = Comparison { layers: layers.len(), ..Comparison::default() };
    sum.parts.resize(found.len(), Volumes::default());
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

fn layers(found: &[CutPart], stack: usize, ranges: &[[f64; 2]]) -> Vec<Glued> {
    let bare = |from: f64, to: f64| {
        let spans = ranges.iter().map(move |&[low, high]| [from.max(low), to.min(high)]);
        let spans = spans.filter(|[low, high]| *high > low + SAME_PLANE);
        spans.map(|span| Glued { stack, span, parts: Vec::new() })
    };
    let mut order: Vec<usize> = (0..found.len()).filter(|&i| found[i].id.stack == stack).collect();
    order.sort_by(|&a, &b| found[a].span[0].total_cmp(&found[b].span[0]));
    let (mut layers, mut reached) = (Vec::new(), f64::NEG_INFINITY);
    for parts in order.chunk_by(|&a, &b| found[a].is_beside(&found[b])) {
        let span = found[parts[0]].span;
        layers.extend(bare(reached, span[0]));
        layers.push(Glued { stack, span, parts: parts.to_vec() });
        reached = reached.max(span[1]);
    }
    layers.extend(bare(reached, f64::INFINITY));
    layers
}

/// The sums of one layer, and the foam on its lower and its upper face. The model lies between the
/// heights `low` and `high`.
fn compare_layer(
    layer: &Glued,
    found: &[CutPart],
    [low, high]: [f64; 2],
    target: &dyn Solid,
) -> (Comparison, [Region; 2]) {
    let parts: Vec<&CutPart> = layer.parts.iter().map(|&index| &found[index]).collect();
    let together = |level: usize| match parts[..] {
        [only] => only.sections[level].clone(),
        _ => Region::positive(
            &parts.iter().flat_map(|p| p.sections[level].rings()).cloned().collect::<Vec<_>>(),
        ),
    };
    let slabs = parts.first().map_or(FEWEST_LEVELS, |part| part.sections.len() - 2);
    let depth = (layer.span[1] - layer.span[0]) / slabs as f64;
    // Where the model ends inside a slab, only some of that slab's height holds it.
    let plane = |k: usize| (layer.span[0] + k as f64 * depth).max(low).min(high);
    let truth = |k: usize| match plane(k + 1) - plane(k) {
        held if held > 0.0 => (held, target.section(plane(k) + held / 2.0)),
        _ => (0.0, Region::default()),
    };
    let truths: Vec<(f64, Region)> = (0..slabs).into_par_iter().map(truth).collect();
    let middle = &truths[slabs / 2].1;
    let mut sum =
        Comparison { parts: vec![Volumes::default(); parts.len()], ..Comparison::default() };
    for (level, &(held, ref truth)) in (1..).zip(&truths) {
        let (cut, beyond) = (together(level), depth - held);
        let (missing, excess) = (truth.minus(&cut), cut.minus(truth));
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
        }
    }
    (sum, [together(0), together(slabs + 1)])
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
