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
    let made = |(index, bored)| stack_of(placed, index, bored, settings, progress);
    let spars = bores(placed, settings)?.into_iter().enumerate();
    let mut stacks: Vec<Stack> = spars.map(made).collect::<Result<_, _>>()?;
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
