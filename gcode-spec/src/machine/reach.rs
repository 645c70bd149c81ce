//! Where the wire may go: what a profile states, or else what is safe to assume.

use super::Machine;
use crate::diagnostic::Diagnostic;
use crate::travel::Travel;

/// The foam starts this many millimetres from the origin both ways, so that the wire heats up clear
/// of it.
pub const SHEET_CORNER: f64 = 5.0;

/// A spring or a weight that keeps a wire taut has seldom more stroke than this share of the span.
const EASY_GROWTH: f64 = 0.05;

/// The EV3's wheels are taken to run on this many millimetres along the sheet's far edge. Their
/// place on the original machine is not recorded.
const WHEEL_LANE: f64 = 20.0;

/// The EV3 runs on a battery, and one that fails in the middle of a file may spoil a whole sheet.
const EV3_MINUTES: f64 = 60.0;

impl Machine {
    /// The profile's travel. Where it gives none, towers go no further back or down than the
    /// origin, since the table is there. On cords it ends where they no longer pull.
    pub fn reach(&self) -> Option<Travel> {
        let from_origin = Travel { min: [0.0; 4], max: [f64::INFINITY; 4] };
        let given = self.travel.or(self.has_towers().then_some(from_origin))?;
        Some(self.cords.map(|cords| cords.travel()).map_or(given, |pulled| Travel {
            min: std::array::from_fn(|i| given.min[i].max(pulled.min[i])),
            max: std::array::from_fn(|i| given.max[i].min(pulled.max[i])),
        }))
    }

    /// The profile's `max_wire_growth`; or else, between towers, a twentieth of their span.
    pub fn most_growth(&self) -> Option<f64> {
        self.max_wire_growth.or(self.towers.map(|towers| EASY_GROWTH * towers.span))
    }

    /// The profile's `max_minutes`, in seconds; or else an hour on the EV3, and infinity elsewhere.
    pub fn most_seconds(&self) -> f64 {
        60.0 * self.max_minutes.or(self.ev3.as_ref().map(|_| EV3_MINUTES)).unwrap_or(f64::INFINITY)
    }

    /// The widest sheet of which the EV3 reaches all but the lanes. `None` for a machine whose
    /// sheet lies still, and so may be any size.
    pub fn widest_sheet(&self) -> Option<f64> {
        let [_, y, _, v] = self.ev3.as_ref().and(self.travel)?.max;
        let reach = y.min(v) - SHEET_CORNER;
        let lanes = self.keep_out.clone().unwrap_or(vec![[reach, reach + WHEEL_LANE]]);
        Some(lanes.iter().map(|lane| lane[1]).fold(reach, f64::max)).filter(|mm| mm.is_finite())
    }

    /// The lanes that stay uncut on a sheet this high, from its near edge, in rising order: the
    /// profile's `keep_out`; or else, on the EV3, one for its wheels.
    pub fn lanes(&self, height: f64) -> Vec<[f64; 2]> {
        let height = self.widest_sheet().map_or(height, |most| most.min(height));
        let wheels = self.ev3.as_ref().map(|_| [(height - WHEEL_LANE).max(0.0), height]);
        let mut lanes = self.keep_out.clone().unwrap_or(Vec::from_iter(wheels));
        lanes.sort_by(|a, b| a[0].total_cmp(&b[0]));
        lanes
    }

    /// The widest strip between the lanes of a sheet this high, from its near edge.
    pub fn widest_strip(&self, height: f64) -> [f64; 2] {
        let strips = self.strips(height).into_iter().map(|strip| strip.map(|y| y.min(height)));
        strips.rev().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).unwrap_or_default()
    }

    /// The lowest sheet that has a strip this wide between its lanes.
    pub fn height_for(&self, width: f64) -> f64 {
        if self.keep_out.is_none() && self.ev3.is_some() {
            return width + WHEEL_LANE;
        }
        let strip = self.strips(width).into_iter().find(|[from, to]| to - from >= width);
        strip.map_or(width, |[from, _]| from + width)
    }

    /// The last has no end.
    fn strips(&self, height: f64) -> Vec<[f64; 2]> {
        let (mut strips, mut from) = (Vec::new(), 0.0);
        for [near, far] in self.lanes(height) {
            strips.push([from, near.max(from)]);
            from = far.max(from);
        }
        strips.push([from, f64::INFINITY]);
        strips
    }

    /// Whether a program may be written for it, once any flags are laid over its profile.
    ///
    /// # Errors
    /// When a guess would have to be made at its towers or its bow, it is an EV3 with towers, or its
    /// profile lists a setting to put right.
    pub fn is_ready(&self) -> Result<(), Diagnostic> {
        let refuse = |message: &str, remedy: &str| {
            Err(Diagnostic::new(&format!("machine {}", self.name), message, remedy))
        };
        if !self.put_right.is_empty() {
            let faults = self.put_right.iter().map(|own| own.replace(char::is_control, " "));
            return refuse(
                &format!(
                    "its controller is not set up to cut: {}",
                    Vec::from_iter(faults).join("; ")
                ),
                "put that right, and import the settings again, or delete put_right from the profile",
            );
        }
        if self.ev3.is_some() && self.towers.is_some() {
            return refuse(
                "it is the LEGO cutter, which has no towers",
                "name your own cutter with --machine, or leave out --towers and [towers]",
            );
        }
        self.planes(0.0)?;
        if self.cords.is_some() && self.max_wire_growth.is_none() {
            return refuse(
                "a stiff bow cannot get longer as it leans, and how far this one gives is not known",
                "put max_wire_growth in the profile, or give --max-growth: a few mm for a stiff bow",
            );
        }
        Ok(())
    }
}
