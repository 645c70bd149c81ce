//! A program as the wire's moves on the two faces of the foam.

use gcode_spec::{Action, Diagnostic, Planes, Step, Wire};

use crate::job::ruling_of;
use crate::ruled::Ruling;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) from: Ruling,
    pub(crate) to: Ruling,
    /// The same two positions as the file gives them, in the XY and UV planes.
    pub(crate) wires: [Wire; 2],
    pub(crate) seconds: f64,
    pub(crate) rapid: bool,
    /// The program has switched the wire on.
    pub(crate) hot: bool,
    /// The power asked for, as a share of that on the first cut.
    pub(crate) heat: f64,
    /// It melts as a wire of full heat does at this many times its written speed.
    pub(crate) haste: f64,
    pub(crate) line: usize,
}

/// A dwell or a pause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halt {
    pub(crate) at: Ruling,
    pub(crate) hot: bool,
    pub(crate) line: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub(crate) thickness: f64,
    pub(crate) moves: Vec<Move>,
    pub(crate) halts: Vec<Halt>,
    /// The program switches the wire; otherwise that is done by hand.
    pub(crate) switches_heat: bool,
    /// The line that heats the wire for good.
    pub(crate) left_hot: Option<Diagnostic>,
}

impl Move {
    /// A cut that is in no file and takes no time.
    pub(crate) fn unprogrammed(from: Ruling, to: Ruling) -> Move {
        let wires = [from, to].map(|end| Wire { xy: end.lower.into(), uv: end.upper.into() });
        Move {
            from,
            to,
            wires,
            seconds: 0.0,
            rapid: false,
            hot: true,
            heat: 1.0,
            haste: 1.0,
            line: 0,
        }
    }

    /// How far the wire goes at `level`: 0 on the lower face, 1 on the upper.
    pub(crate) fn length(&self, level: f64) -> f64 {
        (self.to.at(level) - self.from.at(level)).norm()
    }

    /// How much longer than an upright one the wire is between its planes, as the move ends.
    pub(crate) fn wire_growth(&self, thickness: f64) -> f64 {
        let Wire { xy, uv } = self.wires[1];
        let tilt = libm::atan2(self.to.lean().norm(), thickness);
        libm::hypot(uv[0] - xy[0], uv[1] - xy[1]) * libm::tan(tilt / 2.0)
    }

    /// The wire's speed at `level`; infinite for a move that takes no time.
    pub(crate) fn speed(&self, level: f64) -> f64 {
        if self.seconds > 0.0 { self.length(level) / self.seconds } else { f64::INFINITY }
    }
}

impl Track {
    pub(crate) fn read(
        steps: impl Iterator<Item = Result<Step, Diagnostic>>,
        planes: Planes,
        thickness: f64,
    ) -> Result<Track, Diagnostic> {
        let on_faces = |wire: Wire| ruling_of(&wire, planes, thickness);
        let mut track =
            Track { thickness, moves: vec![], halts: vec![], switches_heat: false, left_hot: None };
        let (mut here, mut hot) = (Wire::default(), false);
        for step in steps {
            let Step { line, action, heat, .. } = step?;
            match action {
                Action::Move { to, seconds, rapid, .. } => {
                    let wires = [here, to];
                    here = to;
                    let [from, to] = wires.map(on_faces);
                    track.moves.push(Move {
                        from,
                        to,
                        wires,
                        seconds,
                        rapid,
                        hot,
                        heat,
                        haste: 1.0,
                        line,
                    });
                }
                Action::Heat { on, .. } => (hot, track.switches_heat) = (on, true),
                Action::Dwell { seconds, .. } if seconds <= 0.0 => {}
                _ => track.halts.push(Halt { at: on_faces(here), hot, line }),
            }
        }
        Ok(track)
    }

    /// The sum of the moves' times, without dwells.
    pub(crate) fn seconds(&self) -> f64 {
        self.moves.iter().map(|step| step.seconds).sum()
    }

    /// Degrees from upright.
    pub(crate) fn tilt(&self, ruling: &Ruling) -> f64 {
        libm::atan2(ruling.lean().norm(), self.thickness).to_degrees()
    }

    /// In degrees. The lean changes evenly along a move, so it is greatest at one of its ends.
    pub(crate) fn steepest(&self) -> f64 {
        self.moves.iter().map(|step| self.tilt(&step.to)).fold(0.0, f64::max)
    }

    /// The most that the wire gets longer between the planes of XY and UV.
    pub(crate) fn wire_growth(&self) -> f64 {
        self.moves.iter().map(|step| step.wire_growth(self.thickness)).fold(0.0, f64::max)
    }

    /// For each move, the index of the first move between the same two positions, either way.
    pub(crate) fn first_passes(&self) -> Vec<usize> {
        // A thousandth of a millimetre is the last digit of our G-code.
        let key = |wire: Wire| [wire.xy, wire.uv].map(|end| end.map(|v| (v * 1e3).round() as i64));
        let mut seen = rustc_hash::FxHashMap::default();
        let first = |(index, step): (usize, &Move)| {
            let [a, b] = step.wires.map(key);
            *seen.entry((a.min(b), a.max(b))).or_insert(index)
        };
        self.moves.iter().enumerate().map(first).collect()
    }
}
