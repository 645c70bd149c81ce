//! What a sheet's G-code asks of its machine, beyond the limits that it keeps.

use gcode_spec::Machine;

use super::burns::burns;
use super::route::LaidSheet;
use crate::geometry::Point;
use crate::job::{Cutter, JobSheet, Refusal, Warning, to_microns};
use crate::ruled::tracks;
use crate::verify::{Reading, Run, Track};

/// A file may take this share of `max_minutes` as it is written. The rest is for heating the wire,
/// and for the corners on a machine whose acceleration is not planned here.
const WRITTEN_SHARE: f64 = 0.95;

/// Each new sheet has a way in of its own, so they are filled only to this share of the limit.
const FILLED: f64 = 0.95;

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

/// Into how many files a cut of so many parts and seconds must go.
pub(super) fn files_for(parts: usize, seconds: f64, cutter: &Cutter) -> usize {
    let most = WRITTEN_SHARE * cutter.machine.most_seconds();
    if seconds > most { ((seconds / (FILLED * most)).ceil() as usize).min(parts) } else { 1 }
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

/// Where the wire burns, and that the sheets must be sawn narrower.
pub(super) fn warnings(sheets: &[JobSheet], cutter: &Cutter) -> Vec<Warning> {
    let burning = sheets.iter().filter(|sheet| !sheet.burns.is_empty()).map(|sheet| {
        Warning::Burns { file: sheet.file.clone(), burns: sheet.burns.clone(), speed: cutter.speed }
    });
    let (machine, width) = (&cutter.machine, cutter.machine.sheet[1]);
    let too_wide = machine.widest_sheet().filter(|&most| most < width).zip(machine.reach());
    let sawn = too_wide.map(|(most, travel)| Warning::SawSheets {
        width,
        reach: travel.max[1].min(travel.max[3]),
        most,
    });
    sawn.into_iter().chain(burning).collect()
}
