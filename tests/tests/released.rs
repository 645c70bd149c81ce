//! What a release wrote still opens whole, and means what it meant.

use std::path::PathBuf;

use end_to_end::{root, run, sample, stl2gcode};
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
