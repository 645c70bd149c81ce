//! Wings, tails and pods are found on every layout, and nothing is found on a lump.

use end_to_end::{Job, sample};
use samples::{Axis, Shape, sphere};

use crate::aircraft::{body, fin, fuselage, pair, panel, tailplanes, trainer, wings};
use crate::measures::{STOCK, axis, error, names, parts_of, plan, stack, thicknesses, volume};

const USUAL: [&str; 6] =
    ["body", "fin", "tailplane-left", "tailplane-right", "wing-left", "wing-right"];

/// The job of these shapes together, which is within the tolerance and has one-piece wings.
#[track_caller]
fn planned(shapes: impl IntoIterator<Item = Shape>) -> Job {
    let job = Job::of_shape(&shapes.into_iter().fold(Shape::default(), Shape::merge), &STOCK);
    assert!(error(&job) < 0.17, "{}", job.stderr);
    assert_eq!(
        ["wing-left", "wing-right"].map(|wing| parts_of(&job, wing).len()),
        [1, 1],
        "{}",
        job.stderr
    );
    job
}

#[test]
fn a_trainer_has_each_surface_along_its_span_and_its_left_like_its_right() {
    let job = planned([trainer()]);
    assert_eq!(names(&job), USUAL);
    let axes = ["wing-right", "wing-left", "fin", "body"].map(|name| axis(stack(&job, name)));
    assert_eq!(axes, [[0.0, 1.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]]);
    let [left, right] = ["wing-left", "wing-right"].map(|name| thicknesses(stack(&job, name)));
    // The fuselage takes 30 mm of the span of 350, and the root touches it.
    assert!(left == right && (319.5..=320.5).contains(&left[0]), "{left:?} and {right:?}");
    let [left, right] = ["wing-left", "wing-right"].map(|name| volume(&parts_of(&job, name)));
    assert!((left / right - 1.0).abs() < 0.002, "{left} and {right}");
}

#[test]
fn the_same_aircraft_is_found_however_it_lies_in_its_file() {
    let job = planned([trainer()
        .rotate(Axis::X, -90.0)
        .rotate(Axis::Y, 90.0)
        .translate([900.0, -40.0, 7.0])]);
    assert_eq!(names(&job), USUAL);
    assert_eq!(axis(stack(&job, "fin")), [0.0, 1.0, 0.0]);
    assert_eq!(axis(stack(&job, "wing-right")), [-1.0, 0.0, 0.0]);
}

#[test]
fn a_high_wing_is_two_panels_beside_its_strut_and_a_t_tail_sits_on_its_fin() {
    let struts = pair(
        body(&[[0.0, 2.5], [180.0, 2.5]])
            .rotate(Axis::Z, 90.0)
            .rotate(Axis::X, 16.0)
            .translate([160.0, 10.0, -20.0]),
    );
    let job = planned([fuselage(), wings(28.0), struts, fin(), tailplanes([444.0, 0.0, 109.0])]);
    assert!(USUAL.iter().all(|name| names(&job).contains(name)), "{}", job.stderr);
    let panels =
        names(&job).into_iter().filter(|name| name.starts_with("wing") && name.ends_with("left"));
    let lengths: Vec<f64> = panels.flat_map(|name| thicknesses(stack(&job, name))).collect();
    assert!(lengths.len() <= 2 && lengths.iter().sum::<f64>() > 290.0, "{}", plan(&job));
}

#[test]
fn each_half_of_a_v_tail_reaches_the_body() {
    let job = planned([
        fuselage(),
        wings(0.0),
        pair(panel([70.0, 45.0, 150.0, 20.0], 38.0, [425.0, 0.0, 0.0])),
    ]);
    assert_eq!(
        names(&job),
        ["body", "tailplane-left", "tailplane-right", "wing-left", "wing-right"]
    );
    assert!(parts_of(&job, "tailplane-left").len() <= 2, "{}", plan(&job));
    assert!(job.json["islands"] == 1 && job.json["differences"] == serde_json::json!([]));
}

