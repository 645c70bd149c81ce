//! Races several starts on one target, and finishes those that promise least volume wrong.

use super::candidate::{Candidate, judged};
use super::cover::Cover;
use super::relax::{Schedule, relaxed};
use super::target::{Limits, Target};
use super::{score, starts};
use crate::ruled::{Body, LEVELS, MIDDLE, Shape, TOLERANCE, upright};

/// A mean error, in millimetres, that is as good as exact.
pub(super) const EXACT: f64 = 0.012;

/// Matched contours with a mean error under this lie on a ruled surface: relaxing them could
/// only round their corners.
const TRUE_LOFT: f64 = 0.004;

/// A rough mean error under this ends the race: no other start could gain what a builder sees.
const GOOD: f64 = 0.05;

/// A further start is finished if its rough error is under this share of the best finished one.
/// That happens when the winner loses a loose piece. At 1.4 it gains 0.3% and costs 30% more time.
const SECOND_CHANCE: f64 = 0.98;

/// While a cover is still rough, foam that it misses counts this many times.
const ROUGH_COVER: f64 = 5.0;

pub(super) struct Search<'a> {
    pub(super) target: &'a Target,
    pub(super) limits: Limits,
    pub(super) thickness: f64,
    pub(super) cover: Option<&'a Cover>,
}

impl Search<'_> {
    /// The upright cut: through the middle or, for a cover, around everything.
    pub(super) fn plain(&self) -> Vec<Shape> {
        match self.cover {
            Some(_) => upright(&self.target.shadow.closed(self.limits.kerf).mitred(TOLERANCE)),
            None => upright(&self.target.sections[MIDDLE]),
        }
    }

    pub(super) fn best(&self) -> Candidate {
        let Search { target, limits, .. } = *self;
        let plain = self.plain();
        let plain_misfit = self.misfit(&plain);
        if plain_misfit <= EXACT * target.perimeter {
            return judged(&plain, target, limits);
        }
        let lofted = starts::lofted(target, limits, self.thickness);
        let is_true = |lofted: &&Vec<Shape>| {
            self.cover.is_none() && self.misfit(lofted) <= TRUE_LOFT * target.perimeter
        };
        if let Some(lofted) = lofted.as_ref().filter(is_true) {
            return judged(lofted, target, limits);
        }
        let mut best: Option<Candidate> = None;
        for (estimate, shapes) in self.race(lofted, &plain) {
            if best.as_ref().is_none_or(|best| estimate < best.wrong * SECOND_CHANCE) {
                let finished = self.finished(&relaxed(&shapes, Schedule::Settle, target, limits));
                best = best.into_iter().chain(finished).min_by(|a, b| a.wrong.total_cmp(&b.wrong));
            }
        }
        // An upright cut can always be made, so nothing worse than it is ever kept.
        match best {
            Some(best) if best.wrong < 0.8 * plain_misfit => best,
            best => {
                let plain = judged(&plain, target, limits);
                best.filter(|best| best.wrong < plain.wrong).unwrap_or(plain)
            }
        }
    }

    /// Each start after a rough relaxation, with its estimated error, from the best down.
    fn race(&self, lofted: Option<Vec<Shape>>, plain: &[Shape]) -> Vec<(f64, Vec<Shape>)> {
        let Search { target, limits, .. } = *self;
        let section =
            |k: usize| (Schedule::Spread(k), upright(&target.sections[k].simplified(0.1)));
        let shadow = || match self.cover {
            Some(_) => (Schedule::Shrink, plain.to_vec()),
            None => (Schedule::Shrink, upright(&starts::shadow(target, limits))),
        };
        let rings = |k: usize| target.sections[k].rings().count();
        let others = [2, LEVELS - 3].into_iter().filter(|&k| rings(k) != rings(MIDDLE));
        let starts = (lofted.map(|shapes| (Schedule::Adjust, shapes)).into_iter())
            .chain(std::iter::once_with(|| section(MIDDLE)))
            .chain(std::iter::once_with(shadow))
            .chain(others.map(section));
        let mut raced = Vec::new();
        for (schedule, shapes) in starts {
            let shapes = relaxed(&shapes, schedule, target, limits);
            let misfit = self.misfit(&shapes);
            raced.push((misfit + score::swinging(&shapes), shapes));
            if misfit < GOOD * target.perimeter {
                break;
            }
        }
        raced.sort_by(|a, b| a.0.total_cmp(&b.0));
        raced
    }

    fn misfit(&self, shapes: &[Shape]) -> f64 {
        score::wrong(
            |k| score::tracks_at(shapes, k),
            self.target,
            if self.limits.cover { ROUGH_COVER } else { 1.0 },
        )
    }

    fn finished(&self, shapes: &[Shape]) -> Option<Candidate> {
        let candidate = judged(shapes, self.target, self.limits);
        let Some(cover) = self.cover else { return Some(candidate) };
        let enclosed =
            cover.enclose(&candidate.shapes(), &self.target.shadow, self.limits.reach)?;
        Some(Candidate::of(enclosed.into_iter().map(Body::new).collect(), self.target, self.limits))
    }
}
