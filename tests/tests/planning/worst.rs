//! The planner works to the worst place, and to the same plan whatever the file's noise.

use end_to_end::Job;
use samples::{Axis, Shape, cuboid, cylinder, prism, revolve};
use serde_json::Value;

use crate::aircraft::{fuselage, pair, panel, trainer, wings};
use crate::measures::{STOCK, error, names, number, parts_of, plan, stack, thicknesses, volume};

fn planned(shape: &Shape, flags: &[&str]) -> Job {
    Job::of_shape(shape, &[&STOCK[..], flags].concat())
}

/// The heights of a stack's joints, from where the model begins.
fn joints(stack: &Value) -> Vec<f64> {
    let layers = stack["layers"].as_array().unwrap();
    layers[1..]
        .iter()
        .map(|layer| number(&layer["bottom"]) - number(&layers[0]["sand"][0]))
        .collect()
}

/// The ends of every planned ruling, in the model's frame.
fn corners(job: &Job, part: &Value) -> Vec<[f64; 3]> {
    let stack = stack(job, part["stack"].as_str().unwrap());
    let layer = &stack["layers"][number(&part["layer"]) as usize - 1];
    let entry = |row: usize, column: usize| number(&stack["model_to_stack"][row][column]);
    let back = |own: [f64; 3]| {
        [0, 1, 2].map(|i| (0..3).map(|k| entry(k, i) * (own[k] - entry(k, 3))).sum())
    };
    let ends = |ruling: &str| {
        let own = Vec::from_iter(ruling.split(',').map(|value| value.parse::<f64>().unwrap()));
        [[own[0], own[1], number(&layer["bottom"])], [own[2], own[3], number(&layer["top"])]]
            .map(back)
    };
    part["loops"][0].as_str().unwrap().split(' ').flat_map(ends).collect()
}

fn column() -> Shape {
    let radii = [
        [0.0, 0.0],
        [80.0, 0.0],
        [80.0, 33.0],
        [60.0, 33.0],
        [55.0, 271.0],
        [75.0, 271.0],
        [75.0, 300.0],
        [0.0, 300.0],
    ];
    revolve(&radii, 48)
}

#[test]
fn a_column_has_its_joints_on_its_base_and_its_capital_however_thick_the_stock() {
    let flags = ["--stock", "200", "--machine", "generic", "--sheet", "1250x600"];
    let job = Job::of_shape(&column(), &flags);
    assert_eq!(thicknesses(stack(&job, "body")), [33.0, 238.0, 29.0], "{}", job.stderr);
    assert!((volume(&job.parts()) / column().volume() - 1.0).abs() < 0.002);
}

#[test]
fn sheets_are_moved_along_until_a_joint_meets_a_ledge() {
    let stepped = revolve(
        &[[0.0, 0.0], [20.0, 0.0], [20.0, 137.0], [70.0, 137.0], [70.0, 237.0], [0.0, 237.0]],
        48,
    );
    let job = planned(&stepped, &["--blocks", "0"]);
    let joints = joints(stack(&job, "body"));
    assert!(joints.iter().any(|z| (z - 137.0).abs() < 0.05) && joints.len() <= 3, "{joints:?}");
}

#[test]
fn a_tighter_limit_is_planned_for_and_a_looser_one_changes_nothing() {
    let bead = revolve(
        &[
            [0.0, 0.0],
            [60.0, 0.0],
            [60.0, 140.0],
            [66.0, 150.0],
            [60.0, 160.0],
            [60.0, 300.0],
            [0.0, 300.0],
        ],
        48,
    );
    let flags = |limit| ["--tolerance", "3", "--max-error", limit];
    let [usual, loose, tight] = ["10", "50", "3"].map(|limit| planned(&bead, &flags(limit)));
    assert_eq!(plan(&usual), plan(&loose));
    let reach = |part: &&Value| {
        corners(&tight, part).iter().map(|at| at[0].hypot(at[1])).fold(0.0, f64::max)
    };
    let widest = tight.parts().iter().map(reach).fold(0.0, f64::max);
    assert!((widest - 66.0).abs() < 3.0, "{widest}: {}", tight.stderr);
}

