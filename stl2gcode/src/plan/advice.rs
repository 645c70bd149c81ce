//! What would make a job better: a closer fit for its worst layers, or a layer fewer.

use super::placed::Placed;
use super::planes::ledge;
use crate::job::{Advice, Axis, Cutter, Remedy, Warning, to_microns};
use crate::model::Solid;
use crate::ruled::{Deviation, Part, Span};

/// A layer within this many millimetres on average needs no more than the usual sanding.
const GOOD: f64 = 0.15;

/// A remedy is named if it leaves under this share of the surface that is too steep to follow.
const WORTHWHILE: f64 = 0.7;

/// The extra degrees of tilt that are considered.
const MORE_TILT: f64 = 15.0;

/// A model that passes a whole number of sheets by under this share of its length was probably
/// meant to fill them.
const NEARLY_WHOLE: f64 = 0.005;

/// That a slightly shorter model would save a layer.
pub(super) fn spare_layer(spans: &[Span], length: f64) -> Option<Advice> {
    let fewer = (spans.len() - 1) as f64 * spans[0].thickness;
    (length - fewer < (NEARLY_WHOLE * length).min(0.1 * spans[0].thickness))
        .then(|| Advice::SpareLayer { over: length - fewer, length: to_microns(fewer) })
}

/// The layers that fit worst, and what would help them.
pub(super) fn closer_fit(
    placed: &Placed,
    parts: &[Part],
    noted: &[Warning],
    layering: (f64, bool),
    cutter: &Cutter,
) -> Vec<Advice> {
    let layers = parts.chunk_by(|a, b| a.id.layer == b.id.layer).map(|parts| {
        let sum =
            |of: fn(&Deviation) -> f64| parts.iter().map(|part| of(&part.deviation)).sum::<f64>();
        let worst = parts.iter().map(|part| part.deviation.worst).fold(0.0, f64::max);
        (parts[0].id.layer, sum(|d| d.wrong) / sum(|d| d.side).max(1e-9), worst)
    });
    let mut poor: Vec<_> = layers.filter(|&(_, mean, _)| mean > GOOD).collect();
    poor.sort_by(|a, b| b.1.total_cmp(&a.1));
    if poor.is_empty() {
        return Vec::new();
    }
    vec![Advice::WorstLayers(poor), Advice::CloserFit(remedies(placed, noted, layering, cutter))]
}

/// For layers of this thickness, or one that is laid out. `noted` are the warnings about its parts.
fn remedies(
    placed: &Placed,
    noted: &[Warning],
    (thickness, is_in_place): (f64, bool),
    cutter @ Cutter { machine, max_tilt, .. }: &Cutter,
) -> Vec<Remedy> {
    let (mesh, own, (low, high)) =
        (placed.model.mesh(), placed.along.index(), placed.model.bounds());
    // Flat ends lie on faces, where they cost nothing.
    let facets: Vec<_> = mesh.sampled_facets().collect();
    let ledges = |along: usize, degrees: f64| {
        let slope = libm::tan(degrees.to_radians());
        let inner = facets.iter().filter(|(centre, _)| {
            centre[along] - low[along] > 0.1 && high[along] - centre[along] > 0.1
        });
        inner.map(|&(_, normal)| ledge(normal, along, slope)).sum::<f64>()
    };
    let enough = WORTHWHILE * ledges(own, *max_tilt);
    let room = noted.iter().find_map(|note| match *note {
        Warning::TiltLimited { is_cramped, .. } => Some(Remedy::RoomForTowers { is_cramped }),
        _ => None,
    });
    let is_limited = room.is_some() || cutter.steepest(thickness) < *max_tilt;
    let mut remedies = Vec::from_iter(room);
    let thinner = (thickness / 2.0 * 10.0).round() / 10.0;
    remedies.push(Remedy::Thinner { thickness: thinner, is_in_place });
    // An axis along which the model fills little of one sheet would leave it to be sanded out.
    let fills = |&along: &usize| high[along] - low[along] > thickness / 2.0;
    let others = placed
        .along
        .across()
        .map(Axis::index)
        .into_iter()
        .filter(fills)
        .map(|along| (ledges(along, *max_tilt), along));
    let other = others.min_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((_, along)) = other.filter(|&(area, _)| area < enough && !is_in_place) {
        remedies.push(Remedy::OtherAxis(Axis::ALL[along]));
    }
    // The EV3's bow cannot lean past its profile's limit; other machines may.
    let most = if machine.ev3.is_some() { machine.max_tilt } else { 60.0 };
    let tilt = (max_tilt + MORE_TILT).min(most);
    if tilt > *max_tilt && !is_limited && ledges(own, tilt) < enough {
        remedies.push(Remedy::MoreTilt(tilt));
    } else if is_in_place && enough > 0.0 {
        remedies.push(Remedy::SteeperWalls(*max_tilt));
    }
    remedies
}
