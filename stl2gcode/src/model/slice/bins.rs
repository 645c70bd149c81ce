//! Facets sorted by height, so that a section looks only at those near it.

use std::ops::Range;

use nalgebra::Point3;

use crate::model::mesh::Mesh;

/// Bins of fewer steps than two to this power no longer shorten the search: there are then 2,048,
/// each thinner than a facet.
const LEAST_SHIFT: u32 = 5;

pub(super) struct Bins {
    /// Of the mesh.
    pub(super) bounds: (Point3<f64>, Point3<f64>),
    /// Heights are counted in the steps of a `u16`, so that those of all the vertices stay in the
    /// processor's cache.
    steps_per_mm: f64,
    /// A bin has two to this power of steps.
    shift: u32,
    /// Where each bin starts in `facets`, and where the last one ends.
    starts: Vec<usize>,
    facets: Vec<u32>,
}

impl Bins {
    pub(super) fn new(mesh: &Mesh) -> Bins {
        let bounds @ (low, high) = mesh.bounds();
        let steps_per_mm = f64::from(u16::MAX) / (high.z - low.z).max(1e-9);
        let mut bins = Bins { bounds, steps_per_mm, shift: 0, starts: vec![], facets: vec![] };
        let steps: Vec<u16> = mesh.vertices.iter().map(|vertex| bins.step(vertex.z)).collect();
        let span = |&[a, b, c]: &[u32; 3]| {
            let (a, b, c) = (steps[a as usize], steps[b as usize], steps[c as usize]);
            [a.min(b).min(c), a.max(b).max(c)]
        };
        let spans: Vec<[u16; 2]> = mesh.facets.iter().map(span).collect();
        // Bins about as tall as the mean facet list each facet about twice, whatever the mesh.
        let total: u64 = spans.iter().map(|[low, high]| u64::from(high - low)).sum();
        bins.shift = (3 * total / (2 * spans.len() as u64 + 1) + 1).ilog2().max(LEAST_SHIFT);

        // A bin holds the facets that have begun by it, less those that ended before it.
        let mut changes = vec![0isize; bins.covering([0, u16::MAX]).end + 1];
        for Range { start, end } in spans.iter().map(|&span| bins.covering(span)) {
            changes[start] += 1;
            changes[end] -= 1;
        }
        let (mut held, mut listed) = (0, 0);
        for change in changes {
            bins.starts.push(listed);
            held += change;
            listed += held as usize;
        }
        let (mut next, mut facets) = (bins.starts.clone(), vec![0; listed]);
        for (facet, &span) in (0..).zip(&spans) {
            for place in &mut next[bins.covering(span)] {
                facets[*place] = facet;
                *place += 1;
            }
        }
        Bins { facets, ..bins }
    }

    /// Every facet that may reach between the heights; more than once if they differ.
    pub(super) fn between(&self, low: f64, high: f64) -> impl Iterator<Item = u32> {
        let bins = self.covering([self.step(low), self.step(high)]);
        self.facets[self.starts[bins.start]..self.starts[bins.end]].iter().copied()
    }

    fn step(&self, z: f64) -> u16 {
        ((z - self.bounds.0.z) * self.steps_per_mm) as u16
    }

    fn covering(&self, [low, high]: [u16; 2]) -> Range<usize> {
        usize::from(low) >> self.shift..(usize::from(high) >> self.shift) + 1
    }
}
