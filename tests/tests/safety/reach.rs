//! No tower goes through the table, no wire is overstretched, and no lane is cut.

use end_to_end::{Job, sample};
use samples::{Shape, at_height, cuboid, rectangle};

use crate::{Bench, all_places, places};

/// Its sides lean by 35 degrees.
fn steep() -> Shape {
    Shape::loft(&[at_height(&rectangle(90.0, 70.0), 0.0), at_height(&rectangle(62.0, 42.0), 20.0)])
}

fn growth(places: &[[f64; 4]], span: f64) -> f64 {
    places.iter().map(|[x, y, u, v]| (u - x).hypot(v - y).hypot(span) - span).fold(0.0, f64::max)
}

#[test]
fn towers_with_no_stated_limits_stay_above_the_table_and_stretch_the_wire_by_a_twentieth() {
    let flags = ["--machine", "generic", "--towers", "1000,490", "--sheet", "900x700"];
    let job = Job::of_shape(&steep(), &flags);
    let places = all_places(&job);
    assert!(places.as_flattened().iter().all(|&mm| mm >= 0.0));
    assert!((45.0..=50.0).contains(&growth(&places, 1000.0)), "{}", growth(&places, 1000.0));
    let furthest = places.iter().map(|place| place[2]).fold(0.0, f64::max).ceil();
    assert!(job.stderr.contains(&format!("U 0 to {furthest}, ")), "{}", job.stderr);

    let looser = Job::of_shape(&steep(), &[&flags[..], &["--max-growth", "90"]].concat());
    assert!((80.0..=90.0).contains(&growth(&all_places(&looser), 1000.0)));
}

#[test]
fn towers_on_the_ev3_a_tilt_past_its_runner_and_a_bow_of_unknown_give_are_refused() {
    let cords = "towers = { span = 800, gap = 300 }\n\
                 cords = { xy = [[-300, 700], [800, 700]], uv = [[-300, 700], [800, 700]] }";
    let bench = Bench::with_profile(cords);
    bench.compiler("model.stl --towers 600,290 --accept all").refused("which has no towers");
    bench.compiler("model.stl --max-tilt 50 --accept all").refused("past the 40 degrees");
    bench.compiler("model.stl --machine mine.toml --accept all").refused("max_wire_growth");
    bench.compiler("model.stl --machine mine.toml --max-growth 3").done();
}

#[test]
fn the_runner_holds_a_file_to_the_machine_that_is_named_or_else_to_its_own() {
    let bench = Bench::new(&steep());
    let line = "model.stl --machine linuxcnc --towers 600,290 --max-growth 200 -o job";
    bench.compiler(line).done();
    bench.runner("job/sheet-01.ngc --check").done();
    let towers = "towers = { span = 600, gap = 290 }";
    for (limits, why) in [
        (towers.to_owned(), "max_wire_growth is 30"),
        (
            format!(
                "max_wire_growth = 200\ntravel = {{ min = [0, 0, 0, 0], max = [99, 900, 900, 900] }}\n{towers}"
            ),
            "its travel ends at 99",
        ),
        (
            "max_wire_growth = 200\ntowers = { span = 600, gap = 200 }".into(),
            "not those of this machine's towers",
        ),
    ] {
        bench.put("mine.toml", limits);
        bench.runner("job/sheet-01.ngc --check --machine mine.toml").refused(why);
    }
    let sheet = bench.text("job/sheet-01.ngc");
    bench.put("low.ngc", sheet.replace("\nM5\n", "\nG1 X0 Y-3 U0 V-3 F1\nM5\n"));
    bench.runner("low.ngc --check").refused("Y goes to -3.000 mm, and its travel ends at 0");
    let lost = sheet.lines().filter(|line| line.starts_with("G1 X")).nth(3).unwrap();
    bench.put("short.ngc", sheet.replacen(&format!("{lost}\n"), "", 1));
    bench.runner("short.ngc --check").refused("the file was written with");
}

/// The least and the greatest y that the wire melts within the sheet, from the sheet's near edge.
fn cut_across(places: &[[f64; 4]]) -> [f64; 2] {
    let moves = places.windows(2).filter(|two| two.iter().any(|at| at[0].max(at[2]) > 5.0));
    let ys = moves.flatten().flat_map(|at| [at[1], at[3]]);
    ys.fold([f64::MAX, f64::MIN], |[low, high], y| [low.min(y - 5.75), high.max(y - 4.25)])
}

#[test]
fn the_ev3_keeps_a_lane_for_its_wheels_along_the_far_edge_of_any_sheet() {
    for (sheet, lane) in [("600x200", 180.0), ("600x150", 130.0)] {
        let job =
            Job::of_file(sample("yak130/fuselage.stl"), &["--sheet", sheet, "--layers", "1-12"]);
        let [_, far] = cut_across(&all_places(&job));
        assert!((lane - 15.0..=lane).contains(&far), "{far}");
    }
    let bench = Bench::new(&cuboid([400.0, 185.0, 20.0]));
    let refusal = bench.compiler("model.stl --axis z").refused("x 210 mm, and the sheet is").stderr;
    let sheet = end_to_end::random::size_named(&refusal).unwrap();
    bench.compiler(&format!("model.stl --axis z --sheet {sheet}")).done();
}

#[test]
fn lanes_of_a_profile_stay_uncut_whether_the_sheet_lies_or_stands() {
    for more in ["", "towers = { span = 300, gap = 140 }"] {
        let bench = Bench::new(&Shape::loft(&[
            at_height(&rectangle(60.0, 50.0), 0.0),
            at_height(&rectangle(40.0, 30.0), 160.0),
        ]));
        bench.put("mine.toml", format!("keep_out = [[150, 200], [0, 30]]\n{more}"));
        bench.compiler("model.stl --machine mine.toml -o job").done();
        let sheet = bench.text("job/sheet-01.ngc");
        let on_faces = |[x, y, u, v]: [f64; 4]| {
            let shares = if more.is_empty() { [0.0, 1.0] } else { [140.0 / 300.0, 160.0 / 300.0] };
            let [[a, b], [c, d]] = shares.map(|s| [x + (u - x) * s, y + (v - y) * s]);
            [a, b, c, d]
        };
        let [near, far] = cut_across(&Vec::from_iter(places(&sheet).into_iter().map(on_faces)));
        assert!(near >= 30.0 && far <= 150.0, "{near} to {far}");

        bench.put("job/sheet-01.ngc", sheet.replace("\nM5\n", "\nG1 X9 Y9 U9 V9 F1\nM5\n"));
        bench.compiler("check job model.stl").refused("keep_out lane from 0 to 30 mm");
        bench.runner("job/sheet-01.ngc --check").refused("keep_out lane from 0 to 30 mm");
    }
}
