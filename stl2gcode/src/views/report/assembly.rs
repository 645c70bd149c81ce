//! The layers in the order of gluing.

use std::collections::BTreeMap;

use super::picture::{Drawn, Picture, Template};
use crate::geometry::{HalfSpace, Point, bounds, with_top};
use crate::job::{Job, JobLayer, JobStack};
use crate::views::ends::SawnEnd;
use crate::views::web::{Frame, add_line, short};

/// Less than this, in mm, is not worth sanding.
const LEAST_SANDED: f64 = 0.05;

pub(super) struct LayerCard {
    pub(super) number: usize,
    pub(super) thickness: f64,
    pub(super) frame: Frame,
    pub(super) letter: f64,
    pub(super) cross: String,
    pub(super) parts: Vec<LaidPart>,
    pub(super) sanding: Vec<String>,
}

pub(super) struct LaidPart {
    pub(super) picture: Picture,
    /// Its name without the layer's number.
    pub(super) letters: String,
    /// Counted from 1.
    pub(super) sheet: usize,
    /// The face that was up on the sheet goes down in the stack.
    pub(super) flipped: bool,
    pub(super) deviation: String,
    /// What to saw off it, a sentence each.
    pub(super) trims: Vec<String>,
    /// The name and the drawing of each wedge that comes off a wing.
    pub(super) wedges: Vec<(&'static str, Template)>,
}

/// `drawn` are the parts of this stack.
pub(super) fn layers(job: &Job, stack: &JobStack, drawn: &[&Drawn]) -> Vec<LayerCard> {
    let turned = |point| with_top(job.upward(), point);
    let extent = bounds(drawn.iter().flat_map(|part| part.corners()).map(turned));
    let frame = Frame::around(extent, 0.03 * (extent.1 - extent.0).max());
    let letter = short((frame.width() / 16.0).max(frame.height() / 10.0));
    // A limb is placed from the stack's own axis. Parts that were laid out lie beside that.
    let has_axis = extent.0.max() <= 0.0 && extent.1.min() >= 0.0;
    let centre = if has_axis { Point::zeros() } else { (extent.0 + extent.1) / 2.0 };
    let mut cross = String::new();
    for arm in [Point::x(), Point::y()].map(|arm| arm * letter / 2.0) {
        add_line(&mut cross, [centre - arm, centre + arm]);
    }

    let mut by_layer: BTreeMap<usize, Vec<LaidPart>> = BTreeMap::new();
    for part in drawn {
        let entry = part.entry;
        let trims = job.trims(entry.id);
        let ends = Vec::from_iter(
            trims.iter().filter(|_| stack.wing).filter_map(|trim| SawnEnd::of(part.part, trim)),
        );
        by_layer.entry(entry.layer).or_default().push(LaidPart {
            picture: part.picture(false, turned),
            letters: entry.id.letters(),
            sheet: part.sheet + 1,
            flipped: part.pose.flipped,
            trims: match stack.wing {
                true => ends.iter().map(SawnEnd::instruction).collect(),
                false => trims.iter().map(|trim| sawing(trim, part, stack)).collect(),
            },
            wedges: ends
                .iter()
                .filter_map(|end| Some((end.name, Template::of(end.wedge.as_ref()?))))
                .collect(),
            deviation: format!(
                "worst {:.1} mm, mean {:.2}",
                entry.worst_deviation_mm, entry.mean_deviation_mm
            ),
        });
    }
    let layer = |entry: &JobLayer| {
        let mut parts = by_layer.remove(&entry.layer).unwrap_or_default();
        parts.sort_by_key(|part| (part.letters.len(), part.letters.clone()));
        let sanding = if parts.is_empty() { Vec::new() } else { sanding(entry, stack.wing) };
        let thickness = short(entry.top - entry.bottom);
        LayerCard {
            number: entry.layer,
            thickness,
            frame,
            letter,
            cross: cross.clone(),
            parts,
            sanding,
        }
    };
    stack.layers.iter().map(layer).collect()
}

fn sanding(layer: &JobLayer, is_wing: bool) -> Vec<String> {
    let sides = (if is_wing { ["root", "tip"] } else { ["down side", "up side"] })
        .into_iter()
        .zip(layer.sand)
        .filter(|(_, depth)| *depth >= LEAST_SANDED);
    sides.map(|(side, depth)| format!("Sand {depth:.1} mm off the {side}.")).collect()
}

/// How deep a trim lies under its face at the four ends of the part's picture.
fn sawing(trim: &HalfSpace, part: &Drawn, stack: &JobStack) -> String {
    let is_upper = trim.normal.z > 0.0;
    let layer = stack.layers.iter().find(|layer| layer.layer == part.entry.layer);
    let z = layer.map_or(0.0, |layer| if is_upper { layer.top } else { layer.bottom });
    let depth = |way: Point| {
        let corners = part.faces[usize::from(is_upper)].rings().flatten();
        let end = corners.max_by(|a, b| a.dot(&way).total_cmp(&b.dot(&way)));
        end.map_or(0.0, |end| (trim.beyond(&end.push(z).into()) / trim.normal.z.abs()).max(0.0))
    };
    let [left, right, top, bottom] = [-Point::x(), Point::x(), Point::y(), -Point::y()].map(depth);
    format!(
        "Saw the {} side off flat, at {:.1}° to that face: {left:.1} mm deep at the picture's left, \
         {right:.1} at its right, {top:.1} at its top and {bottom:.1} at its bottom.",
        if is_upper { "up" } else { "down" },
        libm::atan2(trim.normal.xy().norm(), trim.normal.z.abs()).to_degrees(),
    )
}
