//! The two edges of a station: its least thickness, and the stock that is cut off for wood.

use super::super::outline::{heights_at, nose_is_left};
use super::Station;
use super::error::WingError;
use crate::geometry::{Point, Region, Ring, bounds, rectangle, signed_area, simplified};

/// The last so many millimetres are the edge's own face, which may slant.
const BASE: f64 = 0.1;
/// The thickness is tried at every so many millimetres from the trailing edge on.
const STEP: f64 = 0.25;
/// Surfaces that come within this share of the chord touch: 0.2 mm on a usual wing, which the two
/// cuts melt through.
const TOUCHING: f64 = 0.001;
/// An airfoil may lose this share of its chord where its surfaces cross just before the tail. A
/// sharp edge of foam crumbles further than that.
const CRUMBLED: f64 = 0.005;

/// The station's outline with its trailing edge no thinner than it asks. A bare wing keeps its
/// chord, and is thickened. The core under a skin is cut back instead, since the skin still runs on
/// to the airfoil's own edge.
pub(super) fn with_trailing_edge(station: &Station, is_core: bool) -> Result<Region, WingError> {
    let (Station { profile, line, .. }, mut region) = (station, station.profile.region.clone());
    if let Some(least) = station.trailing_edge {
        let too_thin = WingError::ThinnerThanEdge { line: *line, least };
        region = thickened(&region, profile.table.as_ref(), least, is_core).ok_or(too_thin)?;
    }
    let Some(table) = &profile.table else { return Ok(region) };
    let (touching, right) =
        (TOUCHING * profile.chord, |ring: &Ring| bounds(ring.iter().copied()).1.x);
    let firm = region
        .mitred(-touching / 2.0)
        .split()
        .filter(|piece| piece.area() > 25.0 * touching * touching);
    let is_short = right(&region.pieces[0][0]) < right(table) - CRUMBLED * profile.chord;
    if region.pieces.len() > 1 || is_short || firm.count() > 1 {
        let thin = middle_line(table, touching).and_then(|line| line.last().copied());
        let percent = 100.0 * thin.map_or(0.0, |point| point.x / profile.chord);
        return Err(WingError::Pinched { line: *line, percent });
    }
    Ok(region)
}

/// `table` is the airfoil as it was given, whose surfaces may cross. `None` if it is nowhere so thick.
fn thickened(region: &Region, table: Option<&Ring>, least: f64, is_core: bool) -> Option<Region> {
    let right = |piece: &&Vec<Ring>| bounds(piece[0].iter().copied()).1.x;
    let last = &region.pieces.iter().max_by(|a, b| right(a).total_cmp(&right(b)))?[0];
    let is_turned = table.is_none() && nose_is_left(last) == Some(false);
    let turned = |point: Point| Point::new(if is_turned { -point.x } else { point.x }, point.y);
    let outer = Vec::from_iter(table.unwrap_or(last).iter().copied().map(turned));

    let mut middle = middle_line(&outer, least)?;
    let &[last, before, ..] = &middle[..] else { return Some(region.clone()) };
    if is_core {
        let (low, high) = bounds(region.rings().flatten().copied().map(turned));
        let kept = rectangle(low.add_scalar(-1.0), Point::new(middle.last()?.x, high.y + 1.0));
        return Some(
            region.intersection(&Region::non_zero(&[kept.into_iter().map(turned).collect()])),
        );
    }
    middle[0] = last + (last - before) * (BASE / STEP);
    let side =
        |way: f64| middle.iter().map(move |point| turned(point + Point::y() * way * least / 2.0));
    let strip: Ring = side(1.0).chain(side(-1.0).rev()).collect();
    Some(region.union(&Region::non_zero(&[simplified(&strip, 0.002)])))
}

/// The middle line from the trailing edge forwards, until the outline stays `least` thick up to its
/// thickest place. `None` if it is thinner even there.
fn middle_line(outer: &[Point], least: f64) -> Option<Vec<Point>> {
    let tail = bounds(outer.iter().copied()).1.x - BASE;
    let across = |step: u32| {
        let x = tail - STEP * f64::from(step);
        heights_at(outer, x)
            .map(|[bottom, top]| (Point::new(x, bottom.midpoint(top)), top - bottom))
    };
    let all = Vec::from_iter((0..).map_while(across));
    let thickest = (0..all.len())
        .max_by(|&a, &b| all[a].1.total_cmp(&all[b].1))
        .filter(|&at| all[at].1 >= least)?;
    let thin = all[..thickest].iter().rposition(|own| own.1 < least).map_or(0, |last| last + 1);
    Some(all[..=thin].iter().map(|own| own.0).collect())
}

/// The largest piece: all that is left of an airfoil under a skin.
pub(super) fn largest(mut region: Region) -> Region {
    region.pieces.sort_by(|a, b| signed_area(&b[0]).total_cmp(&signed_area(&a[0])));
    region.pieces.truncate(1);
    region
}

/// With so much cut off the nose and the tail of the whole chord, square to it; and the lower and
/// the upper corner of each cut.
pub(super) fn less_stock(
    region: Region,
    station: &Station,
    stock: [f64; 2],
) -> Result<(Region, Vec<Option<Point>>), WingError> {
    let (low, high) = region.bounds();
    let cuts = [
        (stock[0] > 0.0).then_some(stock[0]),
        (stock[1] > 0.0).then_some(station.profile.chord - stock[1]),
    ];
    let corners = |cut: &Option<f64>| {
        let on_cut = cut
            .and_then(|x| Some((x, region.pieces.iter().find_map(|own| heights_at(&own[0], x))?)));
        [0, 1].map(|face| on_cut.map(|(x, heights)| Point::new(x, heights[face])))
    };
    let marks = cuts.iter().flat_map(corners).collect();
    if cuts == [None; 2] {
        return Ok((region, marks));
    }
    let (from, to) = (cuts[0].unwrap_or(low.x - 1.0), cuts[1].unwrap_or(high.x + 1.0));
    let kept = rectangle(Point::new(from, low.y - 1.0), Point::new(to, high.y + 1.0));
    match region.intersection(&Region::positive(&[kept])) {
        left if left.is_empty() => Err(WingError::AllStock { line: station.line }),
        left => Ok((left, marks)),
    }
}
