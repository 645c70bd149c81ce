use std::sync::LazyLock;

use gcode_spec::Machine;

use super::*;
use crate::geometry::{Outline, Region, edges, rectangle};
use crate::ruled::{Kerf, LEVELS, level, tracks, upright};

static CUTTER: LazyLock<Cutter> =
    LazyLock::new(|| Cutter { kerf: Kerf::new(2.0, &[]), ..Cutter::new(Machine::default()) });

fn offsetter() -> Offsetter<'static> {
    Offsetter::new(&CUTTER, 20.0, 16.0)
}

fn prism(corners: &[[f64; 2]]) -> Body {
    let ring = corners.iter().copied().map(Point::from).collect();
    Body::new(upright(&Region::positive(&[ring])).remove(0))
}

/// The least distance from the wire to the foam, on any level.
fn least_clearance(body: &Body, wire: &[Loop]) -> f64 {
    let at = |k: usize| {
        let (foam, track) = (Outline::of(&body.sections[k]), tracks(wire, level(k)));
        let both_ways = track
            .corners()
            .map(|p| foam.distance(p, 9.0))
            .chain(foam.corners().map(|p| track.distance(p, 9.0)));
        both_ways.fold(f64::INFINITY, f64::min)
    };
    (0..LEVELS).map(at).fold(f64::INFINITY, f64::min)
}

#[test]
fn outside_corners_are_rounded_at_half_the_kerf() {
    let body = Body::new(
        upright(&Region::positive(&[rectangle(Point::zeros(), Point::repeat(30.0))])).remove(0),
    );
    let wire = offsetter().wire(&body);
    let length: f64 = edges(&wire[0]).map(|(a, b)| a.travel(&b)).sum();
    assert!((length - (120.0 + TAU)).abs() < 0.1, "{length}");
    assert!((least_clearance(&body, &wire) - 1.0).abs() < 1e-3);
}

#[test]
fn an_inside_corner_with_a_small_fillet_is_trimmed_and_not_gouged() {
    let body = prism(&[
        [0.0, 0.0],
        [30.0, 0.0],
        [30.0, 10.0],
        [10.3, 10.0],
        [10.1, 10.1],
        [10.0, 10.3],
        [10.0, 30.0],
        [0.0, 30.0],
    ]);
    let wire = offsetter().wire(&body);
    assert!(least_clearance(&body, &wire) > 0.99);
    assert!(wire[0].iter().any(|ruling| (ruling.lower - Point::repeat(11.0)).norm() < 0.01));
}

#[test]
fn a_slot_that_closes_below_the_kerf_is_mended_until_the_wire_clears_it() {
    let slotted = |half: f64| {
        [
            [0.0, 0.0],
            [30.0, 0.0],
            [30.0, 15.0 - half],
            [22.0, 15.0 - half],
            [22.0, 15.0 + half],
            [30.0, 15.0 + half],
            [30.0, 30.0],
            [0.0, 30.0],
        ]
    };
    let ruling =
        |(lower, upper): ([f64; 2], [f64; 2])| Ruling { lower: lower.into(), upper: upper.into() };
    let fitted = Body::new(vec![slotted(4.0).into_iter().zip(slotted(0.2)).map(ruling).collect()]);
    assert!(least_clearance(&fitted, &offsetter().wire(&fitted)) < 0.5);
    let (mended, wire) = offsetter().followed(&fitted, false).unwrap();
    assert!(least_clearance(&mended, &wire) > 0.89);
    assert!(mended.sections[0].area() < 900.0 - 20.0, "the open end of the slot is lost");
}
