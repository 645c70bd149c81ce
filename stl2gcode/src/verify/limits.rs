//! The limits of the job and its machine, move by move, and the figures of the path.

use gcode_spec::{Machine, Planes, Wire};

use super::defect::{Defect, Flaw, first_of};
use super::simulate::{Move, Run, Track};
use crate::geometry::Point;
use crate::job::{Cutter, JobSheet};
use crate::ruled::Ruling;

/// Rounding to three decimals on both faces of 2 mm foam leans the wire by this many degrees.
const TILT_SLACK: f64 = 0.05;

/// What rounding may add to a position or to the length of a move, in mm.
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
    let planes = sheet.planes();
    let machine = &cutter.machine;
    let placed = |flaw, at: &Ruling, line| {
        Defect::new(flaw).at(at.at(0.5), sheet.thickness / 2.0).at_line(line)
    };
    let first = |test: &dyn Fn(&Move) -> Option<Flaw>| {
        first_of(
            track.moves.iter().filter_map(|step| Some(placed(test(step)?, &step.to, step.line))),
        )
    };
    let halts = track.halts.iter().filter(|halt| halt.hot || !track.switches_heat);
    let last = track.moves.last().filter(|step| in_foam(&step.to, &step.to));
    let found = [
        first(&|step| {
            let (degrees, limit) = (track.tilt(&step.to), cutter.max_tilt);
            (degrees > limit + TILT_SLACK).then_some(Flaw::Tilt { degrees, limit })
        }),
        first(&|step| {
            let (growth, limit) = (step.wire_growth(track.thickness), machine.max_wire_growth?);
            (growth > limit + ROUNDING).then_some(Flaw::WireGrowth { growth, limit })
        }),
        first(&|step| past_travel(cutter, step.wires[1])),
        first(&|step| (step.rapid && wet(step)).then_some(Flaw::RapidInFoam)),
        first(&|step| {
            let in_foam = || wet(step).then(|| too_fast_for_foam(cutter, step)).flatten();
            (!step.rapid)
                .then(|| in_foam().or_else(|| too_fast_for_motors(machine, planes, step)))?
        }),
        first(&|step| (track.switches_heat && !step.hot && wet(step)).then_some(Flaw::ColdInFoam)),
        first_of(
            too_cool(cutter, track)
                .into_iter()
                .filter(|(step, _)| step.hot && wet(step))
                .map(|(step, flaw)| placed(flaw, &step.to, step.line)),
        ),
        first_of(
            halts
                .filter(|halt| in_foam(&halt.at, &halt.at))
                .map(|halt| placed(Flaw::WaitsInFoam, &halt.at, halt.line)),
        ),
        last.map(|step| placed(Flaw::EndsInFoam, &step.to, step.line)),
    ];
    found.into_iter().flatten().collect()
}

/// The moves on which a wire whose heat follows its speed has not warmed up again in time.
fn too_cool<'a>(cutter: &Cutter, track: &'a Track) -> Vec<(&'a Move, Flaw)> {
    let Some(run) = cutter.machine.heat_by_speed.map(|_| Run::new(track, cutter)) else {
        return Vec::new();
    };
    let flaw = |(index, step): (usize, &'a Move)| {
        let passage = run.clock.around_leg(index, cutter.melt_length());
        let speed = (passage.travel / passage.real)
            .min(step.from.travel(&step.to) / run.clock.leg(index).real);
        let (heat, needed) = (run.warmths[index], (speed / cutter.speed).min(1.0));
        (heat < TOO_COOL * needed).then_some((step, Flaw::TooCool { heat, needed }))
    };
    track.moves.iter().enumerate().filter_map(flaw).collect()
}

fn past_travel(cutter: &Cutter, wire: Wire) -> Option<Flaw> {
    let travel = cutter.machine.travel?;
    (0..4).find_map(|axis| {
        let (letter, value) = (cutter.directions()[axis], wire.coordinates()[axis]);
        let end = value.max(travel.min[axis]).min(travel.max[axis]);
        ((value - end).abs() > ROUNDING).then_some(Flaw::Travel { axis: letter, to: value, end })
    })
}

fn too_fast_for_foam(cutter: &Cutter, step: &Move) -> Option<Flaw> {
    let [lower, upper] = [step.length(0.0), step.length(1.0)];
    let over = |length: f64, limit: f64| {
        (length - ROUNDING > limit * SPEED_SLACK * step.seconds)
            .then_some((length / step.seconds, limit))
    };
    let on_face = || over(lower.max(upper), cutter.machine.max_face_speed?);
    over((lower + upper) / 2.0, cutter.speed)
        .map(|(speed, limit)| Flaw::FastInFoam { speed, limit })
        .or_else(|| on_face().map(|(speed, limit)| Flaw::FastOnFace { speed, limit }))
}

fn too_fast_for_motors(machine: &Machine, planes: Planes, step: &Move) -> Option<Flaw> {
    let [from, to] = step.wires;
    let [start, stop] = step.wires.map(|wire| machine.axis_positions(wire));
    let past_top_speed = |axis: usize| {
        let (length, limit) = ((stop[axis] - start[axis]).abs(), machine.top_speed?[axis]);
        (length - ROUNDING > limit * SPEED_SLACK * step.seconds).then(|| {
            let (letter, speed) = (machine.axes.letters()[axis], length / step.seconds);
            Flaw::FastAxis { axis: letter, speed, limit }
        })
    };
    (0..4).find_map(past_top_speed).or_else(|| {
        // A rounded digit on thin foam is a few milliseconds of the leaning motors' work.
        const ROUNDING_SECONDS: f64 = 0.005;
        let least = machine.ev3.as_ref()?.least_seconds(from, to, planes);
        (least > step.seconds * SPEED_SLACK + ROUNDING_SECONDS)
            .then_some(Flaw::FastMotors { given: step.seconds, needed: least })
    })
}
