//! The rules by which a propeller, and what is too slender for foam, come off a solid.

use std::collections::BTreeSet;

use super::cubes::{Cube, Cubes, along, extent, plus, shadow, steps};
use super::grid::Grid;
use crate::job::ROD;

/// A propeller is under the first of these shares of the model's size from front to back, and each
/// blade is over the second long.
const PROPELLER: [f64; 2] = [0.045, 0.03];

/// It is so many times as wide as it is thick, and as long as it is deep. A round leg is not.
const BROADSIDE: f64 = 1.5;

/// A strut that leans is cut obliquely by every slice, which makes it seem so many times as stout.
const OBLIQUE: f64 = 1.5;

/// A leg in its fairing may be so many times as stout.
const FAIRED: f64 = 6.0;

/// And may end so many cubes from its wheel, on a spat.
const SPAT: usize = 12;

/// What stands fewer cubes off the rest is an edge or a corner of it.
const STAND_OFF: usize = 3;

/// Within so many cubes of where a piece joins the solid, the solid fills under this share of space if
/// the piece only carries it on, as an edge or a tip does. At a wall it fills nearly half.
const SMOOTH: (i32, f64) = (5, 0.21);

/// A round tip is kept for so many times its width, and a probe that goes on from it is not. One that
/// is so many times as wide as thick is a wing's, and is kept whole.
const TIP: f64 = 2.5;

/// A thin plate that is smaller than this share of the model's size, squared, is a door or an aerial.
const SMALL_PLATE: f64 = 0.05;

/// Nothing that is longer than the first of these shares of the model's size is a wheel: it is a
/// float, a tail or a tank. Nor is what is longer than the second, and thinner than the third of that.
const LARGE: [f64; 3] = [0.14, 0.07, 0.17];

/// What comes off a solid. No cube is in two of them.
pub(super) struct Clutter {
    pub(super) propellers: Cubes,
    pub(super) slender: Cubes,
    pub(super) loose: Cubes,
}

/// A piece that is thinner than three cubes.
pub(super) struct Plate {
    pub(super) cubes: Vec<Cube>,
    /// It is the edge of something thicker.
    pub(super) is_edge: bool,
}

/// `wheels` are those that have been taken off already.
pub(super) fn clutter(solid: &Cubes, wheels: &Cubes, grid: &Grid) -> Clutter {
    let blades = propellers(solid, grid);
    let solid = solid.clone().minus(&solid.like(blades.concat()));
    let rods = rods(&solid, OBLIQUE, grid.pitch).or(&legs(&solid, wheels, grid));
    let is_small = |plate: &Plate| {
        let area = (0..3).map(|axis| shadow(&plate.cubes, axis)).max().unwrap_or(0);
        !plate.is_edge && (area as f64).sqrt() < SMALL_PLATE * grid.longest
    };
    let doors = plates(&solid.clone().minus(&rods)).into_iter().filter(is_small);
    let slender = rods.or(&solid.like(doors.flat_map(|plate| plate.cubes)));

    let mut stout = solid.clone().minus(&slender).pieces();
    stout.sort_by_key(|piece| usize::MAX - piece.len());
    let count = stout.len();
    let stays = |(index, piece): &(usize, Vec<Cube>)| *index == 0 || is_large(piece, grid.longest);
    let (kept, loose): (Vec<_>, Vec<_>) = (0..count).zip(stout).partition(stays);
    let cubes =
        |pieces: &[(usize, Vec<Cube>)]| solid.like(pieces.iter().flat_map(|own| own.1.clone()));
    let (outliers, kept, loose) =
        (cubes(kept.get(1..).unwrap_or_default()).grown(1), cubes(&kept), cubes(&loose));
    // What holds a float or a tail stays, and is listed to be made by hand.
    let holds = |piece: &Vec<Cube>| piece.iter().any(|&cube| outliers.has(cube));
    let near = kept.grown(STAND_OFF);
    let leads_on = loose.grown(1);
    let off = |piece: Vec<Cube>| {
        if piece.iter().any(|&cube| leads_on.has(cube)) {
            piece
        } else {
            beyond_tip(piece, &kept, &near)
        }
    };
    let slender =
        solid.like(slender.pieces().into_iter().filter(|piece| !holds(piece)).flat_map(off));
    Clutter { propellers: solid.like(blades.concat()), slender, loose }
}

/// What is short along the flight, and stands across it.
fn propellers(solid: &Cubes, grid: &Grid) -> Vec<Vec<Cube>> {
    let short = solid
        .runs()
        .into_iter()
        .filter(|&(_, length)| f64::from(length) < PROPELLER[0] * grid.longest);
    let short = solid.like(short.flat_map(along));
    let near = solid.clone().minus(&short).grown(2 * STAND_OFF);
    let is_blade = |piece: &Vec<Cube>| {
        let ([deep, wide, high], [front, side, top]) =
            (extent(piece), [0, 1, 2].map(|axis| shadow(piece, axis) as f64));
        let length = libm::hypot(wide.into(), high.into());
        length > PROPELLER[1] * grid.longest
&& length > BROADSIDE * f64::from(deep)
            && front > side.max(top) && front / length > BROADSIDE * piece.len() as f64 / front
            // A wire is left to the rule for what is slender.
            && (front / length - 1.0) * grid.pitch > ROD[0] / 4.0
            && piece.iter().any(|&cube| !near.has(cube))
    };
    short.pieces().into_iter().filter(is_blade).collect()
}

