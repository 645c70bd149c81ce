//! The few lines that end a job.

use gcode_spec::Machine;

use super::assembly::in_order;
use super::differences::worst;
use super::set_up::{foam_place, reach, wire_growth};
use super::shopping::purchases;
use super::warnings::named;
use super::words::{counted, duration};
use crate::compile::Hint;
use crate::job::{Job, JobPart, JobStack, to_tenths};

/// Closeness, size, layers, parts, sheets and cutting time, as aligned lines.
pub(crate) fn summary(job: &Job, machine: &Machine, model: &str, hint: Option<&Hint>) -> String {
    let parts: Vec<&JobPart> = job.sheets.iter().flat_map(|sheet| &sheet.parts).collect();
    let [x, y, z] = job.size.map(to_tenths);
    let mut rows = Vec::from(closeness(job));
    rows.push(("model", format!("{model}, {}", counted(job.facets, "facet"))));
    rows.push(("size", format!("{x} x {y} x {z} mm, in {}", counted(parts.len(), "part"))));
    rows.extend(super::aircraft::rows(job, hint));
    rows.extend(super::wing::chords(job).map(|chords| ("chord", chords)));
    let labelled = |label| std::iter::once(label).chain(std::iter::repeat(""));
    rows.extend(labelled("stacks").zip(in_order(job).map(|index| stack(job, index))));
    let foam =
        purchases(job).into_iter().map(|foam| format!("{} mm: {}", foam.stock, foam.in_short()));
    rows.extend(labelled("foam").zip(foam));
    rows.extend(super::fittings::rows(job));
    rows.push(("sheets", sheets(job)));
    rows.push(("time", time(job)));
    rows.extend(foam_place(job).map(|place| ("towers", place)));
    rows.extend(wire_growth(job).map(|growth| ("wire", growth)));
    rows.extend(reach(job, machine).map(|reach| ("reach", reach)));
    rows.extend(machine.heat_set_up().map(|settings| ("heat", settings)));
    let accepted: Vec<String> = job.accepted.iter().map(ToString::to_string).collect();
    rows.extend((!accepted.is_empty()).then(|| ("accepted", accepted.join(", "))));
    let lines: Vec<_> = rows.iter().map(|(label, text)| format!("{label:<8} {text}")).collect();
    lines.join("\n")
}

fn closeness(job: &Job) -> [(&'static str, String); 2] {
    let (depth, limit) = (job.worst_mm.unwrap_or_default(), job.limit());
    let place = worst(job).map_or(format!("{depth:.1} mm from the model"), ToString::to_string);
    let mut fit = format!(
        "{:.2} mm on average; the limit for any place is {limit} mm",
        job.mean_error_mm.unwrap_or_default()
    );
    let is_whole = !job.in_place && !job.some_parts && job.stacks.iter().all(|own| own.whole);
    if let Some(groups @ 2..) = job.islands.filter(|_| is_whole) {
        fit += &format!("; the parts glue into {groups} separate pieces");
    }
    [("worst", place), ("fit", fit)]
}

/// As in "7 layers of 20 mm (8 to 14)".
pub(super) fn layers(JobStack { layers, .. }: &JobStack) -> String {
    let numbers: Vec<usize> = layers.iter().map(|layer| layer.layer).collect();
    let mut thicknesses = Vec::from_iter(layers.iter().map(|own| to_tenths(own.top - own.bottom)));
    thicknesses.dedup();
    let thickness = if let [mm] = thicknesses[..] { format!(" of {mm} mm") } else { String::new() };
    let range = match numbers[..] {
        _ if numbers.windows(2).any(|two| two[1] > two[0] + 1) => format!(" ({})", named(&numbers)),
        [first, .., last] if first > 1 => format!(" ({first} to {last})"),
        [only] if only > 1 => format!(" (layer {only})"),
        _ => String::new(),
    };
    format!("{}{thickness}{range}", counted(layers.len(), "layer"))
}

fn stack(job: &Job, index: usize) -> String {
    let stack @ JobStack { name, .. } = &job.stacks[index];
    let own = || job.parts().filter(|(part, _)| part.id.stack == index);
    match own().count() {
        0 => format!("{name}: not cut"),
        parts if stack.wing && own().all(|(_, sheet)| sheet.stock != sheet.thickness) => {
            let ends = if own().any(|(part, _)| !part.trim.is_empty()) {
                ", with ends to saw"
            } else {
                ""
            };
            let lengths = Vec::from_iter(
                stack.layers.iter().map(|layer| to_tenths(layer.top - layer.bottom).to_string()),
            );
            format!(
                "{name}: {}, from {} {} mm long{ends}",
                counted(parts, "part"),
                if lengths.len() == 1 { "a block" } else { "blocks" },
                lengths.join(" and ")
            )
        }
        parts => format!("{name}: {} in {}", counted(parts, "part"), layers(stack)),
    }
}

/// Between towers, a sheet counts only as far as they reach.
fn sheets(job: &Job) -> String {
    let sizes =
        job.sheets.iter().map(|sheet| sheet.bounds).map(|[x0, y0, x1, y1]| [x1 - x0, y1 - y0]);
    let [width, height] =
        sizes.fold([0.0; 2], |a: [f64; 2], b| [a[0].max(b[0]), a[1].max(b[1])]).map(to_tenths);
    let most = if job.sheets.iter().all(|own| own.stock == own.thickness) { "" } else { "up to " };
    format!("{} of {most}{width} x {height} mm, for the {} machine", job.sheets.len(), job.machine)
}

fn time(job: &Job) -> String {
    let seconds = || job.sheets.iter().map(|sheet| sheet.expected_seconds());
    let total = duration(seconds().sum());
    match job.sheets.len() {
        0 | 1 => format!("{total} of cutting"),
        _ => format!(
            "{total} of cutting, at most {} a sheet",
            duration(seconds().fold(0.0, f64::max))
        ),
    }
}
