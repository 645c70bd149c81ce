//! Straight holes through the stack: spars where the user puts them, dowels where there is room.

use std::cell::OnceCell;

use super::layers::CutLayer;
use crate::geometry::{HalfSpace, Point, Region, circle, hull};
use crate::job::Bore;
use crate::model::Solid;
use crate::ruled::{Body, Fitting, LEVELS, Loop, Part, Span, level, mean_area};

/// A bore may break this share of a part off its edge.
const CHIP: f64 = 0.05;

/// Foam kept all round a dowel.
const DOWEL_WALL: f64 = 2.0;

/// A pair of dowels goes on through further joints while it keeps this share of the distance
/// that it could have had in each. That spares holes, and costs little accuracy.
const KEPT_SPREAD: f64 = 0.6;

/// How a bore meets a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meeting {
    Misses,
    /// It passes through a cavity, where the part would have held it if it were solid.
    InCavity,
    Enclosed,
    BreaksOut,
    /// It would cut the part in two, or away, and so is left out of it.
    Severs,
    /// It leans further than the wire can, and so is left out.
    TooSteep,
}

/// Bores a part, and returns how each bore meets it. `reach` is the longest lean.
pub(super) fn bore(
    part: &mut Part,
    bores: &[Bore],
    trims: &[HalfSpace],
    reach: f64,
) -> Vec<Meeting> {
    let meeting = |body: &Body, bore: &Bore, span| meeting(body, bore, span, trims);
    let (span, solid) = (part.span, OnceCell::new());
    let bore = |bore: &Bore| {
        let solid = || solid.get_or_init(|| part.fitted());
        let meeting = match bore.passes(span.number).then(|| meeting(&part.body, bore, span)) {
            Some(Meeting::Misses) if meeting(solid(), bore, span) != Meeting::Misses => {
                return Meeting::InCavity;
            }
            Some(Meeting::Misses) | None => return Meeting::Misses,
            Some(_) if bore.axis(span.heights()).lean().norm() > reach => return Meeting::TooSteep,
            Some(meeting) => meeting,
        };
        let hole = bore.hole(span.heights());
        let bored = part.body.with_hole(hole.clone());
        if meeting == Meeting::BreaksOut && is_severed(&part.body, &bored, &hole) {
            return Meeting::Severs;
        }
        part.pierce(bore.fitting, bored);
        meeting
    };
    bores.iter().map(bore).collect()
}

fn is_severed(whole: &Body, bored: &Body, hole: &Loop) -> bool {
    let disc = |k: usize| Region::non_zero(&[hole.iter().map(|r| r.at(level(k))).collect()]);
    let left: Vec<Region> = (0..LEVELS).map(|k| whole.sections[k].minus(&disc(k))).collect();
    !bored.has_core()
        || mean_area(&bored.sections) - bored.loose_area() < (1.0 - CHIP) * mean_area(&left)
}

/// What the `trims` take off does not count.
fn meeting(body: &Body, bore: &Bore, span: Span, trims: &[HalfSpace]) -> Meeting {
    let heights = (0..LEVELS).map(|k| span.bottom + level(k) * span.thickness);
    let is_kept = |&(z, _): &(f64, &Region)| {
        let centre = bore.axis([z; 2]).lower.push(z).into();
        trims.iter().all(|trim| trim.beyond(&centre) <= 0.0)
    };
    let kept = Vec::from_iter(heights.zip(&body.sections).filter(is_kept));
    match () {
        _ if kept.iter().all(|&(z, foam)| bore.opening(z).intersection(foam).is_empty()) => {
            Meeting::Misses
        }
        _ if kept.iter().all(|&(z, foam)| bore.is_held_by(foam, z)) => Meeting::Enclosed,
        _ => Meeting::BreaksOut,
    }
}

