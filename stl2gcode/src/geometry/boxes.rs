//! A tree of boxes around a run of segments, which finds those that a question may concern.
//!
//! Neighbouring edges of a ring lie close together, so boxes around runs of them make a good tree
//! with no sorting. The fit builds one for every level at every step, which an R-tree would make
//! many times slower. The boxes of a node are tested all at once and in single precision: which of
//! them are met cannot be predicted, and wrong guesses cost more than the arithmetic.

use std::array::from_fn;

use wide::f32x8;

use super::Point;

/// Boxes in a node.
const FAN: usize = 8;

/// Enough for a thousand million segments.
const MOST_TIERS: usize = 10;

/// A box counts as met within this share of the largest coordinate, which is over ten times what
/// rounding can move it. So no segment is missed, and the exact test is the caller's.
const SLACK: f32 = 2e-6;

/// For x and for y, the least and the greatest value of each box. Those not in use are inside out.
type Node = [[f32x8; 2]; 2];

#[derive(Clone, Default)]
pub(super) struct Boxes {
    /// Tier by tier, from the segments' own boxes up to one node.
    nodes: Vec<Node>,
    starts: [u32; MOST_TIERS],
    top: usize,
    /// The largest coordinate.
    size: f32,
}

impl Boxes {
    pub(super) fn new<T>(segments: &[T], ends: impl Fn(&T) -> [Point; 2]) -> Boxes {
        let mut nodes: Vec<Node> = Vec::with_capacity(segments.len() / (FAN - 1) + 4);
        let own = |segment: &T, axis: usize| {
            let [a, b] = ends(segment);
            let (a, b) = (a[axis] as f32, b[axis] as f32);
            [lesser(a, b), greater(a, b)]
        };
        // Full runs go apart from the last, so that their loops have a known length.
        let (full, last) = segments.as_chunks::<FAN>();
        nodes.extend(full.iter().map(|run| node(run, own)));
        nodes.extend((!last.is_empty()).then(|| node(last, own)));
        let (mut starts, mut top) = ([0; MOST_TIERS], 0);
        while nodes.len() > starts[top] as usize + 1 {
            let below = starts[top] as usize..nodes.len();
            top += 1;
            starts[top] = below.end as u32;
            for first in below.clone().step_by(FAN) {
                nodes.push(node(&nodes[first..below.end.min(first + FAN)], extent));
            }
        }
        let ends = nodes.last().into_iter().flat_map(|root| [extent(root, 0), extent(root, 1)]);
        Boxes { size: ends.flatten().map(f32::abs).fold(0.0, greater), nodes, starts, top }
    }

    /// Reports, in their order, the segments that may meet the endless line through `start`.
    #[inline]
    pub(super) fn on_line(&self, start: Point, direction: Point, report: impl FnMut(usize)) {
        let normal = Point::new(direction.y, -direction.x);
        let slack = self.slack(start) * (normal.x.abs() + normal.y.abs()) as f32;
        let [least, most] = [-slack, slack].map(|by| f32x8::splat(normal.dot(&start) as f32 + by));
        let [x, y] = [normal.x, normal.y].map(|share| f32x8::splat(share as f32));
        let [i, j] = [normal.x, normal.y].map(|share| usize::from(share < 0.0));
        let meets = |[xs, ys]: &Node| {
            (x * xs[i] + y * ys[j]).simd_le(most) & least.simd_le(x * xs[1 - i] + y * ys[1 - j])
        };
        self.visit(meets, report);
    }

    /// The same for the box from `low` to `high`, which may be endless.
    #[inline]
    pub(super) fn within(&self, low: Point, high: Point, report: impl FnMut(usize)) {
        let slack = SLACK * self.size;
        let low = [low.x, low.y].map(|value| f32x8::splat(value as f32 - slack));
        let high =
            [high.x, high.y].map(|value| f32x8::splat(lesser(value as f32 + slack, f32::MAX)));
        let meets = |node: &Node| {
            let along = |k: usize| node[k][0].simd_le(high[k]) & low[k].simd_le(node[k][1]);
            along(0) & along(1)
        };
        self.visit(meets, report);
    }

