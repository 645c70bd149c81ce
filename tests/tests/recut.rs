//! `recut`, and what the EV3 asks of a job's sheets.

use std::collections::BTreeMap;
use std::fs;

use end_to_end::{Bench, root};
use samples::{Shape, at_height, circle, cuboid};
use serde_json::Value;

const CONE: &str = "model.stl --axis z --dowels 4 --machine generic -o job";

/// Ten layers, which lean by 5.7 degrees.
fn cone() -> Bench {
    Bench::new(&Shape::loft(&[
        at_height(&circle(45.0, 36), 0.0),
        at_height(&circle(25.0, 36), 200.0),
    ]))
}

fn job(bench: &Bench, folder: &str) -> Value {
    serde_json::from_str(&bench.text(&format!("{folder}/job.json"))).unwrap()
}

fn sheets(job: &Value) -> &[Value] {
    job["sheets"].as_array().unwrap()
}

/// One field of each part, by the part's name.
fn of_parts<'a>(job: &'a Value, field: &str) -> BTreeMap<&'a str, &'a Value> {
    let parts = sheets(job).iter().flat_map(|sheet| sheet["parts"].as_array().unwrap());
    parts.map(|part| (part["name"].as_str().unwrap(), &part[field])).collect()
}

/// The width of a part's first loop on its lower face.
fn width(loops: &Value) -> f64 {
    let rulings = loops[0].as_str().unwrap().split(' ');
    let xs = rulings.map(|own| own.split(',').next().unwrap().parse::<f64>().unwrap());
    xs.clone().fold(f64::MIN, f64::max) - xs.fold(f64::MAX, f64::min)
}

/// The size that a refusal names.
fn needed(said: &str) -> [f64; 2] {
    let words = Vec::from_iter(said.split("foam of ").nth(1).unwrap().split(' '));
    [words[0], words[2]].map(|mm| mm.parse().unwrap())
}

#[test]
fn a_wider_kerf_moves_the_wire_out_and_keeps_every_surface_and_place() {
    let bench = cone();
    bench.compiler(CONE).done();
    fs::rename(bench.path("model.stl"), bench.path("away.stl")).unwrap();
    let said = bench.compiler("recut job --kerf 1.9 -o new/again").done().stderr;
    assert!(said.contains("10 parts, each where it lay"), "{said}");
    let (old, new) = (job(&bench, "job"), job(&bench, "new/again"));
    for field in ["loops", "fittings", "stack_to_sheet"] {
        assert_eq!(of_parts(&new, field), of_parts(&old, field), "{field}");
    }
    for (name, wire) in of_parts(&new, "wire") {
        let wider = width(wire) - width(of_parts(&old, "wire")[name]);
        assert!((wider - 0.4).abs() < 0.03, "{name}: {wider}");
    }
    fs::rename(bench.path("away.stl"), bench.path("model.stl")).unwrap();
    let error = |folder| {
        bench.compiler(&format!("check {folder} --json")).done().json()["mean_error_mm"].as_f64()
    };
    assert!((error("new/again").unwrap() - error("job").unwrap()).abs() < 0.01);
    assert!(bench.text("new/again/report.html").contains("the model was not read"));
}

#[test]
fn parts_that_take_the_towers_to_the_end_of_their_travel_keep_their_places_too() {
    let bench = cone();
    bench.compiler("model.stl --axis z --machine linuxcnc --towers 600,290 -o job").done();
    bench.compiler("recut job --kerf 1.9 -o again").done();
    let (old, new) = (job(&bench, "job"), job(&bench, "again"));
    assert_eq!(of_parts(&new, "stack_to_sheet"), of_parts(&old, "stack_to_sheet"));
    bench.compiler("check again").done();
}

#[test]
fn a_much_wider_kerf_moves_parts_apart_and_spoils_none() {
    let bench = cone();
    bench.compiler(CONE).done();
    bench.compiler("recut job --kerf 3.2 -o again").done();
    let (old, new) = (job(&bench, "job"), job(&bench, "again"));
    assert_ne!(of_parts(&new, "stack_to_sheet"), of_parts(&old, "stack_to_sheet"));
    assert_eq!(of_parts(&new, "loops"), of_parts(&old, "loops"));
    bench.compiler("check again").done();
}

#[test]
fn a_part_that_fits_no_offcut_is_refused_with_a_size_that_it_does_fit() {
    let bench = cone();
    bench.compiler(&CONE.replace("generic", "ev3")).done();
    let said =
        bench.compiler("recut job 01a --sheet 80x80 -o spare").refused("part 01a needs foam of");
    assert!(!bench.has("spare"));
    let [wide, high] = needed(&said.stderr);
    // The part is 90 mm across, and the wheels take 20 mm.
    assert!((92.0..98.0).contains(&wide) && high - wide == 20.0, "{}", said.stderr);
    bench.compiler(&format!("recut job 01a --sheet {wide}x{high} -o spare")).done();
    let (old, new) = (job(&bench, "job"), job(&bench, "spare"));
    assert_eq!(of_parts(&new, "loops"), BTreeMap::from([("01a", of_parts(&old, "loops")["01a"])]));
    let lane = format!("keep_out={},{high}", high - 20.0);
    assert!(bench.text("spare/sheet-01.ngc").contains(&lane));
    bench.compiler("check spare").done();
}