#[test]
fn the_outer_wings_of_a_twin_boom_begin_at_the_booms() {
    let booms = pair(
        body(&[[90.0, 8.0], [140.0, 22.0], [240.0, 22.0], [480.0, 8.0]])
            .translate([0.0, 110.0, 0.0]),
    );
    let job = planned([
        body(&[[20.0, 6.0], [70.0, 30.0], [220.0, 30.0], [290.0, 8.0]]),
        wings(0.0),
        booms,
    ]);
    let length = thicknesses(stack(&job, "wing-right"))[0];
    assert!((217.0..=218.5).contains(&length), "{length} mm, of the 218 beyond the boom");
}

#[test]
fn a_wing_is_whole_past_its_engine() {
    let engine = body(&[[85.0, 15.0], [110.0, 19.0], [165.0, 11.0]]).translate([0.0, 140.0, -32.0]);
    let pylon = samples::cuboid([40.0, 3.0, 24.0]).translate([150.0, 140.0, -24.0]);
    // The wing's cell holds the top 5 mm of the pylon, which no ruled panel has, so the kit has a gap there.
    let all = fuselage().merge(wings(0.0)).merge(pair(engine.merge(pylon)));
    let job = Job::of_shape(&all, &[&STOCK[..], &["--accept", "lost"]].concat());
    assert!(error(&job) < 0.17 && parts_of(&job, "wing-left").len() == 1, "{}", job.stderr);
    assert!(thicknesses(stack(&job, "wing-left"))[0] > 310.0);
}

#[test]
fn the_winglets_of_an_exact_flying_wing_are_not_given_up_to_the_tolerance() {
    let winglets = pair(panel([130.0, 70.0, 110.0, 80.0], 90.0, [340.0, 598.0, 0.0]));
    let job = planned([pair(panel([330.0, 150.0, 600.0, 330.0], 0.0, [0.0; 3])), winglets]);
    assert_eq!(["fin-left", "fin-right"].map(|fin| parts_of(&job, fin).len()), [1, 1]);
    assert!(error(&job) < 0.05, "{}", job.stderr);
}

#[test]
fn a_ball_and_a_hull_stay_one_stack() {
    let hull = body(&[[0.0, 2.0], [150.0, 50.0], [450.0, 50.0], [600.0, 30.0]])
        .map(|[x, y, z]| [x, y, 0.6 * z]);
    for lump in [sphere(60.0, 24), hull] {
        assert_eq!(names(&Job::of_shape(&lump, &STOCK)), ["body"]);
    }
}

#[test]
fn the_sample_s_plan_is_as_pinned() {
    let flags = [
        "--length",
        "1200",
        "--stock",
        "20,30,50,100",
        "--machine",
        "generic",
        "--sheet",
        "1250x600",
    ];
    let job = Job::of_file(sample("yak130/aircraft.stl"), &flags);
    assert_eq!(names(&job), USUAL);
    assert!(error(&job) < 0.17, "{}", job.stderr);
    insta::assert_snapshot!("yak130", plan(&job));
}

#[test]
fn a_wing_past_a_nacelle_and_off_the_middle_is_still_few_parts_on_both_sides() {
    let nacelle =
        body(&[[0.0, 4.0], [25.0, 17.0], [90.0, 17.0], [150.0, 4.0]]).translate([75.0, 90.0, -8.0]);
    let lifting = wings(0.0).merge(pair(nacelle)).translate([0.0, 3.0, 0.0]);
    let job = Job::of_shape(&lifting.merge(fuselage()).merge(fin()), &STOCK);
    for side in ["wing-left", "wing-right"] {
        assert!((1..=2).contains(&parts_of(&job, side).len()), "{}", job.stderr);
    }
    assert!(job.json["islands"] == 1 && error(&job) < 0.2, "{}", job.stderr);
}
