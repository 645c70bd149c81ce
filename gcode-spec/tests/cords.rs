//! A bow on four cords: the lengths that are written, and the wire that is read back.

#[allow(dead_code)]
mod common;

use common::{read, read_with};
use gcode_spec::{Machine, Overrides, Wire, Writer};

/// At the origin the cords are 1000, 1700, 1000 and 1000 mm long.
const PROFILE: &str = "
towers = { span = 800, gap = 300 }
top_speed = [10, 10, 10, 10]
cords = { xy = [[-600, 800], [1500, 800]], uv = [[600, 800], [-600, 800]] }
";

fn machine() -> Machine {
    Machine::read("bow.toml", PROFILE.as_bytes()).unwrap()
}

fn written(path: &[Wire]) -> String {
    let machine = machine();
    let mut writer = Writer::new(&machine, "", machine.planes(20.0).unwrap(), 20.0, 1.0);
    path.iter().for_each(|&to| writer.cut(to, 100.0));
    writer.finish()
}

/// The XY end is 900 and 1200 mm beside its anchors and 500 below, the UV end 600 and 450.
const POSE: Wire = Wire { xy: [300.0, 300.0], uv: [0.0, 350.0] };

#[test]
fn the_axes_are_how_much_longer_each_cord_is_than_at_the_origin() {
    // The square root of 1,060,000 is 1029.563; the others are 5-12-13 and 3-4-5 triangles.
    let text = written(&[POSE]);
    let last = text.lines().rfind(|line| line.starts_with("G1")).unwrap();
    assert!(last.starts_with("G1 X29.563 Y-400.000 U-250.000 V-250.000 F"), "{last}");
}

#[test]
fn a_straight_cut_stays_straight_between_the_written_points_and_reads_back_without_a_profile() {
    let text = written(&[POSE]);
    let lengths = |line: &str| -> Vec<f64> {
        line.split(' ').skip(1).take(2).map(|word| word[1..].parse().unwrap()).collect()
    };
    let points: Vec<_> = text.lines().filter(|l| l.starts_with("G1")).map(lengths).collect();
    assert!((20..200).contains(&points.len()), "{}", points.len());
    for pair in points.windows(2) {
        let a = 1000.0 + (pair[0][0] + pair[1][0]) / 2.0;
        let b = 1700.0 + (pair[0][1] + pair[1][1]) / 2.0;
        let along = (a * a - b * b + 2100.0 * 2100.0) / 4200.0;
        let (x, y) = (along - 600.0, 800.0 - (a * a - along * along).sqrt());
        assert!((x - y).abs() / 2f64.sqrt() < 0.01, "{x}, {y}");
    }
    let back = read(&text).unwrap();
    assert_eq!((back.moves().len(), back.warnings.len()), (points.len(), 0));
    let end = back.moves().last().unwrap().0;
    assert!((0..4).all(|i| (end[i] - POSE.coordinates()[i]).abs() < 0.002), "{end:?}");
    assert!((back.moves().iter().map(|step| step.1).sum::<f64>() - 100.0).abs() < 0.02);
}

#[test]
fn the_way_back_passes_the_points_of_the_way_out_and_ends_at_the_origin() {
    let mut points: Vec<_> = read(written(&[POSE, Wire::default()])).unwrap().moves();
    assert_eq!(points.pop().unwrap().0, [0.0; 4]);
    assert!(points.iter().zip(points.iter().rev()).all(|(out, back)| out.0 == back.0));
}

#[test]
fn another_programs_long_move_is_read_as_the_curve_that_the_cords_make() {
    let moves = read_with("G93 G1 X200 F1", &machine(), Overrides::default()).unwrap().moves();
    // The second cord keeps its length, so the end swings on a circle about its anchor.
    for pair in moves.windows(2) {
        let [x, y] = [0, 1].map(|i| (pair[0].0[i] + pair[1].0[i]) / 2.0);
        assert!(((x - 1500.0).hypot(y - 800.0) - 1700.0).abs() < 0.02);
    }
    assert!(moves.len() > 10);
    let error = read_with("G0 X1\nG0 X-700", &machine(), Overrides::default()).unwrap_err();
    assert_eq!((error.line, &*error.message), (Some(2), "cords of these lengths cannot meet"));
}

#[test]
fn a_header_that_has_lost_its_cords_is_refused_and_another_machine_is_warned() {
    let text = written(&[POSE]);
    let without: Vec<_> = text.lines().filter(|line| !line.contains("_cords")).collect();
    assert!(read(without.join("\n")).unwrap_err().message.contains("xy_cords and uv_cords"));
    let towers = Machine::read("", "towers = { span = 800, gap = 300 }".as_bytes()).unwrap();
    let warnings = read_with(&text, &towers, Overrides::default()).unwrap().warnings;
    assert_eq!(warnings[0].message, "the file was written for cords, and this machine has none");
    assert_eq!(read_with(&text, &machine(), Overrides::default()).unwrap().warnings, []);
}

#[test]
fn travel_ends_where_the_cords_stop_pulling_and_no_cord_passes_its_top_speed() {
    let machine = machine();
    let travel = machine.reach().unwrap();
    assert_eq!((travel.min[0], travel.max), (0.0, [1395.0, 380.0, 540.0, 560.0]));
    assert_eq!(Machine::read("", machine.to_toml().as_bytes()), Ok(machine.clone()));
    // Rising from the origin, the steepest cords wind 0.8 mm for each millimetre.
    let up = Wire { xy: [0.0, 100.0], uv: [0.0, 100.0] };
    let seconds = machine.least_seconds(Wire::default(), up, machine.planes(20.0).unwrap(), 20.0);
    assert!((seconds - 8.0).abs() < 1e-9, "{seconds}");
}
