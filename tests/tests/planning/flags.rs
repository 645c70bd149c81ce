//! The builder's other flags, and the drawings, on a planned job.

use std::fs;

use end_to_end::{Job, run, stl2gcode};
use samples::{Shape, cuboid};

use crate::aircraft::{body, trainer, wings};
use crate::measures::{STOCK, number, parts_of, stack, volume};

fn planned(shape: &Shape, flags: &[&str]) -> Job {
    Job::of_shape(shape, &[&STOCK[..], flags].concat())
}

#[test]
fn a_cavity_keeps_its_wall_at_a_wing_s_root() {
    let tube = body(&[[0.0, 10.0], [100.0, 55.0], [300.0, 55.0], [400.0, 10.0]]);
    let job = planned(&tube.merge(wings(0.0)), &["--wall", "8", "--tabs", "3", "--dowels", "3"]);
    job.check().done();
    let hollow: Vec<_> = parts_of(&job, "body")
        .into_iter()
        .filter(|part| number(&part["added_loops"]) > 2.0)
        .collect();
    assert!(!hollow.is_empty(), "{}", job.stderr);
    // The stack's x is the span, and the wings' roots lie at 55 mm or a step beyond.
    let rulings = hollow.iter().flat_map(|part| part["loops"][1].as_str().unwrap().split(' '));
    let widest = rulings
        .map(|ruling| ruling.split(',').next().unwrap().parse::<f64>().unwrap().abs())
        .fold(0.0, f64::max);
    assert!((44.0..48.5).contains(&widest), "{widest}");
}

#[test]
fn a_spar_goes_along_the_body_and_a_cover_holds_every_stack() {
    let job = planned(&trainer(), &["--spar", "6@0,0", "--fit", "cover"]);
    assert_eq!(stack(&job, "body")["bores"][0]["diameter"], 6.0);
    assert!(stack(&job, "wing-left").get("bores").is_none());
    let figures = job.check().done().json();
    let wing = figures["by_part"]
        .as_array()
        .unwrap()
        .iter()
        .find(|part| part["name"] == "wing-left-01a")
        .unwrap();
    assert!(number(&wing["missing_mm3"]) < 0.001 * number(&wing["volume_mm3"]), "{wing}");
}

#[test]
fn a_spar_along_the_body_that_lies_in_a_wing_is_named_there() {
    let job = planned(&trainer(), &["--axis", "x", "--spar", "4@200,0", "--accept", "breakout"]);
    for words in [
        "wing-right: spar 1 (4 mm) leans further than the wire can",
        "body: spar 1 (4 mm) meets no foam",
    ] {
        assert!(job.stderr.contains(words), "{}", job.stderr);
    }
    let flags = [&STOCK[..], &["--axis", "x", "--spar", "4@400,0"]].concat();
    Job::attempt(&trainer(), &flags)
        .refused("misses the model, which lies from -350.0,-30.0 to 350.0,110.0");
}

#[test]
fn the_report_gives_the_foam_the_roots_and_the_balance() {
    let job = planned(
        &cuboid([400.0, 60.0, 60.0]).translate([200.0, 0.0, -30.0]).merge(wings(10.0)),
        &[],
    );
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    for words in
        ["Saw a block exactly", "wing-left root", "20 mm from the top edge", "0.0° of incidence"]
    {
        assert!(report.contains(words), "no {words}");
    }
    // A NACA section's area is centred at 42% of its chord, which here is x = 167 along the span.
    let (bar, wings) = (400.0 * 3600.0, 2.0 * volume(&parts_of(&job, "wing-left")));
    let found: f64 =
        report.split("balances at x ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert!((found - (bar * 200.0 + wings * 167.0) / (bar + wings)).abs() < 0.6, "{found}");
}

#[test]
fn the_assembled_parts_fill_the_model_s_box_and_each_root_has_a_template() {
    let job = planned(&trainer(), &[]);
    let preview = |name: &str| {
        run(stl2gcode().arg("preview").arg(&job.folder).arg("-o").arg(job.scratch(name))).done();
        fs::read(job.scratch(name)).unwrap()
    };
    let mesh = stl_io::read_stl(&mut std::io::Cursor::new(preview("whole.stl"))).unwrap();
    // The preview still has the foam that is sanded off the fin's tip.
    let sanded = number(&stack(&job, "fin")["layers"][0]["sand"][1]) as f32;
    for (axis, expected) in [(1, [-350.0, 350.0]), (2, [-30.0, 110.0 + sanded])] {
        let ends = [f32::min, f32::max]
            .map(|pick| mesh.vertices.iter().map(|at| at[axis]).reduce(pick).unwrap());
        assert!((0..2).all(|end| (ends[end] - expected[end]).abs() < 1.0), "{ends:?}");
    }
    assert!(String::from_utf8_lossy(&preview("templates.pdf")).contains("(wing-left root)"));
}

#[test]
fn flags_that_do_not_go_with_a_plan_are_refused() {
    let shape = cuboid([40.0; 3]);
    Job::attempt(&shape, &["--stock", "20", "--thickness", "20"]).misused("cannot be used with");
    Job::attempt(&shape, &["--tolerance", "0.2"]).misused("--stock");
    Job::attempt(&shape, &["--stock", "20", "--blocks", "300"]).refused("takes no blocks");
}

#[test]
fn a_spar_keeps_to_the_axis_that_was_named_when_the_wings_leave_no_body() {
    let job = planned(&wings(0.0), &["--axis", "x", "--spar", "4@200,0", "--accept", "breakout"]);
    assert!(job.stderr.contains("wing-right: spar 1 (4 mm) leans further"), "{}", job.stderr);
    assert!(job.parts().iter().all(|part| part["loops"].as_array().unwrap().len() == 1));
}
