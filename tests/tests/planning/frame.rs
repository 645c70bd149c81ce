//! How an aircraft lies in its file, and its size.

use end_to_end::{Bench, Job, run, sample, stl2gcode};
use samples::trainer::{airframe, merged};
use samples::{Axis, Shape, cuboid, sphere, torus, yak130};

use crate::aircraft::{body, fin, fuselage, pair, panel, trainer, wings};
use crate::measures::{STOCK, error, names, number, parts_of, plan};

/// In a few thick layers, since only the frame matters.
pub(crate) const QUICK: [&str; 8] =
    ["--thickness", "200", "--machine", "generic", "--sheet", "3000x3000", "--accept", "all"];

fn turned(shape: Shape, [x, y, z]: [f64; 3]) -> Shape {
    shape.rotate(Axis::X, x).rotate(Axis::Y, y).rotate(Axis::Z, z)
}

/// The degrees between the aircraft's three axes as they were found, and as they were turned.
fn misses(job: &Job, angles: [f64; 3]) -> [f64; 3] {
    let axes =
        turned(Shape { facets: vec![[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]] }, angles)
            .facets[0];
    [0, 1, 2].map(|row| {
        let found =
            [0, 1, 2].map(|column| number(&job.json["aircraft"]["model_to_aircraft"][row][column]));
        let dot = |other: [f64; 3]| (0..3).map(|i| found[i] * other[i]).sum::<f64>();
        (dot(axes[row]) / dot(found).sqrt()).min(1.0).acos().to_degrees()
    })
}

#[test]
fn aircraft_of_many_layouts_are_found_at_any_angle() {
    let canard = pair(panel([150.0, 60.0, 300.0, 110.0], 0.0, [330.0, 0.0, 0.0]))
        .merge(pair(panel([50.0, 30.0, 110.0, 15.0], 0.0, [50.0, 0.0, 0.0])));
    let v_tail = wings(0.0).merge(pair(panel([80.0, 45.0, 140.0, 35.0], 38.0, [415.0, 0.0, 0.0])));
    let flying_wing = pair(panel([260.0, 120.0, 450.0, 240.0], 0.0, [0.0; 3]).merge(panel(
        [120.0, 60.0, 90.0, 60.0],
        90.0,
        [240.0, 448.0, 0.0],
    )));
    let layouts = [
        merged(airframe()),
        yak130::aircraft(),
        canard.merge(fuselage()).merge(fin()),
        v_tail.merge(fuselage()),
        flying_wing,
    ];
    let mut random = fastrand::Rng::with_seed(25);
    for (index, shape) in layouts.into_iter().enumerate() {
        let angles = [(); 3].map(|()| 360.0 * random.f64());
        let job = Job::of_shape(
            &turned(shape, angles).translate([70.0, -900.0, 5.0]),
            &[&QUICK[..], &["--span", "500"]].concat(),
        );
        let [aft, right, up] = misses(&job, angles);
        assert!(aft < 2.0 && right < 0.05 && up < 2.0, "layout {index}: {aft} {right} {up}");
        assert!((number(&job.json["size"][1]) - 500.0).abs() < 0.01, "{}", job.stderr);
    }
}

#[test]
fn a_turned_aircraft_gets_the_kit_of_a_square_one_and_its_project_pins_the_frame() {
    let flags = [&STOCK[..], &["--length", "500", "--spar", "4@0,0"]].concat();
    let [square, askew] = [[0.0; 3], [31.0, 57.0, 200.0]]
        .map(|angles| Job::of_shape(&turned(trainer(), angles), &flags));
    assert_eq!(
        names(&square),
        ["body", "fin", "tailplane-left", "tailplane-right", "wing-left", "wing-right"]
    );
    assert_eq!(names(&askew), names(&square));
    let seconds = |job: &Job| number(&job.json["totals"]["seconds"]);
    assert!(seconds(&askew) < 1.25 * seconds(&square) && error(&askew) < 0.2);
    for job in [&square, &askew] {
        let [length, span] = ["length", "span"].map(|key| number(&job.json["aircraft"][key]));
        assert!((length - 500.0).abs() < 0.01 && (span - 700.0).abs() < 1.0, "{length} by {span}");
        assert_eq!(
            job.json["fittings"][0]["parts"].as_array().unwrap().len(),
            parts_of(job, "body").len()
        );
    }
    assert!(plan(&askew).contains("turn = { nose = [") && !plan(&square).contains("turn ="));
    assert!(
        std::fs::read_to_string(askew.folder.join("project.toml")).unwrap().contains("origin = [")
    );
    assert_eq!(Job::of_file(askew.folder.join("project.toml"), &[]).gcode(), askew.gcode());
    let given = askew.folder.join("plan.toml");
    let flags = [&STOCK[2..], &["--spar", "4@0,0", "--plan", given.to_str().unwrap()]].concat();
    assert_eq!(Job::of_file(&askew.model, &flags).gcode(), askew.gcode());
}

