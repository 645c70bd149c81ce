//! What `job.json` notes of a part on its sheet.

use crate::geometry::{Outline, Point, Region, from_segment};
use crate::job::{JobPart, to_microns, to_rows, to_texts};
use crate::ruled::{MIDDLE, Part, Pose, mean_area};

/// `slits` and `tabs` are on the sheet, at half thickness.
pub(super) fn job_part(
    part: &Part,
    pose: Pose,
    slits: &[[Point; 2]],
    tabs: &[Point],
    kerf: f64,
) -> JobPart {
    let Part { span, body, .. } = part;
    JobPart {
        id: part.id,
        name: part.name.clone(),
        stack: String::new(),
        layer: part.id.layer,
        copy: part.id.copy,
        trim: Vec::new(),
        stack_to_sheet: to_rows(&pose.matrix(span.bottom, span.top())),
        inside: inside(&body.sections[MIDDLE], pose, slits, kerf).map(to_microns).into(),
        // They are measured when all the sheets are written.
        mean_deviation_mm: 0.0,
        worst_deviation_mm: 0.0,
        volume_mm3: (mean_area(&body.sections) * span.thickness).round(),
        outcome: part.outcome(),
        tabs: tabs.iter().map(|point| point.map(to_microns).into()).collect(),
        fittings: part.fittings.clone(),
        added_loops: part.fittings.len(),
        loops: to_texts(&body.loops),
        wire: to_texts(&part.wire),
    }
}

/// The point of the section, on the sheet, that lies deepest in foam.
fn inside(section: &Region, pose: Pose, slits: &[[Point; 2]], kerf: f64) -> Point {
    let outline = Outline::of(section);
    let depth = |point: Point| {
        let from_slits =
            slits.iter().map(|&[a, b]| from_segment(pose.point(point), a, b).norm() - kerf);
        (from_slits.fold(outline.distance(point, f64::INFINITY), f64::min), pose.point(point))
    };
    let deepest = section.spine().into_iter().map(depth).max_by(|a, b| a.0.total_cmp(&b.0));
    deepest.map_or(pose.point(Point::zeros()), |(_, point)| point)
}
