//! The axis of a job of equal layers.

use end_to_end::Job;
use samples::{Axis, Shape, at_height, cuboid, revolve};

use crate::measures::{axis, error};

/// A spindle along x, through a bar along y that is longer but slight.
fn crossed() -> Shape {
    let spindle =
        revolve(&[[0.0, -100.0], [8.0, -100.0], [45.0, 0.0], [8.0, 100.0], [0.0, 100.0]], 32);
    spindle.rotate(Axis::Y, 90.0).merge(cuboid([20.0, 240.0, 6.0]).translate([10.0, 0.0, -3.0]))
}

#[test]
fn the_longest_axis_is_kept_with_a_warning_and_the_best_is_taken_when_asked() {
    let (longest, best) =
        (Job::of_shape(&crossed(), &[]), Job::of_shape(&crossed(), &["--axis", "best"]));
    assert_eq!(
        [&longest, &best].map(|job| axis(&job.json["stacks"][0])),
        [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]
    );
    assert!(longest.stderr.contains("along x they would be about"), "{}", longest.stderr);
    assert!(error(&best) < 0.05 && !best.stderr.contains("--axis best"));
    assert_eq!(best.json["stacks"].as_array().unwrap().len(), 1);
}

#[test]
fn a_swept_plank_that_is_one_layer_along_its_span_is_cut_along_it() {
    let section =
        |x: f64, z: f64| at_height(&[[x, 0.0], [x + 300.0, 0.0], [x + 300.0, 20.0], [x, 20.0]], z);
    let plank = Shape::loft(&[section(0.0, 0.0), section(233.0, 500.0)]);
    let job =
        Job::of_shape(&plank, &["--thickness", "500", "--machine", "generic", "--sheet", "600x40"]);
    assert_eq!(axis(&job.json), [0.0, 0.0, 1.0]);
    assert!(error(&job) < 0.02);
}
