//! What a layer would get wrong, at a hundredth of the cost of fitting it.

use super::leans::{Leans, Rung};
use super::objective::{Cost, uncut};
use super::survey::{Probe, SAMPLES, Sample, Station};
use crate::geometry::{Point, TurnedBox, hull};
use crate::job::Workspace;
use crate::parts::{CLOSED, UNSEEN, WIDEST, WITHIN_SLAB, price};

/// The most sections that one estimate looks at.
const MOST_LEVELS: usize = 8;

/// The probes of so many sections are followed, through so many even slabs and a few more.
const PROBED: usize = 3;
const EVEN_SLABS: usize = 12;
const MOST_DEEP_LEVELS: usize = EVEN_SLABS + 6 + 2 * PROBED;

/// A line through a blade says little of what a fit makes of it, and counts for only this share.
const SLENDER: f64 = 0.1;

/// A fit gets about this share wrong of the volume that lines through the probes do.
const SHARP_VOLUME: f64 = 0.7;

/// Sampled points in a whole layer.
const POINTS: usize = 4 * SAMPLES;

/// Millimetres of a block's height that the kerf, the web and the fit's overshoot take.
const BLOCK_MARGIN: f64 = 6.0;

/// The cost of one layer through `stations`, which lie `pitch` apart. `None` if it must stay
/// whole, and the workspace cannot hold it.
pub(super) fn estimate(
    stations: &[Station],
    pitch: f64,
    workspace: &Workspace,
    is_whole: bool,
    has_joints: [bool; 2],
    limit: f64,
) -> Option<Cost> {
    let rungs = rungs(stations, pitch, MOST_LEVELS);
    let (count, levels) = (stations.len(), rungs.len());
    let mean =
        |of: fn(&Station) -> f64| rungs.iter().map(|rung| of(rung.0)).sum::<f64>() / levels as f64;
    let (perimeter, pieces) = (mean(|own| own.perimeter), mean(|own| own.pieces as f64));
    if perimeter == 0.0 {
        // What lies between the rungs would not be cut.
        let [wrong, side] = [|own: &Station| own.area, |own: &Station| own.perimeter]
            .map(|of| pitch * stations.iter().map(of).sum::<f64>());
        return (!workspace.is_block).then(|| Cost {
            wrong,
            side,
            astray: uncut(wrong),
            ..Cost::default()
        });
    }
    let ends =
        [&stations[0], &stations[count - 1]].into_iter().chain(rungs.iter().map(|rung| rung.0));
    let corners = hull(ends.flat_map(|station| station.hull.iter().copied()));
    let size = TurnedBox::narrowest(&corners).map_or(Point::zeros(), |found| found.size);
    let room = workspace.reachable();
    if is_whole && (size.y + BLOCK_MARGIN > room.y || size.x + BLOCK_MARGIN > room.x) {
        return None;
    }
    let tiles = if is_whole { [1.0; 2] } else { workspace.tiles(size).map(|count| count as f64) };
    let leans = Leans::new(&rungs, size.component_div(&Point::from(tiles)), workspace);
    let thickness = count as f64 * pitch;
    let sharp = sharp_places(&leans, stations, pitch, limit);
    let seams = (tiles[0] - 1.0) * size.y + (tiles[1] - 1.0) * size.x;
    let longest = rungs.iter().map(|rung| rung.0.perimeter).fold(0.0, f64::max);
    let faces = [0, count - 1].into_iter().zip(has_joints).filter(|own| own.1);
    let faces = Vec::from_iter(faces.map(|(index, _)| rung(stations, pitch, index)));
    let [wrong, steps] = wrong_areas(&leans, &rungs, &faces).into();
    Some(Cost {
        wrong: (thickness * wrong).max(sharp.x),
        steps,
        side: thickness * perimeter,
        outline: perimeter.midpoint(longest) + 2.0 * seams,
        parts: pieces.max(1.0) + tiles[0] * tiles[1] - 1.0,
        astray: sharp.y,
        ..Cost::default()
    })
}

/// At most so many of the stations, evenly.
fn rungs(stations: &[Station], pitch: f64, most: usize) -> Vec<Rung<'_>> {
    let (count, levels) = (stations.len(), stations.len().min(most));
    Vec::from_iter(
        (0..levels).map(|level| rung(stations, pitch, (2 * level + 1) * count / (2 * levels))),
    )
}

