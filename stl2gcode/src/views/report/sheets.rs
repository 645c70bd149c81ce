//! The card of each sheet: how its foam stands, and which piece is which.

use gcode_spec::Machine;

use super::labels::{Label, put_on};
use super::pieces::Piece;
use super::stand::Stand;
use crate::geometry::{Point, Region};
use crate::job::{Job, JobSheet};
use crate::verify::Track;
use crate::views::shopping::Blank;
use crate::views::sketch::{Ink, Sketch};
use crate::views::web::short;
use crate::views::words::{counted, duration};

/// A sheet is so many letters across, which are then 8 points on a printed page.
const ACROSS: f64 = 60.0;

/// One with no more than so many pieces is so many letters across, which a phone shows whole.
const FEW: (usize, f64) = (3, 24.0);

pub(super) struct SheetCard<'a> {
    pub(super) file: &'a str,
    pub(super) description: String,
    pub(super) steps: Vec<String>,
    /// Each with its caption.
    pub(super) set_up: Vec<(String, Sketch)>,
    pub(super) seen_from: &'static str,
    pub(super) sketch: Sketch,
}

impl<'a> SheetCard<'a> {
    /// `pieces` are those of the whole job.
    pub(super) fn new(
        job: &'a Job,
        blank: &Blank,
        track: &Track,
        pieces: &[Piece],
        machine: &Machine,
    ) -> SheetCard<'a> {
        let sheet = &job.sheets[blank.number - 1];
        let stand = Stand::new(sheet, blank, track, machine);
        let own = Vec::from_iter(pieces.iter().filter(|piece| piece.sheet == blank.number));
        let mut sketch = drawn(sheet, stand.size, &own, machine);
        sketch.trail = Some(short(job.kerf.max(sketch.letter / 10.0)));
        SheetCard {
            file: &sheet.file,
            description: format!(
                "{} · {}",
                counted(own.len(), "part"),
                duration(sheet.expected_seconds())
            ),
            steps: stand.steps(),
            set_up: stand.sketches(),
            seen_from: stand.seen_from(),
            sketch,
        }
    }
}

/// To scale, on foam of this size.
fn drawn(sheet: &JobSheet, size: Point, pieces: &[&Piece], machine: &Machine) -> Sketch {
    let across = if pieces.len() <= FEW.0 { FEW.1 } else { ACROSS };
    let title = format!("The parts of {} and the wire's path", sheet.file);
    let mut sketch = Sketch::new(title, size.x.max(1.3 * size.y) / across);
    let corner = Point::new(sheet.bounds[0], sheet.bounds[1]);
    sketch.block(Ink::Stock, corner, corner + size);
    for [from, to] in machine.lanes(size.y).into_iter().filter(|lane| lane[0] < size.y) {
        sketch.block(
            Ink::Hidden,
            corner + Point::y() * from,
            corner + Point::new(size.x, to.min(size.y)),
        );
    }
    let label = |piece: &&Piece| {
        let (pose, shown) = (piece.pose, piece.shown_face());
        let faces: [Region; 2] =
            piece.faces.clone().map(|face| face.moved(|at| pose.point(at), pose.flipped));
        piece.draw(&mut sketch, &faces, shown);
        let arrow = Some(pose.point(piece.sides.upward) - pose.shift);
        Label { arrow, ..piece.label(piece.entry.name.clone(), &faces, shown) }
    };
    let labels = Vec::from_iter(pieces.iter().map(label));
    pieces
        .iter()
        .flat_map(|piece| &piece.entry.tabs)
        .for_each(|&tab| sketch.dot(Ink::Tab, tab.into()));
    sheet.burns.iter().for_each(|burn| sketch.dot(Ink::Burn, burn.at.into()));
    sketch.dot(Ink::Dot, Point::zeros());
    sketch.write_beside(Point::zeros(), -Point::x(), "0");
    put_on(&mut sketch, &labels, (Point::new(corner.x, 0.0), corner + size));
    sketch
}
