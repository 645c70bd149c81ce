//! What a machine's owner must set so that S means what we say.

use super::Machine;
use crate::dialect::numbers_of;
use crate::firmware::{Firmware, RunningHeat};

impl Machine {
    pub(crate) fn firmware(&self) -> Option<Firmware> {
        let by_dialect = self.gcode.is_marlins().then_some(Firmware::Marlin);
        self.gcode.firmware.or_else(|| Firmware::of_machine(&self.name)).or(by_dialect)
    }

    /// How the heat is changed during a cut; `None` when it is not.
    pub(crate) fn running_heat(&self) -> Option<RunningHeat> {
        self.heat_by_speed.and(self.firmware()?.running_heat())
    }

    /// Makes this S the profile's heat, unless it is past full power.
    pub fn set_power(&mut self, power: f64) {
        if power > 0.0 && power <= self.gcode.heat_scale {
            self.gcode.heat_percent = (power / self.gcode.heat_scale * 1e8).round() / 1e6;
        }
    }

    /// What to set in the controller so that the wire gets the profile's heat and no more, in
    /// sentences. `None` when the firmware is not known, or there is nothing to set.
    pub fn heat_set_up(&self) -> Option<String> {
        let alarm = "Set off_on_alarm: true in the spindle's section, so that an alarm switches the \
                     wire off.";
        let sentences = [self.power_set_up(), self.needs_off_on_alarm().then(|| alarm.into())];
        sentences.into_iter().flatten().reduce(|power, alarm| format!("{power} {alarm}"))
    }

    fn power_set_up(&self) -> Option<String> {
        let (scale, percent) = (self.gcode.heat_scale, self.gcode.heat_percent);
        let varies = self.heat_by_speed.is_some();
        let settings = match self.firmware().filter(|_| self.gcode.has_spindle_power())? {
            Firmware::Grbl | Firmware::Grblhal => {
                format!("Set $30={scale}, $31=0 and $32={}", u8::from(varies))
            }
            Firmware::Fluidnc => format!(
                "In the {} section of config.yaml, set speed_map: 0=0% {scale}=100%",
                if varies { "Laser" } else { "PWM" }
            ),
            Firmware::Linuxcnc => format!(
                "In the HAL file, let {} give full heat at {scale}",
                if varies { "motion.analog-out-00" } else { "spindle.0.speed-out" }
            ),
            Firmware::Mach3 => format!("Set the spindle's pulley to run from 0 to {scale}"),
            Firmware::Marlin | Firmware::MarlinPwm255 if scale == 100.0 => {
                "Build Marlin with CUTTER_POWER_UNIT PERCENT".into()
            }
            Firmware::Marlin | Firmware::MarlinPwm255 if scale == 255.0 => {
                "Build Marlin with CUTTER_POWER_UNIT PWM255".into()
            }
            Firmware::Marlin | Firmware::MarlinPwm255 => {
                format!("Build Marlin so that S{scale} is full power")
            }
        };
        Some(format!("{settings}, so that S{} is {percent}% of full heat.", self.gcode.power(1.0)))
    }

    /// Whether a limit alarm would leave the wire hot, as it does on FluidNC unless its owner has
    /// set it up otherwise and the profile confirms that.
    pub fn is_hot_on_alarm(&self) -> bool {
        self.needs_off_on_alarm() && !self.gcode.off_on_alarm
    }

    fn needs_off_on_alarm(&self) -> bool {
        let lines = self.gcode.start.iter().chain([&self.gcode.heat_on]);
        let mut codes = lines.flat_map(|line| numbers_of(b'M', line));
        self.firmware() == Some(Firmware::Fluidnc)
            && codes.any(|code| [3.0, 4.0].contains(&code) || self.gcode.heat_code() == Some(code))
    }
}
