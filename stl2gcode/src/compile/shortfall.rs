//! Whether a job falls short of what it could be, or of what was asked.

use crate::job::{Fit, Hindrance, Settings, Warning};
use crate::plan::{Placed, better_axis, poor_fit};
use crate::ruled::{Part, mean_error};

/// The parts that fit poorly, and an axis that would be much better.
pub(super) fn of_fit(placed: &Placed, parts: &[Part], settings: &Settings) -> Vec<Warning> {
    let axis = || better_axis(placed, mean_error(parts), settings);
    let (mut warnings, axis) = rayon::join(|| poor_fit(placed, parts, settings), axis);
    warnings.extend(axis);
    warnings
}

/// That a planned job, which has `warnings` so far, has `reached` more than its tolerance.
pub(super) fn of_plan(
    placed: &Placed,
    warnings: &[Warning],
    parts: &[Part],
    reached: f64,
    settings: &Settings,
) -> Option<Warning> {
    let tolerance = settings.tolerance;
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
    let limits_lean = |warning: &Warning| match warning {
        Warning::InStack { stack: name, warning } => {
            *name == stack && matches!(**warning, Warning::TiltLimited { .. })
        }
        _ => false,
    };
    let in_thinnest = wrong(&mut worst.iter().filter(|part| part.span.thickness <= thinnest));
    let hindrance = match () {
        _ if is_given => Hindrance::GivenLayers,
        _ if warnings.iter().any(limits_lean) => Hindrance::Travel,
        _ if 2.0 * in_thinnest > wrong(&mut worst.iter()) => Hindrance::ThinnestStock(thinnest),
        _ => Hindrance::Detail,
    };
    let share = wrong(&mut worst.iter()) / wrong(&mut parts.iter());
    Some(Warning::ToleranceMissed { tolerance, reached, stack, share, hindrance })
}
