//! The figures of cuts whose volumes and times are known.

use samples::cuboid;
use serde_json::{Value, json};

use crate::bench::{Bench, assert_near, part, reversed, square, upright};

/// Half of a 1.5 mm kerf, seen from above, when the wire leans 10 mm in 20.
fn leaning_offset() -> f64 {
    0.75 * 1.25f64.sqrt()
}

#[test]
fn an_exact_cut_has_no_error_and_the_time_and_length_of_its_path() {
    let figures = Bench::block(20.0, 20.0).cut(&[&square(20.75, 20.75)]).passes();
    assert_near(&figures["mean_error_mm"], 0.0, 0.001);
    assert_near(&figures["by_part"][0]["volume_mm3"], 40.0 * 40.0 * 20.0, 2.0);
    let length = 4.0 * 41.5 + 2.0 * 39.25f64.hypot(29.25);
    assert_near(&figures["minutes"], length / 2.0 / 60.0, 0.001);
    assert_near(&figures["path_vs_outline"], length / 160.0, 0.001);
    assert_near(&figures["fastest_face"], 2.0, 0.001);
    let rest = ["vs_stairs", "joint_step_mm", "max_tilt", "stalled_pct", "moves", "faults"];
    assert_eq!(
        Value::from_iter(rest.map(|name| figures[name].clone())),
        json!([null, null, 0.0, 0.0, 6, []])
    );
}

#[test]
fn a_leaning_wire_needs_the_offset_of_its_ellipse() {
    let error = |offset: f64| {
        let bench = Bench::block(30.0, 20.0).cut(&[&square(30.0 + offset, 20.0 + offset)]);
        bench.passes()["mean_error_mm"].clone()
    };
    assert_near(&error(leaning_offset()), 0.0, 0.002);
    assert_near(&error(0.75), leaning_offset() - 0.75, 0.002);
}

#[test]
fn an_upright_cut_of_a_taper_is_as_wrong_as_stairs_and_is_no_fault_if_it_was_planned() {
    let stairs =
        Bench::block(25.0, 25.0).with(|bench| bench.model = Bench::block(30.0, 20.0).model);
    let figures = stairs.cut(&[&square(25.75, 25.75)]).passes();
    assert_near(&figures["vs_stairs"], 1.0, 0.001);
    // Each half of the taper is a frustum 10 mm high, against a slab of 50 x 50 x 10.
    let frustum = |a: f64, b: f64| 10.0 * (a * a + a * b + b * b) / 3.0;
    assert_near(&figures["by_part"][0]["missing_mm3"], frustum(60.0, 50.0) - 25_000.0, 60.0);
    assert_near(&figures["by_part"][0]["excess_mm3"], 25_000.0 - frustum(50.0, 40.0), 60.0);
}

#[test]
fn a_cut_without_kerf_offset_is_damage_and_lacks_half_a_kerf_all_round() {
    let outcome = Bench::block(20.0, 20.0).cut(&[&square(20.0, 20.0)]).run(&["--json"]);
    let figures = outcome.refused("part 01a is damaged").json();
    assert_near(&figures["missing_pct"], 100.0 * (1.0 - (38.5f64 / 40.0).powi(2)), 0.01);
    assert_near(&figures["excess_pct"], 0.0, 0.001);
}

#[test]
fn a_wire_with_no_kerf_still_frees_a_leaning_part() {
    let bench = Bench::block(30.0, 20.0).with(|bench| bench.job["kerf"] = json!(0));
    assert_near(&bench.cut(&[&square(30.0, 20.0)]).passes()["mean_error_mm"], 0.0, 0.003);
}

#[test]
fn the_kerf_follows_the_table_at_the_speed_of_the_wire() {
    let table = |bench: &mut Bench| bench.job["kerf_by_speed"] = json!([[1.0, 2.2], [3.0, 1.4]]);
    let figures = Bench::block(20.0, 20.0).with(table).cut(&[&square(20.75, 20.75)]).passes();
    // At 2 mm/s the kerf is 1.8 mm, and the path allows for 1.5.
    assert_near(&figures["mean_error_mm"], 0.15, 0.002);
}

#[test]
fn a_part_that_lies_upside_down_is_turned_back_before_it_is_compared() {
    let flip = |bench: &mut Bench| {
        bench.part()["stack_to_sheet"] =
            json!([[1, 0, 0, 60], [0, -1, 0, 50], [0, 0, -1, 20], [0, 0, 0, 1]]);
    };
    let path = square(20.0 + leaning_offset(), 30.0 + leaning_offset());
    let figures = Bench::block(30.0, 20.0).with(flip).cut(&[&path]).passes();
    assert_near(&figures["mean_error_mm"], 0.0, 0.002);
    assert_near(&figures["max_tilt"], 200f64.sqrt().atan2(20.0).to_degrees(), 0.001);
}

