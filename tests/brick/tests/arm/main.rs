//! The ARM program on the fake brick, by that brick's clock. `make test-brick` runs these.
#![cfg(target_os = "linux")]

mod calibrating;
mod calling;
mod cutting;
mod kernel;
mod menu;
mod refusals;
mod released;
mod resuming;
mod ways_out;

use fake_brick::{Brick, Button, Colour};

/// A whole file as the compiler writes it, around `moves`.
fn program(moves: &str) -> String {
    let header = "(stl2gcode format=1 axes=XYUV feed=xy dwell=seconds)\n\
                  (stl2gcode xy_z=0 uv_z=20)\n(stl2gcode thickness=20 kerf=1.5)\n";
    format!("{header}G21\nG90\nG93\nM3 S50\nG4 P0.2\n{moves}\nM5\nG94\nM2\n")
}

/// A profile that counts as calibrated, since it states the delay.
const CALIBRATED: &str = "[ev3]\ndelay = 0.0125\n";

fn calibrated_brick() -> Brick {
    let brick = Brick::default();
    brick.store("home/ev3.toml", CALIBRATED);
    brick
}

/// A calibrated brick with `a.ngc` in its home folder.
fn brick_with(moves: &str) -> Brick {
    let brick = calibrated_brick();
    brick.store("home/a.ngc", &program(moves));
    brick
}

/// A minute in which all four motors run.
const LONG_MOVE: &str = "G1 X80 Y70 U90 V60 F1";

const FINISHED: &str = "[SWITCH OFF THE WIRE] The cut is finished.";

/// For longer than anything waits between its calls.
#[track_caller]
fn assert_nobody_calls(brick: &Brick) {
    brick.clear_screen();
    let beeps = brick.beeps();
    brick.wait(5.0);
    assert_eq!((brick.screen(), brick.beeps()), (vec![], beeps));
    assert_eq!(brick.hardware().lights.colours(), [Colour::Green; 2]);
}

/// For ten seconds, with a beep about every two.
#[track_caller]
fn assert_keeps_calling(brick: &Brick) {
    brick.see("[SWITCH OFF THE WIRE]");
    let beeps = brick.beeps();
    brick.wait(10.0);
    assert!(brick.beeps() >= beeps + 4, "{beeps} beeps, and then {}", brick.beeps());
    assert!(brick.screen().contains(&"[SWITCH OFF THE WIRE]".into()), "{:?}", brick.screen());
    assert_eq!(brick.hardware().lights.colours(), [Colour::Red; 2]);
}

/// Answers the guard's call, and waits for it to go.
#[track_caller]
fn answer_the_guard(brick: &Brick) {
    brick.until("the lights are red", || brick.hardware().lights.colours() == [Colour::Red; 2]);
    brick.answer_the_call("[Stopped]");
    brick.until("they are green", || brick.hardware().lights.colours() == [Colour::Green; 2]);
}

/// From a halt or a pause.
#[track_caller]
fn resume(brick: &Brick) {
    brick.choose("Resume");
    brick.accept("[SWITCH ON THE WIRE]");
}

/// From the summary of a file whose cut stopped, until the cold wire sets off along the slot.
#[track_caller]
fn go_on(brick: &Brick) {
    brick.see("[Not this file] Go on from ");
    brick.press(Button::Down);
    brick.accept("[Go on from ");
    brick.choose("Yes, it has not moved");
    brick.accept("It then follows the slot, still cold");
    brick.keep_the_origin();
    brick.choose("It is off: go on");
}

#[track_caller]
fn assert_stopped(brick: &Brick) {
    let hardware = brick.hardware();
    for motor in hardware.motors.iter().filter(|motor| motor.plugged) {
        assert!(!motor.running && motor.duty == 0, "{motor:?}");
    }
    assert_eq!(hardware.refused, [""; 0]);
}

#[track_caller]
fn assert_at(brick: &Brick, expected: [f64; 4]) {
    let wire = brick.wire();
    let near = wire.iter().zip(expected).all(|(is, should)| (is - should).abs() < 0.07);
    assert!(near, "the wire is at {wire:?}, not at {expected:?}");
}
