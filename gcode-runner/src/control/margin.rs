//! How far a motor's gains are from making it oscillate, by the linear theory of its loop.

use gcode_spec::ev3::{AXES, Ev3, Motor};

use super::WORK;
use crate::fault::Fault;

/// Seconds from setting a power to its first effect, on the slowest machine that is allowed for.
/// It takes about this much for the original's Large motors to oscillate at a gain of 5 and not at
/// 3, as they did. Whether that lay in the motors or in LEGO's firmware is not known.
pub(crate) const LONGEST_DELAY: f64 = 0.025;

/// Gains that oscillate when they are less than this many times as high ring after every corner.
const LEAST_MARGIN: f64 = 1.5;

/// By how many times both gains could be raised before `motor` oscillated.
pub(crate) fn margin(motor: &Motor, delay: f64, rate: f64) -> f64 {
    // A power stands for a cycle, and the derivative's smoothing takes half of one more.
    let (delay, smoothing) = (delay + (WORK + 0.5) / rate, motor.smoothing + 0.5 / rate);
    let lead = smoothing + motor.derivative / motor.proportional;
    let (mut slow, mut fast) = (1.0_f64, 1000.0);
    for _ in 0..12 {
        let angular = (slow * fast).sqrt();
        let [lead, lag, smoothing] = [lead, motor.lag, smoothing].map(|s| libm::atan(s * angular));
        let is_past = lag + smoothing + delay * angular - lead > std::f64::consts::FRAC_PI_2;
        *(if is_past { &mut fast } else { &mut slow }) = angular;
    }
    let [lead, lag, smoothing] = [lead, motor.lag, smoothing].map(|s| libm::hypot(1.0, s * slow));
    slow * lag * smoothing / (lead * motor.proportional * motor.speed_per_volt)
}

/// Says so if the profile's gains are too high for its machine or, until that has been
/// calibrated, for any machine that it may be.
pub(crate) fn gains_warning(ev3: &Ev3) -> Option<Fault> {
    let least_margin = |motor: &Motor| match ev3.delay {
        Some(delay) => margin(motor, delay, ev3.rate),
        None => [0.5, 2.0].into_iter().fold(f64::INFINITY, |least, factor| {
            let mut other = motor.clone();
            other.lag *= factor;
            least.min(margin(&other, LONGEST_DELAY, ev3.rate))
        }),
    };
    let risky =
        AXES.iter().zip(&ev3.motors).filter(|(_, motor)| least_margin(motor) < LEAST_MARGIN);
    let axes: Vec<_> = risky.map(|(axis, _)| *axis).collect();
    (!axes.is_empty()).then(|| {
        let message = format!("the profile's gains may make the bow shake ({})", axes.join(", "));
        Fault::new(message, "calibrate, or delete their proportional and derivative lines")
    })
}
