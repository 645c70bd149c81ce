//! A patch in the terms that a job keeps.

use super::patches::Patch;
use super::samples::{FAINT, Sample};
use crate::job::{ByHand, Cause, Difference, Job, PLAIN, Side, to_tenths};
use crate::model::box_around;
use crate::verify::sheet::CutPart;

/// So many of its samples show a place well enough in a picture.
const MARKS: usize = 400;

/// Less than so many square millimetres is a speck in a corner, which nobody would make by hand.
const SPECK: f64 = 10.0;

/// A whisker of fewer square millimetres is flash, and is listed only as work for the hand.
const FLASH: f64 = 150.0;

pub(crate) struct Place {
    /// It has no remedy yet.
    pub(crate) difference: Difference,
    /// Points of the surface that shows it, each with its depth. That is negative where foam is missing.
    pub(crate) marks: Vec<[f64; 4]>,
}

impl Place {
    pub(super) fn of(patch: &Patch, found: &[CutPart], job: &Job) -> Place {
        let (deepest, cause) = (patch.deepest(), patch.cause);
        // Its fringe is a part of it only where all of it is to be made.
        let is_whole =
            cause.operation().is_some() || deepest.lost.is_some() || deepest.depth <= PLAIN;
        let own = Vec::from_iter(patch.samples.iter().filter(|own| is_whole || own.depth > PLAIN));
        let on = |is_model: bool| own.iter().filter(move |own| own.nature.is_some() == is_model);
        let [model, foam] = [true, false].map(|it| on(it).map(|own| own.area).sum::<f64>());
        let (low, high) = box_around(own.iter().map(|own| own.at));

        let mut ids = Vec::from_iter(own.iter().filter_map(|own| Some(found[own.part?].id)));
        ids.sort_by_key(|&id| (Some(id) != deepest.part.map(|part| found[part].id), id));
        ids.dedup();
        let name = |&id| job.parts().find(|own| own.0.id == id).map(|own| own.0.name.clone());

        // What is buried in foam cannot be seen.
        let shown = Vec::from_iter(on(deepest.side == Side::Missing));
        let sign = if deepest.side == Side::Missing { -1.0 } else { 1.0 };
        let mark = |own: &Sample| [own.at.x, own.at.y, own.at.z, sign * own.depth].map(to_tenths);
        let marks = shown.iter().step_by(shown.len().div_ceil(MARKS).max(1)).map(|own| mark(own));
        let difference = Difference {
            kind: deepest.side,
            depth_mm: to_tenths(deepest.depth),
            area_mm2: model.max(foam).round(),
            at: deepest.at.map(to_tenths).into(),
            bounds: [low, high].map(|corner| corner.map(to_tenths).into()),
            parts: ids.iter().filter_map(name).collect(),
            cause,
            remedy: String::new(),
        };
        Place { difference, marks: marks.chain([mark(deepest)]).collect() }
    }

    pub(super) fn matters(&self) -> bool {
        self.is_listed() || self.by_hand().is_some()
    }

    /// Whether it is one of the job's differences.
    pub(crate) fn is_listed(&self) -> bool {
        let Difference { depth_mm, area_mm2, cause, .. } = self.difference;
        depth_mm > PLAIN && (cause != Cause::Whisker || area_mm2 > FLASH)
            || matches!(cause, Cause::Hole | Cause::Fitting | Cause::Piece | Cause::Apart)
    }

    /// It has no words yet.
    pub(crate) fn by_hand(&self) -> Option<ByHand> {
        let Difference { cause, bounds: [low, high], ref parts, area_mm2, depth_mm, .. } =
            self.difference;
        // Sanding takes off a short whisker unnoticed.
        let least = if cause == Cause::Whisker { PLAIN } else { FAINT };
        let is_plain = depth_mm > least && area_mm2 > SPECK || depth_mm > 2.0 * PLAIN;
        Some(ByHand {
            cause,
            operation: cause.operation().filter(|_| is_plain)?.into(),
            part: parts.first().cloned().unwrap_or_default(),
            at: std::array::from_fn(|i| to_tenths(low[i].midpoint(high[i]))),
            size: std::array::from_fn(|i| to_tenths(high[i] - low[i])),
            fitting: None,
            what: String::new(),
            template: None,
        })
    }
}
