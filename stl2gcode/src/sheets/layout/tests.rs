use gcode_spec::Machine;

use super::*;
use crate::geometry::{Region, rectangle};
use crate::job::Cutter;
use crate::ruled::{Ruling, Shape};

/// Each side of a part takes half the kerf of 1.5 mm, half a web and a little for rounding.
const MARGIN: f64 = 1.65;

fn workspace(size: [f64; 2]) -> Workspace {
    Workspace::new(&Cutter::new(Machine::default()), size, 20.0).unwrap()
}

fn plate(width: f64, height: f64) -> Shape {
    let corners = rectangle(Point::zeros(), Point::new(width, height));
    vec![corners.into_iter().map(Ruling::upright).collect()]
}

fn laid(wires: &[Shape], workspace: &Workspace) -> Result<Vec<Layout>, (usize, Misfit)> {
    let footprints: Vec<_> = wires.iter().map(|wire| Footprint::new(wire, workspace)).collect();
    nested(&footprints, workspace, None)
}

#[test]
fn a_sheet_with_room_for_six_squares_takes_six_and_the_seventh_begins_another() {
    let (workspace, wires) = (workspace([165.0, 110.0]), vec![plate(50.0, 50.0); 7]);
    let layouts = laid(&wires, &workspace).unwrap();
    assert_eq!(layouts.iter().map(Vec::len).collect::<Vec<_>>(), [6, 1]);
    let melted = |&(index, pose): &(usize, Pose)| {
        let corners = wires[index][0].iter().map(|ruling| pose.point(ruling.lower)).collect();
        Region::non_zero(&[corners]).mitred(0.75)
    };
    let all = Region::union_of(&layouts[0].iter().map(melted).collect::<Vec<_>>());
    assert_eq!(all.pieces.len(), 6, "two cuts touch");
    assert!(all.minus(&Region::positive(&[rectangle(workspace.low, workspace.high)])).is_empty());
}

#[test]
fn a_strip_longer_than_the_sheet_lies_along_its_diagonal() {
    let layouts = laid(&[plate(125.0, 4.0)], &workspace([100.0, 100.0])).unwrap();
    let heading = layouts[0][0].1.heading.abs();
    assert!((heading.x - heading.y).abs() < 0.1, "{heading}");
}

#[test]
fn a_part_that_fits_in_no_pose_is_named_with_the_sheet_that_it_needs() {
    let refused = laid(&[plate(20.0, 20.0), plate(120.0, 110.0)], &workspace([200.0, 100.0]));
    let Err((1, Misfit::Sheet(needs))) = refused else { panic!("{refused:?}") };
    assert!((Point::from(needs) - Point::new(120.0, 110.0).add_scalar(2.0 * MARGIN)).amax() < 1e-6);
}
