//! What one group of loops is fitted to: a layer's sections, with gaps the wire cannot enter
//! filled, split into groups that lie too far apart to affect each other.

use rayon::prelude::*;

use super::flats::{Flat, flats};
use crate::geometry::{Outline, Region, simplified};
use crate::model::Layer;
use crate::parts::Rim;
use crate::ruled::{LEVELS, MIDDLE, SLAB};

/// Foam thinner than this many millimetres is melted by the two cuts beside it.
const FILM: f64 = 0.1;

/// The rough steps of a fit see the model to this many millimetres, which is half of their own sag.
const ROUGHLY: f64 = 0.05;

/// A lobe of fewer square millimetres is not worth a part of its own.
const LEAST_LOBE: f64 = 10.0;

/// Depths are taken every so many millimetres along a section, and in no more than so many places.
const SPACING: f64 = 5.0;
const MOST_MARKS: f64 = 200.0;

/// What the wire can do, and what the fit should prefer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    /// The longest lean, from the lower face to the upper, in millimetres.
    pub(crate) reach: f64,
    /// How far the lean may change in a millimetre of travel, before the machine slows the wire.
    pub(crate) easy_swing: f64,
    pub(crate) kerf: f64,
    /// The least distance between two parts of a layer.
    pub(crate) part_gap: f64,
    pub(crate) minds_depth: bool,
    /// Never cut into the target.
    pub(crate) cover: bool,
}

pub(super) struct Target {
    pub(super) sections: Vec<Region>,
    pub(super) outlines: Vec<Outline>,
    /// The same with fewer corners, for every other section.
    pub(super) rough_outlines: Vec<Outline>,
    /// The same with marks along them, if depth is minded.
    pub(super) rims: Vec<Rim>,
    pub(super) flats: Vec<Flat>,
    /// Of the layer.
    pub(super) thickness: f64,
    /// Everything that any section covers.
    pub(super) shadow: Region,
    /// The mean length of the sections' outlines.
    pub(super) perimeter: f64,
}

impl Target {
    fn new(sections: Vec<Region>, shadow: Region, thickness: f64, limits: Limits) -> Target {
        let perimeter = SLAB * sections[1..LEVELS - 1].iter().map(Region::perimeter).sum::<f64>();
        let rough = |own: &Region| Outline::new(own.rings().map(|ring| simplified(ring, ROUGHLY)));
        let rough_outlines = sections.iter().step_by(2).map(rough).collect();
        let outlines = sections.iter().map(Outline::of).collect();
        let minded = if limits.minds_depth { &sections[..] } else { &[] };
        let rims = minded.iter().enumerate().map(|(k, own)| rim(own, k)).collect();
        Target {
            flats: if limits.minds_depth { flats(&sections) } else { Vec::new() },
            rims,
            thickness,
            outlines,
            rough_outlines,
            sections,
            shadow,
            perimeter,
        }
    }
}

/// Section `k` with its marks.
pub(super) fn rim(section: &Region, k: usize) -> Rim {
    Rim::new(
        &Vec::from_iter(section.rings().cloned()),
        (section.perimeter() / MOST_MARKS).max(SPACING),
        1,
        k,
    )
}

/// One target for each group of the layer's pieces. `shadow` is all that the model covers, if
/// that is known.
pub(super) fn targets(layer: &Layer, shadow: Option<&Region>, limits: Limits) -> Vec<Target> {
    let in_tile = |tile: &Region| {
        let sections: Vec<Region> =
            layer.sections.iter().map(|own| own.intersection(tile)).collect();
        grouped(
            &sections,
            shadow.map(|shadow| shadow.intersection(tile)).as_ref(),
            limits,
            layer.span.thickness,
        )
    };
    match layer.tiles.is_empty() {
        true => grouped(&layer.sections, shadow, limits, layer.span.thickness),
        false => layer.tiles.iter().flat_map(in_tile).collect(),
    }
}

fn grouped(
    sections: &[Region],
    shadow: Option<&Region>,
    limits: Limits,
    thickness: f64,
) -> Vec<Target> {
    let mut sections: Vec<Region> = sections.par_iter().map(|s| s.closed(limits.kerf)).collect();
    if !limits.cover
        && parted_at_films(&sections[MIDDLE]).pieces.len() > sections[MIDDLE].pieces.len()
    {
        sections = sections.iter().map(parted_at_films).collect();
    }
    let shadow = shadow.cloned().unwrap_or_else(|| Region::rough_union(&sections));
    // A thin strut at the tilt limit moves this far between two sections, and a loop may
    // stand out a little from the sections that it follows.
    let groups = shadow.simplified(0.2).mitred((limits.reach * SLAB).max(2.0));
    let borders = Outline::of(&groups);
    let group_of_ring: Vec<usize> =
        groups.pieces.iter().enumerate().flat_map(|(g, rings)| vec![g; rings.len()]).collect();
    let mut members = vec![vec![Region::default(); LEVELS + 1]; groups.pieces.len()];
    for (k, region) in sections.into_iter().chain([shadow]).enumerate() {
        for piece in region.pieces {
            if let Some((edge, _)) = borders.nearest(piece[0][0], f64::INFINITY) {
                members[group_of_ring[borders.place_of(edge).0]][k].pieces.push(piece);
            }
        }
    }
    let target = |mut sections: Vec<Region>| {
        let shadow = sections.pop().unwrap_or_default();
        Target::new(sections, shadow, thickness, limits)
    };
    members.into_iter().map(target).collect()
}

/// The section with its lobes apart wherever only a film joins them, so that each becomes a part
/// rather than falling off. Other pieces keep their thin edges.
fn parted_at_films(section: &Region) -> Region {
    let parted = |piece: Region| {
        let cores = piece.mitred(-FILM / 2.0).split();
        let lobes: Vec<Region> = cores.filter(|core| core.area() > LEAST_LOBE).collect();
        match lobes.len() {
            0 | 1 => piece.pieces,
            _ => lobes.iter().flat_map(|lobe| lobe.mitred(FILM / 2.0).pieces).collect(),
        }
    };
    Region { pieces: section.clone().split().flat_map(parted).collect() }
}
