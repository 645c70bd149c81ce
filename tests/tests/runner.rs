//! The runner's command line, on this computer.

#[path = "runner/files.rs"]
mod files;

use std::fs;
use std::process::{Command, Stdio};

use end_to_end::{Job, Outcome, gcode_runner, run};
use serde_json::json;
use tempfile::TempDir;

/// 10 mm along y in 5 s, a dwell of 2 s, and a lean of 3 mm in 3 s.
const SLOT: &str = "G21 G90 G93\nG1 Y10 V10 F12\nG4 P2\nG1 U3 F20\nM2\n";

/// A command for `a.ngc` in a folder of its own, which also has the profile `mine.toml`.
fn command(text: &str, profile: &str, flags: &str) -> (TempDir, Command) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.ngc"), text).unwrap();
    fs::write(folder.path().join("mine.toml"), profile).unwrap();
    let mut command = gcode_runner();
    command.current_dir(&folder).args(flags.split_whitespace());
    (folder, command)
}

fn runner(text: &str, flags: &str) -> Outcome {
    run(&mut command(text, "", flags).1)
}

#[test]
fn check_gives_moves_seconds_and_the_end_as_json_of_version_1() {
    let outcome = runner(SLOT, "a.ngc --check --json --machine generic").done();
    let expected = json!({
        "format": 1, "moves": 2, "seconds": 10.0, "programmed_seconds": 8.0, "dwell_seconds": 2.0,
        "end": [0.0, 10.0, 3.0, 10.0], "warnings": [], "machine": "generic",
    });
    assert_eq!(outcome.json(), expected);
}

#[test]
fn check_without_json_speaks_on_standard_error_only() {
    let outcome = runner(SLOT, "a.ngc --check --planes 0,20").done();
    assert_eq!(
        outcome.stderr,
        "a.ngc: 2 moves in 0:10 (10.3 s), ending at X0 Y10 U3 V10, within the limits of the ev3 machine\n"
    );
    assert_eq!(outcome.stdout, "");
}

#[test]
fn checkpoints_run_from_the_origin_to_the_end_at_the_time_that_check_gives() {
    let csv = runner(SLOT, "a.ngc --checkpoints --planes -20,20").done().stdout;
    let rows: Vec<_> = csv.lines().map(|row| row.split_once(',').unwrap()).collect();
    assert_eq!(rows[0], ("t", "x,y,u,v,drive,shift,tilt,steer"));
    assert_eq!(rows[1], ("0.000000", ["0.0000"; 8].join(",").as_str()));
    // The joint is 26 of the 40 mm up, so it moves 1.95 mm. The sine is 3 / sqrt(1609).
    let (time, end) = rows[rows.len() - 1];
    assert_eq!(end, "0.0000,10.0000,3.0000,10.0000,124.1409,750.0000,-673.1095,0.0000");
    let seconds = runner(SLOT, "a.ngc --check --json --planes -20,20").json()["seconds"].as_f64();
    assert!((time.parse::<f64>().unwrap() - seconds.unwrap()).abs() < 1e-4);
}

#[test]
fn simulate_gives_the_same_figures_each_time_and_takes_its_gains_from_the_profile() {
    let simulate = |profile| {
        let flags = "a.ngc --simulate --json --planes 0,20 --machine mine.toml --friction 1.5";
        run(&mut command(SLOT, profile, flags).1).done().json()
    };
    let (stock, weak) =
        (simulate("[ev3]"), simulate("[ev3.shift]\nproportional = 0.02\nderivative = 0"));
    assert_eq!(stock, simulate("[ev3]"));
    assert!((stock["seconds"].as_f64().unwrap() - 10.3).abs() < 0.1, "{stock}");
    let [stock, weak] =
        [stock, weak].map(|figures| figures["max_error_counts"][1].as_i64().unwrap());
    assert!(weak > 2 * stock, "{weak} {stock}");
}

