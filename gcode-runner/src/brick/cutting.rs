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
use super::dialogue::{List, Notice};
use super::page::{Row, WIRE_OFF, WIRE_ON, wrapped};
use super::panel::Panel;
use super::progress::{Progress, percent};
use super::watcher::FROZEN_FOR;
use super::{battery, call, priority, records};
use crate::control::{Fixed, Pilot, Reading, Servo, Span, spans};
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

/// A wire is hot in a few seconds. One that was asked for this long ago may be standing hot in the
/// foam, with nobody beside it.
const TIME_TO_HEAT: Duration = Duration::from_secs(20);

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
        recorder: &mut Recorder,
    ) -> Result<Ending, Fault> {
        let ((sender, receiver), (log, samples)) =
            (mpsc::sync_channel(QUEUE), mpsc::sync_channel(SAMPLES));
        std::thread::scope(|scope| {
            scope.spawn(move || feed(cut, &sender));
            let keeper = scope.spawn(move || records::keep(recorder, &samples));
            let first = receiver.recv().into_iter();
            let queue = first.chain(std::iter::from_fn(move || receiver.try_recv().ok()));
            let ending = self.follow(cutter, Pilot::new(cut.ev3, servo, queue), &log);
            // The wire is melting a hole, so this cannot wait for the card.
            self.panel.post(&Notice::wire_off(self.title, ""));
            call::sound_the_alarm();
            drop(log);
            keeper.thread().unpark();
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
                Some(Wait::Heat { on: false }) => self.cool()?,
                Some(Wait::Heat { on: true }) => self.heat(pilot.progress() > Fixed::ZERO)?,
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

    /// Runs the motors until the plan waits or they are halted, and says whether they were.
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
            if now.seconds > const { Fixed::new(FROZEN_FOR) } {
                progress.halt.store(true, Relaxed);
            }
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
        let (least_volts, mut charged) = (cutter.ev3.least_volts, Ok(()));
        let outcome = cutter.run(step, |gauges, battery| {
            while !gauges.has_ended() {
                let volts = gauges.measure(battery);
                charged = charged.clone().and(battery::check_in_a_cut(volts, least_volts));
                panel.show(progress.page(title, *seconds, volts));
                if charged.is_err() | matches!(panel.event(REFRESH)?, Some(Event::Pressed(_))) {
                    progress.halt.store(true, Relaxed);
                }
                assert!(!drill || progress.done.load(Relaxed) < 2, "{PANIC_DRILL} is set");
            }
            Ok(())
        });
        offer(sampler.latest());
        outcome.and(charged).map(|()| progress.halt.load(Relaxed))
    }

    /// A wire that stands hot in foam melts a hole, so it goes off for the pause and on again after.
    /// Like the two below, this gives true to go on, and false to abandon the cut.
    fn pause(&mut self, why: &str) -> Result<bool, Fault> {
        Ok(self.stand(why)? && (!self.hot || self.heat(true)?))
    }

    fn heat(&mut self, is_in_foam: bool) -> Result<bool, Fault> {
        self.hot = true;
        let time = if is_in_foam { TIME_TO_HEAT } else { Duration::MAX };
        loop {
            call::set_lights(Led::COLOR_AMBER);
            let choices = ["It is on: cut", ABANDON];
            let list = self.list(Some(WIRE_ON), "Go on as soon as it is hot.", &choices);
            match self.panel.ask_within(time, list)? {
                Some(choice) => return Ok(choice == 0),
                None if self.stand("It may be standing hot in the foam.")? => {}
                None => return Ok(false),
            }
        }
    }

    fn cool(&mut self) -> Result<bool, Fault> {
        self.hot = false;
        let choices = ["It is off: go on", ABANDON];
        Ok(self.panel.call(self.list(Some(WIRE_OFF), "The next moves are cold.", &choices))? == 0)
    }

    /// Waits for the word to resume, and calls all the while if the wire was hot.
    fn stand(&mut self, why: &str) -> Result<bool, Fault> {
        let choices = ["Wait", "Resume", ABANDON];
        // Someone who is hammering one button to stop the machine must not start it again.
        let list = self.list(self.hot.then_some(WIRE_OFF), why, &choices).deaf_to(0);
        Ok(if self.hot { self.panel.call(list) } else { self.panel.ask(list) }? == 1)
    }

    fn list(&self, banner: Option<Row>, text: &str, choices: &[&str]) -> List<'a> {
        let gap = Row::Text(String::new());
        List::new(
            self.title,
            banner.into_iter().chain(wrapped(text)).chain([gap]).collect(),
            choices,
            0,
        )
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
