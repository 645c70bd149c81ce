//! Our G-code and our reader against LinuxCNC's real interpreter: `make test-linuxcnc`.

use std::fs;
use std::path::Path;
use std::process::Command;

use end_to_end::{Bench, Job, root, run, sample, stl2gcode};
use gcode_spec::{Action, Interpreter, Machine, Overrides};
use samples::{Shape, at_height, circle};
use serde_json::Value;

const TOWERS: [&str; 4] = ["--machine", "linuxcnc", "--towers", "400,150"];

/// Where a move ends, and its seconds unless it is a rapid or an arc.
type Move = ([f64; 4], Option<f64>);

/// The moves, or why LinuxCNC refuses the file.
fn linuxcnc(file: &Path) -> Result<Vec<Move>, String> {
    let driver = root().join("tests/linuxcnc/interpret.py");
    let said = run(Command::new("/usr/bin/python3").arg(driver).arg(file)).done().json();
    if let Some(error) = said["error"].as_str() {
        return Err(error.into());
    }
    let timed = |step: &Value| {
        (serde_json::from_value(step["to"].clone()).unwrap(), step["seconds"].as_f64())
    };
    Ok(said["moves"].as_array().unwrap().iter().map(timed).collect())
}

fn ours(file: &Path) -> Vec<([f64; 4], f64)> {
    let program = Interpreter::open(file, &Machine::default(), Overrides::default()).unwrap();
    let moves = program.filter_map(|step| match step.unwrap().action {
        Action::Move { to, seconds, .. } => Some((to.coordinates(), seconds)),
        _ => None,
    });
    moves.collect()
}

fn same_place(a: [f64; 4], b: [f64; 4]) -> bool {
    (0..4).all(|axis| (a[axis] - b[axis]).abs() < 1e-6)
}

/// Asserts that both readers agree on each move's end and, within 0.01%, its time.
#[track_caller]
fn assert_agreed(file: &Path) -> f64 {
    let (theirs, ours) = (linuxcnc(file).unwrap(), ours(file));
    assert_eq!(theirs.len(), ours.len());
    for (a, b) in theirs.iter().zip(&ours) {
        let on_time = a.1.is_none_or(|seconds| (seconds / b.1 - 1.0).abs() < 1e-4);
        assert!(same_place(a.0, b.0) && on_time, "LinuxCNC has {a:?} and we have {b:?}");
    }
    theirs.iter().filter_map(|step| step.1).sum()
}

#[track_caller]
fn assert_runs(job: &Job) {
    for (index, sheet) in job.sheets().iter().enumerate() {
        let file = job.sheet_path(index);
        let seconds = assert_agreed(&file);
        assert!((seconds / sheet["seconds"].as_f64().unwrap() - 1.0).abs() < 1e-4);
        assert_eq!(ours(&file).last().unwrap().0, [0.0; 4]);
    }
}

