//! What a builder adds to a station's outline: a least trailing edge, and grooves for spar caps.

use super::super::outline::{Profile, heights_at, nose_is_left};
use super::Station;
use super::error::WingError;
use super::file::Side;
use crate::geometry::{Point, Region, Ring, bounds, outward, rectangle, simplified};

/// The last so many millimetres are the edge's own face, which may slant.
const BASE: f64 = 0.1;

/// The thickness is tried at every so many millimetres from the trailing edge on.
const STEP: f64 = 0.25;

/// Less foam than this many millimetres under a groove is melted by the cuts on its two sides.
const LEAST_FLOOR: f64 = 0.5;

#[derive(Clone, Debug)]
pub(super) struct Groove {
    pub(super) side: Side,
    /// Of the chord, to its middle.
    pub(super) share: f64,
    pub(super) width: f64,
    /// Of its two walls.
    pub(super) depth: f64,
    /// The stations at which it begins and ends.
    pub(super) span: [f64; 2],
    pub(super) line: usize,
}

impl Groove {
    /// Whether it runs through the panel between these stations.
    pub(super) fn runs(&self, from: f64, to: f64) -> bool {
        self.span[0] <= from && to <= self.span[1]
    }

    /// Its rectangle, square to the surface and reaching out of it. `face` is 1 for the top.
    fn notch(&self, outer: &Ring, chord: f64, face: usize) -> Option<Ring> {
        let on_surface = |way: f64| {
            let x = self.share * chord + way * self.width / 2.0;
            Some(Point::new(x, heights_at(outer, x)?[face]))
        };
        let way = if face == 1 { -1.0 } else { 1.0 };
        let (from, to) = (on_surface(-way)?, on_surface(way)?);
        let (middle, half) = ((from + to) / 2.0, (to - from).normalize() * self.width / 2.0);
        let (floor, rim) = (outward(half) * -self.depth, outward(half) * self.width / 2.0);
        let corners = [floor - half, rim - half, rim + half, floor + half];
        Some(corners.map(|corner| middle + corner).into())
    }
}

/// The station's profile with its trailing edge no thinner than `least`, and with its grooves.
pub(super) fn finished(
    station: &Station,
    least: Option<f64>,
    is_core: bool,
    grooves: &[&Groove],
) -> Result<Profile, WingError> {
    let Profile { mut region, chord, is_airfoil } = station.profile.clone();
    if let Some(least) = least {
        let too_thin = WingError::ThinnerThanEdge { line: station.line, least };
        region = with_edge(region, least, is_core).ok_or(too_thin)?;
    }
    let plain = region.clone();
    let firm = |region: &Region| region.mitred(-LEAST_FLOOR / 2.0).pieces.len();
    for groove in grooves {
        let wrong = |why| WingError::Groove { line: groove.line, station: station.line, why };
        let faces = match groove.side {
            Side::Bottom => 0..1,
            Side::Top => 1..2,
            Side::Both => 0..2,
        };
        for face in faces {
            let notch = plain.pieces.iter().find_map(|piece| groove.notch(&piece[0], chord, face));
            let notch = notch.ok_or(wrong("runs past the leading or the trailing edge"))?;
            region = region.minus(&Region::non_zero(&[notch]));
        }
        if firm(&region) != firm(&plain) || region.rings().count() != plain.rings().count() {
            return Err(wrong("cuts through the foam"));
        }
    }
    Ok(Profile { region, chord, is_airfoil })
}

/// A bare wing keeps its chord, and is thickened. The core under a skin is cut back instead, since
/// the skin still runs on to the airfoil's own edge. `None` if it is nowhere so thick.
fn with_edge(region: Region, least: f64, is_core: bool) -> Option<Region> {
    let right = |piece: &&Vec<Ring>| bounds(piece[0].iter().copied()).1.x;
    let outer = &region.pieces.iter().max_by(|a, b| right(a).total_cmp(&right(b)))?[0];
    if nose_is_left(outer) == Some(false) {
        let turned = |region: Region| region.moved(|point| Point::new(-point.x, point.y), true);
        return with_edge(turned(region), least, is_core).map(turned);
    }
    let (low, high) = bounds(outer.iter().copied());
    // The middle line, from the edge to where the foam is thick enough.
    let mut middle = Vec::new();
    let start = loop {
        let x = high.x - BASE - STEP * middle.len() as f64;
        let [bottom, top] = heights_at(outer, x)?;
        middle.push(Point::new(x, bottom.midpoint(top)));
        if top - bottom >= least {
            break x;
        }
    };
    let &[last, before, ..] = &middle[..] else { return Some(region) };
    if is_core {
        let kept = rectangle(low.add_scalar(-1.0), Point::new(start, high.y + 1.0));
        return Some(region.intersection(&Region::positive(&[kept])));
    }
    middle[0] = last + (last - before) * (BASE / STEP);
    let side = |way: f64| middle.iter().map(move |point| point + Point::y() * way * least / 2.0);
    let strip: Ring = side(1.0).chain(side(-1.0).rev()).collect();
    Some(region.union(&Region::non_zero(&[simplified(&strip, 0.002)])))
}
