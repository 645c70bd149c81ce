//! Walls, spars, dowels, tabs and the kerf table.

use std::f64::consts::PI;

use end_to_end::{Job, run, stl2gcode};
use samples::{Axis, Shape, Wing, at_height, circle, cuboid, cylinder, revolve, sphere, tube};
use serde_json::Value;

use crate::measures::{
    assert_at_most, assert_says, clearance, distance_to, figures, loops, number, part, track,
};

fn cut_volume(figures: &Value, name: &str) -> f64 {
    let parts = figures["by_part"].as_array().unwrap();
    number(&parts.iter().find(|part| part["name"] == name).unwrap()["volume_mm3"])
}

#[test]
fn the_wall_and_the_spar_hole_of_a_rod_measure_true() {
    let rod = cylinder(50.0, 120.0, 360);
    let job = Job::of_shape(&rod, &["--wall", "10", "--spar", "6@45,0"]);
    let figures = figures(&job);
    // From the middle of the wall, and of the spar, the wire's centre is half a kerf past the foam.
    let walls = (1..12)
        .map(|k| f64::from(k) * PI / 6.0)
        .map(|angle| clearance(&job, [45.0 * angle.cos(), 45.0 * angle.sin(), 50.0]));
    walls.for_each(|found| assert!((found - 5.75).abs() < 0.05, "{found}"));
    let (cavity, spar) = (clearance(&job, [0.0, 0.0, 50.0]), clearance(&job, [45.0, 0.0, 10.0]));
    assert!((cavity - 39.25).abs() < 0.05 && (spar - 2.25).abs() < 0.05, "{cavity}, {spar}");
    // As simulated: two slits cross the 2 mm on each side of the spar.
    let hollow = 20.0 * (PI * (2500.0 - 1600.0 - 9.0) - 2.0 * 2.0 * 1.5);
    let per_tenth = 20.0 * 0.1 * 2.0 * PI * 40.0;
    assert!((cut_volume(&figures, "03a") - hollow).abs() < per_tenth, "{figures}");
    for end in ["01a", "06a"] {
        assert!(cut_volume(&figures, end) > 0.99 * 20.0 * PI * 2500.0, "{end} is not closed");
    }
}

#[test]
fn a_wall_is_measured_square_to_a_sloping_surface() {
    let cone =
        Shape::loft(&[at_height(&circle(90.0, 180), 0.0), at_height(&circle(40.0, 180), 100.0)]);
    let job = Job::of_shape(&cone, &["--axis", "z", "--wall", "10", "--machine", "generic"]);
    let secant = 1f64.hypot(0.5);
    let inner = clearance(&job, [0.0, 0.0, 50.0]) + 0.75 * secant;
    let wall = (65.0 - inner) / secant;
    assert!((9.97..10.1).contains(&wall), "{wall}");
}

#[test]
fn a_duct_inside_a_cavity_stays_held() {
    let job = Job::of_shape(&tube(70.0, 10.0, 80.0, 64), &["--axis", "z", "--wall", "8"]);
    assert_eq!(job.parts().len(), 4);
    assert_eq!(loops(part(&job, "02a")).len(), 4, "the outline, the duct and two cavities");
    figures(&job);
}

#[test]
fn a_wall_too_thick_for_any_cavity_is_refused() {
    Job::attempt(&cylinder(15.0, 80.0, 32), &["--wall", "14"]).refused("no layer has room");
}

#[test]
fn a_spar_is_at_the_models_own_coordinates_along_every_axis() {
    for (turn, axis, centre) in [
        (Axis::Z, "z", [7.0, 3.0, 10.0]),
        (Axis::Y, "x", [10.0, 7.0, 3.0]),
        (Axis::X, "y", [7.0, -10.0, 3.0]),
    ] {
        let block =
            cuboid([30.0, 30.0, 20.0]).rotate(turn, 90.0).translate([0.5, 0.5, 0.5]).scale(0.5);
        let job = Job::of_shape(&block, &["--scale", "2", "--axis", axis, "--spar", "8@7,3"]);
        assert!((clearance(&job, centre.map(|mm| mm / 2.0)) - 3.25).abs() < 0.03, "along {axis}");
    }
}

#[test]
fn a_spar_that_breaks_a_wall_is_named() {
    let cone =
        Shape::loft(&[at_height(&circle(30.0, 48), 0.0), at_height(&circle(10.0, 48), 80.0)]);
    let job =
        Job::of_shape(&cone, &["--spar", "4@0,0", "--spar", "6@15,0", "--accept", "breakout"]);
    assert_says(&job, "spar 2 (6 mm) breaks through a wall in layers 3-4");
    assert!(!job.stderr.contains("spar 1"), "{}", job.stderr);
}

#[test]
fn a_spar_that_would_cut_a_part_in_two_is_left_to_be_drilled() {
    let job = Job::of_shape(
        &cuboid([60.0, 5.0, 20.0]),
        &["--axis", "z", "--spar", "8@0,0", "--units", "mm", "--accept", "breakout"],
    );
    assert_says(&job, "spar 1 (8 mm) would cut 01a apart, so is not bored there");
    assert!((cut_volume(&figures(&job), "01a") - 6000.0).abs() < 10.0);
}

