//! The worst place is found, named and held to its limit.

use end_to_end::Bench;
use samples::{Shape, at_height, cuboid, rectangle, tube};
use serde_json::json;

use crate::{CUT, assert_near, between, cut};

/// A post with a shelf 40 mm deep and 6 mm thick, in the middle of a layer of 100 mm.
fn shelved() -> Shape {
    between([0.0; 3], [100.0; 3]).merge(between([90.0, 20.0, 47.0], [140.0, 80.0, 53.0]))
}

#[test]
fn an_exact_prism_with_a_hole_has_no_error_for_its_slit() {
    let (bench, said) = cut(&tube(40.0, 15.0, 60.0, 64), "");
    let job = bench.json();
    assert_eq!(
        (&job["differences"], &job["by_hand"], &job["islands"]),
        (&json!([]), &json!([]), &json!(1))
    );
    assert_near(&job["worst_mm"], 0.0, 0.2);
    assert_near(&job["mean_error_mm"], 0.0, 0.02);
    assert!(
        said.starts_with("worst ") && !said.contains("warning") && !said.contains("advice"),
        "{said}"
    );
}

#[test]
fn a_shelf_that_is_not_cut_is_listed_with_its_depth_its_place_and_its_part() {
    let (bench, said) = cut(&shelved(), "--thickness 100");
    let job = bench.json();
    let place = &job["differences"][0];
    assert_eq!((&place["kind"], &place["parts"]), (&json!("missing"), &json!(["01a"])), "{place}");
    assert_eq!(place["cause"], "ledge");
    for depth in
        [&place["depth_mm"], &job["worst_mm"], &job["sheets"][0]["parts"][0]["worst_deviation_mm"]]
    {
        assert_near(depth, 40.0, 1.0);
    }
    assert_near(&place["at"][0], 140.0, 1.0);
    assert_near(&place["box"][0][2], 48.0, 2.0);
    assert_near(&place["box"][1][1], 80.0, 1.0);
    assert!(
        said.starts_with(&format!(
            "worst    {:.1} mm missing in 01a",
            place["depth_mm"].as_f64().unwrap()
        )),
        "{said}"
    );
    assert_eq!(bench.compiler("check job --json").done().json()["differences"], job["differences"]);
}

#[test]
fn a_kit_past_its_limit_is_refused_with_the_least_limit_that_it_keeps() {
    let bench = Bench::new(&shelved());
    let line = format!("{CUT} --thickness 100 --max-error 10");
    let said = bench.compiler(&line).refused("--accept too-far").stderr;
    assert!(!bench.has("job") && said.contains("a ledge inside a layer"), "{said}");
    let least = said.split("--max-error ").nth(1).unwrap().split_whitespace().next().unwrap();
    bench.compiler(&line.replace("error 10", &format!("error {least}"))).done();
    let sheets = bench.sheets("job");
    bench.compiler("check job --max-error 30").refused("over 30 mm from the model");
    bench.compiler("check job --max-error 30 --accept too-far").done();

    bench.compiler(&format!("{line} --accept too-far")).done();
    assert!(bench.sheets("job") == sheets);
    assert_eq!(bench.json()["accepted"], json!(["too-far"]));
    bench.compiler("check job").done();
}

#[test]
fn the_usual_limit_is_a_fiftieth_of_the_length_or_half_the_thinnest_foam() {
    for (length, foam, limit) in [
        (100.0, "--thickness 5", 3.0),
        (100.0, "--stock 20,50", 10.0),
        (1000.0, "--stock 20,100", 20.0),
    ] {
        let (bench, _) = cut(&cuboid([40.0, 40.0, length]), foam);
        assert_near(&bench.json()["max_error_mm"], limit, 0.0);
    }
}

#[test]
fn a_wall_between_two_levels_of_a_long_block_is_not_missed() {
    // A web 3 mm thick reaches 50 mm out of a block 480 mm long.
    let web = between([0.0; 3], [60.0, 60.0, 480.0])
        .merge(between([50.0, 0.0, 100.2], [110.0, 60.0, 103.2]));
    let (bench, _) = cut(&web, "--thickness 480");
    assert_near(&bench.json()["worst_mm"], 50.0, 1.0);
}

