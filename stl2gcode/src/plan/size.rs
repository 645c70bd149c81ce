//! How large the model is made, and how large a job may be.

use nalgebra::Vector3;

use super::planes::SLIVER;
use crate::job::{Axis, Refusal, Shop, Size};
use crate::model::{Intent, Solid};

/// The longest model, in millimetres. The polygon grid reaches over twice as far.
pub(crate) const LONGEST: f64 = 20_000.0;

/// Of all the stacks together: 20 m in sheets of 10 mm.
pub(super) const MOST_LAYERS: usize = 2000;

/// The model's foam may fill so many of the thickest sheets. An aircraft 12 m long fills 300 of the
/// largest that are sold, and takes a minute to plan.
const MOST_SHEETS: f64 = 500.0;

/// Sections from which that volume is estimated.
const SAMPLES: u32 = 24;

/// Of axes equally long but for rounding, z comes first and then x.
pub(super) fn longest_axis(extent: Vector3<f64>) -> Axis {
    let is_longest = |axis: &Axis| extent[axis.index()] >= extent.max() * (1.0 - 1e-6);
    [Axis::Z, Axis::X].into_iter().find(is_longest).unwrap_or(Axis::Y)
}

/// The millimetres for each unit of a model of this extent, whose length is along `axis`.
pub(super) fn scale(extent: Vector3<f64>, axis: Axis, size: Size) -> Result<f64, Refusal> {
    let (flat, length) = (Refusal::Flat { axis }, extent[axis.index()]);
    if length <= 1e-9 * extent.max() {
        return Err(flat);
    }
    let scale = match size {
        Size::Unstated => 1.0,
        Size::Length(wanted) | Size::Span(wanted) => wanted / length,
        Size::Unit(factor) | Size::Scale(factor) => factor,
    };
    match extent.max() * scale {
        longest if longest > LONGEST + SLIVER => {
            Err(Refusal::ModelTooLarge { longest, limit: LONGEST })
        }
        _ if length * scale < SLIVER => Err(flat),
        _ => Ok(scale),
    }
}

/// A plan's scale, unless the project asks for another.
pub(super) fn agreed(
    planned: f64,
    extent: Vector3<f64>,
    axis: Axis,
    size: Size,
) -> Result<f64, Refusal> {
    let (longest, asked) = (extent.max(), || scale(extent, axis, size));
    if size != Size::Unstated && (asked()? / planned - 1.0).abs() > 1e-6 {
        return Err(Refusal::OtherScale { planned: planned * longest, asked: asked()? * longest });
    }
    scale(Vector3::repeat(longest), Axis::X, Size::Scale(planned))
}

/// Refuses at once a model that would be split into thousands of parts.
pub(super) fn refuse_bulk(model: &Intent, shop: &Shop) -> Result<(), Refusal> {
    let (low, high) = model.bounds();
    let pitch = (high.z - low.z) / f64::from(SAMPLES);
    let slab = |k: u32| model.section(low.z + (f64::from(k) + 0.5) * pitch).area() * pitch;
    let workspace = shop.workspace(shop.stock[shop.stock.len() - 1])?;
    let sheet = workspace.reachable().product() * workspace.thickness;
    match (0..SAMPLES).map(slab).sum::<f64>() / sheet.max(1.0) {
        sheets if sheets > MOST_SHEETS => {
            Err(Refusal::TooMuchFoam { longest: (high - low).max(), sheets, limit: MOST_SHEETS })
        }
        _ => Ok(()),
    }
}