fn in_a_file<T>(text: &str, read: impl Fn(&Path) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    read(file.path())
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn every_sample_runs_as_timed_for_the_ev3_and_between_towers() {
    for (name, _) in samples::files() {
        let flags: &[&str] =
            if name.contains("fin") { &["--axis", "z", "--thickness", "100"] } else { &[] };
        let flags = if name.contains("yak130") { flags } else { &["--axis", "z"] };
        assert_runs(&Job::of_file(sample(name), flags));
        assert_runs(&Job::of_file(sample(name), &[flags, &TOWERS].concat()));
    }
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn a_taper_with_its_apex_on_the_xy_tower_keeps_its_time() {
    // The radius grows by 0.2 mm a mm, so the rulings meet 150 mm before the near face.
    let rings = [at_height(&circle(30.0, 180), 0.0), at_height(&circle(50.0, 180), 100.0)];
    let cone = Shape::loft(&rings).translate([200.0, 200.0, 0.0]);
    for towers in ["400,150", "400,149.9", "400,149.5", "400,148"] {
        let flags = ["--in-place", "--kerf", "0", "--machine", "linuxcnc", "--towers", towers];
        let job = Job::of_shape(&cone, &flags);
        let near_the_apex =
            |step: &&([f64; 4], f64)| (step.0[0] - 200.0).hypot(step.0[1] - 200.0) < 0.6;
        assert!(ours(&job.sheet_path(0)).iter().filter(near_the_apex).count() > 40);
        assert_runs(&job);
    }
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn linuxcnc_does_hurry_a_creeping_xy_and_does_refuse_nested_comments() {
    let moves = in_a_file("G21 G93\nG1 X0.001 U10 F2\nM2\n", linuxcnc).unwrap();
    assert!((moves[0].1.unwrap() - 0.6).abs() < 1e-6, "{moves:?} and not 30 s");
    let error = in_a_file("(a(b).stl)\nM2\n", linuxcnc).unwrap_err();
    assert!(error.contains("Nested comment"), "{error}");
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn g94_output_and_the_coupon_run_as_timed() {
    let flags = ["--axis", "z", "--machine"];
    let job = in_a_file("gcode.inverse_time = false", |profile| {
        Job::of_file(sample("nested.stl"), &[&flags[..], &[profile.to_str().unwrap()]].concat())
    });
    assert!(!job.gcode()[0].contains("G93"));
    assert_runs(&job);
    let coupon = run(stl2gcode().args(["coupon", "-o", "-", "--speeds", "2"])).done().stdout;
    assert!((in_a_file(&coupon, assert_agreed) - (15.0 + 90.0 + 35.0) / 2.0).abs() < 0.01);
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn heat_by_speed_runs_as_timed() {
    let profile = "top_speed = [3, 3, 3, 3]\ngcode.firmware = 'linuxcnc'\n[heat_by_speed]";
    let job = in_a_file(profile, |profile| {
        let flags =
            ["--layers", "5", "--towers", "400,150", "--machine", profile.to_str().unwrap()];
        Job::of_file(sample("yak130/fuselage.stl"), &flags)
    });
    assert!(job.gcode()[0].contains("\nM67 E0 Q"));
    assert_runs(&job);
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn other_peoples_forms_mean_to_us_what_they_mean_to_linuxcnc() {
    for text in [
        "%\nN10 g01x3.y4u+6v08f60\nu7\nX 1 F 30\n%\n",
        "G91 G1 X1 V2 F60\nX1 V2\nG90 Y7\nG0 X0 U3\nM30\n",
        "G20\nG1 X2 U1 F6\nG21\nX3\nG93 Y4 F2\nG94 V1 F100\nM2\n",
        "G1 X10 U10 F60\nG92 X0 U5\nX1 U5\nG91 X1\nG90 G92.1\nY1\nX0\nM2\n",
        "G0 X1 Y2 U3 V4\nG28\nM2\n",
    ] {
        in_a_file(text, assert_agreed);
    }
    let arcs = "G2 R25 X25 Y25 U9 V9 F60\nG91 G3 X-10 Y10 I-10 U1\nG1 X1\nM2\n";
    let ends = in_a_file(arcs, ours);
    for (end, _) in in_a_file(arcs, linuxcnc).unwrap() {
        assert!(ends.iter().any(|own| same_place(own.0, end)), "{end:?}");
    }
}

#[test]
#[ignore = "needs linuxcnc-uspace"]
fn resumed_converted_and_slab_files_run_as_timed() {
    let (bench, towers) =
        (Bench::with_profile("gcode = { heat_on = '', heat_off = '' }"), TOWERS.join(" "));
    bench.compiler("model.stl --axis z --machine marlin --towers 500,99 -o job").done();
    bench.put("pauses.nc", "G0 Y9 V9\nM3\nG1 X9 U9 F99\nG4 P0.5\nX20 U20\nM0\nX30 U30\n");
    for (line, file) in [
        (format!("convert job/sheet-01.ngc {towers}"), "a.ngc"),
        ("resume a.ngc --line 26 --machine linuxcnc".into(), "b.ngc"),
        ("convert pauses.nc --machine mine.toml".into(), "c.ngc"),
        (format!("slab --sheet 200x100 --thickness 200 --at 20,40,60 {towers}"), "d.ngc"),
    ] {
        bench.compiler(&format!("{line} -o {file}")).done();
        assert!(assert_agreed(&bench.path(file)) > 10.0, "{line}");
    }
}
