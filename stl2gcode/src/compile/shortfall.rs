//! Whether a job falls short of what it could be, or of what was asked.

use crate::job::{Fit, Hindrance, Settings, Warning};
use crate::parts::Stack;
use crate::plan::{Placed, better_axis};
use crate::ruled::{Part, mean_error};

/// `made` has one for each stack, and `parts` are all of theirs.
pub(super) fn of(
    placed: &Placed,
    made: &[Stack],
    parts: &[Part],
    settings: &Settings,
) -> Option<Warning> {
    let (tolerance, reached) = (settings.tolerance, mean_error(parts));
    if !placed.is_planned() {
        return better_axis(placed, reached, settings);
    }
    // A cover is as far out as it must be. The warning gives two decimals.
    if reached < tolerance + 0.005 || settings.fit == Fit::Cover {
        return None;
    }
    let wrong = |parts: &mut dyn Iterator<Item = &Part>| {
        parts.map(|part| part.deviation.wrong).sum::<f64>()
    };
    let stacks = parts.chunk_by(|a, b| a.id.stack == b.id.stack);
    let worst = stacks.max_by(|a, b| wrong(&mut a.iter()).total_cmp(&wrong(&mut b.iter())))?;
    let (index, thinnest) =
        (worst[0].id.stack, settings.foam.stock.first().copied().unwrap_or(0.0));
    let stack = placed.stacks[index].name.clone();
    let is_given = settings
        .plan
        .iter()
        .flat_map(|plan| &plan.stacks)
        .any(|own| own.name == stack && own.is_layered());
    let limits_lean = |warning: &Warning| matches!(warning, Warning::InStack { warning, .. } if matches!(**warning, Warning::TiltLimited { .. }));
    let in_thinnest = wrong(&mut worst.iter().filter(|part| part.span.thickness <= thinnest));
    let hindrance = match () {
        _ if is_given => Hindrance::GivenLayers,
        _ if made[index].warnings.iter().any(limits_lean) => Hindrance::Travel,
        _ if 2.0 * in_thinnest > wrong(&mut worst.iter()) => Hindrance::ThinnestStock(thinnest),
        _ => Hindrance::Detail,
    };
    let share = wrong(&mut worst.iter()) / wrong(&mut parts.iter());
    Some(Warning::ToleranceMissed { tolerance, reached, stack, share, hindrance })
}
