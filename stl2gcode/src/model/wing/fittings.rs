//! From the tables of a wing file to its spars, grooves and hollows, each checked.

use nalgebra::Point3;
use toml::Spanned;

use super::super::outline::heights_at;
use super::error::WingError;
use super::features::{Groove, Hollow};
use super::file::{GrooveTable, HollowTable, Numbers, Sizes, SparTable};
use super::syntax::{DETAIL, LEAST_PANEL, PLACE, Range, Source, within};
use super::{Station, WingSpar};
use crate::geometry::Point;
use crate::job::SparShape;

const SHARE: Range = (0.01, 0.99, "of the chord: 30% is 0.3");

pub(super) fn groove(
    table: &Spanned<GrooveTable>,
    source: Source,
    stations: &[Station],
) -> Result<Groove, WingError> {
    let (line, table) = (source.line(table), table.get_ref());
    Ok(Groove {
        side: table.side,
        span: span([&table.from, &table.to], line, source, stations)?,
        share: source.number(&table.share, "share", SHARE)?,
        widths: source.pair(&table.width, "width", DETAIL)?,
        depths: source.pair(&table.depth, "depth", DETAIL)?,
        line,
    })
}

pub(super) fn hollow(
    table: &Spanned<HollowTable>,
    source: Source,
    stations: &[Station],
) -> Result<Hollow, WingError> {
    let (line, table) = (source.line(table), table.get_ref());
    let share = |value: f64| within(value, source.line(&table.share), "share", SHARE);
    let shares = match table.share.get_ref()[..] {
        [from, to] if from < to => [share(from)?, share(to)?],
        _ => {
            let why = "a hollow needs the two shares of the chord between which it lies, such as [0.4, 0.65]";
            return Err(WingError::Feature { line: source.line(&table.share), why });
        }
    };
    let span = span([&table.from, &table.to], line, source, stations)?;
    Ok(Hollow {
        shares,
        wall: source.number(&table.wall, "wall", (1.0, DETAIL.1, "mm"))?,
        span,
        line,
    })
}

/// The stations at which a groove or a hollow begins and ends.
fn span(
    [from, to]: [&Option<Spanned<f64>>; 2],
    line: usize,
    source: Source,
    stations: &[Station],
) -> Result<[f64; 2], WingError> {
    let end = |given: &Option<Spanned<f64>>, usual: &Station| match given {
        Some(at) if stations.iter().all(|station| station.at != *at.get_ref()) => {
            let why = "a hollow or a groove runs through whole panels; give the `at` of a station";
            Err(WingError::Feature { line: source.line(at), why })
        }
        _ => Ok(given.as_ref().map_or(usual.at, |at| *at.get_ref())),
    };
    let span = [end(from, &stations[0])?, end(to, &stations[stations.len() - 1])?];
    let backwards = WingError::Feature { line, why: "`to` must be beyond `from`" };
    (span[0] < span[1]).then_some(span).ok_or(backwards)
}

pub(super) fn spar(
    table: &Spanned<SparTable>,
    source: Source,
    stations: &[Station],
) -> Result<WingSpar, WingError> {
    let (line, table) = (source.line(table), table.get_ref());
    let wrong = |why| WingError::Feature { line, why };
    let ends = [stations[0].at, stations[stations.len() - 1].at];
    let shares = table.share.as_ref().map_or(&[][..], |share| share.get_ref().all());
    let end = |index: usize, key, given: &Option<Spanned<Numbers>>| {
        let line = given.as_ref().map_or(line, |given| source.line(given));
        match (given.as_ref().map_or(&ends[index..=index], |given| given.get_ref().all()), shares) {
            (&[x, y, z], _) => {
                let [x, y, z] = [x, y, z].map(|value| within(value, line, key, PLACE));
                Ok(Point3::new(x?, y?, z?))
            }
            (&[at], [_] | [_, _]) => {
                let at = within(at, line, key, (ends[0], ends[1], "mm, as the stations are"))?;
                let share = within(shares[index % shares.len()], line, "share", SHARE)?;
                midway(stations, at, share).ok_or(wrong("the outline has no foam at this `share`"))
            }
            _ => Err(wrong(
                "a spar needs a `share` of the chord, such as 0.3 or [0.3, 0.4]; or else points \
                 [x, y, z] for `from` and `to`",
            )),
        }
    };
    let ends = [end(0, "from", &table.from)?, end(1, "to", &table.to)?];
    if (ends[1] - ends[0]).norm() < LEAST_PANEL {
        return Err(wrong("a spar's `from` and `to` are the same place; move one"));
    }
    let shape = section(table, line, source)?;
    let diameter = shape.sizes.into_iter().flatten().fold(0.0, f64::max);
    let is_plain = shape.is_round && shape.sizes[0] == shape.sizes[1];
    Ok(WingSpar { diameter, shape: (!is_plain).then_some(shape), ends })
}

fn section(table: &SparTable, line: usize, source: Source) -> Result<SparShape, WingError> {
    match (&table.diameter, &table.size) {
        (Some(diameter), None) => {
            let sizes = source.pair(diameter, "diameter", DETAIL)?.map(|mm| [mm; 2]);
            Ok(SparShape { sizes, is_round: true })
        }
        (None, Some(size)) => {
            let sizes = match *size.get_ref() {
                Sizes::Even(both) => [both; 2],
                Sizes::Tapered(each) => each,
            };
            let check = |&mm: &f64| within(mm, source.line(size), "size", DETAIL).map(drop);
            sizes.as_flattened().iter().try_for_each(check)?;
            Ok(SparShape { sizes, is_round: false })
        }
        _ => Err(WingError::Feature {
            line,
            why: "a spar needs either a `diameter` or a `size`, such as [10, 4]",
        }),
    }
}

/// The point halfway between the two surfaces, at a place on the span and a share of the chord.
fn midway(stations: &[Station], at: f64, share: f64) -> Option<Point3<f64>> {
    let on = |station: &Station| {
        let x = share * station.profile.chord;
        let [low, high] =
            station.profile.region.pieces.iter().find_map(|p| heights_at(&p[0], x))?;
        Some(station.placed(Point::new(x, low.midpoint(high))))
    };
    let two = stations.windows(2).find(|two| at <= two[1].at)?;
    Some(on(&two[0])?.lerp(&on(&two[1])?, (at - two[0].at) / (two[1].at - two[0].at)))
}
