//! The small things that trip people.

use std::fs::{self, File};

use end_to_end::{Job, run, stl2gcode};
use samples::{cylinder, revolve};

#[test]
fn scattered_layers_are_cut_as_they_are_in_the_whole_model() {
    let cone = revolve(&[[0.0, 0.0], [40.0, 0.0], [10.0, 160.0], [0.0, 160.0]], 32);
    let (whole, some) = (Job::of_shape(&cone, &[]), Job::of_shape(&cone, &["--layers", "7,2-3,3"]));

    let mut names: Vec<_> = some.parts().iter().map(|part| part["name"].to_string()).collect();
    names.sort();
    assert_eq!(names.join(" "), r#""02a" "03a" "07a""#);
    for part in some.parts() {
        let twin = whole.parts().into_iter().find(|twin| twin["name"] == part["name"]).unwrap();
        assert_eq!(part["loops"], twin["loops"]);
    }
    assert!(some.stderr.contains("3 layers of 20 mm (layers 2-3, 7)"), "{}", some.stderr);
    // The layers between are neither missing foam nor a step at a joint.
    let figures = some.check().done().json();
    assert!(figures["missing_pct"].as_f64().unwrap() < 0.1, "{figures}");
    assert!(figures["joint_step_mm"].as_f64().unwrap() < 0.05, "{figures}");
    Job::attempt(&cone, &["--layers", "9,2"]).refused("asks for layer 9, but the model has 8");
}

#[test]
fn a_mistyped_command_gets_a_suggestion() {
    let folder = tempfile::tempdir().unwrap();
    let typed = |line: &str| run(stl2gcode().current_dir(&folder).args(line.split(' ')));
    typed("chek job wing.stl").misused("did you mean: stl2gcode check");
    typed("Preveiw a.ngc -o a.svg").misused("did you mean: stl2gcode preview");
    typed("machines").refused("did you mean: stl2gcode machine");
    typed("help").refused("did you mean: stl2gcode --help");
    typed("slice wing.stl").misused("with the model first");
    for line in ["fuselage", "chek.stl", "check"] {
        assert!(!typed(line).stderr.contains("did you mean"), "{line}");
    }
}

#[test]
fn a_word_too_many_is_not_called_a_subcommand() {
    let folder = tempfile::tempdir().unwrap();
    for (line, saying) in [
        ("left.stl right.stl", "`right.stl` is one word too many: stl2gcode takes one model"),
        ("left.stl -o job right.stl", "`right.stl` is one word too many"),
        ("wing.stl objects", "the command `objects` must come first"),
        ("chek job wing.stl", "`chek` is no command"),
    ] {
        let said = run(stl2gcode().current_dir(&folder).args(line.split(' '))).misused(saying);
        assert!(!said.stderr.contains("subcommand"), "{}", said.stderr);
    }
}

#[test]
fn a_length_that_is_not_in_millimetres_gets_a_hint() {
    let rod = cylinder(20.0, 100.0, 16);
    Job::attempt(&rod, &["--length", "1.2"]).refused("for 1.2 metres give --length 1200");
    Job::attempt(&rod, &["--length", "1.2m"]).misused("in millimetres it is 1200");
    Job::attempt(&rod, &["--length", "36"]).refused("for 36 inches --length 914.4");
}

#[test]
fn preview_reads_gcode_or_a_model_from_standard_input() {
    let job = Job::of_shape(&cylinder(20.0, 60.0, 16), &[]);
    for input in [job.sheet_path(0), job.model.clone()] {
        let (named, piped) = (job.scratch("named.stl"), job.scratch("piped.stl"));
        run(stl2gcode().arg("preview").arg(&input).arg("-o").arg(&named)).done();
        let stdin = File::open(input).unwrap();
        run(stl2gcode().args(["preview", "-", "-o"]).arg(&piped).stdin(stdin)).done();
        assert!(fs::read(named).unwrap() == fs::read(piped).unwrap());
    }
    run(stl2gcode().args(["preview", "-", "-o"]).arg(job.scratch("a.svg")))
        .refused("standard input");
}

#[test]
fn no_command_overwrites_its_own_input() {
    let (model, profile) = (cylinder(20.0, 60.0, 16).binary_stl(), b"speed = 2\n".to_vec());
    let gcode = b"G1 X10 U10 F60\nM2\n".to_vec();
    for (name, contents, line) in [
        ("wing.txt", &model, "wing.txt -o ./wing.txt"),
        ("sheet-01.ngc", &model, "sheet-01.ngc -o ."),
        ("mine.txt", &profile, "model.stl --machine mine.txt -o mine.txt"),
        ("mine.toml", &profile, "coupon --machine mine.toml -o mine.toml"),
        ("wing.stl", &model, "preview wing.stl -o wing.stl"),
        ("cut.html", &gcode, "preview cut.html"),
        #[cfg(target_os = "linux")]
        ("wing.stl", &model, "preview - -o wing.stl"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join(name);
        fs::write(folder.path().join("model.stl"), &model).unwrap();
        fs::write(&input, contents).unwrap();
        let stdin = File::open(&input).unwrap();
        run(stl2gcode().current_dir(&folder).args(line.split(' ')).stdin(stdin))
            .misused("-o names the input itself");
        assert!(fs::read(input).unwrap() == *contents, "{line}");
    }
}
