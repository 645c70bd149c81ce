//! The ARM program on the fake brick, in real time. `make test-brick` runs these.
#![cfg(target_os = "linux")]

mod calibrating;
mod cutting;
mod kernel;
mod menu;
mod resuming;
mod ways_out;

use std::time::Duration;

use fake_brick::{Brick, Colour};

/// A whole file as the compiler writes it, around `moves`.
fn program(moves: &str) -> String {
    let header = "(stl2gcode format=1 axes=XYUV feed=xy dwell=seconds)\n\
                  (stl2gcode xy_z=0 uv_z=20)\n(stl2gcode thickness=20 kerf=1.5)\n";
    format!("{header}G21\nG90\nG93\nM3 S50\nG4 P0.2\n{moves}\nM5\nG94\nM2\n")
}

/// A brick with `a.ngc` in its home folder.
fn brick_with(moves: &str) -> Brick {
    let brick = Brick::default();
    brick.store("home/a.ngc", &program(moves));
    brick
}

/// A minute in which all four motors run.
const LONG_MOVE: &str = "G1 X80 Y70 U90 V60 F1";

const FINISHED: &str = "[SWITCH OFF THE WIRE] The cut is finished.";

/// For longer than a guard waits between its calls.
#[track_caller]
fn assert_nobody_calls(brick: &Brick) {
    brick.clear_screen();
    std::thread::sleep(Duration::from_secs(3));
    assert_eq!(brick.screen(), [""; 0]);
    assert_eq!(brick.hardware().lights.colours(), [Colour::Green; 2]);
}

/// Answers the guard's call, and waits for it to go.
#[track_caller]
fn answer_the_guard(brick: &Brick) {
    brick.see("Any button: it is off");
    brick.until("the lights are red", || brick.hardware().lights.colours() == [Colour::Red; 2]);
    brick.press(fake_brick::Button::Left);
    brick.until("they are green", || brick.hardware().lights.colours() == [Colour::Green; 2]);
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
