//! The layers in the order of gluing.

use std::collections::BTreeMap;

use super::picture::{Drawn, Picture};
use crate::geometry::{Point, bounds, with_top};
use crate::job::{Job, JobLayer};
use crate::views::web::{Frame, add_line, short};

/// Less than this, in mm, is not worth sanding.
const LEAST_SANDED: f64 = 0.05;

pub(super) struct LayerCard {
    pub(super) number: usize,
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
}

pub(super) fn layers(job: &Job, drawn: &[Drawn]) -> Vec<LayerCard> {
    let turned = |point| with_top(job.upward(), point);
    let extent = bounds(drawn.iter().flat_map(Drawn::corners).map(turned));
    let frame = Frame::around(extent, 0.03 * (extent.1 - extent.0).max());
    let letter = short((frame.width() / 16.0).max(frame.height() / 10.0));
    let (mut cross, centre) = (String::new(), (extent.0 + extent.1) / 2.0);
    for arm in [Point::x(), Point::y()].map(|arm| arm * letter / 2.0) {
        add_line(&mut cross, [centre - arm, centre + arm]);
    }

    let mut by_layer: BTreeMap<usize, Vec<LaidPart>> = BTreeMap::new();
    for part in drawn {
        let entry = part.entry;
        by_layer.entry(entry.layer).or_default().push(LaidPart {
            picture: part.picture(false, turned),
            letters: entry.id.letters(),
            sheet: part.sheet + 1,
            flipped: part.pose.flipped,
            deviation: format!(
                "{:.2} mm off, max {:.1}",
                entry.mean_deviation_mm, entry.worst_deviation_mm
            ),
        });
    }
    let layer = |entry: &JobLayer| {
        let mut parts = by_layer.remove(&entry.layer).unwrap_or_default();
        parts.sort_by_key(|part| (part.letters.len(), part.letters.clone()));
        let sanding = if parts.is_empty() { Vec::new() } else { sanding(entry) };
        LayerCard { number: entry.layer, frame, letter, cross: cross.clone(), parts, sanding }
    };
    job.layers.iter().map(layer).collect()
}

fn sanding(layer: &JobLayer) -> Vec<String> {
    let sides =
        ["down", "up"].into_iter().zip(layer.sand).filter(|(_, depth)| *depth >= LEAST_SANDED);
    sides.map(|(side, depth)| format!("Sand {depth:.1} mm off the {side} side.")).collect()
}
