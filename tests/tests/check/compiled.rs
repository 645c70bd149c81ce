//! Jobs of the compiler, whole and then spoilt.

use std::f64::consts::PI;
use std::fs;
use std::path::Path;

use end_to_end::{Job, run, sample, stl2gcode};
use samples::{Shape, cuboid, cylinder, frustum, tube};

use crate::bench::{assert_near, assert_only_fault};

fn cone() -> Shape {
    Shape::loft(&frustum(70.0))
}

/// Changes the lines of the first sheet.
fn spoil(job: &Job, change: impl FnOnce(&mut Vec<String>)) {
    let mut lines: Vec<String> = job.gcode()[0].lines().map(String::from).collect();
    change(&mut lines);
    fs::write(job.sheet_path(0), lines.join("\n") + "\n").unwrap();
}

#[test]
fn a_job_reads_the_same_in_the_dialect_and_letters_of_each_machine() {
    for machine in ["ev3", "generic", "linuxcnc", "grbl", "grblhal", "fluidnc", "mach3", "marlin"] {
        let towers =
            if matches!(machine, "ev3" | "generic") { &[][..] } else { &["--towers", "200,90"] };
        let job = Job::of_shape(
            &cone(),
            &[&["--axis", "z", "--accept", "hot-on-alarm", "--machine", machine], towers].concat(),
        );
        assert_near(&job.check().done().json()["mean_error_mm"], 0.0, 0.02);
    }
}

#[test]
fn a_job_is_held_to_its_profile_after_the_file_of_that_is_gone() {
    let profile = tempfile::NamedTempFile::new().unwrap();
    fs::write(
        &profile,
        "axes = \"XYZA\"\n[travel]\nmin = [0, 0, 0, 0]\nmax = [700, 300, 700, 300]\n",
    )
    .unwrap();
    let job =
        Job::of_shape(&cone(), &["--axis", "z", "--machine", profile.path().to_str().unwrap()]);
    drop(profile);
    job.check().done();

    let mut line = 0;
    spoil(&job, |lines| {
        line = lines.iter().position(|text| text.starts_with("G1")).unwrap();
        lines.splice(line..line, ["G1 X-2 Y0 Z-2 A0 F9".into(), "G1 X0 Y0 Z0 A0 F9".into()]);
    });
    assert_only_fault(job.check(), "travel", Some(line + 1), "X goes to -2.000");
}

#[test]
fn any_move_of_a_loop_that_is_sent_one_millimetre_into_its_part_is_found() {
    let job = Job::of_shape(&cylinder(20.0, 20.0, 24), &["--axis", "z", "--units", "mm"]);
    let whole = job.gcode().remove(0);
    let centre = [0, 1].map(|row| job.parts()[0]["inside"][row].as_f64().unwrap());

    let mut spoilt = 0;
    for (index, text) in
        whole.lines().enumerate().filter(|(_, text)| text.starts_with("G1")).step_by(4)
    {
        let words: Vec<f64> =
            text.split(' ').skip(1).map(|word| word[1..].parse().unwrap()).collect();
        let [dx, dy] = [0, 1].map(|axis| centre[axis] - words[axis]);
        if dx.hypot(dy) > 23.0 {
            continue;
        }
        let [x, y] = [words[0] + dx / dx.hypot(dy), words[1] + dy / dx.hypot(dy)];
        fs::write(job.sheet_path(0), &whole).unwrap();
        spoil(&job, |lines| {
            lines[index] = format!("G1 X{x:.3} Y{y:.3} U{x:.3} V{y:.3} F{}", words[4])
        });
        job.check().refused(&format!("sheet-01.ngc, line {}: part 01a is damaged", index + 1));
        spoilt += 1;
    }
    assert!(spoilt >= 5, "only {spoilt} moves were tried");
}

#[test]
fn a_file_that_was_cut_off_is_a_fault_at_its_last_line() {
    let job = Job::of_shape(&cone(), &["--axis", "z"]);
    spoil(&job, |lines| lines.truncate(20));
    assert_only_fault(job.check(), "unreadable", Some(20), "the file was cut off");
}

#[test]
fn a_sheet_of_another_job_is_a_fault() {
    let job = Job::of_shape(&cone(), &["--axis", "z"]);
    let other = Job::of_shape(&cone(), &["--axis", "z", "--thickness", "30"]);
    fs::copy(other.sheet_path(0), job.sheet_path(0)).unwrap();
    assert_only_fault(job.check(), "unreadable", None, "the file is of another job");
}

