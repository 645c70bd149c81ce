//! The one gate for a machine's limits. The compiler, `check` and the runner send every move here.
//!
//! Moves are straight and the limits on a position are convex, so only the end of each move needs a
//! look. Lengths are compared as squares, since a root is dear on the brick.

use crate::machine::{Machine, SHEET_CORNER};
use crate::travel::Travel;
use crate::wire::{Planes, Wire};

/// Coordinates are written to a micron, so a move to the very limit may be this far past it.
const ROUNDING_MM: f64 = 0.0015;

/// Where two cords meet is about twice as uncertain as their lengths.
const ROUNDING_ON_CORDS_MM: f64 = 0.003;

/// Rounding changes the speed of the shortest moves by a percent or two.
const SPEED_SLACK: f64 = 1.03;

/// A limit that a move passes. Millimetres, seconds and degrees.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Breach {
    #[error("it is for foam {thickness} mm thick, and this machine cuts {limit} mm")]
    Thickness { thickness: f64, limit: f64 },
    #[error("{axis} goes to {to:.3} mm, and its travel ends at {end}")]
    Travel { axis: char, to: f64, end: f64 },
    #[error("the wire would tilt {degrees:.2} degrees, past the limit of {limit}")]
    Tilt { degrees: f64, limit: f64 },
    #[error("the wire must get {growth:.1} mm longer, and max_wire_growth is {limit:.1}")]
    Growth { growth: f64, limit: f64 },
    #[error("the wire cuts into the keep_out lane from {} to {} mm", lane[0], lane[1])]
    KeepOut { lane: [f64; 2] },
    #[error("the wire moves at {speed:.2} mm/s on a face, past max_face_speed ({limit})")]
    FaceSpeed { speed: f64, limit: f64 },
    #[error("{axis} moves at {speed:.2} mm/s, and its top speed is {limit}")]
    AxisSpeed { axis: char, speed: f64, limit: f64 },
}

impl Breach {
    /// What to do about a file that has it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Breach::Travel { .. } => {
                "use a smaller sheet, or correct travel in the machine's profile"
            }
            Breach::Tilt { .. } => "compile it with a smaller --max-tilt, or check --planes",
            Breach::Growth { .. } => "compile it for this machine, or correct max_wire_growth",
            Breach::FaceSpeed { .. } | Breach::AxisSpeed { .. } => {
                "lower the feed, or correct the speeds in the machine's profile"
            }
            Breach::Thickness { .. } | Breach::KeepOut { .. } => {
                "compile it again for this machine"
            }
        }
    }
}

/// A machine's limits, for the moves of one program.
///
/// ```
/// use gcode_spec::{Breach, Gate, Machine, Wire};
///
/// let machine = Machine::read("mine", "towers = { span = 600, gap = 290 }".as_bytes())?;
/// let gate = Gate::new(&machine, Some(machine.planes(20.0)?), Some(20.0), 1.5);
/// let under_the_table = Wire { xy: [10.0, -2.0], uv: [10.0, 30.0] };
/// let breach = gate.on_the_way(Wire::default(), under_the_table).next();
/// assert_eq!(breach, Some(Breach::Travel { axis: 'Y', to: -2.0, end: 0.0 }));
/// # Ok::<(), gcode_spec::Diagnostic>(())
/// ```
pub struct Gate<'a> {
    machine: &'a Machine,
    planes: Option<Planes>,
    thickness: Option<f64>,
    kerf: f64,
    rounding: f64,
    travel: Option<Travel>,
    lanes: Vec<[f64; 2]>,
    /// The squares of the furthest that UV may be from XY: for the tilt, and for the growth.
    longest_leans: [f64; 2],
}

