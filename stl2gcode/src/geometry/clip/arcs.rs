//! Cuts paths into arcs at their crossings, and joins the arcs that bound what is kept.
//!
//! The windings beside a path change only where another crosses it. So they are counted once for
//! each group of paths that cross, and carried from arc to arc.

use std::ops::Range;

use nalgebra::Vector2;

use super::Rule;
use super::chains::{Chains, Crossing};
use super::grid::{Path, Spot, corners};

/// How often each of the two sets winds around a place.
type Windings = Vector2<i32>;

/// A stretch of a path, from one crossing to the next.
#[derive(Clone, Copy)]
struct Arc {
    path: usize,
    /// The edge on which it begins, and the place.
    edge: usize,
    at: Spot,
    /// The other arc that begins there.
    twin: usize,
    /// The twin sets out to its left.
    is_leftward: bool,
    /// On its right, less the path's own in [`Arcs::bases`].
    right: Windings,
}

/// An arc's index, and whether it is followed forwards.
type Way = (usize, bool);

struct Arcs<'a> {
    chains: &'a Chains,
    /// In the order of the paths and their edges.
    arcs: Vec<Arc>,
    of_path: Vec<Range<usize>>,
    bases: Vec<Windings>,
}

/// The rings around what the rule keeps, which lies on their left. `None` if edges touch, or
/// cross so nearly at one spot that their order is in doubt.
pub(super) fn borders(chains: &Chains, rule: Rule) -> Option<Vec<Path>> {
    let mut arcs = Arcs::new(chains, &chains.crossings()?);
    arcs.find_bases()?;
    let mut borders = Vec::new();
    for (path, (edges, _)) in chains.paths.iter().enumerate() {
        if arcs.of_path[path].is_empty()
            && let Some(forward) = arcs.sense(path, Windings::zeros(), rule)
        {
            let spots = edges.clone().map(|edge| chains.start(edge));
            borders.push(if forward { spots.collect() } else { spots.rev().collect() });
        }
    }
    let senses: Vec<_> =
        arcs.arcs.iter().map(|arc| arcs.sense(arc.path, arc.right, rule)).collect();
    let mut is_used = vec![false; senses.len()];
    for (index, sense) in senses.iter().enumerate() {
        if let Some(forward) = sense.filter(|_| !is_used[index]) {
            borders.push(arcs.border((index, forward), &senses, &mut is_used)?);
        }
    }
    Some(borders)
}

impl<'a> Arcs<'a> {
    fn new(chains: &'a Chains, crossings: &[Crossing]) -> Arcs<'a> {
        // Pass `2 k + side` is one edge's way through crossing `k`. Shares sort as their bits do.
        let key = |pass: usize| {
            let Crossing { edges, shares, .. } = &crossings[pass / 2];
            (edges[pass % 2], shares[pass % 2].to_bits(), pass)
        };
        let mut passes: Vec<_> = (0..2 * crossings.len()).map(key).collect();
        passes.sort_unstable();
        let mut places = vec![0; passes.len()];
        passes.iter().enumerate().for_each(|(place, pass)| places[pass.2] = place);

        let mut right = Windings::zeros();
        let arc = |&(edge, _, pass): &(usize, u64, usize)| {
            let Crossing { paths, at, is_leftward, .. } = crossings[pass / 2];
            let is_leftward = is_leftward == (pass % 2 == 0);
            // Every closed path crosses out as often as in, so this is zero again after each.
            right[chains.paths[paths[1 - pass % 2]].1] += if is_leftward { -1 } else { 1 };
            Arc { path: paths[pass % 2], edge, at, twin: places[pass ^ 1], is_leftward, right }
        };
        let arcs: Vec<Arc> = passes.iter().map(arc).collect();
        let first = |path: usize| arcs.partition_point(|arc| arc.path < path);
        let of_path = (0..chains.paths.len()).map(|path| first(path)..first(path + 1)).collect();
        Arcs { chains, arcs, of_path, bases: Vec::new() }
    }

    /// `None` if two arcs disagree about a place beside their crossing.
    fn find_bases(&mut self) -> Option<()> {
        let mut bases: Vec<Option<Windings>> = vec![None; self.of_path.len()];
        let mut pending = Vec::new();
        for path in 0..bases.len() {
            if bases[path].is_none() {
                let (edge, windings) = self.chains.winding_beside(path);
                let own = &self.arcs[self.of_path[path].clone()];
                let arc = own.iter().rfind(|arc| arc.edge < edge).map(|arc| arc.right);
                bases[path] = Some(Windings::from(windings) - arc.unwrap_or_default());
                pending.push(path);
            }
            while let Some(path) = pending.pop() {
                for index in self.of_path[path].clone() {
                    let (twin, known) = (self.arcs[index].twin, bases[path]?);
                    let base = known + self.right_of_both(index) - self.right_of_both(twin);
                    match bases[self.arcs[twin].path].replace(base) {
                        Some(other) => (other == base).then_some(())?,
                        None => pending.push(self.arcs[twin].path),
                    }
                }
            }
        }
        self.bases = bases.into_iter().flatten().collect();
        Some(())
    }

    /// Of the corner at an arc's start that lies right of both paths.
    fn right_of_both(&self, index: usize) -> Windings {
        self.arcs[if self.arcs[index].is_leftward { index } else { self.before(index) }].right
    }

    /// Whether what is kept lies on the left or on the right, if it lies on just one side.
    fn sense(&self, path: usize, right: Windings, rule: Rule) -> Option<bool> {
        let right = self.bases[path] + right;
        let left = right + Windings::ith(self.chains.paths[path].1, 1);
        let [left, right] = [left, right].map(|windings| rule.keeps(windings.into()));
        (left != right).then_some(left)
    }

    fn before(&self, index: usize) -> usize {
        let own = &self.of_path[self.arcs[index].path];
        (if index > own.start { index } else { own.end }) - 1
    }

    fn after(&self, index: usize) -> usize {
        let own = &self.of_path[self.arcs[index].path];
        if index + 1 < own.end { index + 1 } else { own.start }
    }

    /// The ring that turns as far left as it can at each crossing.
    fn border(&self, start: Way, senses: &[Option<bool>], is_used: &mut [bool]) -> Option<Path> {
        let (mut spots, mut way) = (Vec::new(), start);
        while !std::mem::replace(&mut is_used[way.0], true) {
            let (index, forward) = way;
            let reached = if forward { self.after(index) } else { index };
            let Arc { twin, is_leftward, at, .. } = self.arcs[reached];
            let from = spots.len();
            spots.extend(self.within(index));
            if !forward {
                spots[from..].reverse();
            }
            spots.push(at);
            let left = forward == is_leftward;
            let onward =
                |(arc, forward): Way| (if forward { arc } else { self.before(arc) }, forward);
            let mut ways =
                [(twin, left), (reached, forward), (twin, !left)].into_iter().map(onward);
            way = ways.find(|&(arc, forward)| senses[arc] == Some(forward))?;
        }
        (way == start).then(|| corners(spots.into_iter()))
    }

    /// The path's own corners between the two ends of an arc.
    fn within(&self, index: usize) -> impl Iterator<Item = Spot> {
        let (Arc { path, edge, .. }, next) = (self.arcs[index], self.after(index));
        let (edges, end) = (&self.chains.paths[path].0, self.arcs[next].edge + 1);
        let [before, after] = if next > index {
            [edge + 1..end, 0..0]
        } else {
            [edge + 1..edges.end, edges.start..end]
        };
        before.chain(after).map(|edge| self.chains.start(edge))
    }
}
