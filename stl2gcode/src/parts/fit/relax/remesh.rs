//! Keeps a loop's rulings dense in bends and sparse on flats while it moves.

use super::springs::PatchSprings;
use crate::geometry::from_segment;
use crate::ruled::{Loop, Ruling};

/// Detail far finer than a patch's distance from the model is noise, and costs time.
const SAG_PER_MISFIT: f64 = 0.08;

/// Rulings nearer than this many millimetres are merged, unless they make a real corner: the
/// direction of so short a patch is unsteady.
const CROWDED: f64 = 0.4;

/// A patch shorter than this is not halved, however it bends, or every corner would be.
const SHORTEST_HALVED: f64 = 1.5;

/// The ends of a detour through waste meet within this many millimetres.
const DETOUR_MOUTH: f64 = 3.0;

/// A ruling, and how far the patch after it may sag.
type Knot = (Ruling, f64);

/// The ring with long or bent patches divided and needless rulings dropped. Where the loop lies
/// well off the model anyway, it may sag by more than `sag`.
pub(super) fn remeshed(ring: &[Ruling], anchors: &[PatchSprings], spacing: f64, sag: f64) -> Loop {
    let station = |i: usize| (ring[i], sag.max(SAG_PER_MISFIT * anchors[i].misfit));
    let stations: Vec<Knot> = without_detours(ring, anchors).into_iter().map(station).collect();
    refined(&coarsened(&stations, spacing), spacing)
}

/// The indices of the rulings, less those of detours that cut only waste.
fn without_detours(ring: &[Ruling], anchors: &[PatchSprings]) -> Vec<usize> {
    let count = ring.len();
    let is_dead = |i: usize| anchors[i % count].alive == 0;
    let first = (0..count).find(|&i| !is_dead(i)).unwrap_or(0);
    let (mut kept, mut i) = (Vec::with_capacity(count), first);
    while i < first + count {
        kept.push(i % count);
        let run = (i..first + count).take_while(|&j| is_dead(j)).count();
        // A run whose ends lie apart is one side of a neck, and its chord could cross foam.
        let closes = |end: &usize| ring[i % count].travel(&ring[end % count]) < DETOUR_MOUTH;
        i = (i + 2..=i + run).rev().find(closes).unwrap_or(i + 1);
    }
    if kept.len() < 4 { (0..count).collect() } else { kept }
}

/// How far `ruling` lies off the patch between its neighbours, on the worse face.
fn bulge(before: &Ruling, ruling: &Ruling, after: &Ruling) -> f64 {
    let on =
        |level| from_segment(ruling.at(level), before.at(level), after.at(level)).norm_squared();
    on(0.0).max(on(1.0)).sqrt()
}

fn coarsened(ring: &[Knot], spacing: f64) -> Vec<Knot> {
    let mut kept: Vec<Knot> = Vec::with_capacity(ring.len());
    let mut just_dropped = false;
    for (i, station) in ring.iter().enumerate() {
        let (before, ruling) = (&kept.last().unwrap_or(&ring[ring.len() - 1]).0, &station.0);
        let after = &ring.get(i + 1).or(kept.first()).unwrap_or(station).0;
        let bulge = bulge(before, ruling, after);
        let flat = bulge < 0.7 * station.1 && before.travel(after) < 0.95 * spacing;
        let crowded =
            before.travel(ruling).min(ruling.travel(after)) < CROWDED && bulge < 4.0 * station.1;
        just_dropped = (crowded || flat && !just_dropped) && kept.len() + ring.len() - i > 6;
        if !just_dropped {
            kept.push(*station);
        }
    }
    kept
}

fn refined(ring: &[Knot], spacing: f64) -> Loop {
    let at = |i: usize| &ring[i % ring.len()].0;
    let mut kept = Vec::with_capacity(2 * ring.len());
    for (i, &(_, allowed)) in (ring.len()..).zip(ring) {
        let length = at(i).travel(at(i + 1));
        // On an arc, a patch sags a quarter as much as a ruling bulges between two patches.
        let sag = bulge(at(i - 1), at(i), at(i + 1)).max(bulge(at(i), at(i + 1), at(i + 2))) / 4.0;
        let least = if sag > allowed && length > SHORTEST_HALVED { 2.0 } else { 1.0 };
        kept.extend(at(i).steps(*at(i + 1), (length / spacing / 1.2).ceil().max(least)));
    }
    kept
}
