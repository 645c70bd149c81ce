//! Races several starts on one target, and finishes those that promise least volume wrong.

use super::candidate::{Candidate, THICK, judged};
use super::cover::Cover;
use super::relax::{Schedule, relaxed};
use super::starts::Sweep;
use super::target::{Limits, Target};
use super::{score, starts};
use crate::job::Cutter;
use crate::ruled::{Body, LEVELS, MIDDLE, Shape, TOLERANCE, held, thinned, upright};

/// A mean error, in millimetres, that is as good as exact.
pub(super) const EXACT: f64 = 0.012;

/// Matched contours with a mean error under this lie on a ruled surface: relaxing them could
/// only round their corners.
const TRUE_LOFT: f64 = 0.004;

/// A rough mean error under this ends the race: no other start could gain what a builder sees.
const GOOD: f64 = 0.05;

/// So do two starts whose errors are within this share, where every section is one ring.
const AGREED: f64 = 0.03;

/// A further start is finished if its rough error is under this share of the best finished one.
/// That happens when the winner loses a loose piece. At 1.4 it gains 0.3% and costs 30% more time.
const SECOND_CHANCE: f64 = 0.98;

/// While a cover is still rough, foam that it misses counts this many times.
const ROUGH_COVER: f64 = 5.0;

/// A layer counts as swept if its middle section, carried along, gets under this share wrong of
/// what it does upright.
const SWEPT: f64 = 0.85;

/// A loft that is only held at the tilt limit has clean faces and takes no more room than the
/// model. So on a ruled surface another cut must get under this share of its volume wrong.
const WORTH_A_TWIST: f64 = 0.85;

/// It is also kept, for getting up to this many times as much wrong, if the best cut has no room.
const PRICE_OF_ROOM: f64 = 2.0;

/// A section of over this many square millimetres is no strut or crumb.
const WING: f64 = 200.0;

pub(super) struct Search<'a> {
    pub(super) target: &'a Target,
    pub(super) limits: Limits,
    pub(super) cutter: &'a Cutter,
    pub(super) cover: Option<&'a Cover>,
    /// Whether a body has room on the sheet and within travel.
    pub(super) has_room: &'a (dyn Fn(&Body) -> bool + Sync),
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
        let loft = self.loft(plain_misfit);
        let is_within =
            |shapes: &[Shape], error: f64| self.misfit(shapes) <= error * target.perimeter;
        let is_ruled =
            self.cover.is_none() && loft.as_ref().is_some_and(|loft| is_within(loft, GOOD));
        let loft: Option<Vec<Shape>> =
            loft.map(|shapes| shapes.iter().map(|shape| held(shape, limits.reach)).collect());
        if let Some(loft) = loft.as_ref().filter(|loft| is_ruled && is_within(loft, TRUE_LOFT)) {
            return judged(loft, target, limits);
        }
        let best = self.best_relaxed(loft.clone(), &plain, plain_misfit);
        match loft {
            Some(loft) => self.or_loft(best, &loft, is_ruled),
            None => best,
        }
    }

    /// The best cut, or else the loft with its lean held at the limit. That follows the model
    /// exactly but for the limit if it `is_ruled`.
    fn or_loft(&self, best: Candidate, loft: &[Shape], is_ruled: bool) -> Candidate {
        let Search { target, limits, .. } = *self;
        let is_held = is_ruled && best.wrong > GOOD * target.perimeter;
        // A wing is cut even where that gets more wrong than cutting nothing would.
        let is_needed = is_held && target.sections[MIDDLE].area() > WING;
        let most = match () {
            _ if is_needed && best.bodies.is_empty() => f64::INFINITY,
            _ if !best.bodies.iter().all(self.has_room) => PRICE_OF_ROOM * best.wrong,
            _ if is_held => best.wrong / WORTH_A_TWIST,
            _ => best.wrong,
        };
        let whole = || {
            let body =
                |shape: &Shape| Body::with_core(shape.iter().map(|ring| thinned(ring)).collect());
            Some(Candidate::of(loft.iter().filter_map(body).collect(), target, limits))
        };
        let misfit = self.misfit(loft);
        let cut = (misfit < most).then(|| if is_needed { whole() } else { self.finished(loft) });
        let chosen = cut.flatten().filter(|cut| cut.wrong < most).unwrap_or(best);
        Candidate { is_final: is_held && chosen.wrong > misfit / PRICE_OF_ROOM, ..chosen }
    }

    /// The rulings from face to face, which may lean past the limit if the layer is swept.
    fn loft(&self, plain_misfit: f64) -> Option<Vec<Shape>> {
        let (target, limits, thickness) = (self.target, self.limits, self.target.thickness);
        let sweep = Sweep::of(target);
        let is_past = sweep.is_some_and(|sweep| sweep.lean() > limits.reach);
        let within = starts::lofted(target, limits, thickness);
        let swept = sweep.filter(|_| is_past || within.is_none()).and_then(|sweep| {
            let carried = sweep.carried(target);
            let is_swept = self.misfit(&carried) < SWEPT * plain_misfit;
            is_swept.then(|| sweep.lofted(target, thickness).unwrap_or(carried))
        });
        // In a thick layer the other starts lie too far from a ruled surface to find it surely.
        let inner = (thickness > THICK).then(|| starts::lofted_within(target, limits, thickness));
        let mut lofts: Vec<Vec<Shape>> =
            [swept, within, inner.flatten()].into_iter().flatten().collect();
        if lofts.len() < 2 {
            return lofts.pop();
        }
        let each = lofts.into_iter().map(|loft| (self.misfit(&loft), loft));
        each.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, loft)| loft)
    }

    /// The best of the relaxed starts and the upright cut.
    fn best_relaxed(
        &self,
        lofted: Option<Vec<Shape>>,
        plain: &[Shape],
        plain_misfit: f64,
    ) -> Candidate {
        let Search { target, limits, .. } = *self;
        let mut best: Option<Candidate> = None;
        for (estimate, shapes) in self.race(lofted, plain) {
            if best.as_ref().is_none_or(|best| estimate < best.wrong * SECOND_CHANCE) {
                let finished = self.finished(&relaxed(&shapes, Schedule::Settle, target, limits));
                best = best.into_iter().chain(finished).min_by(|a, b| a.wrong.total_cmp(&b.wrong));
            }
        }
        // An upright cut can always be made, so nothing worse than it is ever kept.
        match best {
            Some(best) if best.wrong < 0.8 * plain_misfit => best,
            best => {
                let plain = judged(plain, target, limits);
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
        let (mut raced, is_plain) = (Vec::new(), (1..LEVELS - 1).all(|k| rings(k) == 1));
        for (schedule, shapes) in starts {
            let shapes = relaxed(&shapes, schedule, target, limits);
            let misfit = self.misfit(&shapes);
            let estimate = misfit + score::swinging(&shapes);
            let agrees = raced.iter().any(|own: &(f64, _)| (estimate / own.0 - 1.0).abs() < AGREED);
            raced.push((estimate, shapes));
            if misfit < GOOD * target.perimeter || agrees && is_plain {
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
        let Some(cover) = self.cover else {
            return Some(candidate.followed(self.target, self.limits, self.cutter));
        };
        let enclosed =
            cover.enclose(&candidate.shapes(), &self.target.shadow, self.limits.reach)?;
        Some(Candidate::of(enclosed.into_iter().map(Body::new).collect(), self.target, self.limits))
    }
}
