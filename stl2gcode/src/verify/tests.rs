use gcode_spec::Machine;
use nalgebra::Matrix4;

use super::*;
use crate::geometry::{Point, rectangle};
use crate::job::{JobPart, JobSheet, PathFault, to_rows, to_texts};
use crate::ruled::{Loop, PartId, Ruling};

const ID: PartId = PartId { copy: 0, stack: 0, layer: 1, index: 0 };

/// The wire's way round the square from 20 to 60, with a kerf of 1.5 mm.
const ROUND: [[f64; 2]; 5] =
    [[19.25, 19.25], [60.75, 19.25], [60.75, 60.75], [19.25, 60.75], [19.25, 19.25]];

/// What an upright wire through these points does to that square, in 20 mm foam.
fn cut(points: &[[f64; 2]]) -> (Vec<CutPart>, Vec<Defect>) {
    let square = |low: f64, high: f64| -> Loop {
        rectangle(Point::repeat(low), Point::repeat(high))
            .into_iter()
            .map(Ruling::upright)
            .collect()
    };
    let part = JobPart {
        id: ID,
        stack_to_sheet: to_rows(&Matrix4::identity()),
        inside: [50.0, 50.0],
        loops: to_texts(&[square(20.0, 60.0)]),
        wire: to_texts(&[square(19.25, 60.75)]),
        ..JobPart::default()
    };
    let bounds = [5.0, 5.0, 105.0, 105.0];
    let entry =
        JobSheet { thickness: 20.0, bounds, uv_z: 20.0, parts: vec![part], ..JobSheet::default() };
    let line = |&[x, y]: &[f64; 2]| format!("G1 X{x} Y{y} U{x} V{y} F100\n");
    let text: String = points.iter().chain(&[[0.0; 2]]).map(line).collect();
    let cutter = Cutter::new(Machine::default());
    let track = Reading::of_text(&text, &entry, &cutter.machine).unwrap().track;
    Inspection { cutter: &cutter, tabs: None, entry: &entry, track: &track, pitch: 2.5 }.inspect()
}

#[test]
fn a_wire_half_a_kerf_outside_a_square_frees_just_that_square() {
    let (parts, defects) = cut(&ROUND);
    assert_eq!(defects, []);
    assert!(parts[0].sections.iter().all(|section| (section.area() - 1600.0).abs() < 0.01));
}

#[test]
fn a_stab_into_a_part_is_a_defect_with_its_line_depth_and_place() {
    let stab = [[40.0, 19.25], [40.0, 24.0], [40.0, 19.25]];
    let (_, defects) = cut(&[&ROUND[..1], &stab, &ROUND[1..]].concat());
    let [Defect { flaw: Flaw::Bitten { depth, .. }, line, part, at: Some(at), .. }] = defects[..]
    else {
        panic!("{defects:?}")
    };
    assert_eq!((line, part), (Some(3), Some(ID)));
    assert!((depth - 4.75).abs() < 0.01, "{depth}");
    assert!((at.coords.xy() - Point::new(40.0, 24.75)).norm() < 0.2, "{at}");
}

#[test]
fn a_loop_that_stops_short_leaves_its_part_in_the_sheet() {
    let there = [&ROUND[..4], &[[19.25, 25.0]]].concat();
    let (parts, defects) =
        cut(&there.iter().chain(there.iter().rev()).copied().collect::<Vec<_>>());
    assert!(parts.is_empty());
    assert_eq!(
        defects.iter().map(|defect| &defect.flaw).collect::<Vec<_>>(),
        [&Flaw::NotFree { has_tabs: false }]
    );
}

#[test]
fn a_cut_right_across_the_sheet_gives_the_area_that_comes_off() {
    let across = [[0.0, 0.0], [0.0, 90.0], [110.0, 90.0], [0.0, 90.0]];
    let (_, defects) = cut(&[&ROUND[..], &across].concat());
    let [Defect { flaw: Flaw::Path(PathFault::SheetSplit { area }), .. }] = defects[..] else {
        panic!("{defects:?}")
    };
    assert!((area - 100.0 * 14.25).abs() < 0.1, "{area}");
}
