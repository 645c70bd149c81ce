//! The machine as a job drives it, whatever foam is on it.

use gcode_spec::{Machine, Planes, Wire};

use crate::ruled::{Kerf, Ruling};

/// Taken off the longest lean, so that rounding the G-code cannot pass the tilt limit.
const ROUNDING: f64 = 0.003;

/// Flags over the machine's profile. Millimetres, seconds and degrees.
#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    /// With `--towers` and `--axes` applied.
    pub(crate) machine: Machine,
    pub(crate) kerf: Kerf,
    /// The mean of the wire's speeds on the foam's two faces.
    pub(crate) speed: f64,
    pub(crate) max_tilt: f64,
}

impl Cutter {
    /// As the profile has it.
    pub(crate) fn new(machine: Machine) -> Cutter {
        let kerf = Kerf::new(machine.kerf, &machine.kerf_by_speed);
        Cutter { kerf, speed: machine.speed, max_tilt: machine.max_tilt, machine }
    }

    /// The kerf at the cutting speed.
    pub(crate) fn usual_kerf(&self) -> f64 {
        self.kerf.at(self.speed)
    }

    /// The longest lean from face to face of foam this thick.
    pub(crate) fn reach(&self, thickness: f64) -> f64 {
        (thickness * libm::tan(self.max_tilt.to_radians()) - ROUNDING).max(0.0)
    }

    /// The seconds from one ruling to the next, on the faces of foam this thick: those at the
    /// cutting speed, unless a face, a tower or a motor cannot go so fast.
    ///
    /// They are in proportion to the move's length, so they give the wire's speed however finely
    /// a path is divided.
    pub(crate) fn pace(&self, from: &Ruling, to: &Ruling, thickness: f64) -> f64 {
        // Foam for which the machine has no planes has no workspace, and is refused there.
        let faces = Planes { xy_z: 0.0, uv_z: thickness };
        let planes = self.machine.planes(thickness).unwrap_or(faces);
        let [a, b] = [from, to].map(|ruling| wire_of(ruling, planes, thickness));
        (from.travel(to) / self.speed).max(self.machine.least_seconds(a, b, planes, thickness))
    }
}

/// The ruling extended to the planes of XY and UV.
pub(crate) fn wire_of(ruling: &Ruling, planes: Planes, thickness: f64) -> Wire {
    let [xy, uv] = [planes.xy_z, planes.uv_z].map(|z| ruling.at(z / thickness).into());
    Wire { xy, uv }
}

/// Where the wire passes the foam's two faces.
pub(crate) fn ruling_of(wire: &Wire, planes: Planes, thickness: f64) -> Ruling {
    Ruling { lower: wire.at(planes, 0.0).into(), upper: wire.at(planes, thickness).into() }
}
