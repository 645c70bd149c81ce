//! `convert`: G-code for one cutter, written again for another.

use end_to_end::Bench;

use crate::controller::{CONTROLLERS, GRBL, LINUXCNC};
use crate::slot::{apart, four_parts, strays, time};

/// For towers 600 mm apart, in inches. On foam from 100 to 400 mm, its second move ends at 27.94
/// and 35.56 mm, and takes 25.4 s.
const FOREIGN: &str =
    "g20\nm3 s900\ng4p9\ng1 x1 y1 u1 z1 f4\ng93 y1 z1.6 x1.2 u1.2 f2.3622\nm5\nm30\n";
const FROM: &str = "--from-axes XYUZ --from-towers 600,100 --thickness 300";

fn converted(text: &str, flags: &str) -> end_to_end::Outcome {
    let bench = Bench::with_profile("top_speed = [2, 2, 2, 2]");
    bench.put("in.nc", text);
    bench.compiler(&format!("convert in.nc {flags} -o -"))
}

#[test]
fn one_of_our_files_makes_the_same_cut_in_the_same_time_on_every_machine_and_back() {
    let bench = four_parts();
    bench
        .compiler("model.stl --axis z --sheet 300x170 --machine linuxcnc --towers 400,150 -o a.ngc")
        .done();
    let original = LINUXCNC.strokes(&bench.text("a.ngc"), 20.0);
    for controller in CONTROLLERS {
        let flags = format!("{} --accept hot-on-alarm", controller.line());
        let said = bench.compiler(&format!("convert a.ngc {flags} -o b.ngc")).done().stderr;
        assert!(said.contains("Heat does not carry over"), "{said}");
        assert!(bench.text("b.ngc").contains(controller.preheat));
        bench.runner("--check b.ngc").done();
        bench.compiler(&format!("convert b.ngc {} -o c.ngc", LINUXCNC.line())).done();
        for (reader, file) in [(controller, "b.ngc"), (LINUXCNC, "c.ngc")] {
            let strokes = reader.strokes(&bench.text(file), 20.0);
            assert!(strays(&strokes, &original).max(strays(&original, &strokes)) < 0.01);
            let longer = time(&strokes) / time(&original) - 1.0;
            let allowed = if said.contains("are slowed") { 0.1 } else { 0.011 };
            assert!((-0.001..allowed).contains(&longer), "{}: {longer}", controller.machine);
        }
    }
}

#[test]
fn a_foreign_file_is_carried_from_its_towers_to_the_faces_and_to_ours() {
    let text = converted(FOREIGN, &format!("{FROM} --machine generic")).done().stdout;
    assert!(text.contains("M3 S50\nG4 P3\nG1 X25.400 Y25.400 U25.400 V25.400 F"), "{text}");
    assert!(text.contains("G1 X30.480 Y27.940 U30.480 V35.560 F2.3622\nM5\n"), "{text}");
    // The wire rises by 0.0254 mm a mm.
    let text = converted(FOREIGN, &format!("{FROM} --machine grbl --towers 500,50")).done().stdout;
    assert!(text.contains("G1 X30.480 Y26.670 U30.480 Z39.370 F2.3622\nM5\n"), "{text}");
}

#[test]
fn f_means_what_it_meant_to_the_machine_that_the_file_was_for() {
    for (from, seconds) in [("--from-axes XYUZ", 30.0), ("--from-machine grbl", 30.0 * 2f64.sqrt())]
    {
        let text = converted("G1 X50 U50 Z0 F100\n", &format!("{from} --machine generic")).done();
        assert!((LINUXCNC.moves(&text.stdout)[0].1 - seconds).abs() < 0.01, "{from}");
    }
}

