//! One file, from its summary to its last move: warnings, whether to go on with an earlier cut,
//! the battery, the origin, and the cut.

use std::path::Path;

use gcode_spec::ev3::Ev3;

use super::cutting::{Cutting, Ending};
use super::cycle::Cutter;
use super::guard::Guard;
use super::page::{Row, wrapped};
use super::panel::Panel;
use super::{battery, jog, records};
use crate::control::{Law, Servo, gains_warning};
use crate::fault::{Fault, say};
use crate::plan::Timing;
use crate::program::{Cut, Program};
use crate::record::Status;
use crate::report::{lowered, minutes};

const GOING_ON: &str = "Leave the sheet in place. Take the cold wire out of the slot, and set the \
                        same origin as before. It then follows the slot, still cold, to where it stopped.";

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
    /// `None` for the built-in one.
    pub(super) profile: Option<&'a Path>,
}

impl Sheet<'_> {
    /// An error is a refusal before anything has moved.
    pub(super) fn cut(&mut self, program: Program) -> Result<Outcome, Fault> {
        let history = records::history();
        let Some((program, timing)) = self.offer(program, &history)? else {
            return Ok(Outcome::Declined);
        };
        let mut cutter = Cutter::open(self.ev3, self.guard)?;
        let spare_volts = cutter.volts() - self.ev3.least_volts;
        if let Some(warning) = battery::warning(spare_volts, timing.seconds, &history) {
            say(format_args!("warning: {warning}"));
            let choices = ["Not now", "Cut anyway"];
            if self.panel.choose(self.title, &wrapped(&warning.brief), &choices, 0)? == 0 {
                return Ok(Outcome::Declined);
            }
        }
        let outcome = self.run(&program.on(self.ev3), timing, &mut cutter);
        Ok(outcome.unwrap_or_else(|fault| Outcome::Stopped(fault.in_file(&program.file))))
    }

    /// What the user chooses to cut: the whole of `program`, what is left of it, or nothing.
    fn offer(
        &mut self,
        program: Program,
        history: &[Status],
    ) -> Result<Option<(Program, Timing)>, Fault> {
        let timing = Timing::of(&program.on(self.ev3));
        let more = [timing.warning(&program), gains_warning(self.ev3)];
        for warning in program.warnings.iter().chain(more.iter().flatten()) {
            say(format_args!("warning: {warning}"));
            self.panel.tell(self.title, None, &format!("Warning. {}", warning.brief))?;
        }
        let mut heading = self.summary(&program.on(self.ev3), timing);
        let Some(reached) = records::unfinished(history, &program) else {
            heading.push(Row::Text(String::new()));
            let choice =
                self.panel.choose(self.title, &heading, &["Set the origin", "Not this file"], 0)?;
            return Ok((choice == 0).then_some((program, timing)));
        };
        let go_on =
            format!("Go on from {:.0}%", (100.0 * reached / program.move_seconds()).floor());
        match self.panel.choose(
            self.title,
            &heading,
            &[&go_on, "Start a new sheet", "Not this file"],
            0,
        )? {
            0 => {
                let rest = program.resumed(reached);
                let timing = Timing::of(&rest.on(self.ev3));
                self.panel.tell(self.title, None, GOING_ON)?;
                Ok(Some((rest, timing)))
            }
            choice => Ok((choice == 1).then_some((program, timing))),
        }
    }

    fn run(&mut self, cut: &Cut, timing: Timing, cutter: &mut Cutter) -> Result<Outcome, Fault> {
        let mut servo = Servo::new(self.ev3, Law::Profile);
        jog::set_origin(cutter, &mut servo, self.panel)?;
        let (mut recorder, mut text) = (None, String::from("The cut is finished."));
        match records::begin(cut) {
            Ok((begun, name)) => {
                say(format_args!("The record of this cut is {name}."));
                recorder = Some(begun);
            }
            Err(error) => {
                let warning =
                    format!("no record can be kept ({error}), so a cut that stops cannot go on");
                say(format_args!("warning: {warning}"));
                self.panel.tell(self.title, None, &format!("Warning: {warning}."))?;
            }
        }
        let mut cutting = Cutting::new(self.panel, self.title, timing.seconds);
        let ending = cutting.run(cut, cutter, servo, recorder.as_mut());
        let stopped_by = match &ending {
            Ok(Ending::Finished(_)) => None,
            Ok(Ending::Abandoned) => Some(abandoned()),
            Err(fault) => Some(fault.clone()),
        };
        if let Some(Err(error)) = recorder.map(|recorder| recorder.close(stopped_by.as_ref())) {
            say(format_args!("warning: the record of this cut is incomplete: {error}"));
        }
        let Ending::Finished(totals) = ending? else { return Ok(Outcome::Abandoned) };
        if let Some(warning) = lowered(&totals) {
            say(format_args!("warning: {warning}"));
            text = format!("{text} {}", warning.brief);
        }
        Ok(Outcome::Finished(text))
    }

    /// The size of the cut, its time and the profile in use.
    fn summary(&self, cut: &Cut, timing: Timing) -> Vec<Row> {
        let (mut low, mut high) = ([0.0_f64; 2], [0.0_f64; 2]);
        for wire in cut.program.moves.iter().map(|each| cut.on_faces(each.to)) {
            for (axis, mm) in wire.coordinates().into_iter().enumerate() {
                (low[axis % 2], high[axis % 2]) = (low[axis % 2].min(mm), high[axis % 2].max(mm));
            }
        }
        let foam =
            cut.program.header.thickness.map_or("not stated".into(), |mm| format!("{mm} mm thick"));
        let profile = self.profile.map_or("built in, uncalibrated".into(), Path::to_string_lossy);
        let facts = [
            format!("Size  {:.0} x {:.0} mm", high[0] - low[0], high[1] - low[1]),
            format!("Foam  {foam}"),
            format!("Time  {}", minutes(timing.seconds)),
            format!("Moves {}", cut.program.moves.len()),
            format!("Setup {profile}"),
        ];
        facts.map(Row::Text).into()
    }
}
