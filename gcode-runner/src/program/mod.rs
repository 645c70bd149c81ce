//! A G-code file, read whole and checked against the machine before anything moves.

#[cfg(test)]
pub(crate) mod course;
#[cfg(any(test, target_os = "linux"))]
mod dwells;
mod limits;
#[cfg(any(test, target_os = "linux"))]
mod resume;
mod stops;
#[cfg(test)]
mod tests;

use std::io::{Read, stdin};
use std::path::Path;

use gcode_spec::ev3::Ev3;
use gcode_spec::{Action, Header, Interpreter, Machine, Overrides, Planes, Wire};

use crate::fault::Fault;
use crate::input;
use limits::Limits;
pub(crate) use stops::{Stop, StopKind, Wait};

/// At 48 bytes each, these take 19 of the brick's 64 MB, a hundred times what a sheet needs.
const MOST_EV3_STEPS: usize = 400_000;

/// No cut takes 1,000 hours: a feed rate has been mistyped.
const LONGEST_EV3_SECONDS: f64 = 3.6e6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) to: Wire,
    pub(crate) seconds: f64,
    pub(crate) line: usize,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) file: String,
    pub(crate) header: Header,
    /// At least one. The first starts at the origin.
    pub(crate) moves: Vec<Move>,
    /// In order. The last is the end.
    pub(crate) stops: Vec<Stop>,
    pub(crate) warnings: Vec<Fault>,
    /// The same for any two files that make the same moves.
    pub(crate) fingerprint: u64,
    /// When it is resumed: how many of its moves only retrace the slot, and how many programmed
    /// seconds were cut before.
    pub(crate) retraced: usize,
    pub(crate) skipped_seconds: f64,
    /// Where the cut had got to that it goes on from.
    pub(crate) reached_before: Option<f64>,
    /// In which the moves are given, and the faces of the foam.
    planes: Planes,
    faces: Planes,
}

/// A program on an EV3 cutter.
pub(crate) struct Cut<'a> {
    pub(crate) program: &'a Program,
    pub(crate) ev3: &'a Ev3,
    /// In which the program's moves are given.
    pub(crate) planes: Planes,
    /// The lower and the upper face of the foam.
    pub(crate) faces: Planes,
}

impl Program {
    pub(crate) fn load(path: &Path, machine: &Machine, given: Overrides) -> Result<Program, Fault> {
        let name = input::name(path);
        if input::is_standard(path) {
            return Program::read(
                &name,
                Interpreter::new(&name, stdin(), machine, given)?,
                machine,
            );
        }
        Program::read(&name, Interpreter::open(path, machine, given)?, machine)
    }

    /// Held to the machine that its header describes, or else to `usual`. Returns that machine too.
    pub(crate) fn load_for_its_own(
        path: &Path,
        usual: Machine,
        given: Overrides,
    ) -> Result<(Program, Machine), Fault> {
        let name = input::name(path);
        let source = input::open(path).map_err(|fault| fault.in_file(&name))?;
        let steps = Interpreter::new(&name, source, &usual, given)?;
        let machine = steps.header().machine.clone().unwrap_or(usual);
        Ok((Program::read(&name, steps, &machine)?, machine))
    }

    /// At least one move, unchecked and without a stop before the end.
    pub(crate) fn of_moves(
        file: String,
        moves: Vec<Move>,
        planes: Planes,
        faces: Planes,
    ) -> Program {
        let line = moves.last().map_or(0, |last| last.line);
        Program {
            file,
            header: Header::default(),
            stops: vec![Stop { after: moves.len(), line, kind: StopKind::Wait(Wait::End) }],
            warnings: Vec::new(),
            fingerprint: fingerprint(&moves, planes),
            moves,
            retraced: 0,
            skipped_seconds: 0.0,
            reached_before: None,
            planes,
            faces,
        }
    }

