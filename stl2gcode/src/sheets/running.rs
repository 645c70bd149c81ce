//! What a sheet's G-code asks of its machine, beyond the limits that it keeps.

use super::burns::burns;
use super::route::LaidSheet;
use crate::geometry::Point;
use crate::job::{Cutter, JobSheet, Refusal, Warning, to_microns};
use crate::ruled::tracks;
use crate::verify::{Reading, Run};

/// A spring or a weight that keeps a wire taut has seldom more stroke than this share of the span.
const EASY_GROWTH: f64 = 0.05;

/// Notes in `entry` how much longer the wire gets, the real time, and where the wire burns, each if
/// the profile says enough. `text` is read back, so that these are true of the file itself.
pub(super) fn note_running(
    entry: &mut JobSheet,
    text: &str,
    sheet: &LaidSheet,
    cutter: &Cutter,
) -> Result<(), Refusal> {
    let machine = &cutter.machine;
    if machine.towers.is_none() && machine.acceleration().is_none() {
        return Ok(());
    }
    let track = Reading::of_text(text, entry, machine)?.track;
    entry.wire_growth_mm = machine.towers.map(|_| to_microns(track.wire_growth()));
    if machine.acceleration().is_some() {
        let run = Run::new(&track, cutter);
        let middles: Vec<_> = sheet
            .parts
            .iter()
            .map(|(part, pose)| (part, tracks(&pose.loops(&part.wire), 0.5)))
            .collect();
        let part_at = |point: Point| {
            let distances =
                middles.iter().map(|(part, middle)| (middle.distance(point, 1e6), part));
            distances
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, part)| part.name.clone())
                .unwrap_or_default()
        };
        entry.real_seconds = Some(to_microns(run.clock.whole().real));
        entry.burns = burns(&track, &run, entry, cutter, part_at);
    }
    Ok(())
}

/// That the wire must stretch far, unless the profile says how far it can; and where it burns.
pub(super) fn warnings(sheets: &[JobSheet], cutter: &Cutter) -> Vec<Warning> {
    let machine = &cutter.machine;
    let growth = sheets.iter().filter_map(|sheet| sheet.wire_growth_mm).fold(0.0, f64::max);
    let stretched = machine
        .towers
        .filter(|towers| growth > EASY_GROWTH * towers.span && machine.max_wire_growth.is_none())
        .map(|towers| Warning::WireGrowth { growth, span: towers.span });
    let burning = sheets.iter().filter(|sheet| !sheet.burns.is_empty()).map(|sheet| {
        Warning::Burns { file: sheet.file.clone(), burns: sheet.burns.clone(), speed: cutter.speed }
    });
    stretched.into_iter().chain(burning).collect()
}
