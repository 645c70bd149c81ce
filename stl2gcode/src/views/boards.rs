//! Lays rectangles out on boards, so that each saw cut goes right across what is left.

use crate::geometry::Point;

/// Millimetres that a saw takes, with as much again for a cut that wanders.
const SAW: f64 = 3.0;

/// One rectangle on its board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sawn {
    /// Among the sizes that were given.
    pub(super) index: usize,
    pub(super) low: Point,
    pub(super) high: Point,
}

/// Whether a rectangle can be had from another, turned or not.
pub(super) fn fits(size: Point, room: Point) -> bool {
    size.max() <= room.max() && size.min() <= room.min()
}

/// What each board gives. The largest go first, each into the least offcut that holds it.
/// All of them must fit a board.
pub(super) fn laid_out(sizes: &[Point], board: Point) -> Vec<Vec<Sawn>> {
    let mut order = Vec::from_iter(0..sizes.len());
    order.sort_by(|&a, &b| sizes[b].product().total_cmp(&sizes[a].product()));
    let (mut boards, mut offcuts) = (Vec::new(), Vec::<Offcut>::new());
    for index in order {
        let holding = (0..offcuts.len()).filter(|&at| fits(sizes[index], offcuts[at].size));
        let area = |at: &usize| offcuts[*at].size.product();
        let offcut = match holding.min_by(|a, b| area(a).total_cmp(&area(b))) {
            Some(at) => offcuts.remove(at),
            None => {
                boards.push(Vec::new());
                Offcut { board: boards.len() - 1, low: Point::zeros(), size: board }
            }
        };
        let ways = [sizes[index], sizes[index].yx()].into_iter();
        let ways = ways.filter(|size| (size - offcut.size).max() <= 0.0);
        let largest = |size: &Point| offcut.rest(*size)[0].size.product();
        let size = ways.min_by(|a, b| largest(b).total_cmp(&largest(a))).unwrap_or(sizes[index]);
        boards[offcut.board].push(Sawn { index, low: offcut.low, high: offcut.low + size });
        offcuts.extend(offcut.rest(size).into_iter().filter(|rest| rest.size.min() > 0.0));
    }
    boards
}

#[derive(Clone, Copy)]
struct Offcut {
    board: usize,
    low: Point,
    size: Point,
}

impl Offcut {
    /// The two that are left when its corner is sawn out, the first of them as large as can be.
    fn rest(&self, taken: Point) -> [Offcut; 2] {
        let beyond = |axis: usize, across: f64| {
            let mut rest = *self;
            rest.low[axis] += taken[axis] + SAW;
            rest.size[axis] = (rest.size[axis] - taken[axis] - SAW).max(0.0);
            rest.size[1 - axis] = across;
            rest
        };
        let [one, other] =
            [0, 1].map(|axis| [beyond(axis, self.size[1 - axis]), beyond(1 - axis, taken[axis])]);
        if one[0].size.product() >= other[0].size.product() { one } else { other }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const BOARD: Point = Point::new(1200.0, 600.0);

    #[test]
    fn four_quarters_less_the_saw_come_from_one_board_and_four_whole_quarters_do_not() {
        assert_eq!(laid_out(&[Point::new(298.0, 598.0); 3], BOARD).len(), 1);
        assert_eq!(laid_out(&[Point::new(297.0, 598.0); 4], BOARD).len(), 1);
        assert_eq!(laid_out(&[Point::new(300.0, 600.0); 4], BOARD).len(), 2);
    }

    proptest! {
        #[test]
        fn each_rectangle_is_once_on_a_board_at_its_size_and_a_saw_cut_from_the_others(
            sizes in prop::collection::vec((1u32..=600, 1u32..=1200), 1..30)
        ) {
            let sizes = Vec::from_iter(sizes.iter().map(|&(x, y)| Point::new(x.into(), y.into())));
            let boards = laid_out(&sizes, BOARD);
            let mut found = Vec::from_iter(boards.iter().flatten().map(|own| own.index));
            found.sort_unstable();
            prop_assert_eq!(found, Vec::from_iter(0..sizes.len()));
            for board in &boards {
                for (at, own) in board.iter().enumerate() {
                    let size = own.high - own.low;
                    prop_assert!(size == sizes[own.index] || size == sizes[own.index].yx());
                    prop_assert!(own.low.min() >= 0.0 && (own.high - BOARD).max() <= 0.0);
                    let gap = |other: &Sawn| (own.low - other.high).sup(&(other.low - own.high)).max();
                    prop_assert!(board[..at].iter().all(|other| gap(other) >= SAW));
                }
            }
        }
    }
}
