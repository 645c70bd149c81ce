//! The closed mesh of a wing's panels.
//!
//! Two panels share one row of vertices where their outlines are the same, and each has a flat
//! end elsewhere. A patch between two rulings is warped, and is divided until its facets are true.

use nalgebra::Point3;

use super::super::mesh::Mesh;
use super::Station;
use super::error::{MOST_FACETS, WingError};
use super::landmarks::Track;
use super::pairing::{Paired, Ruling};
use crate::geometry::{Ring, triangles};

/// Facets are within this many millimetres of their patch.
const FLATNESS: f64 = 0.002;

/// A warped panel is divided into this many bands along the span.
const BANDS: u32 = 12;

/// Places nearer than this many millimetres are one vertex, also in the numbers of an STL.
const SAME: f64 = 1e-3;

/// The vertices of one ring of a station.
struct Row {
    /// Rising, within one turn.
    places: Vec<f64>,
    length: f64,
    /// The index of the first in the mesh.
    first: usize,
}

pub(super) fn mesh(panels: &[Paired]) -> Result<Mesh, WingError> {
    let mut mesh = Mesh::default();
    for run in panels.chunk_by(|a, b| a.ends[1].profile == b.ends[0].profile) {
        let divided: Vec<_> = run.iter().map(divided).collect();
        let rulings = divided
            .iter()
            .flat_map(|(loops, bands)| loops.iter().map(|l| l.len() * *bands as usize));
        if mesh.facets.len() + 2 * rulings.sum::<usize>() > MOST_FACETS {
            return Err(WingError::TooMany { limit: MOST_FACETS, what: "facets as a mesh" });
        }
        let stations: Vec<&Station> =
            [&run[0].ends[0]].into_iter().chain(run.iter().map(|p| &p.ends[1])).collect();
        let mut places: Vec<Vec<Vec<f64>>> = stations
            .iter()
            .map(|station| vec![Vec::new(); station.profile.region.rings().count()])
            .collect();
        for (k, panel) in run.iter().enumerate() {
            for (own, ((other, _), rulings)) in panel.loops.iter().zip(&divided[k].0).enumerate() {
                places[k][own].extend(rulings.iter().map(|ruling| ruling[0]));
                places[k + 1][*other].extend(rulings.iter().map(|ruling| ruling[1]));
            }
        }
        let rows: Vec<Vec<Row>> = stations
            .iter()
            .zip(places)
            .map(|(station, places)| rows(station, places, &mut mesh))
            .collect();
        for (k, panel) in run.iter().enumerate() {
            for (own, ((other, _), rulings)) in panel.loops.iter().zip(&divided[k].0).enumerate() {
                wall([&rows[k][own], &rows[k + 1][*other]], rulings, divided[k].1, &mut mesh);
            }
        }
        cap(stations[0], &rows[0], [0, 2, 1], &mut mesh);
        cap(stations[run.len()], &rows[run.len()], [0, 1, 2], &mut mesh);
    }
    Ok(mesh)
}

/// The rulings of each loop, with as many more as its warp needs; and the number of bands.
fn divided(panel: &Paired) -> (Vec<Vec<Ruling>>, u32) {
    let rings = panel.ends.each_ref().map(|end| end.profile.region.rings().collect::<Vec<_>>());
    let mut bands = 2;
    let mut divide = |(own, (other, rulings)): (usize, &(usize, Vec<Ruling>))| {
        let tracks = [rings[0][own], rings[1][*other]].map(Track::new);
        let at = |ruling: Ruling| [0, 1].map(|i| panel.ends[i].placed(tracks[i].at(ruling[i])));
        let mut all = vec![rulings[0]];
        for two in rulings.windows(2) {
            let ([a, c], [b, d]) = (at(two[0]), at(two[1]));
            let across = (b - a + (d - c)).try_normalize(1e-12).unwrap_or_default();
            // Two facets miss the middle of their patch by a quarter of this.
            let warp = (d - c - (b - a)).cross(&across).norm();
            bands = if warp > 8.0 * FLATNESS { BANDS } else { bands };
            let pieces = (warp / (4.0 * FLATNESS * f64::from(BANDS))).ceil().clamp(1.0, 1000.0);
            let piece = |k: u32| {
                [0, 1].map(|i| two[0][i] + (two[1][i] - two[0][i]) * f64::from(k) / pieces)
            };
            all.extend((1..=pieces as u32).map(piece));
        }
        all
    };
    (panel.loops.iter().enumerate().map(&mut divide).collect(), bands)
}