    /// Offers the segments that may lie within a squared distance of the point, about the nearest
    /// first. `offer` returns the squared distance that matters from then on.
    pub(super) fn nearest_first(
        &self,
        point: Point,
        most: f64,
        mut offer: impl FnMut(usize) -> f64,
    ) {
        let slack = self.slack(point);
        let around =
            [point.x, point.y].map(|at| [slack, -slack].map(|by| f32x8::splat(at as f32 + by)));
        if !self.nodes.is_empty() && (point.x + point.y).abs() < f64::from(f32::MAX) {
            self.search([self.top, 0], &around, &mut (most as f32), &mut offer);
        }
    }

    fn slack(&self, point: Point) -> f32 {
        SLACK * (self.size + (point.x.abs() + point.y.abs()) as f32)
    }

    #[inline]
    fn visit(&self, meets: impl Fn(&Node) -> f32x8, mut report: impl FnMut(usize)) {
        let Some(root) = self.nodes.last() else { return };
        // Of the node that is open in each tier, the boxes that are met and not yet entered.
        let (mut pending, mut tier, mut node) = ([0; MOST_TIERS], self.top, 0);
        let mut met = meets(root).to_bitmask();
        loop {
            while met == 0 {
                if tier == self.top {
                    return;
                }
                (tier, node, met) = (tier + 1, node / FAN, pending[tier + 1]);
            }
            let index = node * FAN + met.trailing_zeros() as usize;
            met &= met - 1;
            if tier == 0 {
                report(index);
            } else {
                (pending[tier], tier, node) = (met, tier - 1, index);
                met = meets(&self.nodes[self.starts[tier] as usize + node]).to_bitmask();
            }
        }
    }

    fn search(
        &self,
        [tier, node]: [usize; 2],
        around: &Node,
        most: &mut f32,
        offer: &mut impl FnMut(usize) -> f64,
    ) {
        let own = &self.nodes[self.starts[tier] as usize + node];
        let gap = |k: usize| {
            (own[k][0] - around[k][0]).fast_max(around[k][1] - own[k][1]).fast_max(f32x8::ZERO)
        };
        let gaps = (gap(0) * gap(0) + gap(1) * gap(1)).to_array();
        // The bits of a float that is not negative sort as it does, and the last three name its box.
        let mut keys: [u32; FAN] = from_fn(|i| gaps[i].to_bits() & !7 | i as u32);
        loop {
            let key = keys.into_iter().fold(u32::MAX, u32::min);
            if key & !7 >= most.to_bits() {
                return;
            }
            let index = node * FAN + key as usize % FAN;
            keys[index % FAN] = u32::MAX;
            match tier {
                0 => *most = offer(index) as f32,
                _ => self.search([tier - 1, index], around, most, offer),
            }
        }
    }
}

/// The node for at most [`FAN`] items, given the least and the greatest value of each along an axis.
#[inline(always)]
fn node<T>(items: &[T], extent: impl Fn(&T, usize) -> [f32; 2]) -> Node {
    let mut node = [[[f32::INFINITY; FAN], [f32::NEG_INFINITY; FAN]]; 2];
    for (i, item) in items.iter().take(FAN).enumerate() {
        for (axis, [low, high]) in node.iter_mut().enumerate() {
            [low[i], high[i]] = extent(item, axis);
        }
    }
    let [[a, b], [c, d]] = node;
    [[f32x8::new(a), f32x8::new(b)], [f32x8::new(c), f32x8::new(d)]]
}

#[inline]
fn extent(node: &Node, axis: usize) -> [f32; 2] {
    [by_halves(node[axis][0], lesser), by_halves(node[axis][1], greater)]
}

/// Three steps deep, where a fold would be seven.
#[inline]
fn by_halves(values: f32x8, pick: impl Fn(f32, f32) -> f32) -> f32 {
    let [a, b, c, d, e, f, g, h] = values.to_array();
    pick(pick(pick(a, e), pick(c, g)), pick(pick(b, f), pick(d, h)))
}

/// One instruction, where `min` takes several to mind what is not a number.
fn lesser(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

fn greater(a: f32, b: f32) -> f32 {
    if b > a { b } else { a }
}
