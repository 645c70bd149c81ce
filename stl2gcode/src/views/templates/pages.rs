//! Drawings on pages: small ones in rows, and a large one over several pages that overlap.

use super::pen::{Pen, Stroke};
use crate::geometry::{Point, circle, rectangle};

/// In mm. Home printers reach to about 6 from the edge.
const MARGIN: f64 = 8.0;

/// For the scale bar and the caption.
const FOOT: f64 = 12.0;

/// What neighbouring tiles both show, in mm. The registration marks stand in its middle.
const OVERLAP: f64 = 14.0;

/// The length of the scale bar, in mm.
const BAR: u8 = 100;

/// Something to print at full size, with its lower left corner at the origin.
pub(super) trait Drawing {
    fn name(&self) -> &str;
    fn size(&self) -> Point;
    /// For the foot of its page.
    fn hint(&self) -> &'static str;
    fn draw(&self, pen: &mut Pen);
}

pub(super) struct PaperPage<'a> {
    pub(super) size: Point,
    /// Each with where its corner lies in the window.
    drawings: Vec<(&'a dyn Drawing, Point)>,
    /// The column and the row of this tile, from the top left, and how many there are of each.
    tile: Option<[[usize; 2]; 2]>,
}

/// What a page of this size has room for.
fn window(page: Point) -> Point {
    page - Point::new(2.0 * MARGIN, 2.0 * MARGIN + FOOT)
}

/// Columns and rows.
fn tiles_needed(drawing: &dyn Drawing, page: Point) -> [usize; 2] {
    let pitch = window(page).add_scalar(-OVERLAP);
    [0, 1].map(|axis| ((drawing.size()[axis] - OVERLAP) / pitch[axis]).ceil().max(1.0) as usize)
}

/// In the order given, with the first and the last page of each, counted from 1. `paper` is upright; a
/// page is turned where that saves paper.
pub(super) fn lay_out<'a>(
    drawings: &[&'a dyn Drawing],
    paper: Point,
) -> (Vec<PaperPage<'a>>, Vec<[usize; 2]>) {
    let (mut pages, mut numbers) = (Vec::<PaperPage>::new(), Vec::new());
    for &drawing in drawings {
        if pages.last_mut().is_some_and(|page| page.take(drawing)) {
            numbers.push([pages.len(); 2]);
            continue;
        }
        let count = |size: &Point| tiles_needed(drawing, *size).iter().product::<usize>();
        let size = if count(&paper.yx()) < count(&paper) { paper.yx() } else { paper };
        let (counts @ [columns, rows], room) = (tiles_needed(drawing, size), window(size));
        numbers.push([pages.len() + 1, pages.len() + rows * columns]);
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let passed =
                room.add_scalar(-OVERLAP).component_mul(&Point::new(-(column as f64), row as f64));
            let corner = Point::new(0.0, room.y - drawing.size().y) + passed;
            let tile = (counts != [1, 1]).then_some([[column, row], counts]);
            pages.push(PaperPage { size, drawings: vec![(drawing, corner)], tile });
        }
    }
    (pages, numbers)
}

impl<'a> PaperPage<'a> {
    /// Adds a drawing beside the last one, or else below all, if there is room.
    fn take(&mut self, drawing: &'a dyn Drawing) -> bool {
        let room = window(self.size);
        let Some(&(last, corner)) = self.drawings.last().filter(|_| self.tile.is_none()) else {
            return false;
        };
        let lowest = self.drawings.iter().map(|(_, corner)| corner.y).fold(room.y, f64::min);
        let tops = [corner + last.size(), Point::new(0.0, lowest)];
        let mut corners = tops.into_iter().map(|top| top - Point::new(0.0, drawing.size().y));
        let found = corners.find(|corner| corner.y >= 0.0 && corner.x + drawing.size().x <= room.x);
        self.drawings.extend(found.map(|corner| (drawing, corner)));
        found.is_some()
    }

    /// The page's content stream.
    pub(super) fn draw(&self, caption: &str) -> Vec<u8> {
        let (mut pen, origin, room) =
            (Pen::new(), Point::new(MARGIN, MARGIN + FOOT), window(self.size));
        for (drawing, corner) in &self.drawings {
            pen.window(origin, room, origin + corner, |pen| drawing.draw(pen));
        }
        let mut hint = self.drawings[0].0.hint().to_owned();
        if let Some(tile @ [[column, row], [columns, rows]]) = self.tile {
            let name = self.drawings[0].0.name();
            hint = format!(
                "{name}: row {} of {rows}, column {} of {columns}. Lay circle on circle.",
                row + 1,
                column + 1
            );
            register(&mut pen, origin, room, tile);
        }
        scale_bar(&mut pen, Point::new(MARGIN, MARGIN + 4.0));
        let beside = MARGIN + f64::from(BAR) + 5.0;
        pen.text(Point::new(beside, MARGIN + 4.0), 2.6, caption);
        pen.text(Point::new(beside, MARGIN), 2.6, &hint);
        pen.finish()
    }
}

/// Marks at each corner that this tile shares with another.
fn register(
    pen: &mut Pen,
    origin: Point,
    room: Point,
    [[column, row], [columns, rows]]: [[usize; 2]; 2],
) {
    let (low, high) =
        (origin.add_scalar(OVERLAP / 2.0), (origin + room).add_scalar(-OVERLAP / 2.0));
    let [left, right, above, below] = [column > 0, column + 1 < columns, row > 0, row + 1 < rows];
    let shared = [left || below, right || below, right || above, left || above];
    for (centre, _) in rectangle(low, high).into_iter().zip(shared).filter(|(_, shared)| *shared) {
        pen.ring(Stroke::Fine, &circle(centre, 3.0));
        for arm in [Point::x(), Point::y()].map(|arm| arm * 5.0) {
            pen.line(Stroke::Fine, &[centre - arm, centre + arm]);
        }
    }
}

fn scale_bar(pen: &mut Pen, start: Point) {
    let along = |mm: u8| start + Point::new(f64::from(mm), 0.0);
    pen.line(Stroke::Outline, &[start, along(BAR)]);
    for mm in (0..=BAR).step_by(10) {
        pen.line(
            Stroke::Fine,
            &[along(mm), along(mm) + Point::new(0.0, if mm % 50 == 0 { 3.0 } else { 1.5 })],
        );
    }
    pen.text(
        start - Point::new(0.0, 4.0),
        2.6,
        &format!("This bar must measure {BAR} mm. Print at actual size."),
    );
}
