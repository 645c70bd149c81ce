//! Why a plan falls short of its tolerance.

use super::poor::Review;
use crate::job::{Difference, Fit, Hindrance, Plan, Warning, Way};
use crate::ruled::Part;

impl Review<'_> {
    /// That a job with these `differences` has `reached` more than its plan's tolerance.
    pub(crate) fn shortfall(
        &self,
        plan: &Plan,
        differences: &[Difference],
        parts: &[Part],
        reached: f64,
    ) -> Option<Warning> {
        let (tolerance, Way::FromStock(stock)) = (plan.tolerance?, &self.planning.way) else {
            return None;
        };
        // A cover is as far out as it must be. The warning gives two decimals.
        if reached < tolerance + 0.005 || self.fit.aim.fit == Fit::Cover {
            return None;
        }
        let wrong = |parts: &mut dyn Iterator<Item = &Part>| {
            parts.map(|part| part.deviation.wrong).sum::<f64>()
        };
        let stacks = parts.chunk_by(|a, b| a.id.stack == b.id.stack);
        let worst = stacks.max_by(|a, b| wrong(&mut a.iter()).total_cmp(&wrong(&mut b.iter())))?;
        let (index, thinnest) = (worst[0].id.stack, plan.stock[0]);
        let stack = self.placed.stacks[index].name.clone();
        let is_given = stock
            .given
            .iter()
            .flat_map(|plan| &plan.stacks)
            .any(|own| own.name == stack && own.is_layered());
        let is_there = |own: &&Difference| worst.iter().any(|part| own.parts.contains(&part.name));
        let bulk = |own: &&Difference| own.depth_mm * own.area_mm2;
        let largest =
            differences.iter().filter(is_there).max_by(|a, b| bulk(a).total_cmp(&bulk(b)));
        let limit = largest.map(|own| own.cause).filter(|cause| cause.is_limit());
        let in_thinnest = wrong(&mut worst.iter().filter(|part| part.span.thickness <= thinnest));
        let hindrance = match limit {
            Some(cause) => Hindrance::Limit(cause),
            _ if is_given => Hindrance::GivenLayers,
            _ if 2.0 * in_thinnest > wrong(&mut worst.iter()) => Hindrance::ThinnestStock(thinnest),
            _ => Hindrance::Detail,
        };
        // With no error in any part, there is no stack to blame.
        let share = Some(wrong(&mut worst.iter()) / wrong(&mut parts.iter()))
            .filter(|it| it.is_finite())?;
        Some(Warning::ToleranceMissed { tolerance, reached, stack, share, hindrance })
    }
}
