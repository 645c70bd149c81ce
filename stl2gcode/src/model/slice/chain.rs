//! Joins a section's segments into closed rings.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use crate::geometry::{Point, Ring};

/// Where a facet crosses the plane, with the solid on its left. Each end names the mesh's edge
/// that it lies on, so that chaining needs no tolerance.
pub(super) struct Segment {
    pub(super) from: (u64, Point),
    pub(super) to: (u64, Point),
}

pub(super) fn rings(segments: Vec<Segment>) -> Vec<Ring> {
    let mut next = successors(&segments);
    close_gaps(&segments, &mut next);
    let mut rings = Vec::new();
    for start in 0..segments.len() {
        let (mut ring, mut index) = (Vec::new(), start);
        while let Some(following) = next[index].take() {
            ring.push(segments[index].from.1);
            if segments[index].to.0 != segments[following].from.0 {
                ring.push(segments[index].to.1);
            }
            index = following;
        }
        if ring.len() > 2 {
            rings.push(ring);
        }
    }
    rings
}

/// For each segment, one that starts where it ends, none given twice.
fn successors(segments: &[Segment]) -> Vec<Option<usize>> {
    let mut last_from = FxHashMap::with_capacity_and_hasher(segments.len(), Default::default());
    let file = |(index, segment): (usize, &Segment)| {
        last_from.insert(segment.from.0, Some(index)).flatten()
    };
    let earlier: Vec<Option<usize>> = segments.iter().enumerate().map(file).collect();
    let take = |segment: &Segment| {
        let slot = last_from.get_mut(&segment.to.0)?;
        std::mem::replace(slot, earlier[(*slot)?])
    };
    segments.iter().map(take).collect()
}

/// Joins each loose end to a loose start, the nearest pair first.
fn close_gaps(segments: &[Segment], next: &mut [Option<usize>]) {
    let mut loose = vec![true; segments.len()];
    next.iter().flatten().for_each(|&index| loose[index] = false);
    let start = |i: usize| GeomWithData::<[f64; 2], _>::new(segments[i].from.1.into(), i);
    let mut starts =
        RTree::bulk_load((0..segments.len()).filter(|&i| loose[i]).map(start).collect());
    let nearest = |starts: &RTree<GeomWithData<[f64; 2], usize>>, end: usize| {
        let start = starts.nearest_neighbor(segments[end].to.1.into())?.data;
        // The bits of a float that is not negative sort as it does.
        let gap = (segments[start].from.1 - segments[end].to.1).norm_squared().to_bits();
        Some(Reverse((gap, end, start)))
    };
    let ends = (0..segments.len()).filter(|&index| next[index].is_none());
    let mut pairs: BinaryHeap<_> = ends.filter_map(|end| nearest(&starts, end)).collect();
    while let Some(Reverse((_, end, index))) = pairs.pop() {
        match starts.remove(&start(index)) {
            Some(_) => next[end] = Some(index),
            None => pairs.extend(nearest(&starts, end)),
        }
    }
}
