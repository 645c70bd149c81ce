//! Timed moves to G-code text, in the dialect of one machine.

mod comments;
mod heat;

use std::fmt::Write;

use crate::facts::{MARK, PREVIEW_PLANES};
use crate::machine::{CORD_SAG, Machine};
use crate::read::Header;
use crate::syntax::decimal;
use crate::wire::{Planes, Wire};

/// Coordinates are written to a micron, finer than any cutter steps.
const STEPS_PER_MM: f64 = 1000.0;

/// Significant digits of F, however long the move: its time is right to 0.01%.
const FEED_DIGITS: i32 = 5;

/// Under G93, LinuxCNC never moves XY slower than 0.1 mm a minute, and drags UV along at the same
/// ratio. This is that speed in mm/s, with a tenth to spare for rounding.
const SLOWEST_XY: f64 = 0.11 / 60.0;

/// How far XY may lag while it is held still, in mm: half of what a read-back may differ by.
const MOST_XY_LAG: f64 = 0.004;

/// Enough for a move of 20 metres; it bounds the work on one that the cords cannot make.
const MOST_CORD_PARTS: f64 = 20_000.0;

/// Writes one program: a header, straight moves from the origin, and an end with the wire off.
///
/// ```
/// use gcode_spec::{Machine, Planes, Wire, Writer};
///
/// let machine = Machine::default();
/// let mut writer = Writer::new(&machine, "slot", Planes { xy_z: 0.0, uv_z: 20.0 }, 20.0, 1.5);
/// writer.cut(Wire { xy: [10.0, 0.0], uv: [10.0, 0.0] }, 5.0);
/// assert_eq!(writer.seconds(), 5.0);
/// assert!(writer.finish().contains("G1 X10.000 Y0.000 U10.000 V0.000 F12\n"));
/// ```
pub struct Writer<'a> {
    machine: &'a Machine,
    text: String,
    /// Where in the text the next note goes.
    header_end: usize,
    wire: Wire,
    /// The axes as they were last written. Only on cords do they differ from the wire.
    at: Wire,
    is_hot: bool,
    /// The power that was last written, and that which the next move is to have.
    power: String,
    wanted_power: String,
    moves: usize,
    seconds: f64,
}

