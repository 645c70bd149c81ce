//! Which facets share each edge of a mesh.

use crate::model::mesh::Mesh;

/// One facet's side, filed under the lower of its two vertices.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    higher: u32,
    /// The facet's index, doubled, plus one if the side runs from the lower vertex.
    packed: u32,
}

impl Side {
    pub(super) fn facet(self) -> usize {
        (self.packed / 2) as usize
    }

    pub(super) fn rises(self) -> bool {
        self.packed % 2 == 1
    }
}

pub(super) struct Adjacency {
    /// Where each vertex's sides end in `sides`.
    ends: Vec<u32>,
    sides: Vec<Side>,
}

impl Adjacency {
    pub(super) fn new(mesh: &Mesh) -> Adjacency {
        let sides_of = |&[a, b, c]: &[u32; 3]| [(a, b), (b, c), (c, a)];
        let mut ends = vec![0u32; mesh.vertices.len() + 1];
        for (a, b) in mesh.facets.iter().flat_map(sides_of) {
            ends[a.min(b) as usize + 1] += 1;
        }
        (1..ends.len()).for_each(|vertex| ends[vertex] += ends[vertex - 1]);
        let mut sides = vec![Side::default(); 3 * mesh.facets.len()];
        for (facet, corners) in (0u32..).zip(&mesh.facets) {
            for (a, b) in sides_of(corners) {
                let end = &mut ends[a.min(b) as usize];
                let packed = 2 * facet + u32::from(a < b);
                sides[*end as usize] = Side { higher: a.max(b), packed };
                *end += 1;
            }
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
            sides.chunk_by(|a, b| a.higher == b.higher).map(move |on| ([lower, on[0].higher], on))
        })
    }
}
