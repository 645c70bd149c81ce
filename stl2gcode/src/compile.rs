//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. It reads no
//! file, writes none and prints nothing.

mod record;
mod shape;
mod shortfall;

use crate::job::{Advice, Job, Plan, Refusal, Settings, Warning};
use crate::model::Model;
use crate::parts::{Progress, Stack, lost, make_stack};
use crate::plan::{
    Bored, Placed, bores, closer_fit, equal_layers, of_wing, planned, poor_fit, spare_layer,
};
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
    let fitted = wanted(&parts, settings)?;
    let (sheets, (shortfall, poor)) = rayon::join(
        || cut_sheets(fitted.clone(), settings),
        || (shortfall::of(&placed, &stacks, &parts, settings), poor_fit(&placed, &fitted, settings)),
    );
    let sheets = sheets?;
    let parts = sheets.parts;
    sheets.lost.iter().for_each(|part| stacks[part.id.stack].left_out.push(lost(part)));

    let mut warnings = [settings.overreach(), model.warnings, placed.warnings.clone()].concat();
    warnings.extend(if sheets.has_reshaped { poor_fit(&placed, &parts, settings) } else { poor });
    warnings.extend(stacks.iter_mut().flat_map(|stack| stack.warnings.drain(..)));
    warnings.extend(shortfall.into_iter().chain(sheets.warnings));
    let job = Job { facets: model.facets, sheets: sheets.entries, ..Job::new(asked) };
    let job = record::with_stacks(job, &placed, stacks, &parts, settings);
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
    match make_stack(placed.solid(stack), &stack.spans, bores, settings, progress).map(warned) {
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
    parts: &[Part],
    Settings { only_parts, .. }: &Settings,
) -> Result<Vec<Part>, Refusal> {
    if parts.is_empty() {
        return Err(Refusal::NothingToCut);
    }
    if let Some(name) = only_parts.iter().find(|&name| parts.iter().all(|part| part.name != *name))
    {
        let known = parts.iter().map(|part| part.name.clone()).collect();
        return Err(Refusal::NoSuchPart { name: name.clone(), known });
    }
    let is_wanted = |part: &&Part| only_parts.is_empty() || only_parts.contains(&part.name);
    Ok(parts.iter().filter(is_wanted).cloned().collect())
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
