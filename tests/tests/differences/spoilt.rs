//! `check` takes the model from its file, and nothing on the job's word.

use end_to_end::Bench;
use samples::{cuboid, cylinder, tube};
use serde_json::{Value, json};

use crate::{between, cut};

fn edit(bench: &Bench, change: impl FnOnce(&mut Value)) {
    let mut job = bench.json();
    change(&mut job);
    bench.put("job/job.json", job.to_string());
}

#[test]
fn a_job_that_has_lost_a_sheet_fails_even_without_its_layer() {
    let (bench, _) = cut(&cuboid([60.0, 60.0, 90.0]), "--thickness 30 --parts-per-sheet 1");
    edit(&bench, |job| drop(job["sheets"].as_array_mut().unwrap().pop()));
    bench.compiler("check job").refused("mm missing");
    edit(&bench, |job| drop(job["stacks"][0]["layers"].as_array_mut().unwrap().pop()));
    bench.compiler("check job --accept all").refused("job.json does not list 30.0 mm missing");
}

#[test]
fn a_hole_that_neither_the_job_nor_its_gcode_has_is_lost_however_shallow() {
    let (bench, _) = cut(&cylinder(30.0, 5.0, 48), "--thickness 5");
    bench.put("holed.stl", tube(30.0, 4.0, 5.0, 48).binary_stl());
    edit(&bench, |job| job["surface"] = Value::Null);
    let faults =
        bench.compiler("check job holed.stl --json").refused("a hole right through").json();
    let mut details = faults["fault_details"].as_array().unwrap().iter();
    assert!(details.any(|own| own["kind"] == "lost"), "{faults}");
}

#[test]
fn a_spar_that_has_moved_in_the_wing_file_or_in_the_job_fails() {
    let station = |at| format!("[[station]]\nat = {at}\noutline = 'naca0015'\nchord = 200\n");
    let wing =
        |share| format!("{}{}[[spar]]\ndiameter = 8\nshare = {share}", station(0), station(100));
    let bench = Bench::with_profile("");
    bench.put("wing.toml", wing(0.3));
    bench.compiler("wing.toml --machine generic -o job").done();
    bench.put("wing.toml", wing(0.54));
    bench.compiler("check job").refused("its spar of 8 mm has no bore");

    let moved = |job: &mut Value| {
        let centre = &mut job["stacks"][0]["bores"][0]["centre"][0];
        *centre = json!(centre.as_f64().unwrap() + 48.0);
    };
    edit(&bench, moved);
    bench.compiler("check job").refused("a fitting is not made");
}

#[test]
fn a_difference_must_be_listed_and_a_stored_job_is_held_to_the_same_limit() {
    let shelved =
        between([0.0; 3], [100.0; 3]).merge(between([90.0, 20.0, 47.0], [170.0, 80.0, 53.0]));
    let (bench, _) = cut(&shelved, "--thickness 100 --accept too-far");
    edit(&bench, |job| job["differences"] = json!([]));
    bench.compiler("check job").refused("job.json does not list");

    let as_stored = |job: &mut Value| {
        let fields = job.as_object_mut().unwrap();
        fields.retain(|name, _| {
            !["differences", "accepted", "max_error_mm"].contains(&name.as_str())
        });
    };
    edit(&bench, as_stored);
    let figures = bench.compiler("check job --json").refused("over 50 mm from the model").json();
    assert_eq!(figures["fault_details"][0]["kind"], "too_far");
    assert!(figures["worst_mm"].as_f64() > Some(68.0));
}
