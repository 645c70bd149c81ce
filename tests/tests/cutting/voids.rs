//! Windows and pockets that lie across the wire keep their outline, and are listed.

use end_to_end::Job;
use samples::{Shape, at_height, cuboid, naca, revolve};
use serde_json::Value;

use crate::measures::{assert_at_most, assert_says, figures, number};

fn cut(shape: &Shape, thickness: &str) -> Job {
    Job::of_shape(shape, &["--machine", "generic", "--axis", "z", "--thickness", thickness])
}

fn voids(job: &Job) -> Vec<&Value> {
    let listed = job.json["by_hand"].as_array().unwrap().iter();
    listed.filter(|item| item["cause"] == "window").collect()
}

/// A plate 180 x 20 x 200 with a window 90 wide, from 40 to 160 high.
fn frame() -> Shape {
    let rails = [0.0, 160.0].map(|z| cuboid([180.0, 20.0, 40.0]).translate([0.0, 0.0, z]));
    let posts = [-67.5, 67.5].map(|x| cuboid([45.0, 20.0, 200.0]).translate([x, 0.0, 0.0]));
    rails.into_iter().chain(posts).fold(Shape::default(), Shape::merge)
}

#[track_caller]
fn assert_heights(void: &Value, expected: [f64; 2]) {
    let heights = [-0.5, 0.5].map(|way| number(&void["at"][2]) + way * number(&void["size"][2]));
    assert!((0..2).all(|end| (heights[end] - expected[end]).abs() < 3.0), "{void}");
}

#[test]
fn a_window_keeps_its_frame_whole_and_is_listed_with_its_place() {
    let job = cut(&frame(), "200");
    assert_at_most(&figures(&job), "missing_pct", 0.1);
    let [void] = voids(&job)[..] else { panic!("{}", job.stderr) };
    assert_heights(void, [40.0, 160.0]);
    assert!((number(&void["size"][0]) - 90.0).abs() < 1.0, "{void}");
    assert_says(&job, "a window or pocket across the wire, 90 x 20 x 1");
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(report.contains("cut it out by hand"));
}

#[test]
fn a_window_that_a_joint_runs_through_keeps_its_frame_in_both_layers() {
    let job = cut(&frame(), "100");
    assert_at_most(&figures(&job), "missing_pct", 0.1);
    let [void] = voids(&job)[..] else { panic!("{}", job.stderr) };
    assert_heights(void, [40.0, 160.0]);
}

#[test]
fn a_window_that_begins_and_ends_at_joints_is_cut() {
    let job = cut(&frame(), "40");
    assert_at_most(&figures(&job), "excess_pct", 0.1);
    assert_eq!(voids(&job), [] as [&Value; 0]);
}

#[test]
fn a_bay_between_two_sections_of_a_swept_wing_is_listed() {
    // The fit takes sections at 204.5 and 250 mm.
    let ring = |z: f64, is_open: bool| {
        let chord = 200.0 - 0.12 * z;
        let point = |[x, y]: [f64; 2]| {
            let is_in_bay = is_open && y > 0.0 && (0.25..0.45).contains(&x);
            [0.5 * z + chord * x, if is_in_bay { 0.0 } else { chord * y }]
        };
        at_height(&naca(0.14).into_iter().map(point).collect::<Vec<_>>(), z)
    };
    let stations = [
        (0.0, false),
        (215.0, false),
        (215.0, true),
        (240.0, true),
        (240.0, false),
        (500.0, false),
    ];
    let job = cut(&Shape::loft(&stations.map(|(z, is_open)| ring(z, is_open))), "500");
    assert_at_most(&figures(&job), "missing_pct", 0.3);
    let [void] = voids(&job)[..] else { panic!("{}", job.stderr) };
    assert_heights(void, [215.0, 240.0]);
}

#[test]
fn a_waist_is_followed_and_is_no_void() {
    let waist =
        |step: i32| [30.0 + 4.0 * (f64::from(step) / 10.0).powi(2), 5.0 * f64::from(step + 10)];
    let curve: Vec<_> =
        [[0.0, 0.0]].into_iter().chain((-10..=10).map(waist)).chain([[0.0, 100.0]]).collect();
    let job = cut(&revolve(&curve, 48), "100");
    assert_eq!(voids(&job), [] as [&Value; 0]);
    assert_at_most(&figures(&job), "vs_stairs", 0.2);
}
