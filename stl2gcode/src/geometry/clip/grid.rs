//! The one grid on which all regions lie, and which keeps their shared edges identical.

use crate::geometry::{Point, Ring};

/// Steps in a millimetre. At 0.1 µm it is ten times finer than the G-code, and 32 bits still reach
/// [`REACH`].
const GRID: f64 = 1e4;

/// Coordinates are clamped to this many millimetres, which keeps the general method from overflowing.
const REACH: f64 = 50_000.0;

pub(super) type Spot = [i64; 2];

/// A ring on the grid.
pub(super) type Path = Vec<Spot>;

pub(super) fn path(ring: &[Point]) -> Path {
    let snap = |mm: f64| nearest(mm.clamp(-REACH, REACH) * GRID);
    corners(ring.iter().map(|point| [snap(point.x), snap(point.y)]))
}

pub(super) fn ring(path: &[Spot]) -> Ring {
    path.iter().map(|&[x, y]| Point::new(x as f64, y as f64) / GRID).collect()
}

/// As `round`, which on most processors is a call into a library.
pub(super) fn nearest(value: f64) -> i64 {
    (value + 0.5f64.copysign(value)) as i64
}

/// Twice the area of a triangle; positive if it turns left.
pub(super) fn turn(a: Spot, b: Spot, c: Spot) -> i128 {
    let times = |p: i64, q: i64| i128::from(p) * i128::from(q);
    times(b[0] - a[0], c[1] - a[1]) - times(b[1] - a[1], c[0] - a[0])
}

/// The closed path without the spots at which it stands still, goes straight on or turns back.
pub(super) fn corners(spots: impl ExactSizeIterator<Item = Spot>) -> Path {
    let mut path: Path = Vec::with_capacity(spots.len());
    for spot in spots {
        while matches!(path[..], [.., a, b] if turn(a, b, spot) == 0) {
            path.pop();
        }
        if path.last() != Some(&spot) {
            path.push(spot);
        }
    }
    let mut first = 0;
    while let [a, b, ..] = path[first..]
        && let [_, .., y, z] = path[first..]
    {
        match () {
            _ if turn(y, z, a) == 0 => drop(path.pop()),
            _ if turn(z, a, b) == 0 => first += 1,
            _ => break,
        }
    }
    path.drain(..first);
    path
}
