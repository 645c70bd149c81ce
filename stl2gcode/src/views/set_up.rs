//! How to set a machine up for a job, and where its wire will burn.

use gcode_spec::Machine;

use super::words::counted;
use crate::job::{Burn, Job, to_tenths};

/// A warning gives the place of this many burns, the worst first. The rest are given by part.
const BURNS_PLACED: usize = 3;

/// Where the foam stands between the towers; `None` on a machine that has none.
pub(super) fn foam_place(job: &Job) -> Option<String> {
    let sheet = job.sheets.iter().find(|sheet| sheet.wire_growth_mm.is_some())?;
    let [gap, span] = [0.0 - sheet.xy_z, sheet.uv_z - sheet.xy_z].map(to_tenths);
    Some(match job.sheets.iter().all(|own| own.xy_z == sheet.xy_z) {
        true => format!("{span} mm apart, with the foam's near face {gap} mm from the XY tower"),
        false => format!("{span} mm apart, with the foam midway, where the top of each file says"),
    })
}

/// How much longer the wire must get.
pub(super) fn wire_growth(job: &Job) -> Option<String> {
    let growth = job.sheets.iter().filter_map(|sheet| sheet.wire_growth_mm).reduce(f64::max)?;
    Some(format!("gets up to {growth:.0} mm longer as it leans"))
}

/// How far each axis goes from the origin.
pub(super) fn reach(job: &Job, machine: &Machine) -> Option<String> {
    let one = |(axis, letter): (usize, char)| {
        let reaches = job.sheets.iter().filter_map(|sheet| Some(sheet.reach?[axis]));
        let [least, most] = reaches.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        Some(format!("{letter} {} to {}", least.floor(), most.ceil()))
    };
    let each: Option<Vec<_>> = machine.axes.letters().into_iter().enumerate().map(one).collect();
    Some(each?.join(", ") + " mm")
}

/// What to do before the first sheet, in order, as sentences.
pub(super) fn steps(job: &Job, machine: &Machine) -> Vec<String> {
    let [x, y, u, v] = machine.directions();
    let axes = format!(
        "Look along the wire from its UV end{}. {x} and {u} must grow to the right, and {y} and {v} \
         to the top; or else each part is cut as its mirror image.",
        if machine.ev3.is_some() { ", which is the upper" } else { "" }
    );
    let steps = [
        machine.heat_set_up(),
        foam_place(job).map(|place| format!("Stand the towers {place}.")),
        wire_growth(job).map(|growth| format!("See that the wire stays taut: it {growth}.")),
        Some(axes),
        reach(job, machine)
            .map(|reach| format!("See that the axes reach {reach} from the origin.")),
    ];
    steps.into_iter().flatten().collect()
}

/// The warning about one sheet's burns.
pub(super) fn burning(file: &str, burns: &[Burn], speed: f64) -> String {
    let mut worst: Vec<&Burn> = burns.iter().collect();
    worst.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    let others = worst.split_off(BURNS_PLACED.min(burns.len()));
    let placed = |Burn { line, part, at: [x, y], speed: own }: &Burn| {
        format!(
            "part {part} at {x:.0}, {y:.0} (line {line}, {:.0}% of the speed)",
            100.0 * own / speed
        )
    };
    let mut places: Vec<String> = worst.into_iter().map(placed).collect();
    let mut parts: Vec<&str> = others.iter().map(|burn| burn.part.as_str()).collect();
    parts.sort_unstable();
    parts.dedup();
    if !parts.is_empty() {
        places.push(format!("and {} more, on {}", others.len(), parts.join(", ")));
    }
    format!(
        "{file}: the wire lingers and melts a wider kerf at {}, which the report marks: {}; a lower \
         --speed or --max-tilt, closer --towers or a higher acceleration would help",
        counted(burns.len(), "place"),
        places.join("; ")
    )
}
