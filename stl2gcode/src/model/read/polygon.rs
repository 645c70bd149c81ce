//! A face of any number of corners as facets.

use nalgebra::Vector3;

use crate::geometry::{Point, triangles};

/// Indices into `corners`, of triangles that cover the face once and face as it does.
pub(super) fn divided(corners: &[[f32; 3]]) -> Vec<[usize; 3]> {
    let from_first = |index: usize| {
        Vector3::from(corners[index]).cast::<f64>() - Vector3::from(corners[0]).cast::<f64>()
    };
    let fan = (2..corners.len()).map(|last| [0, last - 1, last]);
    let normals = fan.clone().map(|[_, b, c]| from_first(b).cross(&from_first(c)));
    let normal: Vector3<f64> = normals.clone().sum();
    // A fan is right unless it folds over. It is also how the modeller's program shows a quad
    // that is not flat.
    if normals.into_iter().all(|own| own.dot(&normal) >= 0.0) {
        return fan.collect();
    }
    let along = normal.iamax();
    let seen = |point: Vector3<f64>| {
        Point::new(point[(along + 1) % 3] * normal[along].signum(), point[(along + 2) % 3])
    };
    triangles(&[(0..corners.len()).map(from_first).map(seen).collect()])
}