#[test]
fn every_joint_gets_two_dowels_well_apart_through_both_its_layers() {
    let cone =
        Shape::loft(&[at_height(&circle(50.0, 48), 0.0), at_height(&circle(14.0, 48), 120.0)]);
    let job = Job::of_shape(&cone, &["--dowels", "4"]);
    figures(&job);
    for joint in 1..6 {
        let spans = |bore: &&Value| {
            number(&bore["layers"][0]) <= f64::from(joint)
                && number(&bore["layers"][1]) > f64::from(joint)
        };
        let centres: Vec<_> = job.json["stacks"][0]["bores"]
            .as_array()
            .unwrap()
            .iter()
            .filter(spans)
            .map(|bore| [0, 1].map(|i| number(&bore["centre"][i])))
            .collect();
        let [[ax, ay], [bx, by]] = centres[..] else { panic!("joint {joint} has {centres:?}") };
        assert!((ax - bx).hypot(ay - by) > 44.0 - 6.0 * f64::from(joint) - 4.5, "{centres:?}");
        for z in [-1.0, 1.0].map(|side| 20.0 * f64::from(joint) + side) {
            assert!((clearance(&job, [ax, ay, z]) - 1.25).abs() < 0.05);
        }
    }
}

#[test]
fn a_tab_leaves_a_bridge_of_its_width_to_each_part_and_large_core() {
    let job = Job::of_shape(&tube(40.0, 20.0, 40.0, 64), &["--axis", "z", "--tabs", "3"]);
    figures(&job);
    let path = track(&job, 0, 10.0);
    for part in job.parts() {
        let tabs = part["tabs"].as_array().unwrap();
        assert_eq!(tabs.len(), 2);
        for tab in tabs {
            let width = 2.0 * distance_to(&path, [0, 1].map(|i| number(&tab[i]))) - 1.5;
            assert!((width - 3.0).abs() < 0.1, "{width}");
        }
    }
}

/// The generic machine, with a kerf from 2 mm at 1 mm/s to 1 mm at 3 mm/s.
fn with_kerf_table() -> tempfile::NamedTempFile {
    let printed = run(stl2gcode().args(["machine", "generic"])).done().stdout;
    let profile = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&profile, format!("kerf_by_speed = [[1.0, 2.0], [3.0, 1.0]]\n{printed}"))
        .unwrap();
    profile
}

#[test]
fn with_a_kerf_table_the_slow_end_of_a_link_melts_no_part() {
    let profile = with_kerf_table();
    figures(&Job::of_shape(&sphere(50.0, 48), &["--machine", profile.path().to_str().unwrap()]));
}

#[test]
fn the_kerf_follows_the_speed_at_each_end_of_a_taper() {
    let profile = with_kerf_table();
    let wing =
        Wing { root: 200.0, tip: 100.0, span: 400.0, sweep: 0.0, washout: 0.0, thickness: 0.12 };
    let job = Job::of_shape(
        &wing.shape(),
        &["--thickness", "400", "--machine", profile.path().to_str().unwrap()],
    );
    assert_at_most(&figures(&job), "mean_error_mm", 0.05);
    // The root moves at 4/3 of 1.7 mm/s and the tip at 2/3. The section is thickest at 30%.
    for (chord, z, speed) in [(200.0, 0.001, 1.7 * 4.0 / 3.0), (100.0, 399.999, 1.7 * 2.0 / 3.0)] {
        let (found, kerf) = (clearance(&job, [0.3 * chord, 0.06 * chord, z]), 2.5 - speed / 2.0);
        assert!((found - kerf / 2.0).abs() < 0.03, "{found} at z = {z}, for a kerf of {kerf}");
    }
}

#[test]
fn a_wall_is_measured_from_the_very_edge_of_a_ledge() {
    // The rod steps in from 50 to 40 mm, 6.5 mm above the cavity of layer 2 and just past a section.
    let stepped = cylinder(50.0, 46.5, 180).merge(cylinder(40.0, 100.0, 180));
    let job = Job::of_shape(&stepped, &["--axis", "z", "--wall", "10"]);
    let cavity = loops(part(&job, "02a")).remove(1);
    let wall = |ruling: &Vec<f64>| (40.0 - ruling[2].hypot(ruling[3])).hypot(6.5);
    let thinnest = cavity.iter().map(wall).fold(f64::INFINITY, f64::min);
    assert!(thinnest > 9.9, "{thinnest}");
}

#[test]
fn a_spar_in_a_cavity_and_a_pocket_cut_through_are_named() {
    let job = Job::of_shape(&cylinder(40.0, 100.0, 48), &["--wall", "10", "--spar", "6@0,0"]);
    assert_says(&job, "spar 1 (6 mm) lies in the cavity of layers 2-4, and holds nothing there");

    let dish = |floor: f64| {
        let side =
            [[0.0, 0.0], [40.0, 0.0], [40.0, 20.0], [25.0, 20.0], [25.0, floor], [0.0, floor]];
        Job::of_shape(&revolve(&side, 48), &["--axis", "z", "--accept", "too-far"])
    };
    assert_eq!(loops(part(&dish(5.0), "01a")).len(), 2);
    assert_says(&dish(5.0), "(a ledge inside a layer)");
    assert_eq!(loops(part(&dish(15.0), "01a")).len(), 1);
}

#[test]
fn a_spar_that_leaves_the_model_names_the_layers_that_it_misses() {
    let leaning = samples::cuboid([20.0, 20.0, 120.0]).map(|[x, y, z]| [x + z / 2.0, y, z]);
    let job = Job::of_shape(&leaning, &["--spar", "4@4,0", "--accept", "breakout"]);
    crate::measures::assert_says(&job, "spar 1 (4 mm) misses layers 3-6 altogether");
}
