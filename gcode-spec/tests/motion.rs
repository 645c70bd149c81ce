//! The model of Grbl's planner, against times worked out by hand.

use gcode_spec::{Machine, Wire};

/// The real seconds of each move of the XY end alone.
fn seconds(profile: &str, moves: &[([f64; 2], f64)]) -> Vec<f64> {
    let machine = Machine::read("", profile.as_bytes()).unwrap();
    let wires = moves.iter().map(|&(xy, seconds)| (Wire { xy, uv: [0.0; 2] }, seconds));
    let motion = machine.motion(Wire::default(), wires);
    (0..moves.len()).map(|index| motion.seconds_into(index, 1.0)).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
}

#[test]
fn without_an_acceleration_every_move_takes_its_written_time() {
    assert_eq!(seconds("kerf = 1", &[([9.0, 0.0], 2.0), ([0.0, 0.0], 3.0)]), [2.0, 3.0]);
}

#[test]
fn a_move_too_short_for_its_feed_is_a_triangle_of_speed_on_its_own_axis() {
    // Half of 10 mm from rest takes the root of 10 over the acceleration.
    let each = "acceleration = [10, 2.5, 1, 1]";
    assert_near(&seconds(each, &[([10.0, 0.0], 0.1)]), &[2.0]);
    assert_near(&seconds(each, &[([0.0, 10.0], 0.1)]), &[4.0]);
}

#[test]
fn a_straight_junction_costs_nothing_and_a_reversal_is_a_full_stop() {
    let run = |last| seconds("acceleration = 10", &[([100.0, 0.0], 10.0), ([last, 0.0], 10.0)]);
    assert_near(&run(200.0), &[10.5, 10.5]);
    assert_near(&run(0.0), &[11.0, 11.0]);
}

#[test]
fn a_right_angle_is_passed_at_the_speed_that_the_junction_deviation_allows() {
    // The arc's radius is 0.1 x (1 + root 2), and the acceleration across it is 10 x root 2.
    let corner = (10.0 * 2f64.sqrt() * 0.1 * (1.0 + 2f64.sqrt())).sqrt();
    let each = 10.5 + (10.0 - corner).powi(2) / 200.0;
    let path = [([100.0, 0.0], 10.0), ([100.0, 100.0], 10.0)];
    assert_near(&seconds("acceleration = 10\njunction_deviation = 0.1", &path), &[each, each]);
}

#[test]
fn braking_begins_as_many_moves_ahead_as_it_must() {
    let steps: Vec<_> = (1..=100).map(|mm| ([f64::from(mm), 0.0], 0.05)).collect();
    assert_near(&[seconds("acceleration = 10", &steps).iter().sum()], &[7.0]);
}

#[test]
fn linuxcnc_goes_no_faster_than_it_could_stop_within_a_move_while_uv_moves() {
    let seconds = |firmware: &str, moves_uv: bool| {
        let text = format!("acceleration = 50\ngcode.firmware = '{firmware}'");
        let machine = Machine::read("", text.as_bytes()).unwrap();
        let step = |k: u32| {
            let x = f64::from(k) / 2.0;
            (Wire { xy: [x, 0.0], uv: [if moves_uv { x } else { 0.0 }, 0.0] }, 0.05)
        };
        machine.motion(Wire::default(), (1..=100).map(step)).seconds_into(50, 1.0)
    };
    // At 25 mm/s², an axis stops within half a millimetre from 5 mm/s, and not from 10.
    assert!((seconds("linuxcnc", true) - 0.1).abs() < 1e-9);
    assert!((seconds("linuxcnc", false) - 0.05).abs() < 1e-9);
    assert!((seconds("grbl", true) - 0.05).abs() < 1e-9);
}
