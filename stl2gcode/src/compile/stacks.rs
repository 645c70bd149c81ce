//! Makes the parts of every stack.

use rayon::prelude::*;

use crate::job::{Aim, BODY, Fit, FitSettings, Progress, Refusal, Settings, Warning};
use crate::parts::{Stack, StackSettings, make_stack};
use crate::plan::{Bored, Placed, PlacedStack, bores};
use crate::ruled::{Fitting, Outcome, Part, PartId};

/// A large kit has a few hundred, and an aircraft 12 m long a few thousand.
const MOST_PARTS: usize = 5000;

/// A piece of a section with fewer square millimetres is not counted as a part to be.
const CRUMB: f64 = 10.0;

/// Each stack without its parts, and all their parts.
pub(super) fn made(
    placed: &Placed,
    fit: FitSettings,
    settings: &Settings,
    progress: Progress,
) -> Result<(Vec<Stack>, Vec<Part>), Refusal> {
    let Settings { wall, dowels, layers, spars, .. } = settings;
    if layers.is_some() && placed.stacks.len() > 1 {
        return Err(Refusal::LayersOfStacks);
    }
    let own = StackSettings {
        fit,
        wall: *wall,
        dowels: *dowels,
        layers: layers.as_ref(),
        has_twin: false,
    };
    refuse_count(pieces(placed, own))?;
    let all = |own: StackSettings| {
        let share = |index: usize| index as f64 / placed.stacks.len() as f64;
        let mut made = Vec::new();
        for (index, bored) in bores(placed, spars, &fit.shop.cutter)?.into_iter().enumerate() {
            let progress = progress.between(share(index), share(index + 1));
            made.push(stack_of(placed, &made, bored, own, progress)?);
        }
        Ok::<_, Refusal>(made)
    };
    let mut stacks = all(own)?;
    // Any cut of a thin, nearly level plate is more wrong than right. A blank is better than
    // nothing, unless the plate is only what other stacks have left.
    if stacks.iter().all(|stack| stack.parts.is_empty()) && fit.aim.fit != Fit::Cover {
        let fit = FitSettings { aim: Aim { fit: Fit::Cover, ..fit.aim }, ..fit };
        stacks = all(StackSettings { fit, ..own })?;
        stacks[0].warnings.insert(0, Warning::CoveredInstead);
    }
    let parts: Vec<Part> = stacks.iter_mut().flat_map(|stack| stack.parts.drain(..)).collect();
    if parts.is_empty() {
        return Err(Refusal::NothingToCut);
    }
    refuse_count(parts.len().saturating_mul(settings.copies))?;
    Ok((stacks, with_copies(parts, settings.copies)))
}

/// The parts, and then their further copies, which are numbered from 2.
fn with_copies(mut parts: Vec<Part>, copies: usize) -> Vec<Part> {
    let count = parts.len();
    for (copy, index) in (1..copies).flat_map(|copy| (0..count).map(move |index| (copy, index))) {
        let Part { id, name, .. } = &parts[index];
        let (id, name) = (PartId { copy, ..*id }, format!("{name}-{}", copy + 1));
        parts.push(Part { id, name, ..parts[index].clone() });
    }
    parts
}

/// The parts without their copies, once it is certain that each copy is cut as its original is.
pub(super) fn originals(mut parts: Vec<Part>, copies: usize) -> Result<Vec<Part>, Refusal> {
    let others = parts.split_off(parts.partition_point(|part| part.id.copy == 0));
    let is_alike = |part: &Part, copy: usize| {
        let found = others.binary_search_by_key(&PartId { copy, ..part.id }, |own| own.id);
        found.is_ok_and(|at| others[at].outcome() <= part.outcome().max(Outcome::Mended))
    };
    match parts.iter().find(|part| !(1..copies).all(|copy| is_alike(part, copy))) {
        Some(part) => Err(Refusal::UnlikeCopy { part: part.name.clone() }),
        None => Ok(parts),
    }
}

/// About how many parts there will be, before any is fitted or split.
fn pieces(placed: &Placed, settings: StackSettings) -> usize {
    let of_stack = |stack: &PlacedStack| {
        let cut = stack.spans.par_iter().filter(|span| settings.cuts(span));
        let sections = cut.map(|span| stack.solid().section(span.height(0.5)));
        sections.map(|own| own.split().filter(|piece| piece.area() > CRUMB).count()).sum::<usize>()
    };
    placed.stacks.iter().map(of_stack).sum()
}

fn refuse_count(count: usize) -> Result<(), Refusal> {
    if count > MOST_PARTS {
        Err(Refusal::TooManyParts { count, limit: MOST_PARTS })
    } else {
        Ok(())
    }
}

/// The parts of one stack. Their names begin with its own, unless it is the body.
fn stack_of(
    placed: &Placed,
    earlier: &[Stack],
    Bored { bores, warnings }: Bored,
    settings: StackSettings,
    progress: Progress,
) -> Result<Stack, Refusal> {
    let (index, stack) = (earlier.len(), &placed.stacks[earlier.len()]);
    let original = stack.image.map(|image| (&earlier[image.of].patterns[..], image));
    let has_twin = placed.stacks.iter().any(|other| other.image.is_some_and(|own| own.of == index));
    let settings = StackSettings { has_twin, ..settings };
    let without_parts =
        |warning| Stack { spans: stack.spans.clone(), warnings: vec![warning], ..Stack::default() };
    if stack.spans.is_empty() {
        return Ok(without_parts(Warning::NotCut));
    }
    let mut made =
        match make_stack(stack.solid(), &stack.spans, bores, original, settings, progress) {
            Err(Refusal::NothingToCut) => return Ok(without_parts(Warning::NoParts)),
            made => made?,
        };
    made.warnings.extend(warnings);
    let is_body = index + 1 == placed.stacks.len()
        && (stack.name == BODY || !(stack.is_wing || stack.is_exact));
    for part in &mut made.parts {
        (part.id.stack, part.is_wing) = (index, stack.is_wing);
        if !is_body {
            part.name = format!("{}-{}", stack.name, part.name);
        }
    }
    Ok(made)
}

/// Takes the warnings out of the stacks. Where there are several, each names its own.
pub(super) fn warnings(
    made: &mut [Stack],
    parts: &[Part],
    placed: &Placed,
    settings: &Settings,
) -> Vec<Warning> {
    let has_joints = placed.stacks.iter().map(|stack| stack.spans.len()).sum::<usize>() > 1;
    let has_dowels =
        made.iter().flat_map(|own| &own.bores).any(|own| own.fitting == Fitting::Dowels);
    let lacks_dowels = settings.dowels.is_some() && has_joints && !has_dowels;
    let mut all = Vec::from_iter(lacks_dowels.then_some(Warning::NoDowels));
    let is_whole = settings.layers.is_none();
    let is_hollow = parts.iter().any(|part| part.fittings.contains(&Fitting::Hollow));
    all.extend((settings.wall.is_some() && is_whole && !is_hollow).then_some(Warning::StaysSolid));
    for (own, stack) in made.iter_mut().zip(&placed.stacks) {
        all.extend(own.warnings.drain(..).map(|warning| match placed.stacks.len() {
            1 => warning,
            _ => Warning::InStack { stack: stack.name.clone(), warning: warning.into() },
        }));
    }
    all
}
