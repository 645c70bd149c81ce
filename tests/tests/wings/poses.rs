//! A panel is cut exactly, in a pose that the machine can reach, or is refused for the true reason.

use super::*;

const DELTA: [f64; 3] = [400.0, 100.0, 350.0];

/// The angle between a part's trim and its block's face.
fn trim_degrees(job: &Job, end: usize) -> f64 {
    let trim = &job.parts()[0]["trim"][end];
    number(&trim[0]).hypot(number(&trim[1])).atan2(number(&trim[2]).abs()).to_degrees()
}

#[test]
fn a_delta_is_turned_midway_between_its_edges_and_both_ends_are_sawn() {
    let (job, _file) = wing(&panel(DELTA, "sweep = 300"), &["--max-growth", "100"]);
    let half = (300f64 / 350.0).atan().to_degrees() / 2.0;
    (0..2).for_each(|end| assert_near(trim_degrees(&job, end), half, 0.05));
    assert_near(number(&job.check().done().json()["max_tilt"]), half, 0.3);
    assert_near(volumes(&job)[0] / panel_volume(DELTA), 1.0, 0.002);
    // The root's trailing edge is 400 sin(half) beyond the face, and leans by as much from the block's axis.
    let mark = format!("0.0 mm along the leading edge and {:.1} ", 400.0 * half.to_radians().tan());
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(report.contains(&mark) && report.contains("tip wedge"), "{mark}");
}

#[test]
fn where_no_pose_reaches_the_limit_is_named_with_a_value_that_does() {
    let bench = bench(&panel(DELTA, "sweep = 300"));
    let line = "wing.toml -o job --machine linuxcnc --towers 700,150";
    // 700 / cos(20.3 degrees) is 746.4.
    bench
        .compiler(line)
        .refused("lean 20.3 degrees, so that it gets 47 mm longer")
        .refused("--max-growth 47");
    bench
        .compiler(&format!("{line} --max-growth 47 --max-tilt 20"))
        .refused("give --max-tilt 21 if");
    bench.compiler(&format!("{line} --accept all")).refused("however its block is turned");
    assert!(!bench.has("job"));
    bench.compiler(&format!("{line} --max-growth 47 --max-tilt 21")).done();
}

#[test]
fn a_block_that_is_too_narrow_is_refused_with_a_size_that_holds_it() {
    let bench = bench(&panel([280.0, 190.0, 580.0], "sweep = 270"));
    let line = "wing.toml -o job --machine grbl --towers 900,160 --sheet";
    let refusal = bench.compiler(&format!("{line} 250x50")).refused("needs a sheet of").stderr;
    bench.compiler(&format!("{line} {}", end_to_end::random::size_named(&refusal).unwrap())).done();
}

#[test]
fn its_plan_gives_the_same_sheets_again() {
    let bench = bench(&panel(DELTA, "sweep = 300\nrise = 20"));
    let flags = "--machine generic --sheet 600x100";
    bench.compiler(&format!("wing.toml -o job {flags} --stock 100")).done();
    bench.compiler(&format!("wing.toml -o again {flags} --plan job/plan.toml")).done();
    assert_eq!(bench.sheets("job"), bench.sheets("again"));
    bench
        .compiler(&format!("wing.toml -o again {flags} --plan job/plan.toml --max-tilt 10"))
        .refused("as the plan has it");
}

#[test]
fn a_strong_taper_lies_level_and_is_entered_at_its_trailing_edge() {
    let folder = bench(&panel([250.0, 70.0, 300.0], "sweep = 90"));
    let flags = ["--machine", "linuxcnc", "--towers", "1000,100", "--sheet", "400x80"];
    let job = Job::of_file(folder.path("wing.toml"), &flags);
    assert_eq!(job.json["warnings"], serde_json::json!([]));
    assert_eq!(number(&job.parts()[0]["stack_to_sheet"][0][0]), -1.0);
}

#[test]
fn from_stock_a_long_panel_is_several_exact_blocks_and_on_the_brick_sheets() {
    let size = [200.0, 150.0, 500.0];
    let folder = bench(&panel(size, "sweep = 40"));
    for (flags, parts) in [("--machine generic --stock 50 --blocks 300", 2), ("--stock 20,50", 10)]
    {
        let job = Job::of_file(folder.path("wing.toml"), &Vec::from_iter(flags.split(' ')));
        assert_eq!(job.parts().len(), parts);
        assert_near(volumes(&job).iter().sum::<f64>() / panel_volume(size), 1.0, 0.002);
    }
}

#[test]
fn centred_foam_stands_midway_whatever_its_length_and_none_may_touch_a_tower() {
    let outer = "[[station]]\nat = 500\noutline = 'naca0012'\nchord = 180";
    let bench = bench(&panel([200.0, 190.0, 400.0], outer));
    let line = "wing.toml -o job --machine linuxcnc --towers";
    bench.compiler(&format!("{line} 900,centre")).done();
    for (sheet, gap) in bench.sheets("job").iter().zip([250, 400]) {
        assert!(sheet.contains(&format!("foam {gap} mm from the XY tower")));
        assert!(sheet.contains(&format!("foam {gap} mm from the UV tower")));
        assert!(
            bench
                .text("job/report.html")
                .contains(&format!("near face {gap} mm from the XY tower"))
        );
    }
    bench.compiler("check job").done();
    bench.compiler("job/project.toml -o again").done();
    assert_eq!(bench.sheets("job"), bench.sheets("again"));
    for towers in ["552,150", "900,2", "408,center"] {
        bench.compiler(&format!("{line} {towers}")).refused("must clear both by 5 mm");
    }
    bench.compiler(&format!("{line} 410,centre")).done();
}

#[test]
fn a_wing_is_spoken_of_by_its_root_its_chords_and_its_dihedral() {
    let outer =
        "[[station]]\nat = 700\noutline = 'naca0012'\nchord = 150\nsweep = 12.5\nrise = 31.531";
    let (job, _file) =
        wing(&panel([200.0, 200.0, 400.0], outer), &["--skin", "1", "--sheet", "300x50"]);
    // The surfaces meet at a slope of 0.14, and are 0.5 mm apart at the tail.
    assert!(
        job.stderr.contains("200 mm (the foam is 193.5 mm of it) at the root"),
        "{}",
        job.stderr
    );
    assert!(job.stderr.contains("50 mm: 2 blocks"), "{}", job.stderr);
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(report.find("1. wing-1").unwrap() < report.find("2. wing-2").unwrap());
    assert!(
        report.contains("with 6.0° of dihedral")
            && report.contains("behind the root&#39;s leading edge")
    );
}
