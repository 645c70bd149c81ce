//! The model against answers that are known apart from it.

use super::*;
use crate::sim::motor::{Axis, Bow};

fn rigid(axis: usize) -> Axis {
    Axis::rigid(&Ev3::default().motors[axis])
}

#[test]
fn the_model_runs_at_the_published_speed_and_has_a_dead_band() {
    // LEGO's Medium motor makes 260 rpm on 9 V without a load, which is a friction of 1.07 V.
    let mut motor = ModelMotor::new(Axis { friction: 1.07, ..rigid(2) });
    motor.run(1.2, 1.0);
    assert_eq!(motor.shaft, 0.0);
    motor.run(9.0, 0.078);
    assert!((motor.speed / 6.0 - 0.632 * 260.0).abs() < 1.0, "{}", motor.speed);
    motor.run(9.0, 1.0);
    assert!((motor.speed / 6.0 - 260.0).abs() < 1.0, "{}", motor.speed);
}

#[test]
fn the_models_wire_trails_its_shaft_by_half_the_play_either_way() {
    let mut motor = ModelMotor::new(rigid(0));
    for (volts, trail) in [(3.0, 1.5), (-3.0, -1.5)] {
        motor.run(volts, 1.0);
        assert!((motor.shaft - motor.load - trail).abs() < 1e-9);
    }
}

#[test]
fn a_power_does_nothing_until_its_delay_is_over() {
    let [mut prompt, mut late] =
        [0.0, 0.02].map(|delay| ModelMotor::new(Axis { delay, ..rigid(0) }));
    late.run(5.0, 0.019);
    assert_eq!(late.shaft, 0.0);
    late.run(5.0, 0.101);
    prompt.run(5.0, 0.1);
    assert!(prompt.shaft > 15.0 && (late.shaft - prompt.shaft).abs() < 1e-6);
}

#[test]
fn a_plucked_bow_rings_at_its_frequency_dies_away_by_its_damping_and_does_not_turn_the_worm() {
    for hertz in [4.0, 15.0] {
        let bow =
            Bow { hertz, damping: 0.03, inertia: 0.5, slipping: 30.0, rubbing: 0.0, drag: 0.0 };
        let mut motor = ModelMotor::new(Axis { bow: Some(bow), ..rigid(2) });
        motor.load = 500.0;
        let mut places = Vec::new();
        // Five periods, after which e^(-2 pi x 0.03 x 5) is left.
        for _ in 0..500 {
            motor.run(0.0, 0.01 / hertz);
            places.push(motor.load);
        }
        let crossings = places.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        assert_eq!((crossings, motor.shaft), (10, 0.0));
        assert!((motor.load / 500.0 - 0.390).abs() < 0.01, "{}", motor.load);
    }
}

#[test]
fn the_foam_holds_the_wire_back_by_its_drag_over_the_springs_stiffness() {
    let axis = Axis { backlash: 0.0, ..Conditions::springy(&Ev3::default(), 4.0).axes[1] };
    let (mut motor, bow) = (ModelMotor::new(axis), axis.bow.unwrap());
    motor.run(4.0, 10.0);
    let expected = (bow.rubbing + bow.drag * motor.speed) / (8.0 * std::f64::consts::PI).powi(2);
    // The spring is stretched at the start of a step, by the end of which both have moved on.
    assert!((motor.shaft - motor.load - expected).abs() < 0.01, "{motor:?}");
}
