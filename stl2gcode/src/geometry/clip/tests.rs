use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::geometry::{Point, Region, circle, rectangle};

fn region(pieces: Vec<Vec<Path>>) -> Region {
    let rings = |piece: Vec<Path>| piece.iter().map(|path| grid::ring(path)).collect();
    Region { pieces: pieces.into_iter().map(rings).collect() }
}

/// The area of each piece that is no speck, from the least up.
fn areas(region: Region) -> Vec<f64> {
    let mut areas: Vec<f64> = region.split().map(|own| own.area()).filter(|&a| a > 0.5).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

#[test]
fn two_circles_a_radius_apart_share_the_lens_that_geometry_gives() {
    let paths =
        [0, 1].map(|set| (grid::path(&circle(Point::x() * 100.0 * set as f64, 100.0)), set));
    let lens = crossing_cleanly(&paths, Rule(Operation::Intersection, Fill::NonZero)).unwrap();
    let exact = 1e4 * (std::f64::consts::TAU / 3.0 - 0.75f64.sqrt());
    assert!((region(lens).area() - exact).abs() < 0.1);
}

#[test]
fn squares_that_share_a_side_are_left_to_the_general_method_and_become_one() {
    let squares = [0.0, 5.0].map(|x| rectangle(Point::new(x, 0.0), Point::new(x + 5.0, 5.0)));
    let rule = Rule(Operation::Union, Fill::Positive);
    assert_eq!(crossing_cleanly(&squares.each_ref().map(|ring| (grid::path(ring), 0)), rule), None);
    let whole = Region { pieces: clip(&squares, [], rule) };
    assert_eq!((whole.rings().flatten().count(), whole.area()), (4, 50.0));
}

#[test]
fn a_hole_belongs_to_the_nearest_ring_around_it() {
    let mut rings = [40.0, 30.0, 20.0, 10.0].map(|radius| circle(Point::zeros(), radius));
    rings.iter_mut().skip(1).step_by(2).for_each(|ring| ring.reverse());
    let found = areas(Region { pieces: clip(&rings, [], Rule(Operation::Union, Fill::Positive)) });
    let turns: Vec<f64> = found.iter().map(|area| (area / std::f64::consts::PI).round()).collect();
    assert_eq!(turns, [300.0, 700.0]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    /// On the coarsest of the grids most paths touch; on the finest, hardly any.
    #[test]
    fn both_methods_keep_the_same_area(
        rings in prop::collection::vec(
            (prop::collection::vec((0.0..60.0, 0.0..60.0), 3..9), 0..2usize), 1..5
        ),
        step in prop::sample::select(&[10.0, 1.0, 1e-4]),
        operation in prop::sample::select(&[Operation::Union, Operation::Intersection, Operation::Difference]),
        fill in prop::sample::select(&[Fill::NonZero, Fill::Positive, Fill::Loosely]),
    ) {
        let on_grid = |&(x, y): &(f64, f64)| Point::new(x, y).map(|mm| (mm / step).round() * step);
        let paths = rings.iter().map(|(ring, set)| {
            (grid::path(&ring.iter().map(on_grid).collect::<Ring>()), *set)
        });
        let paths: Vec<_> = paths.filter(|(path, _)| path.len() > 2).collect();
        let rule = Rule(operation, fill);
        let quick = crossing_cleanly(&paths, rule).map(region);
        prop_assert!(quick.is_some() || step > 0.5);
        if let Some(quick) = quick {
            let general = region(touching::clip(&paths, rule));
            prop_assert!((quick.area() - general.area()).abs() < 0.05, "{quick:?} {general:?}");
            if step < 0.5 {
                let [quick, general] = [quick, general].map(areas);
                prop_assert_eq!(quick.len(), general.len());
                prop_assert!(quick.iter().zip(&general).all(|(a, b)| (a - b).abs() < 0.05));
            }
        }
    }
}
