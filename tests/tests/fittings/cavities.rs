//! Ducts, bays and hatches.

use std::fs;

use end_to_end::{Job, run, stl2gcode};
use samples::trainer::{airframe, merged};
use samples::{cuboid, glb};

use crate::kit::{FOAM, Kit, Project, bay};

#[test]
fn a_tapered_duct_is_open_from_the_nose_and_ends_where_it_was_told_to() {
    let duct = "[[cavity]]\nsections = [{ x = -5, width = 20, height = 20 }, { x = 333, width = 59, height = 59 }]";
    let kit = Project::trainer(&format!("{FOAM}{duct}")).kit();
    assert_eq!(kit.foam_along([0.0; 3], [332.8, 0.0, 0.0]), 0.0);
    assert!(kit.foam([333.3, 0.0, 0.0]).is_some());
    for x in [20.0, 151.0, 331.0] {
        let radius = 10.0 + 19.5 * (x + 5.0) / 338.0;
        assert!(
            kit.foam([x, radius - 0.5, 0.0]).is_none()
                && kit.foam([x, radius + 0.5, 0.0]).is_some(),
            "at {x}"
        );
    }
}

#[test]
fn a_step_in_a_duct_keeps_the_length_of_its_seat() {
    let section = |(x, size): (i32, i32)| format!("{{ x = {x}, width = {size}, height = {size} }}");
    let sections =
        [(-5, 24), (213, 24), (213, 60), (283, 60), (283, 24), (350, 24)].map(section).join(", ");
    let kit = Project::trainer(&format!("{FOAM}[[cavity]]\nsections = [{sections}]")).kit();
    assert!((kit.foam_along([200.0, 22.0, 0.0], [300.0, 22.0, 0.0]) - 30.0).abs() < 1.0);
    assert_eq!(kit.foam_along([0.0; 3], [349.0, 0.0, 0.0]), 0.0);
}

#[test]
fn a_hatch_opens_its_bay_in_a_few_parts_of_the_body() {
    let solid = Project::trainer(FOAM).kit();
    let fitted = format!(
        "{FOAM}{}[[hatch]]\nx = [47, 163]\nabove = 12",
        bay("bay", [47.0, 163.0], -6.0, [44.0, 50.0])
    );
    let kit = Project::trainer(&fitted).kit();
    let hatch = kit.parts_of("hatch");
    assert!(
        (1..=4).contains(&hatch.len()) && kit.parts().len() <= solid.parts().len() + 8,
        "{hatch:?}"
    );
    assert_eq!(
        kit.0["stacks"].as_array().unwrap().len(),
        solid.0["stacks"].as_array().unwrap().len()
    );
    let is_hatch = |x: f64, z: f64| hatch.contains(&kit.foam([x, 28.0, z]).unwrap());
    assert!(is_hatch(47.5, 12.5) && is_hatch(162.5, 12.5));
    assert!(!is_hatch(46.5, 12.5) && !is_hatch(163.5, 12.5) && !is_hatch(100.0, 11.5));
    assert_eq!(kit.foam_along([47.2, 20.0, -28.0], [162.8, -20.0, 16.0]), 0.0);
}

#[test]
fn where_the_sheets_have_no_joint_a_bay_grows_and_says_so() {
    let sheets =
        "thickness = 40\naxis = 'x'\nmachine = 'generic'\nsheet = [1400, 600]\nmax_error = 100\n";
    let kit =
        Project::trainer(&format!("{sheets}{}", bay("bay", [90.0, 130.0], -6.0, [40.0, 40.0])))
            .kit();
    assert!((kit.foam_along([70.0, 0.0, -6.0], [170.0, 0.0, -6.0]) - 20.0).abs() < 1.0);
    let what = kit.fitting("bay")["what"].as_str().unwrap();
    assert!(what.contains("80 mm long, from x = 80 to 160, which is 40 mm more"), "{what}");
}

#[test]
fn a_hollow_keeps_its_wall_around_a_duct_a_joiner_and_a_hatch() {
    let duct = "[[cavity]]\nsections = [{ x = -5, z = -5, width = 20, height = 20 }, { x = 420, z = -20, width = 20, height = 20 }]\n";
    let others = "[[joiner]]\ndiameter = 6\nlength = 300\nx = 255\nz = 77\n[[hatch]]\nx = [400, 460]\nabove = 30\n";
    let kit = Project::trainer(&format!("{FOAM}wall = 8\n{duct}{others}")).kit();
    assert!(kit.foam([300.0, 20.0, 40.0]).is_none(), "it is not hollow");
    let floor = -5.0 - 15.0 * 305.0 / 425.0 + 10.0;
    assert!(kit.foam_along([300.0, 0.0, floor], [300.0, 0.0, floor + 8.0]) > 7.6);
    assert!(kit.foam_along([255.0, 10.0, 74.0], [255.0, 10.0, 66.0]) > 7.8);
    assert!(kit.foam_along([430.0, 5.0, 29.9], [430.0, 5.0, 22.0]) > 7.7);
}

#[test]
fn a_cavity_may_be_a_mesh_or_an_object_of_the_model() {
    let block = cuboid([70.0, 30.0, 30.0]).translate([258.0, 0.0, -15.0]);
    let meshed = Project::trainer(&format!("{FOAM}[[cavity]]\nmesh = 'bay.stl'"));
    meshed.write("bay.stl", block.binary_stl());
    let named =
        Project::of(&format!("model = 'all.glb'\nspan = 1200\n{FOAM}[[cavity]]\nobject = 'ba*'"));
    named.write("all.glb", glb(&[("airframe", merged(airframe())), ("bay", block)]));
    for kit in [meshed.kit(), named.kit()] {
        assert!((kit.foam_along([200.0, 0.0, 0.0], [300.0, 0.0, 0.0]) - 30.0).abs() < 1.0);
        assert!(kit.foam([222.7, 0.0, 0.0]).is_some() && kit.foam([223.3, 13.0, 13.0]).is_none());
    }
}

#[test]
fn a_job_with_fittings_comes_again_from_its_folder_and_from_its_plan() {
    let fittings = "[[hinge]]\n[[servo]]\n[[joiner]]\ndiameter = 8\nlength = 400\n[[mass]]\ngrams = 200\nx = 'balance'\n";
    let project = Project::trainer(&format!(
        "{FOAM}{}{fittings}",
        bay("bay", [47.0, 163.0], -6.0, [44.0, 50.0])
    ));
    let job = Job::of_file(&project.file, &[]);
    let plan = job.folder.join("plan.toml");
    for flags in [vec![], vec!["--plan", plan.to_str().unwrap()]] {
        assert!(Job::of_file(job.folder.join("project.toml"), &flags).gcode() == job.gcode());
    }
    // A bay that has moved is no longer the one that was cut.
    let mut json = Kit::of(&job).0;
    json["fittings"][0]["cut_out"] = false.into();
    fs::write(job.folder.join("job.json"), json.to_string()).unwrap();
    run(stl2gcode().arg("check").arg(&job.folder)).refused("missing");
}
