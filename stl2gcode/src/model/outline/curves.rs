//! Curves as chains of points.

use crate::geometry::{Point, bounds, from_segment};

/// A curve is divided until it is within this share of its own size: 0.003 mm in a metre. Its size
/// in millimetres is not yet known, and the outline is thinned once it is.
const FINENESS: f64 = 3e-6;

/// A curve is first divided into this many pieces, so that no bend hides between its samples.
const PIECES: u32 = 8;

/// And each piece is halved at most so many times.
const HALVINGS: u32 = 10;

/// The points of a curve from 0 to 1, with both ends.
pub(super) fn flattened(curve: impl Fn(f64) -> Point) -> Vec<Point> {
    let shares = (0..=PIECES).rev().map(|k| f64::from(k) / f64::from(PIECES));
    let mut ahead: Vec<(f64, Point, u32)> = shares.map(|t| (t, curve(t), 0)).collect();
    let (low, high) = bounds(ahead.iter().map(|sample| sample.1));
    // Far from the origin, rounding alone would keep a small curve dividing.
    let tolerance = FINENESS * (high - low).norm() + 1e-12 * low.amax();
    let (mut points, mut done) = (vec![curve(0.0)], 0.0);
    ahead.pop();
    while let Some((t, point, depth)) = ahead.pop() {
        let (half, last) = (t.midpoint(done), points[points.len() - 1]);
        let middle = curve(half);
        if depth < HALVINGS && from_segment(middle, last, point).norm() > tolerance {
            ahead.extend([(t, point, depth + 1), (half, middle, depth + 1)]);
        } else {
            points.push(point);
            done = t;
        }
    }
    points
}

pub(super) fn bezier([a, b, c, d]: [Point; 4]) -> Vec<Point> {
    flattened(|t| {
        let s = 1.0 - t;
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    })
}

/// How a spline ends.
#[derive(Clone, Copy)]
pub(super) enum End {
    /// With this derivative.
    Heading(Point),
    /// As bent as at the point before it, which suits an airfoil.
    Parabola,
    /// With no bend, as CAD draws it.
    Straight,
}

/// The derivative at each of two or more points of the cubic spline through them, whose parameter
/// goes on by `steps`.
pub(super) fn derivatives(points: &[Point], steps: &[f64], ends: [End; 2]) -> Vec<Point> {
    let last = points.len() - 1;
    let slope = |i: usize| (points[i + 1] - points[i]) / steps[i];
    if last == 1 {
        return ends.map(|end| if let End::Heading(given) = end { given } else { slope(0) }).into();
    }
    // A row of the tridiagonal system: below, on and above the diagonal, and its right side.
    let row = |i: usize| match ends {
        [End::Heading(given), _] if i == 0 => ([0.0, 1.0, 0.0], given),
        [_, End::Heading(given)] if i == last => ([0.0, 1.0, 0.0], given),
        [End::Straight, _] if i == 0 => ([0.0, 2.0, 1.0], slope(0) * 3.0),
        [_, End::Straight] if i == last => ([1.0, 2.0, 0.0], slope(last - 1) * 3.0),
        _ if i == 0 => ([0.0, 1.0, 1.0], slope(0) * 2.0),
        _ if i == last => ([1.0, 1.0, 0.0], slope(last - 1) * 2.0),
        _ => {
            let (before, after) = (steps[i - 1], steps[i]);
            let right = (slope(i - 1) * after + slope(i) * before) * 3.0;
            ([after, 2.0 * (before + after), before], right)
        }
    };
    let mut swept: Vec<(f64, Point)> = Vec::new();
    for ([below, on, above], right) in (0..=last).map(row) {
        let (share, value) = swept.last().copied().unwrap_or_default();
        let pivot = on - below * share;
        swept.push((above / pivot, (right - value * below) / pivot));
    }
    for i in (0..last).rev() {
        swept[i].1 = swept[i].1 - swept[i + 1].1 * swept[i].0;
    }
    swept.into_iter().map(|(_, derivative)| derivative).collect()
}
