//! The default gains on every machine, and what happens when gains are too high for one.

use super::*;
use crate::control::{LONGEST_DELAY, gains_warning, margin};
use crate::program::course::{rough, through};

/// The gains that release 0.1.0 wrote into every profile.
fn released() -> Ev3 {
    let mut ev3 = Ev3::default();
    let gains = [(0.225, 0.01), (0.225, 0.01), (0.14, 0.006), (0.14, 0.006)];
    ev3.motors.iter_mut().zip(gains).for_each(|(m, gains)| (m.proportional, m.derivative) = gains);
    ev3
}

/// Twenty seconds in which all four motors run.
fn long_move(ev3: &Ev3, conditions: Conditions) -> Result<Outcome, Fault> {
    simulate(&through(&[[20.0, 20.0, 30.0, 12.0]], 20.0).on(ev3), conditions, drop)
}

fn with_gains(axis: usize, factor: f64) -> Ev3 {
    let mut ev3 = Ev3::default();
    ev3.motors[axis].proportional *= factor;
    ev3.motors[axis].derivative *= factor;
    ev3
}

#[test]
fn the_default_gains_are_never_lowered_on_the_roughest_course_on_any_machine() {
    let (ev3, program) = (Ev3::default(), rough(7, 60, 20.0));
    let corners = [4.0, 15.0].into_iter().flat_map(|hertz| {
        let slow = Conditions { rate: 100.0, ..Conditions::springy(&ev3, hertz) };
        [(0.5, 0.5), (0.5, 1.5), (1.5, 0.5), (1.5, 1.5)].map(|(f, lag)| slow.varied(f, lag))
    });
    for conditions in (0..50).map(|seed| Conditions::drawn(&ev3, seed)).chain(corners) {
        let outcome = run(&program, conditions);
        let is_calm = outcome.totals.gains_lowered == [0; 4] && outcome.max_error_mm < 0.25;
        assert!(is_calm, "{outcome:?} on {conditions:?}");
    }
}

#[test]
fn an_axis_that_is_to_stand_while_another_moves_does_not_hunt() {
    let (ev3, path) = (Ev3::default(), [[2.0, 0.0, 4.0, 0.0], [2.0, 15.0, 4.0, 15.0]]);
    let program = through(&path, 20.0);
    let cut = program.on(&ev3);
    for seed in 0..50 {
        let mut bench = Bench::new(&cut, Conditions::drawn(&ev3, seed), spans(plan(&cut)));
        let mut shafts = Vec::new();
        while bench.model.clock < 10.0 {
            bench.pilot.release();
            bench.cycle(false).unwrap();
            shafts.push(bench.model.motors.each_ref().map(|motor| motor.shaft));
        }
        for axis in [0, 2, 3] {
            let late = shafts[shafts.len() * 6 / 10..].windows(2);
            let travel: f64 = late.map(|pair| (pair[1][axis] - pair[0][axis]).abs()).sum();
            assert!(travel < 5.0, "seed {seed}: axis {axis} went {travel} counts");
        }
    }
}

#[test]
fn the_margin_of_theory_is_where_the_model_begins_to_oscillate() {
    let stock = Ev3::default();
    let mut conditions = Conditions::rigid(&stock);
    conditions.axes.iter_mut().for_each(|axis| axis.delay = LONGEST_DELAY);
    for axis in [1, 2] {
        let margin = margin(&stock.motors[axis], LONGEST_DELAY, stock.rate);
        // The slew limit delays large swings further, so they last at somewhat lower gains.
        let lowered = [0.7, 1.15].map(|share| {
            long_move(&with_gains(axis, margin * share), conditions).unwrap().totals.gains_lowered
                [axis]
        });
        assert_eq!(lowered, [0, 1], "axis {axis}, with a margin of {margin}");
    }
}

#[test]
fn gains_that_oscillate_are_lowered_for_that_axis_alone_and_the_cut_goes_on() {
    let outcome =
        long_move(&with_gains(2, 4.0), Conditions::springy(&Ev3::default(), 8.0)).unwrap();
    assert_eq!(outcome.totals.gains_lowered, [0, 0, 1, 0]);
    assert!(outcome.rms_error_mm < 0.04, "{outcome:?}");
}

#[test]
fn an_oscillation_that_lower_gains_do_not_end_stops_the_cut_within_seconds() {
    for (axis, name) in [(0, "drive motor on port A"), (3, "steer motor on port D")] {
        let (ev3, program) = (with_gains(axis, 25.0), through(&[[20.0, 20.0, 30.0, 12.0]], 20.0));
        let (conditions, mut seconds) = (Conditions::springy(&ev3, 8.0), 0.0);
        let outcome =
            simulate(&program.on(&ev3), conditions, |last| seconds = last.totals().seconds);
        let fault = outcome.unwrap_err().to_string();
        assert!(
            fault.contains(&format!("the {name} oscillates")) && seconds < 5.0,
            "{seconds}: {fault}"
        );
    }
}

#[test]
fn the_released_gains_are_warned_of_until_the_machine_is_known_to_bear_them() {
    assert_eq!(gains_warning(&Ev3::default()), None);
    let mut ev3 = released();
    assert!(gains_warning(&ev3).unwrap().brief.contains("shake (drive, shift, tilt, steer)"));
    let mut light = Conditions { rate: 100.0, ..Conditions::springy(&ev3, 8.0).varied(0.5, 0.5) };
    light.axes.iter_mut().for_each(|axis| axis.speed_per_volt *= 1.15);
    let outcome = simulate(&rough(7, 60, 20.0).on(&ev3), light, drop).unwrap();
    assert_ne!(outcome.totals.gains_lowered, [0; 4]);
    ev3.delay = Some(0.005);
    assert_eq!(gains_warning(&ev3), None);
}
