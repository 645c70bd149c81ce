//! One cut, from its first prompt to its last move.
//!
//! The motors run only between prompts. For a halt, a pause or a change of heat, the loop brings
//! the wire to rest on the path and stops them; the pilot keeps its place meanwhile.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::time::Duration;

use ev3dev_lang_rust::Led;

use super::buttons::Event;
use super::cycle::Cutter;
use super::page::{Page, Row, wrapped};
use super::panel::{self, Panel, WIRE_OFF, WIRE_ON};
use super::progress::{Progress, percent};
use super::{priority, records};
use crate::control::{Pilot, Reading, Servo, Span, spans};
use crate::fault::Fault;
use crate::plan::plan;
use crate::program::{Cut, Wait};
use crate::record::{Recorder, Sample, Sampler, Totals};

/// Samples that wait to be saved: twenty seconds, for which a card may stall without loss.
const SAMPLES: usize = 1024;

/// Spans planned ahead: 140 kB, and ten seconds of even the densest file.
const QUEUE: usize = 1024;

/// The planner looks for room this often. Were it to block, the loop would have to wake it.
const TOP_UP: Duration = Duration::from_millis(250);

/// Each new picture costs the kernel a transfer to the display.
const REFRESH: Duration = Duration::from_millis(500);

/// With this in the environment the program panics two seconds into a cut, to show that the motors
/// stop even then.
const PANIC_DRILL: &str = "GCODE_RUNNER_PANIC_DRILL";

const ABANDON: &str = "Abandon the cut";

pub(super) enum Ending {
    Finished(Totals),
    Abandoned,
}

pub(super) struct Cutting<'a> {
    panel: &'a mut Panel,
    title: &'a str,
    /// Of the whole plan.
    seconds: f64,
    /// The user has been asked to switch the wire on, and not yet to switch it off.
    hot: bool,
    sampler: Sampler,
}

impl<'a> Cutting<'a> {
    pub(super) fn new(panel: &'a mut Panel, title: &'a str, seconds: f64) -> Self {
        Cutting { panel, title, seconds, hot: false, sampler: Sampler::default() }
    }

    pub(super) fn run(
        &mut self,
        cut: &Cut,
        cutter: &mut Cutter,
        servo: Servo,
        recorder: Option<&mut Recorder>,
    ) -> Result<Ending, Fault> {
        let ((sender, receiver), (log, samples)) =
            (mpsc::sync_channel(QUEUE), mpsc::sync_channel(SAMPLES));
        std::thread::scope(|scope| {
            scope.spawn(move || feed(cut, &sender));
            let keeper = recorder.map(|each| scope.spawn(move || records::keep(each, &samples)));
            let first = receiver.recv().into_iter();
            let queue = first.chain(std::iter::from_fn(move || receiver.try_recv().ok()));
            let ending = self.follow(cutter, Pilot::new(cut.ev3, servo, queue), &log);
            // The wire is melting a hole, so this cannot wait for the card.
            self.panel.show(Page { title: self.title.into(), rows: vec![WIRE_OFF], footer: "" });
            panel::sound_the_alarm();
            drop(log);
            keeper.iter().for_each(|keeper| keeper.thread().unpark());
            ending
        })
    }

    fn follow<S>(
        &mut self,
        cutter: &mut Cutter,
        mut pilot: Pilot<S>,
        log: &SyncSender<Sample>,
    ) -> Result<Ending, Fault>
    where
        S: Iterator<Item = Span> + Send,
    {
        let mut halted = false;
        loop {
            pilot.look_for_a_wait();
            let place = format!(
                "{}%, line {}",
                percent(pilot.progress().round(), self.seconds),
                pilot.span().line
            );
            let goes_on = match pilot.waiting() {
                Some(Wait::End) => return Ok(Ending::Finished(self.sampler.latest().totals())),
                Some(Wait::Heat { on }) => self.switch(on)?,
                Some(Wait::Pause) => self.pause(&format!("Paused by the file at {place}."))?,
                None if halted => self.pause(&format!("Halted at {place}."))?,
                None => {
                    halted = self
                        .drive(cutter, &mut pilot, log)
                        .map_err(|fault| fault.near(pilot.span().line))?;
                    continue;
                }
            };
            if !goes_on {
                return Ok(Ending::Abandoned);
            }
            halted = false;
            pilot.release();
        }
    }

