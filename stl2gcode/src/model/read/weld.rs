//! Joins facets at the vertices that they share exactly.

use crate::job::Warning;
use crate::model::mesh::Mesh;
use nalgebra::Point3;

use super::error::{FARTHEST, MOST_FACETS, ReadError};
use super::table::{Key, VertexTable};

/// Corners looked up together: enough to overlap the waits, while their slots stay in the cache.
const BATCH: usize = 3 * 128;

#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) mesh: Mesh,
    /// As counted in the file, with those that have no area.
    pub(crate) facets: usize,
    pub(crate) warnings: Vec<Warning>,
}

#[derive(Default)]
pub(super) struct Welder {
    mesh: Mesh,
    table: VertexTable,
    /// The corners of facets that are not yet in the mesh.
    pending: Vec<Key>,
    facets: usize,
}

impl Welder {
    pub(super) fn with_capacity(facets: usize) -> Welder {
        let mut welder = Welder::default();
        // A closed mesh has half as many vertices as facets, and an open one a few more.
        let vertices = facets / 2 + facets / 32;
        welder.mesh.facets.reserve(facets);
        welder.mesh.vertices.reserve(vertices);
        welder.table.reserve(vertices);
        welder
    }

    /// `refuse` makes the error for a coordinate that no model has, from its corner and value.
    pub(super) fn add(
        &mut self,
        facet: &stl_io::Triangle,
        refuse: impl Fn(usize, f32) -> ReadError,
    ) -> Result<(), ReadError> {
        let corners = facet.vertices.map(|vertex| vertex.0);
        for (place, &value) in corners.as_flattened().iter().enumerate() {
            if value.is_nan() || value.abs() > FARTHEST {
                return Err(refuse(place / 3, value));
            }
        }
        self.facets += 1;
        if self.facets as u64 > MOST_FACETS {
            return Err(ReadError::TooMany);
        }
        let [a, b, c] = corners;
        if a != b && b != c && c != a {
            // Adding zero turns -0 into 0.
            self.pending.extend(corners.map(|corner| corner.map(|value| (value + 0.0).to_bits())));
        }
        if self.pending.len() >= BATCH {
            self.weld_pending();
        }
        Ok(())
    }

    pub(super) fn finish(mut self, warnings: Vec<Warning>) -> Result<Model, ReadError> {
        self.weld_pending();
        if self.facets == 0 {
            return Err(ReadError::NoFacets);
        }
        let (low, high) = self.mesh.bounds();
        if (high - low).min() <= 0.0 {
            return Err(ReadError::Flat);
        }
        Ok(Model { mesh: self.mesh, facets: self.facets, warnings })
    }

    fn weld_pending(&mut self) {
        let Mesh { vertices, facets } = &mut self.mesh;
        let mut numbers = Vec::with_capacity(self.pending.len());
        self.table.number(&self.pending, |key, number| {
            if number as usize == vertices.len() {
                vertices.push(Point3::from(key.map(|bits| f64::from(f32::from_bits(bits)))));
            }
            numbers.push(number);
        });
        facets.extend_from_slice(numbers.as_chunks().0);
        self.pending.clear();
    }
}
