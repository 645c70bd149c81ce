//! Puts each mesh of a build in its place, under the names of the objects that hold it.

use std::collections::BTreeSet;

use nalgebra::{Matrix4, Point3};

use super::node::{Component, Node};
use super::project::{Piece, Role};
use crate::job::Warning;
use crate::model::mesh::Mesh;
use crate::model::objects::{plain_name, some_of};
use crate::model::read::error::ReadError;
use crate::model::read::weld::{Model, Welder};

#[derive(Default)]
pub(super) struct Placer {
    welder: Welder,
    /// The names of the objects around what is being placed.
    path: Vec<u32>,
    /// How many of those are a plate's, and no object's.
    plates: usize,
    /// What is not the model, and so is left out.
    passed_over: BTreeSet<(Role, String)>,
    /// Each with the outermost object that holds it.
    negatives: Vec<(Option<u32>, (String, Mesh))>,
}

impl Placer {
    pub(super) fn new(facets: usize) -> Placer {
        let mut welder = Welder::default();
        welder.reserve(facets);
        Placer { welder, ..Placer::default() }
    }

    pub(super) fn build(
        mut self,
        items: &[Component],
        plates: &[Option<u32>],
    ) -> Result<Model, ReadError> {
        let mut named = BTreeSet::new();
        for (item, plate) in items.iter().zip(plates) {
            self.path =
                Vec::from_iter(plate.map(|number| self.welder.name(&format!("plate-{number}"))));
            self.plates = self.path.len();
            named.extend(self.path.first().copied());
            self.components(std::slice::from_ref(item), &Matrix4::identity())?;
        }
        let names = |role| {
            let own = self.passed_over.iter().filter(|(own, _)| *own == role);
            let names: Vec<&str> = own.map(|(_, name)| name.as_str()).collect();
            (!names.is_empty()).then(|| some_of(&names))
        };
        let aids = names(Role::Aid).map(|names| Warning::PrintingAids { names });
        let mut model = self.welder.finish(Vec::from_iter(aids))?;
        (model.objects.owners, model.negatives) = self.negatives.into_iter().unzip();
        model.objects.plates = named;
        Ok(model)
    }

    fn components(&mut self, all: &[Component], outer: &Matrix4<f64>) -> Result<(), ReadError> {
        for Component { node, matrix, piece } in all {
            let noted = piece.as_ref().unwrap_or(&node.own);
            let name = named(noted).or(named(&node.own));
            // An only component needs no name of its own to be chosen by.
            let number = (all.len() > 1 || self.path.len() == self.plates).then_some(node.id);
            let name = name.or(number.map(|id| format!("object-{id}")));
            self.within(name, noted.role, node, |placer| placer.node(node, &(outer * matrix)))?;
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, matrix: &Matrix4<f64>) -> Result<(), ReadError> {
        // A mirror image would face inwards.
        let is_mirrored = matrix.fixed_view::<3, 3>(0, 0).determinant() < 0.0;
        let corner = |index: u32| -> [f32; 3] {
            let point = matrix.transform_point(&Point3::from(node.vertices[index as usize]));
            point.coords.cast::<f32>().into()
        };
        let number = node.id.into();
        let refuse = |_, value| ReadError::Coordinate { place: "object", number, value };
        for (range, piece) in &node.volumes {
            self.within(named(piece), piece.role, node, |placer| {
                placer.welder.begin(placer.path.clone());
                node.triangles[range.clone()].iter().try_for_each(|&[a, b, c]| {
                    let facet = if is_mirrored { [a, c, b] } else { [a, b, c] };
                    placer.welder.add(facet.map(corner), refuse)
                })
            })?;
        }
        self.components(&node.components, matrix)
    }

    /// Calls `place` under one more name, if what it places is part of the model.
    fn within(
        &mut self,
        name: Option<String>,
        role: Role,
        node: &Node,
        place: impl FnOnce(&mut Placer) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        if role != Role::Solid {
            let name = name.unwrap_or(format!("object-{}", node.id));
            self.passed_over.insert((role, name.clone()));
            return if role == Role::Negative { self.negative(name, place) } else { Ok(()) };
        }
        let depth = self.path.len();
        self.path.extend(name.map(|name| self.welder.name(&name)));
        place(self)?;
        self.path.truncate(depth);
        Ok(())
    }

    /// Makes a mesh of its own of what `place` places.
    fn negative(
        &mut self,
        name: String,
        place: impl FnOnce(&mut Placer) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut apart = Placer::default();
        place(&mut apart)?;
        match apart.welder.finish(Vec::new()) {
            Ok(model) => {
                self.negatives.push((self.path.get(self.plates).copied(), (name, model.mesh)))
            }
            // What has no volume takes nothing away.
            Err(ReadError::NoFacets | ReadError::Flat) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

fn named(piece: &Piece) -> Option<String> {
    piece.name.as_deref().map(plain_name).filter(|name| !name.is_empty())
}
