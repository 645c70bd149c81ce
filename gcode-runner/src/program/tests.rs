use super::*;

const SHEET: Option<Planes> = Some(Planes { xy_z: 0.0, uv_z: 20.0 });

fn read(text: &str, machine: &str, planes: Option<Planes>) -> Result<Program, String> {
    let (machine, given) = (Machine::load(machine).unwrap(), Overrides { planes, axes: None });
    let steps = Interpreter::new("a.ngc", text.as_bytes(), &machine, given).unwrap();
    Program::read("a.ngc", steps, &machine).map_err(|fault| fault.to_string())
}

fn waits(text: &str) -> Vec<(usize, Wait)> {
    waits_of(Program::for_test(text, 20.0))
}

fn waits_of(program: Program) -> Vec<(usize, Wait)> {
    let stops = program.stops.into_iter();
    let wait = |stop: Stop| match stop.kind {
        StopKind::Wait(wait) => Some((stop.after, wait)),
        StopKind::Dwell(_) => None,
    };
    stops.filter_map(wait).collect()
}

const ON: Wait = Wait::Heat { on: true };
const OFF: Wait = Wait::Heat { on: false };

#[test]
fn the_wire_may_lean_to_the_limit_and_no_further() {
    // 20 mm x tan 40 degrees is 16.782 mm. The second lean is within it on each axis alone.
    assert!(read("G1 U16.782 F60\nM2", "ev3", SHEET).is_ok());
    let error = read("G1 U1 F60\nG1 U12 V12\nM2", "ev3", SHEET).unwrap_err();
    assert!(error.starts_with("a.ngc, line 2: the wire would tilt 40.32 degrees"), "{error}");
}

#[test]
fn a_move_past_the_bows_reach_is_refused_and_the_sheet_may_be_any_length() {
    assert!(read("G1 X9000 U9000 F60\nM2", "ev3", SHEET).is_ok());
    let error = read("G1 X1 U1 F60\nY251 V250\nM2", "ev3", SHEET).unwrap_err();
    assert!(error.starts_with("a.ngc, line 2: Y goes to 251.000 mm"), "{error}");
}

#[test]
fn without_planes_an_upright_wire_runs_and_a_leaning_one_is_not_guessed_at() {
    assert!(read("G1 X5 U5 F60\nM2", "ev3", None).is_ok());
    let error = read("G1 X5 U5 F60\nU6\nM2", "ev3", None).unwrap_err();
    assert!(error.contains("line 2: the wire leans") && error.contains("--planes"), "{error}");
}

#[test]
fn another_machines_limits_refuse_a_file_too() {
    let error = read("G1 X1 U30 F60\nU40\nM2", "generic", SHEET).unwrap_err();
    assert!(error.starts_with("a.ngc, line 1: the wire would tilt 55.41"), "{error}");
    let error = read("G1 X1 U1 F60\nY-1 V-1\nM2", "linuxcnc", SHEET).unwrap_err();
    assert!(error.starts_with("a.ngc, line 2: Y goes to -1.000 mm"), "{error}");
}

#[test]
fn a_speed_that_would_bend_the_frame_is_held_to_the_limit() {
    let program = read("G1 X10 U10 F240\nX20 U20 F360\nM2", "ev3", SHEET).unwrap();
    assert_eq!(Vec::from_iter(program.moves.iter().map(|each| each.seconds)), [2.5, 2.5]);
    assert!(program.warnings[0].brief.starts_with("Line 2: The wire is held to 4 mm/s"));
}

#[test]
fn a_hot_wire_that_stands_for_long_is_named_and_one_that_warms_up_is_not() {
    let stand = |text| read(text, "ev3", SHEET).unwrap().hot_stand();
    assert!(stand("M3\nG4 P20\nG1 X3 U3 F60\nG4 P2\nM5\nG4 P90\nX0 U0\nM2").is_none());
    let named = stand("M3\nG1 X3 U3 F60\nG4 P250\nX6 U6\nM5\nM2").unwrap().brief;
    assert!(named.starts_with("Line 3: The hot wire stands still in a dwell of 250 s"), "{named}");
}

