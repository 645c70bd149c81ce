//! Measures the machine that is there, and finds gains for it.
//!
//! 1. Each axis makes a few `stroke`s under set powers. Without feedback nothing can oscillate.
//! 2. A `fit` of the strokes gives its friction, speed per volt and lag, and the delay.
//! 3. Gains are worked out from those, and all four axes make a `trial` move at [`MARGIN`] times
//!    those gains. An axis that swings ends the trial at once, and is tried again with less.
//! 4. Each axis moves alone, and the user says which way it went.
//!
//! No axis goes further than its [`reach`] from where it began, and all end there.

mod fit;
mod profile;
mod stroke;
mod trial;

use gcode_spec::ev3::{Ev3, Motor};

use crate::control::{Reading, Trouble, WORK, margin, motor_name};
use crate::fault::Fault;
#[cfg(target_os = "linux")]
pub(crate) use profile::is_simulated;
pub(crate) use profile::{SIMULATED, rewritten};
use trial::Trials;

/// The gains are tried at this many times what is written.
pub(crate) const MARGIN: f64 = 2.0;

/// The margin that theory must give. It is more than [`MARGIN`], or the trial would ring.
const DESIGNED_MARGIN: f64 = 3.2;

/// The derivative gain over the proportional, as a share of the motor's lag. All of it would
/// cancel the lag, but pass on too much of the encoder's steps.
const LEAD: f64 = 0.55;

/// The most of `proportional` x `speed_per_volt`, however promptly the motor answers. It is where
/// the original's Large motors ran; with more, the encoder's steps rattle the gears.
const MOST_STIFFNESS: f64 = 27.0;

/// An axis that swings in a trial keeps this share of its gains, up to `MOST_RETRIES` times.
const RETREAT: f64 = 0.7;
const MOST_RETRIES: u8 = 4;

/// How far a sliding axis and a leaning one may go either way. Less is too short to tell their
/// speeds from their lags.
pub(crate) const REACH_MM: f64 = 10.0;
pub(crate) const REACH_DEGREES: f64 = 6.0;

/// A loop that keeps this share of its rate is not short of time.
const ON_TIME: f64 = 0.97;

/// The slowest loop that a profile takes.
const LEAST_RATE: f64 = 50.0;

/// A machine and its user. Counts are zero where calibration begins.
pub(crate) trait Rig {
    /// Runs `step` in the control loop until it gives no more powers, and stops the motors.
    fn run(
        &mut self,
        task: Task,
        step: impl FnMut(&Reading) -> Option<[i32; 4]> + Send,
    ) -> Result<(), Fault>;

    /// Waits until the user is watching `axis`.
    fn announce(&mut self, axis: usize) -> Result<(), Fault>;

    /// Asks whether `axis` has just moved or leant the wire towards +x or +y.
    fn ask_direction(&mut self, axis: usize) -> Result<Answer, Fault>;
}

/// What the motors are running for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    Measuring(usize),
    TryingGains,
    Showing(usize),
    Returning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only a brick has a user"))]
pub(crate) enum Answer {
    AsExpected,
    OtherWay,
    ShowAgain,
}