    /// Runs the motors until the plan waits or a button halts them, and says whether one did.
    fn drive<S>(
        &mut self,
        cutter: &mut Cutter,
        pilot: &mut Pilot<S>,
        log: &SyncSender<Sample>,
    ) -> Result<bool, Fault>
    where
        S: Iterator<Item = Span> + Send,
    {
        let (progress, Cutting { panel, title, seconds, sampler, .. }) =
            (Progress::default(), self);
        progress.publish(pilot);
        // A sample for which there is no room is dropped, and the record shows the gap.
        let offer = |sample| _ = log.try_send(sample);
        let step = |now: &Reading| {
            let halt = progress.halt.load(Relaxed);
            let powers = pilot.step(now, halt);
            sampler.note(now, pilot);
            if let Some(sample) = sampler.due() {
                offer(sample);
                progress.publish(pilot);
            }
            let rests = (halt || pilot.waiting().is_some()) && pilot.servo().is_at_rest();
            Ok((!rests).then_some(powers?))
        };
        let drill = std::env::var_os(PANIC_DRILL).is_some();
        let outcome = cutter.run(step, |gauges, battery| {
            while !gauges.has_ended() {
                panel.show(progress.page(title, *seconds, gauges.measure(battery)));
                if let Some(Event::Pressed(_)) = panel.event(REFRESH)? {
                    progress.halt.store(true, Relaxed);
                }
                assert!(!drill || progress.done.load(Relaxed) < 2, "{PANIC_DRILL} is set");
            }
            Ok(())
        });
        offer(sampler.latest());
        outcome.map(|()| progress.halt.load(Relaxed))
    }

    /// A wire that stands hot in foam melts a hole, so it goes off for the pause and on again after.
    fn pause(&mut self, why: &str) -> Result<bool, Fault> {
        if self.hot {
            panel::call_for_wire_off();
        }
        // Someone who is hammering one button to stop the machine must not start it again.
        let mut choice = 0;
        while choice == 0 {
            choice = self.ask(self.hot.then_some(WIRE_OFF), why, &["Wait", "Resume", ABANDON])?;
        }
        Ok(choice == 1 && (!self.hot || self.switch(true)?))
    }

    /// True to go on, and false to abandon the cut.
    fn switch(&mut self, on: bool) -> Result<bool, Fault> {
        self.hot = on;
        let choice = if on {
            panel::set_lights(Led::COLOR_AMBER);
            self.ask(Some(WIRE_ON), "Go on as soon as it is hot.", &["It is on: cut", ABANDON])?
        } else {
            panel::call_for_wire_off();
            self.ask(Some(WIRE_OFF), "The next moves are cold.", &["It is off: go on", ABANDON])?
        };
        Ok(choice == 0)
    }

    fn ask(&mut self, banner: Option<Row>, text: &str, choices: &[&str]) -> Result<usize, Fault> {
        let gap = Row::Text(String::new());
        let heading: Vec<_> = banner.into_iter().chain(wrapped(text)).chain([gap]).collect();
        self.panel.choose(self.title, &heading, choices, 0)
    }
}

/// Plans until the plan ends, or nobody wants it any more.
fn feed(cut: &Cut, queue: &SyncSender<Span>) {
    priority::give_way();
    for span in spans(plan(cut)) {
        loop {
            match queue.try_send(span) {
                Ok(()) => break,
                Err(TrySendError::Full(_)) => std::thread::sleep(TOP_UP),
                Err(TrySendError::Disconnected(_)) => return,
            }
        }
    }
}
