//! A stack's share of the model: what lies in its cell, and in no earlier stack's.
//!
//! The mesh is never cut. Each section is clipped instead, which works on a dirty mesh too, and
//! the shares always add up to the model.

use nalgebra::{Matrix4, Point3};

use super::intent::Intent;
use super::mesh::{Mesh, box_around};
use super::solid::{Facet, Solid};
use crate::geometry::{HalfSpace, Region, cell_at};

/// A piece narrower than this many millimetres is rounding, where two cells share a side.
const HAIRLINE: f64 = 0.005;

/// The part of space from which a stack takes its share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Claim {
    /// No sides at all is the whole of space.
    pub(crate) cell: Vec<HalfSpace>,
    /// The cells of the earlier stacks.
    pub(crate) taken: Vec<Vec<HalfSpace>>,
}

impl Claim {
    /// The same claim in another frame. `back` takes points of that frame to this one.
    pub(crate) fn seen_through(&self, back: &Matrix4<f64>) -> Claim {
        let seen =
            |cell: &Vec<HalfSpace>| cell.iter().map(|side| side.seen_through(back)).collect();
        Claim { cell: seen(&self.cell), taken: self.taken.iter().map(seen).collect() }
    }

    pub(crate) fn holds(&self, point: &Point3<f64>) -> bool {
        let is_in = |cell: &Vec<HalfSpace>| cell.iter().all(|side| side.beyond(point) <= 0.0);
        is_in(&self.cell) && !self.taken.iter().any(is_in)
    }

    /// What it holds of a section at height `z`.
    pub(crate) fn clip(&self, mut section: Region, z: f64) -> Region {
        let before = section.area();
        if !self.cell.is_empty() {
            section = section.intersection(&cell_at(&self.cell, z));
        }
        let (low, high) = section.bounds();
        for taken in self.taken.iter().map(|cell| cell_at(cell, z)) {
            let (from, to) = taken.bounds();
            if from < high && low < to {
                section = section.minus(&taken);
            }
        }
        if section.area() == before {
            return section;
        }
        let wide =
            section.split().filter(|piece| 2.0 * piece.area() > HAIRLINE * piece.perimeter());
        Region { pieces: wide.flat_map(|piece| piece.pieces).collect() }
    }

    /// What it holds of a facet, as convex polygons. Those that only lie on its border are left out.
    fn pieces(&self, facet: &Facet) -> Vec<Vec<Point3<f64>>> {
        let is_out = |side: &HalfSpace, polygon: &[Point3<f64>]| {
            polygon.iter().all(|corner| side.beyond(corner) > -HAIRLINE)
        };
        if self.cell.iter().any(|side| is_out(side, facet)) {
            return Vec::new();
        }
        let mut pieces = vec![self.cell.iter().fold(facet.to_vec(), |rest, side| side.clip(&rest))];
        for cell in &self.taken {
            let outside = |mut rest: Vec<Point3<f64>>| {
                if cell.iter().any(|side| rest.iter().all(|corner| side.beyond(corner) > HAIRLINE))
                {
                    return vec![rest];
                }
                let mut found = Vec::new();
                for side in cell {
                    let beyond = side.opposite();
                    found.extend((!is_out(&beyond, &rest)).then(|| beyond.clip(&rest)));
                    rest = side.clip(&rest);
                }
                found
            };
            pieces = pieces.into_iter().flat_map(outside).collect();
        }
        pieces.retain(|piece| piece.len() > 2);
        pieces
    }

    /// The corners of all that it holds of a mesh's surface.
    pub(crate) fn corners(&self, mesh: &Mesh) -> Vec<Point3<f64>> {
        if self.cell.is_empty() && self.taken.is_empty() {
            return mesh.vertices.clone();
        }
        mesh.facets.iter().flat_map(|&facet| self.pieces(&mesh.corners(facet))).flatten().collect()
    }
}

/// In the stack's frame.
pub(crate) struct Share {
    model: Intent,
    claim: Claim,
    bounds: (Point3<f64>, Point3<f64>),
}

impl Share {
    /// `claim` and `corners`, which are those of the claim, are in the frame of `model`. `to_stack`
    /// takes that frame to the stack's.
    pub(crate) fn new(
        model: &Intent,
        claim: &Claim,
        corners: &[Point3<f64>],
        to_stack: &Matrix4<f64>,
    ) -> Share {
        let bounds = box_around(corners.iter().map(|corner| to_stack.transform_point(corner)));
        Share {
            model: model.turned(to_stack, [bounds.0.z, bounds.1.z]),
            claim: claim.seen_through(&to_stack.try_inverse().unwrap_or_default()),
            bounds,
        }
    }

    /// The heights of the level sides of its cell and of the earlier ones.
    pub(crate) fn borders(&self) -> impl Iterator<Item = f64> {
        let sides = self.claim.cell.iter().chain(self.claim.taken.iter().flatten());
        sides.filter(|side| side.normal.xy().norm() < 1e-9).map(|side| side.offset / side.normal.z)
    }

    /// The heights at which it may have a level face, rising.
    pub(crate) fn ledges(&self) -> Vec<f64> {
        self.model.ledges()
    }
}

impl Solid for Share {
    fn section(&self, z: f64) -> Region {
        match (self.bounds.0.z..=self.bounds.1.z).contains(&z) {
            true => self.claim.clip(self.model.section(z), z),
            false => Region::default(),
        }
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.bounds
    }

    fn facets_between(&self, low: f64, high: f64) -> Vec<Facet> {
        let fan = |piece: Vec<Point3<f64>>| {
            (2..piece.len()).map(move |i| [piece[0], piece[i - 1], piece[i]])
        };
        let facets = self.model.facets_between(low, high);
        facets.iter().flat_map(|facet| self.claim.pieces(facet)).flat_map(fan).collect()
    }
}
