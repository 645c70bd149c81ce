//! What other people's G-code means, and what is refused rather than guessed at.

mod common;

use std::f64::consts::{PI, SQRT_2};

use common::{read, read_with};
use gcode_spec::{Action, Machine, Overrides, Planes};

/// Asserts where the last move ends and how long it takes.
#[track_caller]
fn assert_last_move(text: &str, end: [f64; 4], seconds: f64) {
    let last = *read(text).unwrap().moves().last().unwrap();
    let near = |a: f64, b: f64| (a - b).abs() < 1e-9;
    assert!((0..4).all(|i| near(last.0[i], end[i])) && near(last.1, seconds), "{text}: {last:?}");
}

fn actions(text: &str, machine: &Machine) -> Vec<Action> {
    let steps =
        read_with(format!("{text}\nG0 X1 U1"), machine, Overrides::default()).unwrap().steps;
    steps[..steps.len() - 1].iter().map(|step| step.action).collect()
}

#[test]
fn every_spelling_of_a_move_means_the_same_and_needs_no_warning() {
    for text in [
        "G1 X3 Y4 U3 V4 F60\nM2",
        "g01x3.y4.0u+3v04f60\nm02",
        "G 1 X 3\tY 4 U 3 V 4 F 60\nM30",
        "%\nO1000 (part)\nN10 G1 X3 Y4 U3 V4 F60\n%",
        "F60\nG1\nX3 Y4 U3 V4\nM2\n%",
        "F60 V4 U3 Y4 X3 G1 M2",
        "G17 G21 G40 G49 G54 G61 G80 G90 G94\nG64 P0.05 Q0.01\nG1 X3 Y4 U3 V4 F60 S100\nM2",
        "(Flügel ✈) G1 X3 (G0 X9) Y4 U3 V4 F60 ; X7 (\nM2",
    ] {
        assert_last_move(text, [3.0, 4.0, 3.0, 4.0], 5.0);
        assert_eq!(read(text).unwrap().warnings, [], "{text}");
    }
}

#[test]
fn an_inverse_time_move_of_f60_takes_one_second() {
    assert_last_move("G93 G1 X10 U10 F60", [10.0, 0.0, 10.0, 0.0], 1.0);
    assert_last_move("G93 G20 G1 X10 U10 F0.2", [254.0, 0.0, 254.0, 0.0], 300.0);
}

#[test]
fn each_controller_has_its_own_meaning_of_f() {
    let seconds = |name, text| {
        let overrides = Overrides { axes: "XYUV".parse().ok(), planes: None };
        read_with(text, &Machine::load(name).unwrap(), overrides).unwrap().moves()[0].1
    };
    assert_eq!(seconds("linuxcnc", "G1 X3 U4 F60"), 3.0);
    assert_eq!(seconds("linuxcnc", "G1 U4 F60"), 4.0);
    assert_eq!(seconds("grbl", "G1 X3 U4 F60"), 5.0);
    assert_eq!(seconds("marlin", "G1 X3 U4 F60"), 4.0);
}

#[test]
fn inches_scale_positions_and_feeds_and_a_feed_keeps_its_speed_across_units() {
    assert_last_move("G20\nG1 X2 U2 F60", [50.8, 0.0, 50.8, 0.0], 2.0);
    assert_last_move("F60\nG20\nG1 X1 U1", [25.4, 0.0, 25.4, 0.0], 25.4);
}

#[test]
fn a_feed_beside_a_change_of_units_is_in_the_new_ones_with_a_warning() {
    let text = "G20 G1 X1 U1 F60\nM2";
    assert_last_move(text, [25.4, 0.0, 25.4, 0.0], 1.0);
    assert_eq!(read(text).unwrap().warnings[0].remedy, "LinuxCNC would use the earlier ones");
}

#[test]
fn relative_moves_add_up_and_axes_left_out_stay() {
    assert_last_move("G91 G1 X1 V2 F60\nX1 V2\nG90 Y7", [2.0, 7.0, 0.0, 4.0], 7.0);
}

#[test]
fn g92_renames_the_place_and_moves_nothing() {
    assert_last_move("G1 X10 U10 F60\nG92 X0 U5\nX1 U5", [11.0, 0.0, 10.0, 0.0], 1.0);
    assert_last_move("G1 X10 F60\nG92 X0\nG92.1\nX1", [1.0, 0.0, 0.0, 0.0], 9.0);
    // XY is still here, though 0.1 - 0.7 + 0.7 is not 0.1 in floating point.
    assert_last_move("G1 X0.1 F60\nG92 X0.7\nX0.7 U5", [0.1, 0.0, 5.0, 0.0], 5.0);
}

