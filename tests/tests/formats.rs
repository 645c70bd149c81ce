//! OBJ and 3MF, and their named objects, through the built program.

use std::fs;
use std::path::PathBuf;

use end_to_end::{Job, root, run, stl2gcode};
use samples::{Shape, cuboid, cylinder};
use tempfile::TempDir;

fn body() -> Shape {
    cylinder(20.0, 60.0, 16)
}

/// A body, and two wheels beside it.
fn aircraft() -> (TempDir, PathBuf) {
    let wheel = |x: f64| cuboid([10.0, 10.0, 20.0]).translate([x, 0.0, 0.0]);
    let mut text = "mtllib absent.mtl\n".to_owned();
    for (name, shape) in [("Wheel.L", wheel(-50.0)), ("Body", body()), ("Wheel.R", wheel(50.0))] {
        text += &format!("o {name}\n");
        for facet in shape.facets {
            let vertex =
                |[x, y, z]: [f64; 3]| format!("v {} {} {}\n", x as f32, y as f32, z as f32);
            text += &(facet.map(vertex).concat() + "f -3 -2 -1\n");
        }
    }
    let folder = tempfile::tempdir().unwrap();
    // The contents tell the format, whatever the name.
    let path = folder.path().join("aircraft.model");
    fs::write(&path, text).unwrap();
    (folder, path)
}

/// A box of 2 x 1 x 3 inches.
fn inch_box() -> PathBuf {
    root().join("tests/models/inch-box.3mf")
}

#[test]
fn objects_are_listed_with_their_sizes() {
    let (_folder, model) = aircraft();
    let table = run(stl2gcode().arg("objects").arg(&model)).done().stdout;
    let rows: Vec<String> =
        table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        rows[1..4],
        ["Wheel.L 12 10 x 10 x 20", "Body 60 40 x 40 x 60", "Wheel.R 12 10 x 10 x 20"]
    );
    assert_eq!(rows[4], "(whole model) 84 110 x 40 x 60");

    let job = Job::of_file(&model, &["--axis", "z"]);
    assert!(job.stderr.contains("objects  Wheel.L, Body, Wheel.R; choose with"), "{}", job.stderr);
    assert_eq!(job.parts().len(), 5);
}

#[test]
fn a_job_without_the_wheels_is_that_of_the_body_and_check_knows_it() {
    let (_folder, model) = aircraft();
    let untitled = |job: &Job| -> Vec<String> {
        let sheets = job.gcode().concat();
        sheets.lines().filter(|line| !line.starts_with("(title:")).map(String::from).collect()
    };
    let alone = untitled(&Job::of_shape(&body(), &[]));
    for flags in [["--without", "wheel*"], ["--only", "body"]] {
        let mut job = Job::of_file(&model, &flags);
        assert!(untitled(&job) == alone);
        assert_eq!(job.json["facets"], 60);
        job.check().done();

        job.model = job.scratch("chosen.stl");
        run(stl2gcode().arg("preview").arg(&model).args(flags).arg("-o").arg(&job.model)).done();
        job.check().done();
    }
}

#[test]
fn a_name_that_the_file_lacks_is_refused_with_those_that_it_has() {
    let (folder, model) = aircraft();
    run(stl2gcode().current_dir(&folder).arg(model).args(["--without", "wheels"]))
        .refused("--without wheels: no object has that name; the file has Wheel.L, Body, Wheel.R");
    Job::attempt(&body(), &["--only", "body"]).refused("no named objects");
}

#[test]
fn a_declared_unit_holds_until_a_flag_overrides_it() {
    for (flags, length) in [
        (&[][..], 76.2),
        (&["--units", "in"], 76.2),
        (&["--scale", "2"], 152.4),
        (&["--length", "60"], 60.0),
        (&["--units", "cm"], 30.0),
    ] {
        let job = Job::of_file(inch_box(), flags);
        let sizes = (0..3).map(|axis| job.json["size"][axis].as_f64().unwrap());
        assert!((sizes.fold(0.0, f64::max) - length).abs() < 1e-3, "{flags:?}");
        assert_eq!(job.stderr.contains("its unit is 25.4 mm"), length == 30.0, "{}", job.stderr);
        job.check().done();
    }
}

#[test]
fn preview_writes_a_model_as_it_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let preview = |output| {
        run(stl2gcode().current_dir(&folder).arg("preview").arg(inch_box()).args(["-o", output]))
    };
    assert!(preview("box.stl").done().stderr.contains("12 facets, 50.8 x 25.4 x 76.2 mm"));
    let stl =
        stl_io::read_stl(&mut fs::File::open(folder.path().join("box.stl")).unwrap()).unwrap();
    stl.validate().unwrap();
    assert!(stl.vertices.iter().any(|vertex| vertex.0 == [50.8, 25.4, 76.2]));
    preview("box.svg").misused("-o must end in .html or .stl");
}
