//! A mesh with few enough facets for a page.
//!
//! The vertices in each cube of a grid become one, as in Lindstrom's clustering. What was closed stays
//! closed, and no mesh is too faulty for it. The one vertex lies nearest to the planes of the facets
//! around, so that a trailing edge keeps its place.

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::model::Mesh;

/// Cubes grow by this factor until the facets are few enough.
const GROWTH: f64 = 1.15;

/// How strongly a vertex is drawn to the mean of its cube, against the planes. It settles what they
/// leave open, and is too weak to blunt an edge of ten degrees.
const PULL: f64 = 1e-4;

#[derive(Serialize)]
pub(super) struct Coarse {
    /// The x, y and z of each, in tenths of a millimetre.
    vertices: Vec<i32>,
    /// Three indices for each.
    facets: Vec<u32>,
}

impl Coarse {
    pub(super) fn of(mesh: &Mesh, most_facets: usize) -> Coarse {
        let fewer = (mesh.facets.len() > most_facets).then(|| reduced(mesh, most_facets));
        let Mesh { vertices, facets } = fewer.as_ref().unwrap_or(mesh);
        let tenths =
            vertices.iter().flat_map(|vertex| vertex.iter().map(|mm| (mm * 10.0).round() as i32));
        Coarse { vertices: tenths.collect(), facets: facets.as_flattened().into() }
    }
}

fn reduced(mesh: &Mesh, most_facets: usize) -> Mesh {
    let area: f64 = mesh.sampled_facets().map(|(_, normal)| normal.norm()).sum();
    // Each cube on the surface has about two facets. Where the mesh is coarse it has fewer.
    let mut side = (area / most_facets as f64).sqrt().max(0.1);
    loop {
        let (cubes, count) = cubes(mesh, side);
        let facets = mesh.facets.iter().map(|facet| facet.map(|index| cubes[index as usize]));
        let facets = Vec::from_iter(facets.filter(|[a, b, c]| a != b && b != c && c != a));
        if facets.len() <= most_facets {
            let clustered = Mesh { vertices: merged(mesh, &cubes, count, side), facets };
            return clustered.share(0..clustered.facets.len());
        }
        side *= GROWTH;
    }
}

/// The number of each vertex's cube, and how many cubes there are.
fn cubes(mesh: &Mesh, side: f64) -> (Vec<u32>, usize) {
    let (low, mut numbers) = (mesh.bounds().0, FxHashMap::default());
    let cubes = Vec::from_iter(mesh.vertices.iter().map(|vertex| {
        let next = numbers.len() as u32;
        *numbers.entry(((vertex - low) / side).map(|at| at as i32)).or_insert(next)
    }));
    (cubes, numbers.len())
}

/// The one vertex of each cube.
fn merged(mesh: &Mesh, cubes: &[u32], count: usize, side: f64) -> Vec<nalgebra::Point3<f64>> {
    let mut sums = vec![(Vector3::zeros(), 0.0); count];
    for (vertex, &cube) in mesh.vertices.iter().zip(cubes) {
        sums[cube as usize].0 += vertex.coords;
        sums[cube as usize].1 += 1.0;
    }
    let means = Vec::from_iter(sums.into_iter().map(|(sum, vertices)| sum / vertices));
    let mut planes = vec![(Matrix3::zeros(), Vector3::zeros()); count];
    for &facet in &mesh.facets {
        let [a, b, c] = mesh.corners(facet);
        let normal = (b - a).cross(&(c - a));
        let weight = normal * normal.transpose() / normal.norm().max(1e-12);
        for cube in facet.map(|index| cubes[index as usize] as usize) {
            planes[cube].0 += weight;
            planes[cube].1 += weight * (a.coords - means[cube]);
        }
    }
    let vertex = |(mean, (weight, moment)): (Vector3<f64>, (Matrix3<f64>, Vector3<f64>))| {
        let inverse = (weight + Matrix3::identity() * PULL * weight.trace()).try_inverse();
        (mean + inverse.map_or(Vector3::zeros(), |own| (own * moment).cap_magnitude(side / 2.0)))
            .into()
    };
    means.into_iter().zip(planes).map(vertex).collect()
}
