//! Whether a profile's own start lines leave the wire where every path begins.

use gcode_spec::{Action, Interpreter, Machine, Overrides, Planes, Wire, Writer};

#[derive(Debug, PartialEq, thiserror::Error)]
#[error(
    "machine {machine}: gcode.start leaves the wire at {at:?}, and every cut begins at 0, 0, 0, 0; \
     end those lines with a move to the origin, or with a G92 that zeroes all four axes"
)]
pub(crate) struct OffOrigin {
    machine: String,
    at: [f64; 4],
}

/// Lines that only the controller understands are taken on trust.
pub(crate) fn check_start(machine: &Machine) -> Result<(), OffOrigin> {
    match place_after_start(machine) {
        Some(at) if at != [0.0; 4] => Err(OffOrigin { machine: machine.name.clone(), at }),
        _ => Ok(()),
    }
}

/// In the program's coordinates, which are found from how far a first cut to a known place goes.
fn place_after_start(machine: &Machine) -> Option<[f64; 4]> {
    // No start line stops here, so the cut is always a move.
    const PROBE: f64 = 54_321.0;
    // The lines move the axes, whatever those carry.
    let mut plain = machine.clone();
    plain.cords = None;
    let mut writer = Writer::new(&plain, "", Planes { xy_z: 0.0, uv_z: 1.0 }, 1.0, 0.0);
    writer.cut(Wire { xy: [PROBE; 2], uv: [PROBE; 2] }, 1e3);
    let text = writer.finish();
    let mut here = [0.0; 4];
    // Not as `machine` reads it, which would pass over the lines that it cannot follow.
    for step in
        Interpreter::new("", text.as_bytes(), &Machine::default(), Overrides::default()).ok()?
    {
        let Action::Move { to, .. } = step.ok()?.action else { continue };
        let to = to.coordinates();
        if to[0] - here[0] > PROBE / 2.0 {
            let [x, y, u, v] = [0, 1, 2, 3].map(|axis| PROBE - (to[axis] - here[axis]));
            return Some(Writer::rounded(Wire { xy: [x, y], uv: [u, v] }).coordinates());
        }
        here = to;
    }
    None
}
