//! Goes on with a cut that stopped: cold from the origin along the slot, and then as programmed.
//!
//! Wherever the path came back to a place where it had been, the way leaves out what lay between.
//! It therefore passes round no finished part, which may have dropped or shifted.

use std::collections::BTreeMap;

use gcode_spec::Wire;

use super::{Move, Program, Stop, StopKind, Wait, between, squared_apart};

/// Programmed seconds that are cut again, so that the wire is heated in open slot.
const OVERLAP: f64 = 1.0;

/// mm/s along the slot, on the faster face. At 4 to 5 the original's frame bent.
const COLD_SPEED: f64 = 3.0;

impl Program {
    /// Whether stopping when `reached` programmed seconds were cut leaves anything to go on from.
    #[cfg(target_os = "linux")]
    pub(crate) fn can_resume(reached: f64) -> bool {
        reached > OVERLAP
    }

    /// What remains to be done when `reached` programmed seconds of its moves are cut.
    pub(crate) fn resumed(mut self, reached: f64) -> Program {
        let skipped_seconds = (reached - OVERLAP).clamp(0.0, self.move_seconds());
        let (mut index, mut into) = (0, skipped_seconds);
        while index + 1 < self.moves.len() && into >= self.moves[index].seconds {
            into -= self.moves[index].seconds;
            index += 1;
        }
        let broken = self.moves[index];
        let share = if into < broken.seconds { into / broken.seconds } else { 1.0 };
        let place = between(self.start_of(index), broken.to, share);

        let mut way = self.way_to(index);
        way.push(Move { to: place, ..broken });
        let mut at = Wire::default();
        for each in &mut way {
            each.seconds =
                squared_apart(std::mem::replace(&mut at, each.to), each.to).sqrt() / COLD_SPEED;
        }
        let retraced = way.len();
        self.moves[index].seconds *= 1.0 - share;
        self.moves.splice(..index, way);

        let (passed, ahead) = self.stops.split_at(self.stops.partition_point(|s| s.after <= index));
        let heat = |on| StopKind::Wait(Wait::Heat { on });
        let last_switch =
            passed.iter().rfind(|stop| [heat(true), heat(false)].contains(&stop.kind));
        let mut stops = vec![Stop { after: 0, line: self.moves[0].line, kind: heat(false) }];
        if last_switch.is_some_and(|stop| stop.kind == heat(true)) {
            stops.push(Stop { after: retraced, line: broken.line, kind: heat(true) });
        }
        stops.extend(
            ahead.iter().map(|stop| Stop { after: stop.after - index + retraced, ..*stop }),
        );
        Program { stops, retraced, skipped_seconds, ..self }
    }

    /// Those of the moves before `index` that lead from the origin to its start, without a loop.
    fn way_to(&self, index: usize) -> Vec<Move> {
        let microns = |i: usize| self.start_of(i).coordinates().map(|mm| (mm * 1e3).round() as i32);
        let mut last_visits = BTreeMap::new();
        for visit in 0..=index {
            last_visits.insert(microns(visit), visit);
        }
        let leave = |at: usize| Some(last_visits[&microns(at)]).filter(|&next| next < index);
        std::iter::successors(leave(0), |taken| leave(taken + 1)).map(|i| self.moves[i]).collect()
    }
}
