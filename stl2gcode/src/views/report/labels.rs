//! Puts names on a drawing: each on its own foam, or else beside the drawing with a line to a dot on
//! that foam. No name lies on waste, and none on another.

use crate::geometry::{Outline, Point, Region, edges, rectangle};
use crate::views::sketch::{Ink, LINE, Role, Sketch, Words};

/// Letters between the drawing and the names beside it, in which their lines fan out.
const GAP: f64 = 1.3;

/// Letters between two names in a row.
const SPACE: f64 = 0.5;

pub(super) struct Label {
    pub(super) text: String,
    pub(super) role: Role,
    /// What is named.
    pub(super) face: Region,
    /// The direction of the arrow that follows the name, if one does.
    pub(super) arrow: Option<Point>,
}

/// `around` is the box that holds all of their faces.
pub(super) fn put_on(sketch: &mut Sketch, labels: &[Label], around: (Point, Point)) {
    let (mut rows, mut room) = ([Vec::new(), Vec::new()], [around.1.x - around.0.x; 2]);
    for label in labels {
        let (outline, size) = (Outline::of(&label.face), label.size(sketch));
        let places = deepest_first(&label.face, &outline);
        let fits = |is_turned: bool| {
            let half = if is_turned { size.yx() } else { size } / 2.0;
            Some((*places.iter().find(|&&at| holds(&outline, at, half))?, is_turned))
        };
        match (fits(false).or_else(|| fits(true)), places.first()) {
            (Some((centre, is_turned)), _) => label.write(sketch, centre, is_turned),
            (None, dot) => {
                let dot = dot.copied().unwrap_or(around.0);
                let nearer = usize::from(2.0 * dot.y >= around.0.y + around.1.y);
                let width = size.x + SPACE * sketch.letter;
                let row = [nearer, 1 - nearer]
                    .into_iter()
                    .find(|&row| room[row] >= width)
                    .unwrap_or(nearer);
                room[row] -= width;
                rows[row].push((dot, label));
            }
        }
    }
    for (row, (edge, side)) in rows.iter_mut().zip([(around.0.y, -1.0), (around.1.y, 1.0)]) {
        row.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        beside(sketch, row, [around.0.x, around.1.x], edge + side * GAP * sketch.letter, side);
    }
}

/// One row of names, from the height `y` on towards `side`. Those that are too many stand upright.
fn beside(sketch: &mut Sketch, row: &[(Point, &Label)], ends: [f64; 2], y: f64, side: f64) {
    let sizes = Vec::from_iter(row.iter().map(|(_, label)| label.size(sketch)));
    let space = SPACE * sketch.letter;
    let is_turned =
        row.len() > 1 && sizes.iter().map(|size| size.x + space).sum::<f64>() > ends[1] - ends[0];
    let sizes = Vec::from_iter(sizes.iter().map(|&size| if is_turned { size.yx() } else { size }));
    let wanted = row.iter().zip(&sizes).map(|((dot, _), size)| (dot.x, size.x + space));
    for ((&(dot, label), size), x) in row.iter().zip(&sizes).zip(spread(wanted, ends)) {
        sketch.line(Ink::Thin, [dot, Point::new(x, y)]);
        sketch.dot(Ink::Dot, dot);
        label.write(sketch, Point::new(x, y + side * size.y / 2.0), is_turned);
    }
}

/// The middles of things in a row, each given by where it would be and by its width. They keep their
/// order, and stay between the ends if there is room.
fn spread(wanted: impl Iterator<Item = (f64, f64)>, [from, to]: [f64; 2]) -> Vec<f64> {
    let (mut row, mut free) = (Vec::new(), from);
    for (middle, width) in wanted {
        free = free.max(middle - width / 2.0) + width;
        row.push((free - width / 2.0, width));
    }
    let mut free = to.max(from + row.iter().map(|own| own.1).sum::<f64>());
    for (middle, width) in row.iter_mut().rev() {
        *middle = middle.min(free - *width / 2.0);
        free = *middle - *width / 2.0;
    }
    row.into_iter().map(|own| own.0).collect()
}

fn deepest_first(face: &Region, outline: &Outline) -> Vec<Point> {
    let inside = face.centroid().filter(|&at| face.contains(at)).into_iter().chain(face.spine());
    let mut places = Vec::from_iter(inside.map(|at| (outline.distance(at, f64::INFINITY), at)));
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    places.into_iter().map(|own| own.1).collect()
}

/// Whether a box whose centre is on the foam is all on it.
fn holds(outline: &Outline, centre: Point, half: Point) -> bool {
    !edges(&rectangle(centre - half, centre + half)).any(|(a, b)| outline.crosses(a, b))
        && outline.corners().all(|corner| ((corner - centre).abs() - half).max() > 0.0)
}

impl Label {
    fn size(&self, sketch: &Sketch) -> Point {
        sketch.size_of(&self.text) + Point::x() * self.arrow_room(sketch)
    }

    fn arrow_room(&self, sketch: &Sketch) -> f64 {
        self.arrow.map_or(0.0, |_| LINE * sketch.letter)
    }

    fn write(&self, sketch: &mut Sketch, centre: Point, is_turned: bool) {
        let along = if is_turned { Point::y() } else { Point::x() };
        if let Some(way) = self.arrow.map(|way| way * 0.45 * sketch.letter) {
            let middle = centre + along * sketch.size_of(&self.text).x / 2.0;
            sketch.arrow(middle - way, middle + way);
        }
        let centre = centre - along * self.arrow_room(sketch) / 2.0;
        sketch.words.push(Words { text: self.text.clone(), centre, is_turned, role: self.role });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowded_row_keeps_its_order_and_its_ends_and_a_sparse_one_stays_where_it_is() {
        let row = |middles: &[f64]| spread(middles.iter().map(|&at| (at, 10.0)), [0.0, 100.0]);
        assert_eq!(row(&[20.0, 70.0]), [20.0, 70.0]);
        assert_eq!(row(&[1.0, 2.0, 98.0, 99.0]), [5.0, 15.0, 85.0, 95.0]);
        assert_eq!(row(&[50.0; 12]), Vec::from_iter((0..12).map(|k| f64::from(5 + 10 * k))));
    }
}