impl<'a> Writer<'a> {
    /// Begins a program whose moves will be given in `planes`, and heats the wire. Any text may be
    /// the title.
    pub fn new(
        machine: &'a Machine,
        title: &str,
        planes: Planes,
        thickness: f64,
        kerf: f64,
    ) -> Writer<'a> {
        Writer::heated(machine, &Header::new(title, planes, thickness, kerf))
    }

    /// The same, for a program of which only so much is known as `header` says.
    pub fn heated(machine: &'a Machine, header: &Header) -> Writer<'a> {
        let mut writer = Writer::headed(machine, header);
        writer.start();
        writer.preheat();
        writer
    }

    /// Begins a program whose wire stays cold until [`Writer::switch`] heats it.
    pub fn cold(machine: &'a Machine, header: &Header) -> Writer<'a> {
        let mut writer = Writer::headed(machine, header);
        // A program that was broken off may have left it on. The start lines come later, since
        // `heat_off` may also stop what they start.
        writer.switch_off();
        writer.start();
        writer.ask_by_hand("off");
        writer
    }

    fn headed(machine: &'a Machine, header: &Header) -> Writer<'a> {
        let dialect = &machine.gcode;
        let mut writer = Writer {
            machine,
            text: String::new(),
            header_end: 0,
            wire: Wire::default(),
            at: Wire::default(),
            is_hot: false,
            power: dialect.power(1.0),
            wanted_power: dialect.power(1.0),
            moves: 0,
            seconds: 0.0,
        };
        writer.header(header);
        writer.line("G21");
        if let Some(planes) = header.planes.filter(|_| dialect.preview_planes) {
            for (prefix, height) in PREVIEW_PLANES.iter().zip([planes.xy_z, planes.uv_z]) {
                writer.comment(&format!("{prefix}{}", decimal(height, 6)));
            }
        }
        writer
    }

    fn start(&mut self) {
        let dialect = &self.machine.gcode;
        dialect.start.iter().for_each(|line| self.line(line));
        // After the user's lines, which may have used G91 for moves of their own.
        self.line("G90");
        self.line(if dialect.inverse_time { "G93" } else { "G94" });
    }

    /// Where the wire will be when `wire` has been written.
    pub fn rounded(wire: Wire) -> Wire {
        // Adding zero turns -0 into 0.
        let round = |mm: f64| (mm * STEPS_PER_MM).round() / STEPS_PER_MM + 0.0;
        Wire::from_coordinates(wire.coordinates().map(round))
    }

    /// Adds a straight move that takes `seconds`, or up to 0.01% more. A move that rounds to
    /// nothing is left out. On cords it becomes as many moves as keep it straight.
    ///
    /// # Panics
    /// When `to` is not finite, or `seconds` is not finite and above zero.
    pub fn cut(&mut self, to: Wire, seconds: f64) {
        let finite = to.coordinates().iter().all(|mm| mm.is_finite()) && seconds.is_finite();
        assert!(finite && seconds > 0.0, "a move to {to:?} in {seconds} s cannot be written");
        let from = std::mem::replace(&mut self.wire, to);
        let Some(cords) = self.machine.cords else { return self.move_axes(to, seconds) };
        // Always from the same end, so that a way back passes the very points of the way out.
        let is_back = from.coordinates() > to.coordinates();
        let (a, b) = if is_back { (to, from) } else { (from, to) };
        let parts = cords.parts(a, b, CORD_SAG).ceil().clamp(1.0, MOST_CORD_PARTS);
        for done in (1..parts as u32).map(f64::from) {
            let share = if is_back { parts - done } else { done } / parts;
            self.move_axes(cords.axes(a.towards(&b, share)), seconds / parts);
        }
        self.move_axes(cords.axes(to), seconds / parts);
    }

    fn move_axes(&mut self, to: Wire, seconds: f64) {
        let (from, to) = (self.at, Writer::rounded(to));
        let xy_mm = from.squared_steps(&to)[0].sqrt();
        if !self.machine.gcode.inverse_time || xy_mm == 0.0 || xy_mm >= SLOWEST_XY * seconds {
            return self.straight(to, seconds);
        }
        // XY stands still for most of each stretch, then catches up at twice its least speed.
        let stretches = (xy_mm / MOST_XY_LAG).ceil();
        let partway = |share: f64| Writer::rounded(from.towards(&to, share));
        for stretch in 1..=stretches as usize {
            let (share, stretch_seconds) = (stretch as f64 / stretches, seconds / stretches);
            let end = partway(share);
            let lag = self.at.squared_steps(&end)[0].sqrt();
            let catching_up = (lag / (2.0 * SLOWEST_XY)).min(stretch_seconds);
            let held = Wire { xy: self.at.xy, uv: partway(share - catching_up / seconds).uv };
            // Too short a hold is not worth a move, and XY is then fast enough without it.
            if held == self.at || held == end || catching_up > 0.75 * stretch_seconds {
                self.straight(end, stretch_seconds);
            } else {
                self.straight(held, stretch_seconds - catching_up);
                self.straight(end, catching_up);
            }
        }
    }

    /// Stands still until the operator says to go on. The wire is switched off first, and stays so.
    pub fn pause(&mut self) {
        self.switch(false);
        self.line("M0");
    }

    /// The sum of the moves' times as the text gives them, without dwells.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Switches the wire off and ends the program.
    pub fn finish(mut self) -> String {
        let dialect = &self.machine.gcode;
        self.switch_off();
        // Leave the controller in the mode that people and other programs expect.
        if dialect.inverse_time {
            self.line("G94");
        }
        let (lines, last) = dialect.ending();
        lines.iter().for_each(|line| self.line(line));
        self.comment(&format!("{MARK} moves={}", self.moves));
        self.line(last);
        self.text
    }

    fn straight(&mut self, to: Wire, seconds: f64) {
        if to == self.at {
            return;
        }
        let dialect = &self.machine.gcode;
        let length =
            if dialect.inverse_time { 1.0 } else { dialect.feed_rule.length(&self.at, &to) };
        let (feed, decimals) = rounded_down(60.0 * length / seconds);
        let heat = self.change_heat();
        self.text.push_str("G1");
        for (letter, mm) in self.machine.axes.letters().into_iter().zip(to.coordinates()) {
            // Writing to a string cannot fail.
            let _ = write!(self.text, " {letter}{mm:.3}");
        }
        self.line(&format!(" F{}{heat}", decimal(feed, decimals)));
        self.seconds += 60.0 * length / feed;
        self.moves += 1;
        self.at = to;
    }

    fn line(&mut self, line: &str) {
        if !line.trim().is_empty() {
            self.text.extend([line, "\n"]);
        }
    }
}

/// `feed` cut to [`FEED_DIGITS`], so that no limit on speed is passed, and its decimals.
fn rounded_down(feed: f64) -> (f64, usize) {
    let decimals = (FEED_DIGITS - 1 - libm::log10(feed).floor() as i32).clamp(0, 15);
    let scale = 10_u64.pow(decimals as u32) as f64;
    // The nudge keeps 11.999999999 from becoming 11.999.
    ((feed * scale + 1e-6).floor().max(1.0) / scale, decimals as usize)
}
