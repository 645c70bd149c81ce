//! The splines of a DXF drawing: by control points, or else through fit points.

use dxf::entities::Spline;
use nalgebra::Vector3;

use super::super::curves::{End, bezier, derivatives, flattened};
use super::super::error::{MOST_POINTS, OutlineError, Place, within};
use crate::geometry::Point;

/// AutoCAD's own limit.
const HIGHEST_DEGREE: i32 = 11;

/// A closed spline is fitted this many points past each end, where the end no longer shows.
const OVERLAP: usize = 12;

pub(super) fn points(spline: &Spline) -> Result<Vec<Point>, OutlineError> {
    if spline.control_points.is_empty() { through(spline) } else { controlled(spline) }
}

/// Pieces that follow each other, as one line.
pub(super) fn joined(pieces: impl Iterator<Item = Vec<Point>>) -> Result<Vec<Point>, OutlineError> {
    let mut line = Vec::new();
    for piece in pieces {
        line.pop();
        line.extend(piece);
        within(line.len(), MOST_POINTS, "points on its curves")?;
    }
    Ok(line)
}

/// A rational B-spline, by de Boor's method.
fn controlled(spline: &Spline) -> Result<Vec<Point>, OutlineError> {
    let Spline { control_points, knot_values: knots, weight_values: weights, .. } = spline;
    let (count, degree) = (control_points.len(), spline.degree_of_curve as usize);
    let is_sound = (1..=HIGHEST_DEGREE).contains(&spline.degree_of_curve)
        && count > degree
        && knots.len() == count + degree + 1
        && knots.is_sorted()
        && (weights.is_empty() || weights.len() == count)
        && weights.iter().all(|&weight| weight > 0.0);
    if !is_sound {
        let at = Place(flat(&control_points[0]));
        return Err(OutlineError::Damaged(format!(
            "the spline from {at} has wrong knots or weights"
        )));
    }
    let weighted = |i: usize| flat(&control_points[i]).push(1.0) * *weights.get(i).unwrap_or(&1.0);
    let at = |span: usize, share: f64| {
        let t = knots[span] + (knots[span + 1] - knots[span]) * share;
        let mut points: Vec<Vector3<f64>> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let (from, to) = (knots[span + j - degree], knots[span + 1 + j - round]);
                points[j] = points[j - 1].lerp(&points[j], (t - from) / (to - from));
            }
        }
        points[degree].xy() / points[degree].z
    };
    let spans = (degree..count).filter(|&span| knots[span] < knots[span + 1]);
    joined(spans.map(|span| flattened(|share| at(span, share))))
}

/// A cubic spline whose parameter is the distance from point to point, as CAD draws it.
fn through(spline: &Spline) -> Result<Vec<Point>, OutlineError> {
    let mut points: Vec<Point> = spline.fit_points.iter().map(flat).collect();
    points.dedup_by(|a, b| (*a - *b).norm() < 1e-9);
    if points.len() < 2 {
        return Ok(points);
    }
    let mut pieces = 0..points.len() - 1;
    let mut ends = [&spline.start_tangent, &spline.end_tangent]
        .map(|way| flat(way).try_normalize(1e-9).map_or(End::Straight, End::Heading));
    if spline.is_closed() && points.len() > 2 {
        let count = points.len() - usize::from((points[0] - points[pieces.end]).norm() < 1e-9);
        points = points[..count].iter().copied().cycle().take(count + 2 * OVERLAP + 1).collect();
        (pieces, ends) = (OVERLAP..OVERLAP + count, [End::Straight; 2]);
    }
    let steps: Vec<f64> = points.windows(2).map(|two| (two[1] - two[0]).norm()).collect();
    let ways = derivatives(&points, &steps, ends);
    joined(pieces.map(|i| {
        let (from, to, third) = (points[i], points[i + 1], steps[i] / 3.0);
        bezier([from, from + ways[i] * third, to - ways[i + 1] * third, to])
    }))
}

pub(super) fn flat(point: &dxf::Point) -> Point {
    Point::new(point.x, point.y)
}
