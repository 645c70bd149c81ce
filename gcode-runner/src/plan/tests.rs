use gcode_spec::ev3::Ev3;

use super::*;
use crate::program::course::{rough, through};
use crate::sim::Stray;

fn planned(program: &Program) -> Vec<Checkpoint> {
    let ev3 = Ev3::default();
    std::iter::once(Checkpoint::default()).chain(plan(&program.on(&ev3))).collect()
}

fn rough_courses() -> impl Iterator<Item = Program> {
    (0..12).map(|seed| rough(seed, 150, [5.0, 20.0, 100.0][seed as usize % 3]))
}

#[test]
fn a_straight_move_takes_its_time_and_one_ramp() {
    // 10 mm at 2 mm/s is 150 counts a second for the shift motor. Two ramps lose one's time.
    let checkpoints = planned(&Program::for_test("G1 Y10 V10 F120\nM2", 20.0));
    let end = checkpoints.last().unwrap();
    let ramp = 150.0 / Ev3::default().motors[1].acceleration;
    assert!((end.seconds - (5.0 + ramp)).abs() < 1e-9, "{}", end.seconds);
    assert_eq!((end.counts, end.wait), ([0.0, 750.0, 0.0, 0.0], Some(Wait::End)));
}

#[test]
fn a_move_too_fast_for_a_motor_runs_at_its_top_speed_with_a_warning() {
    let (program, mut ev3) = (Program::for_test("G1 Y84 V84 F240\nM2", 20.0), Ev3::default());
    // Half of what the move asks for.
    ev3.motors[1].top_speed = 150.0;
    let (timing, motor) = (Timing::of(&program.on(&ev3)), &ev3.motors[1]);
    let expected = 84.0 * 75.0 / motor.top_speed + motor.top_speed / motor.acceleration;
    assert!((timing.seconds - expected).abs() < 1e-9, "{timing:?}");
    assert!(timing.warning(&program).unwrap().brief.contains("more time than is programmed"));
}

#[test]
fn no_motor_passes_its_speed_or_acceleration() {
    let motors = Ev3::default().motors;
    for program in rough_courses() {
        for pair in planned(&program).windows(2) {
            let (from, to, seconds) = (pair[0], pair[1], pair[1].seconds - pair[0].seconds);
            for (axis, motor) in motors.iter().enumerate() {
                let (before, after) = (from.velocity[axis], to.velocity[axis]);
                assert!(after.abs() <= motor.top_speed + 1e-6, "{to:?}");
                assert!((after - before).abs() <= motor.acceleration * seconds + 1e-4, "{pair:?}");
                // The velocities are those of the positions, and not merely small.
                let travel = to.counts[axis] - from.counts[axis];
                assert!((travel - (before + after) / 2.0 * seconds).abs() < 1.0, "{pair:?}");
            }
        }
    }
}

#[test]
fn the_wire_stays_within_the_tolerance_and_reaches_every_corner() {
    let ev3 = Ev3::default();
    for program in rough_courses() {
        let cut = program.on(&ev3);
        let mut stray = Stray::new(&cut);
        for pair in planned(&program).windows(2) {
            let (from, to, seconds) = (pair[0], pair[1], pair[1].seconds - pair[0].seconds);
            let samples = (seconds / 0.001).clamp(1.0, 100.0) as u32;
            for share in (1..=samples).map(|sample| f64::from(sample) / f64::from(samples)) {
                let chord = step(from.counts, difference(from.counts, to.counts), share);
                let bulge = seconds * share * (share - 1.0) / 2.0;
                let counts = step(chord, difference(from.velocity, to.velocity), bulge);
                stray.observe(ev3.wire(counts, cut.faces), to.index);
            }
        }
        let (worst, index) = stray.worst();
        assert!((0.01..=0.02).contains(&worst), "{worst} mm in move {index}");
    }
}

#[test]
fn a_swing_through_upright_is_divided_though_its_middle_lies_on_the_chord() {
    let program = through(&[[0.0, 0.0, -16.0, 0.0], [30.0, 0.0, 46.0, 0.0]], 20.0);
    assert!(planned(&program).iter().filter(|each| each.index == 1).count() > 40);
}

#[test]
fn the_wire_rests_only_where_the_program_does() {
    for program in rough_courses() {
        let checkpoints = planned(&program);
        let still = |each: &Checkpoint| each.velocity.iter().all(|speed| speed.abs() < 1.0);
        let rests = checkpoints.windows(2).filter(|pair| pair.iter().all(still));
        assert!(rests.map(|pair| pair[1].seconds - pair[0].seconds).sum::<f64>() < 0.01);
    }
}

#[test]
fn a_square_corner_and_the_end_of_a_slit_cost_under_a_tenth_of_a_second_each() {
    let path = [[17.0, 0.0, 17.0, 0.0], [17.0; 4], [17.0, 0.0, 17.0, 0.0]];
    let seconds = planned(&through(&path, 20.0)).last().unwrap().seconds;
    // Starting and stopping along y each lose half of the time that they take.
    let ends = 1.7 * 75.0 / Ev3::default().motors[1].acceleration;
    assert!((30.0..30.2).contains(&(seconds - ends)), "{seconds}");
}

#[test]
fn thousands_of_tiny_moves_keep_their_speed_beyond_the_look_ahead() {
    let circle = (1..=3000).map(|i| {
        let (sin, cos) = (f64::from(i) * std::f64::consts::TAU / 3000.0).sin_cos();
        [20.0 * sin, 20.0 - 20.0 * cos, 20.0 * sin, 20.0 - 20.0 * cos]
    });
    let seconds = planned(&through(&circle.collect::<Vec<_>>(), 20.0)).last().unwrap().seconds;
    assert!((seconds - 40.0 * std::f64::consts::PI / 1.7).abs() < 0.15, "{seconds}");
}

#[test]
fn a_dwell_and_a_pause_are_met_at_rest() {
    let program = Program::for_test("G1 X2 U2 F120\nG4 P2.5\nM0\nG1 X4 U4\nM2", 20.0);
    let checkpoints = planned(&program);
    let at = checkpoints.iter().position(|each| each.wait == Some(Wait::Pause)).unwrap();
    let [arrived, dwelt, paused] = checkpoints[at - 2..=at] else { unreachable!() };
    assert_eq!((arrived.velocity, paused.line), ([0.0; 4], 3));
    assert!((dwelt.seconds - arrived.seconds - 2.5).abs() < 1e-12);
}
