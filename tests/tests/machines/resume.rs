//! `resume`: the rest of a cut that stopped.

use end_to_end::{Bench, root};

use crate::controller::{CONTROLLERS, GRBL, LINUXCNC};
use crate::slot::{Stroke, apart, four_parts, strays, time};

const LAYERS: &str = "model.stl --axis z --accept hot-on-alarm -o job";

/// Into the foam, round a square, and on to a dead end and back, at 2 mm/s.
const SQUARE: &str = "G21 G90\nM3 S30\nG1 X20 Y20 U20 V20 F120\nX40 U40\nY40 V40\nX20 U20\nY20 V20\n\
                      X10 Y60 U10 V60\nX20 Y20 U20 V20\nX0 Y0 U0 V0\nM5\nM2\n";

/// The moves of the cold wire, and then all the others.
fn by_heat(strokes: &[Stroke]) -> (&[Stroke], &[Stroke]) {
    strokes.split_at(strokes.iter().position(|own| own.is_hot).unwrap())
}

/// The lines of a resumed [`SQUARE`] that are no comments.
fn rest_of_square(profile: &str, stop: &str) -> Vec<String> {
    let bench = Bench::with_profile(profile);
    bench.put("square.ngc", SQUARE);
    let text = bench.compiler(&format!("resume square.ngc {stop} --machine mine.toml -o -")).done();
    text.stdout.lines().filter(|line| !line.starts_with('(')).map(String::from).collect()
}

#[test]
fn from_any_line_the_wire_keeps_to_the_slot_cold_and_then_cuts_the_rest_on_every_dialect() {
    let mut random = fastrand::Rng::with_seed(7);
    for controller in CONTROLLERS {
        let bench = four_parts();
        bench.compiler(&format!("{LAYERS} {}", controller.line())).done();
        let whole = controller.strokes(&bench.text("job/sheet-01.ngc"), 20.0);
        for _ in 0..6 {
            let (cut, left) = whole.split_at(random.usize(1..whole.len()));
            bench
                .compiler(&format!("resume job/sheet-01.ngc --line {} -o rest.ngc", left[0].line))
                .done();
            let text = bench.text("rest.ngc");
            let strokes = controller.strokes(&text, 20.0);
            let (cold, hot) = by_heat(&strokes);
            let (overlap, rest) = hot.split_at(hot.len() - left.len());
            assert!(strays(cold, cut).max(strays(overlap, cut)) < 0.02, "{text}");
            assert!((time(overlap) - 1.0).abs() < 0.1, "{text}");
            assert!(cold.iter().all(|own| apart(own.from, own.to) / own.seconds < 3.01));
            for (new, old) in rest.iter().zip(left) {
                assert!(new.is_hot && new.axes == old.axes);
                assert!((new.seconds / old.seconds - 1.0).abs() < 1e-3);
            }
            assert!(text.contains(controller.preheat), "{text}");
            assert!(text.lines().all(|line| line.len() <= controller.longest_line));
        }
        bench.runner("--check rest.ngc").done();
    }
}

#[test]
fn the_way_leaves_out_a_finished_part_and_the_file_s_own_heat_is_restored() {
    // The dead end is 41.231 mm long, and the wire is heated 2 mm before it.
    let expected = [
        "G21",
        "M5",
        "G90",
        "G93",
        "G1 X20.000 Y20.000 U20.000 V20.000 F6.3639",
        "G1 X10.485 Y58.060 U10.485 V58.060 F4.5882",
        "M3 S30",
        "G4 P3",
        "G1 X10.000 Y60.000 U10.000 V60.000 F60",
    ];
    assert_eq!(rest_of_square("kerf = 1", "--line 9")[..9], expected);
}

#[test]
fn a_position_that_is_passed_twice_is_taken_the_first_time() {
    let lines = rest_of_square("kerf = 1", "--at 15.04,40,15.04,40");
    let heated = lines.iter().position(|line| line.starts_with("M3")).unwrap();
    assert!(lines[heated - 1].starts_with("G1 X15.48"), "{lines:?}");
    assert!(lines[heated + 2].starts_with("G1 X10.000 Y60.000"), "{lines:?}");
}

#[test]
fn a_wire_that_is_switched_by_hand_gets_a_pause_for_each_switch() {
    let lines = rest_of_square("gcode = { heat_on = '', heat_off = '' }", "--line 9");
    let codes = Vec::from_iter(lines.iter().map(|line| &line[..2]));
    assert_eq!(codes[3..9], ["M0", "G1", "G1", "M0", "G4", "G1"]);
}

#[test]
fn start_and_end_lines_run_once_and_a_fan_that_heat_off_stops_is_on_again() {
    let bench = Bench::with_profile(
        "[gcode]\nheat_off = 'M5 M9'\nstart = ['M8', 'G0 X9 U9', 'G92 X0 U0']\nend = ['G0 Y50 V50']",
    );
    bench.compiler("model.stl --axis z --machine mine.toml -o job").done();
    let whole = LINUXCNC.moves(&bench.text("job/sheet-01.ngc"));
    let text = bench.compiler("resume job/sheet-01.ngc --line 19 -o -").done().stdout;
    assert!(text.contains("G21\nM5 M9\nM8\nG0 X9 U9\nG92 X0 U0\nG90\nG93\nG1 "), "{text}");
    let ends = |moves: Vec<([f64; 4], f64)>| Vec::from_iter(moves.into_iter().map(|own| own.0));
    let rest = ends(LINUXCNC.moves(&text));
    assert!(rest.ends_with(&ends(whole)[6..]), "{text}");
    assert_eq!(text.matches("G0 Y50 V50").count(), 1);
}

