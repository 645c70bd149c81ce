//! The plans of one stack: equal layers, or one layer that is already laid out.

use super::axis::choose_axis;
use super::placed::Placed;
use super::planes::{SLIVER, overhang};
use super::size::MOST_LAYERS;
use crate::job::{
    Axis, BODY, Cutter, Direction, Placing, Plan, Planning, Refusal, Shop, StackPlan, to_microns,
};
use crate::model::{Intent, Solid};

/// The thickness of a sheet when neither the project nor the profile gives one.
const THICKNESS: f64 = 20.0;

/// `usual` is the axis along which the model was sized.
pub(super) fn equal_layers(
    placed: &Placed,
    usual: Axis,
    thickness: Option<f64>,
    planning: &Planning,
    cutter: &Cutter,
) -> Result<Plan, Refusal> {
    let (model, thickness) = (&placed.model, thickness.unwrap_or(THICKNESS));
    let workspace = Shop::with_only(cutter, thickness).workspace(thickness)?;
    let axis = planning.axis.unwrap_or_else(|| choose_axis(model, usual, &workspace, planning));
    let stack = equal_stack(model, axis, thickness, cutter.max_tilt)?;
    Ok(Plan::of_one_stack(placed.scale(), stack, thickness, Placing::Whole))
}

pub(super) fn equal_stack(
    model: &Intent,
    axis: Axis,
    thickness: f64,
    max_tilt: f64,
) -> Result<StackPlan, Refusal> {
    let (low, high) = model.bounds();
    let ends @ [from, to] = [low, high].map(|corner| corner[axis.index()]);
    let (length, limit) = (to - from, MOST_LAYERS);
    let count = ((length - SLIVER) / thickness).ceil().max(1.0);
    if count > limit as f64 {
        return Err(Refusal::TooManyLayers { length, thickness, count, limit });
    }
    let spare = count * thickness - length;
    Ok(StackPlan {
        overhang: to_microns(overhang(model.mesh(), axis, ends, thickness, spare, max_tilt)),
        layers: vec![thickness; count as usize],
        ..StackPlan::new(BODY, Direction::along(axis))
    })
}

pub(super) fn in_place(placed: &Placed, thickness: Option<f64>) -> Result<Plan, Refusal> {
    let height = placed.size.z;
    let thickness = thickness.unwrap_or(to_microns(height));
    if height > thickness + SLIVER {
        return Err(Refusal::TallerThanSheet { height, thickness });
    }
    let along = Direction::along(Axis::Z);
    let stack = StackPlan { layers: vec![thickness], ..StackPlan::new(BODY, along) };
    Ok(Plan::of_one_stack(placed.scale(), stack, thickness, Placing::AsDrawn))
}
