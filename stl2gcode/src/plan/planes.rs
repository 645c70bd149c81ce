//! Chooses where the planes fall when the model is not a whole number of sheets long.

use nalgebra::Vector3;

use crate::job::Axis;
use crate::model::Mesh;

/// A model this many millimetres longer or shorter than its sheets is taken to fill them.
pub(crate) const SLIVER: f64 = 0.05;

/// Positions tried, from all the spare foam at the upper end to all of it at the lower.
const TRIES: u32 = 16;

/// Spare foam at both ends means sanding both, so it must save at least this share of the error.
const WORTH_TWO_ENDS: f64 = 0.1;

/// Sanding an end down flat is easier than carving a ledge, so its volume counts for this much.
const FLAT_SANDING: f64 = 0.5;

/// How much of a facet, seen along `axis`, lies beyond what a wire at `slope` can follow.
/// `normal` is as long as the facet's area.
pub(crate) fn ledge(normal: Vector3<f64>, axis: usize, slope: f64) -> f64 {
    let across = (normal[(axis + 1) % 3].powi(2) + normal[(axis + 2) % 3].powi(2)).sqrt();
    (normal[axis].abs() - across * slope).max(0.0)
}

/// How much of the `spare` foam goes before a mesh that lies between two places on `axis`.
///
/// A ledge costs its area times its distance from the nearest plane, so the planes go where
/// the ledges are. Foam beyond a flat end must be sanded off.
pub(super) fn overhang(
    mesh: &Mesh,
    axis: Axis,
    [low, high]: [f64; 2],
    thickness: f64,
    spare: f64,
    max_tilt: f64,
) -> f64 {
    if spare <= SLIVER {
        return 0.0;
    }
    let slope = libm::tan(max_tilt.to_radians());
    let ledges: Vec<(f64, f64)> = mesh
        .sampled_facets()
        .map(|(centre, normal)| (centre[axis.index()] - low, ledge(normal, axis.index(), slope)))
        .filter(|&(_, area)| area > 0.0)
        .collect();
    let cost = |below: f64| {
        let each = |&(z, area): &(f64, f64)| {
            let phase = z + below - f64::from(((z + below) / thickness) as u32) * thickness;
            let beyond = match z {
                _ if z < SLIVER => below,
                _ if z > high - low - SLIVER => spare - below,
                _ => return area * phase.min(thickness - phase),
            };
            // A flat end that leaves under half a sheet is a fragile slice to sand down to.
            area * beyond * if beyond < thickness / 2.0 + SLIVER { FLAT_SANDING } else { 2.0 }
        };
        let both_ends = below > 0.0 && below < spare;
        ledges.iter().map(each).sum::<f64>() / (1.0 - WORTH_TWO_ENDS * f64::from(both_ends))
    };
    let tries = (0..=TRIES).map(|step| spare * f64::from(step) / f64::from(TRIES));
    let cheaper =
        |best: (f64, f64), next: (f64, f64)| if next.1 < 0.999 * best.1 { next } else { best };
    tries.map(|below| (below, cost(below))).reduce(cheaper).map_or(0.0, |(below, _)| below)
}
