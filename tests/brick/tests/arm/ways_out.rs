//! However a cut ends, all four motors stop and the user is told to switch off the wire.

use std::os::unix::process::ExitStatusExt;

use fake_brick::{Brick, Button, Colour, Runner};

use crate::{LONG_MOVE, answer_the_guard, assert_nobody_calls, assert_stopped, brick_with};

/// Waits until all four motors are under power.
fn under_way<'a>(brick: &'a Brick, qemu: &[&str]) -> Runner<'a> {
    let runner = brick.start_with(qemu, &["a.ngc"]);
    brick.begin_cut();
    let driven = || brick.hardware().motors.iter().all(|m| m.power() != 0 && m.load().abs() > 20.0);
    brick.until("all four motors run", driven);
    runner
}

/// The program says why it stopped, and ends only when that has been read.
#[track_caller]
fn assert_told(brick: &Brick, runner: &mut Runner, on_screen: &str, on_stderr: &str) {
    brick.see(on_screen);
    assert_stopped(brick);
    assert_eq!(runner.acknowledge(on_screen).code(), Some(1));
    assert!(brick.stderr().contains(on_stderr), "{}", brick.stderr());
}

/// The program has ended, and its guard is calling.
#[track_caller]
fn assert_safe(brick: &Brick, on_screen: &str, on_stderr: &str) {
    brick.see("[SWITCH OFF THE WIRE]");
    brick.until("the lights are red", || brick.hardware().lights.colours() == [Colour::Red; 2]);
    brick.see(on_screen);
    assert_stopped(brick);
    brick.until("it calls for the switch", || brick.stderr().contains("Switch off the wire."));
    assert!(brick.stderr().contains(on_stderr), "{}", brick.stderr());
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn sigint_sigterm_sighup_and_their_like_stop_the_motors() {
    use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let names = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"];
    for (signal, name) in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP].into_iter().zip(names) {
        let brick = brick_with(LONG_MOVE);
        let mut runner = under_way(&brick, &[]);
        runner.signal(-runner.id(), signal);
        assert_eq!(runner.status().code(), Some(1));
        assert_safe(&brick, &format!("Stopped by {name}."), &format!("stopped by {name}"));
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_signal_while_jogging_from_the_menu_stops_the_motor_and_ends_the_program() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = brick.start(&[]);
    brick.accept("[a.ngc] Calibrate");
    brick.accept("[Set the origin]");
    brick.see("stand it upright");
    brick.set(Button::Up, true);
    brick.until("it leans", || brick.hardware().motors[3].load() < -20.0);
    runner.signal(runner.id(), libc::SIGTERM);
    assert_eq!(runner.status().code(), Some(1));
    assert_safe(&brick, "Stopped by SIGTERM.", "stopped by SIGTERM");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn after_sigkill_to_the_process_or_its_group_the_watcher_stops_the_motors() {
    for group in [1, -1] {
        let brick = brick_with(LONG_MOVE);
        let mut runner = under_way(&brick, &[]);
        runner.signal(group * runner.id(), libc::SIGKILL);
        assert_eq!(runner.status().signal(), Some(libc::SIGKILL));
        assert_safe(&brick, "The program was killed", "its guard stopped the motors");
        brick.photograph("killed");
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn when_the_watcher_is_killed_too_the_backstop_stops_the_motors_and_calls() {
    let brick = brick_with(LONG_MOVE);
    let runner = under_way(&brick, &[]);
    runner.signal(runner.watcher(), libc::SIGKILL);
    runner.signal(-runner.id(), libc::SIGKILL);
    brick.until("it beeps", || brick.beeps() > 0);
    assert!(brick.stderr().contains("Switch off the wire."), "{}", brick.stderr());
    assert_eq!(brick.hardware().lights.colours(), [Colour::Red; 2]);
    assert_stopped(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_guard_that_dies_stops_the_cut() {
    for is_the_watcher in [true, false] {
        let brick = brick_with(LONG_MOVE);
        let mut runner = under_way(&brick, &[]);
        let guard = if is_the_watcher { runner.watcher() } else { runner.backstop() };
        runner.kill_child(guard);
        assert_told(&brick, &mut runner, "The motors' guard has died.", "guard has died");
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_battery_that_runs_down_stops_the_cut_while_the_brick_can_still_call() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = under_way(&brick, &[]);
    brick.hardware().volts = 6.3;
    brick.wait(10.0);
    brick.see("Any button halts");
    brick.hardware().volts = 6.1;
    assert_told(&brick, &mut runner, "The battery has run down to 6.2 V.", "has run down");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_panic_stops_the_motors() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = under_way(&brick, &["-E", "GCODE_RUNNER_PANIC_DRILL=1"]);
    assert_eq!(runner.status().code(), Some(1));
    assert_safe(&brick, "The program was killed or crashed", "panicked");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn unplugging_a_motor_stops_the_other_three() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = under_way(&brick, &[]);
    brick.hardware().motors[0].plugged = false;
    let on_screen = "The drive motor on port A was unplugged.";
    assert_told(
        &brick,
        &mut runner,
        on_screen,
        "a.ngc, line 9: the drive motor on port A was unplugged",
    );
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_jam_stops_all_four_before_the_wire_is_far_off_its_path() {
    for (axis, name) in [(1, "shift motor on port B"), (2, "tilt motor on port C")] {
        let brick = brick_with(LONG_MOVE);
        let mut runner = under_way(&brick, &[]);
        brick.hardware().motors[axis].blocked = true;
        let x = brick.wire()[0];
        brick.see("has jammed");
        brick.photograph("jam");
        assert_told(&brick, &mut runner, &format!("The {name} has jammed"), "has jammed");
        assert!(brick.wire()[0] - x < 2.5, "{x} to {:?}", brick.wire());
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_halted_cut_can_be_abandoned() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = under_way(&brick, &[]);
    brick.press(Button::Left);
    brick.choose("Abandon the cut");
    assert_told(&brick, &mut runner, "The cut was abandoned.", "the cut was abandoned");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_kill_between_moves_still_calls_for_the_wires_switch() {
    let brick = brick_with(LONG_MOVE);
    let runner = brick.start(&["a.ngc"]);
    for page in ["[Set the origin]", "it is upright", "this is the origin"] {
        brick.accept(page);
    }
    brick.see("[SWITCH ON THE WIRE]");
    runner.signal(-runner.id(), libc::SIGKILL);
    assert_safe(&brick, "The program was killed", "its guard stopped the motors");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn the_guard_calls_again_each_time_that_its_page_is_taken_until_it_is_answered() {
    let brick = brick_with(LONG_MOVE);
    let mut runner = under_way(&brick, &[]);
    // Back kills the program as it is pressed, and is no answer.
    runner.signal(runner.id(), libc::SIGSTOP);
    brick.press(Button::Back);
    runner.signal(-runner.id(), libc::SIGKILL);
    for _ in 0..3 {
        runner.status();
        assert_safe(&brick, "The program was killed", "its guard stopped the motors");
    }
    answer_the_guard(&brick);
    assert_nobody_calls(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn back_in_place_of_an_answer_to_the_last_page_leaves_the_call_to_the_guard() {
    let brick = brick_with("G1 X1 Y0 U1 V0 F60");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see("The cut is finished.");
    runner.signal(-runner.id(), libc::SIGKILL);
    runner.status();
    answer_the_guard(&brick);
    assert!(!brick.stderr().contains("error"), "{}", brick.stderr());
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn an_oscillation_that_lower_gains_do_not_end_stops_all_four() {
    let brick = brick_with(LONG_MOVE);
    brick.store(
        "home/ev3.toml",
        "[ev3]\ndelay = 0\nsteer = { proportional = 0.5, derivative = 0.023 }",
    );
    let mut runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    brick.keep_the_origin();
    brick.see("[SWITCH ON THE WIRE]");
    brick.hardware().motors[3].make_springy(0.06);
    brick.press(Button::Centre);
    assert_told(&brick, &mut runner, "The steer motor on port D oscillates.", "port D oscillates");
}
