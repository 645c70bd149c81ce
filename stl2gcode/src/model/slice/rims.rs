//! Extends open side walls along their own slope to the faces of the layer.

use std::collections::BTreeSet;

use nalgebra::{Matrix2, Point3, Vector3};

use super::adjacency::Adjacency;
use crate::geometry::{Point, Sets};
use crate::model::mesh::Mesh;

/// Keeps the extension from running sideways along a nearly flat wall. It shortens the slope
/// of a 45 degree crease by under 0.1%.
const STEADINESS: f64 = 1e-4;

/// A wall that ends further than this many millimetres from a face falls short of it.
const SHORT: f64 = 0.05;

/// An edge of just one facet.
struct OpenEdge {
    ends: [usize; 2],
    /// Its length seen from above; negative if its facet lies above it.
    rise: f64,
}

/// Takes the flat ends off each shell that stops short of the faces, which leaves it rims.
pub(super) fn uncap(mesh: &mut Mesh, faces: [f64; 2]) {
    let mut shells = mesh.shells();
    let mut ends = vec![[f64::INFINITY, f64::NEG_INFINITY]; mesh.vertices.len()];
    for (index, vertex) in mesh.vertices.iter().enumerate() {
        let [low, high] = &mut ends[shells.root(index)];
        (*low, *high) = (low.min(vertex.z), high.max(vertex.z));
    }
    let Mesh { vertices, facets } = mesh;
    facets.retain(|facet| {
        let is_cap = |(end, face): (f64, f64)| {
            (end - face).abs() > SHORT
                && facet.iter().all(|&i| (vertices[i as usize].z - end).abs() < 1e-3)
        };
        !ends[shells.root(facet[0] as usize)].into_iter().zip(faces).any(is_cap)
    });
}

/// Adds facets from each rim to the face beyond it. Returns the number of the rims' edges, and
/// of the rims that fell short.
pub(super) fn extend(mesh: &mut Mesh, faces: [f64; 2]) -> (usize, usize) {
    let open = open_edges(mesh);
    let mut borders = Sets::new(mesh.vertices.len());
    open.iter().for_each(|edge| borders.join(edge.ends[0], edge.ends[1]));
    let mut rises = vec![(0.0, 0.0); mesh.vertices.len()];
    for edge in &open {
        let (net, total) = &mut rises[borders.root(edge.ends[0])];
        *net += edge.rise;
        *total += edge.rise.abs();
    }
    let slopes = slopes(mesh);
    let mut moved = vec![None; mesh.vertices.len()];
    let (mut rim_edges, mut short) = (0, BTreeSet::new());
    for edge in &open {
        // A crack or a missing facet has wall both above and below it; a rim has not.
        let (net, total): (f64, f64) = rises[borders.root(edge.ends[0])];
        if net.abs() <= total / 2.0 {
            continue;
        }
        let face = faces[usize::from(net > 0.0)];
        let [c, d] = edge.ends.map(|end| {
            *moved[end].get_or_insert_with(|| {
                let (from, slope) = (mesh.vertices[end], slopes[end]);
                mesh.vertices.push(from + Vector3::new(slope.x, slope.y, 1.0) * (face - from.z));
                mesh.vertices.len() as u32 - 1
            })
        });
        let [a, b] = edge.ends.map(|end| end as u32);
        mesh.facets.extend([[b, a, c], [b, c, d]]);
        rim_edges += 1;
        if (mesh.vertices[edge.ends[0]].z - face).abs() > SHORT {
            short.insert(borders.root(edge.ends[0]));
        }
    }
    (rim_edges, short.len())
}

fn open_edges(mesh: &Mesh) -> Vec<OpenEdge> {
    let adjacency = Adjacency::new(mesh);
    let open = adjacency.edges().filter_map(|([lower, higher], sides)| {
        let [side] = sides else { return None };
        let ends = if side.rises() { [lower, higher] } else { [higher, lower] }.map(|v| v as usize);
        let along = mesh.vertices[ends[1]] - mesh.vertices[ends[0]];
        let away = along.cross(&normal(mesh.corners(mesh.facets[side.facet()])));
        Some(OpenEdge { ends, rise: along.xy().norm().copysign(away.z) })
    });
    open.collect()
}

/// At each vertex, the sideways run per unit of height that stays on all its facets.
fn slopes(mesh: &Mesh) -> Vec<Point> {
    let mut sums = vec![(Matrix2::identity() * STEADINESS, Point::zeros()); mesh.vertices.len()];
    for &facet in &mesh.facets {
        let normal = normal(mesh.corners(facet));
        for vertex in facet {
            let (matrix, vector) = &mut sums[vertex as usize];
            *matrix += normal.xy() * normal.xy().transpose();
            *vector -= normal.xy() * normal.z;
        }
    }
    sums.iter().map(|(matrix, vector)| matrix.try_inverse().unwrap_or_default() * vector).collect()
}

fn normal([a, b, c]: [Point3<f64>; 3]) -> Vector3<f64> {
    (b - a).cross(&(c - a)).try_normalize(1e-12).unwrap_or_default()
}
