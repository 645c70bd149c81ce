//! Finds an end of a stack that is one flat, slanted face, and so can be sawn.

use nalgebra::Vector3;

use crate::geometry::{HalfSpace, Region};
use crate::model::{Facet, Solid};

/// The cosines of the angles to the axis at which a saw is worth it: from 70 degrees to 3.
const SLANTS: std::ops::Range<f64> = 0.34..0.9986;

/// A corner within so many millimetres of a face lies in it.
const FLAT: f64 = 0.02;

/// The face covers at least this share of the stack's middle section.
const LEAST_SHARE: f64 = 0.5;

/// The plane of such a face at the upper end or the lower, and the face as seen along z.
pub(super) fn mitre(solid: &dyn Solid, is_upper: bool) -> Option<(HalfSpace, Region)> {
    let ((low, high), outward) = (solid.bounds(), if is_upper { 1.0 } else { -1.0 });
    let (facets, middle) = (solid.facets_between(low.z, high.z), low.z.midpoint(high.z));
    let area = |[a, b, c]: &Facet| -> Vector3<f64> { (b - a).cross(&(c - a)) };
    let is_slanted = |facet: &&Facet| {
        SLANTS.contains(&area(facet).normalize().z.abs()) && (facet[0].z - middle) * outward > 0.0
    };
    let seen = |facet: &&Facet| area(facet).z.abs();
    let largest = facets.iter().filter(is_slanted).max_by(|a, b| seen(a).total_cmp(&seen(b)))?;
    let normal = area(largest).normalize() * (area(largest).z * outward).signum();
    let plane = HalfSpace { normal, offset: normal.dot(&largest[0].coords) };
    let within = facets.iter().filter(|facet| facet.iter().all(|at| plane.beyond(at) > -FLAT));
    let flat = |facet: &Facet| Vec::from_iter(facet.iter().map(|corner| corner.coords.xy()));
    facets.iter().flatten().all(|corner| plane.beyond(corner) < FLAT).then_some(())?;
    let face = Region::non_zero(&Vec::from_iter(within.map(flat))).closed(FLAT);
    (face.area() > LEAST_SHARE * solid.section(middle).area()).then_some((plane, face))
}
