//! Surfaces that a straight wire can cut come out true, and the others as closely as may be.

use end_to_end::{Job, sample};
use samples::{
    Axis, Shape, Wing, at_height, circle, cuboid, cylinder, frustum, revolve, torus, tube,
};

use crate::measures::{assert_at_most, assert_says, clearance, figures, number, track};

const ALONG_Z: &[&str] = &["--axis", "z"];

#[test]
fn both_frustums_are_true_whether_closed_open_or_reversed() {
    for below in [70.0, 80.0] {
        let (solid, walls) = (Shape::loft(&frustum(below)), Shape::walls(&frustum(below)));
        for (shape, flags) in [(solid, ALONG_Z), (walls, &["--in-place"][..])] {
            for shape in [shape.clone(), shape.reverse()] {
                let job = Job::of_shape(&shape, flags);
                assert_at_most(&figures(&job), "mean_error_mm", 0.02);
                // Half the kerf square to a face that leans, seen in the level plane.
                let expected = 0.75 * 1f64.hypot((below - 60.0) / 40.0);
                let found = clearance(&job, [(below + 60.0) / 4.0, 0.0, 10.0]);
                assert!((found - expected).abs() < 0.005, "{found} for {expected}");
            }
        }
    }
}

#[test]
fn a_square_to_circle_loft_is_true_and_never_stalls() {
    let in_rings = samples::square_to_circle(60.0, 30.0, 20.0);
    let round = circle(30.0, 64);
    let to_square = |[x, y]: &[f64; 2]| [x, y].map(|value| value * 30.0 / x.abs().max(y.abs()));
    let square: Vec<_> = round.iter().map(to_square).collect();
    let in_one_band = Shape::loft(&[at_height(&square, 0.0), at_height(&round, 20.0)]);
    for shape in [in_rings, in_one_band] {
        let figures = figures(&Job::of_shape(&shape, ALONG_Z));
        assert_at_most(&figures, "mean_error_mm", 0.05);
        assert_at_most(&figures, "stalled_pct", 0.0);
    }
}

#[test]
fn the_twisted_rulings_of_a_hyperboloid_are_found() {
    let figures = figures(&Job::of_shape(&samples::hyperboloid(30.0, 20.0, 30.0), ALONG_Z));
    assert_at_most(&figures, "mean_error_mm", 0.05);
    let true_tilt = (60.0 * 15f64.to_radians().sin() / 20.0).atan().to_degrees();
    assert!((number(&figures["max_tilt"]) - true_tilt).abs() < 2.0, "{figures}");
}

#[test]
fn a_tapered_swept_washed_out_wing_is_one_true_part_with_a_sharp_trailing_edge() {
    let wing =
        Wing { root: 200.0, tip: 120.0, span: 400.0, sweep: 60.0, washout: 3.0, thickness: 0.12 };
    let job = Job::of_shape(&wing.shape(), &["--thickness", "400", "--machine", "generic"]);
    assert_eq!(job.parts().len(), 1);
    assert_at_most(&figures(&job), "mean_error_mm", 0.05);
    let at_root = clearance(&job, [200.0, 0.0, 0.001]);
    assert!((at_root - 0.75).abs() < 0.05, "the wire passes {at_root} from the trailing edge");
}

#[test]
fn walls_with_wavy_rims_and_nested_contours_are_cut_where_they_lie() {
    let wall = |radius: f64| {
        let rim = |z: f64, wave: f64| {
            let corner =
                |(i, [x, y]): (usize, [f64; 2])| [x + 80.0, y + 70.0, z + wave * (i % 3) as f64];
            circle(radius, 48).into_iter().enumerate().map(corner).collect()
        };
        Shape::walls(&[rim(0.0, 2.0), rim(20.0, -3.0)])
    };
    let job =
        Job::of_shape(&wall(50.0).merge(wall(35.0)).merge(wall(15.0).reverse()), &["--in-place"]);
    let volumes: Vec<f64> = job.parts().iter().map(|part| number(&part["volume_mm3"])).collect();
    let disc = |radius: f64| 24.0 * (std::f64::consts::TAU / 48.0).sin() * radius * radius * 20.0;
    assert_eq!(volumes.len(), 2);
    assert_eq!(job.json["differences"], serde_json::json!([]));
    assert!((volumes[0] / (disc(50.0) - disc(35.0)) - 1.0).abs() < 0.002, "{volumes:?}");
    assert!((volumes[1] / disc(15.0) - 1.0).abs() < 0.002, "{volumes:?}");
    assert_at_most(&figures(&job), "excess_pct", 0.1);
    let rightmost = track(&job, 0, 10.0).iter().map(|point| point[0]).fold(0.0, f64::max);
    assert!((rightmost - 130.75).abs() < 0.01, "{rightmost}");
}

