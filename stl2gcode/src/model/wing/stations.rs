//! From the keys of a wing file to a wing, with each of them checked.

use std::path::Path;

use toml::Spanned;

use super::super::files::Files;
use super::super::outline::{CHORDS, Profile, Request, nose_is_left, profile};
use super::error::{MOST_FEATURES, MOST_STATIONS, WingError};
use super::file::{Numbers, StationTable};
use super::fittings::{groove, hollow, spar};
use super::syntax::{DETAIL, LEAST_PANEL, PLACE, Source};
use super::{Station, Wing};
use crate::geometry::Point;
use crate::job::Warning;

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
        (file.hollow.len(), MOST_FEATURES, "hollows"),
    ];
    if let Some((_, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit) {
        return Err(WingError::TooMany { limit, what });
    }
    if file.station.len() < 2 {
        return Err(WingError::TooFew(file.station.len()));
    }
    let trailing_edge = source.optional(&file.trailing_edge, "trailing_edge", DETAIL)?;
    let (mut stations, mut warnings) = (Vec::<Station>::new(), Vec::new());
    for table in &file.station {
        let station = station(table, source, folder, files, &mut warnings)?;
        if stations.last().is_some_and(|last| station.at < last.at + LEAST_PANEL) {
            return Err(WingError::Order { line: source.line(&table.get_ref().at) });
        }
        stations
            .push(Station { trailing_edge: station.trailing_edge.or(trailing_edge), ..station });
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
    let hollows = file.hollow.iter().map(|table| hollow(table, source, &stations));
    let pair = |value: &Option<Spanned<Numbers>>, key| {
        value.as_ref().map_or(Ok([0.0; 2]), |value| source.pair(value, key, (0.0, DETAIL.1, "mm")))
    };
    let wing = Wing {
        grooves: grooves.collect::<Result<_, _>>()?,
        spars: spars.collect::<Result<_, _>>()?,
        hollows: hollows.collect::<Result<_, _>>()?,
        stock: [pair(&file.nose_stock, "nose_stock")?, pair(&file.tail_stock, "tail_stock")?],
        skin: pair(&file.skin, "skin")?,
        drawing: None,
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
    let stretch = source.optional(&table.stretch, "stretch", (0.1, 10.0, "times"))?;
    let profile = stretch.into_iter().fold(profile, Profile::stretched);
    let count = profile.region.rings().count() - profile.region.pieces.len();
    let is_whole =
        |order: &Vec<usize>| order.len() == count && (1..=count).all(|hole| order.contains(&hole));
    if let Some(holes) = table.holes.as_ref().filter(|holes| !is_whole(holes.get_ref())) {
        let why = "`holes` must name each of this station's holes once, counted from 1";
        return Err(WingError::Feature { line: source.line(holes), why });
    }
    Ok(Station {
        nose: Point::new(sweep, rise),
        twist: twist.to_radians(),
        line,
        trailing_edge: source.optional(&table.trailing_edge, "trailing_edge", DETAIL)?,
        holes: table.holes.as_ref().map(|holes| holes.get_ref().clone()),
        ..Station::new(at, profile)
    })
}
