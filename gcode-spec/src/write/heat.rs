//! The lines that heat the wire, change its heat on the way, and let it cool.

use super::Writer;
use crate::dialect::DwellUnit;
use crate::firmware::{Firmware, RunningHeat};
use crate::syntax::decimal;

impl Writer<'_> {
    /// Gives the moves from here on this share of the profile's heat, from 0 to 1. It does nothing
    /// unless the profile has `[heat_by_speed]`.
    pub fn set_heat(&mut self, share: f64) {
        self.wanted_power = self.machine.gcode.power(share.clamp(0.0, 1.0));
    }

    /// Switches the wire off, or switches it on and waits until it is hot, unless it is so already.
    /// Where that is done by hand, the program pauses for it.
    pub fn switch(&mut self, on: bool) {
        match (std::mem::replace(&mut self.is_hot, on), on) {
            (false, true) => {
                self.ask_by_hand("on");
                self.preheat();
            }
            (true, false) if self.machine.gcode.heat_code().is_some() => self.switch_off(),
            (true, false) => self.ask_by_hand("off"),
            _ => {}
        }
    }

    pub(super) fn ask_by_hand(&mut self, state: &str) {
        if self.machine.gcode.heat_code().is_none() {
            self.comment(&format!("switch the wire {state}, and go on"));
            self.line("M0");
        }
    }

    /// Stands still for so many seconds, with the wire as it is.
    pub fn dwell(&mut self, seconds: f64) {
        let dialect = &self.machine.gcode;
        let longest = self.machine.firmware().and_then(Firmware::longest_dwell);
        let longest = longest.filter(|_| self.is_hot);
        let dwells = longest.map_or(1.0, |longest| (seconds / longest).ceil());
        let p = match dialect.dwell_unit {
            DwellUnit::Seconds => decimal(seconds / dwells, 3),
            DwellUnit::Milliseconds => decimal(seconds / dwells * 1000.0, 0),
        };
        for done in (0..dwells as usize).filter(|_| seconds > 0.0) {
            if done > 0 {
                self.line(&dialect.heating_line());
            }
            self.line(&format!("G4 P{p}"));
        }
    }

    /// Switches the wire on at the profile's heat, and waits until it is hot.
    pub(super) fn preheat(&mut self) {
        let dialect = &self.machine.gcode;
        (self.is_hot, self.power) = (true, dialect.power(1.0));
        match self.machine.running_heat() {
            Some(RunningHeat::AnalogOutput) => self.line(&format!("M68 E0 Q{}", self.power)),
            // Laser mode gives no heat until G1 is in force, and G93 takes no G1 without an F.
            Some(RunningHeat::PowerOnMove) => self.line("G1 F1"),
            None => {}
        }
        self.line(&dialect.heating_line());
        self.dwell(dialect.preheat);
    }

    /// Brings the heat to what is wanted for the next move. Returns the words for that move's line.
    pub(super) fn change_heat(&mut self) -> String {
        let is_due = self.is_hot && self.power != self.wanted_power;
        let Some(words) = self.machine.running_heat().filter(|_| is_due) else {
            return String::new();
        };
        self.power.clone_from(&self.wanted_power);
        match words {
            RunningHeat::PowerOnMove => format!(" S{}", self.power),
            RunningHeat::AnalogOutput => {
                self.line(&format!("M67 E0 Q{}", self.power));
                String::new()
            }
        }
    }

    pub(super) fn switch_off(&mut self) {
        self.line(&self.machine.gcode.heat_off);
        if self.machine.running_heat() == Some(RunningHeat::AnalogOutput) {
            self.line("M68 E0 Q0");
        }
    }
}
