//! What a machine's owner must set so that S means what we say.

use super::Machine;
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

    /// What to set in the controller so that the wire gets the profile's heat, as a sentence.
    /// `None` when the firmware is not known, or the heat is a plain switch.
    pub fn heat_set_up(&self) -> Option<String> {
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

    /// That the profile's heat is probably not the heat that the wire will get.
    pub fn heat_warning(&self) -> Option<String> {
        let dialect = &self.gcode;
        let is_suspect = self.firmware() == Some(Firmware::Marlin)
            && dialect.has_spindle_power()
            && dialect.heat_scale == 255.0;
        is_suspect.then(|| {
            format!(
                "machine {} has heat_scale = 255, but Marlin's foam-cutter builds take S in \
                 percent, so S{} gives {:.0}% of full heat and not {}%: under [gcode], set \
                 heat_scale = 100 and firmware = \"marlin\"; or, if yours is built with \
                 CUTTER_POWER_UNIT PWM255, set firmware = \"marlin-pwm255\"",
                self.name,
                dialect.power(1.0),
                (2.55 * dialect.heat_percent).min(100.0),
                dialect.heat_percent
            )
        })
    }
}
