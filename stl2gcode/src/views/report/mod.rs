//! `report.html`: the assembled model, the sheets and the order of assembly, in one file.
//!
//! The sheets' paths are read back from the G-code. The model is the planned surface with the
//! deviations that the fit measured, so that the page costs no simulation.

mod assembly;
mod model;
mod picture;
mod sheets;
mod totals;

use std::error::Error;

use askama::Template;
use gcode_spec::Machine;
use rayon::prelude::*;
use serde_json::json;

use assembly::LayerCard;
use picture::Drawn;
use sheets::SheetDrawing;
use totals::Totals;

use super::web::{Page, stops};
use crate::compile::Compiled;
use crate::ruled::Part;
use crate::verify::Reading;

pub(crate) const REPORT_FILE: &str = "report.html";

const SCRIPTS: [&str; 2] =
    [include_str!("../../../web/stack.js"), include_str!("../../../web/report.js")];

#[derive(Template)]
#[template(path = "report.html")]
struct Report<'a> {
    page: Page,
    name: &'a str,
    totals: Totals,
    /// The deviation that gets the full colour.
    range: f64,
    first_layer: usize,
    last_layer: usize,
    parts: &'a [Part],
    /// Each a kind and a sentence.
    notes: Vec<(&'static str, String)>,
    has_tabs: bool,
    /// The layers are so flat, as a winged model's are, that they need wider cards.
    has_wide_layers: bool,
    sheets: Vec<SheetDrawing>,
    layers: Vec<LayerCard>,
}

/// Fails only if the job's own G-code cannot be read back.
pub(crate) fn report_page(
    compiled: &Compiled,
    machine: &Machine,
    name: &str,
) -> Result<String, Box<dyn Error>> {
    let Compiled { job, programs, parts, advice, .. } = compiled;
    let read = |(sheet, text): (_, &String)| {
        Reading::of_text(text, sheet, machine).map(|reading| reading.track)
    };
    let tracks: Vec<_> = job.sheets.par_iter().zip(programs).map(read).collect::<Result<_, _>>()?;
    let drawn = Drawn::all(job, parts);

    let model = model::Scene::new(job, parts);
    let played =
        tracks.iter().map(|track| json!({"stops": stops(track), "thickness": track.thickness}));
    let data = json!({"model": model, "sheets": played.collect::<Vec<_>>()});
    let warnings = job.warnings.iter().map(|text| ("Warning", sentence(text)));
    let layers = assembly::layers(job, &drawn);
    let report = Report {
        page: Page::new(format!("{name}: cutting report"), &data, &SCRIPTS),
        name,
        totals: Totals::new(job, &tracks),
        range: model.range,
        first_layer: parts.first().map_or(1, |part| part.id.layer),
        last_layer: parts.last().map_or(1, |part| part.id.layer),
        parts,
        notes: warnings
            .chain(advice.iter().map(|text| ("Advice", sentence(&text.to_string()))))
            .collect(),
        has_tabs: job.tabs.is_some(),
        sheets: sheets::all(job, &tracks, &drawn),
        has_wide_layers: layers
            .iter()
            .any(|layer| layer.frame.width() > 1.8 * layer.frame.height()),
        layers,
    };
    Ok(report.render()?)
}

/// A message of the command line, with a capital and a full stop.
fn sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
