//! How far each fitted part lies from the model.

use rayon::prelude::*;

use std::sync::Arc;

use crate::geometry::{Outline, Point, Region};
use crate::model::Layer;
use crate::ruled::{Body, Deviation, LEVELS, Loop, MIDDLE, Outcome, Part, SLAB, level};

/// The sections at which a ruling's deviation is given: the nearest to five even levels.
const SHOWN: [usize; 5] = [0, 3, MIDDLE, 9, LEVELS - 1];

/// A solid of one layer, as sections.
struct Sampled {
    outlines: Vec<Outline>,
    thickness: f64,
}

impl Sampled {
    fn new(sections: &[Region], thickness: f64) -> Sampled {
        Sampled { outlines: sections.iter().map(Outline::of).collect(), thickness }
    }

    /// From a point at section `k` to the surface, if that is over `least`; negative inside.
    fn distance(&self, point: Point, k: usize, least: f64) -> f64 {
        let mut best = self.outlines[k].distance(point, self.thickness.max(20.0));
        if best <= least {
            return 0.0;
        }
        let is_inside = |j: usize| self.outlines[j].winding(point) > 0;
        let inside = is_inside(k);
        let others = (1..LEVELS)
            .flat_map(|step| [k.checked_sub(step), Some(k + step).filter(|&j| j < LEVELS)]);
        for j in others.flatten() {
            let rise = (level(j) - level(k)).abs() * self.thickness;
            if rise < best {
                let run = if is_inside(j) == inside {
                    self.outlines[j].distance(point, best)
                } else {
                    0.0
                };
                best = best.min(Point::new(run, rise).norm());
            }
        }
        if inside { -best } else { best }
    }

    /// The greater of `least` and the distance of any corner of `region`, which lies at `k`.
    fn farthest(&self, region: &Region, k: usize, least: f64) -> f64 {
        region
            .rings()
            .flatten()
            .fold(least, |worst, &point| worst.max(self.distance(point, k, worst).abs()))
    }

    fn along(&self, ring: &Loop) -> Vec<[f32; 5]> {
        ring.iter()
            .map(|ruling| SHOWN.map(|k| self.distance(ruling.at(level(k)), k, 0.02) as f32))
            .collect()
    }
}

/// Measures the parts of one layer again, against the sections that they were measured against.
pub(super) fn remeasure(parts: &mut [Part]) {
    let mut parts: Vec<&mut Part> =
        parts.iter_mut().filter(|part| part.outcome() != Outcome::LeftOut).collect();
    let Some(first) = parts.first().filter(|part| !part.deviation.model.is_empty()) else { return };
    let layer =
        Layer { span: first.span, sections: first.deviation.model.to_vec(), tiles: Vec::new() };
    let bodies: Vec<Body> = parts.iter().map(|part| part.fitted()).collect();
    let deviations = measure(&layer, &bodies.iter().collect::<Vec<_>>());
    // The sides stay as they were counted, which is without any seams.
    for (part, own) in parts.iter_mut().zip(deviations) {
        part.deviation = Deviation { side: part.deviation.side, ..own };
    }
}

/// The deviation of each of a layer's parts.
pub(super) fn measure(layer: &Layer, bodies: &[&Body]) -> Vec<Deviation> {
    let model = Sampled::new(&layer.sections, layer.span.thickness);
    let sections = Arc::from(&layer.sections[..]);
    each_part(layer, bodies, |volumes, body, flaws| {
        let part = Sampled::new(&body.sections, layer.span.thickness);
        let farther = |worst: f64, WrongPiece { piece, k, is_missing, .. }: &WrongPiece| {
            // No corner of a sliver is much farther out than the sliver is wide.
            let matters = 8.0 * piece.area() > worst * piece.perimeter();
            let other = if *is_missing { &part } else { &model };
            if matters { other.farthest(piece, *k, worst) } else { worst }
        };
        Deviation {
            model: Arc::clone(&sections),
            worst: flaws.iter().fold(volumes.mean(), farther),
            along: body.loops.iter().map(|ring| model.along(ring)).collect(),
            ..volumes
        }
    })
}

/// The same with no distances, which is quicker.
pub(super) fn volumes(layer: &Layer, bodies: &[&Body]) -> Vec<Deviation> {
    each_part(layer, bodies, |volumes, _, _| volumes)
}

/// `finish` is given the volumes of a part, its body and the pieces that it gets wrong.
fn each_part(
    layer: &Layer,
    bodies: &[&Body],
    finish: impl Fn(Deviation, &Body, &[WrongPiece]) -> Deviation + Sync,
) -> Vec<Deviation> {
    let depth = SLAB * layer.span.thickness;
    let levels: Vec<usize> = (1..LEVELS - 1).filter(|&k| !layer.span.overhangs(level(k))).collect();
    let owners = Owners::new(bodies);
    let mut flaws: Vec<WrongPiece> =
        levels.par_iter().flat_map_iter(|&k| flaws(layer, bodies, &owners, k)).collect();
    flaws.sort_by_key(|flaw| flaw.owner);
    let deviation = |(index, body): (usize, &&Body)| {
        let own = &flaws[flaws.partition_point(|flaw| flaw.owner < index)
            ..flaws.partition_point(|flaw| flaw.owner <= index)];
        let left_over = own.iter().filter(|flaw| !flaw.is_missing).map(|flaw| flaw.piece.area());
        let volumes = Deviation {
            wrong: depth * own.iter().map(|flaw| flaw.piece.area()).sum::<f64>(),
            excess: depth * left_over.sum::<f64>(),
            side: depth * levels.iter().map(|&k| body.sections[k].perimeter()).sum::<f64>(),
            ..Deviation::default()
        };
        finish(volumes, body, own)
    };
    bodies.par_iter().enumerate().map(deviation).collect()
}

/// A piece of one section that is missing or left over.
struct WrongPiece {
    piece: Region,
    k: usize,
    is_missing: bool,
    /// The index of the nearest part.
    owner: usize,
}

fn flaws(layer: &Layer, bodies: &[&Body], owners: &Owners, k: usize) -> Vec<WrongPiece> {
    let foam =
        Region { pieces: bodies.iter().flat_map(|body| body.sections[k].pieces.clone()).collect() };
    let excess = foam.minus(&layer.sections[k]).split().map(|piece| (piece, false));
    let missing = layer.sections[k].minus(&foam).split().map(|piece| (piece, true));
    let flaw = |(piece, is_missing): (Region, bool)| {
        Some(WrongPiece { owner: owners.nearest(piece.pieces[0][0][0])?, piece, k, is_missing })
    };
    excess.chain(missing).filter_map(flaw).collect()
}

/// Tells which part a place of the layer belongs to.
struct Owners {
    outline: Outline,
    of_ring: Vec<usize>,
}

impl Owners {
    fn new(bodies: &[&Body]) -> Owners {
        let rings = || {
            bodies
                .iter()
                .enumerate()
                .flat_map(|(i, body)| body.sections[MIDDLE].rings().map(move |ring| (i, ring)))
        };
        Owners {
            outline: Outline::new(rings().map(|(_, ring)| ring.iter().copied())),
            of_ring: rings().map(|(i, _)| i).collect(),
        }
    }

    fn nearest(&self, point: Point) -> Option<usize> {
        if self.of_ring.last() == Some(&0) {
            return Some(0);
        }
        // A short search is much quicker, and nearly always enough.
        let (edge, _) = [3.9, f64::INFINITY]
            .into_iter()
            .find_map(|limit| self.outline.nearest(point, limit))?;
        Some(self.of_ring[self.outline.place_of(edge).0])
    }
}
