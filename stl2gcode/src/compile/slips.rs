//! Sizes that look as if they were meant in another unit.

use nalgebra::Matrix4;

use crate::job::{Doubt, Planning, Size, Warning, Way};
use crate::model::{Model, surface};
use crate::plan::LONGEST;

/// Wings drawn in inches and airliners drawn in metres measure less than this; test pieces more.
const DOUBTFUL_SIZE: f64 = 50.0;

/// No aircraft drawn in metres, bar airliners, is longer; nothing so short fills one sheet.
const LEAST_SIZE: f64 = 19.9;

/// A layer that is laid out in inches is lower than this, and no foam sheet is.
const LEAST_LAID_OUT: f64 = 5.0;

/// An aircraft of up to this many inches has a mean width of under [`SLIM`]. Read in millimetres,
/// most of it would be thinner than the kerf.
const LARGE_IN_INCHES: f64 = 130.0;
const SLIM: f64 = 20.0;

/// No wing's mean chord is so many inches, and few are so few millimetres.
const DOUBTFUL_CHORD: f64 = 30.0;

/// The largest flying models are shorter than this many millimetres, and most real aircraft longer.
const FULL_SIZE: f64 = 6000.0;

pub(super) fn of_size(model: &Model, Planning { size, way, .. }: &Planning) -> Option<Warning> {
    let (low, high) = model.mesh.bounds();
    let (longest, height) = ((high - low).max(), high.z - low.z);
    // Past the longest, it is refused for good.
    let full =
        |longest| (FULL_SIZE..=LONGEST).contains(&longest).then_some(Warning::FullSize { longest });
    match *size {
        Size::Length(length) | Size::Span(length) => {
            (length < DOUBTFUL_SIZE).then_some(Warning::DoubtfulLength { length })
        }
        Size::Unit(factor) => full(longest * factor),
        Size::Scale(_) => None,
        Size::Unstated => full(longest)
            .or_else(|| small(model, [longest, height], matches!(way, Way::InPlace(_)))),
    }
}

/// One layer that `is_laid_out` may well be a small test piece.
fn small(model: &Model, [longest, height]: [f64; 2], is_laid_out: bool) -> Option<Warning> {
    let is_test_piece = is_laid_out && longest >= LEAST_SIZE && height >= LEAST_LAID_OUT;
    if longest < DOUBTFUL_SIZE {
        return (!is_test_piece).then_some(Warning::DoubtfulUnit { longest });
    }
    let lacks_unit = |own: &Warning| matches!(own, Warning::Outline { doubt: Doubt::NoUnit, .. });
    let (least, length) = match &model.wing {
        Some(wing) if wing.is_drawing() => return None,
        Some(wing) if wing.is_airfoil || model.warnings.iter().any(lacks_unit) => {
            (DOUBTFUL_CHORD, height)
        }
        None if longest < LARGE_IN_INCHES && !is_laid_out => (SLIM, longest),
        _ => return None,
    };
    let width = surface(&model.mesh, &Matrix4::identity()).area_mm2 / (2.0 * length);
    (width < least).then_some(Warning::DoubtfulWidth { longest, width })
}