/// `ev3`, with what was measured and the gains that were found. The loop must run at its rate.
pub(crate) fn calibrate(rig: &mut impl Rig, ev3: &Ev3) -> Result<Ev3, Fault> {
    let (mut found, mut counts, mut delay, mut rate) = (ev3.clone(), [0; 4], 0.0, 0.0);
    for (axis, motor) in found.motors.iter_mut().enumerate() {
        let strokes = stroke::make(rig, ev3, axis, &mut counts)?;
        let fit = fit::fit(&strokes).ok_or_else(|| {
            let message = format!("{} runs too unevenly to be measured", motor_name(ev3, axis));
            Fault::new(message, "see that it moves freely, and end any other program on the brick")
        })?;
        (motor.speed_per_volt, motor.lag) = (figures(fit.speed_per_volt), figures(fit.lag));
        motor.friction = figures(fit.friction);
        // The delay is the brick's, and a swinging bow makes each axis see it a little differently.
        (delay, rate) = (delay + fit.delay / 4.0, rate + fit.rate / 4.0);
    }
    found.rate = usable(rate, ev3)?;
    let delay = ((delay - WORK / rate).max(0.0) * 1000.0).round() / 1000.0;
    found.delay = Some(delay);
    found.motors.iter_mut().for_each(|motor| design(motor, delay, rate));

    let mut trials = Trials { rig, counts };
    found.rate = usable(try_gains(&mut trials, &mut found)?, ev3)?;
    trials.go(Task::Returning, &found, [0.0; 4])?;
    for axis in 0..4 {
        found.motors[axis].reversed ^= goes_the_other_way(&mut trials, &found, axis)?;
    }
    Ok(found)
}

/// In counts.
fn reach(ev3: &Ev3, axis: usize) -> f64 {
    ev3.motors[axis].gearing
        * if axis < 2 { REACH_MM } else { libm::sin(REACH_DEGREES.to_radians()) }
}

fn design(motor: &mut Motor, delay: f64, rate: f64) {
    motor.proportional = MOST_STIFFNESS / motor.speed_per_volt;
    motor.derivative = motor.proportional * motor.lag * LEAD;
    scale_gains(motor, (margin(motor, delay, rate) / DESIGNED_MARGIN).min(1.0));
}

fn scale_gains(motor: &mut Motor, factor: f64) {
    motor.proportional = figures(motor.proportional * factor);
    motor.derivative = figures(motor.derivative * factor);
}

/// Lowers the gains until they pass, and gives the rate that the loop kept with four motors running.
fn try_gains(trials: &mut Trials<impl Rig>, ev3: &mut Ev3) -> Result<f64, Fault> {
    let mut retries = [0; 4];
    loop {
        let mut bolder = ev3.clone();
        bolder.motors.iter_mut().for_each(|motor| scale_gains(motor, MARGIN));
        match trials.shake(&bolder)? {
            Ok(rate) => return Ok(rate),
            Err(Trouble::Oscillation { axis }) if retries[axis] < MOST_RETRIES => {
                retries[axis] += 1;
                scale_gains(&mut ev3.motors[axis], RETREAT);
            }
            Err(Trouble::Oscillation { axis }) => {
                let message = format!("{} oscillates at every gain tried", motor_name(ev3, axis));
                return Err(Fault::new(message, "look for loose gears, and stiffen the bow"));
            }
            Err(jam) => return Err(jam.fault(ev3)),
        }
    }
}

fn goes_the_other_way(
    trials: &mut Trials<impl Rig>,
    ev3: &Ev3,
    axis: usize,
) -> Result<bool, Fault> {
    let mut shown = [0.0; 4];
    // Leaning towards +x or +y counts down.
    shown[axis] = reach(ev3, axis) * if axis < 2 { 0.8 } else { -0.8 };
    loop {
        trials.rig.announce(axis)?;
        trials.go(Task::Showing(axis), ev3, shown)?;
        let answer = trials.rig.ask_direction(axis)?;
        trials.go(Task::Returning, ev3, [0.0; 4])?;
        if answer != Answer::ShowAgain {
            return Ok(answer == Answer::OtherWay);
        }
    }
}

/// The rate to write. A loop that asks for more than it can have leaves the screen little time.
fn usable(measured: f64, ev3: &Ev3) -> Result<f64, Fault> {
    if measured >= ev3.rate * ON_TIME {
        return Ok(ev3.rate);
    }
    if measured < LEAST_RATE {
        let message =
            format!("the loop ran only {measured:.0} times a second, and needs {LEAST_RATE}");
        return Err(Fault::new(message, "end any other program on the brick"));
    }
    Ok(measured.floor())
}

/// To three significant figures, which is more than is known.
fn figures(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