#[test]
fn a_winglet_is_cut() {
    let winglets = pair(panel([50.0, 30.0, 60.0, 15.0], 90.0, [165.0, 345.0, 0.0]));
    let job = planned(&fuselage().merge(wings(0.0)).merge(winglets.clone()), &[]);
    let highest = job
        .parts()
        .iter()
        .flat_map(|part| corners(&job, part))
        .filter(|at| at[1] > 330.0)
        .map(|at| at[2])
        .fold(0.0, f64::max);
    assert!(highest > winglets.bounds()[1][2] - 3.0, "{highest}: {}", job.stderr);
    assert_eq!(job.json["islands"], 1);
}

#[test]
fn a_long_panel_ends_where_its_tip_begins_to_round_off() {
    let section = |(y, size): (f64, f64)| {
        let ring = (0..48).map(|k| (f64::from(k) * 7.5f64.to_radians()).sin_cos());
        Vec::from_iter(ring.map(|(sin, cos)| [190.0 + 95.0 * size * cos, -13.0 * size * sin, y]))
    };
    let tip = (0..8).map(|k| (f64::from(k) * 11f64.to_radians()).sin_cos());
    let stations = [(0.0, 1.0)].into_iter().chain(tip.map(|(sin, cos)| (560.0 + 18.0 * sin, cos)));
    let wing = Shape::loft(&Vec::from_iter(stations.map(section))).map(|[x, z, y]| [x, y, -z]);
    let job = planned(&fuselage().merge(pair(wing)), &[]);
    let ends = parts_of(&job, "wing-right")
        .into_iter()
        .map(|part| corners(&job, part).iter().map(|at| at[1].abs()).fold(0.0, f64::max));
    // At 567 mm the edges have come in by 7.5 mm.
    let joints = Vec::from_iter(ends.filter(|&y| y < 577.0));
    assert!(matches!(joints[..], [y] if (555.0..567.0).contains(&y)), "{joints:?}: {}", job.stderr);
}

#[test]
fn a_hollow_box_keeps_its_end_walls() {
    let hollow = cuboid([60.0, 70.0, 400.0])
        .merge(cuboid([50.0, 60.0, 390.0]).reverse().translate([0.0, 0.0, 5.0]));
    let job = planned(&hollow, &[]);
    let walls = 60.0 * 70.0 * 400.0 - 50.0 * 60.0 * 390.0;
    assert!(
        volume(&job.parts()) > 0.98 * walls && number(&job.json["worst_mm"]) < 1.0,
        "{}",
        job.stderr
    );
}

#[test]
fn a_flat_letter_is_one_part_though_its_stem_looks_like_a_fin() {
    let letter = prism(
        &[[0.0, 0.0], [25.0, 0.0], [25.0, 200.0], [200.0, 200.0], [200.0, 380.0], [0.0, 380.0]],
        100.0,
    );
    let job = planned(&letter, &[]);
    assert_eq!((names(&job), job.parts().len()), (vec!["body"], 1), "{}", job.stderr);
}

#[test]
fn a_mitred_moulding_is_one_prism_with_two_trims() {
    let profile = prism(
        &[[0.0, 0.0], [80.0, 0.0], [80.0, 15.0], [30.0, 25.0], [15.0, 70.0], [0.0, 70.0]],
        500.0,
    );
    let mitred = profile.map(|[x, y, z]| [x, y, if z > 0.0 { z - x } else { x }]);
    let job = planned(&mitred, &[]);
    let [part] = job.parts()[..] else { panic!("{}", job.stderr) };
    let slope = |end: usize| {
        number(&part["trim"][end][0]).hypot(number(&part["trim"][end][1]))
            / number(&part["trim"][end][2])
    };
    assert!((slope(0) + 1.0).abs() < 1e-4 && (slope(1) - 1.0).abs() < 1e-4, "{}", part["trim"]);
    assert!(plan(&job).contains("mitred = true"));
    let share = volume(&[part]) / mitred.volume();
    assert!((share - 1.0).abs() < 0.02 && error(&job) < 0.01, "{share}");
    let again = Job::of_shape(
        &mitred,
        &[&["--plan", job.folder.join("plan.toml").to_str().unwrap()], &STOCK[2..]].concat(),
    );
    assert_eq!(again.gcode(), job.gcode());
}

