//! The parts put back in their stack, beside the intent's sections at the same heights.

use rayon::prelude::*;

use super::sheet::{CutPart, SAME_PLANE};
use super::simulate::FEWEST_LEVELS;
use super::target::Finished;
use crate::geometry::Region;
use crate::model::Solid;

/// In a job of some parts, a missing piece that is more millimetres wide is another part's.
const ANOTHER_PART: f64 = 3.0;

/// Heights of a stack, and the indices of the parts that lie between them.
pub(super) struct Glued {
    pub(super) stack: usize,
    pub(super) span: [f64; 2],
    pub(super) parts: Vec<usize>,
}

/// One of the equal slabs of a layer.
pub(super) struct Slice {
    /// Those of its heights at which there is any of the model. Foam beyond them is sanded off.
    pub(super) held: [f64; 2],
    pub(super) intent: Region,
    pub(super) foam: Region,
}

/// From the bottom up. Heights at which no part lies are layers too, unless only `some_parts` are cut.
pub(super) fn layers(found: &[CutPart], stack: usize, share: &Finished) -> Vec<Glued> {
    let bare = |from: f64, to: f64| {
        let spans = share.heights.iter().map(move |&[low, high]| [from.max(low), to.min(high)]);
        let spans = spans.filter(|[low, high]| *high > low + SAME_PLANE && !share.some_parts);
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

impl Glued {
    /// The foam of all its parts, at one of their sections.
    pub(super) fn foam(&self, found: &[CutPart], level: usize) -> Region {
        match self.parts[..] {
            [only] => found[only].sections[level].clone(),
            _ => {
                let rings = self.parts.iter().flat_map(|&own| found[own].sections[level].rings());
                Region::positive(&Vec::from_iter(rings.cloned()))
            }
        }
    }

    /// Where it has no part, they are at most `pitch` thick.
    pub(super) fn slices(&self, found: &[CutPart], share: &Finished, pitch: f64) -> Vec<Slice> {
        let ([bottom, top], (low, high)) = (self.span, share.solid.bounds());
        let without_parts = (((top - bottom) / pitch).ceil() as usize).max(FEWEST_LEVELS);
        let count = self.parts.first().map_or(without_parts, |&own| found[own].sections.len() - 2);
        let plane =
            |k: usize| (bottom + (top - bottom) * k as f64 / count as f64).max(low.z).min(high.z);
        let slice = |k: usize| {
            let (held, foam) = ([plane(k), plane(k + 1)], self.foam(found, k + 1));
            let intent = match held[1] > held[0] {
                true => share.solid.section(held[0].midpoint(held[1])),
                false => Region::default(),
            };
            Slice {
                held,
                intent: if share.some_parts { near(intent, &foam) } else { intent },
                foam,
            }
        };
        (0..count).into_par_iter().map(slice).collect()
    }
}

fn near(intent: Region, foam: &Region) -> Region {
    intent.minus(&intent.minus(foam).opened(ANOTHER_PART))
}
