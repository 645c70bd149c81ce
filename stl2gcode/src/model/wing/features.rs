//! What a builder cuts out of a station's outline: grooves for spar caps, and lightening holes.

use super::super::outline::heights_at;
use super::Station;
use super::edges::largest;
use super::error::WingError;
use super::file::Side;
use crate::geometry::{Point, Region, Ring, outward, rectangle};

/// Less foam than this many millimetres under a groove is melted by the cuts on its two sides. On a
/// chord that is so short as to be in inches, it is this share of the chord.
const LEAST_FLOOR: [f64; 2] = [0.5, 0.01];
/// A hollow ends where it gets lower than this share of its wall, so that the wire has no wedge to
/// turn in.
const LEAST_OPENING: f64 = 0.6;

#[derive(Clone, Debug)]
pub(super) struct Groove {
    pub(super) side: Side,
    /// Of the chord, to its middle.
    pub(super) share: f64,
    /// At its two ends.
    pub(super) widths: [f64; 2],
    /// Of its walls, likewise.
    pub(super) depths: [f64; 2],
    /// The stations at which it begins and ends.
    pub(super) span: [f64; 2],
    pub(super) line: usize,
}

/// A hole that follows the surfaces.
#[derive(Clone, Debug)]
pub(super) struct Hollow {
    /// Of the chord, to its two ends.
    pub(super) shares: [f64; 2],
    pub(super) wall: f64,
    pub(super) span: [f64; 2],
    pub(super) line: usize,
}

/// The value at one place of what goes evenly from one end of a `span` to the other.
pub(super) fn tapered([first, last]: [f64; 2], span: [f64; 2], at: f64) -> f64 {
    first + (last - first) * (at - span[0]) / (span[1] - span[0])
}

impl Groove {
    /// Cuts it, no narrower than `least`, square to the surface of the `plain` outline. Its corners
    /// become marks.
    pub(super) fn cut(
        &self,
        station: &mut Station,
        plain: &Region,
        least: f64,
    ) -> Result<(), WingError> {
        let wrong = |why| WingError::Groove { line: self.line, station: station.line, why };
        let [width, depth] =
            [self.widths, self.depths].map(|ends| tapered(ends, self.span, station.at));
        let (chord, region) = (station.profile.chord, &mut station.profile.region);
        let faces = match self.side {
            Side::Bottom => 0..1,
            Side::Top => 1..2,
            Side::Both => 0..2,
        };
        for face in faces {
            let on = |piece: &Vec<Ring>| {
                notch(&piece[0], self.share * chord, [width.max(least), depth], face)
            };
            let notch = plain
                .pieces
                .iter()
                .find_map(on)
                .ok_or(wrong("runs past the leading or the trailing edge"))?;
            *region = region.minus(&Region::non_zero(&[notch.into()]));
            station.marks.extend(
                [notch[0], notch[3]].into_iter().flat_map(|floor| with_neighbours(region, floor)),
            );
        }
        let floor = LEAST_FLOOR[0].min(LEAST_FLOOR[1] * chord);
        let firm =
            |region: &Region| (region.mitred(-floor / 2.0).pieces.len(), region.rings().count());
        if firm(region) == firm(plain) { Ok(()) } else { Err(wrong("cuts through the foam")) }
    }
}

/// A rectangle at `x`, square to the surface and reaching out of it, which begins and ends with its
/// floor. `face` is 1 for the top.
fn notch(outer: &Ring, x: f64, [width, depth]: [f64; 2], face: usize) -> Option<[Point; 4]> {
    let on_surface = |way: f64| {
        let x = x + way * width / 2.0;
        Some(Point::new(x, heights_at(outer, x)?[face]))
    };
    let way = if face == 1 { -1.0 } else { 1.0 };
    let (from, to) = (on_surface(-way)?, on_surface(way)?);
    let (middle, half) = ((from + to) / 2.0, (to - from).normalize() * width / 2.0);
    let (floor, rim) = (outward(half) * -depth, outward(half) * width / 2.0);
    Some([floor - half, rim - half, rim + half, floor + half].map(|corner| middle + corner))
}

/// A corner of the region, between the one before it and the one after.
fn with_neighbours(region: &Region, corner: Point) -> [Option<Point>; 3] {
    let found =
        region.rings().find_map(|ring| Some((ring, super::landmarks::corner_at(ring, corner)?)));
    [0, 1, 2].map(|step| found.map(|(ring, at)| ring[(at + ring.len() + step - 1) % ring.len()]))
}

impl Hollow {
    /// It keeps its wall to grooves and to other holes as well.
    pub(super) fn cut(&self, Station { profile, line, .. }: &mut Station) -> Result<(), WingError> {
        let (low, high) = profile.region.bounds();
        let [from, to] = self.shares.map(|share| share * profile.chord);
        let between =
            Region::positive(&[rectangle(Point::new(from, low.y), Point::new(to, high.y))]);
        let room = profile.region.offset(-self.wall).intersection(&between);
        let hole = largest(room.opened(LEAST_OPENING * self.wall).intersection(&room));
        if hole.rings().count() != 1 {
            return Err(WingError::Hollow { line: self.line, station: *line });
        }
        profile.region = profile.region.minus(&hole.simplified(0.002));
        Ok(())
    }
}
