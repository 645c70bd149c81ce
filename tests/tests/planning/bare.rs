//! `--bare` leaves the airframe, whose sizes are known from the shapes that it was made of.

use end_to_end::{Job, run, sample, stl2gcode};
use samples::trainer::{airframe, clutter, merged, pair, rod};
use samples::{Axis, Shape, cuboid, cylinder, rectangle, tube};
use serde_json::Value;

use crate::aircraft::{body, panel};
use crate::frame::QUICK;
use crate::measures::{STOCK, error, names, number, parts_of, volume};

fn bared(shape: &Shape, flags: &[&str]) -> Job {
    Job::of_shape(shape, &[&QUICK[..], &["--bare", "--scale", "1"], flags].concat())
}

fn changes<'a>(job: &'a Job, kind: &str) -> Vec<&'a Value> {
    job.json["bare"]["changes"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|own| own["kind"] == kind)
        .collect()
}

#[track_caller]
fn assert_size(job: &Job, shape: &Shape) {
    let [low, high] = shape.bounds();
    let size = [0, 1, 2].map(|axis| number(&job.json["size"][axis]));
    assert!(
        (0..3).all(|axis| (size[axis] - high[axis] + low[axis]).abs() < 2.5),
        "{size:?} for {low:?} to {high:?}\n{}",
        job.stderr
    );
}

fn area(job: &Job) -> f64 {
    number(&job.json["surface"]["area_mm2"])
}

fn without(name: &str) -> Shape {
    merged(airframe().into_iter().filter(|piece| piece.0 != name).collect())
}

#[test]
fn the_download_is_one_command_from_a_kit() {
    let job =
        Job::of_file(sample("trainer.glb"), &[&STOCK[..], &["--span", "1200", "--bare"]].concat());
    assert_eq!(
        names(&job),
        ["body", "fin", "tailplane-left", "tailplane-right", "wing-left", "wing-right"]
    );
    assert!(job.stderr.contains("with nose +z and up +y\n"), "{}", job.stderr);
    assert!((number(&job.json["aircraft"]["length"]) - 840.0).abs() < 2.5);
    assert!(job.json["islands"] == 1 && error(&job) < 0.2);
    // A NACA 0012 has 0.0817 of its chord squared, and the chord runs from 196 to 150 outside the body.
    let (wing, known) = (
        parts_of(&job, "wing-right"),
        0.0817 * 555.0 * (196.0 * 196.0 + 196.0 * 150.0 + 150.0 * 150.0) / 3.0,
    );
    assert!(wing.len() == 1 && (volume(&wing) / known - 1.0).abs() < 0.04, "{}", volume(&wing));
    let plan = job.folder.join("plan.toml");
    assert_eq!(
        Job::of_file(&job.model, &[&STOCK[2..], &["--plan", plan.to_str().unwrap()]].concat())
            .gcode(),
        job.gcode()
    );
    let drawn = run(stl2gcode()
        .arg("preview")
        .arg(job.folder.join("project.toml"))
        .arg("-o")
        .arg(job.scratch("bare.stl")))
    .done();
    assert!(drawn.stderr.contains("9.6 x 1.84 x 6.7"), "{}", drawn.stderr);
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    for (name, _) in clutter() {
        let is_listed =
            |text: &str| text.lines().any(|line| line.contains(name) && line.contains(" mm at "));
        assert!(is_listed(&report), "{name} in {}", job.stderr);
    }
}

#[test]
fn clutter_without_names_leaves_the_clean_airframe_at_any_angle() {
    let clean = merged(airframe());
    let plain = bared(&clean, &[]);
    assert!(plain.stderr.contains("nothing had to be taken off or added"), "{}", plain.stderr);
    let disc = cylinder(130.0, 0.01, 32).rotate(Axis::Y, 90.0).translate([-6.0, 0.0, 0.0]);
    let cluttered = clean.clone().merge(merged(clutter()));
    // With every third facet turned over, as no slicer would mend it.
    let mut soup = clean.clone().merge(disc);
    soup.facets.iter_mut().step_by(3).for_each(|facet| facet.swap(0, 1));
    for shape in [cluttered.rotate(Axis::Z, 40.0).rotate(Axis::X, 110.0), soup] {
        let job = bared(&shape, &[]);
        assert!(
            !changes(&job, "propeller").is_empty()
                && (area(&job) / area(&plain) - 1.0).abs() < 0.003,
            "{}",
            job.stderr
        );
        assert!((number(&job.json["aircraft"]["length"]) - 840.0).abs() < 5.0);
    }
    assert_size(&plain, &clean);
}

