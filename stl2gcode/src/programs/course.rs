//! A program as plain moves, in no dialect.

use gcode_spec::{Header, Planes, Wire};

use crate::job::ruling_of;
use crate::ruled::Ruling;

/// For a wire that is always upright, any two planes give the same cut.
const ANY_PLANES: Planes = Planes { xy_z: 0.0, uv_z: 20.0 };

/// From the origin on.
pub(super) struct Course {
    pub(super) header: Header,
    pub(super) moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Move {
    /// What comes before it.
    pub(super) halt: Halt,
    pub(super) to: Wire,
    pub(super) seconds: f64,
    pub(super) is_hot: bool,
    /// As a share of the profile's.
    pub(super) heat: f64,
    /// Its speed decides a kerf. Any other move may be slowed down at no cost.
    pub(super) is_cut: bool,
    /// Of the file that it was read from.
    pub(super) line: Option<usize>,
}

/// How the wire stands still between two moves, besides waiting to get hot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Halt {
    pub(super) hot_seconds: f64,
    pub(super) cold_seconds: f64,
    pub(super) is_pause: bool,
}

impl Move {
    /// A cut at the profile's heat.
    pub(super) fn new(to: Wire, seconds: f64) -> Move {
        let halt = Halt::default();
        Move { halt, to, seconds, is_hot: true, heat: 1.0, is_cut: true, line: None }
    }

    /// Whether the wire goes on from this move to the `next` with no halt or change of heat.
    pub(super) fn runs_into(&self, next: &Move) -> bool {
        next.halt == Halt::default()
            && (self.is_hot, self.heat, self.is_cut) == (next.is_hot, next.heat, next.is_cut)
    }
}

impl Course {
    /// With no move yet.
    pub(super) fn new(header: Header) -> Course {
        Course { header, moves: Vec::new() }
    }

    /// Where move `index` starts.
    pub(super) fn start_of(&self, index: usize) -> Wire {
        index.checked_sub(1).map_or(Wire::default(), |before| self.moves[before].to)
    }

    /// Adds a move of the upright wire, at so many millimetres a second.
    pub(super) fn go(&mut self, point: [f64; 2], speed: f64, is_cut: bool) {
        let to = Wire { xy: point, uv: point };
        let seconds = self.start_of(self.moves.len()).squared_apart(&to).sqrt() / speed;
        self.moves.extend((seconds > 0.0).then_some(Move { is_cut, ..Move::new(to, seconds) }));
    }

    /// Its planes and the foam's thickness. Where those are not known, the planes stand for the faces.
    pub(super) fn foam(&self) -> (Planes, f64) {
        let planes = self.header.planes.unwrap_or(ANY_PLANES);
        let uv_z = (planes.uv_z - planes.xy_z).abs();
        let known = self.header.planes.zip(self.header.thickness);
        known.unwrap_or((Planes { xy_z: 0.0, uv_z }, uv_z))
    }

    pub(super) fn on_faces(&self, wire: Wire) -> Ruling {
        let (planes, thickness) = self.foam();
        ruling_of(&wire, planes, thickness)
    }

    /// The mean of the lengths of move `index` on the two faces.
    pub(super) fn travel(&self, index: usize) -> f64 {
        self.on_faces(self.start_of(index)).travel(&self.on_faces(self.moves[index].to))
    }

    /// Whether the wire is ever further from upright than the last digit of a coordinate.
    pub(super) fn leans(&self) -> bool {
        let leans = |Wire { xy, uv }: Wire| (0..2).any(|i| (uv[i] - xy[i]).abs() > 0.0015);
        self.moves.iter().any(|each| leans(each.to))
    }
}
