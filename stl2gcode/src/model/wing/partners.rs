//! Decides which outline and which hole of one station continues which of the station before.
//!
//! They are paired so that the sum of the squares of their moves is least. Two tubes that crossed
//! would have a greater sum than the same two swapped, so none do.

use nalgebra::Vector3;

use super::Station;
use super::error::WingError;
use crate::geometry::{Point, Region, Ring, bounds, signed_area};

/// The pairing of two holes is in doubt if the line from one to the other turns so far, from station
/// to station, that this is its cosine: 70 degrees. At 90 it could as well have turned the other way.
const DOUBTFUL: f64 = 0.35;
/// Holes whose centres are within this share of the outline's length lie one above the other.
const ABREAST: f64 = 1e-3;

/// A ring, by its index among all those of its region.
#[derive(Clone, Copy)]
struct Mark {
    index: usize,
    centre: Point,
    /// Its centre in the box around the region, and its size, as shares of the box's length.
    features: Vector3<f64>,
}

/// For each ring of the first end, the index of its partner among those of the second. `drawn` are
/// the same stations before anything was cut out of them.
pub(super) fn partners(ends: &[Station; 2], drawn: [&Station; 2]) -> Result<Vec<usize>, WingError> {
    let regions = ends.each_ref().map(|end| &end.profile.region);
    let ([before, own], line) = (regions.map(marks), ends[1].line);
    let unlike = || {
        let [other, own] = regions.map(contents);
        WingError::Unlike { line, own, other }
    };
    if contents(regions[0]) != contents(regions[1]) {
        return Err(unlike());
    }
    let stated = stated(drawn, [&before, &own]);
    let outers = [&before, &own].map(|pieces| Vec::from_iter(pieces.iter().map(|piece| piece[0])));
    let mut partners = vec![0; regions[0].rings().count()];
    for (piece, outer) in before.iter().zip(matched(&outers[0], outers[1].clone())) {
        let other = own.iter().find(|other| other[0].index == outer.index).ok_or_else(unlike)?;
        let (mut holes, mut others) = (piece[1..].to_vec(), other[1..].to_vec());
        for &[from, to] in &stated {
            partners[from] = to;
            holes.retain(|hole| hole.index != from);
            others.retain(|hole| hole.index != to);
        }
        if holes.len() != others.len() {
            return Err(unlike());
        }
        let others = matched(&holes, others);
        if is_in_doubt(&holes, &others) {
            return Err(WingError::Holes { line, example: (1..=counted(&own).len()).collect() });
        }
        partners[piece[0].index] = outer.index;
        holes.iter().zip(others).for_each(|(hole, other)| partners[hole.index] = other.index);
    }
    Ok(partners)
}

fn contents(region: &Region) -> String {
    let (pieces, holes) = (region.pieces.len(), region.rings().count() - region.pieces.len());
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    format!("{pieces} outline{} and {holes} hole{}", plural(pieces), plural(holes))
}

/// Piece by piece, with the outline first.
fn marks(region: &Region) -> Vec<Vec<Mark>> {
    let ((low, high), mut indices) = (region.bounds(), 0..);
    let mut mark = |ring: &Ring| {
        let (from, to) = bounds(ring.iter().copied());
        let centre = (from + to) / 2.0;
        let features = (centre - low).push(signed_area(ring).abs().sqrt()) / (high.x - low.x);
        Mark { index: indices.next().unwrap_or_default(), centre, features }
    };
    region.pieces.iter().map(|piece| piece.iter().map(&mut mark).collect()).collect()
}

/// The holes as a user counts them: from the nose, and of two that are abreast the upper first.
fn counted(pieces: &[Vec<Mark>]) -> Vec<Mark> {
    let mut holes = Vec::from_iter(pieces.iter().flat_map(|piece| &piece[1..]).copied());
    holes.sort_by(|a, b| a.features.x.total_cmp(&b.features.x));
    for abreast in holes.chunk_by_mut(|a, b| b.features.x - a.features.x < ABREAST) {
        abreast.sort_by(|a, b| b.features.y.total_cmp(&a.features.y));
    }
    holes
}

/// The pairs of rings that the second station's `holes` gives.
fn stated(drawn: [&Station; 2], finished: [&[Vec<Mark>]; 2]) -> Vec<[usize; 2]> {
    let [before, own] = [0, 1].map(|end| {
        let all = counted(finished[end]);
        let nearest = |hole: Mark| {
            let away = |other: &&Mark| (other.centre - hole.centre).norm();
            all.iter().min_by(|a, b| away(a).total_cmp(&away(b))).map(|found| found.index)
        };
        Vec::from_iter(counted(&marks(&drawn[end].profile.region)).into_iter().filter_map(nearest))
    });
    let order = drawn[1].holes.iter().flatten();
    before
        .into_iter()
        .zip(order)
        .filter_map(|(from, number)| Some([from, *own.get(number - 1)?]))
        .collect()
}

/// `others` in the order of their partners.
fn matched(marks: &[Mark], mut others: Vec<Mark>) -> Vec<Mark> {
    // Each swap lowers the sum, so the swapping ends.
    let mut has_swapped = true;
    while std::mem::take(&mut has_swapped) {
        for (i, j) in pairs(marks.len()) {
            if (marks[i].features - marks[j].features)
                .dot(&(others[i].features - others[j].features))
                < -1e-12
            {
                others.swap(i, j);
                has_swapped = true;
            }
        }
    }
    others
}

fn is_in_doubt(marks: &[Mark], others: &[Mark]) -> bool {
    pairs(marks.len()).any(|(i, j)| {
        let [from, to] = [marks, others].map(|own| own[i].features - own[j].features);
        from.dot(&to) < DOUBTFUL * from.norm() * to.norm()
    })
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|i| (0..i).map(move |j| (i, j)))
}
