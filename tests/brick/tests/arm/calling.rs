//! The call to switch off the wire: what does not silence it, and that a standing wire sets it off.

use fake_brick::{Brick, Button, Colour};

use crate::{FINISHED, LONG_MOVE, answer_the_guard, assert_at, assert_keeps_calling};
use crate::{assert_nobody_calls, assert_stopped, brick_with, resume};

/// Presses every button, every half second for the first seconds of a call.
fn press_in_a_fright(brick: &Brick) {
    use Button::{Back, Centre, Down, Left, Right, Up};
    for _ in 0..5 {
        brick.wait(0.5);
        [Back, Centre, Up, Down, Left, Right].into_iter().for_each(|button| brick.press(button));
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn after_back_neither_an_early_press_nor_any_later_back_silences_the_guard() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    runner.signal(-runner.id(), libc::SIGKILL);
    brick.see("The program was killed");
    press_in_a_fright(&brick);
    assert_keeps_calling(&brick);
    brick.press(Button::Back);
    assert_keeps_calling(&brick);
    runner.status();
    answer_the_guard(&brick);
    assert_nobody_calls(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn after_a_jam_an_early_press_does_not_silence_the_call() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.hardware().motors[1].blocked = true;
    brick.see("has jammed");
    press_in_a_fright(&brick);
    assert_keeps_calling(&brick);
    assert_eq!(runner.acknowledge("has jammed").code(), Some(1));
    assert_nobody_calls(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_long_dwell_is_a_pause_in_which_the_brick_calls() {
    let brick = brick_with("G1 X3 U3 F40\nG4 P250\nG1 X6 U6 F40");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see("[SWITCH OFF THE WIRE] Paused by the file at");
    brick.see("line 10.");
    // Longer than the dwell, after which the wire may be cold.
    (0..26).for_each(|_| assert_keeps_calling(&brick));
    assert_at(&brick, [3.0, 0.0, 3.0, 0.0]);
    assert_stopped(&brick);
    resume(&brick);
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [6.0, 0.0, 6.0, 0.0]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_file_that_switches_the_heat_off_calls_until_that_is_confirmed() {
    let brick = brick_with("G1 X1 U1 F60\nM5\nG1 X0 U0 F60");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see("The next moves are cold.");
    press_in_a_fright(&brick);
    assert_keeps_calling(&brick);
    assert_at(&brick, [1.0, 0.0, 1.0, 0.0]);
    brick.choose("It is off: go on");
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_wire_that_was_asked_for_in_the_foam_and_left_there_is_called_for() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    brick.keep_the_origin();
    // At the origin it is outside the foam.
    brick.wait(30.0);
    assert_eq!((brick.beeps(), brick.hardware().lights.colours()), (0, [Colour::Amber; 2]));
    brick.accept("[SWITCH ON THE WIRE]");
    brick.until("it is under way", || brick.wire()[0] > 1.0);
    brick.press(Button::Up);
    brick.choose("Resume");
    brick.see("[SWITCH ON THE WIRE]");
    brick.see("It may be standing hot in the foam.");
    assert_keeps_calling(&brick);
    resume(&brick);
    brick.see("Any button halts");
}