#[test]
fn between_towers_the_size_that_is_named_has_room_for_their_swing_and_no_more() {
    let bench = cone();
    bench.compiler("model.stl --axis z --machine linuxcnc --towers 600,290 -o job").done();
    let recut = |[wide, high]: [f64; 2]| {
        bench.compiler(&format!("recut job 01a --sheet {wide}x{high} -o spare"))
    };
    let [wide, high] = needed(&recut([100.0, 100.0]).refused("needs foam of").stderr);
    // The wire's circle is 149.5 mm across at one tower, so the part's middle lies 70 mm into the foam.
    assert!([wide, high].iter().all(|mm| (114.0..119.0).contains(mm)), "{wide} x {high}");
    recut([wide, high]).done();
    recut([wide - 2.0, high]).refused("needs foam of");
}

#[test]
fn parts_from_several_sheets_share_one_and_a_copy_may_be_named_alone() {
    let bench = cone();
    bench.compiler(&format!("{CONE} --parts-per-sheet 2 --layers 7-10 --copies 2")).done();
    bench.compiler("recut job 07a,09A 10a-2 -o spare.ngc").done();
    let figures = bench.compiler("check spare.ngc model.stl --json").done().json();
    assert_eq!(figures["parts"], 3);
}

#[test]
fn another_machine_gets_its_own_dialect_and_the_same_parts() {
    let bench = cone();
    bench.compiler(&format!("{CONE} --tabs 3")).done();
    let fluidnc = "recut job --machine fluidnc --towers 300,centre -o again";
    bench.compiler(fluidnc).refused("--accept hot-on-alarm");
    bench.compiler(&format!("{fluidnc} --accept hot-on-alarm")).done();
    assert!(bench.text("again/sheet-01.ngc").contains("axes=XYZA"));
    let (old, new) = (job(&bench, "job"), job(&bench, "again"));
    assert_eq!(of_parts(&new, "loops"), of_parts(&old, "loops"));
    assert!(of_parts(&new, "tabs").values().all(|tabs| tabs.is_array()));
    bench.compiler("check again").done();
}

#[test]
fn the_jobs_of_earlier_releases_are_cut_again() {
    let bench = cone();
    for stored in ["0.1.0/job/job.json", "179d88d/layers/job.json", "179d88d/wings/job.json"] {
        bench.put("job/job.json", fs::read(root().join("tests/released").join(stored)).unwrap());
        for flags in ["", "--kerf 1.8"] {
            bench.compiler(&format!("recut job {flags} -o again")).done();
            let (old, new) = (job(&bench, "job"), job(&bench, "again"));
            assert_eq!(of_parts(&new, "loops"), of_parts(&old, "loops"), "{stored}");
            bench.runner("--check again").done();
        }
    }
    let one = root().join("tests/released/179d88d/one.ngc");
    bench.put("one.ngc", fs::read(one).unwrap());
    bench.compiler("recut one.ngc --kerf 1.8 -o again").done();
}

#[test]
fn what_would_change_a_part_or_replace_its_job_is_refused() {
    let bench = cone();
    bench.compiler(CONE).done();
    bench.put("upright.toml", "max_tilt = 3");
    for (flags, cause) in [
        ("nose", "no part nose; its parts are 01a, 02a"),
        ("--kerf 4", "has a hole of 4 mm, which is no wider than the kerf"),
        ("--machine upright.toml", "this machine's tilt and growth allow 3.0"),
    ] {
        bench.compiler(&format!("recut job {flags} -o again")).refused(cause);
    }
    assert!(!bench.has("again"));
    bench.compiler("recut job 01a -o job").misused("the input itself");
    bench.compiler("model.stl --parts 01a").misused("--parts");
}

#[test]
fn no_file_of_several_parts_takes_the_brick_over_an_hour() {
    // Each part takes five minutes, and all fit one sheet.
    let bench = Bench::new(&cuboid([60.0, 60.0, 280.0]));
    let slow = "model.stl --axis z --speed 0.8";
    bench.compiler(&format!("{slow} --machine generic -o one")).done();
    assert_eq!(bench.sheets("one").len(), 1);
    for line in [format!("{slow} -o job"), "recut one --machine ev3 --speed 0.8 -o job".into()] {
        bench.compiler(&line).done();
        let files = bench.runner("--check --json job").done().json();
        let times =
            Vec::from_iter(files.as_array().unwrap().iter().map(|it| it["seconds"].as_f64()));
        assert!(times.len() == 2 && times.iter().all(|own| own.unwrap() < 3600.0), "{times:?}");
        assert_eq!(of_parts(&job(&bench, "job"), "name").len(), 14);
    }
}

#[test]
fn a_single_part_may_take_longer_than_max_minutes() {
    let bench = Bench::new(&cuboid([60.0, 60.0, 60.0]));
    bench.put("mine.toml", "max_minutes = 1");
    bench.compiler("model.stl --axis z --machine mine.toml -o job").done();
    assert_eq!(bench.sheets("job").len(), 3);
    bench.put("mine.toml", "max_minutes = 0");
    bench.compiler("model.stl --machine mine.toml").refused("max_minutes must be from 1");
}

#[test]
fn a_sheet_wider_than_the_ev3_reaches_is_to_be_sawn_and_its_wheels_keep_their_lane() {
    let bench = cone();
    let said = bench.compiler("model.stl --axis z --sheet 1250x600 -o job").done().stderr;
    assert!(said.contains("reaches only 250 mm") && said.contains("strips 265 mm wide"), "{said}");
    assert_eq!(bench.json()["sheets"][0]["bounds"], serde_json::json!([5.0, 5.0, 1255.0, 270.0]));
    assert!(bench.text("job/sheet-01.ngc").contains("keep_out=245,265"));
    let said = bench.compiler("model.stl --axis z --sheet 1250x265 -o job").done().stderr;
    assert!(!said.contains("saw your sheets"), "{said}");
}