#[test]
fn one_slit_to_a_hole_is_no_fault_and_costs_a_kerf_of_foam() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    let figures = Bench::frame().cut(&[&outer[..1], &hole, &outer]).passes();
    // The slit runs along the diagonal of the frame's corner: a strip less two triangles, plus two.
    assert_near(&figures["by_part"][0]["missing_mm3"], 1.5 * 200f64.sqrt() * 20.0, 5.0);
}

#[test]
fn a_part_in_the_hole_of_another_is_reached_through_its_slit() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    let figures =
        nested().cut(&[&outer[..1], &hole[..1], &square(10.75, 10.75), &hole, &outer]).passes();
    assert_near(&figures["by_part"][1]["volume_mm3"], 20.0 * 20.0 * 20.0, 1.0);
    assert_near(&figures["by_part"][1]["missing_mm3"], 0.0, 1.0);
}

/// The frame, with a block of 20 mm standing in its hole.
pub(crate) fn nested() -> Bench {
    Bench::frame().with(|bench| {
        bench.model = bench.model.clone().merge(cuboid([20.0, 20.0, 20.0]));
        let parts = bench.job["sheets"][0]["parts"].as_array_mut().unwrap();
        parts.push(part("01b", &[square(10.0, 10.0)], 0.0));
    })
}

#[test]
fn a_step_between_two_layers_is_their_difference_over_the_joint() {
    let second = |bench: &mut Bench| {
        bench.model =
            bench.model.clone().merge(cuboid([30.0, 30.0, 20.0]).translate([0.0, 0.0, 20.0]));
        let mut upper = part("02a", &[square(15.0, 15.0)], 80.0);
        upper["stack_to_sheet"] =
            json!([[1, 0, 0, 140], [0, 1, 0, 50], [0, 0, 1, -20], [0, 0, 0, 1]]);
        bench.job["sheets"][0]["parts"].as_array_mut().unwrap().push(upper);
    };
    let first = square(20.75, 20.75);
    let other: Vec<_> = square(15.75, 15.75).iter().map(|r| upright(r[0] + 80.0, r[1])).collect();
    // The wire leaves the first loop part of the way round, and comes back to finish it.
    let figures =
        Bench::block(20.0, 20.0).with(second).cut(&[&first[..2], &other, &first[1..]]).passes();
    assert_near(&figures["joint_step_mm"], (40.0 * 40.0 - 30.0 * 30.0) / 160.0, 0.002);
    assert_eq!(figures["layers"], 2);
}

#[test]
fn heights_that_no_part_covers_are_missing_unless_the_job_is_of_other_layers() {
    let tall = || Bench::block(20.0, 20.0).with(|bench| bench.model = cuboid([40.0, 40.0, 80.0]));
    let path = square(20.75, 20.75);
    let whole = tall().cut(&[&path]).run(&["--json"]).refused("mm missing").json();
    assert_near(&whole["missing_pct"], 75.0, 0.01);
    let layers = json!([{"layer": 1, "bottom": 0, "top": 20, "sand": [0, 0]}]);
    let figures = tall().with(|bench| bench.job["layers"] = layers).cut(&[&path]).passes();
    assert_near(&figures["missing_pct"], 0.0, 0.01);
}

#[test]
fn a_wire_that_pivots_on_one_face_is_stalled_there() {
    let around = square(20.75, 20.75);
    let swing = [upright(20.0, 20.0), [20.0, 20.0, 28.0, 20.0], upright(20.0, 20.0)];
    let figures = Bench::block(20.0, 20.0).cut(&[&swing, &around, &swing[..1]]).passes();
    assert_near(
        &figures["stalled_pct"],
        100.0 * 4.0 / 60.0 / figures["minutes"].as_f64().unwrap(),
        0.01,
    );
    assert_near(&figures["fastest_face"], 4.0, 0.001);
}

#[test]
fn the_table_gives_each_part_its_foam_missing_and_left_over() {
    let outcome = Bench::block(20.0, 20.0).cut(&[&square(20.85, 20.85)]).run(&[]).done();
    let row: Vec<_> = outcome.stdout.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(row, ["01a", "sheet-01.ngc", "32.32", "0.00", "0.32"]);
    assert!(outcome.stderr.ends_with("has no fault\n"));
}
