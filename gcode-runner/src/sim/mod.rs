//! Runs the planner and the control loop on a modelled machine, faster than real time.

mod machines;
mod model;
mod motor;
mod replay;
mod stray;
#[cfg(test)]
mod tests;

use crate::control::{Pilot, Servo, Span, Trouble, spans};
use crate::fault::Fault;
use crate::plan::plan;
use crate::program::{Cut, Wait};
use crate::record::{Sample, Sampler, Totals};
pub(crate) use machines::Conditions;
pub(crate) use model::Model;
pub(crate) use replay::replay;
pub(crate) use stray::Stray;

/// The figures of a cut, simulated or recorded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(crate) max_error_mm: f64,
    pub(crate) rms_error_mm: f64,
    /// Where `max_error_mm` was.
    pub(crate) worst_line: usize,
    pub(crate) totals: Totals,
}

impl Outcome {
    fn of(cut: &Cut, stray: &Stray, totals: Totals) -> Outcome {
        let ((max_error_mm, index), rms_error_mm) = (stray.worst(), stray.rms());
        Outcome { max_error_mm, rms_error_mm, worst_line: cut.program.moves[index].line, totals }
    }
}

/// Cuts the whole program, answering every prompt at once. `keep` gets what a brick would record.
pub(crate) fn simulate(
    cut: &Cut,
    conditions: Conditions,
    keep: impl FnMut(Sample),
) -> Result<Outcome, Fault> {
    Bench::new(cut, conditions, spans(plan(cut))).finish(keep)
}

/// The controller, wired to the model.
struct Bench<'a, S> {
    cut: &'a Cut<'a>,
    pilot: Pilot<S>,
    model: Model,
    stray: Stray,
    sampler: Sampler,
}

impl<'a, S: Iterator<Item = Span>> Bench<'a, S> {
    fn new(cut: &'a Cut<'a>, conditions: Conditions, spans: S) -> Self {
        Bench {
            cut,
            pilot: Pilot::new(cut.ev3, Servo::new(cut.ev3, conditions.law), spans),
            model: Model::new(conditions),
            stray: Stray::new(cut),
            sampler: Sampler::default(),
        }
    }

    fn finish(&mut self, mut keep: impl FnMut(Sample)) -> Result<Outcome, Fault> {
        let mut outcome = Ok(());
        while !self.pilot.is_done() && outcome.is_ok() {
            if self.pilot.waiting() != Some(Wait::End) {
                self.pilot.release();
            }
            outcome = self.cycle(false);
            self.sampler.due().into_iter().for_each(&mut keep);
        }
        keep(self.sampler.latest());
        outcome.map_err(|trouble| trouble.fault(self.cut.ev3).near(self.pilot.span().line))?;
        Ok(Outcome::of(self.cut, &self.stray, self.sampler.latest().totals()))
    }

    fn cycle(&mut self, halt: bool) -> Result<(), Trouble> {
        let (cut, index) = (self.cut, self.pilot.span().index);
        let reading = self.model.wake(|motors| {
            let loads = motors.each_ref().map(|motor| motor.load);
            self.stray.observe(cut.ev3.wire(loads, cut.faces), index);
        });
        let powers = self.pilot.step(&reading, halt);
        self.sampler.note(&reading, &self.pilot);
        self.model.powers = powers?;
        Ok(())
    }
}
