//! A bow that hangs on four cords.

use end_to_end::{Job, run, stl2gcode};
use samples::cuboid;

use crate::controller::{LINUXCNC, Point, distance};
use crate::jobs::{LYING, edited, in_place, taper};
use crate::pitfalls::distance_to;

const ANCHORS: [Point; 4] = [[-300.0, 700.0], [800.0, 650.0], [-250.0, 720.0], [820.0, 700.0]];

fn profile() -> tempfile::NamedTempFile {
    let cords = format!(
        "max_wire_growth = 200\ntop_speed = [9, 9, 9, 9]\n[towers]\nspan = 400\ngap = 150\n[cords]\nxy = {:?}\nuv = {:?}\n[gcode]",
        &ANCHORS[..2],
        &ANCHORS[2..]
    );
    edited("generic", &[("[gcode]", &cords), LYING])
}

/// Where two cords meet, found by pulling a point onto each one's circle in turn.
fn meeting(anchors: &[Point], paid_out: &[f64]) -> Point {
    let mut at = [200.0, 0.0];
    for k in (0..2).cycle().take(200) {
        let scale = (distance(&anchors[k], &[0.0; 2]) + paid_out[k]) / distance(&anchors[k], &at);
        at = [0, 1].map(|i| anchors[k][i] + (at[i] - anchors[k][i]) * scale);
    }
    at
}

#[test]
fn a_job_on_cords_moves_the_wire_as_generic_does_and_is_checked_and_previewed() {
    let (profile, generic) = (profile(), in_place(taper(), &["--machine", "generic"]));
    let job = in_place(taper(), &["--machine", profile.path().to_str().unwrap()]);
    let moves = LINUXCNC.moves(&job.gcode()[0]);
    for z in [0.0, 100.0] {
        // At the end of every move, and halfway along it, where the cords sag most.
        let own: Vec<Point> = [([0.0; 4], 0.0)]
            .iter()
            .chain(&moves)
            .zip(&moves)
            .flat_map(|(from, to)| {
                [0.5, 1.0]
                    .map(|share| [0, 1, 2, 3].map(|i| from.0[i] + share * (to.0[i] - from.0[i])))
            })
            .map(|axes| {
                let [xy, uv] = [0, 2].map(|end| meeting(&ANCHORS[end..], &axes[end..]));
                [0, 1].map(|i| xy[i] + (uv[i] - xy[i]) * (z + 150.0) / 400.0)
            })
            .collect();
        let meant = LINUXCNC.track(&generic, z);
        let apart = |points: &[Point], track| {
            points.iter().map(|&at| distance_to(track, at)).fold(0.0, f64::max)
        };
        let worst = apart(&own, &meant).max(apart(&meant, &own));
        assert!(worst < 0.012, "{worst}");
    }
    let [own, meant] =
        [&job, &generic].map(|job| job.check().done().json()["mean_error_mm"].as_f64().unwrap());
    assert!((own - meant).abs() < 0.005, "{own} and {meant}");
    run(stl2gcode().arg("preview").arg(job.sheet_path(0)).arg("-o").arg(job.scratch("cut.html")))
        .done();
}

#[test]
fn a_part_that_reaches_too_near_the_anchors_is_refused() {
    let profile = profile();
    let flags =
        ["--axis", "z", "--sheet", "700x700", "--machine", profile.path().to_str().unwrap()];
    // The bow stays a fifth of 1100 mm below the lower anchor, at 430.
    Job::attempt(&cuboid([450.0, 450.0, 20.0]), &flags).refused("past the end of its travel");
    Job::attempt(&cuboid([450.0, 400.0, 20.0]), &flags).done();
}
