//! Jogging, cutting, halting and pausing.

use std::fs;

use fake_brick::{Brick, Button, Colour};

use crate::{
    FINISHED, LONG_MOVE, assert_at, assert_keeps_calling, assert_nobody_calls, assert_stopped,
    brick_with, resume,
};

const SHORT_CUT: &str = "G1 X3 Y0 U3 V0 F34\nG1 X3 Y3 U5 V2 F30\nG1 X1 Y4 U2.5 V2 F35";
const ITS_END: [f64; 4] = [1.0, 4.0, 2.5, 2.0];

fn hold(brick: &Brick, button: Button, axis: usize, counts: f64) {
    brick.set(button, true);
    brick.until("the axis moves", || brick.hardware().motors[axis].load() / counts > 1.0);
    brick.set(button, false);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_short_cut_ends_in_the_right_place_with_the_motors_stopped() {
    let brick = brick_with(SHORT_CUT);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see(FINISHED);
    assert_at(&brick, ITS_END);
    assert_stopped(&brick);
    // The program is still there, since its page and its lights would go with it.
    brick.wait(1.0);
    assert!(!runner.nicenesses().is_empty() && runner.watcher() > 0);
    assert_eq!(brick.hardware().lights.colours(), [Colour::Red; 2]);
    assert_eq!(runner.acknowledge(FINISHED).code(), Some(0), "{}", brick.stderr());
    assert_nobody_calls(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn the_lights_are_amber_and_not_red_when_the_wire_is_to_be_on() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    assert_eq!(brick.hardware().lights.colours(), [Colour::Amber; 2]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn where_the_loop_cannot_be_raised_the_other_busy_threads_give_way_to_it_in_every_run() {
    // Enough moves that the planner is still at work.
    let moves: String =
        (1..2000).map(|i| format!("G1 X{0} Y{1} U{0} V{1} F30\n", i, i % 2)).collect();
    let brick = brick_with(&moves);
    let runner = brick.start(&["a.ngc"]);
    brick.see("[Set the origin]");
    let idle = runner.nicenesses();
    brick.begin_cut();
    for _ in 0..2 {
        // The loop is as the program began. The attendant, the planner and the keeper are behind it.
        let expected = [&idle[..], &idle[..1], &[idle[0] + 7; 3]].concat();
        brick.until("three threads give way", || runner.nicenesses() == expected);
        brick.press(Button::Up);
        resume(&brick);
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn gains_that_shake_the_bow_are_lowered_and_the_cut_ends_in_its_place_and_the_next_asks_for_calibration()
 {
    let brick = brick_with("G1 X0 Y12 U6 V12 F6");
    brick.store(
        "home/ev3.toml",
        "[ev3]\ndelay = 0\ntilt = { proportional = 0.3, derivative = 0.014 }",
    );
    brick.hardware().motors[2].make_springy(0.025);
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see("tilt *");
    brick.photograph("shook");
    let said = "Gains were lowered to end an oscillation (tilt).";
    assert!(runner.acknowledge(said).success(), "{}", brick.stderr());
    assert_at(&brick, [0.0, 12.0, 6.0, 12.0]);
    let _runner = brick.start(&["a.ngc"]);
    brick.see("The bow shook in the last cut, which had these same gains. [Calibrate first]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn the_cut_starts_from_where_the_wire_was_jogged_to() {
    let brick = brick_with(SHORT_CUT);
    let mut runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    brick.see("stand it upright");
    hold(&brick, Button::Right, 2, -30.0);
    hold(&brick, Button::Down, 3, 30.0);
    brick.photograph("upright");
    brick.accept("it is upright");
    brick.see("go to the origin");
    hold(&brick, Button::Left, 0, -100.0);
    hold(&brick, Button::Up, 1, 20.0);
    brick.accept("this is the origin");
    brick.see("[SWITCH ON THE WIRE]");
    brick.photograph("wire-on");
    assert_stopped(&brick);
    let origin = brick.wire();
    assert!(origin[2] > origin[0] && origin[3] < origin[1], "{origin:?}");
    brick.press(Button::Centre);
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, std::array::from_fn(|i| origin[i] + ITS_END[i]));
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn the_screen_shows_name_percent_time_left_and_each_motors_error_and_power() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("it is 5 s in", || brick.wire()[0] > 7.0);
    let screen = brick.see("Any button halts");
    brick.photograph("cutting");
    let words: Vec<Vec<&str>> =
        screen.iter().map(|line| line.split_whitespace().collect()).collect();
    let number =
        |word: &str| word.trim_start_matches("0:").trim_end_matches('%').parse::<i32>().unwrap();
    assert_eq!((&words[0][..], &words[2][..]), (&["[a.ngc]"][..], &["error", "power"][..]));
    let (percent, left) = (number(words[1][0]), number(words[1][1]));
    assert!(percent >= 6 && (percent + left * 100 / 60 - 100).abs() <= 3, "{screen:#?}");
    let rows = [("drive", 1), ("shift", 1), ("tilt", -1), ("steer", 1)];
    for (row, (axis, way)) in words[3..7].iter().zip(rows) {
        assert!(row[0] == axis && number(row[1]).abs() < 40, "{screen:#?}");
        // A correction can turn a power round for a moment.
        let has_its_sign =
            |line: &String| line.starts_with(axis) && line[17..].contains('-') == (way < 0);
        brick.until("its power shows", || brick.screen().iter().any(has_its_sign));
    }
    assert_eq!(words[7], ["line", "9", "7.8", "V"]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn every_button_halts_and_the_cut_resumes_to_the_same_end() {
    let brick = brick_with("G1 X20 Y10 U22 V9 F4");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    for button in
        [Button::Up, Button::Down, Button::Left, Button::Right, Button::Centre, Button::Back]
    {
        let before = brick.wire()[0];
        brick.until("the wire moves", || brick.wire()[0] > before + 0.3);
        brick.press(button);
        brick.see("[SWITCH OFF THE WIRE] Halted at");
        brick.photograph("halted");
        assert_stopped(&brick);
        let x = brick.wire()[0];
        assert_at(&brick, [x, x * 0.5, x * 1.1, x * 0.45]);
        resume(&brick);
    }
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [20.0, 10.0, 22.0, 9.0]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn m0_pauses_at_its_place_and_calls_until_the_user_resumes() {
    let brick = brick_with("G1 X2 Y1 U2 V1 F45\nM0\nG1 X0 Y2 U1 V2 F45");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.see("[SWITCH OFF THE WIRE] Paused by the file at");
    brick.see("line 10.");
    assert_keeps_calling(&brick);
    assert_at(&brick, [2.0, 1.0, 2.0, 1.0]);
    assert_stopped(&brick);
    resume(&brick);
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [0.0, 2.0, 1.0, 2.0]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_frozen_program_loses_its_motors_and_is_called_for_and_resumes_without_a_lunge() {
    let brick = brick_with("G1 X0 Y12 U0 V12 F10");
    let mut runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.until("the wire moves", || brick.wire()[1] > 2.0);
    runner.signal(-runner.id(), libc::SIGSTOP);
    brick.until("the power is cut", || brick.hardware().motors[1].power() == 0);
    brick.see("The program has frozen");
    assert_keeps_calling(&brick);
    brick.hardware().motors[1].top_speed = 0.0;
    runner.signal(-runner.id(), libc::SIGCONT);
    // The user has been told to switch the wire off, so it must not move on by itself.
    let y = brick.wire()[1];
    brick.see("[SWITCH OFF THE WIRE] Halted at");
    assert!((brick.wire()[1] - y).abs() < 0.25, "from {y} to {:?}", brick.wire());
    resume(&brick);
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    assert_at(&brick, [0.0, 12.0, 0.0, 12.0]);
    // The move is 150 counts a second. Catching up would take all of the motor's 870.
    let top_speed = brick.hardware().motors[1].top_speed;
    assert!((140.0..350.0).contains(&top_speed), "{top_speed}");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_profile_on_the_card_sets_ports_polarity_and_gearing() {
    let brick = brick_with("G1 X2 Y1 U2 V1 F45");
    let profile = "[ev3]\ndelay = 0.0125\ndrive = { port = 'B', gearing = 50, reversed = true }\nshift.port = 'A'\n";
    fs::remove_file(brick.path("home/ev3.toml")).unwrap();
    brick.store("boot/flash/ev3.toml", profile);
    let mut runner = brick.start(&["a.ngc"]);
    brick.see("with SD:ev3.toml");
    brick.begin_cut();
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    let loads = brick.hardware().motors.each_ref().map(|motor| motor.load());
    assert!((loads[0] - 75.0).abs() < 4.0 && (loads[1] + 100.0).abs() < 4.0, "{loads:?}");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn hammering_the_centre_button_halts_and_does_not_resume() {
    let brick = brick_with(LONG_MOVE);
    let _runner = brick.start(&["a.ngc"]);
    brick.begin_cut();
    brick.press(Button::Centre);
    for _ in 0..20 {
        brick.accept("[Wait]");
        brick.wait(0.3);
    }
    assert_keeps_calling(&brick);
    assert_stopped(&brick);
}
