//! Where a wing's root meets the body, and at what angles.

use nalgebra::{Point3, Vector3};

use crate::geometry::{HalfSpace, Point, Region, chord};
use crate::job::{Job, JobStack};
use crate::ruled::{LEVELS, Loop, Part, Ruling, level, section_of};

pub(super) struct Root {
    /// Its face as seen from the tip, with the stack's y at the top.
    pub(super) outline: Region,
    /// Its leading and its trailing edge, in the stack's frame.
    pub(super) chord: [Point3<f64>; 2],
    /// In degrees: of the span out of the square to the root, across the chord and along it.
    pub(super) dihedral: f64,
    pub(super) sweep: f64,
    /// From the middle of the root to that of the tip, in the stack's frame.
    pub(super) span: Vector3<f64>,
    /// The directions of the outline's x and y, in the stack's frame.
    pub(super) axes: [Vector3<f64>; 2],
}

impl Root {
    /// Of the stack at `index`, if that is a wing. `parts` are sorted by their identities.
    pub(super) fn of(job: &Job, index: usize, parts: &[Part]) -> Option<Root> {
        let stack: &JobStack = job.stacks.get(index).filter(|stack| stack.wing)?;
        let mut own = parts.iter().filter(|part| part.id.stack == index && part.id.index == 0);
        let first = own.next().filter(|part| part.id.layer == 1)?;
        let last = own.next_back().unwrap_or(first);
        let square = HalfSpace { normal: -Vector3::z(), offset: -stack.layers.first()?.sand[0] };
        let plane =
            job.trims(first.id).into_iter().find(|trim| trim.normal.z < 0.0).unwrap_or(square);

        let out = -plane.normal.normalize();
        let right = Vector3::y().cross(&out).try_normalize(1e-9)?;
        let (top, origin) = (out.cross(&right), -out * plane.offset / plane.normal.norm());
        let flat =
            |point: Point3<f64>| Point::new(right.dot(&point.coords), top.dot(&point.coords));
        let on_plane = |ring: &Loop| {
            ring.iter()
                .map(|ruling| Ruling::upright(flat(meeting(first, ruling, &plane))))
                .collect()
        };
        let outline = section_of(&first.loops().iter().map(on_plane).collect::<Vec<Loop>>(), 0.0);
        let [nose, tail] = chord(&outline)?;

        let tip = last.section(0.5).centroid()?.push(last.span.height(0.5));
        let span = Vector3::from(tip) - origin;
        let shift = flat(span.into()) - outline.centroid()?;
        let aft = (tail - nose).normalize();
        let angle = |mm: f64| libm::atan2(mm, span.dot(&out)).to_degrees();
        let on_root = |at: Point| Point3::from(origin + right * at.x + top * at.y);
        let middle =
            |k: usize| Some(last.body.sections[k].centroid()?.push(last.span.height(level(k))));
        let end = (0..LEVELS).rev().find_map(middle)?;
        Some(Root {
            span: end - on_root(outline.centroid()?).coords,
            chord: [nose, tail].map(on_root),
            dihedral: angle(aft.perp(&shift) * aft.x.signum()),
            sweep: angle(aft.dot(&shift)),
            outline,
            axes: [right, top],
        })
    }
}

/// Where a ruling of a part, carried on if need be, meets a plane.
pub(super) fn meeting(part: &Part, ruling: &Ruling, plane: &HalfSpace) -> Point3<f64> {
    let lower = Point3::from(ruling.lower.push(part.span.bottom));
    let along = ruling.lean().push(part.span.thickness);
    lower
        - along
            * (plane.beyond(&lower)
                / along.dot(&plane.normal).abs().max(1e-3).copysign(plane.normal.z))
}
