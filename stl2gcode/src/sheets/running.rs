//! What a sheet's G-code asks of its machine, beyond the limits that it keeps.

use gcode_spec::Machine;

use super::burns::burns;
use super::route::LaidSheet;
use crate::geometry::Point;
use crate::job::{Cutter, JobSheet, Refusal, Warning, to_microns};
use crate::ruled::tracks;
use crate::verify::{Reading, Run, Track};

/// Notes in `entry` each axis's reach and, if the profile says enough, how much longer the wire gets,
/// the real time and where the wire burns. `text` is read back, so that these are true of the file itself.
pub(super) fn note_running(
    entry: &mut JobSheet,
    text: &str,
    sheet: &LaidSheet,
    cutter: &Cutter,
) -> Result<(), Refusal> {
    let machine = &cutter.machine;
    let track = Reading::of_text(text, entry, machine)?.track;
    entry.reach = Some(reach(&track, machine));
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

/// The least and the greatest position of each axis.
fn reach(track: &Track, machine: &Machine) -> [[f64; 2]; 4] {
    let places = track.moves.iter().map(|step| machine.axis_positions(step.wires[1]));
    places.fold([[0.0; 2]; 4], |reach, place| {
        std::array::from_fn(|i| {
            [reach[i][0].min(place[i]), reach[i][1].max(place[i])].map(to_microns)
        })
    })
}

/// Where the wire burns.
pub(super) fn warnings(sheets: &[JobSheet], cutter: &Cutter) -> Vec<Warning> {
    let burning = sheets.iter().filter(|sheet| !sheet.burns.is_empty()).map(|sheet| {
        Warning::Burns { file: sheet.file.clone(), burns: sheet.burns.clone(), speed: cutter.speed }
    });
    burning.collect()
}
