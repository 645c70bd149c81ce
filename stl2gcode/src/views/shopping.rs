//! The foam to buy and the blocks to saw.

use super::words::{counted, millimetres};
use crate::geometry::{Point, bounds};
use crate::job::{FoamTotal, Job, JobSheet, Totals, from_texts, to_microns};

/// Millimetres of foam beyond the farthest cut, which keep the waste in one piece.
const RIM: f64 = 10.0;

/// What one G-code file is cut from.
pub(super) struct Blank<'a> {
    pub(super) file: &'a str,
    pub(super) is_block: bool,
    /// The width that it needs at least; and a sheet's height, or a block's length along the wire.
    pub(super) size: [f64; 2],
}

/// All that comes from one thickness of the stock.
pub(super) struct Purchase<'a> {
    pub(super) stock: f64,
    pub(super) blanks: Vec<Blank<'a>>,
}

/// From the thinnest up.
pub(super) fn purchases(job: &Job) -> Vec<Purchase<'_>> {
    let mut sheets: Vec<(f64, &JobSheet)> =
        job.sheets.iter().map(|sheet| (sheet.stock, sheet)).collect();
    sheets.sort_by(|a, b| a.0.total_cmp(&b.0));
    let purchase = |same: &[(f64, _)]| Purchase {
        stock: same[0].0,
        blanks: same.iter().map(|&(_, sheet)| blank(sheet)).collect(),
    };
    sheets.chunk_by(|a, b| a.0 == b.0).map(purchase).collect()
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

fn blank(sheet: &JobSheet) -> Blank<'_> {
    let ends = sheet.parts.iter().flat_map(|part| {
        let rulings = part.pose().loops(&from_texts(&part.wire).unwrap_or_default()).concat();
        rulings.into_iter().flat_map(|ruling| [ruling.lower, ruling.upper])
    });
    let [x0, y0, x1, y1] = sheet.bounds;
    let used = (bounds(ends).1 - Point::new(x0, y0)).add_scalar(RIM).map(f64::ceil);
    let is_block = sheet.stock != sheet.thickness;
    let other = if is_block { sheet.thickness } else { used.y.min(y1 - y0) };
    Blank { file: &sheet.file, is_block, size: [used.x.min(x1 - x0), other].map(millimetres) }
}

impl Purchase<'_> {
    fn area(&self) -> f64 {
        self.blanks.iter().map(|blank| blank.size[0] * blank.size[1]).sum()
    }

    /// As in "2 sheets and 1 block, 0.84 m²".
    pub(super) fn in_short(&self) -> String {
        let count =
            |is_block| self.blanks.iter().filter(|blank| blank.is_block == is_block).count();
        let kinds =
            [(count(false), "sheet"), (count(true), "block")].into_iter().filter(|kind| kind.0 > 0);
        let kinds: Vec<String> = kinds.map(|(count, noun)| counted(count, noun)).collect();
        format!("{}, {:.2} m²", kinds.join(" and "), (self.area() / 1e4).ceil() / 100.0)
    }
}

impl Blank<'_> {
    pub(super) fn instruction(&self) -> String {
        let [width, other] = self.size;
        match self.is_block {
            true => format!(
                "Saw a block exactly {other} mm long and at least {width} mm wide. Lay it flat, with its length along the wire."
            ),
            false => format!("A sheet of at least {width} × {other} mm."),
        }
    }
}
