//! Facets sorted by height, so that a section looks only at those near it.

use std::ops::RangeInclusive;

use crate::model::mesh::Mesh;

/// More bins than this no longer shorten the search: each is then thinner than a facet.
const MOST_BINS: f64 = 2048.0;

pub(super) struct Bins {
    low: f64,
    per_mm: f64,
    /// Where each bin starts in `facets`, and where the last one ends.
    starts: Vec<usize>,
    facets: Vec<u32>,
}

impl Bins {
    pub(super) fn new(mesh: &Mesh) -> Bins {
        let heights: Vec<f64> = mesh.vertices.iter().map(|vertex| vertex.z).collect();
        let span = |facet: &[u32; 3]| {
            let [a, b, c] = facet.map(|index| heights[index as usize]);
            (a.min(b).min(c), a.max(b).max(c))
        };
        let (low, high) = mesh.bounds();
        let height = (high.z - low.z).max(1e-9);
        // Bins as tall as the mean facet list each facet about twice, whatever the mesh.
        let total: f64 = mesh.facets.iter().map(span).map(|(low, high)| high - low).sum();
        let count = (height * mesh.facets.len() as f64 / total.max(1e-9)).clamp(1.0, MOST_BINS);
        let starts = vec![0; count as usize + 2];
        let mut bins = Bins { low: low.z, per_mm: count / height, starts, facets: Vec::new() };
        for (low, high) in mesh.facets.iter().map(span) {
            bins.covering(low, high).for_each(|bin| bins.starts[bin + 1] += 1);
        }
        (1..bins.starts.len()).for_each(|bin| bins.starts[bin] += bins.starts[bin - 1]);
        let mut next = bins.starts.clone();
        bins.facets = vec![0; next[next.len() - 1]];
        for (facet, (low, high)) in (0..).zip(mesh.facets.iter().map(span)) {
            for bin in bins.covering(low, high) {
                bins.facets[next[bin]] = facet;
                next[bin] += 1;
            }
        }
        bins
    }

    /// Every facet that may reach between the heights; more than once if they differ.
    pub(super) fn between(&self, low: f64, high: f64) -> impl Iterator<Item = u32> {
        let bins = self.covering(low, high);
        self.facets[self.starts[*bins.start()]..self.starts[bins.end() + 1]].iter().copied()
    }

    fn covering(&self, low: f64, high: f64) -> RangeInclusive<usize> {
        let bin = |z: f64| (((z - self.low) * self.per_mm) as usize).min(self.starts.len() - 2);
        bin(low)..=bin(high)
    }
}
