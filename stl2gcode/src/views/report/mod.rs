//! `report.html`: the assembled model, the sheets and the order of assembly, in one file.
//!
//! The sheets' paths are read back from the G-code. The model is the planned surface, coloured
//! by what was measured of the simulated foam.

mod assembly;
mod labels;
mod model;
mod picture;
mod places;
mod sheets;
mod stacks;
mod totals;

use std::error::Error;

use askama::Template;
use gcode_spec::Machine;
use rayon::prelude::*;
use serde_json::json;

use picture::Drawn;
use sheets::SheetDrawing;
use stacks::StackCard;

use totals::Totals;

use super::shopping::{Purchase, purchases};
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
    /// The name of each layer, in the order of assembly.
    steps: &'a [String],
    parts: &'a [Part],
    places: Vec<places::Place>,
    /// How many of those are differences. The rest are changes of `--bare`.
    differences: usize,
    /// Each a kind and a sentence.
    notes: Vec<(&'static str, String)>,
    /// The steps that ready a tower machine.
    set_up: Vec<String>,
    has_burns: bool,
    has_tabs: bool,
    purchases: Vec<Purchase<'a>>,
    /// Where the centre of gravity lies.
    balance: Option<String>,
    /// What there is to say of each station of a wing.
    joints: Vec<String>,
    sheets: Vec<SheetDrawing>,
    stacks: Vec<StackCard>,
}

/// Fails only if the job's own G-code cannot be read back.
pub(crate) fn report_page(
    compiled: &Compiled,
    machine: &Machine,
    name: &str,
) -> Result<String, Box<dyn Error + Send + Sync>> {
    let Compiled { job, programs, parts, advice, .. } = compiled;
    let read = |(sheet, text): (_, &String)| {
        Reading::of_text(text, sheet, machine).map(|reading| reading.track)
    };
    let tracks: Vec<_> = job.sheets.par_iter().zip(programs).map(read).collect::<Result<_, _>>()?;
    let drawn = Drawn::all(job, parts);

    let model = model::Scene::new(compiled);
    let places = places::all(compiled);
    let played =
        tracks.iter().map(|track| json!({"stops": stops(track), "thickness": track.thickness}));
    let data = json!({"model": model, "places": places, "sheets": played.collect::<Vec<_>>()});
    let warnings = job.warnings.iter().map(|text| ("Warning", sentence(text)));
    let overruled =
        |kind| ("Accepted", format!("The job was made in spite of a refusal of the kind {kind}."));
    let accepted = job.accepted.iter().map(overruled);
    let report = Report {
        page: Page::new(format!("{name}: cutting report"), &data, &SCRIPTS),
        name,
        totals: Totals::new(job, &tracks),
        range: model.range,
        steps: &model.steps,
        parts,
        differences: places.iter().filter(|own| !own.is_bared).count(),
        places,
        notes: accepted
            .chain(warnings)
            .chain(job.by_hand.iter().map(|own| ("By hand", sentence(&own.what))))
            .chain(advice.iter().map(|text| ("Advice", sentence(&text.to_string()))))
            .collect(),
        set_up: super::set_up::steps(job, machine),
        has_burns: job.sheets.iter().any(|sheet| !sheet.burns.is_empty()),
        has_tabs: job.tabs.is_some(),
        sheets: sheets::all(job, &tracks, &drawn),
        purchases: purchases(job),
        balance: stacks::balance(job, parts),
        joints: super::wing::joints(job),
        stacks: stacks::cards(job, &drawn, parts),
    };
    Ok(report.render()?)
}

/// A message of the command line, with a capital and a full stop.
fn sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
