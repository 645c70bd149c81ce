//! The heat that each firmware gives the wire.

use std::fs;

use end_to_end::Job;
use samples::{Shape, at_height, rectangle};

use crate::controller::{CONTROLLERS, Controller, distance};
use crate::firmware::Firmware;
use crate::jobs::{LYING, edited, fault_kinds, in_place, taper};

fn firmware_set_up_by_the_report(machine: &str, job: &Job) -> Firmware {
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    let step = report.split_once("<b>Step 1</b>").unwrap().1.lines().next().unwrap();
    Firmware::as_shipped(machine).set_up(step)
}

#[test]
fn every_built_in_machine_gets_half_heat_from_its_own_firmware_set_up_as_the_report_says() {
    for controller in &CONTROLLERS[2..] {
        let job = in_place(taper(), &controller.flags());
        let heating = firmware_set_up_by_the_report(controller.machine, &job).run(&job.gcode()[0]);
        assert!(heating.moves.len() > 10 && heating.moves.iter().all(|&heat| heat == 0.5));
        assert_eq!(
            (heating.preheat, heating.stops, heating.at_end),
            (1.5, 0, 0.0),
            "{}",
            controller.machine
        );
    }
}

#[test]
fn the_models_show_what_goes_wrong_without_the_settings_or_with_one_long_dwell() {
    let heat = |machine, start: &str| {
        Firmware::as_shipped(machine).run(&format!("{start}\nG1 X1")).moves[0]
    };
    assert_eq!((heat("grbl", "M3 S500"), heat("fluidnc", "M3 S500")), (0.0, 0.05));
    assert_eq!((heat("marlin", "M3 S128"), heat("marlin", "M3 S50\nG4 P3000")), (1.0, 0.0));
    assert_eq!(Firmware::as_shipped("grblhal").run("M3 S9\nG1 X1\nG1 X2 S8").stops, 1);
}

#[test]
fn the_printed_profiles_name_the_settings_too() {
    for machine in ["grbl", "grblhal", "fluidnc"] {
        let profile = fs::read_to_string(edited(machine, &[])).unwrap();
        let firmware =
            Firmware::as_shipped(machine).set_up(profile.split("\nformat").next().unwrap());
        assert_eq!(firmware.run("M3 S500\nG1 X1").moves, [0.5], "{machine}");
    }
}

/// On its two long sides one tower goes 2.9 times as fast as the wire in the foam.
fn wedge_on(controller: &Controller, edits: &[(&str, &str)]) -> Job {
    let slow = [
        ("\ntop_speed = [", "\ntop_speed = [3, 3, 3, 3] # "),
        ("# max_wire_growth = 40", "max_wire_growth = 200"),
        ("# [heat_by_speed]", "[heat_by_speed]"),
    ];
    let profile = edited(controller.machine, &[&slow, edits].concat());
    let shape = Shape::loft(&[
        at_height(&rectangle(70.0, 40.0), 0.0),
        at_height(&rectangle(40.0, 40.0), 50.0),
    ]);
    in_place(shape, &["--machine", profile.path().to_str().unwrap(), "--towers", "400,175"])
}

#[test]
fn heat_by_speed_follows_the_slowing_without_a_stop_and_is_back_before_the_speed() {
    for controller in &CONTROLLERS[2..6] {
        let job = wedge_on(controller, &[]);
        let text = &job.gcode()[0];
        let heating = firmware_set_up_by_the_report(controller.machine, &job).run(text);
        assert_eq!(
            (heating.preheat, heating.stops, heating.at_end),
            (1.5, 0, 0.0),
            "{}",
            controller.machine
        );

        let [lower, upper] = [0.0, 50.0].map(|z| controller.track(&job, z));
        let (mut warmth, mut held_seconds) = (1.0, 0.0);
        for (k, (_, seconds)) in controller.moves(text).into_iter().enumerate() {
            let travel =
                (distance(&lower[k], &lower[k + 1]) + distance(&upper[k], &upper[k + 1])) / 2.0;
            let (needed, asked) = (travel / seconds / 1.7, heating.moves[k] / 0.5);
            assert!(seconds < 0.6 || warmth > 0.93 * needed, "move {k}: {warmth} for {needed}");
            warmth = asked + (warmth - asked) * (-seconds / 2.0).exp();
            held_seconds +=
                if needed < 0.7 && (warmth / needed - 1.0).abs() < 0.1 { seconds } else { 0.0 };
        }
        assert!(held_seconds > 60.0, "{}: {held_seconds}", controller.machine);
        job.check().done();
    }
}

#[test]
fn check_finds_a_wire_that_is_not_warmed_again() {
    let job = wedge_on(&CONTROLLERS[2], &[LYING]);
    fs::write(job.sheet_path(0), job.gcode()[0].replace("M67 E0 Q50\n", "")).unwrap();
    assert_eq!(fault_kinds(&job), ["heat"]);
}

#[test]
fn with_a_kerf_table_the_path_allows_for_the_cooler_wire() {
    let table = ("# kerf_by_speed", "kerf_by_speed");
    let job = wedge_on(&CONTROLLERS[3], &[table]);
    let error = job.check().done().json()["mean_error_mm"].as_f64().unwrap();
    assert!(error < 0.03, "{error}");
}

#[test]
fn heat_by_speed_is_refused_where_the_wire_would_stop_for_it() {
    for machine in ["marlin", "mach3", "generic", "ev3"] {
        let profile = edited(machine, &[("[gcode]", "[heat_by_speed]\n[gcode]")]);
        Job::attempt(&taper(), &["--machine", profile.path().to_str().unwrap()])
            .refused("changes the heat without stopping the wire");
    }
}
