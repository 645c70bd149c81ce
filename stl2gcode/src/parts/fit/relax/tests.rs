use super::super::target::targets;
use super::*;
use crate::geometry::{Point, Region, circle};
use crate::model::Layer;
use crate::ruled::{LEVELS, Span, level, upright};

const LIMITS: Limits = Limits {
    reach: 16.0,
    easy_swing: f64::INFINITY,
    kerf: 1.5,
    part_gap: 0.1,
    minds_depth: false,
    cover: false,
};

/// The loop that an upright circle of 30 mm settles to, on a round solid of this radius by level.
fn settled(radius: impl Fn(f64) -> f64) -> Loop {
    let disc = |radius: f64| Region::positive(&[circle(Point::zeros(), radius)]);
    let span = Span { number: 1, bottom: 0.0, thickness: 20.0, overhang: [0.0; 2] };
    let sections = (0..LEVELS).map(|k| disc(radius(level(k)))).collect();
    let layer = Layer { span, sections, tiles: Vec::new() };
    let target = targets(&layer, None, LIMITS).remove(0);
    let rough = relaxed(&upright(&disc(30.0)), Schedule::Spread(LEVELS / 2), &target, LIMITS);
    relaxed(&rough, Schedule::Settle, &target, LIMITS).remove(0).remove(0)
}

#[track_caller]
fn assert_radii(ring: &Loop, expected: [f64; 2], within: f64) {
    for ruling in ring {
        let found = [ruling.lower.norm(), ruling.upper.norm()];
        assert!((0..2).all(|face| (found[face] - expected[face]).abs() < within), "{found:?}");
    }
}

#[test]
fn an_upright_loop_comes_to_lie_on_a_cone() {
    assert_radii(&settled(|level| 35.0 - 10.0 * level), [35.0, 25.0], 0.06);
}

#[test]
fn a_cone_past_the_limit_is_crossed_with_the_longest_lean_where_half_its_side_lies_below() {
    // The level l at which 42 l - 12 l² is half of its whole, 30.
    let crossing = (42.0 - 1044f64.sqrt()) / 24.0;
    let lower = 42.0 - 8.0 * crossing;
    // The fit sees only sections, and from one to the next the answer moves by 0.7 mm.
    assert_radii(&settled(|level| 42.0 - 24.0 * level), [lower, lower - 16.0], 0.7 / 2.0);
}

#[test]
fn a_barrel_is_cut_through_its_quarter_points() {
    // The line of least area from a parabola meets it a quarter of the way from each end.
    let barrel = |level: f64| 32.0 - 8.0 * (level - 0.5).powi(2);
    assert_radii(&settled(barrel), [barrel(0.25); 2], 0.15);
}