#[test]
fn g28_takes_the_named_axes_or_else_all_back_to_the_start() {
    for (home, end) in [
        ("G28 X Y U V", [0.0; 4]),
        ("G28", [0.0; 4]),
        ("G28 X0 U0", [0.0, 2.0, 0.0, 4.0]),
        ("G28 Z", [1.0, 2.0, 3.0, 4.0]),
    ] {
        let moves = read(format!("G0 X1 Y2 U3 V4\nG92 X9\n{home}")).unwrap().moves();
        assert_eq!(moves.last().unwrap().0, end, "{home}");
    }
}

#[test]
fn an_arc_bends_xy_while_uv_goes_straight() {
    for (arc, centre, turn) in [
        ("G2 X10 Y10 R10", [10.0, 0.0], PI / 2.0),
        ("G3 X10 Y10 R10", [0.0, 10.0], PI / 2.0),
        ("G2 X10 Y10 R-10", [0.0, 10.0], 1.5 * PI),
        ("G3 X10 Y10 I10", [10.0, 0.0], 1.5 * PI),
        ("G2 X20 R10", [10.0, 0.0], PI),
        ("G2 J10", [0.0, 10.0], 2.0 * PI),
        ("G92 X5 Y5\nG90.1 G2 X15 Y15 I15 J5", [10.0, 0.0], PI / 2.0),
    ] {
        let moves = read(format!("{arc} U8 V6 F60")).unwrap().moves();
        for (k, ([x, y, u, v], _)) in moves.iter().enumerate() {
            let share = (k + 1) as f64 / moves.len() as f64;
            assert!(((x - centre[0]).hypot(y - centre[1]) - 10.0).abs() < 1e-6, "{arc}");
            assert!((u - 8.0 * share).hypot(v - 6.0 * share) < 1e-9, "{arc}");
        }
        let sagitta = 10.0 * (1.0 - (turn / moves.len() as f64 / 2.0).cos());
        assert!(sagitta <= 0.005, "{arc}: {sagitta}");
        let seconds: f64 = moves.iter().map(|(_, seconds)| seconds).sum();
        assert!((seconds / (10.0 * turn) - 1.0).abs() < 0.001, "{arc}: {seconds}");
    }
    let whole: f64 = read("G93 G2 I10 F2").unwrap().moves().iter().map(|step| step.1).sum();
    assert!((whole - 30.0).abs() < 1e-9);
}

#[test]
fn heat_dwell_and_pause_come_in_the_order_of_the_standard() {
    let expected = [Action::Heat { on: true }, Action::Dwell { seconds: 2.5 }, Action::Pause];
    assert_eq!(actions("M0 G4 P2.5 M3 S10", &Machine::default()), expected);
}

#[test]
fn a_wire_that_is_given_no_power_is_cold() {
    let expected = [false, true, false, false].map(|on| Action::Heat { on });
    assert_eq!(actions("M3 S0\nS40\nS50\nG4 S0\nS0\nM5\nS10", &Machine::default()), expected);
}

#[test]
fn a_dwell_is_in_the_machines_unit_unless_that_is_absurd() {
    let (generic, marlin) = (Machine::default(), Machine::load("marlin").unwrap());
    assert_eq!(actions("G4 P4", &generic), [Action::Dwell { seconds: 4.0 }]);
    assert_eq!(actions("M7 G4 P4", &generic), [Action::Dwell { seconds: 4.0 }]);
    assert_eq!(actions("G4 P4000", &generic), [Action::Dwell { seconds: 4.0 }]);
    assert_eq!(actions("G4 P250", &marlin), [Action::Dwell { seconds: 0.25 }]);
    assert_eq!(actions("G4 S2", &marlin), [Action::Dwell { seconds: 2.0 }]);
}

#[test]
fn a_profiles_own_heat_codes_switch_the_wire() {
    let profile = "[gcode]\nheat_on = 'M64 P0'\nheat_off = 'M65 P0'\nheat_scale = 0";
    let machine = Machine::read("relay.toml", profile.as_bytes()).unwrap();
    let expected = [Action::Heat { on: true }, Action::Heat { on: false }];
    assert_eq!(actions("M64 P0\nM65 P0", &machine), expected);
}

#[test]
fn a_profiles_own_lines_are_trusted_only_where_the_profile_puts_them() {
    let profile = |more: &str| {
        let text = format!("gcode.start = ['G55']\ngcode.end = ['G53 G0 X0']\n{more}");
        Machine::read("own.toml", text.as_bytes()).unwrap()
    };
    let read = |text: &str, machine| read_with(text, &machine, Overrides::default());
    let sound = "G55\nG1 X5 U5 F60\nX0 U0\nG53 G0 X0\nM2\n";
    assert!(read(sound, profile("")).unwrap().warnings[0].message.contains("taken on trust"));
    assert_eq!(read("G1 X5 U5 F60\nG55\nM2\n", profile("")).unwrap_err().line, Some(2));
    assert_eq!(read(sound, profile("[ev3]")).unwrap_err().line, Some(1));
}

