//! Joins facets at the vertices that they share exactly.

use super::error::{MOST_FACETS, ReadError, is_coordinate};
use super::table::{Key, VertexTable};
use crate::job::Warning;
use crate::model::mesh::Mesh;
use crate::model::objects::Objects;
use crate::model::wing::Wing;

/// Corners looked up together: enough to overlap the waits, while their slots stay in the cache.
const BATCH: usize = 3 * 128;

#[derive(Debug, Default)]
pub(crate) struct Model {
    pub(crate) mesh: Mesh,
    /// What a slicer takes out of `mesh`, each by its name and in the same coordinates.
    pub(crate) negatives: Vec<(String, Mesh)>,
    /// As counted in the file, with those that have no area.
    pub(crate) facets: usize,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) objects: Objects,
    /// The millimetres in the unit that the file declares. If it does, the mesh is in millimetres.
    pub(crate) unit: Option<f64>,
    /// Its stations, if it comes from a wing file.
    pub(crate) wing: Option<Wing>,
}

#[derive(Default)]
pub(super) struct Welder {
    mesh: Mesh,
    table: VertexTable,
    /// The corners of facets that are not yet in the mesh.
    pending: Vec<Key>,
    facets: usize,
    objects: Objects,
    /// The names of the facets that are being added, and the count of those before them.
    run: (Vec<u32>, usize),
}

impl Welder {
    pub(super) fn reserve(&mut self, facets: usize) {
        // A closed mesh has half as many vertices as facets, and an open one a few more.
        let vertices = facets / 2 + facets / 32;
        self.mesh.facets.reserve(facets);
        self.mesh.vertices.reserve(vertices);
        self.table.reserve(vertices);
    }

    /// What stands for this name in a path.
    pub(super) fn name(&mut self, name: &str) -> u32 {
        self.objects.number(name)
    }

    /// The facets that follow belong to these objects, from the outermost inwards.
    pub(super) fn begin(&mut self, path: Vec<u32>) {
        let (ended, before) = std::mem::replace(&mut self.run, (path, self.facets));
        let end = self.mesh.facets.len() + self.pending.len() / 3;
        self.objects.add_run(ended, end, self.facets - before);
    }

    /// `refuse` makes the error for a coordinate that no model has, from its corner and value.
    pub(super) fn add(
        &mut self,
        corners: [[f32; 3]; 3],
        refuse: impl Fn(usize, f32) -> ReadError,
    ) -> Result<(), ReadError> {
        for (place, &value) in corners.as_flattened().iter().enumerate() {
            if !is_coordinate(value) {
                return Err(refuse(place / 3, value));
            }
        }
        self.push(corners)
    }

    /// Adds a facet whose coordinates are known to be sound.
    pub(super) fn push(&mut self, corners: [[f32; 3]; 3]) -> Result<(), ReadError> {
        self.facets += 1;
        if self.facets as u64 > MOST_FACETS {
            return Err(ReadError::TooMany);
        }
        let (a, b, c) = (Key::new(corners[0]), Key::new(corners[1]), Key::new(corners[2]));
        if a != b && b != c && c != a {
            self.pending.extend([a, b, c]);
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
        if self.mesh.is_flat() {
            return Err(ReadError::Flat);
        }
        self.begin(Vec::new());
        self.objects.name_the_rest();
        let Welder { mesh, facets, objects, .. } = self;
        Ok(Model { mesh, facets, warnings, objects, ..Model::default() })
    }

    fn weld_pending(&mut self) {
        let Mesh { vertices, facets } = &mut self.mesh;
        let mut numbers = Vec::with_capacity(self.pending.len());
        self.table.number(&self.pending, |key, number| {
            if number as usize == vertices.len() {
                vertices.push(key.point());
            }
            numbers.push(number);
        });
        facets.extend_from_slice(numbers.as_chunks().0);
        self.pending.clear();
    }
}
