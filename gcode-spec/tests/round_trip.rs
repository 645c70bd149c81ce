//! Whatever is written reads back, and no text at all makes the reader misbehave.
//!
//! `PROPTEST_CASES=1000000 cargo test -p gcode-spec --test round_trip` makes a fuzzer of this.

mod common;

use common::{read, read_with};
use gcode_spec::{Action, Machine, Overrides, Planes, Wire, Writer};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PLANES: Planes = Planes { xy_z: -100.0, uv_z: 500.0 };

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

fn wire([x, y, u, v]: [f64; 4]) -> Wire {
    Wire { xy: [x, y], uv: [u, v] }
}

fn written(machine: &Machine, title: &str, moves: &[([f64; 4], f64)]) -> (f64, String) {
    let mut writer = Writer::new(machine, title, PLANES, 20.0, 1.5);
    moves.iter().for_each(|&(to, seconds)| writer.cut(wire(to), seconds));
    (writer.seconds(), writer.finish())
}

/// Every combination of the writer's options.
fn machines() -> impl Strategy<Value = Machine> {
    let axes = select(&["XYUV", "XYUZ", "XYZA", "XYAB", "UVXY", "CWBZ"][..]);
    let rule = select(&["xy", "all-axes", "faster-end"][..]);
    let dwell = select(&["seconds", "milliseconds"][..]);
    let comments = select(&["parentheses", "semicolon"][..]);
    (axes, rule, dwell, comments, any::<[bool; 2]>()).prop_map(
        |(axes, rule, dwell, comments, [g93, preview])| {
            let text = format!(
                "axes = '{axes}'\n[gcode]\nfeed_rule = '{rule}'\ndwell_unit = '{dwell}'\n\
             comments = '{comments}'\ninverse_time = {g93}\npreview_planes = {preview}\n\
             line_length = 70"
            );
            Machine::read("", text.as_bytes()).unwrap()
        },
    )
}

/// Lines of mostly valid words, so that the modal state and the arcs are reached.
fn programs() -> impl Strategy<Value = String> {
    let codes =
        "G0 G1 G1 G2 G3 G4 G18 G20 G21 G28 G90 G91 G90.1 G92 G92.1 G93 G94 M0 M3 M5 M7 % (é) ;";
    let code = select(codes.split(' ').chain([""; 20]).collect::<Vec<_>>());
    let extreme = select(&["0", "-0", ".000000000000000001", "999999", "-39000", "1,5", ""][..]);
    let number = prop_oneof![8 => (-20..20).prop_map(|n: i32| n.to_string()), 1 => extreme.prop_map(String::from)];
    let word = (select(b"XXXYYYUUVVIJRFPZ".to_vec()), number)
        .prop_map(|(l, n)| format!(" {}{n}", l as char));
    let line = (code, prop::collection::vec(word, 0..4))
        .prop_map(|(code, words)| format!("{code}{}\n", words.concat()));
    prop::collection::vec(line, 1..8).prop_map(|lines| format!("G1 F60\n{}", lines.concat()))
}

