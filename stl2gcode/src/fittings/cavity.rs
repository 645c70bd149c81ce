//! A duct or a bay.

use nalgebra::{Point3, Vector3};

use super::loft::{lofts, mirrored};
use super::lump::{Lump, Sliced, View, extremes, steps};
use super::site::{Site, lengthwise};
use super::stop::{Ending, Stop};
use crate::geometry::{Point, Region, bounds, rectangle};
use crate::job::{LEAST_WALL, Refusal, Unfit, Warning, asked};
use crate::model::Mesh;

/// An end opens to the air if this share of it does, within so many millimetres. An intake's mouth
/// may lie half in the body's side, and its lip is read off a drawing.
const OPEN: f64 = 0.35;
const LIP: f64 = 3.0;

/// Two cavities are meant to join if this share of the one's end lies in the other.
const JOINED: f64 = 0.5;

/// A flat end that is fewer millimetres wide is not worth a joint.
const LEAST_END: f64 = 3.0;

/// An end is looked at so many millimetres within and beyond it.
const HAIR: f64 = 0.02;

/// In millimetres. The regions' grid ends soon after that.
const FAR: f64 = 40_000.0;

pub(crate) struct Cavity {
    pub(crate) lump: Lump,
    /// From its front to its back, as it was asked.
    pub(crate) length: f64,
    /// No air flows through it, so it can hold a mass.
    pub(crate) is_bay: bool,
    /// It is taken off the model, and not left to the hand.
    pub(crate) is_cut_out: bool,
    /// If it is left to the hand: the side from which each piece is nearer, and its depth from there.
    pub(crate) pockets: Vec<(Vector3<f64>, f64)>,
}

/// The front, the back or a side of one of a cavity's pieces.
struct End {
    view: View,
    height: f64,
    /// 1 if it faces up its view, and otherwise -1.
    sign: f64,
    face: Region,
}

impl End {
    /// The front and the back come first.
    fn all(piece: &Mesh) -> [End; 4] {
        extremes(piece).map(|(at, outward)| {
            let (view, sign) = (View::along(outward.abs()), outward.sum());
            let height = view.seen(at).z;
            let face = Sliced::new([piece], &view.matrix()).section(height - sign * HAIR);
            End { view, height, sign, face }
        })
    }

    fn is_open(&self, site: &Site) -> bool {
        let air = |way: f64| {
            self.face.minus(&site.section(self.view, self.height + self.sign * way)).area()
        };
        air(HAIR).max(air(LIP)) > OPEN * self.face.area()
    }
}

impl Cavity {
    pub(super) fn new(asked: &asked::Cavity, site: &Site) -> Result<Cavity, Refusal> {
        let mut pieces = match &asked.shell {
            Some(shell) => Mesh::from(shell.clone()).transformed(&site.to_aircraft).pieces(),
            None => lofts(&asked.sections),
        };
        if asked.mirror {
            pieces.extend(Vec::from_iter(pieces.iter().map(mirrored)));
        }
        let lump = Lump { label: asked.label.clone(), pieces };
        let ((low, high), (from, to)) = (lump.bounds(), site.bounds());
        let is_inside = || {
            let own = Sliced::of(&[&lump], lengthwise());
            steps([low.x.max(from.x), high.x.min(to.x)], f64::MAX)
                .any(|x| !own.section(x).intersection(&site.section(lengthwise(), x)).is_empty())
        };

        let is_near = low.coords.amax().max(high.coords.amax()) < FAR;
        if !(is_near && low < to && from < high && is_inside()) {
            return Err(site.outside(&asked.label));
        }
        let pockets = lump
            .pieces
            .iter()
            .filter(|_| site.is_wing_file)
            .map(|piece| pocket(piece, site))
            .collect();
        Ok(Cavity {
            lump,
            pockets,
            length: high.x - low.x,
            is_bay: false,
            is_cut_out: !site.is_wing_file,
        })
    }

