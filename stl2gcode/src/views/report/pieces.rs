//! The loose pieces that come off the sheets, and how each is known again.

use rayon::prelude::*;

use super::labels::Label;
use crate::geometry::{Point, Region};
use crate::job::{Job, JobPart, to_tenths};
use crate::ruled::{Part, Pose};
use crate::views::assembly::Sides;
use crate::views::sketch::{Ink, Role, Sketch};

/// Outlines are drawn to this many millimetres, a fifth of a pixel on a sheet.
const FINENESS: f64 = 0.1;

/// A face of fewer square millimetres has no room for a name in felt pen.
const LEAST_NAMED: f64 = 150.0;

/// A small picture is so many letters across.
const THUMBNAIL: f64 = 9.0;

/// A part, or one copy of it.
pub(super) struct Piece<'a> {
    /// Its place among the pieces, by which the page's links know it.
    pub(super) number: usize,
    /// The number of its part's first piece, which is the one that the gluing shows.
    pub(super) original: usize,
    pub(super) entry: &'a JobPart,
    pub(super) part: &'a Part,
    /// Counted from 1.
    pub(super) sheet: usize,
    pub(super) file: &'a str,
    pub(super) pose: Pose,
    pub(super) sides: &'a Sides,
    /// The lower and the upper face, in the stack's frame.
    pub(super) faces: [Region; 2],
}

impl<'a> Piece<'a> {
    /// Sorted by the identities of their parts, with each copy after its original. `sides` are those of each stack.
    pub(super) fn all(job: &'a Job, parts: &'a [Part], sides: &'a [Sides]) -> Vec<Piece<'a>> {
        let by_id: rustc_hash::FxHashMap<_, _> = parts.iter().map(|part| (part.id, part)).collect();
        let on_sheets = (1..).zip(&job.sheets).flat_map(|(number, sheet)| {
            sheet.parts.iter().map(move |entry| (entry, number, &*sheet.file))
        });
        let known = on_sheets.filter_map(|own| Some((*by_id.get(&own.0.id.original())?, own)));
        let mut entries = Vec::from_iter(known);
        entries.sort_by_key(|(part, own)| (part.id, own.0.copy));
        let piece =
            |(number, &(part, (entry, sheet, file))): (usize, &(&'a Part, (&'a JobPart, _, _)))| {
                Piece {
                    faces: [0.0, 1.0].map(|level| part.section(level).simplified(FINENESS)),
                    sides: &sides[part.id.stack],
                    pose: entry.pose(),
                    original: entries.partition_point(|other| other.0.id < part.id),
                    number,
                    entry,
                    part,
                    sheet,
                    file,
                }
            };
        entries.par_iter().enumerate().map(piece).collect()
    }

    /// The one of its faces that is towards the wire's UV end.
    pub(super) fn shown_face(&self) -> usize {
        usize::from(!self.pose.flipped)
    }

    /// The one that gets its name: that one, unless it is too small.
    fn named_face(&self) -> usize {
        let (shown, area) = (self.shown_face(), |face: usize| self.faces[face].area());
        if area(shown) < LEAST_NAMED && area(1 - shown) > 2.0 * area(shown) {
            1 - shown
        } else {
            shown
        }
    }

    pub(super) fn naming(&self) -> String {
        let is_far = self.named_face() != self.shown_face();
        let far = if is_far { ", the far one on its sheet" } else { "" };
        format!("Name on the {} face{far}", self.sides.faces[self.named_face()])
    }

    /// Its name on this one of its `faces` as they are drawn, or on the other if it has none there.
    pub(super) fn label(&self, text: String, faces: &[Region; 2], face: usize) -> Label {
        let face = if faces[face].is_empty() { 1 - face } else { face };
        Label { text, role: Role::Name(self.number), face: faces[face].clone(), arrow: None }
    }

    /// Draws both `faces`, with the one at `near` on top.
    pub(super) fn draw(&self, sketch: &mut Sketch, faces: &[Region; 2], near: usize) {
        sketch.area(Ink::Far, &faces[1 - near], Some(self.number));
        sketch.area(Ink::Near, &faces[near], Some(self.number));
    }

    /// Both faces as its stack's picture has them.
    pub(super) fn pictured(&self) -> [Region; 2] {
        self.faces.each_ref().map(|face| self.sides.picture(face))
    }

    /// Its width, its height and its thickness.
    pub(super) fn size(&self) -> String {
        let (low, high) = Region::bounds_of(&self.pictured());
        let size = (high - low).sup(&Point::zeros());
        format!("{:.0} × {:.0} × {}", size.x, size.y, to_tenths(self.part.span.thickness))
    }

    /// As it lies on the bench, with its name up and its arrow pointing away.
    pub(super) fn thumbnail(&self) -> Sketch {
        let (face, (low, high)) = (self.named_face(), Region::bounds_of(&self.faces));
        let (size, mirror) = ((high - low).max().max(1.0), Point::new([-1.0, 1.0][face], 1.0));
        let turned = |own: Region| {
            own.simplified(size / 400.0).moved(|at| at.component_mul(&mirror), face == 0)
        };
        let mut sketch = Sketch::new(format!("The shape of {}", self.entry.name), size / THUMBNAIL);
        self.draw(&mut sketch, &self.pictured().map(turned), face);
        sketch
    }
}
