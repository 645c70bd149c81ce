//! Why the control law gives up.

use gcode_spec::ev3::{AXES, Ev3};

use crate::fault::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    /// The axis does not follow, and is `error` counts out.
    Jam { axis: usize, error: i32 },
    /// It swings wildly, or goes on swinging at the lowest gains.
    Oscillation { axis: usize },
}

impl Trouble {
    pub(crate) fn fault(self, ev3: &Ev3) -> Fault {
        match self {
            Trouble::Jam { axis, error } => Fault::new(
                format_args!("{} has jammed, {} counts out", motor_name(ev3, axis), error.abs()),
                "look for loose parts, a cold wire or a flat battery",
            ),
            Trouble::Oscillation { axis } => Fault::new(
                format_args!("{} oscillates", motor_name(ev3, axis)),
                "look for loose parts, and then calibrate",
            ),
        }
    }
}

/// As messages call it.
pub(crate) fn motor_name(ev3: &Ev3, axis: usize) -> String {
    format!("the {} motor on port {}", AXES[axis], ev3.motors[axis].port)
}
