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

/// Joins the vertices of open edges that lie together. Returns whether there were any.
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
    if any {
        let corners = mesh.facets.as_flattened_mut().iter_mut();
        corners.for_each(|vertex| *vertex = same.root(*vertex as usize) as u32);
        mesh.facets.retain(|[a, b, c]| a != b && b != c && c != a);
    }
    any
}
