//! The law of the cutter's original program on the springy machine, against what was reported of it.

use super::*;
use crate::control::{Fixed, Law, Setpoint};

/// The original on its own brick. It knew no acceleration: each move began at its full speed.
struct Original {
    ev3: Ev3,
    conditions: Conditions,
    /// On the Large motors' gain of 3.
    factor: f64,
}

impl Original {
    fn new(hertz: f64) -> Original {
        let ev3 = Ev3::default();
        let conditions = Conditions { rate: 1000.0, ..Conditions::springy(&ev3, hertz) };
        Original { ev3, conditions, factor: 1.0 }
    }

    /// Runs `axis` at each of `speeds` for three seconds. Gives it, and its setpoint, in each cycle.
    fn trace(&self, axis: usize, speeds: &[f64]) -> Vec<(ModelMotor, f64)> {
        let (mut model, mut servo) =
            (Model::new(self.conditions), Servo::new(&self.ev3, Law::Original));
        servo.scale_gains(axis, self.factor);
        let (mut position, mut trace) = (0.0, Vec::new());
        for &speed in speeds.iter().flat_map(|speed| [speed; 3000]) {
            let (now, mut wanted) = (model.wake(|_| {}), [Setpoint::default(); 4]);
            position += speed * now.seconds.to_f64();
            wanted[axis] = Setpoint { position: Fixed::new(position), velocity: Fixed::new(speed) };
            model.powers = servo.step(&wanted, &now).unwrap();
            trace.push((model.motors[axis].clone(), position));
        }
        trace
    }
}

/// From the least of `of` to the most.
fn width(trace: &[(ModelMotor, f64)], of: impl Fn(&ModelMotor, f64) -> f64) -> f64 {
    let (least, most) = extent(trace.iter().map(|(motor, setpoint)| of(motor, *setpoint)));
    most - least
}

/// The counts by which the shift motor's error still swings, five seconds into a move at 1.7 mm/s.
fn swing(original: Original, gain: f64) -> f64 {
    let trace = Original { factor: gain / 3.0, ..original }.trace(1, &[127.0; 2]);
    width(&trace[5000..], |motor, setpoint| setpoint - motor.shaft)
}

#[test]
fn the_large_motors_are_steady_at_a_gain_of_3_and_oscillate_at_5() {
    for (hertz, least) in [(4.0, 2.0), (8.0, 10.0), (15.0, 10.0)] {
        let [steady, shaking] = [3.0, 5.0].map(|gain| swing(Original::new(hertz), gain));
        assert!(steady < 0.5 && shaking > least, "{hertz} Hz: {steady} and {shaking}");
    }
}

#[test]
fn with_motors_that_answer_at_once_no_bow_makes_them_oscillate_at_5() {
    for hertz in [4.0, 8.0, 15.0] {
        let mut original = Original::new(hertz);
        original.conditions.axes[1].delay = 0.0;
        assert!(swing(original, 5.0) < 0.5, "{hertz} Hz");
    }
}

#[test]
fn a_medium_motor_starts_late_and_with_a_jerk_and_at_a_crawl_keeps_stopping() {
    let trace = Original::new(8.0).trace(2, &[50.0; 4]);
    assert!(trace[..1000].iter().all(|(motor, _)| motor.shaft == 0.0));
    let (least, most) = extent(trace[9000..].iter().map(|(motor, _)| motor.speed));
    assert!(least == 0.0 && most > 100.0, "{least} to {most}");
}

#[test]
fn without_the_slew_limit_a_reversal_swings_the_bow_further() {
    for (hertz, least) in [(4.0, 1.2), (8.0, 2.0), (15.0, 1.5)] {
        let [limited, free] = [1000.0, 100_000.0].map(|slew| {
            let mut original = Original::new(hertz);
            original.ev3.slew = slew;
            width(&original.trace(2, &[840.0, -840.0])[3000..], |motor, _| motor.load - motor.shaft)
        });
        assert!(free > least * limited, "{hertz} Hz: {free} against {limited}");
    }
}
