//! A bow that hangs on four cords, two at each end of the wire.
//!
//! Each axis is the length of one cord, less its length at the origin, so that a program starts
//! at 0, 0, 0, 0 as on any machine. A straight cut is a curve in those lengths.

use serde::{Deserialize, Serialize};

use crate::travel::Travel;
use crate::wire::Wire;

/// An end keeps this share of the anchors' distance from the plumb line of each. Under an anchor
/// the other cord is slack, and the end swings.
const SIDE_MARGIN: f64 = 0.05;

/// An end keeps this share of the anchors' distance below the lower one. There each cord carries
/// about 1.35 times the end's weight; higher up the load, and every error, grow without bound.
const HEADROOM: f64 = 0.2;

/// Where the cords of a hanging bow leave their pulleys: x and y from the origin, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cords {
    /// The anchors of the first two axes, in the XY plane.
    pub xy: [[f64; 2]; 2],
    /// The anchors of the other two, in the UV plane.
    pub uv: [[f64; 2]; 2],
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    (dx * dx + dy * dy).sqrt()
}

/// Where two cords meet below their anchors, when they are `paid_out` longer than at the origin.
fn meeting([a, b]: [[f64; 2]; 2], paid_out: [f64; 2]) -> Option<[f64; 2]> {
    let [from_a, from_b] = [(a, paid_out[0]), (b, paid_out[1])]
        .map(|(anchor, more)| distance(anchor, [0.0; 2]) + more);
    let base = distance(a, b);
    let along = (from_a * from_a - from_b * from_b + base * base) / (2.0 * base);
    let drop = (from_a * from_a - along * along).sqrt() * (b[0] - a[0]).signum();
    let [dx, dy] = [0, 1].map(|i| (b[i] - a[i]) / base);
    (from_a > 0.0 && from_b > 0.0 && drop.is_finite())
        .then(|| [a[0] + along * dx + drop * dy, a[1] + along * dy - drop * dx])
}

impl Cords {
    fn each(&self, wire: Wire) -> [([f64; 2], [f64; 2]); 4] {
        [(self.xy[0], wire.xy), (self.xy[1], wire.xy), (self.uv[0], wire.uv), (self.uv[1], wire.uv)]
    }

    /// The four axes that put the wire here.
    pub(crate) fn axes(&self, wire: Wire) -> Wire {
        let paid_out = |(anchor, end)| distance(anchor, end) - distance(anchor, [0.0; 2]);
        Wire::from_coordinates(self.each(wire).map(paid_out))
    }

    /// Where these four axes put the wire; `None` when two cords cannot meet.
    pub(crate) fn wire(&self, axes: Wire) -> Option<Wire> {
        // Exactly, since readers ask whether the wire is back at the origin.
        let end = |anchors, paid_out: [f64; 2]| match paid_out {
            [0.0, 0.0] => Some([0.0; 2]),
            _ => meeting(anchors, paid_out),
        };
        Some(Wire { xy: end(self.xy, axes.xy)?, uv: end(self.uv, axes.uv)? })
    }

    /// Into how many equal parts, not rounded, the straight way between two positions must be
    /// divided, so that cords which wind evenly along each keep both ends within `tolerance` of it.
    pub(crate) fn parts(&self, from: Wire, to: Wire, tolerance: f64) -> f64 {
        // The sag grows with the square of the length. It is sampled at both ends and the middle
        // of the move, since an end that nears an anchor bends more.
        const SAMPLE: f64 = 0.125;
        let sag = |start: f64| {
            let [a, middle, b] = [0.0, 0.5, 1.0].map(|k| from.towards(&to, start + k * SAMPLE));
            let wound = self.wire(self.axes(a).towards(&self.axes(b), 0.5)).unwrap_or(middle);
            let [xy, uv] = middle.squared_steps(&wound);
            xy.max(uv).sqrt()
        };
        let worst =
            [0.0, 0.5 - SAMPLE / 2.0, 1.0 - SAMPLE].map(sag).into_iter().fold(0.0, f64::max);
        (worst / tolerance).sqrt() / SAMPLE
    }

    /// How far each cord would wind on this straight way, if it kept its fastest rate throughout.
    /// A distance is convex along a line, so that rate is at one of the way's two ends.
    pub(crate) fn fastest_winding(&self, from: Wire, to: Wire) -> [f64; 4] {
        let (starts, stops) = (self.each(from), self.each(to));
        std::array::from_fn(|i| {
            let ((anchor, a), (_, b)) = (starts[i], stops[i]);
            let rate = |at: [f64; 2]| {
                let outward =
                    (at[0] - anchor[0]) * (b[0] - a[0]) + (at[1] - anchor[1]) * (b[1] - a[1]);
                outward.abs() / distance(anchor, at)
            };
            rate(a).max(rate(b))
        })
    }

    /// The box in which all four cords pull.
    pub(crate) fn travel(&self) -> Travel {
        let [(xy_min, xy_max), (uv_min, uv_max)] = [self.xy, self.uv].map(|[a, b]| {
            let (left, right) = (a[0].min(b[0]), a[0].max(b[0]));
            let (side, above) = (SIDE_MARGIN * (right - left), HEADROOM * (right - left));
            ([left + side, f64::NEG_INFINITY], [right - side, a[1].min(b[1]) - above])
        });
        Travel {
            min: Wire { xy: xy_min, uv: uv_min }.coordinates(),
            max: Wire { xy: xy_max, uv: uv_max }.coordinates(),
        }
    }

    /// Whether all four pull with the wire at the origin.
    pub(crate) fn hold_the_origin(&self) -> bool {
        let Travel { min, max } = self.travel();
        min.iter().all(|&mm| mm <= 0.0) && max.iter().all(|&mm| mm > 0.0)
    }
}
