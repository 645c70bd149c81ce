//! What each firmware does with the heat.

use serde::{Deserialize, Serialize};

/// The program in a controller, as `gcode.firmware` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Firmware {
    Linuxcnc,
    Grbl,
    Grblhal,
    Fluidnc,
    Mach3,
    Marlin,
    /// Marlin built with `CUTTER_POWER_UNIT PWM255`, unlike its foam-cutter configurations.
    MarlinPwm255,
}

/// Words that change the heat in step with the moves, without stopping the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunningHeat {
    /// `M67 E0 Q..` before the move. LinuxCNC hands it to the planner with that move.
    AnalogOutput,
    /// An S on the move, in laser mode. Outside that mode the Grbl family stops for every S, and
    /// FluidNC stops for M67 too.
    PowerOnMove,
}

/// Marlin's `LASER_SAFETY_TIMEOUT_MS` switches the heat off after a second without a move or an
/// M3. This leaves a quarter of it for the next line to arrive.
const MARLIN_LONGEST_DWELL: f64 = 0.75;

impl Firmware {
    /// For a profile that names none, but has kept the name of a built-in machine.
    pub(crate) fn of_machine(name: &str) -> Option<Firmware> {
        toml::Value::from(name.to_ascii_lowercase()).try_into().ok()
    }

    /// The name of its built-in machine.
    pub(crate) fn machine(self) -> &'static str {
        match self {
            Firmware::Linuxcnc => "linuxcnc",
            Firmware::Grbl => "grbl",
            Firmware::Grblhal => "grblhal",
            Firmware::Fluidnc => "fluidnc",
            Firmware::Mach3 => "mach3",
            Firmware::Marlin | Firmware::MarlinPwm255 => "marlin",
        }
    }

    pub(crate) fn running_heat(self) -> Option<RunningHeat> {
        match self {
            Firmware::Linuxcnc => Some(RunningHeat::AnalogOutput),
            Firmware::Grbl | Firmware::Grblhal | Firmware::Fluidnc => {
                Some(RunningHeat::PowerOnMove)
            }
            Firmware::Mach3 | Firmware::Marlin | Firmware::MarlinPwm255 => None,
        }
    }

    /// The most seconds for which a standing wire stays hot after it is switched on.
    pub(crate) fn longest_dwell(self) -> Option<f64> {
        matches!(self, Firmware::Marlin | Firmware::MarlinPwm255).then_some(MARLIN_LONGEST_DWELL)
    }
}