/// Two dowels for each joint of consecutive layers that keep clear
/// of the `spars`. Also the layers above which no pair fits.
pub(super) fn dowels(
    layers: &[CutLayer],
    diameter: f64,
    (solid, spars): (&dyn Solid, &[Bore]),
) -> (Vec<Bore>, Vec<usize>) {
    let rooms: Vec<Region> = layers
        .iter()
        .map(|cut| room(&cut.bodies(), &reserved(solid, cut.layer.span), diameter))
        .collect();
    let keep_out = |bore: &Bore| {
        let passes = |span: &Span| bore.passes(span.number);
        let axes = layers
            .iter()
            .map(|cut| cut.layer.span)
            .filter(passes)
            .map(|span| bore.axis(span.heights()));
        let around = |centre| circle(centre, bore.widest() + diameter / 2.0 + DOWEL_WALL);
        hull(axes.flat_map(|axis| [axis.lower, axis.upper]).flat_map(around))
    };
    let (mut bores, mut unpinned) = (Vec::<Bore>::new(), Vec::new());
    let mut first = 0;
    while first + 1 < layers.len() {
        let earlier = bores.iter().filter(|bore| bore.layers[1] == layers[first].layer.span.number);
        let taken =
            Region::positive(&spars.iter().chain(earlier).map(keep_out).collect::<Vec<_>>());
        let (mut common, mut last) = (rooms[first].minus(&taken), first);
        let spread = |[a, b]: [Point; 2]| (a - b).norm();
        let (mut pair, mut least) = (None::<[Point; 2]>, diameter + DOWEL_WALL);
        while let Some(next) = rooms.get(last + 1) {
            let own = farthest_pair(&rooms[last].intersection(next)).map_or(0.0, spread);
            common = common.intersection(next);
            least = least.max(KEPT_SPREAD * own);
            let is_wide = |found: &[Point; 2]| {
                spread(*found) >= if pair.is_some() { least } else { diameter + DOWEL_WALL }
            };
            let Some(found) = farthest_pair(&common).filter(is_wide) else { break };
            pair = Some(found);
            last += 1;
        }
        let through = [layers[first].layer.span.number, layers[last].layer.span.number];
        let rounded = |centre: Point| centre.map(|value| (value * 100.0).round() / 100.0).into();
        match pair {
            Some(pair) => bores.extend(pair.map(|centre| Bore {
                fitting: Fitting::Dowels,
                centre: rounded(centre),
                diameter,
                layers: through,
                ..Bore::default()
            })),
            None => unpinned.push(through[0]),
        }
        first = last.max(first + 1);
    }
    (bores, unpinned)
}

/// All that other fittings take of a layer. A dowel there would pin a hatch shut, or an aileron.
fn reserved(solid: &dyn Solid, span: Span) -> Region {
    let count = (span.thickness / DOWEL_WALL).ceil();
    let at = |k: u32| solid.reserved(span.height((f64::from(k) + 0.5) / count));
    Region::rough_union(&Vec::from_iter((0..count as u32).map(at).filter(|own| !own.is_empty())))
}

/// Where the centre of a dowel may be in a layer.
fn room(bodies: &[&Body], reserved: &Region, diameter: f64) -> Region {
    let through = |body: &&Body| {
        body.sections.iter().cloned().reduce(|all, section| all.intersection(&section))
    };
    let foam = Region {
        pieces: bodies.iter().filter_map(through).flat_map(|region| region.pieces).collect(),
    };
    if reserved.is_empty() { foam } else { foam.minus(reserved) }
        .simplified(0.05)
        .offset(-(diameter / 2.0 + DOWEL_WALL + 0.1))
}

/// Two corners of the region that lie about as far apart as any.
fn farthest_pair(region: &Region) -> Option<[Point; 2]> {
    let farthest = |from: Point| {
        region
            .rings()
            .flatten()
            .copied()
            .max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()))
    };
    let a = farthest(farthest(*region.rings().next()?.first()?)?)?;
    Some([a, farthest(a)?])
}
