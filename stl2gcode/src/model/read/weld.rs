//! Joins facets at the vertices that they share exactly.

use rustc_hash::FxHashMap;

use super::error::{MOST_FACETS, ReadError, is_coordinate};
use crate::job::Warning;
use crate::model::mesh::Mesh;
use crate::model::objects::Objects;
use crate::model::wing::Wing;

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
    /// The millimetres in the unit of its format, which is taken if no size is given.
    pub(crate) usual_unit: Option<f64>,
    /// Its stations, if it comes from a wing file.
    pub(crate) wing: Option<Wing>,
}

#[derive(Default)]
pub(super) struct Welder {
    mesh: Mesh,
    /// Of each vertex, by the bits of its coordinates.
    numbers: FxHashMap<[u32; 3], u32>,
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
        self.numbers.reserve(vertices);
    }

    /// What stands for this name in a path.
    pub(super) fn name(&mut self, name: &str) -> u32 {
        self.objects.number(name)
    }

    /// The same for the name of an OBJ's group.
    pub(super) fn group(&mut self, name: &str) -> u32 {
        let number = self.name(name);
        self.objects.groups.insert(number);
        number
    }

    /// The facets that follow belong to these objects, from the outermost inwards.
    pub(super) fn begin(&mut self, path: Vec<u32>) {
        let (ended, before) = std::mem::replace(&mut self.run, (path, self.facets));
        self.objects.add_run(ended, self.mesh.facets.len(), self.facets - before);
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
        // Adding zero turns -0 into 0.
        let [a, b, c] = corners.map(|corner| corner.map(|value| (value + 0.0).to_bits()));
        if a != b && b != c && c != a {
            let facet = [a, b, c].map(|bits| self.number(bits));
            self.mesh.facets.push(facet);
        }
        Ok(())
    }

    pub(super) fn finish(mut self, warnings: Vec<Warning>) -> Result<Model, ReadError> {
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

    fn number(&mut self, bits: [u32; 3]) -> u32 {
        *self.numbers.entry(bits).or_insert_with(|| {
            self.mesh.vertices.push(bits.map(|own| f64::from(f32::from_bits(own))).into());
            self.mesh.vertices.len() as u32 - 1
        })
    }
}
