//! Unites, intersects and subtracts rings, and undoes their crossings.
//!
//! Nearly all of our rings cross cleanly or not at all. Those are cut into [`arcs`] at their
//! crossings. Rings that touch or share an edge go to the general method, in [`touching`].
//!
//! With the general method alone, a whole job takes 37% more CPU time for the sample fuselage, 52%
//! more when that is hollow, 39% more for the benchmark's ball and 11% more for the planned aircraft.

mod arcs;
mod chains;
mod clusters;
mod grid;
mod pieces;
#[cfg(test)]
mod tests;
mod touching;

use super::Ring;
use chains::Chains;
use clusters::clusters;
use grid::Path;

/// How the second set of rings acts on the first.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Union,
    Intersection,
    Difference,
}

/// What a set of rings encloses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fill {
    /// All that they wind around, either way.
    NonZero,
    /// All that they wind around counter-clockwise.
    Positive,
    /// The same, but rings that only touch may be taken to overlap, or to lie apart.
    Loosely,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule(pub(super) Operation, pub(super) Fill);

impl Rule {
    /// Whether a place is kept that the two sets wind around so often.
    fn keeps(self, windings: [i32; 2]) -> bool {
        let [first, second] =
            windings.map(|w| if self.1 == Fill::NonZero { w != 0 } else { w > 0 });
        match self.0 {
            Operation::Union => first || second,
            Operation::Intersection => first && second,
            Operation::Difference => first && !second,
        }
    }
}

/// The connected pieces, each an outer ring followed by its holes.
pub(super) fn clip<'a>(
    first: impl IntoIterator<Item = &'a Ring>,
    second: impl IntoIterator<Item = &'a Ring>,
    rule: Rule,
) -> Vec<Vec<Ring>> {
    let mut rings: Vec<&Ring> = first.into_iter().collect();
    let firsts = rings.len();
    rings.extend(second);
    let of_cluster = |cluster: Vec<usize>| {
        let path = |index: usize| (grid::path(rings[index]), usize::from(index >= firsts));
        let paths: Vec<_> = cluster.into_iter().map(path).filter(|own| own.0.len() > 2).collect();
        crossing_cleanly(&paths, rule).unwrap_or_else(|| touching::clip(&paths, rule))
    };
    let pieces = clusters(&rings).into_iter().flat_map(of_cluster);
    pieces.map(|piece| piece.iter().map(|path| grid::ring(path)).collect()).collect()
}

/// Each path comes with the index of its set. `None` if any two edges touch.
fn crossing_cleanly(paths: &[(Path, usize)], rule: Rule) -> Option<Vec<Vec<Path>>> {
    pieces::nested(arcs::borders(&Chains::new(paths, rule.1 == Fill::Loosely), rule)?)
}
