//! The straight way from one position of the wire to another.

use gcode_spec::Wire;

/// The square of the distance between two positions, at the end where it is larger.
pub(crate) fn squared_apart(a: Wire, b: Wire) -> f64 {
    let squared =
        |p: [f64; 2], q: [f64; 2]| (p[0] - q[0]) * (p[0] - q[0]) + (p[1] - q[1]) * (p[1] - q[1]);
    squared(a.xy, b.xy).max(squared(a.uv, b.uv))
}

/// The position this `share` of the way.
pub(crate) fn between(from: Wire, to: Wire, share: f64) -> Wire {
    if share == 1.0 {
        return to;
    }
    let mix = |a: [f64; 2], b: [f64; 2]| [0, 1].map(|i| a[i] + (b[i] - a[i]) * share);
    Wire { xy: mix(from.xy, to.xy), uv: mix(from.uv, to.uv) }
}

/// The share of the way, from 0 to 1, that is nearest to `wire` over both its ends.
pub(crate) fn share_along(wire: Wire, from: Wire, to: Wire) -> f64 {
    let [wire, a, b] = [wire, from, to].map(|each| each.coordinates());
    let along: f64 = (0..4).map(|i| (wire[i] - a[i]) * (b[i] - a[i])).sum();
    let length: f64 = (0..4).map(|i| (b[i] - a[i]) * (b[i] - a[i])).sum();
    if length > 0.0 { (along / length).clamp(0.0, 1.0) } else { 0.0 }
}
