//! The boards to buy, and the sheets and blocks to saw from them.

use gcode_spec::Machine;

use super::boards::{Sawn, fits, laid_out};
use super::words::counted;
use crate::geometry::{Point, bounds};
use crate::job::{FoamTotal, Job, JobSheet, Totals, from_texts, to_microns, to_tenths};

/// Millimetres of foam beyond the farthest cut, which keep the waste in one piece.
const RIM: f64 = 10.0;

/// Insulation is sold in boards of about this size. It stands in where the job's sheet is only the
/// end of a block, and so no board.
const USUAL_BOARD: Point = Point::new(1200.0, 600.0);

/// What one G-code file is cut from.
pub(super) struct Blank<'a> {
    /// Of its sheet, counted from 1.
    pub(super) number: usize,
    pub(super) file: &'a str,
    pub(super) is_block: bool,
    /// The width that it needs at least; and a sheet's height, or a block's length along the wire.
    pub(super) size: [f64; 2],
    /// As much of that as the cuts need, without the lanes that only hold it.
    area: f64,
}

/// All that comes from one thickness of the stock.
pub(super) struct Purchase<'a> {
    pub(super) stock: f64,
    pub(super) blanks: Vec<Blank<'a>>,
    /// The length and the width of a board.
    pub(super) board: Point,
    /// Where the blanks lie on each.
    pub(super) boards: Vec<Vec<Sawn>>,
}

/// From the thinnest up.
pub(super) fn purchases(job: &Job) -> Vec<Purchase<'_>> {
    let machine = job.cutter("the job").ok().map(|cutter| cutter.machine);
    let mut sheets = Vec::from_iter((1..).zip(&job.sheets));
    sheets.sort_by(|a, b| a.1.stock.total_cmp(&b.1.stock));
    let purchase = |same: &[(usize, _)]| {
        let blanks = same.iter().map(|&(number, sheet)| Blank::of(number, sheet, machine.as_ref()));
        let blanks = Vec::from_iter(blanks);
        let sizes = Vec::from_iter(blanks.iter().map(|blank| Point::from(blank.size)));
        let board = board_for(&sizes, machine.as_ref().map_or(USUAL_BOARD, |own| own.sheet.into()));
        let stock = job.sheets[same[0].0 - 1].stock;
        Purchase { stock, blanks, board, boards: laid_out(&sizes, board) }
    };
    sheets.chunk_by(|a, b| a.1.stock == b.1.stock).map(purchase).collect()
}

/// The job's sheet, if each of these can be had from it.
fn board_for(sizes: &[Point], sheet: Point) -> Point {
    let sheet = sheet.map(to_tenths);
    if sizes.iter().all(|&size| fits(size, sheet)) {
        return sheet;
    }
    let lengthwise = |size: &Point| Point::new(size.max(), size.min()).map(f64::ceil);
    sizes.iter().map(lengthwise).fold(USUAL_BOARD, |board, size| board.sup(&size))
}

pub(crate) fn totals(job: &Job) -> Totals {
    let total = |foam: &Purchase| FoamTotal { stock: foam.stock, area_mm2: foam.area().round() };
    let volume: f64 = job.parts().map(|(part, _)| part.volume_mm3).sum();
    Totals {
        seconds: to_microns(job.sheets.iter().map(JobSheet::expected_seconds).sum()),
        parts: job.parts().count(),
        grams: to_microns(volume / 1e6 * job.density()),
        foam: purchases(job).iter().map(total).collect(),
    }
}

impl Purchase<'_> {
    fn area(&self) -> f64 {
        self.blanks.iter().map(|blank| blank.area).sum()
    }

    /// As in "2 sheets and 1 block".
    pub(super) fn gives(&self) -> String {
        let count =
            |is_block| self.blanks.iter().filter(|blank| blank.is_block == is_block).count();
        let kinds =
            [(count(false), "sheet"), (count(true), "block")].into_iter().filter(|kind| kind.0 > 0);
        Vec::from_iter(kinds.map(|(count, noun)| counted(count, noun))).join(" and ")
    }

    /// As in "2 sheets and 1 block, from 2 boards of 1250 x 600 mm".
    pub(super) fn in_short(&self) -> String {
        let (boards, Purchase { board, .. }) = (counted(self.boards.len(), "board"), self);
        format!("{}, from {boards} of {} x {} mm", self.gives(), board.x, board.y)
    }
}

impl<'a> Blank<'a> {
    fn of(number: usize, sheet: &'a JobSheet, machine: Option<&Machine>) -> Blank<'a> {
        let ends = sheet.parts.iter().flat_map(|part| {
            let rulings = part.pose().loops(&from_texts(&part.wire).unwrap_or_default()).concat();
            rulings.into_iter().flat_map(|ruling| [ruling.lower, ruling.upper])
        });
        let [x0, y0, x1, y1] = sheet.bounds;
        let whole = Point::new(x1 - x0, y1 - y0);
        let used = (bounds(ends).1 - Point::new(x0, y0)).add_scalar(RIM).map(f64::ceil).inf(&whole);
        let is_block = sheet.stock != sheet.thickness;
        let [width, other] =
            [used.x, if is_block { sheet.thickness } else { used.y }].map(to_tenths);
        // Wheels and clamps hold a sheet by its lanes.
        let has_lanes = !is_block && machine.is_some_and(|own| !own.lanes(whole.y).is_empty());
        let size = [width, if has_lanes { to_tenths(whole.y) } else { other }];
        Blank { number, file: &sheet.file, is_block, size, area: width * other }
    }

    pub(super) fn instruction(&self) -> String {
        let [width, other] = self.size;
        match self.is_block {
            true => format!("Saw a block exactly {other} mm long and at least {width} mm wide."),
            false => format!("A sheet of at least {width} × {other} mm."),
        }
    }
}
