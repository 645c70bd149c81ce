//! What the loop tells of a cut under way, and the page that shows it.

use std::sync::atomic::{AtomicBool, AtomicI32, AtomicUsize, Ordering::Relaxed};

use gcode_spec::ev3::AXES;

use super::cycle::Dials;
use super::page::{Page, Row, WIRE_OFF};
use crate::control::{Pilot, Span};
use crate::report::minutes;

#[derive(Default)]
pub(super) struct Progress {
    /// Brings the wire to rest on its path.
    pub(super) halt: AtomicBool,
    /// Planned seconds done.
    pub(super) done: AtomicI32,
    line: AtomicUsize,
    errors: Dials,
    powers: Dials,
    gains_lowered: Dials,
}

impl Progress {
    pub(super) fn publish(&self, pilot: &Pilot<impl Iterator<Item = Span>>) {
        self.done.store(pilot.progress().round(), Relaxed);
        self.line.store(pilot.span().line, Relaxed);
        self.errors.set(pilot.servo().errors());
        self.powers.set(pilot.servo().powers());
        self.gains_lowered.set(pilot.servo().gains_lowered().map(i32::from));
    }

    /// For a plan of `seconds`.
    pub(super) fn page(&self, title: &str, seconds: f64, volts: f64) -> Page {
        let title = title.to_owned();
        if self.halt.load(Relaxed) {
            return Page { title, rows: vec![WIRE_OFF, Row::Text("Halting".into())], footer: "" };
        }
        let (done, lowered) = (self.done.load(Relaxed), self.gains_lowered.get());
        let (percent, left) =
            (percent(done, seconds), minutes((seconds - f64::from(done)).max(0.0)));
        let legend = if lowered == [0; 4] { "" } else { "* shook" };
        let mut rows = vec![
            Row::Text(format!("{percent:>3}%{left:>20} left")),
            Row::Bar(percent),
            Row::Text(format!("{legend:<12}error{:>12}", "power")),
        ];
        let (errors, powers) = (self.errors.get(), self.powers.get());
        rows.extend((0..4).map(|i| {
            let mark = if lowered[i] > 0 { '*' } else { ' ' };
            Row::Text(format!("{:<5}{mark}{:>11}{:>11}%", AXES[i], errors[i], powers[i]))
        }));
        rows.push(Row::Text(format!("line {:<17}{volts:>5.1} V", self.line.load(Relaxed))));
        Page { title, rows, footer: "Any button halts" }
    }
}

pub(super) fn percent(done: i32, seconds: f64) -> u32 {
    ((100.0 * f64::from(done) / seconds) as u32).min(100)
}
