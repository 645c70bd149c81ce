//! Finds wheels that are shells of their own, even those that are half sunk in the airframe.

use std::collections::BTreeMap;

use nalgebra::Vector3;

use super::grid::Grid;
use crate::model::box_around;

/// The least and the greatest diameter, as shares of the model's size.
const DIAMETERS: [f64; 2] = [0.008, 0.13];

/// A wheel is no further out of round than this, if it has eight sides or more.
const ROUND: f64 = 1.12;

/// It is no wider than this share of its diameter. A dome is.
const WIDEST: f64 = 0.8;

/// One that is sunk in a fairing may be drawn only for this share of its height.
const SHOWN: f64 = 0.45;

/// It ends within this share of the model's size of the ground. A tail wheel is left to the other rules.
const GROUNDED: f64 = 0.03;

/// The facets of each.
pub(super) fn wheels(Grid { mesh, longest, .. }: &Grid) -> Vec<Vec<usize>> {
    let (mut sets, mut shells) = (mesh.shells(), BTreeMap::<usize, Vec<usize>>::new());
    for (index, facet) in mesh.facets.iter().enumerate() {
        shells.entry(sets.root(facet[0] as usize)).or_default().push(index);
    }
    let ground = mesh.bounds().0.z;
    let is_wheel = |facets: &Vec<usize>| {
        let corners = || facets.iter().flat_map(|&facet| mesh.corners(mesh.facets[facet]));
        let (low, high) = box_around(corners());
        let (size, diameter) = (high - low, high.x - low.x);
        let middle = low + Vector3::repeat(diameter / 2.0);
        (DIAMETERS[0] * longest..DIAMETERS[1] * longest).contains(&diameter)
            && size.y < WIDEST * diameter
            && size.z > SHOWN * diameter
            && low.z - ground < GROUNDED * longest
            && corners().all(|corner| (corner - middle).xz().norm() < ROUND * diameter / 2.0)
    };
    shells.into_values().filter(is_wheel).collect()
}