fn rung(stations: &[Station], pitch: f64, index: usize) -> Rung<'_> {
    (&stations[index], (index as f64 - (stations.len() - 1) as f64 / 2.0) * pitch)
}

/// The mean area that is wrong in a section, and that of the steps on the `faces`.
fn wrong_areas(leans: &Leans, rungs: &[Rung], faces: &[Rung]) -> Point {
    let stride = (rungs.len() * SAMPLES).div_ceil(POINTS);
    let of_rung = |(level, rung): (usize, &Rung)| {
        let of_sample = |sample: &Sample| {
            let miss = leans.miss::<MOST_LEVELS>(sample, rung, rungs);
            let step = |face: &Rung| {
                let [behind, before] = sample.room;
                let width = miss.line.gap(face).clamp(-behind, before).abs();
                // It fades in around the width that is closed, so that no edge is a tie.
                width.min(WIDEST) * (width / CLOSED - 0.5).clamp(0.0, 1.0)
            };
            Point::new(miss.mean, faces.iter().map(step).sum())
        };
        let samples = rung.0.samples.iter().skip(level % stride).step_by(stride);
        samples.map(of_sample).sum::<Point>() * rung.0.perimeter * stride as f64 / SAMPLES as f64
    };
    rungs.iter().enumerate().map(of_rung).sum::<Point>() / rungs.len() as f64
}

/// The volume and the price of the worst trouble that the sharpest sections lead to. One ledge or
/// one edge shows in several of them, so they are not added up.
fn sharp_places(leans: &Leans, stations: &[Station], pitch: f64, limit: f64) -> Point {
    let (count, sharpness) =
        (stations.len(), Vec::from_iter(stations.iter().map(Station::sharpness)));
    let mut sharpest = Vec::from_iter((0..count).filter(|&at| sharpness[at] > 0.0));
    sharpest.sort_by(|&a, &b| sharpness[b].total_cmp(&sharpness[a]));
    sharpest.truncate(PROBED);
    // The slabs are even, but thin near the faces and at the probes.
    let even = (0..=EVEN_SLABS).map(|slab| slab * count / EVEN_SLABS);
    let ends = [1, 2, 4].into_iter().flat_map(|by| [by.min(count), count.saturating_sub(by)]);
    let mut planes =
        Vec::from_iter(even.chain(ends).chain(sharpest.iter().flat_map(|&at| [at, at + 1])));
    planes.sort_unstable();
    planes.dedup();
    let rungs =
        Vec::from_iter(planes.windows(2).map(|two| rung(stations, pitch, (two[0] + two[1]) / 2)));
    let slabs = Vec::from_iter(planes.windows(2).map(|two| (two[1] - two[0]) as f64 * pitch));
    let half = count as f64 * pitch / 2.0;
    let of_probe = |probe: &Probe, own: &Rung| {
        let gaps = leans.miss::<MOST_DEEP_LEVELS>(&probe.sample, own, &rungs).gaps;
        let levels = || (0..rungs.len()).map(|level| (rungs[level].1, slabs[level], gaps[level]));
        let at = |(z, slab, gap): (f64, f64, f64)| {
            let to = |(other, slab, gap): (f64, f64, f64)| {
                ((z - other).abs() - slab / 2.0).max(0.0).powi(2) + gap * gap
            };
            // Beyond its faces, the next layers are taken to be exact.
            let depth = levels()
                .map(to)
                .fold((half - z.abs() + (0.5 - WITHIN_SLAB) * pitch).powi(2), f64::min)
                .sqrt();
            let [behind, before] = probe.sample.room;
            Point::new(
                gap.clamp(-behind, before).abs(),
                price(depth, limit, probe.is_slender)
                    * if probe.is_slender { SLENDER } else { 1.0 },
            ) * slab
        };
        levels().filter(|level| level.2.abs() > UNSEEN).map(at).sum::<Point>() * probe.length
    };
    let of_station = |&index: &usize| {
        let own = rung(stations, pitch, index);
        own.0.probes.iter().map(|probe| of_probe(probe, &own)).sum::<Point>()
    };
    sharpest
        .iter()
        .map(of_station)
        .fold(Point::zeros(), |most, own| most.sup(&own))
        .component_mul(&Point::new(SHARP_VOLUME, 1.0))
}
