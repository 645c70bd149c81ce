//! Faults that users of other foam programs have reported. Those about heat, feed, rapids and
//! letters are in `dialects`.

use std::fs;

use end_to_end::{Job, run, stl2gcode};
use samples::{Shape, at_height, cuboid, prism, rectangle, square_to_circle, tube};

use crate::controller::{LINUXCNC, Move, Point, distance};
use crate::jobs::in_place;

pub(crate) fn distance_to(track: &[Point], point: Point) -> f64 {
    let to_move = |pair: &[Point]| {
        let (a, along) = (pair[0], [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]);
        let reach = (point[0] - a[0]) * along[0] + (point[1] - a[1]) * along[1];
        let share = (reach / distance(&along, &[0.0; 2]).powi(2).max(1e-18)).clamp(0.0, 1.0);
        distance(&point, &[a[0] + along[0] * share, a[1] + along[1] * share])
    };
    track.windows(2).map(to_move).fold(f64::INFINITY, f64::min)
}

/// How near the wire comes to a point of a shape that was given to [`in_place`].
fn clearance(job: &Job, [x, y]: Point) -> f64 {
    distance_to(&LINUXCNC.track(job, 10.0), [150.0 + x, 100.0 + y])
}

#[test]
fn zero_kerf_cuts_on_the_outline() {
    let job = in_place(cuboid([40.0, 30.0, 20.0]), &["--kerf", "0"]);
    for point in [[20.0, 15.0], [-20.0, 15.0], [0.0, -15.0], [20.0, 0.0]] {
        assert!(clearance(&job, point) < 0.005, "{point:?}");
    }
}

#[test]
fn the_kerf_is_on_the_waste_side_of_a_cube_and_a_tube_with_reversed_facets() {
    let cube = in_place(cuboid([20.0; 3]).reverse(), &["--kerf", "2"]);
    assert!((clearance(&cube, [0.0, 0.0]) - 11.0).abs() < 0.005);
    let tube = in_place(tube(30.0, 15.0, 20.0, 360).reverse(), &["--kerf", "2"]);
    // The slit passes at most one of these, which lie midway through the wall.
    let points = [[22.5, 0.0], [-22.5, 0.0], [0.0, 22.5], [0.0, -22.5]];
    let widest = points.map(|point| clearance(&tube, point)).into_iter().fold(0.0, f64::max);
    assert!((widest - 8.5).abs() < 0.03, "{widest}");
    assert!((clearance(&tube, [0.0, 0.0]) - 14.0).abs() < 0.03);
}

#[test]
fn corners_of_one_degree_and_of_179_99_are_offset_by_half_the_kerf() {
    let needle = vec![[-100.0, 0.0], [100.0, -1.7454], [100.0, 1.7454]];
    let bend = 50.0 * 0.005_f64.to_radians().tan();
    let block = vec![
        [-50.0, 0.0],
        [0.0, -bend],
        [50.0, 0.0],
        [50.0, 30.0],
        [0.0, 30.0 - bend],
        [-50.0, 30.0],
    ];
    for outline in [needle, block] {
        let job = in_place(prism(&outline, 20.0), &[]);
        for (a, b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let middle = clearance(&job, [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]);
            assert!((middle - 0.75).abs() < 0.02, "{middle} between {a:?} and {b:?}");
            assert!((0.73..1.6).contains(&clearance(&job, *a)), "{} at {a:?}", clearance(&job, *a));
        }
        // A mitre at the needle's point would be 86 mm long.
        assert!(LINUXCNC.track(&job, 10.0).iter().all(|&[x, y]| x > 45.0 || y < 95.0 || x < 5.0));
    }
}

#[test]
fn a_square_and_an_off_centre_rectangle_reach_their_corners_together() {
    let square = rectangle(40.0, 40.0);
    let oblong: Vec<_> = rectangle(44.0, 30.0).iter().map(|[x, y]| [x + 5.0, y + 3.0]).collect();
    let shape = Shape::loft(&[at_height(&square, 0.0), at_height(&oblong, 20.0)]);
    let moves = LINUXCNC.moves(&in_place(shape, &["--kerf", "0"]).gcode()[0]);
    for (a, b) in square.iter().zip(&oblong) {
        let corner = [150.0 + a[0], 100.0 + a[1], 150.0 + b[0], 100.0 + b[1]];
        let at_both =
            |(to, _): &Move| distance(to, &corner).max(distance(&to[2..], &corner[2..])) < 0.03;
        assert!(moves.iter().any(at_both), "{corner:?}");
    }
}

#[test]
fn a_loft_can_be_watched_before_it_is_cut() {
    let job =
        in_place(square_to_circle(50.0, 25.0, 20.0), &["--machine", "generic", "--axes", "XYZA"]);
    let page = job.scratch("cut.html");
    run(stl2gcode().arg("preview").arg(job.sheet_path(0)).arg("-o").arg(&page)).done();
    let page = fs::read_to_string(page).unwrap();
    assert!(page.contains("range") && page.contains("requestAnimationFrame"));
}
