//! How a model lies in its file: its mirror plane and its upright axis.

use rayon::prelude::*;

use crate::geometry::Region;
use crate::job::{Axis, Bearing, Direction, Mirror, StackPlan};
use crate::model::{Claim, Intent, Solid};
use crate::plan::stack::Framed;

/// Pairs of sections that are compared across a plane.
const PAIRS: u32 = 12;

/// A model is symmetric if no more than this share of them differs: a propeller, a probe, a door.
/// An aircraft is known to be nearly so, and may have its wing a little off its body's middle.
const UNLIKE: [f64; 2] = [0.08, 0.3];

/// A model whose thinnest extent is under this share of the next is a plate. Its middle plane
/// parts its top from its bottom, and not its left from its right.
const PLATE: f64 = 0.25;

#[derive(Clone, Copy)]
pub(crate) struct Attitude {
    pub(crate) mirror: Option<Mirror>,
    pub(crate) upright: Axis,
    /// It has one if it is an aircraft.
    pub(crate) bearing: Option<Bearing>,
    /// The model's longest extent.
    pub(crate) size: f64,
}

pub(crate) fn attitude(model: &Intent, bearing: Option<Bearing>) -> Attitude {
    let (low, high) = model.bounds();
    let (extent, mut axes) = (high - low, Axis::ALL);
    axes.sort_by(|a, b| extent[b.index()].total_cmp(&extent[a.index()]));
    let is_plate = extent[axes[2].index()] < PLATE * extent[axes[1].index()];
    let candidates =
        bearing.map_or(axes[..if is_plate { 2 } else { 3 }].to_vec(), |own| vec![own.right().axis]);
    let across = candidates
        .into_iter()
        .find(|&axis| unlikeness(model, axis) < UNLIKE[usize::from(bearing.is_some())]);
    let at =
        |axis: Axis| (low[axis.index()].midpoint(high[axis.index()]) * 1e3).round() / 1e3 + 0.0;
    Attitude {
        mirror: across.map(|axis| Mirror { axis, at: at(axis) }),
        upright: bearing
            .map_or(if across == Some(axes[2]) { axes[1] } else { axes[2] }, |own| own.up.axis),
        bearing,
        size: extent.max(),
    }
}

/// The share of the volume that has no counterpart across the model's middle.
fn unlikeness(model: &Intent, axis: Axis) -> f64 {
    let along = Direction::along(axis);
    let Some(whole) = Framed::new(model, &StackPlan::new("", along), &Claim::default(), along)
    else {
        return 1.0;
    };
    let half = whole.solid.bounds().1.z / 2.0;
    let compare = |pair: u32| {
        // They crowd towards the middle, where a fuselage is.
        let out = half * ((f64::from(pair) + 0.63) / f64::from(PAIRS)).powi(2);
        let [left, right]: [Region; 2] = [-out, out].map(|z| whole.solid.section(half + z));
        let both = left.area() + right.area();
        [both - 2.0 * left.intersection(&right).area(), both].map(|area| area * f64::from(pair + 1))
    };
    let areas: Vec<[f64; 2]> = (0..PAIRS).into_par_iter().map(compare).collect();
    areas.iter().map(|pair| pair[0]).sum::<f64>() / areas.iter().map(|pair| pair[1]).sum::<f64>()
}
