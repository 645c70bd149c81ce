//! A flat face as triangles that share every edge with its sides.

use std::collections::BTreeSet;

use super::{Ring, edges};

/// Counter-clockwise, as indices into the points of an outer ring and then of its holes.
pub(crate) fn triangles(rings: &[Ring]) -> Vec<[usize; 3]> {
    let mut starts = vec![0];
    for ring in rings {
        starts.push(starts[starts.len() - 1] + ring.len());
    }
    let (mut corners, points) = (Vec::new(), rings.iter().flatten().map(|&point| point.into()));
    earcut::Earcut::new().earcut(points, &starts[1..rings.len()], &mut corners);
    let mut triangles: Vec<[usize; 3]> = corners.as_chunks().0.to_vec();

    // `earcut` skips points on straight lines, which would leave cracks. Slivers close those.
    let mut open = BTreeSet::new();
    for ring in starts.windows(2) {
        open.extend(edges(&(ring[0]..ring[1]).collect::<Vec<_>>()));
    }
    for (a, b) in triangles.iter().flat_map(|triangle| edges(triangle)) {
        if !open.remove(&(a, b)) {
            open.insert((b, a));
        }
    }
    while let Some((first, mut last)) = open.pop_first() {
        while let Some(&(_, next)) =
            open.range((last, 0)..(last + 1, 0)).next().filter(|_| last != first)
        {
            open.remove(&(last, next));
            triangles.extend((next != first).then_some([first, last, next]));
            last = next;
        }
    }
    triangles
}