#[test]
fn another_model_is_a_fault_even_in_the_same_box_and_the_same_one_saved_again_is_not() {
    let block = cuboid([60.0, 40.0, 20.0]);
    let bored =
        |x: f64| block.clone().merge(cylinder(8.0, 20.0, 32).reverse().translate([x, 0.0, 0.0]));
    let job = Job::of_shape(&bored(10.0), &["--axis", "z"]);
    for (model, saying) in [
        (bored(10.0).scale(1.01), "it measures 60.6 x 40.4 x 20.2 mm, not 60.0 x 40.0 x 20.0 mm"),
        (block.clone(), "its surface is 8800 mm²"),
        (bored(11.0), "the centre of its surface lies 0.1 mm away"),
    ] {
        fs::write(&job.model, model.binary_stl()).unwrap();
        assert_only_fault(job.check(), "wrong_model", None, saying);
    }
    fs::write(&job.model, bored(10.0).subdivide().ascii_stl()).unwrap();
    job.check().done();
}

#[test]
fn a_job_of_some_layers_is_compared_with_those_alone() {
    let job = Job::of_shape(&cuboid([40.0, 30.0, 100.0]), &["--layers", "2-3"]);
    let figures = job.check().done().json();
    assert_near(&figures["model_mm3"], 40.0 * 30.0 * 40.0, 1.0);
    assert_near(&figures["missing_pct"], 0.0, 0.05);
}

#[test]
fn a_spar_hole_is_not_missing_foam() {
    let job = Job::of_shape(&cylinder(20.0, 60.0, 128), &["--spar", "10@0,0"]);
    let figures = job.check().done().json();
    assert_near(&figures["model_mm3"], PI * (20.0 * 20.0 - 5.0 * 5.0) * 60.0, 100.0);
    // What is missing is the slit: a kerf wide, and 15 mm long.
    assert_near(&figures["missing_pct"], 100.0 * 1.5 * 15.0 / (PI * 375.0), 0.15);
}

#[test]
fn side_walls_cut_in_place_are_compared_as_the_solid_that_they_bound() {
    let figures = Job::of_file(sample("nested.stl"), &["--in-place"]).check().done().json();
    assert_near(&figures["excess_pct"], 0.0, 0.1);
}

#[test]
fn a_tube_with_tabs_passes_until_its_sheet_is_cut_without_them() {
    let shape = tube(30.0, 15.0, 20.0, 64);
    let job = Job::of_shape(&shape, &["--axis", "z", "--tabs", "4"]);
    assert_near(&job.check().done().json()["excess_pct"], 0.0, 0.1);
    fs::copy(Job::of_shape(&shape, &["--axis", "z"]).sheet_path(0), job.sheet_path(0)).unwrap();
    let figures = job.check().refused("cut through").json();
    assert_eq!(figures["fault_details"][0]["kind"], "tab");
}

#[test]
fn a_thin_wall_that_leans_is_one_piece() {
    // Its sections are 0.6 mm wide, and 1.3 mm apart from one level of the simulation to the next.
    let wall = cuboid([0.6, 40.0, 20.0]).map(|[x, y, z]| [x + 0.7 * z, y, z]);
    let figures = Job::of_shape(&wall, &["--axis", "z", "--units", "mm"]).check().done().json();
    assert_near(&figures["by_part"][0]["volume_mm3"], 0.6 * 40.0 * 20.0, 25.0);
}

#[test]
fn the_foam_beyond_the_end_of_the_model_is_counted_exactly() {
    for (thickness, spare) in [("50", 2.0), ("51", 3.0)] {
        let job = Job::of_shape(
            &cuboid([40.0, 40.0, 48.0]),
            &["--thickness", thickness, "--units", "mm"],
        );
        let figures = job.check().done().json();
        assert_near(&figures["excess_pct"], 100.0 * spare / 48.0, 0.01);
        assert_near(&figures["by_part"][0]["excess_mm3"], 1600.0 * spare, 5.0);
    }
}

#[test]
fn a_job_that_was_written_as_one_file_is_checked_as_its_folder_is() {
    for machine in [&["ev3"][..], &["marlin", "--towers", "200,90"]] {
        let flags =
            [&["--axis", "z", "--tabs", "3", "--spar", "8@0,0", "--machine"], machine].concat();
        let job = Job::of_shape(&cone(), &flags);
        let file = job.scratch("sheet-01.ngc");
        run(stl2gcode().arg(&job.model).args(&flags).arg("-o").arg(&file)).done();
        let check =
            |path: &Path| run(stl2gcode().arg("check").args([path, &job.model]).arg("--json"));
        let whole = job.check().done().stdout;
        assert_eq!(check(&file).done().stdout, whole);
        assert_eq!(check(&job.sheet_path(0)).done().stdout, whole);

        let text = fs::read_to_string(&file).unwrap();
        // Without all but its first and last moves, it no longer cuts the part.
        let moves: Vec<&str> = text.lines().filter(|line| line.starts_with("G1")).collect();
        let kept = text.lines().filter(|line| !moves[1..moves.len() - 1].contains(line));
        fs::write(&file, kept.collect::<Vec<_>>().join("\n") + "\n").unwrap();
        check(&file).refused("fault: sheet-01.ngc");
        fs::copy(job.sheet_path(0), &file).unwrap();
        check(&file).refused("the file does not hold the job that it was made for");
    }
}
