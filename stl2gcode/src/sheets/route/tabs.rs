//! Chooses the stretch of a loop that is left uncut to hold its foam.

use super::contour::Contour;
use crate::geometry::{Outline, outward};
use crate::ruled::{Melt, Ruling};

/// The core of a hole that is shorter round than this cannot jam the sheet, and a tab would
/// spoil a hole for a spar.
const LEAST_HELD_CORE: f64 = 60.0;

/// A tab needs this many millimetres of foam on each side to hold on to.
const LEAST_HOLD: f64 = 0.8;

/// Millimetres between a tab and the nearest link.
const LINK_DISTANCE: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct Tab {
    /// Of the foam that is left.
    pub(super) width: f64,
    pub(super) kerf: f64,
    pub(super) thickness: f64,
}

/// The sheet at half thickness.
#[derive(Clone, Copy)]
pub(super) struct Around<'a> {
    /// Every loop and link.
    pub(super) cuts: &'a Outline,
    /// The foam of all the parts.
    pub(super) foam: &'a Outline,
}

impl Tab {
    /// The places where the cut stops and starts again. `links` are the places of the loop's
    /// links. None if the loop needs no tab, or has no workspace for one.
    pub(super) fn place(
        &self,
        contour: &Contour,
        links: &[f64],
        around: Around,
    ) -> Option<[f64; 2]> {
        if contour.is_hole && contour.length() < LEAST_HELD_CORE {
            return None;
        }
        let rate = |stop: f64| {
            let start = self.far_end(contour, stop)?;
            let is_near = |link: &f64| {
                (link - stop + LINK_DISTANCE).rem_euclid(contour.length())
                    < start - stop + 2.0 * LINK_DISTANCE
            };
            let is_free =
                !links.iter().any(is_near) && self.joins_foam(contour, [stop, start], around);
            is_free.then(|| (self.flaw(contour, [stop, start]), [stop, start]))
        };
        contour
            .ports()
            .filter_map(rate)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, places)| places)
    }

    /// Whether there is foam on both sides of the whole tab, with no other cut across it.
    fn joins_foam(&self, contour: &Contour, [stop, start]: [f64; 2], around: Around) -> bool {
        let out = outward(contour.at(start).at(0.5) - contour.at(stop).at(0.5))
            * (self.kerf + LEAST_HOLD);
        [0.2, 0.5, 0.8].into_iter().all(|share| {
            let (point, mut cuts) = (contour.at(stop + (start - stop) * share).at(0.5), 0);
            around
                .cuts
                .cast(point, out, |crossing| cuts += u32::from(crossing.distance.abs() < 1.0));
            cuts == 1
                && around.foam.winding(point - out) > 0
                && around.cuts.winding(point + out) == 0
        })
    }

    /// The best tab is straight, equally wide on both faces, and upright.
    fn flaw(&self, contour: &Contour, [stop, start]: [f64; 2]) -> f64 {
        let (a, middle, b) =
            (contour.at(stop), contour.at(stop.midpoint(start)), contour.at(start));
        let on = |face: f64| {
            (a.towards(&b, 0.5).at(face) - middle.at(face)).norm()
                + (self.left(&a, &b, face) - self.width).abs()
        };
        on(0.0) + on(1.0) + middle.lean().norm() / self.thickness
    }

    /// The foam that is left at `level` between two places where the wire stops.
    fn left(&self, a: &Ruling, b: &Ruling, level: f64) -> f64 {
        let between = b.at(level) - a.at(level);
        let way = between.try_normalize(1e-9).unwrap_or_default();
        let melt = |ruling: &Ruling| {
            Melt { radius: self.kerf / 2.0, lean: ruling.lean(), rise: self.thickness }.towards(way)
        };
        between.norm() - melt(a) - melt(b)
    }

    /// The first place beyond `stop` that leaves the tab's width at half thickness.
    fn far_end(&self, contour: &Contour, stop: f64) -> Option<f64> {
        let lacking =
            |place: f64| self.width - self.left(&contour.at(stop), &contour.at(place), 0.5);
        let place = (0..8).fold(stop + self.width + self.kerf, |place, _| place + lacking(place));
        (lacking(place).abs() < 0.02 && place - stop < contour.length() / 2.0).then_some(place)
    }
}
