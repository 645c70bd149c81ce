//! What a job's folder says of where it came from.

use std::fs::File;
use std::process::Command;

use end_to_end::{Bench, root, run, stl2gcode};
use samples::cuboid;
use serde_json::{Value, json};

use crate::bench;

fn files(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["file"].as_str().unwrap()).collect()
}

#[test]
fn the_job_and_the_depfile_list_every_file_that_was_read() {
    let bench = bench();
    bench.put("my wing.toml", "model = 'wing.toml'\nmachine = 'mine.toml'");
    let arguments = ["my wing.toml", "-o", "job", "--depfile", "job.d"];
    run(stl2gcode().args(arguments).current_dir(bench.path(""))).done();
    let job = bench.json();
    let read = ["../wing.toml", "../foils/root.dat", "../mine.toml", "../my wing.toml"];
    assert_eq!(files(&job["inputs"]), read);
    assert_eq!(
        files(&job["outputs"]),
        ["sheet-01.ngc", "report.html", "templates.pdf", "plan.toml", "project.toml"]
    );
    assert_eq!(job["version"], env!("CARGO_PKG_VERSION"));
    for entry in ["inputs", "outputs"].iter().flat_map(|list| job[list].as_array().unwrap()) {
        let file = bench.path("job").join(entry["file"].as_str().unwrap());
        assert_eq!(entry["sha256"], run(Command::new("sha256sum").arg(file)).done().stdout[..64]);
    }
    let rule = "job/job.json: wing.toml foils/root.dat mine.toml my\\ wing.toml\n";
    assert!(bench.text("job.d").starts_with(rule), "{}", bench.text("job.d"));
}

#[test]
fn the_totals_are_those_of_the_foam_and_each_sheet_is_titled_by_it() {
    let bench = Bench::new(&cuboid([100.0, 50.0, 120.0]));
    bench.compiler("model.stl --thickness 30 -o job").done();
    let job = bench.json();
    let totals = &job["totals"];
    assert_eq!((&totals["parts"], &totals["seconds"]), (&json!(4), &job["sheets"][0]["seconds"]));
    // 0.6 litres at 30 grams a litre.
    assert!((totals["grams"].as_f64().unwrap() - 18.0).abs() < 0.1, "{totals}");
    assert_eq!(totals["foam"][0]["stock"].as_f64(), Some(30.0));
    let area = totals["foam"][0]["area_mm2"].as_f64().unwrap();
    assert!((4.0 * 100.0 * 50.0..=600.0 * 200.0).contains(&area), "{area}");
    assert!(bench.sheets("job")[0].contains("(title: model, 30 mm foam, sheet 1 of 1)"));
}

#[test]
fn the_folders_plan_holds_the_layers_that_were_chosen() {
    let bench = bench();
    let plan = "format = 1\nscale = 1\nstock = [20, 60]\n[[stack]]\nname = 'body'\nalong = '+z'";
    bench.put("open.toml", plan);
    bench.compiler("model.stl --plan open.toml -o job").done();
    assert!(bench.text("job/plan.toml").contains("layers = [20, 20, 60]"));
    assert_eq!(bench.text("open.toml"), plan);

    bench.compiler("model.stl --thickness 25 -o job").done();
    bench.compiler("model.stl --plan job/plan.toml -o again").done();
    assert!(bench.text("job/plan.toml").contains("layers = [25, 25, 25, 25]"));
    assert!(bench.sheets("job") == bench.sheets("again"));
}

#[test]
fn a_model_from_standard_input_is_kept_with_its_job() {
    let bench = bench();
    let model = File::open(bench.path("model.stl")).unwrap();
    run(stl2gcode().args(["-", "-o", "job"]).stdin(model).current_dir(bench.path(""))).done();
    std::fs::remove_file(bench.path("model.stl")).unwrap();
    bench.compiler("check job").done();
    for folder in ["again", "job"] {
        bench.compiler(&format!("job/project.toml -o {folder}")).done();
        bench.compiler(&format!("check {folder}")).done();
    }
    assert!(bench.sheets("job") == bench.sheets("again"));
}

#[test]
fn each_fitting_keeps_its_name_and_its_parts() {
    let bench = Bench::new(&cuboid([90.0, 70.0, 100.0]));
    bench.compiler("model.stl --wall 20 --spar 4@-35,25,0:-35,25,40 -o job").done();
    let listed = json!([
        {"kind": "spar", "name": "spar 1", "parts": ["01a", "02a"]},
        {"kind": "hollow", "name": "hollow", "parts": ["02a", "03a", "04a"]},
    ]);
    assert_eq!(bench.json()["fittings"], listed);
}

#[test]
fn a_negative_part_of_a_3mf_is_cut_out() {
    // A box of 80 x 60 x 100 mm, with a bay of 30 x 20 in its lower 60 mm.
    let bench = bench();
    bench.put("box.3mf", std::fs::read(root().join("tests/models/box-with-bay.3mf")).unwrap());
    bench.compiler("box.3mf -o job").done();
    let figures = bench.compiler("check job --json").done().json();
    for (part, area) in [4200.0, 4200.0, 4200.0, 4800.0, 4800.0].into_iter().enumerate() {
        let cut = figures["by_part"][part]["volume_mm3"].as_f64().unwrap();
        assert!((0.99..1.001).contains(&(cut / (20.0 * area))), "{part}: {cut}");
    }
    assert_eq!(bench.json()["fittings"][0]["name"], "Bay");
}

#[test]
fn a_depfile_replaces_no_file_of_the_job() {
    let bench = bench();
    for (output, depfile) in [
        ("job", "job/job.json"),
        ("job", "./job/sheet-01.ngc"),
        ("a.ngc", "a.ngc"),
        ("job", "model.stl"),
    ] {
        bench
            .compiler(&format!("model.stl -o {output} --depfile {depfile}"))
            .misused("a file of the job itself");
        assert!(!bench.has(output));
    }
}

#[test]
fn a_whole_job_of_fewer_layers_replaces_the_earlier_one_in_the_folder_of_its_model() {
    let bench = bench();
    bench.compiler("model.stl --stock 20").done();
    let said = bench.compiler("model-job/project.toml --thickness 50 --accept all").done().stderr;
    assert!(said.contains("written  model-job") && !said.contains("kept"), "{said}");
}

#[test]
fn a_model_in_metres_is_known_again() {
    let bench = Bench::new(&cuboid([0.11, 0.07, 0.13]).translate([0.0004, 0.0, 0.0]));
    bench.compiler("model.stl --units m -o job").done();
    let area = bench.json()["surface"]["area_mm2"].as_f64().unwrap();
    assert!((area - 62_200.0).abs() < 1.0, "{area}");
    bench.compiler("check job").done();
}
