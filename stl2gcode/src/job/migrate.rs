//! Brings a stored job to the form in which one is written today.

use serde::Deserialize;

use super::bore::Bore;
use super::plan::BODY;
use super::stored::{FORMAT, Job, JobLayer, JobStack};
use crate::ruled::Fitting;

/// The format whose job is its only stack.
pub(super) const ONE_STACK: u32 = 1;

/// What such a job holds of that stack.
#[derive(Deserialize)]
struct OnlyStack {
    #[serde(default)]
    layers: Vec<JobLayer>,
    #[serde(default)]
    bores: Vec<Bore>,
}

/// `text` is what `job` was read from.
pub(super) fn migrated(mut job: Job, text: &str) -> serde_json::Result<Job> {
    if job.format == ONE_STACK {
        let OnlyStack { mut layers, bores } = serde_json::from_str(text)?;
        // One that lists no layers is of the whole model.
        let whole = layers.is_empty();
        if whole {
            layers = layers_of_parts(&job);
        }
        let (name, model_to_stack) = (BODY.into(), job.model_to_stack);
        job.stacks =
            vec![JobStack { name, model_to_stack, layers, whole, bores, ..JobStack::default() }];
        job.format = FORMAT;
        for sheet in &mut job.sheets {
            sheet.stock = sheet.thickness;
            sheet.parts.iter_mut().for_each(|part| part.stack = BODY.into());
        }
    }
    for part in job.sheets.iter_mut().flat_map(|sheet| &mut sheet.parts) {
        if part.fittings.is_empty() {
            part.fittings = vec![Fitting::Unnamed; part.added_loops.min(part.loops.len())];
        }
    }
    Ok(job)
}

fn layers_of_parts(job: &Job) -> Vec<JobLayer> {
    let mut layers = Vec::from_iter(job.parts().map(|(part, sheet)| {
        let bottom = part.bottom(sheet.thickness);
        JobLayer { layer: part.layer, bottom, top: bottom + sheet.thickness, sand: [0.0; 2] }
    }));
    layers.sort_by_key(|layer| layer.layer);
    layers.dedup_by_key(|layer| layer.layer);
    layers
}