#[test]
fn a_simulated_jam_is_an_error_that_names_the_line_and_the_motor() {
    let outcome = runner(SLOT, "a.ngc --simulate --planes 0,20 --friction 30");
    outcome.refused("a.ngc, line 2: the shift motor on port B has jammed");
}

#[test]
fn a_fault_on_the_last_line_refuses_the_whole_file_before_any_output() {
    let faults = [
        ("G1 X1E F20", "line 5"),
        ("G1 Y900 V900 F1", "line 5: Y goes to 900"),
        ("G1 U20 F1", "line 5: the wire would tilt 45.00"),
    ];
    for (line, cause) in faults {
        let text = SLOT.replace("M2", &format!("{line}\nM2"));
        for mode in ["--check --json", "--checkpoints", "--simulate --json"] {
            assert_eq!(
                runner(&text, &format!("a.ngc --planes 0,20 {mode}")).refused(cause).stdout,
                ""
            );
        }
    }
}

#[test]
fn one_of_our_files_is_refused_wherever_it_was_cut_off() {
    let text =
        Job::of_shape(&samples::cuboid([20.0, 10.0, 10.0]), &["--units", "mm"]).gcode().remove(0);
    runner(&text, "a.ngc --check").done();
    for length in (40..text.len() - 2).step_by(37).chain([text.len() - 2]) {
        runner(&text[..length], "a.ngc --check").refused("cut off");
    }
}

#[test]
fn axes_says_what_another_machines_letters_mean() {
    let outcome =
        runner("G1 X1 Y2 Z3 A4 F60\nM2\n", "a.ngc --check --json --planes 0,20 --axes XYAZ");
    assert_eq!(outcome.done().json()["end"], json!([1.0, 2.0, 4.0, 3.0]));
}

#[test]
fn only_an_ev3_can_be_planned_for_or_run() {
    runner(SLOT, "a.ngc --simulate --machine generic")
        .refused("machine generic has no [ev3] table");
    runner(SLOT, "a.ngc").refused("this computer is not an EV3");
    runner(SLOT, "").refused("this computer is not an EV3");
    runner(SLOT, "--calibrate").refused("this computer is not an EV3");
    runner(SLOT, "b.ngc --check").refused("b.ngc");
}

#[test]
fn flags_that_make_no_sense_together_are_usage_errors() {
    runner(SLOT, "--check").misused("FILE.ngc");
    runner(SLOT, "a.ngc --check --simulate").misused("cannot be used with");
    runner(SLOT, "a.ngc --json").misused("--check|--simulate");
    runner(SLOT, "a.ngc --checkpoints --json").misused("--json");
    runner(SLOT, "a.ngc --check --volts 7").misused("--volts");
    runner(SLOT, "a.ngc --volts 7").misused("--simulate");
    runner(SLOT, "--simulate").misused("FILE.ngc");
    runner(SLOT, "a.ngc --calibrate").misused("only with --simulate");
    runner(SLOT, "--calibrate --check").misused("cannot be used with");
    runner(SLOT, "--calibrate --simulate --json").misused("FILE.ngc");
    runner(SLOT, "a.ngc --simulate --flex 0").misused("from 1 to 30");
    runner(SLOT, "a.ngc --simulate --flex 8 --seed 1").misused("cannot be used with");
    runner(SLOT, "a.ngc --replay --machine ev3").misused("cannot be used with");
    runner(SLOT, "a.ngc --simulate --rate nan").misused("from 50 to 1000");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_or_a_closed_pipe_is_an_error_and_not_a_panic() {
    for mode in ["--checkpoints", "--check --json"] {
        let (_folder, mut command) = command(SLOT, "", &format!("a.ngc --planes 0,20 {mode}"));
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        run(command.stdout(full)).refused("standard output is incomplete: No space left");
        let closed = std::io::pipe().unwrap().1;
        run(command.stdout(Stdio::from(closed)))
            .refused("standard output is incomplete: Broken pipe");
    }
}