#[test]
fn a_resumed_file_can_be_resumed_by_position_with_the_towers_of_its_header() {
    let bench = four_parts();
    bench.compiler(&format!("{LAYERS} {}", GRBL.line())).done();
    let whole = GRBL.strokes(&bench.text("job/sheet-01.ngc"), 20.0);
    let (cut, left) = whole.split_at(whole.len() / 2);
    bench.compiler(&format!("resume job/sheet-01.ngc --line {} -o a.ngc", cut[9].line)).done();
    let at = cut[cut.len() - 1].axes.map(|mm| mm.to_string()).join(",");
    bench.compiler(&format!("resume a.ngc --at {at} -o b.ngc")).refused("name the machine");
    bench.compiler(&format!("resume a.ngc --at {at} --machine grbl -o b.ngc")).done();
    let strokes = GRBL.strokes(&bench.text("b.ngc"), 20.0);
    let (cold, hot) = by_heat(&strokes);
    assert!(strays(cold, cut) < 0.02 && strays(left, hot) < 0.02);
}

#[test]
fn on_cords_the_position_is_their_four_lengths() {
    let bench = Bench::with_profile(
        "max_wire_growth = 20\ntowers = { span = 400, gap = 190 }\n[cords]\n\
         xy = [[-300, 700], [800, 700]]\nuv = [[-300, 700], [800, 700]]",
    );
    bench.compiler("model.stl --axis z --machine mine.toml -o job").done();
    let lengths = |file| Vec::from_iter(LINUXCNC.moves(&bench.text(file)).iter().map(|own| own.0));
    let whole = lengths("job/sheet-01.ngc");
    let at = whole[20].map(|mm| mm.to_string()).join(",");
    bench.compiler(&format!("resume job/sheet-01.ngc --at {at} -o rest.ngc")).done();
    assert!(lengths("rest.ngc").ends_with(&whole[20..]));
    let text = bench.text("rest.ngc");
    let hot = LINUXCNC.moves(&text[text.find("M3").unwrap()..]);
    assert!((0..=2).contains(&(hot.len() - whole[20..].len())), "{text}");
}

#[test]
fn heat_by_speed_goes_on_as_it_was_and_never_warms_the_cold_way() {
    let bench =
        Bench::with_profile("gcode.firmware = 'linuxcnc'\nneeds_towers = false\n[heat_by_speed]");
    let lowered = SQUARE.replace("M3 S30", "M68 E0 Q40\nM3 S40").replace("M5", "M5\nM68 E0 Q0");
    bench.put(
        "a.ngc",
        lowered.replace("X40 U40", "M67 E0 Q20\nX40 U40").replace("X0 ", "M67 E0 Q40\nX0 "),
    );
    let text = bench.compiler("resume a.ngc --line 11 --machine mine.toml -o -").done().stdout;
    let powers = Vec::from_iter(text.lines().filter(|line| line.starts_with('M')));
    let expected = ["M5", "M68 E0 Q0", "M68 E0 Q40", "M3 S40", "M67 E0 Q20", "M67 E0 Q40", "M5"];
    assert_eq!(powers[..7], expected);
}

#[test]
fn the_sheets_of_earlier_releases_are_resumed() {
    let bench = four_parts();
    for job in ["0.1.0/job", "179d88d/layers", "179d88d/wings"] {
        for name in ["job.json", "sheet-01.ngc"] {
            bench.put(
                name,
                std::fs::read(root().join("tests/released").join(job).join(name)).unwrap(),
            );
        }
        bench.compiler("resume sheet-01.ngc --line 24 -o rest.ngc").done();
        let end = |file: &str| {
            bench.runner(&format!("--check --json {file}")).done().json()["end"].take()
        };
        assert_eq!(end("rest.ngc"), end("sheet-01.ngc"), "{job}");
    }
}

#[test]
fn what_cannot_be_resumed_is_refused_for_its_cause() {
    let bench = Bench::with_profile("[travel]\nmin = [0, 0, 0, 0]\nmax = [99, 50, 99, 50]");
    bench.put("a.ngc", SQUARE);
    bench.put("power.ngc", SQUARE.replace("X10 Y60", "S20 X10 Y60"));
    bench.put("short.ngc", format!("%\n{}", &SQUARE[..60]));
    for (flags, cause) in [
        ("a.ngc --line 11 --machine generic", "the last move is on line 10"),
        ("a.ngc --at 30,25,30,25 --machine generic", "nearest on line 4, 5.0 mm away"),
        ("a.ngc --line 5 --machine mine.toml", "line 8: on the mine machine, Y goes to 60.000"),
        ("power.ngc --line 5 --machine generic", "line 8: the program changes the wire's power"),
        ("short.ngc --line 3 --machine generic", "the file was cut off"),
        ("a.ngc --line 5 --machine grbl", "V is not one of"),
        ("none.ngc --line 5", "none.ngc: cannot read the file"),
    ] {
        bench.compiler(&format!("resume {flags} -o rest.ngc")).refused(cause);
    }
    bench.compiler("resume a.ngc -o rest.ngc").misused("--line");
    bench.compiler("resume a.ngc --at 1,2,3 -o rest.ngc").misused("four numbers");
    bench.compiler("resume a.ngc --line 5 --machine generic -o a.ngc").misused("the input itself");
    assert!(!bench.has("rest.ngc"));
}

#[test]
fn a_file_is_not_taken_up_for_another_machine() {
    let bench = Bench::new(&samples::cuboid([60.0, 40.0, 20.0]));
    bench.compiler("model.stl --axis z --machine grbl --towers 600,100 -o cut.ngc").done();
    bench
        .compiler("resume cut.ngc --line 25 --machine generic -o rest.ngc")
        .refused("written for the grbl machine, and not for generic");
    assert!(!bench.has("rest.ngc"));
}
