//! The groups into which the parts fall when all that touch are glued.

use std::cell::OnceCell;

use nalgebra::{Matrix4, Point3, Vector3};

use crate::geometry::{Outline, Point, Sets, bounds, subdivided};
use crate::model::box_around;
use crate::verify::sheet::CutPart;

/// Glue and filler bridge a gap of so many millimetres.
const TOUCH: f64 = 5.0;

type Corners = (Point3<f64>, Point3<f64>);

/// A part in its place.
struct Glued<'a> {
    part: &'a CutPart,
    to_model: Matrix4<f64>,
    /// Around it, with room to touch: in its stack, and in the model's frame.
    own: Corners,
    around: Corners,
    /// Of each section. Most are never needed.
    outlines: Vec<OnceCell<Outline>>,
}

/// For each part, the index of the first one of its group. `to_model` is of each stack.
pub(super) fn islands(parts: &[CutPart], to_model: &[Matrix4<f64>], pitch: f64) -> Vec<usize> {
    let all = Vec::from_iter(parts.iter().map(|part| Glued::new(part, to_model[part.id.stack])));
    let mut sets = Sets::new(all.len());
    // Joints within a stack come first, since they are found at once and settle most pairs.
    for within_stacks in [true, false] {
        for (i, a) in all.iter().enumerate() {
            for (j, b) in all[..i].iter().enumerate() {
                if (a.part.id.stack == b.part.id.stack) == within_stacks
                    && a.around.0 < b.around.1
                    && b.around.0 < a.around.1
                    && sets.are_apart(i, j)
                    && (a.reaches(b, pitch) || b.reaches(a, pitch))
                {
                    sets.join(i, j);
                }
            }
        }
    }
    (0..all.len()).map(|index| sets.root(index)).collect()
}

impl<'a> Glued<'a> {
    fn new(part: &'a CutPart, to_model: Matrix4<f64>) -> Glued<'a> {
        let (low, high) =
            bounds(part.sections.iter().flat_map(|own| own.rings()).flatten().copied());
        let room = Vector3::repeat(TOUCH);
        let ends = [low.push(part.span[0]) - room, high.push(part.span[1]) + room];
        let corner = |k: usize| Point3::new(ends[k & 1].x, ends[k >> 1 & 1].y, ends[k >> 2].z);
        let around = box_around((0..8).map(|k| to_model.transform_point(&corner(k))));
        let outlines = vec![OnceCell::new(); part.sections.len()];
        Glued { part, to_model, own: (ends[0].into(), ends[1].into()), around, outlines }
    }

    /// Whether an edge of any of its sections touches the other.
    fn reaches(&self, other: &Glued, pitch: f64) -> bool {
        let across = other.to_model.try_inverse().unwrap_or_default() * self.to_model;
        let (last, is_near) = (self.part.sections.len() - 1, |at| other.is_near(at));
        [0, last].into_iter().chain(1..last).any(|k| {
            let points = self.part.sections[k].rings().flat_map(|ring| subdivided(ring, pitch));
            let placed =
                |point: Point| across.transform_point(&point.push(self.part.height(k)).into());
            points.map(placed).any(is_near)
        })
    }

    fn is_near(&self, point: Point3<f64>) -> bool {
        let (flat, count) = (point.coords.xy(), self.part.sections.len());
        let half_a_slab = (self.part.span[1] - self.part.span[0]) / (count - 2) as f64 / 2.0;
        let touches = |k: usize| {
            let rise = ((self.part.height(k) - point.z).abs() - half_a_slab).max(0.0);
            rise < TOUCH && {
                let outline = self.outlines[k].get_or_init(|| Outline::of(&self.part.sections[k]));
                let run = (TOUCH * TOUCH - rise * rise).sqrt();
                outline.winding(flat) > 0 || outline.nearest(flat, run).is_some()
            }
        };
        self.own.0 < point && point < self.own.1 && (1..count - 1).any(touches)
    }
}