/// Adds a vertex for each of the places on each ring of a station.
fn rows(station: &Station, places: Vec<Vec<f64>>, mesh: &mut Mesh) -> Vec<Row> {
    let row = |(ring, mut places): (&Ring, Vec<f64>)| {
        let (track, first) = (Track::new(ring), mesh.vertices.len());
        places.iter_mut().for_each(|place| *place = track.after(0.0, *place));
        places.push(0.0);
        places.sort_by(f64::total_cmp);
        places.dedup_by(|next, kept| *next - *kept < SAME);
        places.retain(|&place| place == 0.0 || place < track.length() - SAME);
        mesh.vertices.extend(places.iter().map(|&place| station.placed(track.at(place))));
        Row { places, length: track.length(), first }
    };
    station.profile.region.rings().zip(places).map(row).collect()
}

impl Row {
    /// How many vertices lie before the one for a place, from the first of an earlier turn on.
    fn count_to(&self, place: f64) -> usize {
        let turns = ((place + SAME) / self.length).floor();
        let rest = (place - turns * self.length).max(0.0);
        (turns + 2.0) as usize * self.places.len()
            + self.places.partition_point(|&own| own <= rest + 1e-9)
            - 1
    }

    fn vertex(&self, count: usize) -> u32 {
        (self.first + count % self.places.len()) as u32
    }
}

/// The side of one loop. A row has further vertices for the panel beyond it, which are fanned.
fn wall(rows: [&Row; 2], rulings: &[Ruling], bands: u32, mesh: &mut Mesh) {
    let mut counts: Vec<[usize; 2]> =
        rulings.iter().map(|ruling| [0, 1].map(|i| rows[i].count_to(ruling[i]))).collect();
    let closing = [0, 1].map(|i| counts[0][i] + rows[i].places.len());
    counts.iter_mut().for_each(|count| *count = [0, 1].map(|i| count[i].min(closing[i])));
    counts.push(closing);
    counts.dedup_by(|next, kept| next == kept || next[0] < kept[0] || next[1] < kept[1]);

    let (first, around) = (mesh.vertices.len() as u32, counts.len() - 1);
    for count in &counts[..around] {
        let [from, to]: [Point3<f64>; 2] =
            [0, 1].map(|i| mesh.vertices[rows[i].vertex(count[i]) as usize]);
        mesh.vertices
            .extend((1..bands).map(|band| from.lerp(&to, f64::from(band) / f64::from(bands))));
    }
    let inner = |k: usize, band: u32| first + (k % around) as u32 * (bands - 1) + band - 1;
    for (k, two) in counts.windows(2).enumerate() {
        let (low, high) = (|count| rows[0].vertex(count), |count| rows[1].vertex(count));
        let (a, b) = (|band| inner(k, band), |band| inner(k + 1, band));
        mesh.facets.extend((two[0][0]..two[1][0]).map(|count| [low(count), low(count + 1), b(1)]));
        mesh.facets.push([low(two[0][0]), b(1), a(1)]);
        for band in 1..bands - 1 {
            mesh.facets
                .extend([[a(band), b(band), b(band + 1)], [a(band), b(band + 1), a(band + 1)]]);
        }
        mesh.facets.push([a(bands - 1), b(bands - 1), high(two[1][1])]);
        mesh.facets.extend(
            (two[0][1]..two[1][1]).map(|count| [a(bands - 1), high(count + 1), high(count)]),
        );
    }
}

/// A flat end, with the corners of each facet in this `order`.
fn cap(station: &Station, rows: &[Row], order: [usize; 3], mesh: &mut Mesh) {
    let mut rows = rows.iter();
    for piece in &station.profile.region.pieces {
        let own: Vec<&Row> = rows.by_ref().take(piece.len()).collect();
        let ring = |row: &&Row| {
            mesh.vertices[row.first..][..row.places.len()].iter().map(|p| p.coords.xy()).collect()
        };
        let facets = triangles(&own.iter().map(ring).collect::<Vec<Ring>>());
        mesh.facets
            .extend(facets.iter().map(|facet| order.map(|k| (own[0].first + facet[k]) as u32)));
    }
}
