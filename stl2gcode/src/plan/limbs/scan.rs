//! The pieces of a model's sections at even steps along one axis.

use nalgebra::{Matrix4, Point3};
use rayon::prelude::*;

use crate::geometry::{Point, Region, Ring, TurnedBox, hull, simplified};
use crate::model::Solid;

/// Steps in the model's longest extent. A fin a thirtieth as high as that still has six.
const STEPS: f64 = 200.0;

/// Pieces are kept to this share of a step.
const FINENESS: f64 = 0.03;

/// Two sides whose sections differ by less than this share only have other facets.
const UNLIKE: f64 = 0.02;

pub(super) struct Scan {
    /// The height of each section, falling.
    pub(super) heights: Vec<f64>,
    pub(super) pieces: Vec<Vec<Piece>>,
    pub(super) pitch: f64,
    /// The model's longest extent.
    pub(super) size: f64,
    /// From the frame of the sections to the model's.
    pub(super) to_model: Matrix4<f64>,
}

/// A connected piece of a section, without its holes.
pub(super) struct Piece {
    pub(super) region: Region,
    pub(super) area: f64,
    pub(super) hull: Ring,
    pub(super) around: TurnedBox,
}

impl Scan {
    /// From the top of the solid down to `lowest`. `shaped` is given each section, and the step.
    pub(super) fn new(
        (solid, to_model): (&dyn Solid, Matrix4<f64>),
        lowest: f64,
        size: f64,
        shaped: impl Fn(Region, f64) -> Region + Sync,
    ) -> Scan {
        let length = solid.bounds().1.z - lowest;
        // The length is often just the size, or half of it, which rounding up would make a tie.
        let count = (length * STEPS / size).round().max(8.0);
        let pitch = length / count;
        let heights: Vec<f64> =
            (0..count as u32).rev().map(|step| lowest + (f64::from(step) + 0.5) * pitch).collect();
        let pieces = |&z: &f64| {
            let outers = solid
                .section(z)
                .pieces
                .into_iter()
                .map(|rings| simplified(&rings[0], FINENESS * pitch));
            let section = shaped(Region::positive(&outers.collect::<Vec<_>>()), size / STEPS);
            section.split().filter_map(Piece::new).collect()
        };
        Scan { pieces: heights.par_iter().map(pieces).collect(), heights, pitch, size, to_model }
    }

    pub(super) fn in_model(&self, point: Point, z: f64) -> Point3<f64> {
        self.to_model.transform_point(&point.push(z).into())
    }

    /// The area that the pieces of one step have within a region.
    pub(super) fn area_within(&self, step: usize, region: &Region) -> f64 {
        self.pieces[step].iter().map(|piece| piece.region.intersection(region).area()).sum()
    }
}

/// A solid together with its image in its own middle plane. A cell that is clear of this is clear of
/// the body on both sides, though the wing sits a little off its middle.
pub(super) struct BothSides<'a>(pub(super) &'a dyn Solid);

impl Solid for BothSides<'_> {
    fn section(&self, z: f64) -> Region {
        let [own, image] = [z, self.bounds().1.z - z].map(|z| self.0.section(z));
        if (own.area() - image.area()).abs() < UNLIKE * own.area() {
            own
        } else {
            own.union(&image)
        }
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.0.bounds()
    }
}

impl Piece {
    fn new(region: Region) -> Option<Piece> {
        let hull = hull(region.rings().flatten().copied());
        Some(Piece { area: region.area(), around: TurnedBox::principal(&hull)?, hull, region })
    }
}