#[test]
fn a_hole_is_cut_before_the_outline_around_it_is_closed() {
    let job = Job::of_file(sample("nested.stl"), &["--in-place"]);
    assert_eq!(figures(&job)["faults"], serde_json::json!([]));
    let path = track(&job, 0, 10.0);
    assert_eq!((path[0], path[path.len() - 1]), ([0.0; 2], [0.0; 2]));
    assert_eq!(path[1], path[path.len() - 2], "the wire leaves by the way that it came");
}

#[test]
fn curved_layers_meet_on_the_same_outline() {
    let at =
        |step: i32| [60.0 * (1.0 - (f64::from(step) / 50.0).powi(2)).sqrt(), 2.0 * f64::from(step)];
    let curve: Vec<_> =
        [[0.0, -60.0]].into_iter().chain((-30..=30).map(at)).chain([[0.0, 60.0]]).collect();
    let figures = figures(&Job::of_shape(&revolve(&curve, 96), ALONG_Z));
    assert_at_most(&figures, "joint_step_mm", 0.01);
    assert_at_most(&figures, "vs_stairs", 0.11);
}

#[test]
fn a_slope_past_the_limit_is_cut_at_the_limit_and_smoothly() {
    // Its side leans 56 degrees. The best cone at 40 crosses it at half height.
    let cone =
        Shape::loft(&[at_height(&circle(60.0, 96), 0.0), at_height(&circle(30.0, 96), 20.0)]);
    let job = Job::of_shape(&cone, ALONG_Z);
    let figures = figures(&job);
    let least = (1.5 - 40f64.to_radians().tan()) * 20.0 / 4.0;
    assert!((number(&figures["mean_error_mm"]) / least - 1.0).abs() < 0.03, "{figures}");
    assert!((39.9..=40.0).contains(&number(&figures["max_tilt"])), "{figures}");
    let round_trip = std::f64::consts::TAU * 46.0 / 1.7 / 60.0;
    assert_at_most(&figures, "minutes", 1.4 * round_trip);
    assert_says(&job, "the wire is at its tilt limit");
    let reported = number(&job.parts()[0]["mean_deviation_mm"]);
    assert!((reported / least - 1.0).abs() < 0.05, "{reported} for {least}");
}

#[test]
fn a_thin_fin_keeps_a_leading_edge_that_is_steeper_than_the_wire_can_lean() {
    // The edge leans 60 degrees; the two flanks, which cross along it, lean only 10.
    let section = |front: f64, z: f64| {
        let half = (100.0 - front) / 10.0;
        vec![[front, 0.0, z], [100.0, -half, z], [100.0, half, z]]
    };
    let job = Job::of_shape(&Shape::loft(&[section(0.0, 0.0), section(34.6, 20.0)]), ALONG_Z);
    assert_at_most(&figures(&job), "vs_stairs", 0.1);
}

#[test]
fn branches_and_merges_beat_upright_cuts_by_far() {
    let standing = torus(50.0, 18.0, 64).rotate(Axis::X, 90.0);
    let figures = figures(&Job::of_shape(&standing, ALONG_Z));
    assert_at_most(&figures, "vs_stairs", 0.45);
    assert!(number(&figures["parts"]) > number(&figures["layers"]));
}

#[test]
fn a_feature_that_misses_the_middle_of_its_layer_is_still_cut() {
    // A flange on the lowest 8 mm of a block: no upright cut through the middle has any of it.
    let flanged = cuboid([40.0, 40.0, 20.0]).merge(cuboid([70.0, 6.0, 8.0]));
    assert_at_most(&figures(&Job::of_shape(&flanged, ALONG_Z)), "vs_stairs", 0.6);
}

