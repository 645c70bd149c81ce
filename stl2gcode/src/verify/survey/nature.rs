//! What the intent is like around a place that the foam gets wrong.

use nalgebra::{Point3, Vector3};

use super::faces::OnFace;
use super::slabs::{Slab, Slabs};
use crate::geometry::{Point, Station};
use crate::job::{ROD, THINNEST};

/// So many millimetres beyond a side of one stack's share, another's may carry it on.
const BEYOND: f64 = 1.0;

/// Sizes are taken at most so many millimetres from the surface.
const INWARDS: f64 = 3.0;

/// A surface that moves this many times as far as it rises is a step, which no lean would follow.
const STEP: f64 = 6.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nature {
    /// The solid is too slender for foam, or the air is narrower than the kerf.
    pub(super) is_fine: bool,
    /// The air has the solid above and below it. Between walls, one joint may run through it.
    pub(super) is_roofed: bool,
    /// The air has the solid on its far side, or a sharp step at both ends.
    pub(super) is_walled: bool,
    pub(super) is_step: bool,
    /// How far the surface moves for each millimetre that it rises.
    pub(super) slope: f64,
}

/// How the solid or the air goes on from a point of one slab, upwards or downwards.
struct Column {
    length: f64,
    /// How many joints it passes before it ends; `None` if that is more than one.
    joints: Option<usize>,
    /// It ends at a step.
    is_stepped: bool,
}

impl Column {
    fn new(slabs: &Slabs, index: usize, at: Point, is_up: bool, is_solid: bool) -> Column {
        let (own, mut length) = (&slabs.all[index], 0.0);
        let mut last = own;
        for (_, next) in slabs.beyond(index, is_up) {
            let joints = next.layer.abs_diff(own.layer);
            if is_solid && length > ROD[0] || !is_solid && joints > 1 {
                break;
            }
            if next.holds(at) != is_solid {
                let step = STEP * (next.middle() - last.middle()).abs();
                let jump = last.outline.distance(at, step) + next.outline.distance(at, step);
                let is_near = last.layer == own.layer;
                return Column { length, joints: Some(joints), is_stepped: jump > step && is_near };
            }
            (last, length) = (next, length + next.thickness());
        }
        Column { length, joints: None, is_stepped: false }
    }
}

/// Of the solid behind a station of one of the stacks.
pub(super) fn of_solid(stacks: &[Slabs], stack: usize, index: usize, station: &Station) -> Nature {
    let (slabs, inward) = (&stacks[stack], -station.outward);
    let across = slabs.all[index].room(station.at, inward);
    let middle = station.at + inward * INWARDS.min(across / 2.0);
    Nature {
        is_fine: is_slender(stacks, stack, index, middle, inward),
        ..of_surface(slabs, index, station.at)
    }
}

/// Of the solid behind a point of a level face.
pub(super) fn under_face(stacks: &[Slabs], stack: usize, index: usize, at: Point) -> Nature {
    Nature {
        is_fine: is_slender(stacks, stack, index, at, Point::x()),
        is_step: true,
        ..Nature::default()
    }
}

/// Of the air before a point of a level face.
pub(super) fn over_face(slabs: &Slabs, index: usize, face: &OnFace, kerf: f64) -> Nature {
    let column = Column::new(slabs, index, face.at, face.is_up, false);
    let is_roofed = column.joints == Some(0);
    Nature {
        is_fine: is_roofed && column.length < kerf,
        is_roofed,
        is_walled: column.is_stepped,
        is_step: true,
        slope: 0.0,
    }
}

/// By the solid's three sizes through a point of one slab, of which one is along `inward`.
fn is_slender(stacks: &[Slabs], stack: usize, index: usize, middle: Point, inward: Point) -> bool {
    let (slabs, along) = (&stacks[stack], Point::new(-inward.y, inward.x));
    let slab = &slabs.all[index];
    let level = [inward, -inward, along, -along].map(|way| (way.push(0.0), slab.room(middle, way)));
    let upright = [-1.0, 1.0].map(|z| {
        let column = Column::new(slabs, index, middle, z > 0.0, true);
        (Vector3::z() * z, column.length + slab.thickness() / 2.0)
    });
    let reach = |(way, room): (Vector3<f64>, f64)| {
        let beyond = Point3::from(middle.push(slab.middle()) + way * (room + BEYOND));
        let beyond = slabs.to_model.transform_point(&beyond);
        let mut others = stacks.iter().enumerate().filter(|(other, _)| *other != stack);
        if room < ROD[0] && others.any(|(_, other)| other.holds(beyond)) { ROD[0] } else { room }
    };
    let [a, b, c, d] = level.map(reach);
    let mut sizes = [a + b, c + d, upright.map(reach).iter().sum()];
    sizes.sort_by(f64::total_cmp);
    sizes[0] < THINNEST || sizes[1] < ROD[0] && sizes[0] * sizes[1] < ROD[1]
}

/// Of the air before a station, which the foam fills.
pub(super) fn of_air(slabs: &Slabs, index: usize, station: &Station, kerf: f64) -> Nature {
    let across = slabs.all[index].room(station.at, station.outward);
    let middle = station.at + station.outward * INWARDS.min(across / 2.0);
    let columns = [false, true].map(|is_up| Column::new(slabs, index, middle, is_up, false));
    let joints: Option<usize> = columns.iter().map(|own| own.joints).sum();
    let surface = of_surface(slabs, index, station.at);
    Nature {
        is_fine: across < kerf,
        is_roofed: joints.is_some_and(|joints| joints <= usize::from(across.is_finite())),
        is_walled: across.is_finite() || columns.iter().all(|own| own.is_stepped),
        is_step: surface.is_step || columns.iter().any(|own| own.is_stepped),
        ..surface
    }
}

fn of_surface(slabs: &Slabs, index: usize, at: Point) -> Nature {
    let slab = &slabs.all[index];
    let slope = |next: &Slab| {
        let rise = (next.middle() - slab.middle()).abs();
        next.outline.distance(at, 2.0 * STEP * rise) / rise
    };
    let neighbours = [false, true].map(|is_up| slabs.beyond(index, is_up).next());
    let within = neighbours.into_iter().flatten().filter(|(_, next)| next.layer == slab.layer);
    let slope = within.map(|(_, next)| slope(next)).fold(0.0, f64::max);
    Nature { is_step: slope > STEP, slope, ..Nature::default() }
}
