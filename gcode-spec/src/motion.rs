//! How a controller really runs a path, by the method of Grbl's planner.
//!
//! The four axes are one vector. Each move speeds up, cruises and slows down at the acceleration
//! that its busiest axis allows. A junction is passed no faster than an arc that misses it by the
//! junction deviation could be. A backward and a forward pass, in squared speed, make these agree.
//!
//! The controller is taken to see the whole path. One with a short queue can only be slower.
//! LinuxCNC does not look ahead while UV moves: there each move has half the acceleration, and goes
//! no faster than it could stop from within itself.

use crate::firmware::Firmware;
use crate::machine::Machine;
use crate::wire::Wire;

type Vector = [f64; 4];

/// A path as a controller runs it, from rest to rest.
///
/// ```
/// use gcode_spec::{Machine, Wire};
///
/// let machine = Machine::read("", "acceleration = 10".as_bytes())?;
/// let to = Wire { xy: [100.0, 0.0], uv: [100.0, 0.0] };
/// let motion = machine.motion(Wire::default(), [(to, 5.0)]);
/// // Two seconds to reach 20 mm/s, three at that speed, and two to stop.
/// assert!((motion.seconds_into(0, 1.0) - 7.0).abs() < 1e-9);
/// # Ok::<(), gcode_spec::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Motion(Vec<Ramp>);

/// One move. Lengths and speeds are those of the vector of four axes.
#[derive(Clone, Copy, Debug)]
struct Ramp {
    length: f64,
    written_seconds: f64,
    squared_cruise: f64,
    direction: Vector,
    /// Infinite on a machine whose acceleration is not known.
    acceleration: f64,
    /// The squares of the speeds at its start and its end.
    entry: f64,
    exit: f64,
}

fn norm(vector: Vector) -> f64 {
    vector.iter().map(|mm| mm * mm).sum::<f64>().sqrt()
}

/// The most acceleration along a unit vector that keeps each axis within its own.
fn along(direction: Vector, limits: Vector) -> f64 {
    (0..4).map(|i| limits[i] / direction[i].abs()).fold(f64::INFINITY, f64::min)
}

impl Ramp {
    fn new(from: Vector, to: Vector, written_seconds: f64, limits: Vector) -> Ramp {
        let step: Vector = std::array::from_fn(|i| to[i] - from[i]);
        let length = norm(step).max(1e-12);
        let direction = step.map(|mm| mm / length);
        let acceleration = along(direction, limits);
        let squared_cruise = (length / written_seconds).powi(2);
        let (entry, exit) = (0.0, 0.0);
        Ramp { length, written_seconds, squared_cruise, direction, acceleration, entry, exit }
    }

    fn without_look_ahead(self) -> Ramp {
        let halved = Ramp { acceleration: self.acceleration / 2.0, ..self };
        Ramp { squared_cruise: self.squared_cruise.min(halved.gain()), ..halved }
    }

    /// By how much the squared speed can change along it.
    fn gain(&self) -> f64 {
        2.0 * self.acceleration * self.length
    }

    /// The square of the highest speed from this move into `next`.
    fn junction(&self, next: &Ramp, limits: Vector, deviation: f64) -> f64 {
        let cruise = self.squared_cruise.min(next.squared_cruise);
        let turn: Vector = std::array::from_fn(|i| next.direction[i] - self.direction[i]);
        let sharpness = norm(turn);
        // As in Grbl, under a milliradian is straight on.
        if sharpness < 1e-3 {
            return cruise;
        }
        let cosine_of_half = (1.0 - sharpness * sharpness / 4.0).max(0.0).sqrt();
        let radius = deviation * cosine_of_half / (1.0 - cosine_of_half);
        cruise.min(along(turn.map(|part| part / sharpness), limits) * radius)
    }

    fn seconds_into(&self, share: f64) -> f64 {
        let Ramp { length, acceleration, entry, exit, .. } = *self;
        if acceleration.is_infinite() {
            return share * self.written_seconds;
        }
        let peak = self.squared_cruise.min((self.gain() + entry + exit) / 2.0);
        let gone = share * length;
        let rising = gone.min((peak - entry) / (2.0 * acceleration)).max(0.0);
        let falling = (gone - length + (peak - exit) / (2.0 * acceleration)).max(0.0);
        let gained = (entry + 2.0 * acceleration * rising).sqrt() - entry.sqrt();
        let shed = peak.sqrt() - (peak - 2.0 * acceleration * falling).max(0.0).sqrt();
        (gained + shed) / acceleration + (gone - rising - falling) / peak.sqrt()
    }
}

impl Motion {
    /// The seconds from the start of move `index`, counted from 0, until `share` of it is done.
    ///
    /// # Panics
    /// When the path has no such move.
    pub fn seconds_into(&self, index: usize, share: f64) -> f64 {
        self.0[index].seconds_into(share)
    }
}

impl Machine {
    /// How the controller runs these moves from `start`: each is its end and its seconds as
    /// written. Without `acceleration` in the profile, they take just those seconds.
    pub fn motion(&self, start: Wire, moves: impl IntoIterator<Item = (Wire, f64)>) -> Motion {
        let limits = self.acceleration().unwrap_or([f64::INFINITY; 4]);
        let is_linuxcnc = self.firmware() == Some(Firmware::Linuxcnc);
        let mut here = self.axis_positions(start);
        let ramp = |(to, seconds)| {
            let from = std::mem::replace(&mut here, self.axis_positions(to));
            let ramp = Ramp::new(from, here, seconds, limits);
            if is_linuxcnc && from[2..] != here[2..] { ramp.without_look_ahead() } else { ramp }
        };
        let mut ramps: Vec<Ramp> = moves.into_iter().map(ramp).collect();
        for k in (1..ramps.len()).rev() {
            let corner = ramps[k - 1].junction(&ramps[k], limits, self.junction_deviation());
            ramps[k - 1].exit = corner.min(ramps[k].exit + ramps[k].gain());
        }
        let mut speed = 0.0;
        for ramp in &mut ramps {
            (ramp.entry, ramp.exit) = (speed, ramp.exit.min(speed + ramp.gain()));
            speed = ramp.exit;
        }
        Motion(ramps)
    }
}
