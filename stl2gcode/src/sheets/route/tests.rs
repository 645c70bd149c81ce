use gcode_spec::Machine;

use super::*;
use crate::geometry::{Region, rectangle};
use crate::job::{Cutter, Workspace};
use crate::ruled::{Body, Deviation, Part, PartId, Pose, Span, upright};

/// A square frame of 40 mm with its corner at x, 20; solid if the hole is 0 wide.
fn frame(x: f64, hole: f64) -> Part {
    let square = |half: f64| {
        let centre = Point::new(x + 20.0, 40.0);
        Region::positive(&[rectangle(centre.add_scalar(-half), centre.add_scalar(half))])
    };
    let foam = square(20.0).minus(&square(hole / 2.0));
    Part {
        id: PartId::default(),
        name: String::new(),
        span: Span { number: 1, bottom: 0.0, thickness: 20.0, overhang: [0.0; 2] },
        body: Body::new(upright(&foam).remove(0)),
        wire: upright(&foam.mitred(0.75)).remove(0),
        fittings: Vec::new(),
        is_wing: false,
        is_exact: false,
        deviation: Deviation::default(),
        treatments: Vec::new(),
    }
}

fn routed(parts: &[Part], tab: Option<f64>) -> Route {
    let workspace = Workspace::new(&Cutter::new(Machine::default()), [200.0, 100.0], 20.0).unwrap();
    let parts = parts.iter().map(|part| (part, Pose::shifted(Point::zeros()))).collect();
    route(
        &LaidSheet {
            stance: Stance::Lying,
            workspace,
            parts,
            melts_when_slow: false,
            shunned: &[],
        },
        tab,
    )
    .unwrap()
}

fn length(route: &Route) -> f64 {
    route.path.windows(2).map(|two| two[0].travel(&two[1])).sum()
}

/// To the corner of the first square's wire and back. The wire keeps off the corner itself, where
/// no firm foam lies behind it, by up to one try of 3 mm.
const ENTRY: [f64; 2] = [2.0 * 27.22, 2.0 * 29.5];

#[test]
fn two_squares_cost_their_outlines_and_each_link_out_and_back() {
    let links = length(&routed(&[frame(20.0, 0.0), frame(70.0, 0.0)], None)) - 2.0 * 4.0 * 41.5;
    assert!((ENTRY[0]..ENTRY[1]).contains(&(links - 2.0 * 8.5)), "{links}");
}

#[test]
fn a_hole_is_reached_by_one_slit_square_through_its_wall() {
    let route = routed(&[frame(20.0, 20.0)], None);
    let [[from, to]] = route.slits[0][..] else { panic!("{:?}", route.slits) };
    assert!(((to - from).norm() - 11.5).abs() < 0.31, "{from} to {to}");
    let entry = length(&route) - 4.0 * (41.5 + 18.5) - 2.0 * (to - from).norm();
    assert!((ENTRY[0]..ENTRY[1]).contains(&entry), "{entry}");
}

#[test]
fn the_wire_stops_half_a_kerf_short_of_a_tab_on_each_side() {
    let route = routed(&[frame(20.0, 0.0)], Some(4.0));
    let path = Outline::new([route.path.iter().map(|ruling| ruling.at(0.5))]);
    let gap = path.distance(route.tabs[0][0], 100.0);
    assert!((gap - 2.75).abs() < 0.02, "{gap}");
}