    fn read(
        file: &str,
        mut steps: Interpreter<impl Read>,
        machine: &Machine,
    ) -> Result<Program, Fault> {
        let header = steps.header().clone();
        // Where the sheet ends is not known here, so only the lanes that are stated can hold.
        let mut machine = machine.clone();
        machine.keep_out.get_or_insert_default();
        let mut limits = Limits::new(&machine, &header).map_err(|fault| fault.in_file(file))?;
        let (mut moves, mut stops, mut total) = (Vec::new(), Vec::new(), 0.0);
        for step in steps.by_ref() {
            let step = step?;
            let (line, after) = (step.line, moves.len());
            let mut stop = |kind| stops.push(Stop { after, line, kind });
            match step.action {
                Action::Move { to, seconds, rapid } => {
                    let each = limits.admit(Move { to, seconds, line }, rapid);
                    let each = each.map_err(|fault| fault.in_file(file))?;
                    moves.push(each);
                    total += each.seconds;
                }
                Action::Dwell { seconds } => {
                    stop(StopKind::Dwell(seconds));
                    total += seconds;
                }
                Action::Pause => stop(StopKind::Wait(Wait::Pause)),
                Action::Heat { on } => stop(StopKind::Wait(Wait::Heat { on })),
            }
            if machine.ev3.is_some() {
                fits_the_brick(moves.len() + stops.len(), total, line)
                    .map_err(|f| f.in_file(file))?;
            }
        }
        if let Some(objection) = steps.left_hot().or(steps.objections().first()) {
            return Err(objection.clone().into());
        }
        let (planes, faces) = (limits.planes, limits.faces);
        let mut warnings: Vec<_> = steps.warnings().iter().cloned().map(Fault::from).collect();
        let stops = stops::tidy(stops, &moves);
        warnings.extend(limits.held_back.map(|warning| warning.in_file(file)));
        Ok(Program {
            header,
            stops,
            warnings,
            ..Program::of_moves(file.into(), moves, planes, faces)
        })
    }

    /// Names the first place where the hot wire stands for long. The brick calls there.
    pub(crate) fn hot_stand(&self) -> Option<Fault> {
        stops::hot_stand(&self.stops).map(|warning| warning.in_file(&self.file))
    }

    /// Where move `index` starts; one past the last move, where the program ends.
    pub(crate) fn start_of(&self, index: usize) -> Wire {
        index.checked_sub(1).map_or(Wire::default(), |before| self.moves[before].to)
    }

    /// What the moves take as they are written.
    pub(crate) fn move_seconds(&self) -> f64 {
        self.moves.iter().map(|each| each.seconds).sum()
    }

    pub(crate) fn dwell_seconds(&self) -> f64 {
        self.stops.iter().fold(0.0, |sum, stop| match stop.kind {
            StopKind::Dwell(seconds) => sum + seconds,
            StopKind::Wait(_) => sum,
        })
    }

    pub(crate) fn on<'a>(&'a self, ev3: &'a Ev3) -> Cut<'a> {
        Cut { program: self, ev3, planes: self.planes, faces: self.faces }
    }
}

/// The motors of `machine`, which only an EV3's profile describes.
pub(crate) fn ev3_of(machine: &Machine) -> Result<&Ev3, Fault> {
    machine.ev3.as_ref().ok_or_else(|| {
        let message = format!("machine {} has no [ev3] table, so it has no motors", machine.name);
        Fault::new(message, "use --check, or a profile made from `stl2gcode machine ev3`")
    })
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
fn fingerprint(moves: &[Move], planes: Planes) -> u64 {
    let numbers = moves.iter().flat_map(|m| m.to.coordinates().into_iter().chain([m.seconds]));
    let bytes = numbers.chain([planes.xy_z, planes.uv_z]).flat_map(f64::to_le_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

fn fits_the_brick(steps: usize, seconds: f64, line: usize) -> Result<(), Fault> {
    if steps > MOST_EV3_STEPS {
        let message =
            format!("the brick has room for {MOST_EV3_STEPS} moves, and this is one more");
        return Err(Fault::on_line(line, message, "split the file"));
    }
    if seconds > LONGEST_EV3_SECONDS {
        let message = "by here the cut takes over 1000 hours";
        return Err(Fault::on_line(line, message, "check the feed rates and dwells"));
    }
    Ok(())
}

impl Cut<'_> {
    /// From the bow's joint to the face of the foam that is furthest from it.
    pub(crate) fn arm(&self) -> f64 {
        let from_joint = |z: f64| (z - self.ev3.joint_height).abs();
        from_joint(self.faces.xy_z).max(from_joint(self.faces.uv_z))
    }

    /// A position of the program, as the points where the wire passes the foam's faces.
    pub(crate) fn on_faces(&self, wire: Wire) -> Wire {
        let [xy, uv] = [self.faces.xy_z, self.faces.uv_z].map(|z| wire.at(self.planes, z));
        Wire { xy, uv }
    }
}

#[cfg(test)]
impl Program {
    /// `text` for the stock EV3, with XY and UV on the faces of foam this thick.
    pub(crate) fn for_test(text: &str, thickness: f64) -> Program {
        let machine = Machine::load("ev3").unwrap();
        let given = Overrides { planes: Some(Planes { xy_z: 0.0, uv_z: thickness }), axes: None };
        let steps = Interpreter::new("test.ngc", text.as_bytes(), &machine, given).unwrap();
        Program::read("test.ngc", steps, &machine).unwrap()
    }
}
