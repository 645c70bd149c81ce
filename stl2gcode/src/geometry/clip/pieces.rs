//! Sorts rings that do not cross into connected pieces.

use super::grid::{Path, Spot, turn};
use crate::geometry::edges;

struct Border {
    path: Path,
    /// Twice the area; negative for a hole.
    area: i128,
    low: Spot,
    high: Spot,
}

/// Each outer ring followed by its holes, all from left to right. `None` if a hole lies in none.
pub(super) fn nested(paths: Vec<Path>) -> Option<Vec<Vec<Path>>> {
    let mut borders: Vec<Border> = paths.into_iter().filter_map(Border::new).collect();
    borders.sort_by_key(|border| border.path[usize::from(border.area > 0)]);
    let (outers, holes): (Vec<_>, Vec<_>) = borders.into_iter().partition(|own| own.area > 0);
    let owner = |hole: &Border| {
        let mut around: Vec<usize> = (0..outers.len()).filter(|&i| outers[i].spans(hole)).collect();
        around.sort_by_key(|&index| outers[index].area);
        let largest = around.pop()?;
        Some(around.into_iter().find(|&index| outers[index].holds(hole)).unwrap_or(largest))
    };
    let owners: Vec<usize> = holes.iter().map(owner).collect::<Option<_>>()?;
    let mut pieces: Vec<Vec<Path>> = outers.into_iter().map(|outer| vec![outer.path]).collect();
    holes.into_iter().zip(owners).for_each(|(hole, owner)| pieces[owner].push(hole.path));
    Some(pieces)
}

impl Border {
    /// `None` for a sliver that is thinner than the grid, which may have turned inside out on it.
    fn new(mut path: Path) -> Option<Border> {
        let first = *path.first()?;
        let (mut area, mut length, mut low, mut high) = (0, 0, first, first);
        for (a, b) in edges(&path) {
            area += turn(first, a, b);
            length += (b[0] - a[0]).abs().max((b[1] - a[1]).abs());
            low = [low[0].min(a[0]), low[1].min(a[1])];
            high = [high[0].max(a[0]), high[1].max(a[1])];
        }
        // It begins where the general method would begin it.
        let leftmost = (0..path.len()).min_by_key(|&index| path[index])?;
        path.rotate_left(leftmost);
        path.rotate_right(usize::from(area > 0));
        (area.abs() > i128::from(length)).then_some(Border { path, area, low, high })
    }

    fn spans(&self, other: &Border) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    /// By most of three corners of the hole, since it may touch this ring at one.
    fn holds(&self, hole: &Border) -> bool {
        let is_inside = |third: &usize| {
            let spot = hole.path[third * hole.path.len() / 3];
            let passes = |&(a, b): &(Spot, Spot)| {
                (a[1] > spot[1]) != (b[1] > spot[1]) && (turn(a, b, spot) > 0) == (b[1] > a[1])
            };
            edges(&self.path).filter(passes).count() % 2 == 1
        };
        (0..3).filter(is_inside).count() > 1
    }
}
