//! Calibration, from the menu and from the command line.

use std::fs;

use fake_brick::{Brick, Button};
use gcode_spec::Machine;

use crate::{FINISHED, assert_at, assert_nobody_calls, assert_stopped, brick_with};

/// Its owner has the shift motor the wrong way round.
const OLD: &str = "kerf = 1.2 # measured\n[ev3.shift]\nreversed = true\n";

/// Watches each axis, and answers as someone beside the machine would.
pub(crate) fn confirm_directions(brick: &Brick) {
    for axis in 0..4 {
        brick.accept("[Move it]");
        brick.see("[Show me again]");
        let [x, y, u, v] = brick.wire();
        let moved = [x, y, u - x, v - y][axis];
        assert!(moved.abs() > 1.0, "axis {axis} moved by {moved}");
        brick.photograph("direction");
        brick.choose(if moved > 0.0 { "Yes" } else { "No, the opposite way" });
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn calibration_measures_the_motors_mends_a_direction_keeps_the_old_profile_and_then_cuts() {
    let brick = brick_with("G1 X3 Y3 U5 V2 F20");
    brick.store("home/ev3.toml", OLD);
    brick.hardware().motors.iter_mut().for_each(|motor| motor.make_springy(0.015));
    let _runner = brick.start(&[]);
    brick.accept("[Calibrate] a.ngc Quit");
    brick.accept("[It has room: start]");
    brick.see("Measuring tilt");
    brick.see("Trying gains");
    confirm_directions(&brick);
    brick.see("Saved as ev3.toml. The last is kept as ev3-old-1.toml. The machine was steady at 2");
    brick.photograph("calibrated");
    assert_stopped(&brick);
    assert_eq!(fs::read_to_string(brick.path("home/ev3-old-1.toml")).unwrap(), OLD);

    let machine = Machine::load(brick.path("home/ev3.toml")).unwrap();
    let ev3 = machine.ev3.unwrap();
    assert!(machine.kerf == 1.2 && (0.01..0.035).contains(&ev3.delay.unwrap()), "{ev3:?}");
    // The fake's motors have 1.2 times the published friction, and with the bow 1.08 times the lag.
    let truths = [
        (121.0, 0.113, 0.576),
        (121.0, 0.113, 0.576),
        (197.0, 0.084, 1.464),
        (197.0, 0.084, 1.464),
    ];
    for (motor, (speed_per_volt, lag, friction)) in ev3.motors.iter().zip(truths) {
        assert!(
            !motor.reversed && (motor.speed_per_volt / speed_per_volt - 1.0).abs() < 0.1,
            "{motor:?}"
        );
        assert!(
            (motor.lag / lag - 1.0).abs() < 0.3 && (motor.friction - friction).abs() < 0.3,
            "{motor:?}"
        );
    }

    let text = fs::read_to_string(brick.path("home/ev3.toml")).unwrap();
    let short = Machine::read("ev3.toml", &text.as_bytes()[..text.find("reversed").unwrap()]);
    assert!(short.unwrap_err().to_string().contains("the profile was cut short"));

    let origin = brick.wire();
    assert!(origin.iter().all(|mm| mm.abs() < 0.2), "{origin:?}");
    brick.press(Button::Centre);
    brick.accept("[a.ngc] Calibrate Quit");
    brick.see("with ev3.toml");
    brick.begin_cut();
    brick.see(FINISHED);
    assert_at(&brick, std::array::from_fn(|i| origin[i] + [3.0, 3.0, 5.0, 2.0][i]));
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_button_or_a_blocked_axis_stops_calibration_and_nothing_is_written() {
    for (is_blocked, cause) in
        [(false, "calibration was stopped"), (true, "port A was stopped by something")]
    {
        let brick = Brick::default();
        brick.store("home/ev3.toml", OLD);
        let mut runner = brick.start(&["--calibrate"]);
        brick.accept("[It has room: start]");
        brick.until("the drive runs", || brick.hardware().motors[0].load() > 30.0);
        if is_blocked {
            brick.hardware().motors[0].blocked = true;
        } else {
            brick.press(Button::Up);
        }
        assert_eq!(runner.status().code(), Some(1));
        assert!(brick.stderr().contains(cause), "{}", brick.stderr());
        assert_stopped(&brick);
        assert_eq!(fs::read_dir(brick.path("home")).unwrap().count(), 1);
        assert_eq!(fs::read_to_string(brick.path("home/ev3.toml")).unwrap(), OLD);
        assert_nobody_calls(&brick);
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_machine_that_was_never_calibrated_is_offered_that_before_its_cut() {
    let brick = brick_with("G1 X3 Y3 U5 V2 F20");
    fs::remove_file(brick.path("home/ev3.toml")).unwrap();
    let mut runner = brick.start(&["a.ngc"]);
    brick.see("This machine has not been calibrated");
    brick.choose("Cut anyway");
    brick.see("with no ev3.toml");
    brick.choose("Not this file");
    runner.status();

    let _runner = brick.start(&["a.ngc"]);
    brick.accept("[Calibrate first]");
    brick.accept("[It has room: start]");
    confirm_directions(&brick);
    brick.accept("Saved as ev3.toml. The machine");
    brick.see("with ev3.toml [Set the origin]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_full_card_is_found_before_anything_is_measured() {
    let brick = Brick::default();
    let mut runner = brick.start_on_full_card(&["--calibrate"]);
    assert_eq!(runner.status().code(), Some(1));
    let said = "ev3.toml cannot be written (no storage space)";
    assert!(brick.stderr().contains(said), "{}", brick.stderr());
    assert_eq!(brick.hardware().motors.each_ref().map(|motor| motor.top_speed), [0.0; 4]);
}
