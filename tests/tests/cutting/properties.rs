//! Whatever the solid, the wire keeps its limit, damages no part and frees every one.

use end_to_end::Job;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use samples::{Axis, Shape, cuboid, cylinder, sphere, torus, tube};

use crate::measures::{number, track};

/// The solid, turned any way about the origin and moved by up to `stray`.
fn anyhow(solid: impl Strategy<Value = Shape>, stray: f64) -> impl Strategy<Value = Shape> {
    let pose = (0.0..180.0, 0.0..360.0, prop::array::uniform3(-stray..stray));
    (solid, pose).prop_map(|(solid, (tilt, turn, shift))| {
        solid.rotate(Axis::X, tilt).rotate(Axis::Z, turn).translate(shift)
    })
}

fn merged(
    solids: impl Strategy<Value = Shape>,
    count: std::ops::Range<usize>,
) -> impl Strategy<Value = Shape> {
    prop::collection::vec(solids, count)
        .prop_map(|all| all.into_iter().fold(Shape::default(), Shape::merge))
}

fn branching() -> impl Strategy<Value = Shape> {
    let limb = (4.0..12.0, 30.0..60.0).prop_map(|(radius, length)| cylinder(radius, length, 12));
    merged(anyhow(limb, 3.0), 3..6)
}

fn hollow() -> impl Strategy<Value = Shape> {
    let pipe = (15.0..30.0, 0.3..0.85, 40.0..70.0)
        .prop_map(|(radius, bore, length)| tube(radius, radius * bore, length, 20));
    let shell = (25.0..40.0, 0.4..0.85)
        .prop_map(|(radius, inner)| sphere(radius, 20).merge(sphere(radius * inner, 16).reverse()));
    let ring = (20.0..35.0, 5.0..14.0).prop_map(|(major, minor)| torus(major, minor, 20));
    anyhow(prop_oneof![pipe, shell, ring], 1.0)
}

fn overlapping() -> impl Strategy<Value = Shape> {
    let block = prop::array::uniform3(8.0..50.0).prop_map(cuboid);
    let ball = (12.0..25.0).prop_map(|radius| sphere(radius, 14));
    merged(anyhow(prop_oneof![block, ball], 18.0), 2..5)
}

fn assert_sound(solid: &Shape, thickness: u32, tilt: u32) {
    let flags =
        ["--axis", "z", "--thickness", &thickness.to_string(), "--max-tilt", &tilt.to_string()];
    let job = Job::of_shape(solid, &[&flags[..], &["--accept", "too-far,lost,size"]].concat());
    for sheet in 0..job.sheets().len() {
        let faces = track(&job, sheet, 0.0).into_iter().zip(track(&job, sheet, thickness.into()));
        let lean = faces.map(|([x, y], [u, v])| (u - x).hypot(v - y)).fold(0.0, f64::max);
        assert!(
            lean.atan2(thickness.into()).to_degrees() <= f64::from(tilt),
            "a lean of {lean} mm"
        );
    }
    // The check fails on any damage, and on any part that is not free or is freed too soon.
    let figures = job.check().done().json();
    for part in figures["by_part"].as_array().unwrap() {
        assert!(number(&part["gouged_mm3"]) <= 0.002 * number(&part["volume_mm3"]) + 1.0, "{part}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(12, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(130),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn branching_solids_are_cut_soundly(solid in branching().prop_map(Quiet), thickness in 10..30u32, tilt in 10..=40u32) {
        assert_sound(&solid.0, thickness, tilt);
    }

    #[test]
    fn hollow_solids_are_cut_soundly(solid in hollow().prop_map(Quiet), thickness in 10..30u32, tilt in 10..=40u32) {
        assert_sound(&solid.0, thickness, tilt);
    }

    #[test]
    fn overlapping_solids_are_cut_soundly(solid in overlapping().prop_map(Quiet), thickness in 10..30u32, tilt in 10..=40u32) {
        assert_sound(&solid.0, thickness, tilt);
    }
}

/// A solid that a failure names by its box, rather than by every facet.
struct Quiet(Shape);

impl std::fmt::Debug for Quiet {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "a solid within {:.1?}", self.0.bounds())
    }
}
