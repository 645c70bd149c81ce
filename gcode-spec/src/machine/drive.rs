//! What the four axes can do: where they are for a position of the wire, and how fast they go.

use serde::{Deserialize, Serialize};

use super::Machine;
use crate::wire::{Planes, Wire};

/// In mm, as Grbl, grblHAL and FluidNC are shipped.
const JUNCTION_DEVIATION: f64 = 0.01;

/// How far an end of the wire may leave its straight way between cords, in mm: as far as it may
/// where short moves are joined. Cords of 500 mm then wind evenly for about 5 mm at a time.
pub(crate) const CORD_SAG: f64 = 0.008;

/// A value that a profile gives once for all four axes, or for each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, or a list of four")]
pub(super) enum PerAxis {
    All(f64),
    Each([f64; 4]),
}

impl Machine {
    /// Of each of the four axes, in mm/s²; `None` when the profile does not say, or says `inf`.
    pub fn acceleration(&self) -> Option<[f64; 4]> {
        self.acceleration.filter(|&given| given != PerAxis::All(f64::INFINITY)).map(|given| {
            match given {
                PerAxis::All(all) => [all; 4],
                PerAxis::Each(each) => each,
            }
        })
    }

    pub(crate) fn junction_deviation(&self) -> f64 {
        self.junction_deviation.unwrap_or(JUNCTION_DEVIATION)
    }

    /// The four numbers that G-code has for this position: x, y, u and v, or on cords how much
    /// longer each cord is than at the origin.
    pub fn axis_positions(&self, wire: Wire) -> [f64; 4] {
        self.cords.map_or(wire, |cords| cords.axes(wire)).coordinates()
    }

    /// The position for those four numbers; `None` where two cords cannot meet.
    pub fn wire_at(&self, axis_positions: [f64; 4]) -> Option<Wire> {
        let axes = Wire::from_coordinates(axis_positions);
        self.cords.map_or(Some(axes), |cords| cords.wire(axes))
    }

    /// The shortest time for a straight move that keeps the foam's faces, the four axes and the
    /// EV3's motors within their speeds; 0 when the machine has no such limit.
    pub fn least_seconds(&self, from: Wire, to: Wire, planes: Planes, thickness: f64) -> f64 {
        let faces = self.max_face_speed.map(|most| {
            let on_faces =
                |wire: Wire| Wire { xy: wire.at(planes, 0.0), uv: wire.at(planes, thickness) };
            let [lower, upper] = on_faces(from).squared_steps(&on_faces(to));
            lower.max(upper).sqrt() / most
        });
        let axes = self.top_speed.map(|most| match self.cords {
            None => from.seconds_at(most, &to),
            Some(cords) => Wire::default()
                .seconds_at(most, &Wire::from_coordinates(cords.fastest_winding(from, to))),
        });
        // Rounding the number of parts up can double it.
        let parts = self.cords.map(|cords| 2.0 * cords.parts(from, to, CORD_SAG));
        let stream = parts.map(|parts| parts / self.max_moves_per_second);
        let motors = self.ev3.as_ref().map(|ev3| ev3.least_seconds(from, to, planes));
        [faces, axes, stream, motors].into_iter().flatten().fold(0.0, f64::max)
    }
}
