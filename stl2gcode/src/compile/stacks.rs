//! Makes the parts of every stack.

use super::record;
use crate::job::{Fit, Refusal, Settings, Warning};
use crate::parts::{Progress, Stack, make_stack};
use crate::plan::{Bored, Placed, bores};
use crate::ruled::Part;

/// Each stack without its parts, and those of all their parts that are wanted.
pub(super) fn made(
    placed: &Placed,
    settings: &Settings,
    progress: Progress,
) -> Result<(Vec<Stack>, Vec<Part>), Refusal> {
    let all = |settings: &Settings| {
        let made = |(index, bored)| stack_of(placed, index, bored, settings, progress);
        bores(placed, settings)?.into_iter().enumerate().map(made).collect::<Result<Vec<_>, _>>()
    };
    let mut stacks = all(settings)?;
    // Any cut of a thin, nearly level plate is more wrong than right. A blank is better than
    // nothing, unless the plate is only what other stacks have left.
    if stacks.iter().all(|stack| stack.parts.is_empty()) && settings.fit != Fit::Cover {
        stacks = all(&Settings { fit: Fit::Cover, ..settings.clone() })?;
        stacks[0].warnings.insert(0, Warning::CoveredInstead);
    }
    let mut parts: Vec<Part> = stacks.iter_mut().flat_map(|stack| stack.parts.drain(..)).collect();
    parts.iter_mut().for_each(|part| part.is_wing = placed.stacks[part.id.stack].is_wing);
    Ok((stacks, wanted(parts, settings)?))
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
    let made = match make_stack(placed.solid(stack), &stack.spans, bores, settings, progress) {
        Err(Refusal::NothingToCut) => Stack {
            spans: stack.spans.clone(),
            warnings: vec![Warning::NoParts],
            ..Stack::default()
        },
        made => made.map(|made| Stack { warnings: [made.warnings, warnings].concat(), ..made })?,
    };
    Ok(if placed.is_planned() { record::named(made, placed, index) } else { made })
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
