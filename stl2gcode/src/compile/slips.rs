//! Sizes that look as if they were meant in another unit.

use crate::job::{Doubt, Size, Warning};
use crate::model::{Model, surface};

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

/// `is_laid_out` is for one layer, which may well be a small test piece.
pub(super) fn of_size(model: &Model, size: Size, is_laid_out: bool) -> Option<Warning> {
    match size {
        Size::Length(length) if length < DOUBTFUL_SIZE => Some(Warning::DoubtfulLength { length }),
        Size::Unstated => of_unit(model, is_laid_out),
        _ => None,
    }
}

fn of_unit(model: &Model, is_laid_out: bool) -> Option<Warning> {
    let (low, high) = model.mesh.bounds();
    let (longest, height) = ((high - low).max(), high.z - low.z);
    let is_test_piece = is_laid_out && longest >= LEAST_SIZE && height >= LEAST_LAID_OUT;
    if longest < DOUBTFUL_SIZE {
        return (!is_test_piece).then_some(Warning::DoubtfulUnit { longest });
    }
    let lacks_unit = |own: &Warning| matches!(own, Warning::Outline { doubt: Doubt::NoUnit, .. });
    let least = match &model.wing {
        Some(wing) if wing.is_airfoil || model.warnings.iter().any(lacks_unit) => DOUBTFUL_CHORD,
        None if longest < LARGE_IN_INCHES && !is_laid_out => SLIM,
        _ => return None,
    };
    let width = surface(&model.mesh).area_mm2 / (2.0 * longest);
    (width < least).then_some(Warning::DoubtfulWidth { longest, width })
}