fn mutated(text: &str, edits: &[(Index, u8, bool)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for &(at, byte, inserts) in edits {
        let at = at.index(bytes.len());
        bytes.splice(at..at + usize::from(!inserts), [byte]);
    }
    bytes
}

fn edits() -> impl Strategy<Value = Vec<(Index, u8, bool)>> {
    let byte = prop_oneof![any::<u8>(), select(b"0123456789.,-=()[]\"\n\r\t ".to_vec())];
    prop::collection::vec((any::<Index>(), byte, any::<bool>()), 1..5)
}

/// Either steps that a planner can trust, or an error that can be shown.
fn assert_sound(bytes: &[u8]) {
    match read(bytes) {
        Err(error) => assert!(error.to_string().starts_with("cut.ngc")),
        Ok(program) => {
            assert!(
                program.warnings.iter().all(|warning| warning.to_string().starts_with("cut.ngc"))
            );
            let mut at = [0.0; 4];
            for (to, seconds) in program.moves() {
                assert!(to != at && to.iter().all(|mm| mm.abs() < 1e7), "{to:?}");
                assert!(seconds > 0.0 && seconds.is_finite(), "{seconds}");
                at = to;
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn moves_read_back_on_any_machine_from_the_text_alone(
        machine in machines(),
        moves in prop::collection::vec((prop::array::uniform4(-2000.0..2000.0), 0.001..3000.0), 1..8),
        title in any::<String>(),
    ) {
        // A creeping XY is written as several moves, which the next test is about.
        let starts = [[0.0; 4]].into_iter().chain(moves.iter().map(|step| step.0));
        let creeps = |(a, (b, seconds)): ([f64; 4], &([f64; 4], f64))| {
            (b[0] - a[0]).hypot(b[1] - a[1]) < 0.002 * seconds
        };
        prop_assume!(!starts.zip(&moves).any(creeps));
        let (seconds, text) = written(&machine, &title, &moves);
        let plain = |c: char| c.is_ascii() && !"!?~%".contains(c) && !c.is_control();
        prop_assert!(text.lines().all(|line| line.len() <= 70 && line.chars().all(plain)));
        let back = read(&text).unwrap();
        prop_assert_eq!((back.header.planes, &back.warnings), (Some(PLANES), &vec![]));
        let dwell = |step: &gcode_spec::Step| if let Action::Dwell { seconds } = step.action { seconds } else { 0.0 };
        prop_assert_eq!(back.steps.iter().map(dwell).sum::<f64>(), 3.0);
        prop_assert_eq!(back.moves().len(), moves.len());
        for ((to, time), (meant, meant_time)) in back.moves().into_iter().zip(&moves) {
            prop_assert!((0..4).all(|i| (to[i] - meant[i]).abs() <= 0.0005001));
            prop_assert!((-1e-9..1.001e-4).contains(&(time / meant_time - 1.0)));
        }
        prop_assert!((back.moves().iter().map(|step| step.1).sum::<f64>() - seconds).abs() < 1e-9);
    }

    #[test]
    fn xy_is_still_or_above_linuxcncs_least_feed_and_keeps_to_the_line(
        xy in prop::array::uniform2(prop_oneof![-0.01..0.01_f64, -0.5..0.5_f64]),
        seconds in prop_oneof![0.05..5.0, 5.0..600.0],
    ) {
        let end = Writer::rounded(wire([xy[0], xy[1], 2.0 * seconds, 0.0])).coordinates();
        let (_, text) = written(&Machine::default(), "", &[(end, seconds)]);
        let (mut at, mut clock) = ([0.0; 4], 0.0);
        for (to, time) in read(&text).unwrap().moves() {
            let per_minute = (to[0] - at[0]).hypot(to[1] - at[1]) * 60.0 / time;
            prop_assert!(per_minute == 0.0 || per_minute >= 0.1, "{text}");
            prop_assert!(time >= 0.05, "{text}");
            (at, clock) = (to, clock + time);
            let share = to[2] / end[2];
            prop_assert!((to[0] - end[0] * share).hypot(to[1] - end[1] * share) < 0.005, "{text}");
            prop_assert!((clock / seconds - share).abs() < 0.001);
        }
        prop_assert_eq!(at, end);
    }

    #[test]
    fn any_run_of_words_is_read_or_refused(text in programs()) {
        assert_sound(text.as_bytes());
    }

    #[test]
    fn any_damage_to_a_file_is_read_or_refused(edits in edits(), noise in any::<Vec<u8>>()) {
        let moves = [([10.0, 5.0, 12.0, 5.0], 8.0), ([0.0; 4], 5.0)];
        assert_sound(&mutated(&written(&Machine::default(), "fin", &moves).1, &edits));
        assert_sound(&noise);
    }

    #[test]
    fn a_damaged_profile_is_refused_or_writes_what_it_means(
        (_, text) in select(Machine::built_in().collect::<Vec<_>>()),
        edits in edits(),
    ) {
        match Machine::read("bad.toml", mutated(text, &edits).as_slice()) {
            Err(error) => prop_assert!(error.to_string().starts_with("bad.toml")),
            Ok(machine) => {
                let (_, text) = written(&machine, "", &[([1.0, 2.0, 3.0, 4.0], 5.0)]);
                // A profile's own lines may be anything, and the reader may refuse them.
                if let Ok(back) = read_with(text, &machine, Overrides::default()) {
                    prop_assert!(back.moves().iter().any(|step| step.0 == [1.0, 2.0, 3.0, 4.0]));
                }
            }
        }
    }
}

#[test]
fn no_minus_zero_is_written_and_a_move_that_rounds_to_nothing_is_left_out() {
    let moves = [([-0.0004, 1.0, -0.0, 1.0], 300.0), ([0.0, 1.0004, 0.0, 1.0], 1.0)];
    let (seconds, text) = written(&Machine::default(), "", &moves);
    let cuts: Vec<_> = text.lines().filter(|line| line.starts_with("G1")).collect();
    assert_eq!((seconds, cuts), (300.0, vec!["G1 X0.000 Y1.000 U0.000 V1.000 F0.2"]));
}
