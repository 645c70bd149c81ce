//! A G-code file, ours or anyone's, read whole so that it can be written again.

use std::io::Read;

use gcode_spec::{Action, Diagnostic, Interpreter, Machine, Step, Wire};

use super::course::{Course, Halt, Move};
use crate::job::Start;

pub(crate) struct Original {
    pub(super) course: Course,
    /// The greatest S at which it cuts. The heat of each move is a share of that.
    pub(super) power: Option<f64>,
    /// What is odd but harmless in it.
    pub(crate) oddities: Vec<Diagnostic>,
}

impl Original {
    /// `machine` is the one that it is read for. A file that has lost moves is refused.
    pub(crate) fn read(
        mut steps: Interpreter<impl Read>,
        machine: &Machine,
    ) -> Result<Original, Diagnostic> {
        let moves = moves_of(&steps.by_ref().collect::<Result<Vec<_>, _>>()?);
        if let Some(objection) = steps.objections().first() {
            return Err(objection.clone());
        }
        let mut course = Course { header: steps.header().clone(), moves };
        if course.header.machine.is_some() || course.header.kerf.is_some() {
            leave_out_profile_lines(&mut course.moves, machine);
        }
        let hot = course.moves.iter().filter(|each| each.is_hot && each.is_cut);
        let most = hot.map(|each| each.heat).reduce(f64::max).filter(|&most| most > 0.0);
        let most = most.unwrap_or(1.0);
        course.moves.iter_mut().for_each(|each| each.heat /= most);
        let power = steps.first_power().map(|first| first * most);
        Ok(Original { course, power, oddities: steps.warnings().to_vec() })
    }
}

/// A program that never heats the wire for a move is for one that is switched on beforehand.
fn moves_of(steps: &[Step]) -> Vec<Move> {
    let is_move = |step: &Step| matches!(step.action, Action::Move { .. });
    let steps = &steps[..steps.iter().rposition(is_move).map_or(0, |last| last + 1)];
    let is_switched = steps.iter().any(|step| step.action == Action::Heat { on: true });
    let (mut moves, mut halt) = (Vec::new(), Halt::default());
    // While it is warming, a dwell is the program's own preheat.
    let (mut is_hot, mut is_warming) = (!is_switched, true);
    for &Step { line, action, heat, .. } in steps {
        match action {
            Action::Move { to, seconds, rapid } => {
                let (halt, line) = (std::mem::take(&mut halt), Some(line));
                moves.push(Move { halt, to, seconds, is_hot, heat, is_cut: !rapid, line });
                is_warming = false;
            }
            Action::Heat { on } if is_switched && on != is_hot => (is_hot, is_warming) = (on, on),
            Action::Dwell { seconds } if !is_hot => halt.cold_seconds += seconds,
            Action::Dwell { seconds } if !is_warming => halt.hot_seconds += seconds,
            Action::Pause => (halt.is_pause, is_warming) = (true, true),
            Action::Heat { .. } | Action::Dwell { .. } => {}
        }
    }
    moves
}

/// We write no rapid, so those at the ends of a file of ours are from its profile's `start` and
/// `end`. The cut is measured from where the first leave the wire.
fn leave_out_profile_lines(moves: &mut Vec<Move>, machine: &Machine) {
    let Some(last) = moves.iter().rposition(|each| each.is_cut) else { return };
    moves.truncate(last + 1);
    let rapids = moves.iter().take_while(|each| !each.is_cut).count();
    let is_made = |start: &Start| {
        start.moves < moves.len()
            && moves[..start.moves].last().is_some_and(|it| it.to == start.end)
    };
    let known = Start::of(machine).filter(is_made).map_or(0, |start| start.moves);
    let origin = moves.drain(..rapids.max(known)).next_back().map_or(Wire::default(), |it| it.to);
    for each in moves.iter_mut() {
        let [to, origin] = [each.to, origin].map(|wire| wire.coordinates());
        each.to = Wire::from_coordinates(std::array::from_fn(|i| to[i] - origin[i]));
    }
    moves[0].halt = Halt::default();
}
