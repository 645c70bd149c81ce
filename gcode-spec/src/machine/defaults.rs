//! What a profile means by the keys that it leaves out, and by those that it wrote long ago.

use toml::{Table, Value};

use super::Machine;
use crate::firmware::Firmware;

/// Marlin's foam-cutter builds take S in percent.
const PERCENT: f64 = 100.0;

impl Machine {
    /// The machine that `keys` describe, with its firmware's values for those that are missing.
    /// `self` is what they describe alone.
    pub(super) fn with_firmware_defaults(self, keys: Table) -> Result<Machine, toml::de::Error> {
        let Some(firmware) = self.firmware().filter(|_| self.ev3.is_none()) else {
            return Ok(self);
        };
        let (_, text) = Machine::built_in()
            .find(|(name, _)| *name == firmware.machine())
            .expect("every firmware has a built-in machine");
        let mut all: Table = text.parse()?;
        if firmware == Firmware::MarlinPwm255 {
            lay_over(&mut all, "gcode.heat_scale = 255".parse()?);
        }
        lay_over(&mut all, keys);
        let mut machine = Machine { name: self.name, ..all.try_into()? };
        machine.gcode.firmware = Some(firmware);
        Ok(machine.in_percent_on_marlin())
    }

    /// Release 0.1.0 printed a scale of 255 for Marlin, which makes half heat full heat there. In
    /// percent, a Marlin that really counts to 255 only runs cold.
    fn in_percent_on_marlin(mut self) -> Machine {
        if self.gcode.firmware == Some(Firmware::Marlin) && self.gcode.has_spindle_power() {
            self.gcode.heat_scale = self.gcode.heat_scale.min(PERCENT);
        }
        self
    }
}

fn lay_over(base: &mut Table, keys: Table) {
    for (key, value) in keys {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(keys)) => lay_over(inner, keys),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}
