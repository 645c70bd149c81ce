//! The rows that say which file was chosen, and what it needs.

use super::page::Row;
use super::text::{COLUMNS, fitted, hanging};
use crate::plan::Timing;
use crate::program::Cut;
use crate::report::minutes;

/// They take `room` rows or less, unless the file's `label` is very long.
pub(super) fn rows(label: &str, cut: &Cut, timing: Timing, profile: &str, room: usize) -> Vec<Row> {
    let (header, [width, height]) = (&cut.program.header, size(cut));
    let foam = header.thickness.map_or("foam not stated".into(), |mm| format!("{mm} mm thick"));
    let facts = [
        format!("{width:.0} x {height:.0} mm, {foam}"),
        format!("Takes {} with {profile}", minutes(timing.seconds)),
    ];
    // The page's own title has room for one row only.
    let mut rows = if label.chars().count() > COLUMNS { hanging(label) } else { Vec::new() };
    if let Some(title) = &header.title {
        let left = room.saturating_sub(rows.len() + facts.len()).max(1);
        rows.extend(hanging(&fitted(title, "", left)));
    }
    rows.into_iter().chain(facts).map(Row::Text).collect()
}

/// Of the whole path, on both faces of the foam.
fn size(cut: &Cut) -> [f64; 2] {
    let (mut low, mut high) = ([0.0_f64; 2], [0.0_f64; 2]);
    for wire in cut.program.moves.iter().map(|each| cut.on_faces(each.to)) {
        for (axis, mm) in wire.coordinates().into_iter().enumerate() {
            (low[axis % 2], high[axis % 2]) = (low[axis % 2].min(mm), high[axis % 2].max(mm));
        }
    }
    [high[0] - low[0], high[1] - low[1]]
}