#[test]
fn floats_a_boom_and_winglets_stay() {
    let float = body(&[[0.0, 5.0], [60.0, 24.0], [300.0, 24.0], [420.0, 6.0]])
        .translate([60.0, 130.0, -150.0]);
    let floats = pair(float.merge(rod([230.0, 30.0, -45.0], [230.0, 130.0, -140.0], 3.0)));
    let winglets = pair(panel([90.0, 40.0, 70.0, 50.0], 90.0, [260.0, 597.0, 80.0]));
    let pod =
        body(&[[0.0, 8.0], [80.0, 45.0], [300.0, 45.0], [420.0, 8.0]]).translate([0.0, 0.0, 40.0]);
    let shape = without("fuselage")
        .merge(pod)
        .merge(rod([400.0, 0.0, 38.0], [800.0, 0.0, 22.0], 4.0))
        .merge(floats)
        .merge(winglets);
    let job = bared(&shape, &[]);
    assert_size(&job, &shape);
    assert_eq!(job.json["bare"]["changes"], Value::Array(Vec::new()));
}

#[test]
fn a_hollow_skin_is_filled_and_a_sheet_gets_a_thickness() {
    let skin = tube(45.0, 42.0, 840.0, 48).rotate(Axis::Y, 90.0).translate([0.0, 0.0, 40.0]);
    let sheet = Shape::plate(&samples::at_height(&rectangle(110.0, 400.0), 0.0), &[])
        .translate([775.0, 0.0, 40.0]);
    let pieces = airframe().into_iter().filter(|piece| ["wing", "fin"].contains(&piece.0));
    let job = Job::of_shape(
        &merged(pieces.collect()).merge(skin).merge(sheet),
        &[&STOCK[..], &["--bare", "--scale", "1"]].concat(),
    );
    assert_eq!(
        (changes(&job, "filled").len(), changes(&job, "thickened").len()),
        (1, 2),
        "{}",
        job.stderr
    );
    let (body, rod) = (volume(&parts_of(&job, "body")), std::f64::consts::PI * 45.0 * 45.0 * 840.0);
    assert!((0.9..1.05).contains(&(body / rod)), "{body} for {rod}");
    let tail = volume(&parts_of(&job, "tailplane-right"));
    assert!((tail / (110.0 * 155.0 * 5.0) - 1.0).abs() < 0.08, "{tail}");
}

#[test]
fn a_piece_is_put_back_by_its_name_or_by_the_point_that_is_listed() {
    let bare = |keep: &[&str]| {
        Job::of_file(
            sample("trainer.glb"),
            &[&QUICK[..], &["--span", "1200", "--bare"], keep].concat(),
        )
    };
    let (all, named) = (bare(&[]), bare(&["--keep", "wheel*, LEGS"]));
    let height = |job: &Job| number(&job.json["size"][1]);
    assert!(
        (height(&all) - 230.0).abs() < 2.5 && (height(&named) - 342.0).abs() < 1.0,
        "{}",
        named.stderr
    );
    let aerial =
        changes(&all, "slender").into_iter().find(|own| own["names"][0] == "aerial").unwrap();
    let point = Vec::from_iter((0..3).map(|axis| aerial["at"][axis].to_string())).join(",");
    let pointed = bare(&["--keep", &point]);
    assert_eq!(changes(&pointed, "slender").len() + 1, changes(&all, "slender").len());
    assert!(!pointed.json["bare"]["changes"].to_string().contains("aerial"));
    Job::attempt(&merged(airframe()), &["--bare", "--keep", "0,0,500"])
        .refused("--keep 0,0,500: --bare changes no such piece");
    Job::attempt(&cuboid([60.0; 3]), &["--keep", "wheel"]).misused("--keep needs --bare");
}

#[test]
fn without_the_flag_nothing_comes_off_and_the_summary_offers_it() {
    let shape = merged(airframe()).merge(merged(clutter()));
    let job = Job::of_shape(&shape, &[&QUICK[..], &["--span", "1200"]].concat());
    assert_size(&job, &shape);
    assert!(job.stderr.contains("--bare would do away with a propeller, wheels"), "{}", job.stderr);
    let clean = Job::of_shape(&merged(airframe()), &[&QUICK[..], &["--span", "1200"]].concat());
    assert!(!clean.stderr.contains("--bare"), "{}", clean.stderr);
}
