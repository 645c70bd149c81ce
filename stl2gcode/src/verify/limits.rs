//! The limits of the job and its machine, move by move, and the figures of the path.

use gcode_spec::{Breach, Diagnostic, Gate, Machine, Planes};

use super::defect::{Defect, first_of};
use super::simulate::{Move, Run, Track};
use crate::geometry::Point;
use crate::job::{Cutter, JobSheet, PathFault};
use crate::ruled::Ruling;

/// What rounding may add to the length of a move, in mm.
const ROUNDING: f64 = 0.003;

/// A feed is written with four digits; anything over this factor was not meant.
const SPEED_SLACK: f64 = 1.03;

/// A wire drags with less than this share of the heat that its speed needs. The compiler keeps 0.95
/// on average over a move, and a move's fastest part needs more than its average.
const TOO_COOL: f64 = 0.8;

/// The wire has stalled on a face when it is slower than this share of the cutting speed.
const STALL: f64 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PathFigures {
    pub(crate) moves: usize,
    pub(crate) seconds: f64,
    /// As the controller plans them, if the profile has an acceleration.
    pub(crate) real_seconds: Option<f64>,
    pub(crate) stalled_seconds: f64,
    /// Within the foam, at half thickness.
    pub(crate) length: f64,
    pub(crate) fastest_face: f64,
    pub(crate) tilt: f64,
    pub(crate) wire_growth: f64,
}

impl PathFigures {
    pub(super) fn new(cutter: &Cutter, sheet: &JobSheet, track: &Track) -> PathFigures {
        let mut sums = PathFigures {
            moves: track.moves.len(),
            seconds: track.seconds(),
            real_seconds: cutter
                .machine
                .acceleration()
                .map(|_| Run::new(track, cutter).clock.whole().real),
            tilt: track.steepest(),
            wire_growth: track.wire_growth(),
            ..PathFigures::default()
        };
        let cuts = |step: &&Move| !step.rapid && step.seconds > 0.0;
        for step in track.moves.iter().filter(cuts) {
            if meets(sheet.bounds, step.from.at(0.5), step.to.at(0.5)) {
                let [lower, upper] = [step.speed(0.0), step.speed(1.0)];
                if lower.min(upper) < STALL * cutter.speed {
                    sums.stalled_seconds += step.seconds;
                }
                sums.length += step.length(0.5);
                sums.fastest_face = sums.fastest_face.max(lower).max(upper);
            }
        }
        sums
    }

    pub(super) fn and(self, other: PathFigures) -> PathFigures {
        PathFigures {
            moves: self.moves + other.moves,
            seconds: self.seconds + other.seconds,
            real_seconds: [self.real_seconds, other.real_seconds]
                .into_iter()
                .flatten()
                .reduce(|a, b| a + b),
            stalled_seconds: self.stalled_seconds + other.stalled_seconds,
            length: self.length + other.length,
            fastest_face: self.fastest_face.max(other.fastest_face),
            tilt: self.tilt.max(other.tilt),
            wire_growth: self.wire_growth.max(other.wire_growth),
        }
    }
}

/// Whether the segment from `a` to `b` enters the foam, rather than grazing its edge.
fn meets(bounds: [f64; 4], a: Point, b: Point) -> bool {
    const GRAZE: f64 = 0.01;
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let (low, high, step) = (bounds[axis] + GRAZE, bounds[axis + 2] - GRAZE, b[axis] - a[axis]);
        if step != 0.0 {
            let [p, q] = [low, high].map(|edge| (edge - a[axis]) / step);
            (enters, leaves) = (enters.max(p.min(q)), leaves.min(p.max(q)));
        } else if !(low..=high).contains(&a[axis]) {
            return false;
        }
    }
    enters <= leaves
}

