use gcode_spec::Machine;

use super::*;
use crate::geometry::Point;
use crate::ruled::tracks;

const TOWERS: &str = "acceleration = 25\ntowers = { span = 300, gap = 140 }";

fn cutter(profile: &str) -> Cutter {
    Cutter::new(Machine::read("", profile.as_bytes()).unwrap())
}

/// A square of 40 mm, in the first side of which the upper end runs 0.7 mm ahead and falls back.
fn wobbling() -> Loop {
    let at = |[x, y, ahead]: [f64; 3]| Ruling {
        lower: Point::new(x, y),
        upper: Point::new(x + ahead, y),
    };
    let side = [[0.0, 0.0, 0.0], [20.0, 0.0, 0.0], [20.2, 0.0, 0.7], [21.1, 0.0, 0.0]];
    side.into_iter()
        .chain([[40.0, 0.0, 0.0], [40.0, 40.0, 0.0], [0.0, 40.0, 0.0]])
        .map(at)
        .collect()
}

fn steady(ring: Loop, cutter: &Cutter) -> Loop {
    let workspace = Workspace::new(cutter, [600.0, 200.0], 20.0).unwrap();
    steadied(&[ring], cutter, &workspace, workspace.reach, false).remove(0)
}

#[test]
fn a_wobble_along_a_flat_wall_is_drawn_out_and_the_wall_stays() {
    let (cutter, old) = (cutter(TOWERS), [wobbling()]);
    let new = steady(wobbling(), &cutter);
    let steadier =
        Steadier { cutter: &cutter, thickness: 20.0, corridor: Corridor::new(16.0, false) };
    let [before, after] = [&old[0], &new].map(|ring| steadier.lost(&laps(ring)));
    assert!(before > 2.0 && after < before / 3.0, "{before} and {after}");
    for level in [0.0, 0.3, 1.0] {
        let wall = tracks(&old, level);
        assert!(new.iter().all(|ruling| wall.distance(ruling.at(level), 9.0) < 1e-6));
    }
}

#[test]
fn a_machine_with_no_acceleration_or_with_plenty_gets_the_loop_as_it_was() {
    for profile in ["towers = { span = 300, gap = 140 }", &TOWERS.replace("25", "5000")] {
        assert_eq!(steady(wobbling(), &cutter(profile)), wobbling());
    }
}

#[test]
fn what_is_still_lost_at_a_corner_moves_the_wire_out_by_the_kerfs_growth() {
    // At 1 mm/s² the wire cannot take a corner at speed, however it is rounded.
    let profile = "acceleration = 1\nkerf_by_speed = [[0.5, 2.5], [1.7, 1.5]]";
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, 40.0], [0.0, 40.0]];
    let square: Loop = corners.map(|at| Ruling::upright(at.into())).into();
    let cutter = cutter(profile);
    let steadier =
        Steadier { cutter: &cutter, thickness: 20.0, corridor: Corridor::new(16.0, false) };
    let new = steadier.allowed_for(crate::ruled::divided(&square, 1.0));
    let out = |index: usize| -new[index].lower.y;
    assert!((0.1..0.5).contains(&out(1)) && out(20).abs() < 1e-9, "{} and {}", out(1), out(20));
}
