//! Balances a loop's springs within the tilt limit.

use nalgebra::{Matrix2, Matrix4, Vector4};

use super::springs::Row;
use crate::geometry::Point;
use crate::ruled::Ruling;

/// A ring is solved as a chain that overlaps itself by this many rulings at each end. A ruling
/// hardly feels one this far away, and what is lost vanishes as the forces come to balance.
const OVERLAP: usize = 8;

/// Stiffness of the stop at the tilt limit: far above any spring towards the model.
const STOP: f64 = 1e4;

/// No ruling moves by more than this share of the longest lean in one step: beyond it, the
/// pulls that were found no longer hold.
const STRIDE: f64 = 0.35;

/// Moves the rulings to the balance of `rows`.
pub(super) fn step(ring: &mut [Ruling], mut rows: Vec<Row>, reach: f64) {
    let half = |ruling: &Ruling| ruling.lean() / 2.0;
    let lean_of = |vector: &Vector4<f64>| Point::new(vector[2], vector[3]);
    let mut stopped = vec![false; ring.len()];
    for ((row, ruling), stopped) in rows.iter_mut().zip(&*ring).zip(&mut stopped) {
        let lean = half(ruling);
        if lean.norm() > 0.4999 * reach && lean.dot(&lean_of(&row.force)) > 0.0 {
            stop(row, lean, lean, reach);
            *stopped = true;
        }
    }
    let mut moves = balance(&rows);
    let mut again = false;
    for (i, ruling) in ring.iter().enumerate() {
        let wanted = half(ruling) + lean_of(&moves[i]);
        if !stopped[i] && wanted.norm() > 0.505 * reach {
            stop(&mut rows[i], half(ruling), wanted, reach);
            again = true;
        }
    }
    if again {
        moves = balance(&rows);
    }
    for (ruling, change) in ring.iter_mut().zip(moves) {
        let change = change.cap_magnitude((STRIDE * reach).max(2.0));
        if change.iter().all(|value| value.is_finite()) {
            let (middle, lean) = (change.xy(), lean_of(&change));
            let (lower, upper) = (ruling.lower + middle - lean, ruling.upper + middle + lean);
            *ruling = Ruling { lower, upper }.within(reach);
        }
    }
}

/// Holds the half lean, now `lean`, on the limit in the direction of `wanted`.
fn stop(row: &mut Row, lean: Point, wanted: Point, reach: f64) {
    let direction = wanted.try_normalize(1e-12).unwrap_or_default();
    let out = Vector4::new(0.0, 0.0, direction.x, direction.y);
    let around = Vector4::new(0.0, 0.0, -direction.y, direction.x);
    // The limit is a circle: pressing on it resists sliding along its tangent.
    let pressure = row.force.dot(&out).max(0.0);
    row.own += out * out.transpose() * STOP;
    row.own += around * around.transpose() * (2.0 * pressure / reach.max(1e-3));
    row.force += out * (STOP * (reach / 2.0 - direction.dot(&lean)));
}

/// Thomas's algorithm on blocks.
fn balance(rows: &[Row]) -> Vec<Vector4<f64>> {
    let count = rows.len();
    let chain = rows.iter().cycle().skip(count - OVERLAP % count).take(count + 2 * OVERLAP);
    let mut reduced: Vec<(Matrix4<f64>, Vector4<f64>)> = Vec::with_capacity(count + 2 * OVERLAP);
    let (mut taken, mut pulled) = (Matrix4::zeros(), Vector4::zeros());
    for row in chain {
        let inverse = inverted(&(row.own - taken));
        let (carry, moved) = (inverse * row.next, inverse * (row.force - pulled));
        (taken, pulled) = (row.next * carry, row.next * moved);
        reduced.push((carry, moved));
    }
    for i in (OVERLAP..reduced.len() - 1).rev() {
        let correction = reduced[i].0 * reduced[i + 1].1;
        reduced[i].1 -= correction;
    }
    reduced[OVERLAP..OVERLAP + count].iter().map(|&(_, change)| change).collect()
}

/// The inverse of a symmetric matrix that is positive, by its quarters.
#[inline]
fn inverted(whole: &Matrix4<f64>) -> Matrix4<f64> {
    let quarter = |row: usize, column: usize| whole.fixed_view::<2, 2>(row, column).into_owned();
    let inverse = |own: Matrix2<f64>| {
        Matrix2::new(own.m22, -own.m12, -own.m12, own.m11)
            * (1.0 / (own.m11 * own.m22 - own.m12 * own.m12))
    };
    let (first, corner) = (inverse(quarter(0, 0)), quarter(0, 2));
    let through = first * corner;
    let d = inverse(quarter(2, 2) - corner.transpose() * through);
    let b = -through * d;
    let a = first - b * through.transpose();
    Matrix4::from([
        [a.m11, a.m21, b.m11, b.m12],
        [a.m21, a.m22, b.m21, b.m22],
        [b.m11, b.m21, d.m11, d.m21],
        [b.m12, b.m22, d.m21, d.m22],
    ])
}
