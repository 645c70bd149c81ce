//! The volumes that a layer's fit gets wrong, by which the fit chooses. No figure of a job comes from here.

use rayon::prelude::*;

use crate::geometry::{Outline, Point, Region};
use crate::model::Layer;
use crate::ruled::{Body, Deviation, LEVELS, MIDDLE, SLAB, level};

pub(super) fn volumes(layer: &Layer, bodies: &[&Body]) -> Vec<Deviation> {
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
        Deviation {
            wrong: depth * own.iter().map(|flaw| flaw.piece.area()).sum::<f64>(),
            excess: depth * left_over.sum::<f64>(),
            side: depth * levels.iter().map(|&k| body.sections[k].perimeter()).sum::<f64>(),
        }
    };
    bodies.par_iter().enumerate().map(deviation).collect()
}

/// A piece of one section that is missing or left over.
struct WrongPiece {
    piece: Region,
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
        Some(WrongPiece { owner: owners.nearest(piece.pieces[0][0][0])?, piece, is_missing })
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
