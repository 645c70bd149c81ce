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

    /// Switches the wire on, and waits until it is hot.
    pub(super) fn preheat(&mut self) {
        let dialect = &self.machine.gcode;
        match self.machine.running_heat() {
            Some(RunningHeat::AnalogOutput) => self.line(&format!("M68 E0 Q{}", self.power)),
            // Laser mode gives no heat until G1 is in force, and G93 takes no G1 without an F.
            Some(RunningHeat::PowerOnMove) => self.line("G1 F1"),
            None => {}
        }
        let on = dialect.heating_line();
        let longest = self.machine.firmware().and_then(Firmware::longest_dwell);
        let dwells = longest.map_or(1.0, |longest| (dialect.preheat / longest).ceil().max(1.0));
        let p = match dialect.dwell_unit {
            DwellUnit::Seconds => decimal(dialect.preheat / dwells, 3),
            DwellUnit::Milliseconds => decimal(dialect.preheat / dwells * 1000.0, 0),
        };
        for _ in 0..dwells as usize {
            self.line(&on);
            if dialect.preheat > 0.0 {
                self.line(&format!("G4 P{p}"));
            }
        }
    }

    /// Brings the heat to what is wanted for the next move. Returns the words for that move's line.
    pub(super) fn change_heat(&mut self) -> String {
        let Some(words) = self.machine.running_heat().filter(|_| self.power != self.wanted_power)
        else {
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