#[test]
fn a_harmless_oddity_is_one_warning_at_its_first_line() {
    for (odd, saying) in [
        ("F60,0", "a comma is read as a decimal point"),
        ("F5 F60", "two F words"),
        ("G1 P3", "a P that belongs to no code"),
        ("M7", "M7 is ignored"),
        ("M106 P1 S255", "M106 is ignored"),
        ("T1", "T is ignored"),
        ("G90G0Z0", "Z0 is ignored: the axes are XYUV"),
        ("G4 P4000", "read as milliseconds"),
        ("G28 X Y U V", "home is taken to be where the wire started"),
        ("(a(b).stl)", "parentheses inside it"),
        ("M117 Cutting X99!", "for the controller's own use"),
        ("$H", "for the controller's own use"),
    ] {
        let text = format!("F60\n{odd}\n{odd}\nG1 X1 Y1 U1 V1\nM2");
        assert_last_move(&text, [1.0; 4], SQRT_2);
        let warnings = read(&text).unwrap().warnings;
        assert_eq!(warnings.len(), 1, "{odd}: {warnings:?}");
        assert!(
            warnings[0].message.contains(saying) && warnings[0].line == Some(2),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_program_as_a_whole_can_be_odd() {
    for (text, saying) in [
        ("G0 X1 U1", "the program has no end (M2 or M30)"),
        ("G0 X1\nM2", "one end of the wire never moves"),
        ("G0 X1 U1\nM2\n\nG0 X2", "lines after the program's end are not run"),
    ] {
        let read = read(text).unwrap();
        assert_eq!((read.moves().len(), read.warnings[0].message.as_str()), (1, saying));
    }
}

#[test]
fn whatever_could_move_the_wire_wrongly_is_refused_at_its_word() {
    for (line, column, saying) in [
        ("G1 X1 Z5", 7, "Z is not one of the axes XYUV"),
        ("G1 X1 A-1", 7, "A is not one of the axes XYUV"),
        ("G1 X1 X2", 7, "contradicts an earlier word"),
        ("G0 G1 X1", 4, "contradicts an earlier word"),
        ("G90 G91", 5, "contradicts an earlier word"),
        ("G1 X1e-05", 6, "an exponent"),
        ("G1 Xnan", 4, "X has no number"),
        ("G1 X1 0", 7, "`0` belongs to no word"),
        ("G1 X1.2.3", 8, "`.` belongs to no word"),
        ("G1 X1,000.5", 10, "`.` belongs to no word"),
        ("G1 X\u{2212}1", 5, "unexpected character"),
        ("G1 X2000000", 4, "over a kilometre"),
        ("G1 X99999999999999999999", 4, "too many digits"),
        ("G1 X1 F0", 4, "no F above 0"),
        ("G1 X1 F-5", 7, "negative"),
        ("G1 X1 F0.00000001", 4, "over eleven days"),
        ("G93 G1 X1", 8, "needs its own F"),
        ("X1", 1, "no G0 or G1 has said"),
        ("G1 X1 I5", 7, "not G2 or G3"),
        ("G2 X30 R10", 4, "radius is too small"),
        ("G2 X30 I10", 4, "starts 10.000 mm from its centre and ends 20.000"),
        ("G2 U1 R10", 4, "could lie anywhere"),
        ("G2 X1", 4, "either R, or I and J"),
        ("G18 G2 X2 R1", 8, "must be in G17"),
        ("G2 I1 P2", 7, "several turns"),
        ("G28 X5", 5, "some controllers pass this point"),
        ("G92", 1, "G92 without axes"),
        ("G92 G1 X1", 8, "may be a move"),
        ("G4 X2", 4, "may be a move"),
        ("G50 X2", 5, "may be a move"),
        ("M203 X5", 6, "may be a move"),
        ("G4 P-1", 1, "negative"),
        ("G41 D1", 1, "cutter compensation"),
        ("G53 G0 X0", 1, "stored in the controller"),
        ("G55", 1, "stored in the controller"),
        ("G10 L2 P1 X5", 1, "stored in the controller"),
        ("G10 L20 P2 X5", 1, "stored in the controller"),
        ("G10 L20 P1", 1, "stored in the controller"),
        ("G10 L20 P1 G1 X5", 15, "may be a move"),
        ("G81 X1", 1, "G81 is not supported"),
        ("G-1", 1, "no such code"),
        ("M98 P100", 1, "calls or repeats"),
        ("o100 repeat", 1, "subroutines and loops"),
        ("G1 X#1", 5, "parameters and expressions"),
        ("/G1 X1", 1, "depends on a switch"),
        ("$J=X10", 1, "not G-code"),
        ("G1 X1 (oops", 7, "never closed"),
    ] {
        let error = read(format!("F60\n{line}\nM2\n")).unwrap_err();
        assert!(error.message.contains(saying), "{line}: {error}");
        assert_eq!((error.line, error.column()), (Some(2), Some(column)), "{error}");
        assert_ne!(error.remedy, "", "{line}");
    }
}

#[test]
fn g10_l20_before_any_move_renames_the_present_position_and_outlasts_g92() {
    let ends = |text: &str| read(text).unwrap().moves().iter().map(|m| m.0).collect::<Vec<_>>();
    assert_eq!(ends("G10 L20 P1 X0 Y0 U0 V0\nG54\nG1 X10 U10 F60"), [[10.0, 0.0, 10.0, 0.0]]);
    assert_eq!(ends("G10 L20 P0 X4 V-1\nG0 X10 V1"), [[6.0, 0.0, 0.0, 2.0]]);
    assert_eq!(ends("G10 L20 P1 X4\nG92 X100\nG92.1\nG0 X10"), [[6.0, 0.0, 0.0, 0.0]]);
    let error = read("G0 X1\nG0 X0\nG10 L20 P1 X4").unwrap_err();
    assert!(error.line == Some(3) && error.remedy.contains("before any move"), "{error}");
}

#[test]
fn moves_with_no_motion_code_and_no_feed_are_cuts_at_the_profiles_speed() {
    let machine = Machine::read("", "speed = 2".as_bytes()).unwrap();
    let text = "G90X3Y4U3V4\nM3\nG90X43U23\nM5\nM2";
    let read = read_with(text, &machine, Overrides::default()).unwrap();
    assert_eq!(read.moves(), [([3.0, 4.0, 3.0, 4.0], 2.5), ([43.0, 4.0, 23.0, 4.0], 15.0)]);
    assert!(read.steps.iter().all(|s| !matches!(s.action, Action::Move { rapid: true, .. })));
    let [warning] = &read.warnings[..] else { panic!("{:?}", read.warnings) };
    assert_eq!(warning.message, "moves with no G0, G1 or F are read as cuts at 2 mm/s");
}

#[test]
fn leaving_inverse_time_needs_a_new_feed() {
    let error = read("F60\nG93 G1 X1 F5\nG94 X2").unwrap_err();
    assert_eq!(
        (error.line, error.message.as_str()),
        (Some(3), "no F above 0 has given the cutting speed")
    );
}

#[test]
fn a_refused_line_does_none_of_what_it_says() {
    let text = "G0 X1\nM3 G4 P1 G1 X2\nG0 X3".as_bytes();
    let steps = gcode_spec::Interpreter::new("", text, &Machine::default(), Overrides::default());
    let lines: Vec<_> =
        steps.unwrap().map(|step| step.map(|s| s.line).map_err(|e| e.line)).collect();
    assert_eq!(lines, [Ok(1), Err(Some(2))]);
}

#[test]
fn an_error_shows_the_file_the_line_the_word_and_the_remedy() {
    let expected = "\
cut.ngc, line 2, column 7: the feed is negative
  |
2 | G1 X1 F-5
  |       ^^^
  help: give F above 0";
    assert_eq!(read("G21\nG1 X1 F-5\n").unwrap_err().to_string(), expected);
}

#[test]
fn z_is_vertical_or_horizontal_as_the_axes_say() {
    let end = |axes: &str| {
        let overrides = Overrides { axes: axes.parse().ok(), planes: None };
        read_with("G0 X1 Y2 Z3", &Machine::default(), overrides).unwrap().moves()[0].0
    };
    assert_eq!((end("XYUZ"), end("XYZA")), ([1.0, 2.0, 0.0, 3.0], [1.0, 2.0, 3.0, 0.0]));
}

#[test]
fn planes_come_from_the_flag_then_the_file_then_the_towers_and_are_never_guessed() {
    let mut towers = Machine::default();
    towers.towers = "600,100".parse().ok();
    let planes = |comments: &str, machine, flag: &str| {
        let overrides = Overrides { axes: None, planes: flag.parse().ok() };
        let planes =
            read_with(format!("{comments}\nG0 X1"), machine, overrides).unwrap().header.planes;
        planes.map(|Planes { xy_z, uv_z }| [xy_z, uv_z])
    };
    let (bare, preview) = (Machine::default(), "G20\nM3\n(AXIS,XY_Z_POS,1)\n(AXIS,UV_Z_POS,2)");
    assert_eq!(planes(preview, &towers, "-5,50"), Some([-5.0, 50.0]));
    assert_eq!(planes(preview, &towers, ""), Some([25.4, 50.8]));
    assert_eq!(planes("", &towers, ""), Some([-100.0, 500.0]));
    assert_eq!(planes("", &bare, ""), None);
}
