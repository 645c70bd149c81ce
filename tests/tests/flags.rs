//! What each flag accepts, and what it overrides.

use std::fs;

use end_to_end::{Job, run, stl2gcode};
use samples::{Shape, cuboid};
use serde_json::json;

fn block() -> Shape {
    cuboid([30.0, 20.0, 60.0])
}

#[test]
fn a_nonsensical_value_is_a_usage_error_that_names_its_flag_and_the_remedy() {
    for (flag, value, remedy) in [
        ("--length", "0", "from 0.1 to 20000 mm"),
        ("--length", "56cm", "no unit"),
        ("--scale", "-1", "above 0"),
        ("--scale", "1:0", "above 0"),
        ("--units", "feet", "mm, cm, m, in"),
        ("--axis", "w", "x, y, z"),
        ("--thickness", "0.0001", "from 0.1"),
        ("--thickness", "nan", "give a number"),
        ("--sheet", "600", "600x200"),
        ("--sheet", "-600x200", "from 1"),
        ("--layers", "0-3", "counted from 1"),
        ("--layers", "7-3", "3-7"),
        ("--parts-per-sheet", "0", "1 or more"),
        ("--towers", "300,600", "less than the span"),
        ("--axes", "XXUV", "letters"),
        ("--kerf", "-1", "from 0 to 20"),
        ("--kerf", "1,5", "decimal point"),
        ("--speed", "inf", "give a number"),
        ("--max-tilt", "90", "from 0 to 85"),
        ("--fit", "best", "closest, cover"),
        ("--wall", "-2", "from 0.1"),
        ("--spar", "6", "6@0,-12.5"),
        ("--spar", "-6@0,0", "from 0.1"),
        ("--dowels", "0", "from 0.1"),
        ("--tabs", "0.1", "from 0.5"),
    ] {
        run(stl2gcode().args(["model.stl", flag, value])).misused(flag).misused(remedy);
    }
}

#[test]
fn flags_that_contradict_each_other_are_a_usage_error() {
    for (flags, named) in [
        ("--length 560 --units m", "--units"),
        ("--length 560 --scale 2", "--scale"),
        ("--in-place --layers 1-2", "--layers"),
        ("--in-place --axis x", "--axis"),
    ] {
        run(stl2gcode().arg("model.stl").args(flags.split(' '))).misused(named);
    }
    run(&mut stl2gcode()).misused("Examples:");
}

#[test]
fn each_way_to_give_the_size_comes_to_the_same_millimetres() {
    for (factor, flags) in [
        (0.1, ["--units", "cm"]),
        (0.001, ["--units", "m"]),
        (1.0 / 25.4, ["--units", "in"]),
        (20.0, ["--scale", "1:20"]),
        (7.0, ["--length", "60"]),
    ] {
        let job = Job::of_shape(&block().scale(factor), &flags);
        assert!((job.json["size"][2].as_f64().unwrap() - 60.0).abs() < 1e-4, "{flags:?}");
        assert_eq!(job.parts().len(), 3, "{flags:?}");
    }
}

#[test]
fn flags_override_the_profile_which_overrides_the_defaults() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let profile =
        "thickness = 30\nspeed = 2.5\nsheet = [300, 100]\nkerf_by_speed = [[1, 2], [3, 1]]";
    fs::write(&path, profile).unwrap();
    let settings = |flags: &[&str]| {
        let job =
            Job::of_shape(&block(), &[&["--machine", path.to_str().unwrap()], flags].concat());
        let (job, sheet) = (&job.json, &job.sheets()[0]);
        json!([
            job["max_tilt"],
            job["speed"],
            job["kerf_by_speed"],
            sheet["thickness"],
            sheet["bounds"][2]
        ])
    };

    assert_eq!(settings(&[]), json!([40.0, 2.5, [[1.0, 2.0], [3.0, 1.0]], 30.0, 305.0]));
    let flags = ["--speed", "2", "--kerf", "1", "--thickness", "15", "--sheet", "400x100"];
    assert_eq!(settings(&flags), json!([40.0, 2.0, null, 15.0, 405.0]));
}

#[test]
fn the_manual_and_the_completions_are_made_from_the_flags() {
    let folder = tempfile::tempdir().unwrap();
    run(stl2gcode().arg("manuals").arg(folder.path())).done();
    for name in ["stl2gcode.1", "stl2gcode.bash", "_stl2gcode", "stl2gcode.fish"] {
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().contains("dowels"), "{name}");
    }
}

#[test]
fn the_reference_names_every_flag() {
    let reference = fs::read_to_string(end_to_end::root().join("docs/command-line.md")).unwrap();
    let help = run(stl2gcode().arg("--help")).done().stdout;
    let flags: Vec<_> =
        help.split([' ', '\n', ',']).filter(|word| word.starts_with("--")).collect();
    assert!(flags.len() > 20);
    assert_eq!(flags.iter().find(|flag| !reference.contains(**flag)), None);
}
