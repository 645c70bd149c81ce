//! Finds the wings, tailplanes, fins and pods of a model.
//!
//! Sections are swept along the span and along the height. A wing is a run of thin sections that
//! change smoothly, and its root is where that ends. Whether a limb is worth a stack of its own is
//! decided elsewhere, by its cost.

mod attitude;
mod cell;
mod limb;
mod names;
mod pods;
mod runs;
mod scan;
mod wings;

pub(crate) use attitude::{Attitude, attitude};
pub(crate) use limb::Limb;
pub(crate) use names::{names, top};
pub(crate) use pods::pods;

use crate::model::Intent;

/// The flying surfaces, each found once; of a pair, only the one on the mirror's positive side.
pub(super) fn surfaces(model: &Intent, attitude: &Attitude) -> Vec<Limb> {
    let mut found = wings::wings(model, attitude);
    found.sort_by(|a, b| (b.fitness * b.volume).total_cmp(&(a.fitness * a.volume)));
    let mut kept: Vec<Limb> = Vec::new();
    for limb in found {
        if !kept.iter().any(|other| other.holds(&limb.middle) || limb.holds(&other.middle)) {
            kept.push(limb);
        }
    }
    kept
}