#[test]
fn the_limit_that_holds_the_wire_back_is_the_cause() {
    // It leans 30 degrees. At 25, the two ends of 200 mm share 22.2 mm, not quite evenly.
    let ring = |z: f64| {
        at_height(&rectangle(120.0, 60.0), z)
            .iter()
            .map(|&[x, y, z]| [x + 0.577 * z, y, z])
            .collect()
    };
    let plank = Shape::loft(&[ring(0.0), ring(200.0)]);
    for (limit, cause) in [("--max-tilt 25", "tilt"), ("--max-growth 20.7", "growth")] {
        let (bench, said) = cut(&plank, &format!("--thickness 200 {limit}"));
        assert_eq!(bench.json()["differences"][0]["cause"], cause);
        assert_near(&bench.json()["worst_mm"], 12.0, 1.0);
        assert!(said.contains("warning: the wire could not lean far enough"), "{said}");
    }
}

#[test]
fn a_separate_piece_that_no_layer_holds_is_lost() {
    let apart = between([0.0; 3], [60.0, 60.0, 100.0])
        .merge(between([80.0, 0.0, 47.0], [110.0, 30.0, 52.0]));
    let bench = Bench::new(&apart);
    let said = bench.compiler(&format!("{CUT} --thickness 100")).refused("--accept lost").stderr;
    assert!(said.contains("a separate piece is not cut"), "{said}");
}

#[test]
fn parts_that_touch_in_the_model_must_touch_in_the_kit() {
    // Two posts, and a plank between them that is too thin for its layer.
    let posts = [0.0, 70.0].map(|x| between([x, 0.0, 0.0], [x + 40.0, 40.0, 100.0]));
    let bridge =
        posts.iter().cloned().fold(between([30.0, 5.0, 47.0], [80.0, 35.0, 52.0]), Shape::merge);
    let bench = Bench::new(&bridge);
    bench
        .compiler(&format!("{CUT} --thickness 100"))
        .refused("do not touch")
        .refused("--accept lost");
    bench.compiler(&format!("{CUT} --thickness 100 --accept lost")).done();
    assert_eq!(bench.json()["islands"], 2);

    let (bench, _) =
        cut(&posts.into_iter().fold(Shape::default(), Shape::merge), "--thickness 100");
    assert_eq!((&bench.json()["islands"], &bench.json()["accepted"]), (&json!(2), &json!([])));
}

#[test]
fn what_was_left_out_on_purpose_is_not_missed() {
    let (bench, _) = cut(&cuboid([60.0, 60.0, 200.0]), "--layers 2-3");
    assert_eq!(bench.json()["differences"], json!([]));
    bench.compiler("check job").done();
    bench.compiler("recut job 02a -o spare").done();
    assert_eq!(bench.compiler("check spare --json").done().json()["differences"], json!([]));
}

#[test]
fn warnings_of_one_kind_share_a_line() {
    let (bench, said) = cut(
        &cuboid([90.0, 60.0, 60.0]),
        "--spar 4@-20,0,0:-20,0,30 --spar 4@20,0,0:20,0,30 --spar 4@0,0,0:0,0,30",
    );
    assert_eq!(said.matches("warning:").count(), 1, "{said}");
    assert!(said.contains("and 2 more of this kind"), "{said}");
    assert_eq!(bench.json()["warnings"].as_array().unwrap().len(), 3);
}

#[test]
fn a_bulkhead_that_is_lost_is_as_deep_as_its_middle_is_far_from_the_foam() {
    let bulkhead = samples::cylinder(55.0, 6.0, 48).translate([0.0, 0.0, 47.0]);
    let bench = Bench::new(&tube(60.0, 50.0, 100.0, 48).merge(bulkhead));
    bench.compiler(CUT).refused("--accept too-far");
    bench.compiler(&format!("{CUT} --accept too-far")).done();
    assert_near(&bench.json()["worst_mm"], 49.0, 2.0);
}

#[test]
fn a_wall_or_dowels_that_are_made_nowhere_refuse_the_job() {
    let bench = Bench::new(&cuboid([80.0, 60.0, 40.0]));
    bench
        .compiler(&format!("{CUT} --wall 8"))
        .refused("--accept breakout")
        .refused("all are solid");
    let glider = end_to_end::sample("glider.toml");
    let line = format!("{} --machine generic --dowels 3 -o job", glider.display());
    bench.compiler(&line).refused("no joint has room for two dowels");
}