#[test]
fn the_face_of_a_mould_stays_flat_where_its_channel_runs_out() {
    let ring = |z: f64| {
        let depth = (25.0 * (1.0 - (z / 70.0 - 1.0).powi(2))).max(0.0);
        let channel = (0..=12)
            .map(|k| (f64::from(k) * 15f64.to_radians()).sin_cos())
            .map(|(sin, cos)| [-30.0 * cos, depth * sin, z]);
        Vec::from_iter([[-80.0, 0.0, z]].into_iter().chain(channel).chain([
            [80.0, 0.0, z],
            [80.0, 50.0, z],
            [-80.0, 50.0, z],
        ]))
    };
    let mould = Shape::loft(&Vec::from_iter((-3..=17).map(|k| ring(10.0 * f64::from(k)))));
    let job = Job::of_shape(
        &mould,
        &[
            "--axis",
            "z",
            "--stock",
            "50",
            "--blocks",
            "0",
            "--machine",
            "generic",
            "--max-error",
            "20",
        ],
    );
    for [x, y, _] in job.parts().iter().flat_map(|part| corners(&job, part)) {
        assert!(
            y > -0.3 && (y < 0.3 || x.abs() < 40.0 || x.abs() > 79.0 || y > 49.0),
            "{y} at {x}"
        );
    }
}

#[test]
fn thinner_stock_beside_the_thick_does_not_make_the_plan_worse() {
    let hull = samples::sphere(40.0, 32).map(|[x, y, z]| [7.0 * x, y, 0.8 * z]);
    let [one, both] = ["20", "6,20"].map(|stock| {
        Job::of_shape(&hull, &["--stock", stock, "--machine", "generic", "--blocks", "0"])
    });
    let seconds = |job: &Job| number(&job.json["totals"]["seconds"]);
    assert!(error(&both) < 0.15 && seconds(&both) < 1.1 * seconds(&one), "{}", both.stderr);
}

#[test]
fn a_model_that_is_a_whole_number_of_sheets_long_takes_no_more() {
    let job = Job::of_shape(
        &fuselage(),
        &["--length", "400", "--stock", "20", "--machine", "generic", "--blocks", "0"],
    );
    assert_eq!(thicknesses(stack(&job, "body")), [20.0; 20]);
}

#[test]
fn shuffled_facets_and_a_move_by_a_hair_give_the_same_layers() {
    let model = trainer()
        .merge(cylinder(12.0, 60.0, 16).rotate(Axis::Y, 90.0).translate([100.0, 0.0, 28.0]));
    let mut shuffled = model.clone();
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled.facets);
    let moved = model.clone().translate([0.001, 0.0, -0.001]);
    let [first, shuffled, moved] = [model, shuffled, moved].map(|shape| planned(&shape, &[]));
    assert_eq!(shuffled.gcode(), first.gcode());
    let layers = |job: &Job| {
        Vec::from_iter(names(job).into_iter().map(|name| thicknesses(stack(job, name))))
    };
    assert_eq!(layers(&moved), layers(&first));
}

#[test]
fn a_hair_more_than_two_blocks_is_planned_as_two_blocks_are() {
    let spindle = |length: f64| {
        let ring = |k: i32| [f64::from(k) / 40.0 * length, 9.0 + f64::from(k * (40 - k)) / 30.0];
        crate::aircraft::body(&Vec::from_iter((0..=40).map(ring)))
    };
    let [short, long] = [1199.999, 1200.001].map(|length| planned(&spindle(length), &[]));
    let layers = |job: &Job| Vec::from_iter(joints(stack(job, "body")).into_iter().map(f64::round));
    assert_eq!(layers(&long), layers(&short));
}

#[test]
fn left_and_right_are_the_same_parts() {
    let job = planned(&trainer(), &[]);
    let [left, right] =
        ["wing-left", "wing-right"].map(|name| corners(&job, parts_of(&job, name)[0]));
    let has_image = |&[x, y, z]: &[f64; 3]| {
        right.iter().any(|own| (own[0] - x).hypot(own[1] + y).hypot(own[2] - z) < 0.01)
    };
    assert!(left.len() == right.len() && left.iter().all(has_image));
}
