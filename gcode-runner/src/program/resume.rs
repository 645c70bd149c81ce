//! Goes on with a cut that stopped: cold from the origin along the slot, and then as programmed.
//!
//! Wherever the path came back to a place where it had been, the way leaves out what lay between.
//! It therefore passes round no finished part, which may have dropped or shifted.
//!
//! The largest file's moves fill a third of the brick's memory, so they are changed in their place.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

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

        let mut is_taken = self.way_to(index).into_iter();
        let left = self.moves.len() - index;
        self.moves[index].seconds *= 1.0 - share;
        self.moves.retain(|_| is_taken.next().unwrap_or(true));
        let retraced = self.moves.len() - left + 1;
        self.moves.insert(retraced - 1, Move { to: place, ..broken });
        let mut at = Wire::default();
        for each in &mut self.moves[..retraced] {
            each.seconds =
                squared_apart(std::mem::replace(&mut at, each.to), each.to).sqrt() / COLD_SPEED;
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

    /// For each move before `index`, whether it is on the way from the origin to there without a loop.
    fn way_to(&self, index: usize) -> Vec<bool> {
        let microns = |i: usize| self.start_of(i).coordinates().map(|mm| (mm * 1e3).round() as i32);
        // Eight bytes a visit, in which the visits to one place stand together and in order.
        let mut visits: Vec<_> = (0..=index).map(|i| (digest(microns(i)), i as u32)).collect();
        visits.sort_unstable();
        let last_visit = |at: usize| {
            let (place, own) = (microns(at), digest(microns(at)));
            let alike = visits[..visits.partition_point(|visit| visit.0 <= own)].iter().rev();
            alike.map(|visit| visit.1 as usize).find(|&i| microns(i) == place).unwrap_or(at)
        };
        let (mut is_taken, mut at) = (vec![false; index], last_visit(0));
        while at < index {
            is_taken[at] = true;
            at = last_visit(at + 1);
        }
        is_taken
    }
}

/// The same for equal places, and seldom for others.
fn digest(microns: [i32; 4]) -> u32 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(microns) as u32
}
