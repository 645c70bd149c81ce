//! The rest of a program that stopped: cold from the origin along the slot, and then as written.

use gcode_spec::{Machine, Resumption, Wire};

use super::course::{Course, Halt, Move};
use super::original::Original;
use super::write::{Unwritable, Written};
use crate::job::Cutter;

/// A controller that stopped on the path shows a position within so many millimetres of it, even if
/// it rounds corners and its figures are copied to one decimal.
const ON_PATH: f64 = 0.5;

/// A pass that is at most so many millimetres further from a position than the nearest is through
/// the same slot.
const SAME_SLOT: f64 = 0.1;

const NOTES: [&str; 2] =
    ["start at the same origin, in foam that has not moved", "the wire follows the slot cold"];

/// Where a program stopped.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// The first line of the file that was not carried out whole.
    Line(usize),
    /// The positions of the four axes.
    At([f64; 4]),
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum ResumeError {
    #[error(
        "nothing is left to cut from line {line}, since the last move is on line {last}\n  help: \
         count the lines of the file itself, or give the position with --at"
    )]
    PastTheEnd { line: usize, last: usize },
    #[error(
        "the wire never passes that position: it is nearest on line {line}, {distance:.1} mm away\n  \
         help: give the work coordinates that the controller shows, in millimetres and in the order \
         {}, {}, {}, {}; or give --line", letters[0], letters[1], letters[2], letters[3]
    )]
    OffThePath { line: usize, distance: f64, letters: [char; 4] },
    #[error("cords of these lengths cannot meet\n  help: check --at, or give --line")]
    Slack,
    #[error(
        "line {line}: the program changes the wire's power on its way, and this machine's profile \
         does not\n  help: name the profile that it was written for, which has [heat_by_speed]"
    )]
    ChangesPower { line: usize },
    #[error(transparent)]
    Unwritable(#[from] Unwritable),
}

/// With the line of the original on which the wire is heated again.
pub(crate) fn resume(
    Original { course, power, .. }: Original,
    stop: Stop,
    cutter: &Cutter,
) -> Result<(Written, usize), ResumeError> {
    let done = match stop {
        Stop::Line(line) => seconds_before(&course, line)?,
        Stop::At(axes) => seconds_to(&course, axes, &cutter.machine)?,
    };
    let resumption = Resumption::new(&course.moves, |each| (each.to, each.seconds), done);
    let rest = &course.moves[resumption.way.len()..];
    let is_changed = |each: &&Move| each.is_hot && each.is_cut && each.heat != 1.0;
    if let Some(each) =
        rest.iter().find(is_changed).filter(|_| cutter.machine.heat_by_speed.is_none())
    {
        return Err(ResumeError::ChangesPower { line: line_of(each) });
    }
    let (line, mut cutter) = (line_of(&rest[0]), cutter.clone());
    power.into_iter().for_each(|power| cutter.machine.set_power(power));
    let (course, _) = taken_up(&course, &resumption).paced(&cutter.machine);
    Ok((course.written(&cutter, &NOTES)?, line))
}

fn line_of(each: &Move) -> usize {
    each.line.unwrap_or_default()
}

fn seconds_before(Course { moves, .. }: &Course, line: usize) -> Result<f64, ResumeError> {
    match moves.iter().position(|each| line_of(each) >= line) {
        Some(index) => Ok(moves[..index].iter().map(|each| each.seconds).sum()),
        None => Err(ResumeError::PastTheEnd { line, last: moves.last().map_or(0, line_of) }),
    }
}

/// Up to the first pass through a position.
fn seconds_to(course: &Course, axes: [f64; 4], machine: &Machine) -> Result<f64, ResumeError> {
    let wire = machine.wire_at(axes).ok_or(ResumeError::Slack)?;
    let (mut from, mut clock) = (Wire::default(), 0.0);
    let pass = |each: &Move| {
        let (share, start) = (wire.share_along(&from, &each.to), clock);
        let distance = wire.squared_apart(&from.towards(&each.to, share)).sqrt();
        (from, clock) = (each.to, clock + each.seconds);
        (distance, start + share * each.seconds, line_of(each))
    };
    let passes = Vec::from_iter(course.moves.iter().map(pass));
    let &(distance, seconds, line) =
        passes.iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or(Unwritable::Still)?;
    if distance > ON_PATH {
        return Err(ResumeError::OffThePath { line, distance, letters: machine.axes.letters() });
    }
    Ok(passes.iter().find(|own| own.0 <= distance + SAME_SLOT).map_or(seconds, |own| own.1))
}

fn taken_up(course: &Course, resumption: &Resumption) -> Course {
    let Resumption { way, place, seconds_left, .. } = resumption;
    let (before, rest) = course.moves.split_at(way.len());
    let broken = Move { halt: Halt::default(), seconds: *seconds_left, ..rest[0] };
    let taken = before.iter().zip(way).filter(|own| *own.1).map(|own| *own.0);

    let (mut resumed, mut at) = (Course::new(course.header.clone()), Wire::default());
    let on_faces = |wire| {
        let ruling = course.on_faces(wire);
        Wire { xy: ruling.lower.into(), uv: ruling.upper.into() }
    };
    for Move { to, line, .. } in taken.chain([Move { to: *place, ..broken }]) {
        let seconds =
            Resumption::cold_seconds(on_faces(std::mem::replace(&mut at, to)), on_faces(to));
        let cold = Move { is_hot: false, is_cut: false, line, ..Move::new(to, seconds) };
        resumed.moves.extend((seconds > 0.0).then_some(cold));
    }
    resumed.moves.extend([broken].iter().chain(&rest[1..]));
    let title = &mut resumed.header.title;
    *title = Some(format!("rest of {}", title.as_deref().unwrap_or("a cut")));
    resumed
}
