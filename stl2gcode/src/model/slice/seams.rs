//! Closes seams whose two sides differ only by rounding.
//!
//! Exporters work out a vertex once for each face that it lies on, and may get other last digits.
//! That is no fault of the model, so it is mended without a word.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::adjacency::Adjacency;
use crate::geometry::Sets;
use crate::model::mesh::Mesh;

/// Vertices this many millimetres apart are one. It is the last digit of the G-code, and above
/// the rounding of an STL on any model under 8 m long.
const SAME: f64 = 0.001;

/// Joins the vertices of open edges that lie together. Returns whether it did.
pub(super) fn close(mesh: &mut Mesh, adjacency: &Adjacency) -> bool {
    let open = adjacency.edges().filter(|(_, sides)| sides.len() == 1);
    let mut loose: Vec<u32> = open.flat_map(|(ends, _)| ends).collect();
    loose.sort_unstable();
    loose.dedup();
    let place = |vertex: u32| <[f64; 3]>::from(mesh.vertices[vertex as usize]);
    let tree = RTree::bulk_load(loose.iter().map(|&v| GeomWithData::new(place(v), v)).collect());
    let (mut same, mut any) = (Sets::new(mesh.vertices.len()), false);
    for &vertex in &loose {
        // One that has been joined does not look again, so a heap of them is passed only once.
        if same.root(vertex as usize) == vertex as usize {
            for other in tree.locate_within_distance(place(vertex), SAME * SAME) {
                any |= other.data != vertex;
                same.join(vertex as usize, other.data as usize);
            }
        }
    }
    if !any {
        return false;
    }
    let joined =
        mesh.facets.iter().map(|facet| facet.map(|vertex| same.root(vertex as usize) as u32));
    let facets = joined.filter(|[a, b, c]| a != b && b != c && c != a).collect();
    let apart = std::mem::replace(&mut mesh.facets, facets);
    // Skins that only touch, and face opposite ways, would be taken for one with flipped facets.
    let is_sound = opposed(&Adjacency::new(mesh)) <= opposed(adjacency);
    if !is_sound {
        mesh.facets = apart;
    }
    is_sound
}

/// How many edges lie between two facets that face opposite ways.
fn opposed(adjacency: &Adjacency) -> usize {
    adjacency.edges().filter(|(_, sides)| matches!(sides, [a, b] if a.rises() == b.rises())).count()
}
