//! What the runner reads and writes: standard input, records and profiles.

use super::*;

#[test]
fn a_dash_is_standard_input_which_messages_name() {
    let piped = |text: &str, flags: &str| {
        let (folder, mut command) = command(text, "", flags);
        run(command.stdin(fs::File::open(folder.path().join("a.ngc")).unwrap()))
    };
    for mode in ["--check --json", "--checkpoints", "--simulate --json"] {
        let named = runner(SLOT, &format!("a.ngc --planes 0,20 {mode}")).done();
        assert_eq!(piped(SLOT, &format!("- --planes 0,20 {mode}")).done().stdout, named.stdout);
    }
    piped("G1 Y900 V900 F60\nM2\n", "- --check").refused("standard input, line 1: Y goes to 900");
    piped("", "- --check").refused("standard input");
    piped(SLOT, "- --replay").refused("standard input: it is not a record");
}

#[test]
fn no_command_writes_over_its_input() {
    for input in ["a.ngc", "mine.toml"] {
        let flags = format!("a.ngc --machine mine.toml --planes 0,20 --simulate --record {input}");
        let (folder, mut recording) = command(SLOT, "[ev3]", &flags);
        let (path, before) =
            (folder.path().join(input), fs::read(folder.path().join(input)).unwrap());
        run(&mut recording).refused(&format!("{input}: the record cannot be written"));
        if cfg!(unix) {
            let mut printing = gcode_runner();
            printing.current_dir(&folder).args([
                "a.ngc",
                "--machine",
                "mine.toml",
                "--checkpoints",
            ]);
            printing.stdout(fs::File::options().append(true).open(&path).unwrap());
            run(&mut printing).refused(&format!("{input}: it is standard output too"));
        }
        assert_eq!(fs::read(path).unwrap(), before);
    }
}

#[test]
fn a_record_stands_alone_and_gives_the_fields_of_simulate() {
    let (folder, mut simulating) =
        command(SLOT, "", "a.ngc --planes 0,20 --simulate --json --record a.rec");
    let simulated = run(&mut simulating).done().json();
    fs::remove_file(folder.path().join("a.ngc")).unwrap();
    let replay =
        |flags: &[&str]| run(gcode_runner().current_dir(&folder).arg("--replay").args(flags));
    let replayed = replay(&["a.rec", "--json"]).done().json();
    for (key, value) in simulated.as_object().unwrap() {
        if key.ends_with("_mm") {
            assert!(
                (replayed[key].as_f64().unwrap() - value.as_f64().unwrap()).abs() < 0.015,
                "{key}"
            );
        } else if key != "worst_line" {
            assert_eq!(&replayed[key], value, "{key}");
        }
    }
    let said = replay(&["a.rec"]).done().stderr;
    assert!(said.starts_with("a.ngc: by its simulated encoders, cut in 0:10 at 200 Hz"), "{said}");

    let bytes = fs::read(folder.path().join("a.rec")).unwrap();
    fs::write(folder.path().join("a.rec"), &bytes[..bytes.len() - 2000]).unwrap();
    let cut_off = replay(&["a.rec", "--json"]).done().json();
    assert!(cut_off["warnings"][0].as_str().unwrap().contains("recorded only up to line 2"));
    assert!(cut_off["max_error_mm"].as_f64().unwrap() < 0.06, "{cut_off}");
    fs::write(folder.path().join("a.rec"), &bytes[..1100]).unwrap();
    replay(&["a.rec"]).refused("a.rec: the record is damaged, in its setup");
    replay(&["mine.toml"]).refused("mine.toml: it is not a record");
}

#[test]
fn the_profile_of_a_simulated_calibration_says_so_and_cuts_as_calibrating_first_does() {
    let profile = runner("", "--calibrate --simulate --seed 3").done().stdout;
    assert!(profile.starts_with("# Calibrated on a simulated machine.\n"));
    let flags = "a.ngc --planes 0,20 --simulate --json --seed 3";
    let stored = run(&mut command(SLOT, &profile, &format!("{flags} --machine mine.toml")).1);
    let at_once = runner(SLOT, &format!("{flags} --calibrate")).done().json();
    assert_eq!(stored.done().json(), at_once);
    assert!(at_once["simulated"] == true && at_once != runner(SLOT, flags).json());
}

#[test]
fn the_profile_of_release_0_1_0_keeps_its_gains_and_is_warned_of() {
    let released = include_str!("../../released/0.1.0/ev3.toml");
    let simulate = |profile: &str| {
        let flags = "a.ngc --planes 0,20 --simulate --json --friction 1.5 --machine mine.toml";
        run(&mut command(SLOT, profile, flags).1).done().json()
    };
    let is_a_gain =
        |line: &&str| line.starts_with("proportional") || line.starts_with("derivative");
    let without: Vec<_> = released.lines().filter(|line| !is_a_gain(line)).collect();
    let (old, new) = (simulate(released), simulate(&without.join("\n")));
    assert!(old["warnings"][0].as_str().unwrap().contains("gains may make the bow shake"));
    assert_eq!(new["warnings"], json!([]));
    assert!(
        old["max_error_counts"][2].as_i64() < new["max_error_counts"][2].as_i64(),
        "{old} {new}"
    );
}

#[test]
fn check_takes_a_folder_or_several_files_and_goes_on_after_one_that_is_refused() {
    let bench = end_to_end::Bench::with_profile("");
    let slot = |mm: u32| format!("M3\nG1 X{mm} U{mm} F60\nM5\nM2\n");
    bench.put("job/sheet-100.ngc", slot(60));
    bench.put("job/sheet-99.NC", slot(30));
    bench.put("job/._sheet-99.NC", [0; 9]);
    bench.put("job/job.json", "{}");
    bench.put("hot.ngc", slot(9).replace("M5", ""));
    let said = bench.runner("--check job --machine generic").done().stderr;
    assert!(said.ends_with("all 2 files can be run, in 1:30\n"), "{said}");

    let outcome = bench.runner("--check --json hot.ngc job").refused("1 of 3 files cannot be run");
    let all = outcome.json();
    assert!(all[0]["error"].as_str().unwrap().contains("ends with the wire hot"));
    assert_eq!([1, 2].map(|at| all[at]["programmed_seconds"].as_f64()), [Some(30.0), Some(60.0)]);

    bench.put("empty/notes.txt", "");
    bench.runner("--check empty").refused("empty: the folder holds no G-code");
    bench.runner("--simulate hot.ngc hot.ngc").misused("only --check takes several files");
}
