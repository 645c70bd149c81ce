//! The boxes of one node of an outline's tree.
//!
//! They are stored by coordinate and tested all at once, without a branch for each: which of them
//! a line meets cannot be predicted, and wrong guesses cost more than the arithmetic.

use std::array::from_fn;

use super::Point;

/// Edges in a leaf and boxes in a node.
pub(super) const FAN: usize = 8;

/// The lowest and the highest corner.
pub(super) type Extent = (Point, Point);

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// For x and for y, of each box.
    centres: [[f64; FAN]; 2],
    halves: [[f64; FAN]; 2],
    /// One bit for each box that is in use.
    used: u8,
}

impl Node {
    /// From at most [`FAN`] boxes.
    pub(super) fn new(extents: &[Extent]) -> Node {
        let mut node = Node { centres: [[0.0; FAN]; 2], halves: [[0.0; FAN]; 2], used: 0 };
        for (i, (low, high)) in extents.iter().enumerate() {
            for axis in 0..2 {
                node.centres[axis][i] = (low[axis] + high[axis]) / 2.0;
                // The slack keeps rounding from hiding an edge that ends on the box's side.
                node.halves[axis][i] = (high[axis] - low[axis]) / 2.0 + 1e-9;
            }
            node.used |= 1 << i;
        }
        node
    }

    /// The indices of the boxes that `meets` accepts, by their centres and half sizes.
    #[inline]
    pub(super) fn met(&self, meets: &impl Fn(Point, Point) -> bool) -> impl Iterator<Item = usize> {
        let is_met: [bool; FAN] = from_fn(|i| meets(self.centre(i), self.half(i)));
        let mut bits = self.used & (0..FAN).fold(0, |bits, i| bits | u8::from(is_met[i]) << i);
        std::iter::from_fn(move || {
            let next = (bits != 0).then(|| bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            next
        })
    }

    /// From the point to each box; infinite for those not in use.
    pub(super) fn squared_distances(&self, point: Point) -> [f64; FAN] {
        let gap = |i: usize| ((point - self.centre(i)).abs() - self.half(i)).map(|mm| mm.max(0.0));
        from_fn(|i| if self.used >> i & 1 == 1 { gap(i).norm_squared() } else { f64::INFINITY })
    }

    #[inline]
    fn centre(&self, i: usize) -> Point {
        Point::new(self.centres[0][i], self.centres[1][i])
    }

    #[inline]
    fn half(&self, i: usize) -> Point {
        Point::new(self.halves[0][i], self.halves[1][i])
    }
}
