//! Tells whether a wing lies across a plane of symmetry, and finds its chord.

use nalgebra::{Matrix3, Vector3};

use super::samples::{Plane, Sample, Samples, extent, mean, range, strip, those};
use super::symmetry::{Surface, principal};

/// Shares of the half span. The first strip is nearly all wing, the second is the wing and the tailplane, the
/// third is the body and the last is near the tips.
const OUTBOARD: [f64; 2] = [0.6, 0.98];
const SURFACES: [f64; 2] = [0.0, 1.0];
const BODY: [f64; 2] = [0.0, 0.2];
const TIPS: [f64; 2] = [0.75, 0.9];

/// The least span, as a share of the length. A Starfighter has 0.4, and a hull a third of that.
const LEAST_SPAN: f64 = 0.3;

/// So much of a wing's surface faces up or down, within 30 degrees. Winglets and tanks do not.
const LEVEL: [f64; 2] = [0.5, 0.866];

/// The body, or a flying wing's root, is so many times as long as the chord near the tips.
const BODY_LENGTH: f64 = 1.2;

/// A surface whose normal rises by less than this is a propeller's or an edge's, and says nothing
/// of the chord.
const STEEP: f64 = 0.25;

/// What is so like itself from end to end has no nose, and what is so nearly all flat faces and
/// square edges is a plate.
const ALL_BUT: f64 = 0.97;

/// The rows are the chord, the plane's normal and the upright, each with either sign. `None` if
/// the model is no aircraft.
pub(super) fn axes(samples: &Samples, plane: Plane) -> Option<Matrix3<f64>> {
    let frame = |top: Vector3<f64>| {
        Matrix3::from_columns(&[plane.normal.cross(&top), plane.normal, top]).transpose()
    };
    let unturned = samples.seen(&Matrix3::identity(), plane);
    let normals = |shares| {
        let within = strip(&unturned, shares).into_iter();
        Vec::from_iter(within.map(|own| own.normal - plane.normal * plane.normal.dot(&own.normal)))
    };
    let (mut top, surfaces) = (principal(normals(OUTBOARD).into_iter())[0], normals(SURFACES));
    // The normals of either side of a section add up to that of the line from edge to edge.
    for _ in 0..4 {
        let facing = surfaces.iter().filter(|own| own.dot(&top).abs() > STEEP);
        top = facing
            .map(|own| own * own.dot(&top).signum())
            .sum::<Vector3<f64>>()
            .try_normalize(1e-9)?;
    }
    let seen = samples.seen(&frame(top), plane);
    is_aircraft(&seen).then(|| frame(top))
}

fn is_aircraft(seen: &[Sample]) -> bool {
    let share = |among: &[Sample], holds: fn(f64) -> bool| {
        mean(among, |own| holds(own.normal.z.abs()).into())
    };
    let tips = those(&strip(seen, TIPS), |own| own.normal.z.abs() > STEEP);
    let [front, back] = range(seen, 0);
    let middle = Plane { normal: Vector3::x(), offset: front.midpoint(back) };
    let is_plate = share(seen, |rise| !(0.01..0.9999).contains(&rise)) > ALL_BUT
        && extent(seen, 2) < 1.1 * extent(&tips, 2);
    2.0 * range(seen, 1)[1] > LEAST_SPAN * (back - front)
        && share(&strip(seen, OUTBOARD), |rise| rise > LEVEL[1]) > LEVEL[0]
        && extent(&strip(seen, BODY), 0) > BODY_LENGTH * extent(&tips, 0)
        && !is_plate
        && Surface::new(seen).likeness(middle) < ALL_BUT
}
