//! Finds the nacelles, tanks, floats and wheels that only a pylon or a strut joins to the body.

use nalgebra::Vector3;

use super::attitude::Attitude;
use super::cell::sides_around;
use super::limb::Limb;
use super::scan::{Piece, Scan};
use crate::geometry::{HalfSpace, Sets, cell_at};
use crate::job::{Axis, Direction, StackPlan};
use crate::model::Solid;
use crate::plan::stack::Framed;

/// What is thinner than this many steps of the scan is a pylon or a strut.
const NECK: f64 = 2.0;

/// A pod has at least this share of the volume that is left, and no more than the second.
const SHARES: [f64; 2] = [0.002, 0.45];

/// A pod's cell may hold this share more than the pod: the feet of its struts.
const FOREIGN: f64 = 0.35;

/// `rest` is what the wings leave, with z along the body's `axis`.
pub(crate) fn pods(rest: &Framed, axis: Axis, attitude: &Attitude) -> Vec<Limb> {
    let scan = Scan::new((&rest.solid, rest.to_model()), 0.0, attitude.size, |section, step| {
        section.opened(NECK * step)
    });
    let all: Vec<(usize, &Piece)> = scan
        .pieces
        .iter()
        .enumerate()
        .flat_map(|(step, pieces)| pieces.iter().map(move |piece| (step, piece)))
        .collect();
    let mut lumps = Sets::new(all.len());
    for (i, &(step, piece)) in all.iter().enumerate() {
        let next = all.iter().enumerate().skip(i).take_while(|(_, other)| other.0 <= step + 1);
        for (j, (_, other)) in next.filter(|(_, other)| other.0 > step) {
            if !piece.region.intersection(&other.region).is_empty() {
                lumps.join(i, j);
            }
        }
    }
    let roots: Vec<usize> = (0..all.len()).map(|i| lumps.root(i)).collect();
    let whole: f64 = all.iter().map(|(_, piece)| piece.area).sum();
    let lump = |root: usize| {
        (0..all.len()).filter(|&i| roots[i] == root).map(|i| all[i]).collect::<Vec<_>>()
    };
    let lumps = (0..all.len()).filter(|&i| roots[i] == i).map(lump);
    lumps.filter_map(|steps| pod(&steps, (&scan, rest), whole, axis, attitude)).collect()
}

/// `whole` is the sum of the areas of all the scan's pieces.
fn pod(
    steps: &[(usize, &Piece)],
    (scan, rest): (&Scan, &Framed),
    whole: f64,
    axis: Axis,
    attitude: &Attitude,
) -> Option<Limb> {
    let area: f64 = steps.iter().map(|(_, piece)| piece.area).sum();
    let (step, piece) = steps[steps.len() / 2];
    let middle = scan.in_model(piece.around.centre, scan.heights[step]);
    let aside = attitude.mirror.map_or(0.0, |mirror| middle[mirror.axis.index()] - mirror.at);
    let radius = piece.around.size.y / 2.0;
    if !(SHARES[0]..SHARES[1]).contains(&(area / whole)) || aside < -radius {
        return None;
    }
    let (mut sides, foreign) = sides_around(steps, scan, false);
    // Its ends are thinner than a neck, and so were not seen. They go on while they keep to its cell.
    let around = Vec::from_iter(sides.iter().map(|side| side.seen_through(&scan.to_model)));
    let goes_on = |z: &f64| {
        let (cell, pieces) = (cell_at(&around, *z), rest.solid.section(*z).split());
        let held =
            Vec::from_iter(pieces.map(|piece| piece.intersection(&cell).area() / piece.area()));
        held.iter().any(|&share| share > 0.0)
            && held.iter().all(|&share| share == 0.0 || share > 1.0 - FOREIGN)
    };
    for (step, way) in [(steps[0].0, 1.0), (steps[steps.len() - 1].0, -1.0)] {
        let beyond = |by: f64| scan.heights[step] + way * by * scan.pitch;
        let further =
            (1..steps.len()).map(|by| beyond(NECK + by as f64)).take_while(goes_on).count();
        let end = scan.in_model(piece.around.centre, beyond(1.0 + NECK + further as f64));
        // The body's layers run from its nose, which may be either end of the axis.
        let normal = Vector3::ith(axis.index(), way * scan.to_model[(axis.index(), 2)].signum());
        sides.push(HalfSpace { normal, offset: normal.dot(&end.coords).ceil() });
    }
    let way =
        |axis| StackPlan { sides: sides.clone(), ..StackPlan::new("", Direction::along(axis)) };
    (foreign < FOREIGN).then(|| Limb {
        ways: vec![Axis::ALL.map(way).into()],
        is_paired: aside > radius,
        middle,
        volume: area * scan.pitch,
        fitness: 0.0,
    })
}
