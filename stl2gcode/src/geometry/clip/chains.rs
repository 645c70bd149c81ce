//! Finds where paths cross, in exact arithmetic.
//!
//! A chain is a run of edges that keep their way along both axes. It cannot cross itself, and the
//! box around any stretch of it is that of the stretch's two ends.

use std::ops::Range;

use wide::f32x8;

use super::grid::{Path, Spot, nearest, turn};

/// Spots here are two to this power times finer than the grid, which leaves room to shake them.
const FINER: u32 = 20;

/// Two stretches of up to this many edges have all their boxes compared at once. That is quicker
/// than halving them further, since which halves meet cannot be predicted.
const LANES: usize = 8;

pub(super) struct Chains {
    /// Of all the paths, each ending with its first again. Edge `i` goes from spot `i` to the next.
    spots: Vec<Spot>,
    /// Their x and their y, rounded, which keeps their order; then [`LANES`] of padding.
    rounded: [Vec<f32>; 2],
    /// The edges of each path, and the index of its set.
    pub(super) paths: Vec<(Range<usize>, usize)>,
    /// From left to right.
    chains: Vec<Chain>,
}

#[derive(Clone, Copy)]
struct Chain {
    /// Its first and its last spot.
    ends: [usize; 2],
    path: usize,
    low: Spot,
    high: Spot,
}

pub(super) struct Crossing {
    pub(super) paths: [usize; 2],
    pub(super) edges: [usize; 2],
    /// How far along each edge it lies.
    pub(super) shares: [f64; 2],
    /// The second edge goes from the right of the first to its left.
    pub(super) is_leftward: bool,
    /// On the grid.
    pub(super) at: Spot,
}

impl Chains {
    /// Spots that are `shaken` move by under a quarter of the grid's step, so that no edges touch.
    pub(super) fn new(paths: &[(Path, usize)], shaken: bool) -> Chains {
        let spots = Vec::with_capacity(paths.iter().map(|(path, _)| path.len() + 1).sum());
        let rounded = Default::default();
        let mut all = Chains { spots, rounded, paths: Vec::new(), chains: Vec::new() };
        for (path, set) in paths {
            let first = all.spots.len();
            all.spots.extend(path.iter().zip(first as u64..).map(|(&[x, y], index)| {
                let [dx, dy] = if shaken { shake(index) } else { [0; 2] };
                [(x << FINER) + dx, (y << FINER) + dy]
            }));
            all.spots.push(all.spots[first]);
            all.add_chains(first..first + path.len());
            all.paths.push((first..first + path.len(), *set));
        }
        all.chains.sort_unstable_by_key(|chain| (chain.low[0], chain.ends[0]));
        all.rounded = [0, 1]
            .map(|k| all.spots.iter().map(|spot| spot[k] as f32).chain([0.0; LANES]).collect());
        all
    }

    fn add_chains(&mut self, edges: Range<usize>) {
        let spots = &self.spots;
        let way = |i: usize| (spots[i + 1][0] > spots[i][0], spots[i + 1][1] > spots[i][1]);
        let mut first = edges.start;
        while first < edges.end {
            let own = way(first);
            let last = (first + 1..edges.end).find(|&i| way(i) != own).unwrap_or(edges.end);
            let ([a, b], [c, d]) = (spots[first], spots[last]);
            let (low, high) = ([a.min(c), b.min(d)], [a.max(c), b.max(d)]);
            self.chains.push(Chain { ends: [first, last], path: self.paths.len(), low, high });
            first = last;
        }
    }

    /// Where an edge begins, on the grid.
    pub(super) fn start(&self, edge: usize) -> Spot {
        self.spots[edge].map(|value| (value + (1 << (FINER - 1))) >> FINER)
    }

    /// `None` if two edges touch.
    pub(super) fn crossings(&self) -> Option<Vec<Crossing>> {
        let mut found = Vec::new();
        for (index, a) in self.chains.iter().enumerate() {
            for b in self.chains[index + 1..].iter().take_while(|b| b.low[0] <= a.high[0]) {
                if (a.low[1] <= b.high[1]) & (b.low[1] <= a.high[1]) {
                    self.cross([a.path, b.path], a.ends, b.ends, &mut found)?;
                }
            }
        }
        Some(found)
    }

    /// Adds the crossings of two stretches whose boxes meet.
    fn cross(
        &self,
        paths: [usize; 2],
        a: [usize; 2],
        b: [usize; 2],
        found: &mut Vec<Crossing>,
    ) -> Option<()> {
        if a[1] - a[0] < b[1] - b[0] {
            return self.cross([paths[1], paths[0]], b, a, found);
        }
        if a[1] - a[0] <= LANES {
            let mut pairs = self.near_pairs(a, b);
            while pairs != 0 {
                let pair = pairs.trailing_zeros() as usize;
                self.cross_edges(paths, [a[0] + pair % LANES, b[0] + pair / LANES], found)?;
                pairs &= pairs - 1;
            }
            return Some(());
        }
        let middle = a[0].midpoint(a[1]);
        for half in [[a[0], middle], [middle, a[1]]] {
            if self.boxes_meet(half, b) {
                self.cross(paths, half, b, found)?;
            }
        }
        Some(())
    }

