//! What the intent is like around a place that the foam gets wrong.

use super::slabs::{Slab, Slabs};
use crate::geometry::{Point, Station};

/// Foam thinner than this many millimetres, or with fewer square millimetres of section, does not
/// survive the wire and the handling. That is a wall, a blade or a leg, but no wing.
const THINNEST: f64 = 2.0;
const LEAST_SECTION: f64 = 50.0;

/// Sizes are taken at most so many millimetres from the surface.
const INWARDS: f64 = 3.0;

/// A surface that moves this many times as far as it rises is a step, which no lean would follow.
const STEP: f64 = 6.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nature {
    /// The solid is too slender for foam, or the air is narrower than the kerf.
    pub(super) is_fine: bool,
    /// The air has the solid above and below it, within its layer.
    pub(super) is_roofed: bool,
    /// The air has the solid on its far side.
    pub(super) is_walled: bool,
    pub(super) is_step: bool,
    /// How far the surface moves for each millimetre that it rises.
    pub(super) slope: f64,
}

/// The width, the length and the height of the solid or the air beside a station of one slab.
fn sizes(slabs: &Slabs, index: usize, from: Point, way: Point, is_solid: bool) -> [f64; 3] {
    let slab = &slabs.all[index];
    let across = slab.room(from, way);
    let (middle, along) = (from + way * INWARDS.min(across / 2.0), Point::new(-way.y, way.x));
    // Air that reaches a face of its layer is open to the wire.
    let run = |is_up: bool| {
        let mut run = 0.0;
        for (_, next) in slabs.beyond(index, is_up) {
            if !is_solid && next.layer != slab.layer {
                break;
            }
            if next.holds(middle) != is_solid || is_solid && run > LEAST_SECTION / THINNEST {
                return run;
            }
            run += next.thickness();
        }
        if is_solid { run } else { f64::INFINITY }
    };
    let length = slab.room(middle, along) + slab.room(middle, -along);
    [across, length, slab.thickness() + run(false) + run(true)]
}

/// Of the solid behind a station, which the foam lacks.
pub(super) fn of_solid(slabs: &Slabs, index: usize, station: &Station) -> Nature {
    let mut sizes = sizes(slabs, index, station.at, -station.outward, true);
    sizes.sort_by(f64::total_cmp);
    let is_fine = sizes[0] < THINNEST || sizes[0] * sizes[1] < LEAST_SECTION;
    Nature { is_fine, ..of_surface(slabs, index, station.at) }
}

/// Of the air before a station, which the foam fills.
pub(super) fn of_air(slabs: &Slabs, index: usize, station: &Station, kerf: f64) -> Nature {
    let [across, _, height] = sizes(slabs, index, station.at, station.outward, false);
    Nature {
        is_fine: across < kerf,
        is_roofed: height.is_finite(),
        is_walled: across.is_finite(),
        ..of_surface(slabs, index, station.at)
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