    /// Its flat ends that have foam beyond them, when `all` the cavities are cut.
    pub(super) fn blind_ends(&self, all: &[Cavity], site: &Site) -> Vec<Stop> {
        let lumps = Vec::from_iter(all.iter().map(|own| &own.lump));
        let [along, across] =
            [Vector3::x(), Vector3::y()].map(|axis| Sliced::of(&lumps, View::along(axis)));
        let stop = |end: End| {
            let face = Some(end.face.opened(LEAST_END)).filter(|own| !own.is_empty())?;
            let beyond = end.height + end.sign * HAIR;
            let foam = site
                .section(end.view, beyond)
                .minus(&if end.view == lengthwise() { &along } else { &across }.section(beyond));
            let wall = face.intersection(&foam).opened(LEAST_WALL);
            // An open end that has only a lip beyond it is cut through that.
            let is_blind = !end.is_open(site) || wall.area() > (1.0 - OPEN) * face.area();
            let at = end.view.placed(wall.centroid().filter(|_| is_blind)?, end.height);
            Some(Stop { at, outward: end.view.axis() * end.sign, ending: Ending::Face })
        };
        self.lump
            .pieces
            .iter()
            .filter(|_| self.is_cut_out)
            .flat_map(End::all)
            .filter_map(stop)
            .collect()
    }

    /// Whether the front or the back of a piece lies in the other.
    pub(super) fn runs_into(&self, other: &Cavity) -> bool {
        let sliced = Sliced::of(&[&other.lump], lengthwise());
        self.lump.pieces.iter().flat_map(|piece| End::all(piece).into_iter().take(2)).any(|end| {
            let beyond = sliced.section(end.height + end.sign * HAIR);
            let shared = end.face.intersection(&beyond).area();
            shared > 0.0 && shared > JOINED * end.face.area().min(beyond.area())
        })
    }

    /// A cavity may be outside the skin only on its way in from an open end.
    pub(super) fn breakout(&self, site: &Site) -> Option<Warning> {
        let of_piece = |piece: &Mesh| {
            let ([front, back, ..], own) =
                (End::all(piece), Sliced::new([piece], &lengthwise().matrix()));
            let outside = |x: f64| -> Option<(f64, Point3<f64>)> {
                let bare = own
                    .section(x)
                    .offset(LEAST_WALL)
                    .minus(&site.section(lengthwise(), x).filled());
                let largest = bare.split().max_by(|a, b| a.area().total_cmp(&b.area()))?;
                Some((
                    largest.area(),
                    lengthwise()
                        .placed(*largest.spine().first().or(largest.rings().flatten().next())?, x),
                ))
            };
            let all = Vec::from_iter(steps([front.height, back.height], f64::MAX).map(outside));
            let opens = [&front, &back].map(|end| end.is_open(site));
            let from = if opens[0] { all.iter().position(Option::is_none).unwrap_or(0) } else { 0 };
            let to =
                all.iter().rposition(Option::is_none).filter(|_| opens[1]).unwrap_or(all.len() - 1);
            all[from..=to.max(from)].iter().flatten().copied().max_by(|a, b| a.0.total_cmp(&b.0))
        };
        // What is cut by hand is cut through the skin.
        let (_, at) = self.lump.pieces.iter().filter(|_| self.is_cut_out).find_map(of_piece)?;
        Some(self.lump.warning(Unfit::BreaksOut, at))
    }
}

/// The depth is from the highest skin over it to its floor, or else from the lowest to its roof.
fn pocket(piece: &Mesh, site: &Site) -> (Vector3<f64>, f64) {
    let (low, high) = piece.bounds();
    let column = Region::positive(&[rectangle(Point::new(low.y, -FAR), Point::new(high.y, FAR))]);
    let around = Vec::from_iter(
        steps([low.x, high.x], f64::MAX)
            .map(|x| site.section(lengthwise(), x).intersection(&column)),
    );
    let (bottom, top) = bounds(around.iter().flat_map(Region::rings).flatten().copied());
    let [above, below] = [top.y - low.z.max(bottom.y), high.z.min(top.y) - bottom.y];
    if above <= below { (Vector3::z(), above) } else { (-Vector3::z(), below) }
}

/// Marks those that neither open to the air, nor join one that does.
pub(super) fn find_bays(all: &mut [Cavity], site: &Site) {
    let opens = |own: &Cavity| {
        own.lump.pieces.iter().any(|piece| End::all(piece)[..2].iter().any(|end| end.is_open(site)))
    };
    let is_open = Vec::from_iter(all.iter().map(opens));
    for index in 0..all.len() {
        let joins = |other: &Cavity| all[index].runs_into(other) || other.runs_into(&all[index]);
        let is_duct =
            (0..all.len()).any(|other| is_open[other] && (other == index || joins(&all[other])));
        all[index].is_bay = !is_duct;
    }
}
