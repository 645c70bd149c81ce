use std::f64::consts::TAU;

use gcode_spec::{Action, Breach, Interpreter, Overrides};

use super::*;
use crate::geometry::Point;

fn cutter(machine: &str, towers: Option<&str>) -> Cutter {
    let mut machine = Machine::load(machine).unwrap();
    machine.towers = towers.map(|text| text.parse().unwrap());
    machine.max_wire_growth = Some(1000.0);
    Cutter { speed: 2.0, max_tilt: 40.0, ..Cutter::new(machine) }
}

fn ruling([x, y, u, v]: [f64; 4]) -> Ruling {
    Ruling { lower: Point::new(x, y), upper: Point::new(u, v) }
}

fn round_trip(rulings: impl IntoIterator<Item = [f64; 4]>) -> Vec<Ruling> {
    [[0.0; 4]].into_iter().chain(rulings).chain([[0.0; 4]]).map(ruling).collect()
}

fn polygon(sides: usize, radius: f64) -> Vec<Ruling> {
    round_trip((0..=sides).map(|k| {
        let (sin, cos) = libm::sincos(TAU * k as f64 / sides as f64);
        let (x, y) = (50.0 - radius * cos, 50.0 - radius * sin);
        [x, y, x, y]
    }))
}

fn moves(program: &Program) -> Vec<(Wire, f64)> {
    let (text, machine) = (program.text.as_bytes(), Machine::default());
    let steps = Interpreter::new("test", text, &machine, Overrides::default()).unwrap();
    let timed = steps.filter_map(|step| match step.unwrap().action {
        Action::Move { to, seconds, .. } => Some((to, seconds)),
        _ => None,
    });
    timed.collect()
}

#[test]
fn a_move_takes_the_mean_of_its_two_faces_over_the_speed() {
    let to = ruling([3.0, 4.0, 9.0, 12.0]);
    assert_eq!(cutter("generic", None).pace(&Ruling::default(), &to, 20.0), 5.0);
}

#[test]
fn the_faster_face_stays_within_its_limit() {
    let mut cutter = cutter("generic", None);
    cutter.machine.max_face_speed = Some(2.5);
    assert_eq!(cutter.pace(&Ruling::default(), &ruling([3.0, 4.0, 9.0, 12.0]), 20.0), 6.0);
}

#[test]
fn a_swing_on_the_ev3_waits_for_its_leaning_motor() {
    // 0.2 mm across 20 is 90 counts, and 170 rpm is 1,020 counts a second.
    let mut cutter = cutter("ev3", None);
    cutter.machine.ev3.as_mut().unwrap().motors[2].top_speed = 1020.0;
    let seconds = cutter.pace(&Ruling::default(), &ruling([0.0, 0.0, 0.2, 0.0]), 20.0);
    assert!((seconds - 90.0 / 1020.0).abs() < 1e-4, "{seconds}");
}

#[test]
fn a_swing_between_towers_waits_for_the_far_one() {
    // 10 mm across 20 is 250 mm at a tower 500 mm on, which moves at 50 mm/s.
    let mut cutter = cutter("linuxcnc", Some("600,100"));
    cutter.machine.top_speed = Some([50.0; 4]);
    assert_eq!(cutter.pace(&Ruling::default(), &ruling([0.0, 0.0, 10.0, 0.0]), 20.0), 5.0);
}

#[test]
fn rulings_are_extended_to_the_towers_and_keep_their_time_in_the_foam() {
    let path = round_trip([[30.0, 40.0, 32.0, 40.0]]);
    let program = emit(&path, 20.0, None, "", &cutter("generic", Some("600,100"))).unwrap();
    assert_eq!(program.planes, Planes { xy_z: -100.0, uv_z: 500.0 });
    let (to, seconds) = moves(&program)[0];
    assert_eq!(to, Wire { xy: [20.0, 40.0], uv: [80.0, 40.0] });
    assert!((seconds / ((50.0 + 51.225) / 4.0) - 1.0).abs() < 2e-4, "{seconds}");
}

#[test]
fn the_seconds_returned_are_the_sum_of_those_in_the_text() {
    for (name, _) in Machine::built_in() {
        let program =
            emit(&polygon(97, 30.0), 20.0, None, "", &cutter(name, Some("600,100"))).unwrap();
        let sum: f64 = moves(&program).iter().map(|(_, seconds)| seconds).sum();
        assert!((sum - program.seconds).abs() < 1e-9, "{name}: {sum} and {}", program.seconds);
    }
}

