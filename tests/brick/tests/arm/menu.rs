//! The menu, and what is refused before anything moves.

use std::time::{Duration, Instant};

use fake_brick::{Brick, Button};
use gcode_spec::ev3::MotorKind;

use crate::{LONG_MOVE, assert_at, assert_stopped, brick_with, program};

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
fn the_menu_lists_home_and_card_and_cuts_the_file_that_is_chosen() {
    let brick = Brick::default();
    let others =
        ["home/yak/sheet-01.ngc", "home/Aileron é.ngc", "home/yak/job.json", "home/.old/a.ngc"];
    for name in others.into_iter().chain(["boot/flash/._FIN.NGC", "boot/flash/uEnv.txt"]) {
        brick.store(name, &program(LONG_MOVE));
    }
    brick.store("boot/flash/FIN.NGC", &program("G1 X4 Y2 U3 V2 F20"));
    let mut runner = brick.start(&[]);
    let listed = ["[Aileron é.ngc]", "yak/sheet-01.ngc", "SD:FIN.NGC", "Calibrate", "Quit"];
    assert_eq!(brick.see("Centre chooses")[1..6], listed);
    brick.photograph("menu");
    brick.press(Button::Down);
    brick.press(Button::Down);
    brick.accept("[SD:FIN.NGC] Calibrate");
    brick.see("[SD:FIN.NGC] Size  4 x 2 mm Foam  20 mm thick Time  0:03 Moves 1");
    brick.photograph("summary");
    brick.begin_cut();
    brick.accept("[SWITCH OFF THE WIRE] The cut is finished.");
    assert_at(&brick, [4.0, 2.0, 3.0, 2.0]);
    brick.see("[SD:FIN.NGC] Calibrate");
    brick.choose("Quit");
    assert_eq!(runner.status().code(), Some(0));
    assert_stopped(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_long_menu_scrolls_and_an_empty_one_says_where_files_go() {
    let brick = Brick::default();
    let mut runner = brick.start(&[]);
    brick.see("No .ngc files were found. Copy them to the home folder or to the card.");
    brick.choose("Quit");
    assert!(runner.status().success());

    (1..=30).for_each(|sheet| brick.store(&format!("home/{sheet:02}.ngc"), ""));
    let _runner = brick.start(&[]);
    brick.see("[01.ngc]");
    [Button::Right, Button::Right, Button::Up].into_iter().for_each(|button| brick.press(button));
    assert_eq!(brick.see("15.ngc [16.ngc] 17.ngc").len(), 10);
    [Button::Left, Button::Left, Button::Up].into_iter().for_each(|button| brick.press(button));
    brick.see("30.ngc Calibrate [Quit]");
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
    for choice in ["Not now", "Cut anyway"] {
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
    brick.hardware().writable_from = Instant::now() + Duration::from_millis(700);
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
    let mut second = brick.start(&["b.ngc"]);
    brick.accept("[Set the origin]");
    assert_eq!(second.status().code(), Some(1));
    assert!(brick.stderr().contains("another gcode-runner is using the motor on port A"));
    assert!(brick.hardware().motors.iter().all(|motor| motor.running));
}
