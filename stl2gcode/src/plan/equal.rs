//! One stack of equal layers. Sizes the model and stands it in the stack frame: millimetres, z along the slicing axis,
//! z = 0 on the lower face of the first layer.

use nalgebra::{Matrix4, Vector3};

use super::axis::choose_axis;
use super::placed::{Placed, PlacedStack};
use super::planes::{self, SLIVER};
use crate::job::{Axis, Refusal, Settings, Size};
use crate::model::Mesh;
use crate::ruled::Span;

/// The thickness of a sheet when neither a flag nor the profile gives one.
const THICKNESS: f64 = 20.0;

/// The longest model, in millimetres. The polygon grid reaches over twice as far.
const LONGEST: f64 = 20_000.0;

/// 20 m in sheets of 10 mm.
const MOST_LAYERS: usize = 2000;

pub(crate) fn equal_layers(mesh: Mesh, settings: &Settings) -> Result<Placed, Refusal> {
    let (low, high) = mesh.bounds();
    let axis =
        if settings.in_place { Axis::Z } else { settings.axis.unwrap_or(longest_axis(high - low)) };
    let scale = scale(high - low, axis, settings)?;
    let axis = match settings.axis.is_none() && !settings.in_place {
        true => {
            let workspace = settings.most_foam(settings.foam.thickness.unwrap_or(THICKNESS))?;
            choose_axis(&mesh, scale, axis, &workspace, settings)
        }
        false => axis,
    };
    // Taking the axes in their cyclic order turns the model and never mirrors it.
    let turn = Matrix4::from_fn(|row, column| match row {
        3 => f64::from(column == 3),
        _ => f64::from(column == (axis.index() + 1 + row) % 3) * scale,
    });
    let (low, high) = (turn.transform_point(&low), turn.transform_point(&high));
    let size = high - low;
    let centre = (low.coords + high.coords) / 2.0;
    let stays = settings.in_place && centre.xy().amax() < LONGEST;
    let across = if stays { Vector3::zeros() } else { -centre };
    let standing = turn.append_translation(&Vector3::new(across.x, across.y, -low.z));
    let mut mesh = mesh.transformed(&standing);

    let spans = match settings.in_place {
        true => vec![one_layer(size.z, settings)?],
        false => layers(&mesh, size.z, settings)?,
    };
    let lift = spans[0].overhang[0];
    mesh.vertices.iter_mut().for_each(|vertex| vertex.z += lift);
    let model_to_stack = standing.append_translation(&Vector3::new(0.0, 0.0, lift));
    debug_assert!(spans.windows(2).all(|two| (two[0].top() - two[1].bottom).abs() < 1e-6));
    debug_assert!(spans[spans.len() - 1].top() >= lift + size.z - SLIVER - 1e-6);
    let stack = PlacedStack {
        name: String::new(),
        is_wing: false,
        model_to_stack,
        cell: Vec::new(),
        along: axis,
        spans,
        solid: None,
    };
    Ok(Placed {
        along: axis,
        stacks: vec![stack],
        ..Placed::new(mesh, model_to_stack, size, settings)
    })
}

/// Of axes equally long but for rounding, z comes first and then x.
pub(super) fn longest_axis(extent: Vector3<f64>) -> Axis {
    let is_longest = |axis: &Axis| extent[axis.index()] >= extent.max() * (1.0 - 1e-6);
    [Axis::Z, Axis::X].into_iter().find(is_longest).unwrap_or(Axis::Y)
}

pub(super) fn scale(extent: Vector3<f64>, axis: Axis, settings: &Settings) -> Result<f64, Refusal> {
    let (flat, axis) = (Refusal::Flat { axis }, axis.index());
    if extent[axis] <= 1e-9 * extent.max() {
        return Err(flat);
    }
    let scale = match settings.size {
        Size::Unstated => 1.0,
        Size::Length(length) => length / extent[axis],
        Size::Scale(factor) => factor,
    };
    match extent.max() * scale {
        longest if longest > LONGEST + SLIVER => {
            Err(Refusal::ModelTooLarge { longest, limit: LONGEST })
        }
        _ if extent[axis] * scale < SLIVER => Err(flat),
        _ => Ok(scale),
    }
}

fn one_layer(height: f64, settings: &Settings) -> Result<Span, Refusal> {
    let thickness = settings.foam.thickness.unwrap_or((height * 1e3).round() / 1e3);
    if height > thickness + SLIVER {
        return Err(Refusal::TallerThanSheet { height, thickness });
    }
    Ok(Span { number: 1, bottom: 0.0, thickness, overhang: [0.0, (thickness - height).max(0.0)] })
}

fn layers(mesh: &Mesh, length: f64, settings: &Settings) -> Result<Vec<Span>, Refusal> {
    let thickness = settings.foam.thickness.unwrap_or(THICKNESS);
    let count = ((length - SLIVER) / thickness).ceil().max(1.0);
    if count > MOST_LAYERS as f64 {
        return Err(Refusal::TooManyLayers { length, thickness, count, limit: MOST_LAYERS });
    }
    Ok(planes::spans(mesh, [0.0, length], thickness, count as usize, settings.cutter.max_tilt))
}
