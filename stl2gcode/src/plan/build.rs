//! Plans a whole build, or finishes a plan that was given.

use nalgebra::Vector3;

use super::divide::divide;
use super::equal::{longest_axis, scale};
use super::layering::Layering;
use super::open::open;
use super::placed::Placed;
use super::planes::SLIVER;
use super::stack::{Framed, claim, follow, scaled};
use super::tolerance::settle;
use crate::job::{Axis, Plan, Refusal, Settings, Size, StackPlan, to_microns};
use crate::model::{Mesh, Slicer, Solid};
use crate::parts::Progress;

/// The model with its stacks in their places, and the plan that says so.
pub(crate) fn planned(
    mesh: Mesh,
    settings: &Settings,
    progress: Progress,
) -> Result<(Placed, Plan), Refusal> {
    let (low, high) = mesh.bounds();
    let asked = || scale(high - low, settings.axis.unwrap_or(longest_axis(high - low)), settings);
    let scale = match &settings.plan {
        Some(plan) => agreed(plan.scale, (high - low).max(), asked, settings)?,
        None => asked()?,
    };
    let placed = scaled(mesh, scale, settings);
    let mut plan = match &settings.plan {
        Some(plan) => plan.clone(),
        None => divide(&placed.model, scale, settings)?,
    };
    layer(&mut plan, &placed.model, settings, progress)?;
    Ok((follow(placed, &plan, &settings.foam)?, plan))
}

/// A plan's scale, unless the flags ask for another.
fn agreed(
    planned: f64,
    longest: f64,
    asked: impl Fn() -> Result<f64, Refusal>,
    settings: &Settings,
) -> Result<f64, Refusal> {
    if settings.size != Size::Unstated && (asked()? / planned - 1.0).abs() > 1e-6 {
        return Err(Refusal::OtherScale { planned: planned * longest, asked: asked()? * longest });
    }
    scale(
        Vector3::repeat(longest),
        Axis::X,
        &Settings { size: Size::Scale(planned), ..settings.clone() },
    )
}

/// Chooses the layers of each stack that has none.
fn layer(
    plan: &mut Plan,
    model: &Slicer,
    settings: &Settings,
    progress: Progress,
) -> Result<(), Refusal> {
    let twin_of = |stack: &StackPlan| {
        plan.stacks.iter().position(|other| other.mirror_of.as_ref() == Some(&stack.name))
    };
    let (mut places, mut stacks) = (Vec::new(), Vec::new());
    for (index, stack) in plan.stacks.iter().enumerate() {
        if stack.is_layered() || stack.mirror_of.is_some() {
            continue;
        }
        let times = twin_of(stack).map_or(1.0, |_| 2.0);
        let opened = open(model, &plan.stacks[..index], stack, plan.up, times, settings)?;
        places.push((index, twin_of(stack), opened.is_some()));
        stacks.extend(opened);
    }
    let mut chosen = settle(&mut stacks, settings, progress)?.into_iter();
    for (index, twin, is_open) in places {
        match is_open.then(|| chosen.next()).flatten() {
            Some(layering) => write(&layering, &mut plan.stacks[index]),
            None => plan.stacks[index].is_left_out = index + 1 == plan.stacks.len(),
        }
        if let (Some(twin), Some(mirror)) = (twin, plan.mirror) {
            lengthen_for_twin(plan, [index, twin], model, settings);
            plan.stacks[twin] = plan.stacks[index].mirrored(&plan.stacks[twin].name, mirror);
        }
    }
    Ok(())
}

fn write(Layering { layers, .. }: &Layering, stack: &mut StackPlan) {
    stack.overhang = layers.first().map_or(0.0, |first| to_microns(-first.bottom));
    stack.layers =
        layers.iter().filter(|layer| !layer.is_rest).map(|layer| layer.thickness).collect();
    stack.ends_in_block = layers.last().is_some_and(|last| last.is_rest);
}

/// Adds thin layers to a stack whose mirror image is a little longer than itself.
fn lengthen_for_twin(
    plan: &mut Plan,
    [index, twin]: [usize; 2],
    model: &Slicer,
    settings: &Settings,
) {
    let claim = claim(&plan.stacks[..twin], &plan.stacks[twin]);
    let Some(framed) = Framed::new(model, &plan.stacks[twin], &claim, plan.up) else { return };
    let (stack, length) = (&mut plan.stacks[index], framed.solid.bounds().1.z);
    while !stack.ends_in_block
        && stack.layers.iter().sum::<f64>() - stack.overhang < length - SLIVER
    {
        stack.layers.push(settings.foam.stock[0]);
    }
}
