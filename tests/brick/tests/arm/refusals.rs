//! What is refused before anything moves.

use std::time::Duration;

use fake_brick::{Brick, Button};
use gcode_spec::Machine;
use gcode_spec::ev3::MotorKind;

use crate::{CALIBRATED, LONG_MOVE, brick_with, program};

/// Runs `a.ngc` as far as it goes without jogging, and checks that it was refused for `cause`.
#[track_caller]
fn assert_refused(brick: &Brick, cause: &str) {
    let mut runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    assert_eq!(runner.status().code(), Some(1));
    assert!(brick.stderr().contains(cause), "{}", brick.stderr());
    assert_eq!(brick.hardware().motors.each_ref().map(|motor| motor.top_speed), [0.0; 4]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_bad_file_is_explained_on_the_screen_and_the_menu_comes_back() {
    let brick = brick_with("G1 X1 Y1 U1 V1 F60\nG1 X1 Y1 U30 V1 F60");
    let whole = program(LONG_MOVE);
    brick.store("home/b.ngc", &whole[..whole.find("V60").unwrap() + 2]);
    let _runner = brick.start(&[]);
    brick.accept("[a.ngc] b.ngc");
    brick.see("Line 10: The wire would tilt 55.41 degrees, past the limit of 40.");
    brick.photograph("refused");
    brick.press(Button::Centre);
    brick.see("[a.ngc] b.ngc");
    brick.press(Button::Down);
    brick.accept("[b.ngc] Calibrate");
    brick.see("Line 9: The file was cut off");
    assert_eq!(brick.wire(), [0.0; 4]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_missing_motor_is_reported_before_the_start() {
    let brick = brick_with(LONG_MOVE);
    brick.hardware().motors[3].plugged = false;
    assert_refused(&brick, "port D has no motor");
    let _runner = brick.start(&[]);
    brick.accept("[a.ngc] Calibrate");
    brick.accept("[Set the origin]");
    brick.see("Port D has no motor. The steer axis needs a Medium motor there.");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_wrong_motor_is_reported_before_the_start() {
    let brick = brick_with(LONG_MOVE);
    brick.hardware().motors[1].kind = MotorKind::Medium;
    assert_refused(&brick, "port B has a Medium motor");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_flat_battery_is_reported_before_the_start() {
    let brick = brick_with(LONG_MOVE);
    brick.hardware().volts = 6.2;
    assert_refused(&brick, "the battery is flat: 6.20 V");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_battery_that_is_unlikely_to_finish_is_warned_of_and_the_user_decides() {
    let brick = brick_with("G1 X3000 Y0 U3000 V0 F0.0334");
    brick.hardware().volts = 6.75;
    let _runner = brick.start(&[]);
    for choice in ["Do not cut", "Cut anyway"] {
        brick.accept("[a.ngc] Calibrate");
        brick.accept("[Set the origin]");
        brick.see("The battery may last only 18 min, and this cut takes 30 min.");
        brick.choose(choice);
    }
    brick.see("stand it upright");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_motor_that_udev_has_not_yet_opened_up_is_waited_for() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start(&["a.ngc"]);
    brick.see("[Set the origin]");
    brick.hardware().writable_from = brick.now() + Duration::from_millis(700);
    brick.press(Button::Centre);
    brick.see("stand it upright");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_second_runner_leaves_the_first_ones_motors_alone() {
    let brick = brick_with(LONG_MOVE);
    let first = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.store("home/b.ngc", &program("G1 X1 U1 F60"));
    // Frozen, so that it leaves the buttons and the screen to the second.
    first.signal(first.id(), libc::SIGSTOP);
    brick.see("The program has frozen");
    let mut second = brick.start(&["b.ngc"]);
    brick.accept("[Set the origin]");
    assert_eq!(second.status().code(), Some(1));
    assert!(brick.stderr().contains("another gcode-runner is using the motor on port A"));
    assert!(brick.hardware().motors.iter().all(|motor| motor.running));
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_full_card_refuses_the_cut_since_an_older_record_would_pass_for_its_own() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start_on_full_card(&[]);
    brick.accept("[a.ngc] Calibrate");
    brick.accept("[Set the origin]");
    brick.see("No record of the cut can be kept in cuts (no storage space).");
    assert_eq!(brick.wire(), [0.0; 4]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn no_cut_starts_after_the_guard_has_died() {
    let brick = brick_with(LONG_MOVE);
    let runner = brick.start(&[]);
    brick.accept("[a.ngc] Calibrate");
    runner.kill_child(runner.watcher());
    brick.accept("[Set the origin]");
    brick.see("[a.ngc] The motors' guard has died.");
    assert_eq!(brick.hardware().motors.each_ref().map(|motor| motor.top_speed), [0.0; 4]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_profile_that_was_cut_short_is_refused_by_its_name() {
    let brick = brick_with(LONG_MOVE);
    let whole = Machine::built_in().next().unwrap().1;
    brick.store("home/ev3.toml", &whole[..whole.rfind("reversed").unwrap()]);
    let _runner = brick.start(&[]);
    brick.accept("[a.ngc] Calibrate");
    brick.see("The profile ev3.toml is wrong. The profile was cut short");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn gains_that_may_shake_the_bow_or_are_a_simulations_cut_nothing_until_a_calibration() {
    let simulated = format!("# Calibrated on a simulated machine.\n{CALIBRATED}");
    for (profile, why) in [
        ("[ev3.tilt]\nproportional = 0.3\nderivative = 0.014", "may make the bow shake (tilt)"),
        (&simulated, "was calibrated on a simulated machine"),
    ] {
        let brick = brick_with(LONG_MOVE);
        brick.store("home/ev3.toml", profile);
        let mut runner = brick.start(&["a.ngc"]);
        brick.see(why);
        brick.see("[Calibrate first] Do not cut Up, Down");
        brick.choose("Do not cut");
        assert_eq!(runner.status().code(), Some(1));
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_file_that_is_in_doubt_is_not_cut_by_pressing_centre_alone() {
    // No motor leans the wire so quickly.
    let brick = brick_with("G1 X1 Y0 U12 V0 F19\nG1 X0 Y0 U-12 V0 F9.5");
    let _runner = brick.start(&[]);
    brick.accept("[a.ngc] Calibrate");
    brick.see("more time than is programmed");
    brick.accept("[Do not cut] Cut anyway");
    brick.accept("[a.ngc] Calibrate");
    brick.choose("Cut anyway");
    brick.see("[Set the origin]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn without_a_screen_nothing_runs() {
    let brick = brick_with(LONG_MOVE);
    std::fs::remove_file(brick.path("dev/fb0")).unwrap();
    let _runner = brick.start(&["a.ngc"]);
    brick.until("it says why", || brick.stderr().contains("/dev/fb0: the screen cannot be used"));
}
