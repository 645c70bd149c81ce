//! The general method, for paths that touch or share edges. The only user of `i_overlay`.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::{Precision, Solver};
use i_overlay::i_float::int::point::IntPoint;

use super::grid::Path;
use super::{Fill, Operation, Rule};

/// Each path comes with the index of its set.
pub(super) fn clip(paths: &[(Path, usize)], Rule(operation, fill): Rule) -> Vec<Vec<Path>> {
    let mut overlay = Overlay::<i32>::new(paths.iter().map(|(path, _)| path.len()).sum());
    // Crossings snap by a few grid steps, which ends the splitting of near-parallel edges sooner.
    overlay.solver = Solver::with_precision(Precision::MEDIUM_LOW);
    for (path, set) in paths {
        let points = path.iter().map(|&[x, y]| IntPoint::new(x as i32, y as i32));
        overlay.add_path_iter(points, [ShapeType::Subject, ShapeType::Clip][*set]);
    }
    let rule = match operation {
        Operation::Union => OverlayRule::Union,
        Operation::Intersection => OverlayRule::Intersect,
        Operation::Difference => OverlayRule::Difference,
    };
    let fill = if fill == Fill::NonZero { FillRule::NonZero } else { FillRule::Positive };
    let path = |ring: &Vec<IntPoint<i32>>| ring.iter().map(|p| [p.x.into(), p.y.into()]).collect();
    overlay.overlay(rule, fill).iter().map(|piece| piece.iter().map(path).collect()).collect()
}
