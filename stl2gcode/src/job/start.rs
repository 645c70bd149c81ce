//! Where a profile's own start lines leave the wire, which must be where every path begins.

use gcode_spec::{Action, Interpreter, Machine, Overrides, Planes, Wire, Writer};

/// No start line stops here, so a first cut to this place is always a move.
const PROBE: f64 = 54_321.0;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error(
    "machine {machine}: gcode.start leaves the wire at {at:?}, and every cut begins at 0, 0, 0, 0; \
     end those lines with a move to the origin, or with a G92 that zeroes all four axes"
)]
pub(crate) struct OffOrigin {
    machine: String,
    at: [f64; 4],
}

/// What the start lines do to the axes, whatever those carry.
pub(crate) struct Start {
    /// How many moves they make.
    pub(crate) moves: usize,
    /// Where they end, from where the machine began.
    pub(crate) end: Wire,
    /// The same in the program's own coordinates, which the lines may have set.
    at: [f64; 4],
}

impl Start {
    /// `None` if only the controller understands the lines.
    pub(crate) fn of(machine: &Machine) -> Option<Start> {
        let mut plain = machine.clone();
        plain.cords = None;
        let mut writer = Writer::new(&plain, "", Planes { xy_z: 0.0, uv_z: 1.0 }, 1.0, 0.0);
        writer.cut(Wire { xy: [PROBE; 2], uv: [PROBE; 2] }, 1e3);
        let text = writer.finish();
        let (mut moves, mut end) = (0, Wire::default());
        // Not as `machine` reads it, which would pass over the lines that it cannot follow.
        let any = Machine::default();
        for step in Interpreter::new("", text.as_bytes(), &any, Overrides::default()).ok()? {
            let Action::Move { to, .. } = step.ok()?.action else { continue };
            if to.xy[0] - end.xy[0] > PROBE / 2.0 {
                let before = |k: usize| PROBE - (to.coordinates()[k] - end.coordinates()[k]);
                let at = Writer::rounded(Wire { xy: [0, 1].map(before), uv: [2, 3].map(before) });
                return Some(Start { moves, end, at: at.coordinates() });
            }
            (moves, end) = (moves + 1, to);
        }
        None
    }
}

/// Lines that only the controller understands are taken on trust.
pub(crate) fn check_start(machine: &Machine) -> Result<(), OffOrigin> {
    match Start::of(machine) {
        Some(Start { at, .. }) if at != [0.0; 4] => {
            Err(OffOrigin { machine: machine.name.clone(), at })
        }
        _ => Ok(()),
    }
}
