//! Sends each move through the machine's gate, which is the one that the compiler uses.

use gcode_spec::{Breach, Gate, Header, Machine, Planes, Wire};

use super::Move;
use crate::fault::Fault;

/// For a wire that is always upright, any two planes give the same cut.
const ANY_PLANES: Planes = Planes { xy_z: 0.0, uv_z: 20.0 };

/// Coordinates are written to a micron, so the ends of an upright wire may differ by this much.
const ROUNDING_MM: f64 = 0.0015;

pub(super) struct Limits<'a> {
    gate: Gate<'a>,
    /// This program times the moves itself, and so can slow one down.
    is_driven: bool,
    /// The lean would have to be guessed at.
    must_stay_upright: bool,
    pub(super) planes: Planes,
    pub(super) faces: Planes,
    at: Wire,
    /// The first move that was slowed down.
    pub(super) held_back: Option<Fault>,
}

impl<'a> Limits<'a> {
    pub(super) fn new(machine: &'a Machine, header: &Header) -> Result<Self, Fault> {
        let thickness = header.thickness.or(machine.thickness).filter(|&mm| mm > 0.0);
        let foam = thickness.map(|uv_z| Planes { xy_z: 0.0, uv_z });
        let known = header.planes.or(foam);
        let gate = Gate::new(machine, known, thickness, header.kerf.unwrap_or(machine.kerf));
        if let Some(breach) = gate.of_the_foam() {
            return Err(Fault::new(breach, breach.remedy()));
        }
        let (planes, is_driven) = (known.unwrap_or(ANY_PLANES), machine.ev3.is_some());
        Ok(Limits {
            gate,
            is_driven,
            must_stay_upright: is_driven && known.is_none(),
            planes,
            faces: foam.unwrap_or(planes),
            at: Wire::default(),
            held_back: None,
        })
    }

    /// The move as it will be run. Another controller runs a `rapid` at its own top speed.
    pub(super) fn admit(&mut self, each: Move, rapid: bool) -> Result<Move, Fault> {
        let (from, Move { to, seconds, line }) = (std::mem::replace(&mut self.at, each.to), each);
        let refuse = |breach: Breach| Err(Fault::on_line(line, breach, breach.remedy()));
        if let Some(breach) = self.gate.on_the_way(from, to).next() {
            return refuse(breach);
        }
        if self.must_stay_upright && (0..2).any(|i| (to.uv[i] - to.xy[i]).abs() > ROUNDING_MM) {
            let message = "the wire leans, but the heights of XY and UV are not known";
            let remedy = "give --planes XY_Z,UV_Z, or thickness in the machine's profile";
            return Err(Fault::on_line(line, message, remedy));
        }
        let mut slowing = 1.0_f64;
        for breach in self.gate.in_time(from, to, seconds).filter(|_| self.is_driven || !rapid) {
            let (Breach::FaceSpeed { speed, limit } | Breach::AxisSpeed { speed, limit, .. }) =
                breach
            else {
                return refuse(breach);
            };
            if !self.is_driven {
                return refuse(breach);
            }
            slowing = slowing.max(speed / limit);
            self.held_back.get_or_insert_with(|| {
                let message =
                    format!("the wire is held to {limit} mm/s, where the file asks for {speed:.1}");
                Fault::on_line(line, message, "lower the heat to suit, or the kerf will be wider")
            });
        }
        Ok(Move { seconds: seconds * slowing, ..each })
    }
}