#[test]
fn a_cover_never_cuts_into_the_model_and_leaves_little_to_sand() {
    let standing = torus(50.0, 18.0, 48).rotate(Axis::X, 70.0);
    let closest = figures(&Job::of_shape(&standing, ALONG_Z));
    let cover = figures(&Job::of_shape(&standing, &["--axis", "z", "--fit", "cover"]));
    assert_at_most(&cover, "missing_pct", 0.05);
    assert!(number(&cover["excess_pct"]) > number(&closest["excess_pct"]));
    assert_at_most(&cover, "vs_stairs", 1.5);
}

#[test]
fn a_cover_holds_a_spike_between_two_sections_with_no_more_than_the_foam_above_and_below_it() {
    let spiked =
        cylinder(20.0, 40.0, 24).merge(cuboid([70.0, 3.0, 0.4]).translate([0.0, 0.0, 12.3]));
    let job = Job::of_shape(&spiked, &["--axis", "z", "--fit", "cover"]);
    let cover = figures(&job);
    assert_at_most(&cover, "missing_pct", 0.05);
    assert!(clearance(&job, [35.0, 0.0, 12.5]) > 0.7, "the wire melts the spike's tip");
    // Upright walls would leave 3 x 15 mm on each side through the layer, and stand under 0.2 mm
    // off the 186 mm of its outline.
    let upright = (2.0 * 3.0 * 15.0 + 0.2 * 186.0) * 20.0;
    assert_at_most(&cover["by_part"][0], "excess_mm3", upright);
}

#[test]
fn a_plate_much_thinner_than_the_sheet_is_cut_as_a_blank() {
    let plate = cuboid([80.0, 50.0, 1.0]).rotate(Axis::X, 3.0);
    let job = Job::of_shape(&plate, &[ALONG_Z, &["--accept", "too-far"]].concat());
    assert_at_most(&figures(&job), "missing_pct", 1.0);
    assert_says(&job, "sand ");
}

#[test]
fn the_wire_reaches_a_part_whose_tip_ends_inside_the_layer() {
    // Beyond the apex, the way to any ruling leads across the cone of waste.
    let tip = revolve(&[[0.0, 0.0], [9.0, 0.0], [0.0, 14.0]], 32);
    let tips = tip.clone().merge(tip.translate([40.0, 0.0, 0.0])).merge(cuboid([1.0, 1.0, 20.0]));
    let job = Job::of_shape(&tips, &["--axis", "z", "--parts-per-sheet", "1", "--units", "mm"]);
    assert_eq!(figures(&job)["parts"], 2);
}

#[test]
fn what_the_wire_cannot_cut_is_left_out_and_listed() {
    let pinholed = tube(20.0, 0.5, 20.0, 32);
    let crumb = cuboid([1.0, 1.0, 20.0]).translate([40.0, 0.0, 0.0]);
    let job = Job::of_shape(&pinholed.merge(crumb), ALONG_Z);
    assert_eq!(job.parts().len(), 1);
    assert_says(&job, "2 places are left to the hand");
    let causes = job.json["by_hand"].as_array().unwrap().iter().map(|item| &item["cause"]);
    assert_eq!(Vec::from_iter(causes), ["slender", "narrow"]);
}

#[test]
fn a_mesh_with_gaps_and_flipped_facets_is_cut_like_its_clean_twin() {
    let clean = cylinder(25.0, 20.0, 32);
    let rim = |z: f64| at_height(&circle(25.0, 32), z);
    let upper_band = Shape::walls(&[rim(14.0), rim(20.0)]).reverse();
    let job = Job::of_shape(&Shape::walls(&[rim(0.0), rim(14.0)]).merge(upper_band), ALONG_Z);
    assert_says(&job, "repaired 64 flipped facets");
    assert_says(&job, "repaired 64 open edges");
    let volume = number(&job.parts()[0]["volume_mm3"]);
    assert!((volume / clean.volume() - 1.0).abs() < 1e-3, "{volume}");
}
