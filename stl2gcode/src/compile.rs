//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. It reads no
//! file, writes none and prints nothing.

mod record;
mod shape;
mod shortfall;

use crate::job::{Advice, Fit, Job, Plan, Refusal, Settings, Warning, to_microns};
use crate::model::Model;
use crate::parts::{Progress, Stack, lost, make_stack};
use crate::plan::{Bored, Placed, bores, closer_fit, equal_layers, of_wing, planned, spare_layer};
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

pub(crate) fn compile(
    mut model: Model,
    asked: &Settings,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    let settings = &shape::shaped(&mut model, asked)?;
    settings.refuse_details()?;
    let (placed, plan) = match &model.wing {
        Some(wing) => of_wing(wing, model.mesh, settings, progress)?,
        None if settings.foam.stock.is_empty() => (equal_layers(model.mesh, settings)?, None),
        None => {
            planned(model.mesh, settings, progress).map(|(placed, plan)| (placed, Some(plan)))?
        }
    };
    let made = |(index, bored)| stack_of(&placed, index, bored, settings, progress);
    let spars = bores(&placed, settings)?.into_iter().enumerate();
    let mut stacks: Vec<Stack> = spars.map(made).collect::<Result<_, _>>()?;
    let advice = advice(&placed, &stacks[0], settings);
    let mut parts: Vec<Part> = stacks.iter_mut().flat_map(|stack| stack.parts.drain(..)).collect();
    parts.iter_mut().for_each(|part| part.is_wing = placed.stacks[part.id.stack].is_wing);
    let fitted = wanted(parts, settings)?;
    let remarks = |parts: &[Part]| shortfall::of_fit(&placed, parts, settings);
    let (sheets, foreseen) =
        rayon::join(|| cut_sheets(fitted.clone(), settings), || remarks(&fitted));
    let sheets = sheets?;
    let parts = sheets.parts;
    sheets.lost.iter().for_each(|part| stacks[part.id.stack].left_out.push(lost(part)));

    let mut warnings = [settings.overreach(), model.warnings, placed.warnings.clone()].concat();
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

/// The parts of one stack.
fn stack_of(
    placed: &Placed,
    index: usize,
    Bored { bores, warnings }: Bored,
    settings: &Settings,
    progress: Progress,
) -> Result<Stack, Refusal> {
    let stack = &placed.stacks[index];
    if stack.spans.is_empty() {
        return Ok(record::named(
            Stack { warnings: vec![Warning::NotCut], ..Stack::default() },
            placed,
            index,
        ));
    }
    let warned = |made: Stack| Stack { warnings: [made.warnings, warnings].concat(), ..made };
    let make = |settings: &Settings| {
        make_stack(placed.solid(stack), &stack.spans, bores.clone(), settings, progress)
    };
    let made = match make(settings) {
        // Any cut of a thin, nearly level plate is more wrong than right. A blank is better than
        // nothing, unless the plate is only what other stacks have left.
        Err(Refusal::NothingToCut) if placed.stacks.len() == 1 && settings.fit != Fit::Cover => {
            make(&Settings { fit: Fit::Cover, ..settings.clone() }).map(|made| Stack {
                warnings: [vec![Warning::CoveredInstead], made.warnings].concat(),
                ..made
            })
        }
        made => made,
    };
    match made.map(warned) {
        made if !placed.is_planned() => made,
        Err(Refusal::NothingToCut) => {
            let (spans, warnings) = (stack.spans.clone(), vec![Warning::NoParts]);
            let empty = Stack { spans, warnings, ..Stack::default() };
            Ok(record::named(empty, placed, index))
        }
        made => Ok(record::named(made?, placed, index)),
    }
}

/// The parts that `--parts` names, or else all.
fn wanted(
    mut parts: Vec<Part>,
    Settings { only_parts, .. }: &Settings,
) -> Result<Vec<Part>, Refusal> {
    if parts.is_empty() {
        return Err(Refusal::NothingToCut);
    }
    if let Some(name) = only_parts.iter().find(|&name| parts.iter().all(|part| part.name != *name))
    {
        let known = parts.into_iter().map(|part| part.name).collect();
        return Err(Refusal::NoSuchPart { name: name.clone(), known });
    }
    parts.retain(|part| only_parts.is_empty() || only_parts.contains(&part.name));
    Ok(parts)
}

/// For a job of equal layers. A plan has made those choices already.
fn advice(placed: &Placed, made: &Stack, settings: &Settings) -> Vec<Advice> {
    let stack = &placed.stacks[0];
    if placed.is_planned() {
        return Vec::new();
    }
    let mut advice = closer_fit(made, placed.model.mesh(), stack.along, settings);
    advice.extend(spare_layer(&stack.spans, placed.size.z));
    advice
}
