//! The axis along which a model was drawn, where its mesh gives that away.
//!
//! A fuselage is drawn through stations, so many of its edges are exactly square to that axis, and so
//! are its ledges. Layers that are square to it too come out as they would from the unturned file.

use nalgebra::Vector3;

use crate::geometry::edges;
use crate::model::Mesh;

/// It lies within so many degrees of the mean chord.
const WITHIN: f64 = 5.0;

/// Edges whose angles differ by fewer degrees are parallel, but for a file's rounding.
const PARALLEL: f64 = 0.02;

/// Of the edges that lie within reach, so large a share and so many are parallel to it or square to it.
/// By chance, a twentieth of that share would be.
const LEAST: (f64, usize) = (0.04, 20);

/// So many facets are enough to tell.
const LOOKED_AT: usize = 50_000;

/// That axis, or else the `chord` itself. Both are square to `right`.
pub(super) fn datum(mesh: &Mesh, right: Vector3<f64>, chord: Vector3<f64>) -> Vector3<f64> {
    let up = chord.cross(&right);
    let angle = |side: Vector3<f64>| {
        let degrees = libm::atan2(side.dot(&up), side.dot(&chord)).to_degrees();
        // One that runs along the span has no angle to speak of.
        Some((degrees + 45.0).rem_euclid(90.0) - 45.0)
            .filter(|own| own.abs() < WITHIN && side.dot(&right).abs() < 0.99 * side.norm())
    };
    let facets = mesh
        .facets
        .iter()
        .step_by(mesh.facets.len() / LOOKED_AT + 1)
        .map(|&facet| mesh.corners(facet));
    let mut angles = Vec::from_iter(
        facets
            .flat_map(|corners| Vec::from_iter(edges(&corners).filter_map(|(a, b)| angle(b - a)))),
    );
    angles.sort_by(f64::total_cmp);
    let alike = |first: usize| {
        &angles[first..angles.partition_point(|&own| own < angles[first] + PARALLEL)]
    };
    let most = (0..angles.len()).map(alike).max_by_key(|own| own.len()).unwrap_or_default();
    if most.len() < LEAST.1.max((LEAST.0 * angles.len() as f64) as usize) {
        return chord;
    }
    let angle = most[most.len() / 2].to_radians();
    chord * libm::cos(angle) + up * libm::sin(angle)
}
