//! How much of a path the machine cuts slower than was asked, and which axis holds it back.

use crate::job::{Cutter, Leg, SlowAxis, Warning};
use crate::verify::LINGERING;

/// The share of a path's length that may be held back without a warning: corners always are.
pub(crate) const MOST_HELD_BACK: f64 = 0.1;

/// Times are those at the speed asked for, and so stand for lengths.
#[derive(Debug, Default)]
pub(crate) struct Slowing {
    whole_seconds: f64,
    held_seconds: f64,
    /// How far each axis goes while the wire is held back.
    held_mm: [f64; 4],
}

impl Slowing {
    pub(super) fn new(legs: &[Leg], cutter: &Cutter) -> Slowing {
        let mut slowing = Slowing::default();
        for leg in legs {
            let wanted = leg.travel / cutter.speed;
            slowing.whole_seconds += wanted;
            if wanted < LINGERING * leg.seconds {
                slowing.held_seconds += wanted;
                let [from, to] = leg.wires.map(|wire| cutter.machine.axis_positions(wire));
                (0..4).for_each(|axis| slowing.held_mm[axis] += (to[axis] - from[axis]).abs());
            }
        }
        slowing
    }

    /// None with a kerf table, which allows for the slowing.
    pub(crate) fn warning(&self, file: &str, cutter: &Cutter) -> Option<Warning> {
        let share = self.held_seconds / self.whole_seconds;
        (share > MOST_HELD_BACK && !cutter.kerf.varies()).then(|| Warning::HeldBack {
            file: file.into(),
            share,
            speed: cutter.speed,
            axis: self.slowest_axis(cutter),
            has_towers: cutter.machine.towers.is_some(),
        })
    }

    fn slowest_axis(&self, cutter: &Cutter) -> Option<SlowAxis> {
        let top = cutter.machine.top_speed?;
        let needs = self.held_mm.map(|mm| mm / self.held_seconds);
        let axis = (0..4).max_by(|&a, &b| (needs[a] / top[a]).total_cmp(&(needs[b] / top[b])))?;
        let (letter, needs, top) = (cutter.machine.axes.letters()[axis], needs[axis], top[axis]);
        (needs > top).then_some(SlowAxis { letter, needs, top })
    }
}