impl<'a> Gate<'a> {
    /// Without `planes` the lean is not judged. Without a `thickness`, they stand for the faces.
    pub fn new(
        machine: &'a Machine,
        planes: Option<Planes>,
        thickness: Option<f64>,
        kerf: f64,
    ) -> Gate<'a> {
        let rounding = machine.cords.map_or(ROUNDING_MM, |_| ROUNDING_ON_CORDS_MM);
        let longest_leans = planes.map_or([f64::INFINITY; 2], |Planes { xy_z, uv_z }| {
            let (rise, growth) = ((uv_z - xy_z).abs(), machine.most_growth());
            let stretched =
                growth.map_or(f64::INFINITY, |most| (most * (2.0 * rise + most)).sqrt());
            let tilted = rise * libm::tan(machine.max_tilt.to_radians());
            [tilted, stretched].map(|lean| (lean + rounding).powi(2))
        });
        let (travel, lanes) = (machine.reach(), machine.lanes(machine.sheet[1]));
        Gate { machine, planes, thickness, kerf, rounding, travel, lanes, longest_leans }
    }

    /// Whether the foam itself is too thick.
    pub fn of_the_foam(&self) -> Option<Breach> {
        let (thickness, limit) = self.thickness.zip(self.machine.max_thickness)?;
        (thickness > limit + self.rounding).then_some(Breach::Thickness { thickness, limit })
    }

    /// The limits of place that a move passes, however slow it is.
    pub fn on_the_way(&self, from: Wire, to: Wire) -> impl Iterator<Item = Breach> + use<> {
        let [tilt, growth] = self.lean(to);
        [self.travel(to), tilt, growth, self.lane(from, to)].into_iter().flatten()
    }

    /// The limits of speed that a cut of so many seconds passes.
    pub fn in_time(
        &self,
        from: Wire,
        to: Wire,
        seconds: f64,
    ) -> impl Iterator<Item = Breach> + use<> {
        [self.face_speed(from, to, seconds), self.axis_speed(from, to, seconds)]
            .into_iter()
            .flatten()
    }

    fn travel(&self, to: Wire) -> Option<Breach> {
        let Travel { min, max } = self.travel?;
        to.coordinates().into_iter().enumerate().find_map(|(index, to)| {
            let end = to.max(min[index]).min(max[index]);
            (to != end && (to - end).abs() > self.rounding).then(|| Breach::Travel {
                axis: self.machine.directions()[index],
                to,
                end,
            })
        })
    }

    fn lean(&self, Wire { xy, uv }: Wire) -> [Option<Breach>; 2] {
        let squared = (uv[0] - xy[0]).powi(2) + (uv[1] - xy[1]).powi(2);
        let rise = || self.planes.map_or(0.0, |planes| (planes.uv_z - planes.xy_z).abs());
        let tilt = || Breach::Tilt {
            degrees: libm::atan2(squared.sqrt(), rise()).to_degrees(),
            limit: self.machine.max_tilt,
        };
        let growth = || Breach::Growth {
            growth: (squared + rise().powi(2)).sqrt() - rise(),
            limit: self.machine.most_growth().unwrap_or_default(),
        };
        [
            (squared > self.longest_leans[0]).then(tilt),
            (squared > self.longest_leans[1]).then(growth),
        ]
    }

    fn lane(&self, from: Wire, to: Wire) -> Option<Breach> {
        self.lanes.first()?;
        let [a, b] = [from, to].map(|wire| self.on_faces(wire));
        let ends = [a.xy, a.uv, b.xy, b.uv];
        // The wire may pass a lane in the air, before the sheet begins.
        ends.iter().find(|end| end[0] > SHEET_CORNER)?;
        let across = ends.map(|end| end[1] - SHEET_CORNER);
        let melt = self.kerf / 2.0 - self.rounding;
        let is_cut = |[near, far]: &&[f64; 2]| {
            across.iter().any(|y| y + melt > *near) && across.iter().any(|y| y - melt < *far)
        };
        self.lanes.iter().find(is_cut).map(|&lane| Breach::KeepOut { lane })
    }

    fn face_speed(&self, from: Wire, to: Wire, seconds: f64) -> Option<Breach> {
        let limit = self.machine.max_face_speed?;
        let [lower, upper] = self.on_faces(from).squared_steps(&self.on_faces(to));
        (lower.max(upper) > self.furthest(limit, seconds).powi(2))
            .then(|| Breach::FaceSpeed { speed: lower.max(upper).sqrt() / seconds, limit })
    }

    fn axis_speed(&self, from: Wire, to: Wire, seconds: f64) -> Option<Breach> {
        let limits = self.machine.top_speed?;
        let [from, to] = [from, to].map(|wire| self.machine.axis_positions(wire));
        (0..4).find_map(|index| {
            let (way, limit) = ((to[index] - from[index]).abs(), limits[index]);
            let (axis, speed) = (self.machine.axes.letters()[index], way / seconds);
            (way > self.furthest(limit, seconds)).then_some(Breach::AxisSpeed {
                axis,
                speed,
                limit,
            })
        })
    }

    fn furthest(&self, speed: f64, seconds: f64) -> f64 {
        speed * SPEED_SLACK * seconds + self.rounding
    }

    fn on_faces(&self, wire: Wire) -> Wire {
        match self.planes.zip(self.thickness) {
            Some((planes, uv_z)) if planes != (Planes { xy_z: 0.0, uv_z }) => {
                Wire { xy: wire.at(planes, 0.0), uv: wire.at(planes, uv_z) }
            }
            _ => wire,
        }
    }
}