    #[inline]
    fn boxes_meet(&self, a: [usize; 2], b: [usize; 2]) -> bool {
        let (p, q, r, s) = (self.spots[a[0]], self.spots[a[1]], self.spots[b[0]], self.spots[b[1]]);
        let meets =
            |k: usize| (p[k].min(q[k]) <= r[k].max(s[k])) & (r[k].min(s[k]) <= p[k].max(q[k]));
        meets(0) & meets(1)
    }

    /// For each edge of the short stretch `b`, a byte with a bit for each of `a` that it may meet.
    #[inline]
    fn near_pairs(&self, a: [usize; 2], b: [usize; 2]) -> u64 {
        let extents = |values: &[f32]| {
            let lanes = |first: usize| f32x8::from(&values[first..first + LANES]);
            let (from, to) = (lanes(a[0]), lanes(a[0] + 1));
            (from.fast_min(to), from.fast_max(to))
        };
        let (xs, ys) = (extents(&self.rounded[0]), extents(&self.rounded[1]));
        let meets = |(low, high): (f32x8, f32x8), ends: &[f32]| {
            let (from, to) = (f32x8::splat(ends[0]), f32x8::splat(ends[1]));
            low.simd_le(from.fast_max(to)) & from.fast_min(to).simd_le(high)
        };
        let ends = |k: usize| self.rounded[k][b[0]..=b[1]].windows(2);
        let (mut pairs, held) = (0, (1 << (a[1] - a[0])) - 1);
        for (place, (x, y)) in ends(0).zip(ends(1)).enumerate() {
            pairs |=
                u64::from((meets(xs, x) & meets(ys, y)).to_bitmask() & held) << (LANES * place);
        }
        pairs
    }

    fn cross_edges(
        &self,
        paths: [usize; 2],
        edges @ [i, j]: [usize; 2],
        found: &mut Vec<Crossing>,
    ) -> Option<()> {
        let apart = i.abs_diff(j);
        let adjoin =
            paths[0] == paths[1] && (apart == 1 || apart + 1 == self.paths[paths[0]].0.len());
        if adjoin || !self.boxes_meet([i, i + 1], [j, j + 1]) {
            return Some(());
        }
        let [a, b, c, d] = [i, i + 1, j, j + 1].map(|index| self.spots[index]);
        let is_aside = |[p, q]: [i128; 2]| p > 0 && q > 0 || p < 0 && q < 0;
        let second = [turn(a, b, c), turn(a, b, d)];
        if is_aside(second) {
            return Some(());
        }
        let first = [turn(c, d, a), turn(c, d, b)];
        if is_aside(first) {
            return Some(());
        }
        (!first.contains(&0) && !second.contains(&0)).then(|| {
            let shares = [first, second].map(|[p, q]| p as f64 / (p - q) as f64);
            let along = |k: usize| a[k] as f64 + (b[k] - a[k]) as f64 * shares[0];
            let at = [0, 1].map(|k| nearest(along(k) / f64::from(1 << FINER)));
            found.push(Crossing { paths, edges, shares, is_leftward: second[1] > 0, at });
        })
    }

    /// An edge of a path, and how often each set winds around what lies just right of its start.
    pub(super) fn winding_beside(&self, path: usize) -> (usize, [i32; 2]) {
        let (edges, set) = self.paths[path].clone();
        let edge = edges.clone().min_by_key(|&index| self.spots[index]).unwrap_or(edges.start);
        let (spot, before) = (self.spots[edge], if edge > edges.start { edge } else { edges.end });
        let mut windings = [0; 2];
        // No more of the path lies left of its leftmost spot.
        windings[set] -= i32::from(turn(self.spots[before - 1], spot, self.spots[edge + 1]) < 0);
        let left = self.chains.iter().take_while(|chain| chain.low[0] <= spot[0]);
        for chain in left.filter(|c| c.path != path && (c.low[1]..c.high[1]).contains(&spot[1])) {
            let own = &self.spots[chain.ends[0]..=chain.ends[1]];
            let rises = own[0][1] <= spot[1];
            let past = own.partition_point(|other| (other[1] <= spot[1]) == rises);
            if (turn(own[past - 1], own[past], spot) < 0) == rises {
                windings[self.paths[chain.path].1] += if rises { -1 } else { 1 };
            }
        }
        (edge, windings)
    }
}

/// A move that looks random, and is the same on every computer.
fn shake(index: u64) -> [i64; 2] {
    let mixed = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    [mixed, mixed << 24].map(|bits| bits.cast_signed() >> (65 - FINER))
}
