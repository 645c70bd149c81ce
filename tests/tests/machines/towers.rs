//! Travel, speed and trueness between towers.

use end_to_end::{Job, sample};
use samples::{Shape, Wing, cuboid, frustum};

use crate::controller::{CONTROLLERS, LINUXCNC, number};
use crate::jobs::{edited, fault_kinds, fuselage, move_to, taper};

#[test]
fn a_tower_machine_without_its_geometry_is_refused() {
    for controller in &CONTROLLERS[2..] {
        Job::attempt(&taper(), &["--machine", controller.machine]).refused("--towers SPAN,GAP");
    }
    let flags = ["--machine", "grbl", "--towers", "150,100", "--thickness", "100"];
    Job::attempt(&taper(), &flags).refused("does not fit between towers 150 mm apart");
    Job::attempt(&taper(), &["--machine", "grlb"]).refused("did you mean `grbl`?");
}

#[test]
fn parts_are_laid_out_so_that_the_towers_keep_within_travel_and_speed() {
    // Its rulings cross over before they reach a tower, and spread by 75 mm at the other.
    let shape = Shape::loft(&frustum(80.0));
    let limits = [
        ("[30, 30, 30, 30]", "[8, 6, 8, 6]"),
        ("[1200, 600, 1200, 600]", "[500, 300, 500, 300]"),
        ("# max_wire_growth = 40", "max_wire_growth = 200"),
    ];
    let profile = edited("linuxcnc", &limits);
    let flags =
        ["--axis", "z", "--towers", "400,150", "--machine", profile.path().to_str().unwrap()];
    let job = Job::of_shape(&shape, &flags);
    let mut at = [0.0; 4];
    for (to, seconds) in LINUXCNC.moves(&job.gcode()[0]) {
        for axis in 0..4 {
            assert!((0.0..=[500.0, 300.0][axis % 2]).contains(&to[axis]), "{to:?}");
            assert!((to[axis] - at[axis]).abs() / seconds <= [8.0, 6.0][axis % 2] + 1e-6);
        }
        at = to;
    }
    let generic = Job::of_shape(&shape, &["--axis", "z", "--machine", "generic"]);
    let [own, meant] =
        [job, generic].map(|job| number(&job.check().done().json()["mean_error_mm"]));
    assert!((own - meant).abs() < 0.001, "{own} and {meant}");
}

#[test]
fn a_part_out_of_reach_is_named_with_the_axis_and_the_distance() {
    // With the foam's edge at 5 and the kerf, it needs 656.5 mm and a margin; Y ends at 600.
    let flags = ["--axis", "z", "--machine", "grbl", "--towers", "400,150", "--sheet", "1000x700"];
    let said = Job::attempt(&cuboid([650.0, 650.0, 20.0]), &flags).refused("part 01a").stderr;
    let by = said.split_once("axis Y ").unwrap().1.split(' ').next().unwrap();
    assert!((55.0..65.0).contains(&by.parse::<f64>().unwrap()), "{said}");
}

#[test]
fn a_wing_between_towers_is_as_true_as_on_generic() {
    let error = |flags: &[&str]| {
        let job =
            Job::of_shape(&Wing::default().shape(), &[&["--thickness", "400"], flags].concat());
        number(&job.check().done().json()["mean_error_mm"])
    };
    let generic = error(&["--machine", "generic"]);
    for machine in ["generic", "marlin"] {
        let towers = error(&["--machine", machine, "--towers", "1000,300"]);
        assert!((towers - generic).abs() < 0.001, "{machine}: {towers} and {generic}");
    }
}

#[test]
fn a_wing_lies_flat_in_its_block() {
    let flags = ["--thickness", "400", "--machine", "linuxcnc", "--towers", "1000,300"];
    let job = Job::of_shape(&Wing::default().shape(), &flags);
    // The chord is along the stack's x.
    let rise = number(&job.parts()[0]["stack_to_sheet"][1][0]);
    assert!(rise.abs() < 0.1, "{rise}");
}

#[test]
fn a_block_too_snug_for_the_towers_is_named_as_the_cause() {
    let wing = Wing { root: 300.0, tip: 100.0, sweep: 200.0, ..Wing::default() }.shape();
    let cut = |sheet| {
        let flags = ["--thickness", "400", "--machine", "linuxcnc", "--towers", "1000,300"];
        Job::of_shape(&wing, &[&flags[..], &["--sheet", sheet, "--max-growth", "300"]].concat())
            .stderr
    };
    assert!(cut("320x60").contains("give a larger --sheet"), "{}", cut("320x60"));
    assert!(!cut("700x100").contains("limits the tilt"), "{}", cut("700x100"));
}

