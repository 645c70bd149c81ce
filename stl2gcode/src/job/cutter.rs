//! The machine as a job drives it, whatever foam is on it.

use gcode_spec::{Machine, Planes, Wire};

use super::clock::Leg;
use super::warning::Warning;
use crate::ruled::{Kerf, Ruling};

/// Taken off the longest lean, so that rounding the G-code cannot pass the tilt limit.
const ROUNDING: f64 = 0.003;

/// A kerf of less than this many millimetres is no measure of how far the wire's heat spreads.
const LEAST_MELT_LENGTH: f64 = 0.5;

/// A tower may lose this share of the time in which the wire passes one kerf to getting up to
/// speed. A corner has several such changes: at 0.2 the sample fuselage still lingers at 50 of
/// its junctions, and at this figure only where one part's lean changes to the next one's.
const RUN_UP_SHARE: f64 = 0.05;

/// Wires cut foam at 1 to 10 mm a second, which is 60 to 600 a minute. Past this many, the figure
/// is more likely the second kind.
const FASTEST: f64 = 20.0;

/// Flags over the machine's profile. Millimetres, seconds and degrees.
#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    /// With `--towers`, `--axes`, `--max-growth` and `--sheet` applied.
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

    /// The machine as its files are held to it: with the job's own tilt, unless the EV3's is less.
    pub(crate) fn limits(&self) -> Machine {
        let mut machine = self.machine.clone();
        let runners = machine.ev3.as_ref().map_or(f64::INFINITY, |_| machine.max_tilt);
        machine.max_tilt = self.max_tilt.min(runners);
        machine
    }

    /// What is doubtful in the way that it is set up.
    pub(crate) fn doubts(&self) -> Vec<Warning> {
        let alarm = || Warning::HotOnAlarm { machine: self.machine.name.clone() };
        let speed = Warning::DoubtfulSpeed { speed: self.speed };
        let doubts =
            [self.machine.is_hot_on_alarm().then(alarm), (self.speed > FASTEST).then_some(speed)];
        doubts.into_iter().flatten().collect()
    }

    /// The length of path over which the wire's speed decides how much melts at one place.
    pub(crate) fn melt_length(&self) -> f64 {
        self.kerf.stated.max(LEAST_MELT_LENGTH)
    }

    /// The travel of the shortest move that the controller takes at the cutting speed.
    pub(crate) fn shortest_move(&self) -> f64 {
        self.speed / self.machine.max_moves_per_second
    }

    /// The most degrees that the wire may lean in foam this thick: the tilt limit, or less if the
    /// wire could not get so much longer.
    pub(crate) fn steepest(&self, thickness: f64) -> f64 {
        let span = self.machine.towers.map_or(thickness, |towers| towers.span);
        let stretched = self.machine.most_growth().map(|most| libm::acos(span / (span + most)));
        stretched.map_or(self.max_tilt, |radians| radians.to_degrees().min(self.max_tilt))
    }

    /// The longest lean from face to face of foam this thick.
    pub(crate) fn reach(&self, thickness: f64) -> f64 {
        (thickness * libm::tan(self.steepest(thickness).to_radians()) - ROUNDING).max(0.0)
    }

    /// How many millimetres the lean may change for each one of travel, before the towers hold the
    /// wire back. It is infinite unless the profile has an acceleration.
    pub(crate) fn easy_swing(&self, thickness: f64) -> f64 {
        let least = |values: [f64; 4]| values.into_iter().fold(f64::INFINITY, f64::min);
        let Some(acceleration) = self.machine.acceleration().map(least) else {
            return f64::INFINITY;
        };
        let run_up = 2.0 * acceleration * RUN_UP_SHARE * self.melt_length() / self.speed;
        let tower_speed = self.machine.top_speed.map_or(run_up, |top| run_up.min(least(top)));
        let Planes { xy_z, uv_z } = self.planes(thickness);
        let lever = (thickness / 2.0 - xy_z).max(uv_z - thickness / 2.0) / thickness;
        tower_speed / (lever * self.speed)
    }

    /// The seconds from one ruling to the next, on the faces of foam this thick: those at the
    /// cutting speed, unless a face, a tower or a motor cannot go so fast.
    ///
    /// They are in proportion to the move's length, so they give the wire's speed however finely
    /// a path is divided.
    pub(crate) fn pace(&self, from: &Ruling, to: &Ruling, thickness: f64) -> f64 {
        let planes = self.planes(thickness);
        let [a, b] = [from, to].map(|ruling| wire_of(ruling, planes, thickness));
        (from.travel(to) / self.speed).max(self.machine.least_seconds(a, b, planes, thickness))
    }

    /// The moves along a path, at that pace.
    pub(crate) fn legs(&self, path: &[Ruling], thickness: f64) -> Vec<Leg> {
        let planes = self.planes(thickness);
        let leg = |pair: &[Ruling]| Leg {
            wires: [&pair[0], &pair[1]].map(|ruling| wire_of(ruling, planes, thickness)),
            travel: pair[0].travel(&pair[1]),
            seconds: self.pace(&pair[0], &pair[1], thickness).max(1e-9),
        };
        path.windows(2).map(leg).collect()
    }

    /// Foam for which the machine has no planes has no workspace, and is refused there.
    fn planes(&self, thickness: f64) -> Planes {
        self.machine.planes(thickness).unwrap_or(Planes { xy_z: 0.0, uv_z: thickness })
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
