//! The mark by which a model is known again.

use nalgebra::{Matrix4, Vector3};
use rayon::prelude::*;

use super::mesh::Mesh;
use crate::job::{Surface, to_microns, to_tenths};

/// The area of a mesh and its centre, which tell one model from another whatever the order and
/// facing of the facets. They are taken in the frame of `matrix`. They are rounded so that the
/// order of the sum does not show.
pub(crate) fn surface(mesh: &Mesh, matrix: &Matrix4<f64>) -> Surface {
    // Runs of a fixed length, added in order, so that the sum is the same on any number of threads.
    const RUN: usize = 1 << 16;
    let add = |a: (f64, Vector3<f64>), b: (f64, Vector3<f64>)| (a.0 + b.0, a.1 + b.1);
    let of_facet = |&facet: &[u32; 3]| {
        let [a, b, c] = mesh.corners(facet).map(|corner| matrix.transform_point(&corner));
        let own = (b - a).cross(&(c - a)).norm() / 2.0;
        (own, (a.coords + b.coords + c.coords) * own / 3.0)
    };
    let of_run = |run: &[[u32; 3]]| run.iter().map(of_facet).fold(Default::default(), add);
    let runs: Vec<_> = mesh.facets.par_chunks(RUN).map(of_run).collect();
    let (area, moment) = runs.into_iter().fold(Default::default(), add);
    let centre = moment / f64::max(area, f64::MIN_POSITIVE);
    Surface { area_mm2: to_tenths(area), centre: centre.map(to_microns).into() }
}
