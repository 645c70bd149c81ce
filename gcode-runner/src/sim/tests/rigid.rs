//! The control law on a machine whose bow is rigid.

use super::*;
use crate::control::{Fixed, Law, Reading};
use crate::program::course::{rough, through};

fn nominal() -> Conditions {
    Conditions::rigid(&Ev3::default())
}

/// Runs `test` on a bench two seconds into an upright move along y at 150 counts a second.
fn under_way(test: impl FnOnce(&mut Bench<Box<dyn Iterator<Item = Span> + '_>>)) {
    let (program, ev3) = (Program::for_test("G1 Y40 V40 F120\nM2", 20.0), Ev3::default());
    let cut = program.on(&ev3);
    let spans: Box<dyn Iterator<Item = Span>> = Box::new(spans(plan(&cut)));
    let mut bench = Bench::new(&cut, nominal(), spans);
    while bench.model.clock < 2.0 {
        bench.pilot.release();
        bench.cycle(false).unwrap();
    }
    test(&mut bench);
}

/// The shift motor's least and most speed over the next `seconds`.
fn speeds(bench: &mut Bench<impl Iterator<Item = Span>>, seconds: f64, halt: bool) -> (f64, f64) {
    let (until, mut range) = (bench.model.clock + seconds, (f64::INFINITY, f64::NEG_INFINITY));
    while bench.model.clock < until {
        bench.cycle(halt).unwrap();
        range =
            (range.0.min(bench.model.motors[1].speed), range.1.max(bench.model.motors[1].speed));
    }
    range
}

#[test]
fn straying_is_measured_across_the_path_and_at_corners_not_reached() {
    let (program, ev3) = (through(&[[10.0, 0.0, 10.0, 0.0], [0.0; 4]], 20.0), Ev3::default());
    let mut stray = Stray::new(&program.on(&ev3));
    let mut observe = |x: f64, v: f64, index| {
        stray.observe(gcode_spec::Wire { xy: [x, 0.0], uv: [x, v] }, index);
        (stray.worst().0 * 1e6).round() / 1e6
    };
    observe(0.0, 0.0, 1);
    assert_eq!(observe(9.5, 0.0, 0), 0.5);
    assert_eq!(observe(10.0, 0.0, 0), 0.0);
    assert_eq!(observe(4.0, 0.25, 1), 0.25);
}

#[test]
fn the_roughest_course_is_held_to_about_a_tenth_of_a_millimetre_in_every_condition() {
    // On the tallest foam, a leaning motor that sticks for ten counts is a tenth by itself.
    for (thickness, most) in [(20.0, 0.1), (100.0, 0.15)] {
        let program = rough(7, 150, thickness);
        for (rate, volts) in [100.0, 250.0, 1000.0].into_iter().flat_map(|r| [(r, 6.5), (r, 9.0)]) {
            for (friction, lag) in [(0.5, 0.5), (0.5, 1.5), (1.5, 0.5), (1.5, 1.5)] {
                let conditions = Conditions { rate, volts, ..nominal().varied(friction, lag) };
                let outcome = run(&program, conditions);
                assert!(outcome.max_error_mm < most, "{thickness} mm: {conditions:?}: {outcome:?}");
            }
        }
    }
}

#[test]
fn a_battery_too_low_for_the_plan_costs_time_and_not_accuracy() {
    let program = through(&[[0.0, 0.0, 15.0, 0.0], [20.0, 5.0, 5.0, 5.0], [0.0; 4]], 20.0);
    let (good, low) =
        (run(&program, nominal()), run(&program, Conditions { volts: 4.5, ..nominal() }));
    assert!(
        low.totals.seconds > 1.1 * good.totals.seconds && low.max_error_mm < 0.1,
        "{good:?} {low:?}"
    );
}

#[test]
fn taking_up_the_backlash_removes_most_of_it() {
    let program = through(&[[0.0, 5.0, 0.0, 5.0], [5.0, 0.0, 5.0, 0.0], [0.0; 4]], 20.0);
    let (mut loose, stock) = (Ev3::default(), Ev3::default());
    loose.motors[..2].iter_mut().for_each(|motor| motor.backlash = 20.0);
    let rms = |assumed: &Ev3| {
        let cut = program.on(&loose);
        let mut bench = Bench::new(&cut, Conditions::rigid(&loose), spans(plan(&cut)));
        bench.pilot = Pilot::new(assumed, Servo::new(assumed, Law::Profile), spans(plan(&cut)));
        bench.finish(drop).unwrap().rms_error_mm
    };
    assert!(rms(&loose) < rms(&stock) / 4.0, "{} {}", rms(&loose), rms(&stock));
}

#[test]
fn power_never_changes_faster_than_the_slew_limit() {
    let (program, ev3) = (rough(3, 30, 20.0), Ev3::default());
    let cut = program.on(&ev3);
    let mut bench = Bench::new(&cut, nominal(), spans(plan(&cut)));
    let mut at_the_limit = 0;
    while bench.model.clock < 20.0 {
        let (woke, before) = (bench.model.woke, bench.model.powers);
        bench.pilot.release();
        bench.cycle(false).unwrap();
        let change =
            (0..4).map(|axis| (bench.model.powers[axis] - before[axis]).abs()).max().unwrap();
        let limit = 1000.0 * (bench.model.woke - woke);
        assert!(f64::from(change) < limit + 1.0, "{change} at {}", bench.model.clock);
        at_the_limit += usize::from(f64::from(change) > limit - 1.0);
    }
    assert!(at_the_limit > 10);
}

#[test]
fn after_a_hold_up_the_motors_neither_lunge_nor_back_up() {
    for seconds in [0.02, 0.1, 0.2, 3.0] {
        under_way(|bench| {
            bench.model.due += seconds;
            bench.cycle(false).unwrap();
            let (least, most) = speeds(bench, 1.0, false);
            assert!(least > -30.0 && most < 150.0 * 1.25, "{seconds} s: {least} to {most}");
        });
    }
}

#[test]
fn the_paths_clock_waits_for_motors_that_stood_still_in_a_hold_up() {
    under_way(|bench| {
        let before = bench.pilot.progress();
        bench.model.powers = [0; 4];
        bench.model.motors[1].speed = 0.0;
        bench.model.due += 0.1;
        bench.cycle(false).unwrap();
        assert!(bench.pilot.progress() - before < Fixed::new(0.015));
        assert!(speeds(bench, 1.0, false).1 < 150.0 * 1.25);
    });
}

#[test]
fn a_halt_stops_within_half_a_millimetre_and_resumes_to_the_same_end() {
    under_way(|bench| {
        let before = bench.model.motors[1].load;
        speeds(bench, 1.0, true);
        assert!(bench.pilot.servo().is_at_rest() && bench.model.powers == [0; 4]);
        assert!(bench.model.motors[1].load - before < 0.5 * 75.0);
        assert!(bench.finish(drop).unwrap().max_error_mm < 0.04);
        assert!(
            (bench.model.motors[1].load - 3000.0).abs() < 2.5,
            "{}",
            bench.model.motors[1].load
        );
    });
}

#[test]
fn a_blocked_motor_is_a_jam_within_a_second() {
    under_way(|bench| {
        let blocked = bench.model.motors[1].clone();
        let jam = std::iter::repeat_with(|| {
            bench.model.motors[1] = blocked.clone();
            bench.model.motors[1].speed = 0.0;
            bench.cycle(false)
        });
        let trouble = jam.take(200).find_map(Result::err);
        assert!(matches!(trouble, Some(Trouble::Jam { axis: 1, .. })), "{trouble:?}");
    });
}

#[test]
fn a_cut_of_three_days_ends_on_its_count() {
    let (program, ev3) = (Program::for_test("G93 G1 Y200 V200 F0.00023\nM2", 20.0), Ev3::default());
    let cut = program.on(&ev3);
    let mut pilot = Pilot::new(&ev3, Servo::new(&ev3, Law::Profile), spans(plan(&cut)));
    // A motor that is always exactly where a steady 200 mm in 260,870 s puts it.
    let (seconds, mut cycles) = (Fixed::new(1.0 / 32.0), 0);
    while pilot.waiting() != Some(Wait::End) {
        pilot.release();
        cycles += 1;
        let count = (f64::from(cycles) / 32.0 * 15_000.0 * 0.00023 / 60.0).round() as i32;
        let now = Reading { seconds, counts: [0, count, 0, 0], percent_per_volt: Fixed::ONE };
        pilot.step(&now, false).unwrap();
        assert!(pilot.servo().errors()[1].abs() <= 2, "after {cycles} cycles");
    }
    assert!((f64::from(cycles) / 32.0 - 60.0 / 0.00023).abs() < 0.2);
}
