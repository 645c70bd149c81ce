//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. It reads no
//! file, writes none and prints nothing.

mod record;
mod shortfall;

use crate::job::{Advice, Job, Plan, Refusal, Settings, Warning};
use crate::model::Model;
use crate::parts::{Progress, Stack, make_stack};
use crate::plan::{Placed, closer_fit, equal_layers, planned, spare_layer};
use crate::ruled::Part;
use crate::sheets::cut_sheets;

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
    model: Model,
    settings: &Settings,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    settings.refuse_details()?;
    let (placed, plan) = match settings.foam.stock.is_empty() {
        true => (equal_layers(model.mesh, settings)?, None),
        false => {
            planned(model.mesh, settings, progress).map(|(placed, plan)| (placed, Some(plan)))?
        }
    };
    let made = |index| stack_of(&placed, index, settings, progress);
    let mut stacks: Vec<Stack> = (0..placed.stacks.len()).map(made).collect::<Result<_, _>>()?;
    let advice = advice(&placed, &stacks[0], settings);
    let parts: Vec<Part> = stacks.iter_mut().flat_map(|stack| stack.parts.drain(..)).collect();
    let shortfall = shortfall::of(&placed, &stacks, &parts, settings);
    let parts = wanted(parts, settings)?;
    let sheets = cut_sheets(&parts, settings)?;

    let mut warnings = [settings.overreach(), model.warnings, placed.warnings.clone()].concat();
    warnings.extend(stacks.iter_mut().flat_map(|stack| stack.warnings.drain(..)));
    warnings.extend(shortfall.into_iter().chain(sheets.warnings));
    let job = Job { facets: model.facets, sheets: sheets.entries, ..Job::new(settings) };
    let job = record::with_stacks(job, &placed, stacks, &parts, settings);
    Ok(Compiled { job, programs: sheets.programs, parts, plan, warnings, advice })
}

/// The parts of one stack. A spar along the axis goes through the last, which is the body.
fn stack_of(
    placed: &Placed,
    index: usize,
    settings: &Settings,
    progress: Progress,
) -> Result<Stack, Refusal> {
    let (stack, is_body) = (&placed.stacks[index], index + 1 == placed.stacks.len());
    if stack.spans.is_empty() {
        return Ok(record::named(
            Stack { warnings: vec![Warning::NotCut], ..Stack::default() },
            placed,
            index,
        ));
    }
    let spars = settings.spars.iter().filter(|_| is_body).map(|spar| placed.bore(stack, spar));
    let spars = spars.collect::<Result<_, _>>()?;
    match make_stack(placed.solid(stack), &stack.spans, spars, settings, progress) {
        made if !placed.is_planned() => made,
        Err(Refusal::NothingToCut) => {
            let empty = Stack { warnings: vec![Warning::NoParts], ..Stack::default() };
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
