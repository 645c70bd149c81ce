//! The area that cutting a part takes up, and the poses in which it fits a workspace.

use std::f64::consts::TAU;

use super::workspace::{Misfit, Workspace};
use crate::geometry::{Point, bounds, rotated};
use crate::ruled::{Loop, Melt, Pose, longest_lean, thinned_to};

/// Foam left between the cuts of neighbouring parts, so that the waste stays one stiff piece.
const WEB: f64 = 1.5;

/// The footprint is simplified to this many millimetres, and grown by as much.
const COARSE: f64 = 0.15;

/// Turns tried, besides flipping. They start from the part's flattest.
const TURNS: u32 = 12;

/// A pose this many times as high as the lowest still lies flat. Round parts keep all their turns.
const AS_FLAT: f64 = 1.3;

/// A pose may have this many times the box of the tightest. Only a part that is seven times as long
/// as it is wide has more, and lying aslant it would leave two triangles where a board could be left.
const AS_SQUARE: f64 = 4.0;

/// Everything that the wire passes over at any height, with its kerf and half a web.
pub(crate) struct Footprint<'a> {
    pub(crate) wire: &'a [Loop],
    /// The loops with few rulings.
    pub(crate) coarse: Vec<Loop>,
    /// How far it reaches beyond them.
    pub(crate) margin: f64,
}

/// A pose, with the least and the greatest shift that keep the part in the workspace.
pub(crate) type Placement = (Pose, (Point, Point));

impl<'a> Footprint<'a> {
    pub(crate) fn new(wire: &'a [Loop], workspace: &Workspace) -> Footprint<'a> {
        let coarse = wire.iter().map(|ring| thinned_to(ring, COARSE)).collect();
        let melt = Melt::farthest(workspace.kerf / 2.0, longest_lean(wire), workspace.thickness);
        Footprint { wire, coarse, margin: melt + WEB / 2.0 + COARSE }
    }

    pub(crate) fn extent(&self, pose: Pose) -> (Point, Point) {
        let ends = self.coarse.iter().flatten().flat_map(|ruling| [ruling.lower, ruling.upper]);
        let (low, high) = bounds(ends.map(|point| pose.point(point)));
        (low.add_scalar(-self.margin), high.add_scalar(self.margin))
    }

    /// Why it has no place on an empty sheet, if it has none.
    pub(crate) fn misfit(&self, workspace: &Workspace) -> Option<Misfit> {
        // Most parts are so much smaller than the sheet that they fit however they are turned.
        let ends = |z: f64| self.wire.iter().flatten().map(move |r| r.at(z / workspace.thickness));
        let planes = workspace.travel.map(|_| [workspace.planes.xy_z, workspace.planes.uv_z]);
        let heights = [0.0, workspace.thickness].into_iter().chain(planes.into_iter().flatten());
        let (low, high) = bounds(heights.flat_map(ends));
        if (high - low).norm() + 2.0 * self.margin < workspace.reachable().min() - COARSE {
            return None;
        }
        self.poses(workspace).err()
    }

    /// The width and height of the sheet that it needs, lying as nearly within `size` as it can.
    pub(crate) fn needs(&self, size: Point) -> Point {
        let flattest = self.flattest_heading();
        let sizes = (0..TURNS).map(|turn| {
            let heading = rotated(flattest, TAU * f64::from(turn) / f64::from(TURNS));
            let (low, high) = self.extent(Pose { flipped: false, heading, shift: Point::zeros() });
            high - low
        });
        let area = |own: &Point| own.sup(&size).product() + own.product() / 16.0;
        sizes.min_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(size)
    }

    /// Every pose that fits an empty sheet, or why there is none.
    pub(crate) fn poses(&self, workspace: &Workspace) -> Result<Vec<Placement>, Misfit> {
        let flattest = self.flattest_heading();
        let mut nearest_miss = (f64::INFINITY, Misfit::Sheet([0.0; 2]));
        // A long part may fit only across the sheet's diagonal, at an angle between the usual.
        for turns in [TURNS, 15 * TURNS] {
            let mut fitting = Vec::new();
            for (turn, flipped) in [false, true]
                .into_iter()
                .flat_map(|flipped| (0..turns).map(move |turn| (turn, flipped)))
            {
                let base = Point::new(flattest.x, if flipped { -flattest.y } else { flattest.y });
                let heading = rotated(base, TAU * f64::from(turn) / f64::from(turns));
                let pose = Pose { flipped, heading, shift: Point::zeros() };
                match workspace.shifts(self.wire, pose, self.extent(pose)) {
                    Ok(shifts) => fitting.push((pose, shifts)),
                    Err(miss) if miss.0 < nearest_miss.0 => nearest_miss = miss,
                    Err(_) => {}
                }
            }
            if !fitting.is_empty() {
                return Ok(if workspace.is_block {
                    self.lying_flat(fitting)
                } else {
                    self.square(fitting)
                });
            }
        }
        Err(nearest_miss.1)
    }

    /// The poses without those in which a long part lies across much of the sheet.
    fn square(&self, mut fits: Vec<Placement>) -> Vec<Placement> {
        let area = |(pose, _): &Placement| {
            let (low, high) = self.extent(*pose);
            (high - low).product()
        };
        let least = fits.iter().map(area).fold(f64::INFINITY, f64::min);
        fits.retain(|fit| area(fit) <= AS_SQUARE * least);
        fits
    }

    /// Those of the poses that are about as low as any.
    fn lying_flat(&self, mut fits: Vec<Placement>) -> Vec<Placement> {
        let height = |(pose, _): &Placement| {
            let (low, high) = self.extent(*pose);
            high.y - low.y
        };
        let lowest = fits.iter().map(height).fold(f64::INFINITY, f64::min);
        fits.retain(|fit| height(fit) <= AS_FLAT * lowest);
        fits
    }

    /// The heading, to a degree, that gives the smallest box.
    fn flattest_heading(&self) -> Point {
        let box_area = |heading: Point| {
            let (low, high) = self.extent(Pose { flipped: false, heading, shift: Point::zeros() });
            (high - low).product()
        };
        let headings = (0..90).map(|degrees| rotated(Point::x(), f64::from(degrees).to_radians()));
        let smaller = |best: (Point, f64), next: (Point, f64)| {
            if next.1 < 0.995 * best.1 { next } else { best }
        };
        headings
            .map(|heading| (heading, box_area(heading)))
            .reduce(smaller)
            .map_or(Point::x(), |best| best.0)
    }
}

impl Workspace {
    /// Whether a part that the wire cuts along these loops has a place on it.
    pub(crate) fn holds(&self, wire: &[Loop]) -> bool {
        Footprint::new(wire, self).misfit(self).is_none()
    }
}
