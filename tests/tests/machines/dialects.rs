//! What each controller is sent.

use std::fs;

use end_to_end::{Job, gcode_runner, run};
use samples::{cuboid, cylinder};

use crate::controller::{CONTROLLERS, Controller, GRBL, LINUXCNC, distance, number, seconds};
use crate::jobs::{LYING, NIMBLE, edited, in_place, taper};

#[test]
fn every_machine_moves_the_wire_through_the_foam_as_generic_does_under_g93_and_g94() {
    let reference = in_place(taper(), &["--machine", "generic"]);
    let reference_seconds = seconds(&LINUXCNC.moves(&reference.gcode()[0]));
    for controller in CONTROLLERS {
        let nimble = if controller.machine == "ev3" { &[][..] } else { &NIMBLE };
        let own_feed = edited(controller.machine, &[nimble, &[LYING]].concat());
        let g94 = [("inverse_time = true", "inverse_time = false"), LYING];
        let g94 = edited(controller.machine, &[nimble, &g94].concat());
        for machine in [&own_feed, &g94].map(|file| file.path().to_str().unwrap()) {
            let mut flags = controller.flags();
            flags[1] = machine;
            let job = in_place(taper(), &[&flags[..], &["--max-growth", "200"]].concat());
            for z in [0.0, 100.0] {
                let (own, meant) = (controller.track(&job, z), LINUXCNC.track(&reference, z));
                assert_eq!(own.len(), meant.len(), "{}", controller.machine);
                assert!(own.iter().zip(&meant).all(|(a, b)| distance(a, b) < 0.002));
            }
            let own = seconds(&controller.moves(&job.gcode()[0]));
            assert!((own - number(&job.sheets()[0]["seconds"])).abs() < 1e-3);
            assert!((own / reference_seconds - 1.0).abs() < 0.01, "{}: {own}", controller.machine);
        }
    }
}

#[test]
fn the_runner_reads_each_machines_output_without_its_header() {
    for controller in CONTROLLERS {
        let job = in_place(taper(), &controller.flags());
        let (text, bare) = (&job.gcode()[0], job.scratch("bare.ngc"));
        let code: Vec<_> = text.lines().filter(|line| !line.starts_with(['(', ';'])).collect();
        fs::write(&bare, code.join("\r\n")).unwrap();
        let planes = format!("--planes={},{}", job.sheets()[0]["xy_z"], job.sheets()[0]["uv_z"]);
        let flags = ["--check", "--json", "--machine", controller.machine, &planes];
        let said = run(gcode_runner().arg(bare).args(flags)).done().json();
        assert_eq!(said["end"], serde_json::json!([0.0, 0.0, 0.0, 0.0]));
        let ratio = number(&said["programmed_seconds"]) / seconds(&controller.moves(text));
        assert!((ratio - 1.0).abs() < 1e-4, "{}: {said}", controller.machine);
        assert_eq!(number(&said["dwell_seconds"]), 3.0);
    }
}

#[test]
fn every_program_heats_waits_cuts_with_g1_alone_and_ends() {
    let two = cuboid([20.0; 3])
        .translate([50.0, 50.0, 0.0])
        .merge(cuboid([20.0; 3]).translate([90.0, 50.0, 0.0]));
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join(format!("a(b)! ~50%; Flügel {}.stl", "long ".repeat(40)));
    fs::write(&model, two.binary_stl()).unwrap();
    for controller in CONTROLLERS {
        let job = Job::of_file(
            &model,
            &[&["--in-place", "--accept", "hot-on-alarm"], &controller.flags()[..]].concat(),
        );
        assert_eq!(job.parts().len(), 2);
        let text = &job.gcode()[0];
        for line in text.lines() {
            assert!(line.is_ascii() && line.len() <= controller.longest_line, "{line}");
            assert!(!line.contains(['!', '?', '~', '%']) && line.matches(['(', ';']).count() <= 1);
        }
        let is_marlin = controller.machine == "marlin";
        assert_eq!(text.contains('('), !is_marlin);
        let mut code: Vec<_> = text.lines().filter(|line| !line.starts_with(['(', ';'])).collect();
        code.iter_mut().filter(|line| line.starts_with("G1 ")).for_each(|line| *line = "G1");
        code.dedup();
        let is_linuxcnc = ["ev3", "linuxcnc"].contains(&controller.machine);
        let expected = [
            Some("G21"),
            is_linuxcnc.then_some("G64 P0.05"),
            Some("G90"),
            Some(if is_marlin { "G94" } else { "G93" }),
            Some(controller.preheat),
            Some("G1"),
            Some("M5"),
            (!is_marlin).then_some("G94"),
            Some("M2"),
        ];
        assert_eq!(code.join("\n"), expected.into_iter().flatten().collect::<Vec<_>>().join("\n"));
        assert_eq!(text.contains("G21\n(AXIS,XY_Z_POS,"), is_linuxcnc);
        // The wire heats at the origin, which is clear of the foam.
        assert!(number(&job.sheets()[0]["bounds"][0]) >= 5.0);
    }
}

#[test]
fn one_job_goes_through_every_map_of_letters() {
    let moves = |letters| {
        let job = in_place(taper(), &["--machine", "generic", "--axes", letters]);
        Controller { letters, ..LINUXCNC }.moves(&job.gcode()[0])
    };
    let expected = moves("XYUV");
    for letters in ["XYUZ", "XYZA", "XYAB", "XYAZ", "UVXY"] {
        assert_eq!(moves(letters), expected, "{letters}");
    }
    Job::attempt(&taper(), &["--axes", "XYUU"]).misused("four different letters");
}

#[test]
fn a_cylinder_of_2000_sides_comes_out_at_under_20_moves_a_second() {
    for (radius, speed) in [(30.0, "1.7"), (5.0, "10")] {
        let job = in_place(
            cylinder(radius, 20.0, 2000),
            &[&GRBL.flags()[..], &["--speed", speed]].concat(),
        );
        let moves = GRBL.moves(&job.gcode()[0]);
        assert!(moves.iter().all(|step| step.1 >= 0.05));
        assert!((moves.len() as f64) < 20.0 * seconds(&moves));
    }
}