/// The first move past each limit.
pub(super) fn defects(cutter: &Cutter, sheet: &JobSheet, track: &Track) -> Vec<Defect> {
    let in_foam = |from: &Ruling, to: &Ruling| {
        (0..=4).map(|k| f64::from(k) / 4.0).any(|z| meets(sheet.bounds, from.at(z), to.at(z)))
    };
    let wet = |step: &Move| in_foam(&step.from, &step.to);
    let (planes, machine) = (sheet.planes(), &cutter.limits());
    let gate = Gate::new(machine, Some(planes), Some(sheet.thickness), cutter.kerf.stated);
    let placed = |fault, at: &Ruling, line| {
        Defect::of_path(fault).at(at.at(0.5), sheet.thickness / 2.0).at_line(line)
    };
    let first = |test: &dyn Fn(&Move) -> Option<PathFault>| {
        first_of(
            track.moves.iter().filter_map(|step| Some(placed(test(step)?, &step.to, step.line))),
        )
    };
    let past = |is_meant: fn(&Breach) -> bool| {
        first(&|Move { wires: [from, to], .. }| {
            gate.on_the_way(*from, *to).find(is_meant).map(PathFault::Limit)
        })
    };
    let halts = track.halts.iter().filter(|halt| halt.hot || !track.switches_heat);
    let last = track.moves.last().filter(|step| in_foam(&step.to, &step.to));
    let found = [
        gate.of_the_foam().map(|breach| Defect::of_path(PathFault::Limit(breach))),
        past(|breach| matches!(breach, Breach::Tilt { .. })),
        past(|breach| matches!(breach, Breach::Growth { .. })),
        past(|breach| matches!(breach, Breach::Travel { .. })),
        past(|breach| matches!(breach, Breach::KeepOut { .. })),
        first(&|step| (step.rapid && wet(step)).then_some(PathFault::RapidInFoam)),
        first(&|step @ &Move { wires: [from, to], seconds, rapid, .. }| {
            let in_foam = || too_fast_for_foam(cutter, step).filter(|_| wet(step));
            let at_gate = || gate.in_time(from, to, seconds).next().map(PathFault::Limit);
            let motors = || too_fast_for_motors(machine, planes, step);
            (!rapid).then(|| in_foam().or_else(at_gate).or_else(motors))?
        }),
        first(&|step| {
            (track.switches_heat && !step.hot && wet(step)).then_some(PathFault::ColdInFoam)
        }),
        first_of(
            too_cool(cutter, track)
                .into_iter()
                .filter(|(step, _)| step.hot && wet(step))
                .map(|(step, flaw)| placed(flaw, &step.to, step.line)),
        ),
        first_of(
            halts
                .filter(|halt| in_foam(&halt.at, &halt.at))
                .map(|halt| placed(PathFault::WaitsInFoam, &halt.at, halt.line)),
        ),
        last.map(|step| placed(PathFault::EndsInFoam, &step.to, step.line)),
        track.left_hot.as_ref().map(|Diagnostic { line, message, remedy, .. }| Defect {
            line: *line,
            ..Defect::of_path(PathFault::EndsHot(format!("{message}; {remedy}")))
        }),
    ];
    found.into_iter().flatten().collect()
}

/// The moves on which a wire whose heat follows its speed has not warmed up again in time.
fn too_cool<'a>(cutter: &Cutter, track: &'a Track) -> Vec<(&'a Move, PathFault)> {
    let Some(run) = cutter.machine.heat_by_speed.map(|_| Run::new(track, cutter)) else {
        return Vec::new();
    };
    let flaw = |(index, step): (usize, &'a Move)| {
        let passage = run.clock.around_leg(index, cutter.melt_length());
        let speed = (passage.travel / passage.real)
            .min(step.from.travel(&step.to) / run.clock.leg(index).real);
        let (heat, needed) = (run.warmths[index], (speed / cutter.speed).min(1.0));
        (heat < TOO_COOL * needed).then_some((step, PathFault::TooCool { heat, needed }))
    };
    track.moves.iter().enumerate().filter_map(flaw).collect()
}

fn too_fast_for_foam(cutter: &Cutter, step: &Move) -> Option<PathFault> {
    let (length, limit) = (step.length(0.0).midpoint(step.length(1.0)), cutter.speed);
    (length - ROUNDING > limit * SPEED_SLACK * step.seconds)
        .then_some(PathFault::FastInFoam { speed: length / step.seconds, limit })
}

fn too_fast_for_motors(machine: &Machine, planes: Planes, step: &Move) -> Option<PathFault> {
    // A rounded digit on thin foam is a few milliseconds of the leaning motors' work.
    const ROUNDING_SECONDS: f64 = 0.005;
    let least = machine.ev3.as_ref()?.least_seconds(step.wires[0], step.wires[1], planes);
    (least > step.seconds * SPEED_SLACK + ROUNDING_SECONDS)
        .then_some(PathFault::FastMotors { given: step.seconds, needed: least })
}
