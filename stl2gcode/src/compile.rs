//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. It reads no
//! file, writes none and prints nothing.

mod record;
mod shape;
mod sheet_size;
mod shortfall;
mod slips;
mod stacks;

use crate::job::{Advice, Job, Kind, Plan, Refusal, Settings, Warning, overrule, to_microns};
use crate::model::Model;
use crate::parts::{Progress, Stack, lost};
use crate::plan::{Placed, closer_fit, equal_layers, of_wing, planned, spare_layer};
use crate::ruled::Part;
use crate::sheets::cut_sheets;
use crate::verify::mean_error;

pub(crate) struct Compiled {
    /// Its `warnings` are still empty, since they are not worded here.
    pub(crate) job: Job,
    /// The G-code of each of `job.sheets`.
    pub(crate) programs: Vec<String>,
    /// Every part named in `job`, by stack and layer.
    pub(crate) parts: Vec<Part>,
    /// Of a planned job.
    pub(crate) plan: Option<Plan>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) advice: Vec<Advice>,
}

/// The whole job is made before it is judged, so that one refusal names all that stands in its way.
pub(crate) fn compile(
    mut model: Model,
    asked: &Settings,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    let mut doubts = asked.doubts();
    doubts.extend(slips::of_size(&model, asked.size, asked.in_place));
    let settings = shape::shaped(&mut model, asked);
    doubts.append(&mut model.warnings);
    match settings.and_then(|settings| made(model, asked, &settings, doubts.clone(), progress)) {
        Ok(mut compiled) => {
            compiled.job.accepted = overrule(&compiled.warnings, &asked.accept)?;
            Ok(compiled)
        }
        Err(refusal) => Err(match overrule(&doubts, &asked.accept) {
            Ok(_) => refusal,
            // At a wrong size anything may fail.
            Err(objections) if objections.kinds().contains(&Kind::Size) => objections.into(),
            Err(objections) => Refusal::Both(refusal.into(), objections),
        }),
    }
}

fn made(
    model: Model,
    asked: &Settings,
    settings: &Settings,
    mut warnings: Vec<Warning>,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    settings.refuse_details()?;
    let (placed, plan) = match &model.wing {
        Some(wing) => of_wing(wing, model.mesh, settings, progress)?,
        None if settings.foam.stock.is_empty() => (equal_layers(model.mesh, settings)?, None),
        None => {
            planned(model.mesh, settings, progress).map(|(placed, plan)| (placed, Some(plan)))?
        }
    };
    let (mut stacks, fitted) = stacks::made(&placed, settings, progress)?;
    let remarks = |parts: &[Part]| shortfall::of_fit(&placed, parts, settings);
    let foresee = || (remarks(&fitted), advice(&placed, &stacks[0], &fitted, settings));
    let (sheets, (foreseen, advice)) =
        rayon::join(|| cut_sheets(fitted.clone(), settings), foresee);
    let sheets = sheets.map_err(|refusal| sheet_size::proven(refusal, &placed, settings))?;
    let parts = sheets.parts;
    sheets.lost.iter().for_each(|part| stacks[part.id.stack].left_out.push(lost(part)));

    for warning in warnings.iter_mut().filter(|_| placed.model.repairs.open_edges > 0) {
        if let Warning::NoEndsolid { line } = *warning {
            *warning = Warning::CutOff { line };
        }
    }
    warnings.extend(placed.warnings.clone());
    let has_joints = placed.stacks.iter().any(|stack| stack.spans.len() > 1);
    let has_dowels = stacks.iter().flat_map(|stack| &stack.bores).any(|bore| bore.spar == 0);
    warnings
        .extend(settings.dowels.filter(|_| has_joints && !has_dowels).map(|_| Warning::NoDowels));
    warnings.extend(if sheets.has_reshaped { remarks(&parts) } else { foreseen });
    warnings.extend(stacks.iter_mut().flat_map(|stack| stack.warnings.drain(..)));
    let job = Job { facets: model.facets, sheets: sheets.entries, ..Job::new(asked) };
    let mut job = record::with_stacks(job, &placed, stacks, &parts, settings);
    if placed.is_planned() && !job.some_parts {
        let reached = mean_error(&job, sheets.found, &placed.model);
        job.mean_error_mm = Some(to_microns(reached));
        warnings.extend(shortfall::of_plan(&placed, &warnings, &parts, reached, settings));
    }
    warnings.extend(sheets.warnings);
    Ok(Compiled { job, programs: sheets.programs, parts, plan, warnings, advice })
}

/// For a job of equal layers. A plan has made those choices already.
fn advice(placed: &Placed, made: &Stack, parts: &[Part], settings: &Settings) -> Vec<Advice> {
    let stack = &placed.stacks[0];
    if placed.is_planned() {
        return Vec::new();
    }
    let mut advice = closer_fit(made, parts, placed.model.mesh(), stack.along, settings);
    advice.extend(spare_layer(&stack.spans, placed.size.z));
    advice
}
