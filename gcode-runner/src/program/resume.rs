//! Goes on with a cut that stopped: cold from the origin along the slot, and then as programmed.
//!
//! The largest file's moves fill a third of the brick's memory, so they are changed in their place.

use gcode_spec::{Resumption, Wire};

use super::{Move, Program, Stop, StopKind, Wait};

impl Program {
    /// Whether stopping when `reached` programmed seconds were cut leaves anything to go on from.
    #[cfg(target_os = "linux")]
    pub(crate) fn can_resume(reached: f64) -> bool {
        reached > Resumption::OVERLAP
    }

    /// What remains to be done when `reached` programmed seconds of its moves are cut.
    pub(crate) fn resumed(mut self, reached: f64) -> Program {
        let Resumption { way, place, seconds_left, skipped_seconds, .. } =
            Resumption::new(&self.moves, |each| (each.to, each.seconds), reached);
        let (index, mut is_taken) = (way.len(), way.into_iter());
        let (broken, left) = (self.moves[index], self.moves.len() - index);
        self.moves[index].seconds = seconds_left;
        self.moves.retain(|_| is_taken.next().unwrap_or(true));
        let retraced = self.moves.len() - left + 1;
        self.moves.insert(retraced - 1, Move { to: place, ..broken });
        let mut at = Wire::default();
        for each in &mut self.moves[..retraced] {
            each.seconds = Resumption::cold_seconds(std::mem::replace(&mut at, each.to), each.to);
        }
        self.move_stops(index, retraced);
        Program { retraced, skipped_seconds, reached_before: Some(reached), ..self }
    }

    /// Gives the `retraced` moves, which stand for all before `index`, no stop but those for heat.
    fn move_stops(&mut self, index: usize, retraced: usize) {
        let heat = |on| StopKind::Wait(Wait::Heat { on });
        let passed = self.stops.partition_point(|stop| stop.after <= index);
        let is_switch = |stop: &&Stop| [heat(true), heat(false)].contains(&stop.kind);
        let was_hot =
            self.stops[..passed].iter().rfind(is_switch).is_some_and(|s| s.kind == heat(true));
        self.stops[passed..].iter_mut().for_each(|stop| stop.after = stop.after - index + retraced);
        let off = Stop { after: 0, line: self.moves[0].line, kind: heat(false) };
        let on = Stop { after: retraced, line: self.moves[retraced].line, kind: heat(true) };
        self.stops.splice(..passed, std::iter::once(off).chain(was_hot.then_some(on)));
    }
}