/// What led to the wheels, even if it is faired and so too stout to be slender.
fn legs(solid: &Cubes, wheels: &Cubes, grid: &Grid) -> Cubes {
    if wheels.runs().is_empty() {
        return wheels.clone();
    }
    let (rods, near) = (rods(solid, FAIRED, grid.pitch), wheels.grown(SPAT));
    let rest = solid.clone().minus(&rods);
    let is_leg = |piece: &Vec<Cube>| {
        piece.iter().any(|&cube| near.has(cube))
            && !is_large(piece, grid.longest)
            && !is_smooth(&root(piece, &rest), &rest)
    };
    solid.like(rods.pieces().into_iter().filter(is_leg).flatten())
}

/// The cubes that lie in a small piece of a slice across one of the axes. It may be `slack` times as
/// stout as what is too slender for foam.
fn rods(solid: &Cubes, slack: f64, pitch: f64) -> Cubes {
    let (mut solid, mut found) = (solid.clone(), solid.like([]));
    for _ in 0..3 {
        let is_few = |runs: &Vec<(Cube, i32)>| {
            f64::from(runs.iter().map(|run| run.1).sum::<i32>())
                <= (slack * ROD[0] / pitch + 2.0).powi(2)
        };
        let slices = solid.joined_runs(true).into_iter().filter(is_few);
        for slice in slices.map(|runs| Vec::from_iter(runs.into_iter().flat_map(along))) {
            // The cubes reach half their length beyond the surface, on average.
            let [long, wide, _] = extent(&slice).map(|own| f64::from(own - 1));
            let area = (slice.len() as f64 - long - wide - 1.0) * pitch * pitch;
            if long.max(wide) * pitch < slack * ROD[0] && area < slack * ROD[1] {
                found.set(slice, true);
            }
        }
        (solid, found) = (solid.turned(), found.turned());
    }
    found
}

/// Those that stand off the rest of a solid.
pub(super) fn plates(solid: &Cubes) -> Vec<Plate> {
    let thick = solid.rest().grown(1).rest().grown(1);
    let (thin, near) = (solid.clone().minus(&thick), thick.grown(STAND_OFF));
    // The outermost row of a round body is thin too, and must not join two plates.
    let pieces = thin.clone().minus(&thick.grown(1)).pieces().into_iter();
    let plate = |piece: Vec<Cube>| {
        let around = piece.iter().flat_map(|&cube| steps(1).map(move |step| plus(cube, step)));
        let cubes = Vec::from_iter(BTreeSet::from_iter(around.filter(|&cube| thin.has(cube))));
        Plate { is_edge: is_smooth(&root(&cubes, &thick), &thick), cubes }
    };
    pieces.filter(|piece| piece.iter().any(|&cube| !near.has(cube))).map(plate).collect()
}

/// The cubes of a piece that touch a solid.
fn root(piece: &[Cube], solid: &Cubes) -> Vec<Cube> {
    piece.iter().copied().filter(|&cube| solid.around(cube, 1) > 0).collect()
}

fn is_smooth(root: &[Cube], solid: &Cubes) -> bool {
    let tried = Vec::from_iter(root.iter().step_by(root.len() / 200 + 1));
    let filled: usize = tried.iter().map(|&&cube| solid.around(cube, SMOOTH.0)).sum();
    (filled as f64) < SMOOTH.1 * (tried.len() * steps(SMOOTH.0).count()) as f64
}

fn is_large(piece: &[Cube], longest: f64) -> bool {
    let size = extent(piece).map(f64::from);
    let (least, most) =
        (size.into_iter().fold(f64::MAX, f64::min), size.into_iter().fold(0.0, f64::max));
    most > LARGE[0] * longest || most > LARGE[1] * longest && least < LARGE[2] * most
}

/// A slender piece, less as much of it as is the tip of what is `kept`. `near` is the space beside that.
fn beyond_tip(piece: Vec<Cube>, kept: &Cubes, near: &Cubes) -> Vec<Cube> {
    if piece.iter().all(|&cube| near.has(cube)) {
        return Vec::new();
    }
    let mut front = root(&piece, kept);
    if !is_smooth(&front, kept) {
        return piece;
    }
    let width = f64::from(extent(&front).into_iter().max().unwrap_or(0));
    if width * width > TIP * (0..3).map(|axis| shadow(&front, axis)).max().unwrap_or(0) as f64 {
        return Vec::new();
    }
    let mut left = BTreeSet::from_iter(piece);
    for _ in 0..(TIP * width) as usize {
        front = front
            .iter()
            .flat_map(|&cube| steps(1).map(move |step| plus(cube, step)))
            .filter(|cube| left.remove(cube))
            .collect();
    }
    left.into_iter().collect()
}