#[test]
fn a_dense_circle_is_thinned_to_twenty_moves_a_second_and_stays_round_and_on_time() {
    let program = emit(&polygon(20_000, 10.0), 20.0, None, "", &cutter("generic", None)).unwrap();
    let moves = moves(&program);
    assert!(moves.iter().all(|&(_, seconds)| seconds >= 0.05));
    let circle = &moves[..moves.len() - 1];
    for pair in circle.windows(2) {
        let middle = (Point::from(pair[0].0.xy) + Point::from(pair[1].0.xy)) / 2.0;
        assert!(((middle - Point::new(50.0, 50.0)).norm() - 10.0).abs() < 0.002);
    }
    let seconds: f64 = circle[1..].iter().map(|(_, seconds)| seconds).sum();
    assert!((seconds / (TAU * 10.0 / 2.0) - 1.0).abs() < 0.003, "{seconds}");
}

#[test]
fn a_short_move_that_shapes_the_part_is_slowed_and_not_dropped() {
    let step = [[9.0, 0.0], [9.0, 0.05], [20.0, 0.05]].map(|[x, y]| [x, y, x, y]);
    let program = emit(&round_trip(step), 20.0, None, "", &cutter("generic", None)).unwrap();
    assert_eq!(moves(&program)[1], (Wire { xy: [9.0, 0.05], uv: [9.0, 0.05] }, 0.05));
}

#[test]
fn a_short_move_into_a_corner_joins_the_long_one_before_it() {
    let corner = [[9.95, 0.0], [10.0, 0.0], [10.0, 10.0]].map(|[x, y]| [x, y, x, y]);
    let program = emit(&round_trip(corner), 20.0, None, "", &cutter("generic", None)).unwrap();
    let ends: Vec<_> = moves(&program).iter().map(|(to, _)| to.xy).collect();
    assert_eq!(ends, [[10.0, 0.0], [10.0, 10.0], [0.0, 0.0]]);
}

#[test]
fn a_tower_out_of_travel_is_named_with_its_place() {
    // A slope of 0.25 puts the far tower 125 mm higher, and its travel ends at 600.
    let path = round_trip([[100.0, 460.0, 100.0, 465.0], [100.0, 480.0, 100.0, 485.0]]);
    let error = emit(&path, 20.0, None, "", &cutter("grbl", Some("600,100"))).unwrap_err();
    let breach = Breach::Travel { axis: 'Z', to: 605.0, end: 600.0 };
    assert_eq!(error, PathError::Limit { breach, at: [100.0, 482.5] });
}

#[test]
fn a_lean_past_the_limit_or_a_lost_point_is_refused() {
    let refusal =
        |point| emit(&round_trip([point]), 20.0, None, "", &cutter("ev3", None)).unwrap_err();
    let breach = Breach::Tilt { degrees: 45.0, limit: 40.0 };
    assert_eq!(refusal([0.0, 0.0, 20.0, 0.0]), PathError::Limit { breach, at: [10.0, 0.0] });
    assert_eq!(refusal([f64::NAN, 0.0, 0.0, 0.0]), PathError::Lost);
}

#[test]
fn a_speed_that_the_machine_cannot_keep_is_a_warning() {
    let warning = |speed| {
        let cutter = Cutter { speed, ..cutter("ev3", None) };
        emit(&polygon(8, 30.0), 20.0, None, "", &cutter)
            .unwrap()
            .slowing
            .warning("a.ngc", &cutter)
            .map(|warning| warning.to_string())
    };
    assert_eq!(warning(4.0), None);
    assert!(
        warning(8.0)
            .unwrap()
            .starts_with("a.ngc: on 100% of the path the machine cannot keep 8 mm/s")
    );
}

#[test]
fn a_tower_that_holds_the_wire_back_is_named_with_the_speed_that_it_lacks() {
    // The faces' mean is 5 mm, or 2.5 s, in which the far tower would go 250 mm.
    let path = round_trip([[0.0, 0.0, 0.0, 10.0]]);
    let mut cutter = cutter("grbl", Some("500,0"));
    cutter.machine.top_speed = Some([50.0, 50.0, 50.0, 40.0]);
    let warning = emit(&path, 20.0, None, "", &cutter)
        .unwrap()
        .slowing
        .warning("", &cutter)
        .unwrap()
        .to_string();
    assert!(warning.contains("(axis Z would need 100 mm/s, and has 40)"), "{warning}");
}

#[test]
fn the_wire_hurries_along_the_edge_of_a_block_and_not_into_it() {
    let path =
        round_trip([[80.0, 0.0, 16.0, 0.0], [80.0, 20.0, 16.0, 20.0], [80.0, 0.0, 16.0, 0.0]]);
    let program =
        emit(&path, 200.0, Some(Point::repeat(5.0)), "", &cutter("generic", None)).unwrap();
    let seconds: Vec<f64> = moves(&program).iter().map(|step| step.1.round()).collect();
    assert_eq!(seconds, [80.0 / 8.0, 20.0 / 2.0, 20.0 / 2.0, 80.0 / 8.0]);
}
