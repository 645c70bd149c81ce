//! Makes neighbouring facets face the same way.

use rustc_hash::FxHashSet;

use super::Repairs;
use super::adjacency::Adjacency;
use crate::geometry::Sets;
use crate::model::mesh::Mesh;

pub(super) fn mend(mesh: &mut Mesh, adjacency: &Adjacency) -> Repairs {
    let (mut open_edges, mut opposed, mut crowded) = (0, 0, FxHashSet::default());
    for (ends, sides) in adjacency.edges() {
        match sides {
            [_] => open_edges += 1,
            [a, b] => opposed += usize::from(a.rises() == b.rises()),
            _ => crowded.extend(ends),
        }
    }
    if !crowded.is_empty()
        && let doubled_facets @ 1.. = remove_doubles(mesh, &crowded)
    {
        let adjacency = Adjacency::new(mesh);
        return Repairs { doubled_facets, ..mend(mesh, &adjacency) };
    }
    let flipped_facets = if opposed > 0 { flip_minorities(mesh, adjacency) } else { 0 };
    Repairs { flipped_facets, open_edges, ..Repairs::default() }
}

/// Game models often hold every facet of a shell twice, back to back, and it would cancel to
/// nothing. A few such pairs in a shell are faces where two solids touch, and those should cancel.
/// `crowded` are the vertices of the edges that have over two facets.
fn remove_doubles(mesh: &mut Mesh, crowded: &FxHashSet<u32>) -> usize {
    let (mut shells, mut seen) = (mesh.shells(), FxHashSet::default());
    // A shell is doubled if most of its distinct facets come again.
    let mut votes = vec![0i64; mesh.vertices.len()];
    let mut repeats = Vec::with_capacity(mesh.facets.len());
    for mut facet in mesh.facets.iter().copied() {
        facet.sort_unstable();
        let is_repeat = facet.iter().any(|vertex| crowded.contains(vertex)) && !seen.insert(facet);
        votes[shells.root(facet[0] as usize)] += if is_repeat { 2 } else { -1 };
        repeats.push(is_repeat);
    }
    let (before, mut repeats) = (mesh.facets.len(), repeats.into_iter());
    mesh.facets
        .retain(|facet| repeats.next() != Some(true) || votes[shells.root(facet[0] as usize)] <= 0);
    before - mesh.facets.len()
}

/// In each connected shell, turns the facets that face against most of its area.
fn flip_minorities(mesh: &mut Mesh, adjacency: &Adjacency) -> usize {
    // Item 2f is facet f as it is and item 2f + 1 is it flipped; a set is one way of facing.
    let mut facings = Sets::new(2 * mesh.facets.len());
    for (_, sides) in adjacency.edges() {
        if let [a, b] = sides {
            let (kept, other) =
                (2 * a.facet(), 2 * b.facet() + usize::from(a.rises() == b.rises()));
            if facings.root(kept) != facings.root(other ^ 1) {
                facings.join(kept, other);
                facings.join(kept ^ 1, other ^ 1);
            }
        }
    }
    let mut areas = vec![0.0; 2 * mesh.facets.len()];
    for (index, &facet) in mesh.facets.iter().enumerate() {
        let [a, b, c] = mesh.corners(facet);
        areas[facings.root(2 * index)] += (b - a).cross(&(c - a)).norm();
    }
    let mut flipped = 0;
    for (index, facet) in mesh.facets.iter_mut().enumerate() {
        let [kept, turned] = [0, 1].map(|way| facings.root(2 * index + way)).map(|r| (areas[r], r));
        if turned > kept {
            facet.swap(1, 2);
            flipped += 1;
        }
    }
    flipped
}
