//! A path of rulings to G-code: the last gate before a machine.
//!
//! Whatever comes out is within the machine's travel, speeds and moves a second, and within the
//! tilt limit, as the text is rounded. Nothing here knows of parts.

mod coupon;
mod merge;
mod slowing;
mod start;
#[cfg(test)]
mod tests;

use gcode_spec::{Machine, Planes, Wire, Writer};

pub(crate) use coupon::{Coupon, PITCH, length};
use slowing::Slowing;
pub(crate) use start::check_start;

use crate::job::{Cutter, PathError, ruling_of, wire_of};
use crate::ruled::Ruling;

/// In degrees. Rounding in the fit is far less, and a frame would not notice it.
const TILT_SLACK: f64 = 0.05;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) text: String,
    /// The sum of the moves' times as the text gives them, without dwells.
    pub(crate) seconds: f64,
    pub(crate) planes: Planes,
    pub(crate) slowing: Slowing,
}

/// `path` is on the foam's two faces, and begins and ends upright at the origin.
pub(crate) fn emit(
    path: &[Ruling],
    thickness: f64,
    title: &str,
    cutter: &Cutter,
) -> Result<Program, PathError> {
    let machine = &cutter.machine;
    let planes = machine.planes(thickness)?;
    check_limits(path, planes, thickness, cutter)?;

    let shortest = 1.0 / machine.max_moves_per_second;
    let mut writer = Writer::new(machine, title, planes, thickness, cutter.kerf.stated);
    let (mut from, mut slowing) = (Wire::default(), Slowing::default());
    for ruling in merge::merge_short_moves(path, shortest * cutter.speed) {
        // Times come from the rounded positions, so that the limits hold for the text itself.
        let to = Writer::rounded(wire_of(&ruling, planes, thickness));
        if to == from {
            continue;
        }
        let [a, b] = [from, to].map(|wire| ruling_of(&wire, planes, thickness));
        let wanted = a.travel(&b) / cutter.speed;
        let seconds = wanted.max(machine.least_seconds(from, to, planes, thickness)).max(shortest);
        writer.cut(to, seconds);
        slowing.add(from, to, wanted, seconds);
        from = to;
    }
    Ok(Program { seconds: writer.seconds(), text: writer.finish(), planes, slowing })
}

fn check_limits(
    path: &[Ruling],
    planes: Planes,
    thickness: f64,
    cutter: &Cutter,
) -> Result<(), PathError> {
    let mut worst: Option<(f64, char, [f64; 2])> = None;
    for ruling in path {
        let coordinates = Writer::rounded(wire_of(ruling, planes, thickness)).coordinates();
        if !coordinates.iter().all(|mm| mm.abs() <= 1e6) {
            return Err(PathError::Lost);
        }
        let at = ruling.at(0.5).into();
        let degrees = libm::atan2(ruling.lean().norm(), thickness).to_degrees();
        if degrees > cutter.max_tilt + TILT_SLACK {
            return Err(PathError::Tilt { degrees, at });
        }
        for (axis, by) in beyond_travel(coordinates, &cutter.machine) {
            if worst.is_none_or(|(most, ..)| by > most) {
                worst = Some((by, axis, at));
            }
        }
    }
    worst.map_or(Ok(()), |(by, axis, at)| Err(PathError::Travel { axis, by, at }))
}

/// Each axis that is out of reach, and by how far.
fn beyond_travel(coordinates: [f64; 4], machine: &Machine) -> impl Iterator<Item = (char, f64)> {
    let by = move |i: usize| {
        let travel = machine.travel?;
        Some((coordinates[i] - travel.max[i]).max(travel.min[i] - coordinates[i]))
    };
    (0..4).filter_map(move |i| Some((machine.axes.letters()[i], by(i).filter(|&mm| mm > 0.0)?)))
}
