//! Sections of a mesh, whatever its faults.
//!
//! Seams are closed, and flipped facets are turned to agree with their neighbours. Each section's
//! segments are then chained, gaps are closed between the nearest loose ends, and the rings are
//! filled by the non-zero rule, which merges overlapping shells and keeps holes and islands in holes.
//! A vertex that lies exactly on a plane counts as below it.

mod adjacency;
mod bins;
mod chain;
mod nesting;
mod orient;
mod rims;
mod seams;

use nalgebra::{Matrix4, Point3};

use adjacency::Adjacency;
use bins::Bins;
use chain::Segment;

use super::mesh::Mesh;
use super::skin::section_under;
use super::solid::{Facet, Solid};
use crate::geometry::{Point, Region, Ring, simplified};
use crate::job::{Repair, Warning};

/// Sections are kept to this many millimetres: a quarter of the tolerance of the cut, yet
/// enough to drop most corners of a scanned mesh.
const TOLERANCE: f64 = 0.005;

/// What was wrong with the mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Repairs {
    pub(crate) flipped_facets: usize,
    pub(crate) doubled_facets: usize,
    pub(crate) open_edges: usize,
    pub(crate) short_rims: usize,
    pub(crate) crossing_contours: usize,
}

/// A mesh in the stack frame, ready to give its section at any height.
pub(crate) struct Slicer {
    mesh: Mesh,
    bins: Bins,
    /// Solid and hole alternate with nesting, whichever way the facets face.
    by_nesting: bool,
    /// The depth by which every section is set in.
    skin: Option<f64>,
    pub(crate) repairs: Repairs,
}

impl Repairs {
    pub(crate) fn warnings(self) -> impl Iterator<Item = Warning> {
        let counts = [
            (Repair::FlippedFacet, self.flipped_facets),
            (Repair::DoubledFacet, self.doubled_facets),
            (Repair::ShortRim, self.short_rims),
            (Repair::CrossingContour, self.crossing_contours),
            (Repair::OpenEdge, self.open_edges),
        ];
        let made = counts.into_iter().filter(|&(_, count)| count > 0);
        made.map(|(repair, count)| Warning::Repaired { repair, count })
    }
}

impl Slicer {
    /// For a mesh in the stack frame, which may be one layer that is cut `in_place`.
    pub(crate) fn new(mesh: Mesh, in_place: bool) -> Slicer {
        let (low, high) = mesh.bounds();
        if in_place { Slicer::walls(mesh, [low.z, high.z]) } else { Slicer::solid(mesh) }
    }

    /// For a solid model.
    fn solid(mut mesh: Mesh) -> Slicer {
        let index = |mesh: &Mesh| rayon::join(|| Adjacency::new(mesh), || Bins::new(mesh));
        let (mut adjacency, mut bins) = index(&mesh);
        if seams::close(&mut mesh, &adjacency) {
            (adjacency, bins) = index(&mesh);
        }
        let repairs = orient::mend(&mut mesh, &adjacency);
        let bins = if repairs.doubled_facets > 0 { Bins::new(&mesh) } else { bins };
        Slicer { bins, mesh, by_nesting: false, skin: None, repairs }
    }

    /// For one layer that may be side walls alone. Their rims are extended to `faces`.
    fn walls(mut mesh: Mesh, faces: [f64; 2]) -> Slicer {
        let seamed = Adjacency::new(&mesh);
        seams::close(&mut mesh, &seamed);
        rims::uncap(&mut mesh, faces);
        let adjacency = Adjacency::new(&mesh);
        let mended = orient::mend(&mut mesh, &adjacency);
        let (rim_edges, short_rims) = rims::extend(&mut mesh, faces);
        let open_edges = mended.open_edges - rim_edges;
        let repairs = Repairs { flipped_facets: 0, open_edges, short_rims, ..mended };
        let mut slicer =
            Slicer { bins: Bins::new(&mesh), mesh, by_nesting: true, skin: None, repairs };
        slicer.repairs.crossing_contours =
            nesting::crossings(&slicer.rings(faces[0].midpoint(faces[1])));
        slicer
    }

    /// The mended mesh in another frame, for sections between two heights of that frame.
    pub(crate) fn turned(&self, matrix: &Matrix4<f64>, [low, high]: [f64; 2]) -> Slicer {
        let vertices: Vec<_> =
            self.mesh.vertices.iter().map(|v| matrix.transform_point(v)).collect();
        let reaches = |facet: &[u32; 3]| {
            let heights = facet.map(|index| vertices[index as usize].z);
            heights.iter().any(|&z| z >= low) && heights.iter().any(|&z| z <= high)
        };
        let facets = self.mesh.facets.iter().copied().filter(reaches).collect();
        let mesh = Mesh { vertices, facets };
        Slicer { bins: Bins::new(&mesh), mesh, ..*self }
    }

    /// For what lies under a skin, if there is one.
    pub(crate) fn under_skin(self, skin: Option<f64>) -> Slicer {
        Slicer { skin, ..self }
    }

    /// The mesh as mended.
    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    fn rings(&self, z: f64) -> Vec<Ring> {
        let crossing = self.bins.between(z, z).filter_map(|facet| self.segment(facet, z));
        chain::rings(crossing.collect()).iter().map(|ring| simplified(ring, TOLERANCE)).collect()
    }

    fn segment(&self, facet: u32, z: f64) -> Option<Segment> {
        let indices = self.mesh.facets[facet as usize];
        let corners = self.mesh.corners(indices);
        // The corners at which a side begins that falls through the plane, and one that rises.
        let (falling, rising) = match (corners[0].z > z, corners[1].z > z, corners[2].z > z) {
            (true, false, false) => (0, 2),
            (false, true, false) => (1, 0),
            (false, false, true) => (2, 1),
            (false, true, true) => (2, 0),
            (true, false, true) => (0, 1),
            (true, true, false) => (1, 2),
            _ => return None,
        };
        let end = |low: usize, high: usize| {
            let (a, b) = (corners[low], corners[high]);
            let point = a + (b - a) * ((z - a.z) / (b.z - a.z));
            let edge = u64::from(indices[low]) << 32 | u64::from(indices[high]);
            (edge, Point::new(point.x, point.y))
        };
        Some(Segment { from: end((falling + 1) % 3, falling), to: end(rising, (rising + 1) % 3) })
    }
}

impl Solid for Slicer {
    fn section(&self, z: f64) -> Region {
        let whole = |z: f64| {
            let rings = self.rings(z);
            if self.by_nesting { nesting::filled(&rings) } else { Region::non_zero(&rings) }
        };
        self.skin.map_or_else(|| whole(z), |depth| section_under(whole, z, [depth; 2]))
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.bins.bounds
    }

    fn facets_between(&self, low: f64, high: f64) -> Vec<Facet> {
        if self.skin.is_some() {
            return Vec::new();
        }
        let mut facets: Vec<u32> = self.bins.between(low, high).collect();
        facets.sort_unstable();
        facets.dedup();
        let corners = facets.into_iter().map(|f| self.mesh.corners(self.mesh.facets[f as usize]));
        corners.filter(|c| c.iter().any(|p| p.z > low) && c.iter().any(|p| p.z < high)).collect()
    }
}

#[cfg(test)]
mod tests;
