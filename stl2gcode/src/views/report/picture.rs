//! A part's two faces, for drawing on its sheet and in its layer.

use rayon::prelude::*;

use crate::geometry::{Point, Region, bounds};
use crate::job::{Job, JobPart};
use crate::ruled::{Part, Pose};
use crate::views::web::{Frame, add_line, outline, text_at};

/// Outlines are drawn to this many millimetres, a tenth of a pixel on a sheet.
const FINENESS: f64 = 0.05;
/// Millimetres of paper around a template.
const MARGIN: f64 = 4.0;

pub(super) struct Drawn<'a> {
    pub(super) entry: &'a JobPart,
    /// Counted from 0.
    pub(super) sheet: usize,
    pub(super) pose: Pose,
    pub(super) part: &'a Part,
    /// The lower and the upper face, in the stack frame.
    pub(super) faces: [Region; 2],
}

/// One drawing of a part, from above.
pub(super) struct Picture {
    pub(super) name: String,
    pub(super) flipped: bool,
    pub(super) lower: String,
    pub(super) upper: String,
    /// Where its name stands.
    pub(super) at: [f64; 2],
}

/// An outline at full size.
pub(super) struct Template {
    pub(super) frame: Frame,
    pub(super) outline: String,
    /// A level line along it.
    pub(super) datum: String,
}

impl Template {
    pub(super) fn of(region: &Region) -> Template {
        let (low, high) = bounds(region.rings().flatten().copied());
        let (mut datum, middle) = (String::new(), (low + high) / 2.0);
        let along = if high.x - low.x > high.y - low.y { Point::x() } else { Point::y() };
        let half = (high - low).component_mul(&along) / 2.0 + along * MARGIN;
        add_line(&mut datum, [middle - half, middle + half]);
        Template {
            frame: Frame::around((low, high), MARGIN),
            outline: outline(region, |point| point),
            datum,
        }
    }
}

impl<'a> Drawn<'a> {
    /// Sheet by sheet.
    pub(super) fn all(job: &'a Job, parts: &'a [Part]) -> Vec<Drawn<'a>> {
        let by_id: rustc_hash::FxHashMap<_, _> = parts.iter().map(|part| (part.id, part)).collect();
        let sheets = job.sheets.iter().enumerate();
        let entries: Vec<_> =
            sheets.flat_map(|(i, sheet)| sheet.parts.iter().map(move |entry| (i, entry))).collect();
        let draw = |&(sheet, entry): &(usize, &'a JobPart)| {
            let part = *by_id.get(&entry.id.original())?;
            let faces = [0.0, 1.0].map(|level| part.section(level).simplified(FINENESS));
            Some(Drawn { entry, part, sheet, pose: entry.pose(), faces })
        };
        entries.par_iter().filter_map(draw).collect()
    }

    /// The corners of both faces, in the stack frame.
    pub(super) fn corners(&self) -> impl Iterator<Item = Point> {
        self.faces.iter().flat_map(Region::rings).flatten().copied()
    }

    /// With each point of the stack frame moved by `to`, which may turn the part over.
    pub(super) fn picture(&self, flipped: bool, to: impl Fn(Point) -> Point) -> Picture {
        let [lower, upper] =
            [flipped, !flipped].map(|face| outline(&self.faces[usize::from(face)], &to));
        let at = text_at(to(self.pose.in_stack(self.entry.inside.into())));
        Picture { name: self.entry.name.clone(), flipped, lower, upper, at }
    }
}