#[test]
fn links_that_are_eased_for_a_kerf_table_keep_within_travel_and_tilt() {
    let profile = sample("two-towers.toml");
    let flags = ["--thickness", "25", "--machine", profile.to_str().unwrap()];
    for model in ["frustum-70.stl", "frustum-80.stl"] {
        Job::of_file(sample(model), &flags).check().done();
    }
}

#[test]
fn start_lines_that_leave_the_wire_off_the_origin_are_refused() {
    let cut = |lines: &str| {
        let profile = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&profile, format!("gcode.start = [{lines}]")).unwrap();
        Job::attempt(&taper(), &["--machine", profile.path().to_str().unwrap()])
    };
    cut("'G0 X10 Y10 U10 V20'").refused("gcode.start leaves the wire at [10.0, 10.0, 10.0, 20.0]");
    cut("'G92 X5 Y0 U5 V0'").refused("gcode.start leaves the wire at [5.0, 0.0, 5.0, 0.0]");
    cut("'G0 X10 Y10 U10 V20', 'G92 X0 Y0 U0 V0'").done();
    cut("'G0 X10 U10', 'G10 L20 P1 X0 U0'").done();
}

/// An ordinary home-built cutter, whose sheets are larger than its travel.
const DISTANT: &str = "
sheet = [1250, 600]
towers = { span = 1000, gap = 200 }
travel = { min = [0, 0, 0, 0], max = [700, 300, 700, 300] }
";

#[test]
fn where_travel_is_the_limit_the_blanks_are_what_the_wire_reaches_and_no_larger_sheet_is_advised() {
    let job = fuselage(DISTANT, &["--layers", "1-2"]);
    assert_eq!(job.sheets()[0]["bounds"], serde_json::json!([5.0, 5.0, 700.0, 300.0]));
    assert!(job.stderr.contains("of 695 x 295 mm"), "{}", job.stderr);
    assert!(job.stderr.contains("limits the tilt") && !job.stderr.contains("larger --sheet"));
    job.check().done();
}

#[test]
fn the_summary_the_header_and_the_report_say_where_the_foam_stands() {
    let job = fuselage(DISTANT, &["--layers", "5"]);
    let place = "1000 mm apart, with the foam's near face 200 mm from the XY tower";
    assert!(job.stderr.contains(place), "{}", job.stderr);
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(
        report.contains("Stand the towers 1000 mm apart") && report.contains("face 200 mm from")
    );
    let header =
        "(set-up: foam 200 mm from the XY tower)\n(set-up: foam 780 mm from the UV tower)\nG21";
    assert!(job.gcode()[0].contains(header));
}

#[test]
fn the_wires_growth_is_reported_kept_within_its_limit_and_checked() {
    let towers = "towers = { span = 1000, gap = 490 }";
    let growth = |job: &Job| {
        let lean = |(to, _): &([f64; 4], f64)| (to[2] - to[0]).hypot(to[3] - to[1]);
        let widest = LINUXCNC.moves(&job.gcode()[0]).iter().map(lean).fold(0.0, f64::max);
        widest.hypot(1000.0) - 1000.0
    };
    // At 40 degrees the wire is 1305.4 mm long.
    let free = fuselage(&format!("max_wire_growth = 400\n{towers}"), &["--layers", "5"]);
    assert!((growth(&free) - 305.2).abs() < 0.3, "{}", growth(&free));
    assert!((number(&free.sheets()[0]["wire_growth_mm"]) - growth(&free)).abs() < 0.002);
    assert!(free.stderr.contains("gets up to 305 mm longer"), "{}", free.stderr);

    let limit = format!("max_wire_growth = 40\n{towers}");
    let held = fuselage(&limit, &["--layers", "5"]);
    assert!((39.0..=40.0).contains(&growth(&held)), "{}", growth(&held));
    assert!(!held.stderr.contains("must get") && !held.stderr.contains("more tilt"));
    held.check().done();
    move_to(&free, &limit);
    assert_eq!(fault_kinds(&free), ["wire_growth"]);
}