#[test]
fn a_cut_of_months_is_taken_for_a_mistyped_feed() {
    let error = read(
        "G93 G1 X1 U1 F0.0001\nX2 U2 F0.00007\nX3 U3 F0.00007\nX4 U4 F0.00007\nX5 U5 F0.00007\nM2",
        "ev3",
        SHEET,
    )
    .unwrap_err();
    assert!(error.contains("line 5: by here the cut takes over 1000 hours"), "{error}");
}

#[test]
fn a_file_that_never_asks_for_heat_still_prompts_for_it() {
    assert_eq!(waits("M5\nG1 X1 U1 F60\nM5\nG1 X2 U2\nM2"), [(0, ON), (2, Wait::End)]);
}

#[test]
fn each_real_change_of_heat_is_one_prompt_and_the_last_is_the_end() {
    let text = "G0 X1 U1\nM3\nM3\nG1 X2 U2 F60\nM0\nG1 X3 U3\nM5\nG0 X0 U0\nM3\nG1 X1 U1\nM5\nM2";
    assert_eq!(waits(text), [(1, ON), (2, Wait::Pause), (3, OFF), (4, ON), (5, Wait::End)]);
}

/// A link to a square, round it, on from where it closed, and home cold. At 1 mm/s.
const SQUARE: &str = "M3\nG4 P3\nG1 X10 U10 F60\nX20 U20\nY10 V10\nX10 U10\nY0 V0\n\
                           Y-20 V-20\nX30 U30\nM0\nY-10 V-10\nM5\nX0 Y0 U0 V0\nM2";

/// The corners of the way along the slot, and the waits, when `reached` seconds of it were cut.
fn resumed(reached: f64) -> (Vec<[f64; 2]>, Vec<(usize, Wait)>) {
    let whole = Program::for_test(SQUARE, 20.0);
    let (seconds, program) = (whole.move_seconds(), whole.resumed(reached));
    let (way, rest) = program.moves.split_at(program.retraced);
    let left: f64 = rest.iter().map(|each| each.seconds).sum();
    assert!((program.skipped_seconds + left - seconds).abs() < 1e-9);
    (way.iter().map(|each| each.to.xy.map(f64::round)).collect(), waits_of(program))
}

#[test]
fn a_resumed_cut_follows_the_slot_cold_and_is_heated_just_short_of_where_it_stopped() {
    let (way, waits) = resumed(26.0);
    assert_eq!(way, [[10.0, 0.0], [20.0, 0.0], [20.0, 5.0]]);
    assert_eq!(waits, [(0, OFF), (3, ON), (8, Wait::Pause), (9, OFF), (10, Wait::End)]);
}

#[test]
fn the_way_along_the_slot_goes_round_no_finished_part() {
    let (way, waits) = resumed(96.0);
    assert_eq!(way, [[10.0, 0.0], [10.0, -20.0], [30.0, -20.0], [30.0, -15.0]]);
    assert_eq!(waits, [(0, OFF), (4, ON), (5, OFF), (6, Wait::End)]);
}

#[test]
fn a_cut_that_stopped_in_a_cold_move_or_at_its_very_end_asks_for_no_heat() {
    assert_eq!(resumed(110.0).1, [(0, OFF), (6, Wait::End)]);
    assert_eq!(resumed(1e9).0.last(), Some(&[0.0; 2]));
}

#[test]
fn the_fingerprint_heeds_the_moves_and_not_the_comments() {
    let of = |text: &str| Program::for_test(text, 20.0).fingerprint;
    assert_eq!(of(SQUARE), of(&format!("(again)\n{SQUARE}")));
    assert_ne!(of(SQUARE), of(&SQUARE.replace("X30", "X30.001")));
}
