//! From the keys of a wing file to its stations, spars and grooves, each checked.

use std::path::Path;

use nalgebra::Point3;
use toml::Spanned;

use super::super::files::Files;
use super::super::outline::{CHORDS, Request, heights_at, nose_is_left, profile};
use super::error::{MOST_FEATURES, MOST_STATIONS, WingError};
use super::features::Groove;
use super::file::{GrooveTable, Numbers, SparTable, StationTable};
use super::syntax::{Range, Source, within};
use super::{Station, Wing};
use crate::geometry::Point;
use crate::job::Warning;

/// With the longest chord, it keeps the wing within the regions' grid.
const PLACE: Range = (-10_000.0, 10_000.0, "mm");

/// Nothing under a tenth of a millimetre can be made of foam.
const DETAIL: Range = (0.1, 1000.0, "mm");

const SHARE: Range = (0.01, 0.99, "of the chord: 30% is 0.3");

/// The shortest panel, in millimetres.
const LEAST_PANEL: f64 = 1.0;

/// `folder` is where the outlines' files are sought.
pub(super) fn wing(
    text: &str,
    folder: &Path,
    files: &dyn Files,
) -> Result<(Wing, Vec<Warning>), WingError> {
    let source = Source(text);
    let file = source.parsed().map_err(|error| match text.contains("station") {
        true => error,
        false => WingError::TooFew(0),
    })?;
    let counts = [
        (file.station.len(), MOST_STATIONS, "stations"),
        (file.spar.len(), MOST_FEATURES, "spars"),
        (file.groove.len(), MOST_FEATURES, "grooves"),
    ];
    if let Some((_, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit) {
        return Err(WingError::TooMany { limit, what });
    }
    if file.station.len() < 2 {
        return Err(WingError::TooFew(file.station.len()));
    }
    let (mut stations, mut warnings) = (Vec::<Station>::new(), Vec::new());
    for table in &file.station {
        let station = station(table, source, folder, files, &mut warnings)?;
        if stations.last().is_some_and(|last| station.at < last.at + LEAST_PANEL) {
            return Err(WingError::Order { line: source.line(&table.get_ref().at) });
        }
        stations.push(station);
    }
    for two in stations.windows(2) {
        if let [Some(one), Some(other)] = [&two[0], &two[1]].map(faces_left)
            && one != other
        {
            return Err(WingError::Backwards { line: two[usize::from(one)].line });
        }
    }
    let grooves = file.groove.iter().map(|table| groove(table, source, &stations));
    let spars = file.spar.iter().map(|table| spar(table, source, &stations));
    let wing = Wing {
        grooves: grooves.collect::<Result<_, _>>()?,
        spars: spars.collect::<Result<_, _>>()?,
        trailing_edge: source.optional(&file.trailing_edge, "trailing_edge", DETAIL)?,
        is_airfoil: stations.iter().any(|station| faces_left(station).is_some()),
        stations,
    };
    Ok((wing, warnings))
}

/// Which way its nose points, if it is an airfoil.
fn faces_left(station: &Station) -> Option<bool> {
    match &station.profile.region.pieces[..] {
        _ if station.profile.is_airfoil => Some(true),
        [piece] => nose_is_left(&piece[0]),
        _ => None,
    }
}

fn station(
    table: &Spanned<StationTable>,
    source: Source,
    folder: &Path,
    files: &dyn Files,
    warnings: &mut Vec<Warning>,
) -> Result<Station, WingError> {
    let (line, table) = (source.line(table), table.get_ref());
    let at = source.number(&table.at, "at", PLACE)?;
    let sweep = source.optional(&table.sweep, "sweep", PLACE)?.unwrap_or(0.0);
    let rise = source.optional(&table.rise, "rise", PLACE)?.unwrap_or(0.0);
    let twist = source.optional(&table.twist, "twist", (-90.0, 90.0, "degrees"))?.unwrap_or(0.0);
    let name = table.outline.get_ref().trim();
    let request = Request {
        name,
        folder,
        files,
        chord: source.optional(&table.chord, "chord", (CHORDS[0], CHORDS[1], "mm"))?,
        layer: table.layer.as_deref(),
        close: source.optional(&table.close, "close", (0.0, DETAIL.1, "mm"))?,
        flip: table.flip,
    };
    let name: String = name.chars().filter(|c| !c.is_control()).collect();
    let (profile, doubts) = profile(&request).map_err(|cause| WingError::Outline {
        line: source.line(&table.outline),
        name: name.clone(),
        cause,
    })?;
    for doubt in doubts {
        let warning = Warning::Outline { name: name.clone(), doubt };
        warnings.extend((!warnings.contains(&warning)).then_some(warning));
    }
    Ok(Station { at, profile, nose: Point::new(sweep, rise), twist: twist.to_radians(), line })
}

fn groove(
    table: &Spanned<GrooveTable>,
    source: Source,
    stations: &[Station],
) -> Result<Groove, WingError> {
    let (line, table) = (source.line(table), table.get_ref());
    let end = |given: &Option<Spanned<f64>>, usual: &Station| match given {
        Some(at) if stations.iter().all(|station| station.at != *at.get_ref()) => {
            let why = "a groove runs through whole panels; give the `at` of a station";
            Err(WingError::Feature { line: source.line(at), why })
        }
        _ => Ok(given.as_ref().map_or(usual.at, |at| *at.get_ref())),
    };
    let (from, to) =
        (end(&table.from, &stations[0])?, end(&table.to, &stations[stations.len() - 1])?);
    if from >= to {
        return Err(WingError::Feature { line, why: "a groove's `to` must be beyond its `from`" });
    }
    Ok(Groove {
        side: table.side,
        share: source.number(&table.share, "share", SHARE)?,
        width: source.number(&table.width, "width", DETAIL)?,
        depth: source.number(&table.depth, "depth", DETAIL)?,
        span: [from, to],
        line,
    })
}

fn spar(
    table: &Spanned<SparTable>,
    source: Source,
    stations: &[Station],
) -> Result<(f64, [Point3<f64>; 2]), WingError> {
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
    Ok((source.number(&table.diameter, "diameter", DETAIL)?, ends))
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
