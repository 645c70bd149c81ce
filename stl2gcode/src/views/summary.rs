//! The few lines that end a job.

use gcode_spec::Machine;

use super::set_up::{foam_place, reach, wire_growth};
use super::shopping::purchases;
use super::warnings::named;
use super::words::{counted, duration, millimetres};
use crate::job::{Job, JobPart, JobStack};

/// Size, layers, parts, sheets, cutting time and closeness, as aligned lines.
pub(crate) fn summary(job: &Job, machine: &Machine, model: &str, destination: &str) -> String {
    let parts: Vec<&JobPart> = job.sheets.iter().flat_map(|sheet| &sheet.parts).collect();
    let [x, y, z] = job.size.map(millimetres);
    let mut rows = vec![("model", format!("{model}, {}", counted(job.facets, "facet")))];
    if job.stacks.is_empty() {
        rows.extend([
            ("size", format!("{x} x {y} mm across, {z} mm along the stack")),
            ("layers", format!("{}, in {}", layers(job), counted(parts.len(), "part"))),
            ("sheets", sheets(job)),
        ]);
    } else {
        rows.push(("size", format!("{x} x {y} x {z} mm, in {}", counted(parts.len(), "part"))));
        let labelled = |label| std::iter::once(label).chain(std::iter::repeat(""));
        rows.extend(
            labelled("stacks").zip((0..job.stacks.len()).rev().map(|index| stack(job, index))),
        );
        let foam = purchases(job)
            .into_iter()
            .map(|foam| format!("{} mm: {}", foam.stock, foam.in_short()));
        rows.extend(labelled("foam").zip(foam));
    }
    rows.push(("time", time(job)));
    rows.extend(foam_place(job).map(|place| ("towers", place)));
    rows.extend(wire_growth(job).map(|growth| ("wire", growth)));
    rows.extend(reach(job, machine).map(|reach| ("reach", reach)));
    rows.extend(machine.heat_set_up().map(|settings| ("heat", settings)));
    if let Some(worst) = parts.iter().map(|part| part.mean_deviation_mm).reduce(f64::max) {
        let mean =
            parts.iter().map(|part| part.mean_deviation_mm).sum::<f64>() / parts.len() as f64;
        let mean = job.mean_error_mm.unwrap_or(mean);
        let text = format!("mean deviation {mean:.2} mm, and {worst:.2} mm in the worst part");
        rows.push(("fit", text));
    }
    let accepted: Vec<String> = job.accepted.iter().map(ToString::to_string).collect();
    rows.extend((!accepted.is_empty()).then(|| ("accepted", accepted.join(", "))));
    rows.push(("written", destination.into()));
    let lines: Vec<_> = rows.iter().map(|(label, text)| format!("{label:<8} {text}")).collect();
    lines.join("\n")
}

fn layers(job: &Job) -> String {
    let thickness = millimetres(job.sheets.first().map_or(0.0, |sheet| sheet.thickness));
    let numbers: Vec<usize> = job.layers.iter().map(|layer| layer.layer).collect();
    let range = match job.layers.as_slice() {
        _ if numbers.windows(2).any(|two| two[1] > two[0] + 1) => format!(" ({})", named(&numbers)),
        [first, .., last] if first.layer > 1 => format!(" ({} to {})", first.layer, last.layer),
        [only] if only.layer > 1 => format!(" (layer {})", only.layer),
        _ => String::new(),
    };
    format!("{} of {thickness} mm{range}", job.layers.len())
}

fn stack(job: &Job, index: usize) -> String {
    let JobStack { name, layers, .. } = &job.stacks[index];
    let parts = job.parts().filter(|(part, _)| part.id.stack == index).count();
    match parts {
        0 => format!("{name}: not cut"),
        _ => format!("{name}: {} in {}", counted(parts, "part"), counted(layers.len(), "layer")),
    }
}

fn sheets(job: &Job) -> String {
    let [x0, y0, x1, y1] = job.sheets.first().map_or([0.0; 4], |sheet| sheet.bounds);
    let (width, height) = (millimetres(x1 - x0), millimetres(y1 - y0));
    format!("{} of {width} x {height} mm, for the {} machine", job.sheets.len(), job.machine)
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