#[test]
fn the_origin_is_the_tip_of_the_nose_and_the_flags_overrule_the_frame() {
    let shape = merged(airframe()).translate([100.0, 20.0, -7.0]);
    let matrix = |flags: &[&str]| {
        let job = Job::of_shape(&shape, &[&QUICK[..], &["--span", "600"], flags].concat());
        [0, 1, 2].map(|row| {
            [0, 1, 2, 3].map(|column| {
                (number(&job.json["aircraft"]["model_to_aircraft"][row][column]) * 1e3).round()
                    / 1e3
            })
        })
    };
    assert_eq!(matrix(&[]), [[0.5, 0.0, 0.0, -50.0], [0.0, 0.5, 0.0, -10.0], [0.0, 0.0, 0.5, 3.5]]);
    assert_eq!(
        matrix(&["--up", "-z"]),
        [[0.5, 0.0, 0.0, -50.0], [0.0, -0.5, 0.0, 10.0], [0.0, 0.0, -0.5, -3.5]]
    );
    assert_eq!(matrix(&["--nose", "2,0,0", "--up", "+Z"])[0], [-0.5, 0.0, 0.0, 470.0]);
    Job::attempt(&shape, &["--nose", "+x", "--up", "-x"])
        .refused("--nose and --up must lie across each other");
    Job::attempt(&shape, &["--nose", "forward"]).misused("give an axis with its sign");
    Job::attempt(&shape, &["--span", "900", "--length", "900"])
        .misused("--span cannot be used with --length");
}

#[test]
fn what_is_no_aircraft_has_no_span_and_no_wings() {
    let hull = body(&[[0.0, 2.0], [80.0, 30.0], [400.0, 30.0], [450.0, 20.0]]);
    let keeled = hull.clone().merge(panel([160.0, 90.0, 150.0, 40.0], -90.0, [150.0, 0.0, 0.0]));
    for shape in [
        hull,
        keeled.clone(),
        cuboid([300.0, 400.0, 20.0]),
        sphere(80.0, 24),
        torus(90.0, 20.0, 32),
    ] {
        Job::attempt(&shape, &["--span", "500"])
            .refused("--span needs to know how the aircraft lies");
    }
    let job = Job::of_shape(&keeled, &STOCK);
    assert_eq!((names(&job), job.json.get("aircraft")), (vec!["body", "limb"], None));
}

#[test]
fn half_an_aircraft_is_told_its_mirror() {
    let whole = merged(airframe());
    let right = whole.facets.iter().filter(|facet| facet.iter().all(|corner| corner[1] >= 0.0));
    let bench = Bench::new(&Shape { facets: right.copied().collect() });
    let cut = format!("model.stl --span 800 -o job {}", QUICK.join(" "));
    bench.compiler(&cut).refused("it seems to be one half, so give --mirror y");
    bench.compiler(&format!("{cut} --mirror y")).done();
    assert_eq!(
        (&bench.json()["aircraft"]["span"], &bench.json()["aircraft"]["length"]),
        (&800.0.into(), &560.0.into())
    );
}

#[test]
fn the_wing_and_the_centre_of_gravity_are_those_of_the_shape() {
    let bar = cuboid([400.0, 60.0, 60.0]).translate([200.0, 0.0, -30.0]);
    let job = Job::of_shape(
        &turned(bar.merge(wings(10.0)), [0.0, 0.0, 90.0]).translate([50.0, 9.0, 0.0]),
        &STOCK,
    );
    let aircraft = &job.json["aircraft"];
    // A trapezoid of chords 110 and 70 and a half span of 350, whose leading edge runs from x = 120 to 140.
    let (mac, station) =
        (2.0 / 3.0 * (110.0 + 70.0 - 110.0 * 70.0 / 180.0), (110.0 + 2.0 * 70.0) / (3.0 * 180.0));
    for (key, known) in
        [("wing_area_mm2", 63_000.0), ("mac", mac), ("mac_x", 120.0 + 20.0 * station)]
    {
        assert!((number(&aircraft[key]) / known - 1.0).abs() < 0.005, "{key} in {aircraft}");
    }
    // Outside the bar its chord runs from 106.6, and a NACA 0012 has 0.0817 of that squared, centred at x = 167.
    let (bar, wings) =
        (400.0 * 3600.0, 2.0 * 0.0817 * 320.0 * (106.6 * 106.6 + 106.6 * 70.0 + 70.0 * 70.0) / 3.0);
    assert!(
        (number(&aircraft["grams"]) / (30e-6 * (bar + wings)) - 1.0).abs() < 0.01,
        "{aircraft}"
    );
    let known = [(bar * 200.0 + wings * 167.0) / (bar + wings), 0.0, wings * 10.0 / (bar + wings)];
    assert!(
        (0..3).all(|axis| (number(&aircraft["cg"][axis]) - known[axis]).abs() < 0.5),
        "{aircraft}"
    );
}

#[test]
fn the_span_of_a_wing_file_is_that_of_both_wings() {
    let flags = ["--span", "880", "--machine", "generic", "--sheet", "600x100"];
    let job = Job::of_file(
        sample("glider.toml"),
        &[&flags[..], &["--mirror", "z", "--accept", "all"]].concat(),
    );
    assert_eq!(job.json["size"][2], 880.0);
    run(stl2gcode().arg(&job.model).args(flags).arg("-o").arg(job.scratch("half")))
        .refused("add --mirror z");
}

#[test]
fn an_aircraft_has_the_same_pods_whichever_way_its_nose_points() {
    let tank = body(&[[0.0, 8.0], [25.0, 24.0], [90.0, 24.0], [140.0, 5.0]])
        .translate([100.0, 12.0, -75.0]);
    let pylon = cuboid([50.0, 5.0, 45.0]).translate([160.0, 12.0, -60.0]);
    let tanked =
        trainer().merge(pair(tank.merge(pylon).translate([0.0, 18.0, 0.0]).rotate(Axis::X, 12.0)));
    let [aft, forward] = [0.0, 180.0].map(|degrees| {
        let flags = [&STOCK[..], &["--accept", "all"]].concat();
        let job = Job::of_shape(&tanked.clone().rotate(Axis::Z, degrees), &flags);
        names(&job).join(" ")
    });
    assert!(aft == forward && aft.contains("pod"), "{aft}; {forward}");
}
