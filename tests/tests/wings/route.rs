//! The order of the cut where the sheet stands.

use samples::{Wing, cuboid};

use super::*;

/// The indices of the points that lie within a core's length, and of its nose. Its tail is on the left.
fn around(path: &[[f64; 2]], chord: f64) -> ([usize; 2], usize) {
    let nose = (0..path.len()).max_by(|&a, &b| path[a][0].total_cmp(&path[b][0])).unwrap();
    let is_beside = |point: &[f64; 2]| point[0] > path[nose][0] - chord - 2.0;
    ([path.iter().position(is_beside).unwrap(), path.iter().rposition(is_beside).unwrap()], nose)
}

/// The mean height of a stretch of the path, by its length along x.
fn height(path: &[[f64; 2]]) -> f64 {
    let area: f64 =
        path.windows(2).map(|two| (two[1][0] - two[0][0]) * two[0][1].midpoint(two[1][1])).sum();
    area / (path[path.len() - 1][0] - path[0][0])
}

#[test]
fn a_core_is_entered_along_its_chord_and_cut_hole_top_and_underside_in_turn() {
    let cambered = PANEL.replace("0012", "4412") + "[[spar]]\ndiameter = 8\nshare = 0.3\n";
    let (job, _file) = wing(&cambered, &[]);
    volumes(&job);
    let on_sheet = |way| {
        times(
            &job.parts()[0]["stack_to_sheet"],
            times(&job.json["stacks"][0]["model_to_stack"], way),
        )
    };
    assert_eq!(on_sheet([0.0, 1.0, 0.0, 0.0])[1], 1.0);

    let path = path(&job, 0);
    let ([first, last], nose) = around(&path, 160.0);
    assert!(path[..=first].iter().all(|point| (point[1] - path[first][1]).abs() < 0.01));
    assert!(height(&path[first..=nose]) > height(&path[nose..=last]) + 10.0);
    let turns_back = |stretch: &[[f64; 2]], way: f64| {
        stretch.windows(2).any(|two| way * (two[1][0] - two[0][0]) < -0.2)
    };
    assert!(turns_back(&path[first..=nose], 1.0) && !turns_back(&path[nose..], -1.0));
    // It leaves in one straight move from the underside, which ends well clear of the edge.
    let (from, to) = (path[last], path[last + 1]);
    assert!(from[1] < path[first][1] - 0.5 && from[0] - to[0] > 7.0, "{from:?} to {to:?}");
    assert!((to[1] - from[1]).abs() < 0.2 * (from[0] - to[0]));
}

#[test]
fn a_mesh_that_is_shaped_like_a_wing_is_cut_as_one() {
    let job =
        Job::of_shape(&Wing::default().shape(), &[&TOWERS[..], &["--thickness", "400"]].concat());
    volumes(&job);
    assert_eq!(
        times(&job.parts()[0]["stack_to_sheet"], [1.0, 1.0, 0.0, 0.0]),
        [-1.0, 1.0, 0.0, 0.0]
    );
    let path = path(&job, 0);
    let ([first, last], nose) = around(&path, 160.0);
    assert!(height(&path[first..=nose]) > height(&path[nose..=last]) + 10.0);
}

#[test]
fn beds_are_parted_at_both_edges_and_the_upper_comes_loose_last() {
    let (job, _file) = wing(PANEL, &["--beds", "--mirror", "z", "--sheet", "260x50"]);
    assert_eq!((job.sheets().len(), volumes(&job).len()), (2, 2));
    assert!(job.stderr.contains("no larger than 260 x 50 mm"));
    let path = path(&job, 0);
    let out = path.iter().position(|point| point[0] > 265.0).unwrap();
    assert!((15.0..45.0).contains(&path[out][1]));
    assert!(path[out..].iter().all(|&[x, y]| !(5.0..265.0).contains(&x) || y > 55.0));
}

/// Two bars, laid out one above the other.
fn stacked() -> Job {
    let bar = cuboid([80.0, 20.0, 20.0]);
    let low = bar.bounds()[0];
    let at = |y: f64| bar.clone().translate([20.0 - low[0], y - low[1], -low[2]]);
    Job::of_shape(&at(20.0).merge(at(50.0)), &[&TOWERS[..], &["--in-place"]].concat())
}

#[test]
fn of_two_parts_the_lower_is_finished_first() {
    let job = stacked();
    volumes(&job);
    assert_eq!(job.json["warnings"], serde_json::json!([]));
    let path = path(&job, 0);
    let last_at =
        |y: f64| path.iter().rposition(|point| point[0] > 19.0 && (point[1] - y).abs() < 11.0);
    assert!(last_at(30.0) < last_at(60.0));
}

#[test]
fn check_finds_a_cut_under_a_loose_part_unless_the_sheet_lies() {
    let mut job = stacked();
    let ring = |y: f64| {
        [
            [0.0, y],
            [19.25, y],
            [19.25, y + 21.5],
            [100.75, y + 21.5],
            [100.75, y],
            [19.25, y],
            [0.0, y],
        ]
    };
    let line = |[x, y]: [f64; 2]| format!("G1 X{x} Y{y} U{x} V{y} F0.5\n");
    let upper_first: String = ring(49.25).into_iter().chain(ring(19.25)).map(line).collect();
    let gcode = &job.gcode()[0];
    let (start, end) = (gcode.find("G1 ").unwrap(), gcode.rfind("G1 ").unwrap());
    fs::write(job.sheet_path(0), [&gcode[..start], &upper_first, &gcode[end..]].concat()).unwrap();
    job.json["sheets"][0]["parts"][0]["undercut"] = true.into();
    job.json["sheets"][0]["parts"][1]["undercut"] = true.into();
    fs::write(job.folder.join("job.json"), job.json.to_string()).unwrap();
    job.check().refused("is already loose while the wire goes 161 mm beneath it");

    job.json["sheets"][0]["stands"] = false.into();
    fs::write(job.folder.join("job.json"), job.json.to_string()).unwrap();
    job.check().done();
}
