//! What a release wrote still opens whole, and means what it meant.

use std::path::PathBuf;

use end_to_end::{Bench, Job, root, run, sample, stl2gcode};
use gcode_spec::{Interpreter, Machine, Overrides, Planes};

fn released(name: &str) -> PathBuf {
    root().join("tests/released/0.1.0").join(name)
}

#[test]
fn the_first_job_is_checked_to_the_volume_of_its_frustum() {
    let mut check = stl2gcode();
    check.arg("check").args([released("job"), sample("frustum-80.stl")]).arg("--json");
    let figures = run(&mut check).done().json();
    // An octagon's area is 2 tan(22.5°) times the square of its width. The spar is 6 mm.
    let frustum =
        2.0 * 22.5f64.to_radians().tan() * (80.0 * 80.0 + 80.0 * 60.0 + 60.0 * 60.0) / 3.0;
    let expected = 20.0 * (frustum - 9.0 * std::f64::consts::PI);
    let cut = figures["by_part"][0]["volume_mm3"].as_f64().unwrap();
    assert!((0.98..1.0).contains(&(cut / expected)), "{cut} of {expected}, less a slit");
}

#[test]
fn the_first_job_is_still_drawn() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, says) in [("a.stl", "1 part, assembled"), ("a.pdf", "templates of 1 part")] {
        let mut preview = stl2gcode();
        preview.arg("preview").arg(released("job")).arg("-o").arg(scratch.path().join(name));
        assert!(run(&mut preview).done().stderr.contains(says));
    }
}

#[test]
fn the_first_sheet_gives_its_planes_and_reads_to_its_end() {
    let path = released("job/sheet-01.ngc");
    let mut sheet = Interpreter::open(path, &Machine::default(), Overrides::default()).unwrap();
    assert_eq!(sheet.header().planes, Some(Planes { xy_z: -290.0, uv_z: 310.0 }));
    assert_eq!(sheet.header().thickness, Some(20.0));
    assert_eq!(sheet.find_map(Result::err), None);
}

#[test]
fn the_first_profile_keeps_its_values() {
    let machine = Machine::load(released("profile.toml")).unwrap();
    assert_eq!(machine.axes.letters(), ['X', 'Y', 'U', 'Z']);
    assert_eq!(machine.travel.unwrap().max[3], 600.0);
    assert_eq!((machine.kerf, machine.speed, machine.max_tilt), (1.5, 1.7, 40.0));
}

#[test]
fn the_first_marlin_profile_gets_half_heat() {
    let bench = Bench::with_profile(&std::fs::read_to_string(released("marlin.toml")).unwrap());
    bench.compiler("model.stl --machine mine.toml --towers 600,290 -o job").done();
    assert!(bench.sheets("job")[0].contains("\nM3 S50\n"));
}

fn second(name: &str) -> String {
    root().join("tests/released/179d88d").join(name).to_str().unwrap().into()
}

/// The foam of all its parts.
fn checked_volume(job: &str, model: impl AsRef<std::ffi::OsStr>) -> f64 {
    let figures = run(stl2gcode().args(["check", "--json", job]).arg(model)).done().json();
    let parts = figures["by_part"].as_array().unwrap();
    parts.iter().map(|part| part["volume_mm3"].as_f64().unwrap()).sum()
}

#[test]
fn the_second_releases_jobs_are_checked_to_their_volumes_and_drawn() {
    let frustum = 40.0 * 22.5f64.to_radians().tan() * (80.0 * 80.0 + 80.0 * 60.0 + 3600.0) / 3.0;
    // A NACA 0012 has 0.0822 of the square of its chord. The spar is 8 mm.
    let wings = 600.0 * (0.0822 * 200.0 * 200.0 - 16.0 * std::f64::consts::PI);
    let scratch = tempfile::tempdir().unwrap();
    for (job, model, volume) in [
        ("layers", sample("frustum-80.stl"), frustum),
        ("one.ngc", sample("frustum-80.stl"), frustum),
        ("wings", second("wing.toml").into(), wings),
    ] {
        let cut = checked_volume(&second(job), model);
        assert!((0.98..1.01).contains(&(cut / volume)), "{job}: {cut} of {volume}");
        let drawn = scratch.path().join("a.stl");
        run(stl2gcode().args(["preview", &second(job), "-o"]).arg(drawn)).done();
    }
}

#[test]
fn the_second_releases_wing_file_and_profile_make_the_same_wings() {
    let flags = ["--mirror", "z", "--machine", &second("profile.toml"), "--towers", "700,150"];
    let job = Job::of_file(second("wing.toml"), &flags);
    let [old, new] = [&second("wings"), job.folder.to_str().unwrap()]
        .map(|job| checked_volume(job, second("wing.toml")));
    assert!((new / old - 1.0).abs() < 0.002, "{new} and {old}");
}

#[test]
fn the_second_releases_plan_gives_the_same_parts() {
    let flags =
        ["--plan", &second("aircraft-plan.toml"), "--machine", "generic", "--accept", "too-far"];
    let job = Job::of_file(sample("yak130/aircraft.stl"), &flags);
    let mut names = Vec::from_iter(job.parts().iter().map(|part| part["name"].as_str().unwrap()));
    names.sort_unstable();
    let all = "01a 02a 03a 04a 05a 06a 07a 08a 09a fin-01a wing-left-01a wing-right-01a";
    assert_eq!(names.join(" "), all);
}
