//! How the wire reaches the loops of a sheet, and in what order it cuts them.

use std::f64::consts::TAU;

use end_to_end::Job;
use samples::{Shape, at_height, circle, cylinder, revolve};

use crate::measures::{figures, number, through, track};

/// For each part of a rod with a bore `offset` from its axis: the share of its outline that is
/// already cut when the wire finishes the bore.
fn outline_cut_before_the_bore(offset: f64) -> Vec<f64> {
    let bore = cylinder(10.0, 160.0, 96).translate([offset, 0.0, 0.0]).reverse();
    let job = Job::of_shape(&Shape::merge(cylinder(30.0, 160.0, 96), bore), &[]);
    figures(&job);
    let path = track(&job, 0, 10.0);
    let share = |part: &&serde_json::Value| {
        let runs_round = |centre: f64, radius: f64, ends: &[[f64; 2]]| {
            let in_stack = through(&job.json["stacks"][0]["model_to_stack"], [centre, 0.0, 0.0]);
            let [x, y, _] = through(&part["stack_to_sheet"], in_stack);
            ends.iter().all(|end| ((end[0] - x).hypot(end[1] - y) - radius).abs() < 0.1)
        };
        let last = path.windows(2).rposition(|ends| runs_round(offset, 9.25, ends)).unwrap();
        let outline = path[..last].windows(2).filter(|ends| runs_round(0.0, 30.75, ends));
        let length = |ends: &[[f64; 2]]| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
        outline.map(length).sum::<f64>() / (TAU * 30.75)
    };
    job.parts().iter().map(share).collect()
}

#[test]
fn the_bore_of_a_tube_is_cut_before_any_of_its_outline() {
    assert_eq!(outline_cut_before_the_bore(0.0), [0.0; 8]);
}

#[test]
fn a_bore_near_the_edge_is_cut_while_half_the_outline_still_holds() {
    let shares = outline_cut_before_the_bore(15.0);
    assert!(shares.iter().all(|&share| share <= 0.5), "{shares:?}");
    assert!(shares.iter().any(|&share| share > 0.1), "no slit is made longer for it: {shares:?}");
}

#[test]
fn a_bore_that_breaks_through_its_wall_gets_no_second_opening() {
    // The wall is broken all the way up on one side, where the rod leans and the bore does not.
    // On the other it is whole, thin and upright: the shortest way in for the wire.
    let oval = |half: f64, z: f64| {
        let stretched =
            circle(1.0, 96).into_iter().map(|[x, y]| [(x + 1.0) * half - 22.0, 40.0 * y]);
        at_height(&stretched.collect::<Vec<_>>(), z)
    };
    let rod = Shape::loft(&[oval(20.0, 0.0), oval(14.0, 20.0)]);
    let job = Job::of_shape(&rod, &["--axis", "z", "--spar", "40@0,0", "--accept", "breakout"]);
    let cut = number(&figures(&job)["by_part"][0]["volume_mm3"]);
    let planned = number(&job.parts()[0]["volume_mm3"]);
    assert!(cut > 0.98 * planned, "{cut} of {planned}");
}

#[test]
fn leaning_parts_that_meet_tip_to_tip_are_all_reached() {
    let outside = [[52.0, 0.0], [60.0, 0.0], [58.0, 30.0], [52.0, 50.0], [42.0, 60.0]];
    let inside = [[34.0, 60.0], [44.0, 50.0], [50.0, 30.0], [52.0, 0.0]];
    let cowling = revolve(&[&outside[..], &inside].concat(), 48);
    let flags = ["--thickness", "30", "--machine", "generic", "--sheet", "1200x600"];
    figures(&Job::of_shape(&cowling, &flags));
}
