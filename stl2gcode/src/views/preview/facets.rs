//! Ruled surfaces as the facets of an STL.

use nalgebra::{Point3, Vector3};

use crate::model::{Facet, Mesh};
use crate::ruled::Ruling;

/// How far two flat facets may stand from the twisted patch that they replace, in mm.
const TOLERANCE: f64 = 0.02;

/// Enough for a twist of 5 mm in one move; a wilder one is drawn a little coarser.
const MOST_STRIPS: f64 = 64.0;

/// `from`, and the rulings before `to` that divide a twisted patch into flat enough strips.
pub(super) fn divided(from: Ruling, to: Ruling, depth: f64) -> Vec<Ruling> {
    let along = (to.at(0.5) - from.at(0.5)).push(0.0);
    let up = ((from.lean() + to.lean()) / 2.0).push(depth);
    let twist = (to.lean() - from.lean()).push(0.0);
    let normal = along.cross(&up).try_normalize(1e-12);
    let bulge = normal.map_or(twist.norm(), |normal| normal.dot(&twist).abs()) / 4.0;
    let strips = (bulge / TOLERANCE).ceil().clamp(1.0, MOST_STRIPS);
    (0..strips as u32).map(|k| from.towards(&to, f64::from(k) / strips)).collect()
}

/// The facets from one ruling to the next, facing to the right.
pub(super) fn patch(from: Ruling, to: Ruling, [bottom, top]: [f64; 2]) -> [Facet; 2] {
    let [a, b] = [from, to].map(|ruling| Point3::from(ruling.lower.push(bottom)));
    let [d, c] = [from, to].map(|ruling| Point3::from(ruling.upper.push(top)));
    [[a, b, c], [a, c, d]]
}

/// A model as it was read.
pub(crate) fn mesh_stl(mesh: &Mesh) -> Vec<u8> {
    binary_stl(&mesh.facets.iter().map(|&facet| mesh.corners(facet)).collect::<Vec<_>>())
}

/// Facets with two corners in one place are left out.
pub(super) fn binary_stl(facets: &[Facet]) -> Vec<u8> {
    let triangle = |facet: &Facet| {
        let [a, b, c] = facet.map(|corner| corner.coords.cast::<f32>());
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or(Vector3::zeros());
        (a != b && b != c && c != a).then(|| stl_io::Triangle {
            normal: stl_io::Normal::new(normal.into()),
            vertices: [a, b, c].map(|corner| stl_io::Vertex::new(corner.into())),
        })
    };
    let triangles: Vec<_> = facets.iter().filter_map(triangle).collect();
    let mut bytes = Vec::new();
    stl_io::write_stl(&mut bytes, triangles.iter()).expect("writing to memory cannot fail");
    bytes
}
