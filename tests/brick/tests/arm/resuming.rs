//! The record of a cut, and going on from it.

use std::fs;
use std::process::Command;

use fake_brick::{Brick, arm_program};

use crate::{FINISHED, answer_the_guard, assert_at, brick_with};

/// A link, a closed square of 3 mm, and a long move on from where the square began.
const PART_AND_LINK: &str = "G1 X2 Y0 U2 V0 F60\nG1 X5 Y0 U5 V0 F40\nG1 X5 Y3 U5 V3 F40\n\
                             G1 X2 Y3 U2 V3 F40\nG1 X2 Y0 U2 V0 F40\nG1 X2 Y-20 U4 V-20 F5";

/// What `--replay --json` prints. The ARM program does it here, though any build can.
fn replay(brick: &Brick, name: &str) -> serde_json::Value {
    let mut command = Command::new("qemu-arm");
    command.arg(arm_program()).arg(brick.path(name)).args(["--replay", "--json"]);
    let output = command.output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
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

    // The same card in a brick whose wire is back at the origin.
    let again = brick_with(PART_AND_LINK);
    fs::rename(brick.path("home/cuts"), again.path("home/cuts")).unwrap();
    let (brick, mut furthest) = (again, 0.0_f64);
    let mut runner = brick.start(&["a.ngc"]);
    brick.see("Start a new sheet");
    brick.photograph("go-on");
    brick.accept("[Go on from ");
    brick.accept("It then follows the slot, still cold");
    brick.keep_the_origin();
    brick.accept("The next moves are cold.");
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
    let brick = brick_with(crate::LONG_MOVE);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("it is under way", || brick.wire()[0] > 3.0);
    brick.hardware().motors[1].blocked = true;
    runner.acknowledge("has jammed");
    let figures = replay(&brick, "home/cuts/0001-a.rec");
    assert!(figures["warnings"][0].as_str().unwrap().contains("shift motor on port B has jammed"));
    assert!(figures["max_error_mm"].as_f64().unwrap() > 0.2, "{figures}");

    let runner = brick.start(&["a.ngc"]);
    brick.see("[Go on from ");
    drop(runner);
    brick.store("home/a.ngc", &crate::program("G1 X81 Y70 U90 V60 F1"));
    let _runner = brick.start(&["a.ngc"]);
    brick.see("[Set the origin]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_card_that_takes_no_record_is_said_so_and_does_not_prevent_the_cut() {
    let brick = brick_with("G1 X1 Y0 U1 V0 F60");
    brick.store("home/cuts", "a file in the folder's place");
    let mut runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    brick.keep_the_origin();
    brick.accept("no record can be kept");
    brick.accept("[SWITCH ON THE WIRE]");
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [1.0, 0.0, 1.0, 0.0]);
}
