//! Which facets share each edge of a mesh.

use crate::model::mesh::Mesh;

/// So many vertices are not worth sharing between threads.
const ONE_THREAD: usize = 1 << 15;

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
        sort_each(&mut sides, 0, &ends);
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

/// Sorts the sides of each vertex. They begin at place `first` of all the sides.
fn sort_each(sides: &mut [Side], first: u32, ends: &[u32]) {
    if ends.len() > ONE_THREAD {
        let (early, late) = ends.split_at(ends.len() / 2);
        let middle = early[early.len() - 1];
        let (before, after) = sides.split_at_mut((middle - first) as usize);
        rayon::join(|| sort_each(before, first, early), || sort_each(after, middle, late));
    } else {
        let mut start = 0;
        for end in ends.iter().map(|&end| (end - first) as usize) {
            sides[start..end].sort_unstable();
            start = end;
        }
    }
}
