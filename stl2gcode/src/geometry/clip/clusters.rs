//! Sorts rings into groups that lie apart, so that work on many of them stays linear.

use crate::geometry::{Point, Ring, bounds};

/// Up to this many rings are quicker to take together than to sort.
const FEW: usize = 8;

/// Rings this many millimetres apart cannot come to touch when they are put on a grid.
const APART: f64 = 0.01;

/// Groups of indices, such that no ring touches or holds one of another group.
pub(super) fn clusters(rings: &[&Ring]) -> Vec<Vec<usize>> {
    let all: Vec<usize> = (0..rings.len()).collect();
    if rings.len() <= FEW {
        return vec![all];
    }
    let boxes: Vec<(Point, Point)> =
        rings.iter().map(|ring| bounds(ring.iter().copied())).collect();
    let (mut pending, mut done) = (vec![all], Vec::new());
    while let Some(group) = pending.pop() {
        let mut ways =
            (0..2).filter(|_| group.len() > FEW).map(|axis| strips(&group, &boxes, axis));
        match ways.find(|strips| strips.len() > 1) {
            Some(strips) => pending.extend(strips.into_iter().rev()),
            None => done.push(group),
        }
    }
    done
}

/// The group, divided at every gap along one axis.
fn strips(group: &[usize], boxes: &[(Point, Point)], axis: usize) -> Vec<Vec<usize>> {
    let mut sorted = group.to_vec();
    sorted.sort_by(|&a, &b| boxes[a].0[axis].total_cmp(&boxes[b].0[axis]));
    let (mut strips, mut reached) = (Vec::<Vec<usize>>::new(), f64::NEG_INFINITY);
    for index in sorted {
        match strips.last_mut() {
            Some(strip) if boxes[index].0[axis] <= reached + APART => strip.push(index),
            _ => strips.push(vec![index]),
        }
        reached = reached.max(boxes[index].1[axis]);
    }
    strips
}
