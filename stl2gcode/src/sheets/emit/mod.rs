//! A path of rulings to G-code: the last step before a machine.
//!
//! Whatever comes out is within the machine's travel, speeds and moves a second, and within the
//! tilt limit, as the text is rounded. Nothing here knows of parts.

mod merge;
mod slowing;
#[cfg(test)]
mod tests;

use gcode_spec::{Gate, Machine, Planes, Wire, Writer};

pub(crate) use merge::essential_rulings;
pub(crate) use slowing::MOST_HELD_BACK;
use slowing::Slowing;

use crate::geometry::Point;
use crate::job::{Clock, Cutter, Leg, PathError, ruling_of, to_microns, wire_of};
use crate::ruled::Ruling;

/// Millimetres a second for the faster tower, where the wire only takes up its lean in the air.
/// Every cutter that we know of has twice as much, and a profile's own limits still hold.
pub(crate) const AIR_SPEED: f64 = 8.0;

/// The air begins this many millimetres from the foam, which is never placed exactly.
const CLEAR: f64 = 3.0;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) text: String,
    /// The sum of the moves' times as the text gives them, without dwells.
    pub(crate) seconds: f64,
    pub(crate) planes: Planes,
    pub(crate) slowing: Slowing,
}

/// `path` is on the foam's two faces, and begins and ends upright at the origin. If the foam's
/// lowest `corner` is given, the wire hurries through the air before that.
pub(crate) fn emit(
    path: &[Ruling],
    thickness: f64,
    corner: Option<Point>,
    title: &str,
    cutter: &Cutter,
) -> Result<Program, PathError> {
    let machine = &cutter.limits();
    let planes = machine.planes(thickness)?;
    admit(path, thickness, cutter.kerf.stated, machine)?;

    let merged = merge::merge_short_moves(path, cutter.shortest_move());
    let divided = cutter.divided_for_heat(&merged, thickness);
    let legs = timed(&divided, planes, thickness, corner, cutter);
    let heats = cutter.heats(&legs, &Clock::new(machine, &legs));

    let mut writer = Writer::new(machine, title, planes, thickness, cutter.kerf.stated);
    if machine.towers.is_some() {
        note_foam(&mut writer, planes, thickness);
    }
    for (leg, heat) in legs.iter().zip(heats) {
        writer.set_heat(heat);
        writer.cut(leg.wires[1], leg.seconds);
    }
    let slowing = Slowing::new(&legs, cutter);
    Ok(Program { seconds: writer.seconds(), text: writer.finish(), planes, slowing })
}

/// The moves from the origin along `path`. Times come from the rounded positions, so that the
/// limits hold for the text itself.
fn timed(
    path: &[Ruling],
    planes: Planes,
    thickness: f64,
    corner: Option<Point>,
    cutter: &Cutter,
) -> Vec<Leg> {
    let machine = &cutter.machine;
    let rounded = path.iter().map(|ruling| Writer::rounded(wire_of(ruling, planes, thickness)));
    let mut wires: Vec<Wire> = [Wire::default()].into_iter().chain(rounded).collect();
    wires.dedup();
    let leg = |pair: &[Wire]| {
        let wires @ [from, to] = [pair[0], pair[1]];
        let [a, b] = wires.map(|wire| ruling_of(&wire, planes, thickness));
        let least = machine
            .least_seconds(from, to, planes, thickness)
            .max(1.0 / machine.max_moves_per_second);
        let farthest = a.lower.sup(&a.upper).sup(&b.lower).sup(&b.upper);
        let is_in_air = corner.is_some_and(|corner| (corner - farthest).max() > CLEAR);
        let steps = [[from.xy, to.xy], [from.uv, to.uv]]
            .map(|[p, q]| (Point::from(q) - Point::from(p)).norm());
        let hurried = if is_in_air { steps[0].max(steps[1]) / AIR_SPEED } else { f64::INFINITY };
        Leg {
            wires,
            travel: a.travel(&b),
            seconds: (a.travel(&b) / cutter.speed).min(hurried).max(least),
        }
    };
    wires.windows(2).map(leg).collect()
}

/// Says in the header where the foam stands between the towers.
pub(crate) fn note_foam(writer: &mut Writer, Planes { xy_z, uv_z }: Planes, thickness: f64) {
    let [span, near, far] = [uv_z - xy_z, -xy_z, uv_z - thickness].map(to_microns);
    writer.note(&format!("towers {span} mm apart"));
    writer.note(&format!("foam {near} mm from the XY tower"));
    writer.note(&format!("foam {far} mm from the UV tower"));
}

/// Sends the path through the machine's gate, as it will be rounded.
fn admit(path: &[Ruling], thickness: f64, kerf: f64, machine: &Machine) -> Result<(), PathError> {
    let planes = machine.planes(thickness)?;
    let (gate, mut from) =
        (Gate::new(machine, Some(planes), Some(thickness), kerf), Wire::default());
    for ruling in path {
        let to = Writer::rounded(wire_of(ruling, planes, thickness));
        if !to.coordinates().iter().all(|mm| mm.abs() <= 1e6) {
            return Err(PathError::Lost);
        }
        if let Some(breach) = gate.on_the_way(std::mem::replace(&mut from, to), to).next() {
            return Err(PathError::Limit { breach, at: ruling.at(0.5).into() });
        }
    }
    Ok(())
}
