//! The few lines that end a job of parts that are cut again.

use gcode_spec::Machine;

use super::set_up::{foam_place, reach, wire_growth};
use super::shopping::purchases;
use super::words::{counted, duration};
use crate::job::{Job, JobPart, JobSheet};

/// A part that is fewer millimetres from its place is still where the printed report shows it.
const IN_PLACE: f64 = 3.0;

/// Each with its label. `before` is the job that the parts are from.
pub(crate) fn recut_summary(
    job: &Job,
    before: &Job,
    machine: &Machine,
) -> Vec<(&'static str, String)> {
    let mut rows = vec![("parts", places(job, before))];
    for foam in purchases(job) {
        let blanks = foam.blanks.iter();
        rows.extend(blanks.map(|own| {
            ("foam", format!("{}, {} mm: {}", own.file, foam.stock, own.instruction()))
        }));
    }
    let time = duration(job.totals.seconds);
    rows.push(("time", format!("{time} of cutting, on the {} machine", job.machine)));
    rows.extend(foam_place(job).map(|place| ("towers", place)));
    rows.extend(wire_growth(job).map(|growth| ("wire", growth)));
    rows.extend(reach(job, machine).map(|reach| ("reach", reach)));
    rows.extend(machine.heat_set_up().map(|settings| ("heat", settings)));
    rows
}

fn places(job: &Job, before: &Job) -> String {
    let has_moved = |&(part, sheet): &(&JobPart, &JobSheet)| {
        !before.parts().any(|(old, old_sheet)| {
            let (a, b) = (old.pose(), part.pose());
            old.name == part.name
                && (job.some_parts || old_sheet.file == sheet.file)
                && (a.flipped, a.heading) == (b.flipped, b.heading)
                && (a.shift - b.shift).norm() < IN_PLACE
        })
    };
    let moved = Vec::from_iter(job.parts().filter(has_moved).map(|(part, _)| part.name.as_str()));
    let all = counted(job.parts().count(), "part");
    match moved[..] {
        [] => format!("{all}, each where it lay"),
        _ => format!("{all}; new places for {}", moved.join(", ")),
    }
}
