//! Which facets share each edge of a mesh.

use crate::model::mesh::Mesh;

/// One facet's side, filed under the lower of its two vertices. It is one number, which sorts
/// faster than its three fields would: the higher vertex, the facet, and whether it rises.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side(u64);

impl Side {
    fn new(facet: u32, from: u32, to: u32) -> Side {
        Side(u64::from(from.max(to)) << 32 | u64::from(facet) << 1 | u64::from(from < to))
    }

    fn higher(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub(super) fn facet(self) -> usize {
        self.0 as u32 as usize / 2
    }

    /// Whether it runs from the lower vertex.
    pub(super) fn rises(self) -> bool {
        self.0 % 2 == 1
    }
}

pub(super) struct Adjacency {
    /// Where each vertex's sides end in `sides`.
    ends: Vec<u32>,
    sides: Vec<Side>,
}

impl Adjacency {
    pub(super) fn new(mesh: &Mesh) -> Adjacency {
        let mut ends = vec![0u32; mesh.vertices.len() + 1];
        for &[a, b, c] in &mesh.facets {
            ends[a.min(b) as usize + 1] += 1;
            ends[b.min(c) as usize + 1] += 1;
            ends[c.min(a) as usize + 1] += 1;
        }
        (1..ends.len()).for_each(|vertex| ends[vertex] += ends[vertex - 1]);
        let mut sides = vec![Side::default(); 3 * mesh.facets.len()];
        for (facet, &[a, b, c]) in (0u32..).zip(&mesh.facets) {
            let mut file = |from: u32, to: u32| {
                let end = &mut ends[from.min(to) as usize];
                sides[*end as usize] = Side::new(facet, from, to);
                *end += 1;
            };
            file(a, b);
            file(b, c);
            file(c, a);
        }
        let mut start = 0;
        for &end in &ends {
            sides[start..end as usize].sort_unstable();
            start = end as usize;
        }
        Adjacency { ends, sides }
    }

    /// Each edge's two vertices, the lower first, with the sides that lie on it.
    pub(super) fn edges(&self) -> impl Iterator<Item = ([u32; 2], &[Side])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        (0u32..).zip(starts.zip(&self.ends)).flat_map(|(lower, (&start, &end))| {
            let sides = &self.sides[start as usize..end as usize];
            sides
                .chunk_by(|a, b| a.higher() == b.higher())
                .map(move |on| ([lower, on[0].higher()], on))
        })
    }
}
