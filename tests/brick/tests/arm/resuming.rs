//! The record of a cut, and going on from it.

use std::fs;
use std::process::Command;

use fake_brick::{Brick, Button, Tacho, arm_program};

use crate::{
    CALIBRATED, FINISHED, LONG_MOVE, answer_the_guard, assert_at, brick_with, go_on, program,
};

/// A link, a closed square of 3 mm, and a long move on from where the square began.
const PART_AND_LINK: &str = "G1 X2 Y0 U2 V0 F60\nG1 X5 Y0 U5 V0 F40\nG1 X5 Y3 U5 V3 F40\n\
                             G1 X2 Y3 U2 V3 F40\nG1 X2 Y0 U2 V0 F40\nG1 X2 Y-20 U4 V-20 F5";

/// What `--replay --json` prints. The ARM program does it here, though any build can.
pub(crate) fn replay(brick: &Brick, name: &str) -> serde_json::Value {
    let mut command = Command::new("qemu-arm");
    command.arg(arm_program()).arg(brick.path(name)).args(["--replay", "--json"]);
    let output = command.output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

/// The percentage from which `file` is offered to go on, which is never the choice that is marked.
#[track_caller]
pub(crate) fn offer(brick: &Brick, file: &str) -> Option<u32> {
    let mut runner = brick.start(&[file]);
    let lines = brick.see("Not this file");
    brick.choose("Not this file");
    runner.status();
    assert!(!lines.iter().any(|line| line.starts_with("[Go on")), "{lines:?}");
    lines.iter().find_map(|line| line.strip_prefix("Go on from ")?.strip_suffix('%')?.parse().ok())
}

/// Cuts `a.ngc` until the wire is at `x`.
fn abandon_at(brick: &Brick, x: f64) {
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("it is under way", || brick.wire()[0] > x);
    brick.press(Button::Up);
    brick.choose("Abandon the cut");
    runner.acknowledge("The cut was abandoned.");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn after_back_the_cut_goes_on_along_its_slot_and_both_runs_leave_a_record() {
    let brick = brick_with(PART_AND_LINK);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("it is well into the link", || brick.wire()[1] < -12.0);
    runner.signal(-runner.id(), libc::SIGKILL);
    runner.status();
    answer_the_guard(&brick);
    let stopped = brick.wire()[1];
    let killed = replay(&brick, "home/cuts/0001-a.rec");
    assert!(killed["finished"] == false && killed["simulated"] == false, "{killed}");

    brick.hardware().motors.iter_mut().for_each(Tacho::put_back);
    let (mut runner, mut furthest) = (brick.start(&["a.ngc"]), 0.0_f64);
    brick.see("Start a new sheet");
    brick.photograph("go-on");
    go_on(&brick);
    brick.until("it asks for heat", || {
        furthest = furthest.max(brick.wire()[0]);
        brick.screen().join(" ").contains("SWITCH ON")
    });
    let y = brick.wire()[1];
    assert!(furthest < 2.3, "it went round the finished part, to {furthest}");
    assert!(y > stopped + 1.0 && y < -2.0, "it is heated at {y}, and stopped at {stopped}");
    assert_at(&brick, [2.0, y, 2.0 - y / 10.0, y]);
    brick.accept("[SWITCH ON THE WIRE]");
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [2.0, -20.0, 4.0, -20.0]);

    let figures = replay(&brick, "home/cuts/0002-a.rec");
    let number = |key: &str| figures[key].as_f64().unwrap();
    assert!(figures["finished"] == true && number("rms_error_mm") < 0.05, "{figures}");
    assert!(number("seconds") > 5.0 && (figures["volts"][1].as_f64().unwrap() - 7.8).abs() < 0.01);
    let _runner = brick.start(&["a.ngc"]);
    brick.see("[Set the origin]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_jam_is_in_the_record_and_a_changed_file_is_not_offered_to_go_on() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("it is under way", || brick.wire()[0] > 3.0);
    brick.hardware().motors[1].blocked = true;
    runner.acknowledge("has jammed");
    let figures = replay(&brick, "home/cuts/0001-a.rec");
    assert!(figures["warnings"][0].as_str().unwrap().contains("shift motor on port B has jammed"));
    assert!(figures["max_error_mm"].as_f64().unwrap() > 0.2, "{figures}");

    assert!(offer(&brick, "a.ngc").is_some());
    brick.store("home/a.ngc", &program("G1 X81 Y70 U90 V60 F1"));
    assert_eq!(offer(&brick, "a.ngc"), None);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn only_the_machines_last_cut_goes_on_and_not_from_a_copy_or_with_other_gears() {
    let brick = brick_with(LONG_MOVE);
    brick.store("home/other/a.ngc", &program(LONG_MOVE));
    brick.store("home/b.ngc", &program("G1 X1 U1 F60"));
    abandon_at(&brick, 8.0);
    assert_eq!((offer(&brick, "./a.ngc"), offer(&brick, "other/a.ngc")), (Some(10), None));

    brick.store("home/ev3.toml", &format!("{CALIBRATED}shift.reversed = true"));
    assert_eq!(offer(&brick, "a.ngc"), None);
    brick.store("home/ev3.toml", CALIBRATED);

    // As a full card could leave it.
    brick.store("home/cuts/0002-a.rec", "");
    assert_eq!(offer(&brick, "a.ngc"), None);
    fs::remove_file(brick.path("home/cuts/0002-a.rec")).unwrap();

    assert_eq!(offer(&brick, "a.ngc"), Some(10));
    let mut runner = brick.start(&["b.ngc"]);
    brick.begin_cut();
    runner.acknowledge(FINISHED);
    assert_eq!(offer(&brick, "a.ngc"), None);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_stop_in_the_slot_keeps_the_place_and_a_new_sheet_gives_it_up() {
    let brick = brick_with(LONG_MOVE);
    abandon_at(&brick, 8.0);
    let mut runner = brick.start(&["a.ngc"]);
    go_on(&brick);
    brick.see("Any button halts");
    brick.press(Button::Up);
    brick.choose("Abandon the cut");
    runner.acknowledge("The cut was abandoned.");
    assert_eq!(offer(&brick, "a.ngc"), Some(10));

    let mut runner = brick.start(&["a.ngc"]);
    brick.choose("Start a new sheet");
    brick.keep_the_origin();
    brick.choose("Abandon the cut");
    runner.acknowledge("The cut was abandoned.");
    assert_eq!(offer(&brick, "a.ngc"), None);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_cut_does_not_go_on_unless_the_user_says_that_the_sheet_has_not_moved() {
    let brick = brick_with(LONG_MOVE);
    abandon_at(&brick, 8.0);
    let (stopped, mut runner) = (brick.wire(), brick.start(&["a.ngc"]));
    brick.choose("Go on from 10%");
    brick.accept("turned or pushed by hand? [No, or I am not sure]");
    assert_eq!(runner.status().code(), Some(1));
    assert!(brick.stderr().contains("a sheet that has moved"), "{}", brick.stderr());
    assert_eq!(brick.wire(), stopped);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn encoders_that_a_second_brickrun_zeroes_are_named_and_are_not_taken_for_progress() {
    for is_halted in [false, true] {
        // On the way back, a count of zero looks like the end of the cut.
        let brick = brick_with("G1 X20 U20 F6\nG1 X0 U0 F6");
        let mut runner = brick.start(&["a.ngc"]);
        brick.begin_cut();
        brick.until("it is out", || brick.wire()[0] > 19.0);
        brick.until("it is on its way back", || brick.wire()[0] < 15.9);
        if is_halted {
            brick.press(Button::Up);
            brick.see("Halted at");
        }
        let reached = (40.0 - brick.wire()[0]) / 40.0 * 100.0;
        brick.hardware().motors.iter_mut().for_each(Tacho::reset);
        if is_halted {
            crate::resume(&brick);
        }
        assert_eq!(runner.acknowledge("Another program reset the motors").code(), Some(1));
        let offered = f64::from(offer(&brick, "a.ngc").unwrap());
        // The motor leads the wire by its play, and the percentage is rounded down.
        assert!((-0.1..1.2).contains(&(reached - offered)), "{offered}% for {reached}%");
    }
}
