//! One file, from its summary to its last move: doubts about it, whether to go on with an earlier
//! cut, the battery, the origin, and the cut.

use gcode_spec::ev3::Ev3;

use super::cutting::{Cutting, Ending};
use super::cycle::Cutter;
use super::dialogue::List;
use super::guard::Guard;
use super::page::ROWS;
use super::panel::Panel;
use super::records::{self, Draft};
use super::{battery, going_on, jog, summary};
use crate::control::{Law, Servo};
use crate::fault::{Fault, say};
use crate::plan::Timing;
use crate::program::{Cut, Program};
use crate::report::lowered;

const NOT_THIS: &str = "Not this file";

/// How far something got.
pub(super) enum Outcome {
    /// The wire was never asked for.
    Declined,
    Refused(Fault),
    /// The motors have run, so the wire may be on. With what there is to say.
    Finished(String),
    Abandoned,
    Stopped(Fault),
}

pub(super) fn abandoned() -> Fault {
    Fault::new("the cut was abandoned", "")
}

pub(super) struct Sheet<'a> {
    pub(super) panel: &'a mut Panel,
    pub(super) guard: &'a Guard,
    pub(super) title: &'a str,
    pub(super) ev3: &'a Ev3,
    /// The name of the profile in use.
    pub(super) profile: &'a str,
}

impl Sheet<'_> {
    /// An error is a refusal before anything has moved.
    pub(super) fn cut(&mut self, program: Program) -> Result<Outcome, Fault> {
        let Some((program, timing)) = self.offer(program.attended())? else {
            return Ok(Outcome::Declined);
        };
        let mut cutter = Cutter::open(self.ev3, self.guard)?;
        let spare_volts = cutter.volts() - self.ev3.least_volts;
        if !self.overrules(&battery::warning(spare_volts, timing.seconds, &records::history()))? {
            return Ok(Outcome::Declined);
        }
        let cut = program.on(self.ev3);
        let outcome = self.run(&cut, timing, &mut cutter, Draft::write(&cut)?);
        Ok(outcome.unwrap_or_else(|fault| Outcome::Stopped(fault.in_file(&program.file))))
    }

    /// Whether the user says to cut in spite of each of `doubts`. Centre alone says no.
    fn overrules<'f>(
        &mut self,
        doubts: impl IntoIterator<Item = &'f Fault>,
    ) -> Result<bool, Fault> {
        for doubt in doubts {
            say(format_args!("warning: {doubt}"));
            if self.panel.choose(self.title, &doubt.brief, &["Do not cut", "Cut anyway"])? == 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What the user chooses to cut: the whole of `program`, what is left of it, or nothing.
    fn offer(&mut self, program: Program) -> Result<Option<(Program, Timing)>, Fault> {
        let timing = Timing::of(&program.on(self.ev3));
        if !self.overrules(program.warnings.iter().chain(&timing.warning(&program)))? {
            return Ok(None);
        }
        let reached = records::last().and_then(|last| going_on::reached(&last, &program, self.ev3));
        let Some(reached) = reached else {
            let choice = self.summarise(&program, timing, &["Set the origin", NOT_THIS])?;
            return Ok((choice == 0).then_some((program, timing)));
        };
        let percent = (100.0 * reached / program.move_seconds()).floor();
        // Either way of cutting spoils the sheet that the other is right for, so neither is marked.
        let choices = [NOT_THIS, &format!("Go on from {percent:.0}%"), "Start a new sheet"];
        let choice = self.summarise(&program, timing, &choices)?;
        if choice != 1 {
            return Ok((choice == 2).then_some((program, timing)));
        }
        going_on::confirm(self.panel, self.title)?;
        let rest = program.resumed(reached);
        let timing = Timing::of(&rest.on(self.ev3));
        Ok(Some((rest, timing)))
    }

    fn summarise(
        &mut self,
        program: &Program,
        timing: Timing,
        choices: &[&str],
    ) -> Result<usize, Fault> {
        let (cut, room) = (program.on(self.ev3), ROWS - choices.len());
        let heading = summary::rows(self.title, &cut, timing, self.profile, room);
        self.panel.ask(List::new(self.title, heading, choices, 0))
    }

    fn run(
        &mut self,
        cut: &Cut,
        timing: Timing,
        cutter: &mut Cutter,
        draft: Draft,
    ) -> Result<Outcome, Fault> {
        let mut servo = Servo::new(self.ev3, Law::Profile);
        jog::set_origin(cutter, &mut servo, self.panel)?;
        let mut recorder = draft.shelve()?;
        let mut cutting = Cutting::new(self.panel, self.title, timing.seconds);
        let ending = cutting.run(cut, cutter, servo, &mut recorder);
        let stopped_by = match &ending {
            Ok(Ending::Finished(_)) => None,
            Ok(Ending::Abandoned) => Some(abandoned()),
            Err(fault) => Some(fault.clone()),
        };
        if let Err(error) = recorder.close(stopped_by.as_ref()) {
            say(format_args!("warning: the record of this cut is incomplete: {error}"));
        }
        let Ending::Finished(totals) = ending? else { return Ok(Outcome::Abandoned) };
        let mut text = String::from("The cut is finished.");
        if let Some(warning) = lowered(&totals) {
            say(format_args!("warning: {warning}"));
            text = format!("{text} {}", warning.brief);
        }
        Ok(Outcome::Finished(text))
    }
}
