//! Where a part goes that is glued to nothing of its own stack.

use nalgebra::Point3;

use super::host::away;
use super::sides::job_to_aircraft;
use crate::geometry::Point;
use crate::job::Job;
use crate::ruled::{MIDDLE, Part};

/// A part of another stack carries it if it is within so many millimetres of its outline.
const TOUCHING: f64 = 5.0;

/// So many corners of that outline are tried.
const TRIED: usize = 8;

/// As in "it goes against 03a, with its middle at x 10, y 20, z 30 of the model".
pub(super) fn whereabouts(job: &Job, parts: &[Part], stray: &Part) -> Option<String> {
    let (section, to_job) =
        (&stray.body.sections[MIDDLE], job.to_assembly(&job.stacks[stray.id.stack]));
    let in_job = |at: Point| to_job.transform_point(&at.push(stray.span.height(0.5)).into());
    let ring = section.rings().next()?;
    let corners = Vec::from_iter(ring.iter().step_by(ring.len() / TRIED + 1).map(|&at| in_job(at)));
    let gap = |part: &Part| {
        let to_stack =
            job.to_assembly(&job.stacks[part.id.stack]).try_inverse().unwrap_or_default();
        let gaps = corners
            .iter()
            .map(|corner| Point::from(away(part, to_stack.transform_point(corner))).norm());
        gaps.fold(f64::INFINITY, f64::min)
    };
    let others =
        parts.iter().filter(|part| part.id.stack != stray.id.stack).map(|part| (gap(part), part));
    let holder = others.filter(|own| own.0 < TOUCHING).min_by(|a, b| a.0.total_cmp(&b.0));
    let holder =
        holder.map_or("touches no other part".into(), |own| format!("goes against {}", own.1.name));
    Some(format!("it {holder}, with its middle {}", place(job, in_job(section.centroid()?))))
}

/// Of a point in the job's own frame.
pub(super) fn place(job: &Job, point: Point3<f64>) -> String {
    let whole = |point: Point3<f64>| <[f64; 3]>::from(point.map(|mm| mm.round() + 0.0));
    let Some(to_aircraft) = job_to_aircraft(job) else {
        let [x, y, z] = whole(point);
        return format!("at x {x}, y {y}, z {z} of the model");
    };
    let [x, y, z] = whole(to_aircraft.transform_point(&point));
    let way =
        |mm: f64, words: [&str; 2]| format!("{} mm {}", mm.abs(), words[usize::from(mm >= 0.0)]);
    let [aft, side, level] = [
        way(x, ["ahead of", "behind"]),
        way(y, ["left of", "right of"]),
        way(z, ["below", "above"]),
    ];
    format!("{aft} the nose, {side} it and {level} it")
}
