//! Where on a sheet a part may go: inside the foam, with both ends of the wire within travel.

use gcode_spec::{Diagnostic, Planes, SHEET_CORNER, Travel};

use super::cutter::Cutter;
use crate::geometry::{Point, bounds};
use crate::ruled::{Loop, Pose, Ruling};

/// Kept from the end of each travel, so that rounding the G-code cannot pass it.
const TRAVEL_MARGIN: f64 = 0.01;

/// Beside a lane, the wire keeps this many millimetres clear of it, and as many clear of the parts.
const BESIDE_LANE: f64 = 0.5;

/// No sheet foam is more millimetres thick. On the EV3 a block stands on end like a sheet.
const THICKEST_SHEET: f64 = 100.0;

/// Millimetres of a sheet that the webs around a part take, with room for its fit to overshoot.
const TILE_MARGIN: f64 = 8.0;

/// Pieces are on average this share of what would fit, which leaves room for the keys of their
/// seams and for staggering those.
const TILE_SHARE: f64 = 0.8;

/// A sheet that covers this share of the travel both ways lets a part lie wherever the towers have
/// most room for its lean, which is about their middle.
const AMPLE_SHEET: f64 = 0.75;

/// A sheet on a cutter, and all that the wire can reach there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Workspace {
    /// x0, y0, x1, y1 of the foam, in G-code coordinates. Between towers it is a blank no larger
    /// than an upright wire can reach.
    pub(crate) bounds: [f64; 4],
    /// The corners of as much of that as parts may take: the widest strip between its lanes.
    pub(crate) low: Point,
    pub(crate) high: Point,
    /// Where the wire sets out for the parts: the origin, or the air beside it that is past the
    /// lanes below the strip.
    pub(crate) start: Point,
    pub(crate) thickness: f64,
    /// The widest cut.
    pub(crate) kerf: f64,
    /// The foam is a block, longer than it is high, so its parts are not stood on edge.
    pub(crate) is_block: bool,
    pub(crate) planes: Planes,
    pub(crate) travel: Option<Travel>,
    /// The longest lean from face to face.
    pub(crate) reach: f64,
    /// The letters of x, y, u and v.
    pub(crate) axes: [char; 4],
}

/// Why a part finds no place on an empty sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misfit {
    /// It needs a strip of this size, between the sheet's lanes.
    Sheet([f64; 2]),
    /// The axis of this letter lacks this much travel.
    Travel { axis: char, by: f64 },
}

impl Workspace {
    /// For foam of this width and height, and this thickness along the wire.
    pub(crate) fn new(
        cutter: &Cutter,
        size: [f64; 2],
        thickness: f64,
    ) -> Result<Workspace, Diagnostic> {
        let (machine, corner) = (&cutter.machine, Point::repeat(SHEET_CORNER));
        let size = [size[0], machine.widest_sheet().map_or(size[1], |most| most.min(size[1]))];
        let (travel, kerf) = (machine.reach(), cutter.kerf.widest());
        let far =
            (corner + Point::from(size)).inf(&far_corner(machine.towers.and(travel))).sup(&corner);
        let [from, to] = machine.widest_strip(size[1]).map(|y| SHEET_CORNER + y);
        let start = if from > SHEET_CORNER { from + kerf / 2.0 + BESIDE_LANE } else { 0.0 };
        let low = corner.sup(&Point::new(0.0, start + start.min(kerf) + BESIDE_LANE));
        Ok(Workspace {
            bounds: [corner.x, corner.y, far.x, far.y],
            low,
            high: far.inf(&Point::new(far.x, to)).sup(&low),
            start: Point::new(0.0, start),
            thickness,
            kerf,
            is_block: (thickness > THICKEST_SHEET || thickness >= size[1]) && machine.ev3.is_none(),
            planes: machine.clear_planes(thickness)?,
            travel,
            reach: cutter.reach(thickness),
            axes: machine.directions(),
        })
    }

    /// The width and the height of as much foam as an upright wire can reach.
    pub(crate) fn reachable(&self) -> Point {
        let Some(Travel { min, max, .. }) = self.travel else { return self.high - self.low };
        Point::from_fn(|i, _| {
            self.high[i].min(max[i]).min(max[i + 2]) - self.low[i].max(min[i]).max(min[i + 2])
        })
    }

    /// About the slopes at which the towers' travel lets the wire lean on a part of this length
    /// and width: along it, where it mostly leans one way, and across it, where it leans both.
    pub(crate) fn slopes_within_travel(&self, size: Point) -> [f64; 2] {
        let Some(Travel { min, max, .. }) = self.travel else { return [f64::INFINITY; 2] };
        let spare = |i: usize| (max[i] - min[i]).min(max[i + 2] - min[i + 2]) - size[i];
        let Planes { xy_z, uv_z } = self.planes;
        let lever = (self.thickness / 2.0 - xy_z).abs().max((uv_z - self.thickness / 2.0).abs());
        [spare(0) / lever, spare(1) / (2.0 * lever)]
    }

