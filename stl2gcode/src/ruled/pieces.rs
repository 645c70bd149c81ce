//! Finds which pieces of a run of sections hold together as one solid.

use crate::geometry::{Point, Region, Sets, edges, outward};

/// Pieces of neighbouring levels hold together if they share this many square millimetres.
const BOND: f64 = 0.1;

struct Island {
    /// The index of its section.
    level: usize,
    region: Region,
    extent: (Point, Point),
}

/// The largest connected piece of sections that rise in small steps. `between` gives further
/// sections from one index to the next, and is asked only where one piece ends and another begins.
pub(crate) fn largest(
    sections: Vec<Region>,
    between: impl Fn(usize) -> Vec<Region>,
) -> Vec<Region> {
    if sections.iter().all(|section| section.pieces.len() == 1) {
        return sections;
    }
    let count = sections.len();
    let pieces: Vec<Island> = sections
        .into_iter()
        .enumerate()
        .flat_map(|(level, section)| split(level, section))
        .collect();
    let mut bodies = Sets::new(pieces.len());
    for level in 1..count {
        let [from, middle, to] =
            [level - 1, level, level + 1].map(|k| pieces.partition_point(|piece| piece.level < k));
        let found = bonds(&pieces[from..middle], &pieces[middle..to], || between(level - 1));
        found.into_iter().for_each(|(below, above)| bodies.join(from + below, middle + above));
    }
    let mut volumes = vec![0.0; pieces.len()];
    pieces.iter().enumerate().for_each(|(i, piece)| volumes[bodies.root(i)] += piece.region.area());
    let largest = (0..pieces.len()).max_by(|&a, &b| f64::total_cmp(&volumes[a], &volumes[b]));
    let mut sections = vec![Region::default(); count];
    for (i, piece) in pieces.into_iter().enumerate() {
        if Some(bodies.root(i)) == largest {
            sections[piece.level].pieces.extend(piece.region.pieces);
        }
    }
    sections
}

fn split(level: usize, section: Region) -> impl Iterator<Item = Island> {
    section.split().map(move |region| {
        let extent = region.bounds();
        Island { level, region, extent }
    })
}

/// The indices of each pair that holds together, from one level to the next.
fn bonds(
    below: &[Island],
    above: &[Island],
    between: impl FnOnce() -> Vec<Region>,
) -> Vec<(usize, usize)> {
    let pairs = (0..below.len()).flat_map(|i| (0..above.len()).map(move |j| (i, j)));
    let mut bonds: Vec<_> = pairs.clone().filter(|&(i, j)| below[i].holds(&above[j])).collect();
    let is_loose = |&(i, j): &(usize, usize)| !bonds.iter().any(|bond| bond.0 == i || bond.1 == j);
    let loose: Vec<_> = pairs.filter(is_loose).collect();
    if !loose.is_empty() {
        let steps: Vec<Vec<Island>> =
            between().into_iter().map(|s| split(0, s).collect()).collect();
        for own in loose.chunk_by(|a, b| a.0 == b.0) {
            let reached = below[own[0].0].reaches(&steps);
            bonds.extend(
                own.iter().filter(|&&(_, j)| reached.iter().any(|piece| piece.holds(&above[j]))),
            );
        }
    }
    bonds
}

impl Island {
    fn holds(&self, other: &Island) -> bool {
        let (a, b) = (&self.region, &other.region);
        // Most pieces overlap widely, which a few points just inside one of them show at once.
        let is_shared = |one: &Region| {
            let ring = &one.pieces[0][0];
            let some = edges(ring).step_by(ring.len() / 8 + 1);
            let inside = some.map(|(p, q)| (p + q) / 2.0 - outward(q - p));
            inside.filter(|&point| a.contains(point) && b.contains(point)).count() >= 3
        };
        self.extent.0 < other.extent.1
            && other.extent.0 < self.extent.1
            && (is_shared(a) || is_shared(b) || a.intersection(b).area() > BOND)
    }

    /// The pieces of the last of the `steps` that a piece of each in turn joins to this one.
    fn reaches<'a>(&'a self, steps: &'a [Vec<Island>]) -> Vec<&'a Island> {
        steps.iter().fold(vec![self], |reached, next| {
            next.iter().filter(|piece| reached.iter().any(|before| before.holds(piece))).collect()
        })
    }
}
