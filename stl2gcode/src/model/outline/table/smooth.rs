//! A smooth outline through every point of a table, which keeps its corners and adds no wave.
//!
//! Between corners it is a cubic spline, in a parameter that runs evenly round a parabolic nose.
//! The spline's directions are then held between those of the table's own sides, and each piece
//! within the triangle of its tangents. So the outline bends only the way that the table does, and
//! a flat stays flat.

use super::super::curves::{End, bezier, derivatives};
use crate::geometry::{Point, Ring, rotated, turn};

/// A table of fewer points is a polygon: a wedge, a diamond or a bevelled plate.
const FEWEST: usize = 11;

/// Behind the nose, even a coarse table of a smooth airfoil turns by less than this many radians.
const SHARP: f64 = 0.6;

/// The nose is this share of the chord.
const NOSE: f64 = 0.05;

/// A lesser turn, as at a flap's hinge, is a corner if it is over this many radians, and this many
/// times both the turn and the curvature on either side.
const KINK: [f64; 2] = [0.04, 4.0];

/// Behind a round nose the thickness grows as the root of x, and behind a sharp one as x.
const ROUND_POWER: f64 = 0.75;

/// A piece turns at one end by at most this many times the turn of the table at its other end.
/// Only then can a cubic do without a wave.
const LOPSIDED: f64 = 3.0;

/// `points` go from the tail to the tail, with x from 0 to 1, and no two in a row are the same.
pub(super) fn smoothed(points: &[Point]) -> Ring {
    let nose = (0..points.len()).min_by(|&a, &b| points[a].x.total_cmp(&points[b].x)).unwrap_or(0);
    if points.len() < FEWEST || !(2..points.len() - 2).contains(&nose) {
        return points.to_vec();
    }
    let radius = nose_radius(&points[nose - 1..=nose + 1]);
    let is_round = is_round(&points[nose - 2..=nose + 2]);
    let is_corner = |&i: &usize| match points[i].x < NOSE {
        _ if i == 0 || i == points.len() - 1 => true,
        true if is_round => false,
        _ => i == nose || is_corner(points, i),
    };
    let corners: Vec<usize> = (0..points.len()).filter(is_corner).collect();
    let radius = is_round.then_some(radius);
    let mut ring: Ring =
        corners.windows(2).flat_map(|two| curve(&points[two[0]..=two[1]], radius)).collect();
    ring.dedup();
    ring
}

/// Of the parabola through the foremost point and its neighbours.
fn nose_radius(three: &[Point]) -> f64 {
    let roots = three[0].x.sqrt() + three[2].x.sqrt();
    let across = (three[0].y - three[2].y) / roots.max(1e-9);
    (across * across / 2.0).clamp(1e-4, 0.5)
}

/// By the five points around the foremost.
fn is_round(five: &[Point]) -> bool {
    let [near, far] = [1, 2].map(|k| {
        let (a, b) = (five[2 - k], five[2 + k]);
        let roots = a.x.sqrt() + b.x.sqrt();
        Point::new(roots * roots, (a.y - b.y).abs())
    });
    let is_blunt = turn(five[2] - five[1], five[3] - five[2]).abs() < 2.0 * SHARP;
    is_blunt || libm::log(far.y / near.y) < ROUND_POWER * libm::log(far.x / near.x)
}

fn is_corner(points: &[Point], i: usize) -> bool {
    // The turn at a point, and that over the length of its two sides.
    let bend = |i: usize| match points.get(i.wrapping_sub(1)).zip(points.get(i + 1)) {
        Some((before, after)) => {
            let (from, to) = (points[i] - before, after - points[i]);
            Point::new(1.0, 1.0 / (from.norm() + to.norm())) * turn(from, to).abs()
        }
        None => Point::zeros(),
    };
    let (own, beside) = (bend(i), bend(i - 1).sup(&bend(i + 1)));
    own.x > SHARP || (own.x > KINK[0] && (own - beside * KINK[1]).min() > 0.0)
}

/// From one corner to the next. `radius` is that of the nose, if it is round.
fn curve(points: &[Point], radius: Option<f64>) -> Vec<Point> {
    let sides: Vec<Point> = points.windows(2).map(|two| two[1] - two[0]).collect();
    let step = |two: &[Point]| {
        let root = two[0].x.sqrt().midpoint(two[1].x.sqrt());
        (two[1] - two[0]).norm() / radius.map_or(1.0, |r| (root * root + r / 2.0).sqrt())
    };
    let steps: Vec<f64> = points.windows(2).map(step).collect();
    let derivatives = derivatives(points, &steps, [End::Parabola; 2]);
    let ways = directions(&sides, &derivatives);
    let piece = |i: usize| {
        let mut handles = [i, i + 1].map(|end| derivatives[end].norm() * steps[i] / 3.0);
        let (start, end) = (turn(ways[i], sides[i]), turn(sides[i], ways[i + 1]));
        // How far each tangent goes before it meets the other.
        let meeting = match libm::sin(start + end) {
            across if start * end >= 0.0 && across.abs() > 1e-12 => {
                [end, start].map(|angle| (libm::sin(angle) / across).abs().min(1.0))
            }
            _ => [0.4; 2],
        };
        (0..2).for_each(|k| handles[k] = handles[k].min(meeting[k] * sides[i].norm()));
        let (from, to) = (points[i], points[i + 1]);
        bezier([from, from + ways[i] * handles[0], to - ways[i + 1] * handles[1], to])
    };
    (0..sides.len()).flat_map(piece).collect()
}

/// The unit direction at each point: the spline's, as far as that makes no wave.
fn directions(sides: &[Point], derivatives: &[Point]) -> Vec<Point> {
    let last = sides.len();
    if last == 1 {
        return vec![sides[0].normalize(); 2];
    }
    // An end is taken to bend as its neighbour does.
    let bend = |i: usize| turn(sides[i.clamp(1, last - 1) - 1], sides[i.clamp(1, last - 1)]);
    let direction = |i: usize| {
        let (own, side) = (bend(i), sides[i.max(1) - 1].normalize());
        let wanted = turn(side, derivatives[i]) * own.signum();
        let turned = if i == 0 {
            wanted.clamp(-own.abs(), 0.0)
        } else if i == last {
            wanted.clamp(0.0, own.abs())
        } else {
            let most = (LOPSIDED * bend(i - 1).abs()).min(own.abs());
            let least = (own.abs() - LOPSIDED * bend(i + 1).abs()).max(0.0);
            wanted.clamp(least.min(most), least.max(most))
        };
        rotated(side, turned * own.signum())
    };
    (0..=last).map(direction).collect()
}