    /// Into how many pieces a part of this length and width is split along each, for all to fit.
    pub(crate) fn tiles(&self, size: Point) -> [usize; 2] {
        let room = self.reachable().add_scalar(-2.0 * self.kerf - TILE_MARGIN);
        let room = [room.max(), room.min()].map(|side| side.max(TILE_MARGIN));
        [0, 1].map(|i| {
            if size[i] <= room[i] { 1 } else { (size[i] / (TILE_SHARE * room[i])).ceil() as usize }
        })
    }

    /// Whether a larger sheet could give the towers more room for a part's lean.
    pub(crate) fn is_cramped(&self) -> bool {
        (self.high - far_corner(self.travel) * AMPLE_SHEET).min() < 0.0
    }

    /// Whether both ends of the wire are within their travel.
    pub(crate) fn reaches(&self, ruling: &Ruling) -> bool {
        let [xy, uv] = [self.planes.xy_z, self.planes.uv_z].map(|z| ruling.at(z / self.thickness));
        let is_within = |travel: Travel| {
            let range =
                |axis: usize| travel.min[axis] + TRAVEL_MARGIN..=travel.max[axis] - TRAVEL_MARGIN;
            [xy.x, xy.y, uv.x, uv.y].iter().enumerate().all(|(axis, mm)| range(axis).contains(mm))
        };
        self.travel.is_none_or(is_within)
    }

    /// The ruling turned about its middle, just so far that an end which was past its travel is not.
    pub(crate) fn turned_into_travel(&self, ruling: &Ruling) -> Ruling {
        let Some(Travel { min, max, .. }) = self.travel else { return *ruling };
        // With a hair to spare, or rounding would decide whether it is within.
        let (margin, mut lean) = (TRAVEL_MARGIN + 1e-6, ruling.lean());
        for axis in 0..4 {
            let level = [self.planes.xy_z, self.planes.uv_z][axis / 2] / self.thickness;
            let at = ruling.at(level)[axis % 2];
            lean[axis % 2] +=
                (at.max(min[axis] + margin).min(max[axis] - margin) - at) / (level - 0.5);
        }
        ruling.eased(lean, 1.0)
    }

    /// The least and the greatest shift of a part that is turned as in `pose`. `extent` is the
    /// box around its footprint. A refusal comes with the millimetres that are lacking.
    pub(crate) fn shifts(
        &self,
        wire: &[Loop],
        pose: Pose,
        extent: (Point, Point),
    ) -> Result<(Point, Point), (f64, Misfit)> {
        let (mut least, mut most) = (self.low - extent.0, self.high - extent.1);
        if (least - most).max() > 0.0 {
            // Where the travel ends the blank, no larger sheet would help.
            let is_end_of_travel = |i: usize| self.high[i] == far_corner(self.travel)[i];
            if let Some(i) = (0..2).find(|&i| least[i] > most[i] && is_end_of_travel(i)) {
                let lack = (least - most).max();
                let by = least[i] - most[i];
                return Err((1e9 + lack, Misfit::Travel { axis: self.axes[i], by }));
            }
            // Any lack of travel is more hopeful: less tilt may mend it.
            return Err((1e9 + (least - most).max(), Misfit::Sheet((extent.1 - extent.0).into())));
        }
        let Some(travel) = &self.travel else { return Ok((least, most)) };
        let mut tightest = [0, 1];
        let mut lowest_top = Point::repeat(f64::INFINITY);
        for (end, z) in [self.planes.xy_z, self.planes.uv_z].into_iter().enumerate() {
            let track =
                wire.iter().flatten().map(|ruling| pose.ruling(ruling).at(z / self.thickness));
            let (low, high) = bounds(track);
            for i in 0..2 {
                let top = travel.max[2 * end + i] - TRAVEL_MARGIN - high[i];
                least[i] = least[i].max(travel.min[2 * end + i] + TRAVEL_MARGIN - low[i]);
                if top < lowest_top[i] {
                    (lowest_top[i], tightest[i]) = (top, 2 * end + i);
                }
            }
        }
        most = most.inf(&lowest_top);
        match (least - most).argmax() {
            (i, lack) if lack > 0.0 => {
                Err((lack, Misfit::Travel { axis: self.axes[tightest[i]], by: lack }))
            }
            _ => Ok((least, most)),
        }
    }
}

/// The greatest x and y that both ends of the wire reach.
fn far_corner(travel: Option<Travel>) -> Point {
    let [x, y, u, v] = travel.map_or([f64::INFINITY; 4], |travel| travel.max);
    Point::new(x.min(u), y.min(v))
}