#[test]
fn cold_moves_stay_cold_and_the_wire_is_off_in_a_pause_and_at_the_end() {
    let text = "G0 Y9 V9\nM3\nG1 X9 U9 F99\nG4 P0.5\nX20 U20\nM0\nX30 U30\n";
    let text = converted(text, "--machine generic").done().stdout;
    let codes = text.lines().filter(|line| !line.starts_with('(')).map(|line| &line[..2]);
    let expected = "G2 M5 G9 G9 G1 M3 G4 G1 G4 G1 M5 M0 M3 G4 G1 M5 G9 M2";
    assert_eq!(Vec::from_iter(codes).join(" "), expected);
}

#[test]
fn moves_too_short_for_the_controller_are_joined_at_the_same_speed() {
    let fine =
        String::from_iter((1..=2000).map(|k| format!("G1 X{0} U{0} F120\n", f64::from(k) / 100.0)));
    let text = converted(&fine, &GRBL.line().replace("--machine", "--thickness 20 --machine"));
    let strokes = GRBL.strokes(&text.done().stdout, 20.0);
    assert!(strokes.iter().all(|own| own.seconds > 0.0499) && (time(&strokes) - 10.0).abs() < 0.01);
    assert!(apart(strokes[strokes.len() - 1].to, [20.0, 0.0, 20.0, 0.0]) < 1e-9);
}

#[test]
fn a_machine_that_is_too_slow_refuses_the_file_unless_that_is_accepted() {
    let fast = "G1 X60 U60 F360\n";
    converted(fast, "--machine mine.toml").refused("too slow for the file on 100%");
    let outcome = converted(fast, "--machine mine.toml --accept too-far").done();
    assert!(outcome.stderr.contains("cuts at 6.0 mm/s, and your profile's heat is for 1.7"));
    assert!((LINUXCNC.moves(&outcome.stdout)[0].1 - 30.0).abs() < 0.01);
}

#[test]
fn what_is_not_known_or_not_possible_is_refused_for_its_cause() {
    let steep = FOREIGN.replace("z1.6", "z19");
    for (text, flags, cause) in [
        (FOREIGN, "--machine generic".into(), "with --from-axes"),
        (FOREIGN, "--from-axes XYUZ --machine generic".into(), "give --thickness"),
        (FOREIGN, "--from-axes XYUZ --thickness 9 --machine generic".into(), "give --from-towers"),
        (FOREIGN, format!("{FROM}0 --machine generic"), "does not fit between the towers"),
        (FOREIGN, format!("{FROM} --machine ev3"), "it cuts foam up to 100 mm thick"),
        (FOREIGN, format!("{FROM} --machine grbl"), "the places of its towers are not known"),
        (FOREIGN, format!("{FROM} --machine fluidnc --towers 500,50"), "--accept hot-on-alarm"),
        (
            FOREIGN,
            format!("{FROM} --machine grbl --towers 2000,1500"),
            "line 5: on the grbl machine, Y goes to -10.160",
        ),
        (&steep, format!("{FROM} --machine grbl --towers 500,50"), "max_wire_growth is 25.0"),
        (&steep.replace("z19", "z25"), format!("{FROM} --machine generic"), "would tilt 45.45"),
        (
            "M3\nG1 X3 U3 F99\nG4 P250\nX6 U6\n",
            "--machine generic".into(),
            "stands still for 250 s",
        ),
        ("G1 X900 U900 F0.1\n", "--machine generic".into(), "over a hundred hours"),
        ("G1 X900 U900 F9000\n", "--machine generic".into(), "would drag the wire"),
    ] {
        assert_eq!(converted(text, &flags).refused(cause).stdout, "");
    }
    converted(FOREIGN, FROM).misused("--machine");
}

#[test]
fn a_file_s_name_stays_text_in_its_title() {
    let bench = four_parts();
    bench.put("é)M3(!.nc", "G1 X9 U9 F99\n");
    let text = bench.compiler("convert é)M3(!.nc --machine generic -o -").done().stdout;
    assert!(text.contains("\n(title: e]M3[_)\n"), "{text}");
}
