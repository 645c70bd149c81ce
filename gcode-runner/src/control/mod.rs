//! The control loop's arithmetic, the same on the brick and in simulation.
//!
//! Each cycle the [`Pilot`] moves the path's clock on by the time that really passed, reads off
//! where the motors should be, and has the [`Servo`] turn that into four powers. Nothing here
//! allocates, calls the system or uses floating point once it is set up.

mod axis;
mod fixed;
mod follower;
mod margin;
mod pilot;
mod servo;
mod smoother;
mod span;
mod swings;
#[cfg(test)]
mod tests;
mod trouble;

pub(crate) use fixed::Fixed;
pub(crate) use margin::{LONGEST_DELAY, gains_warning, margin};
pub(crate) use pilot::{COASTS_FOR, HELD_UP, Pilot};
pub(crate) use servo::{Law, Reading, Servo};
#[cfg(any(test, target_os = "linux"))]
pub(crate) use span::Setpoint;
pub(crate) use span::{Span, spans};
pub(crate) use trouble::{Trouble, motor_name};

/// From reading the encoders to setting the powers is taken to last this share of a cycle.
pub(crate) const WORK: f64 = 0.4;
