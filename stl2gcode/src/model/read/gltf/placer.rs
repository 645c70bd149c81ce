//! Puts each mesh of a glTF file in its places, under the names of the nodes that hold it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use draco_gltf::{Import, MeshIndex, PrimitiveIndex};
use nalgebra::{Matrix4, Point3};

use super::document::{Copies, Document, Placing, Skin, item, transform};
use super::numbers::{accessor, attribute, triangles};
use crate::model::objects::plain_name;
use crate::model::read::error::ReadError;
use crate::model::read::gltf_error::GltfError;
use crate::model::read::limits::{MOST_FACETS, MOST_PLACED};
use crate::model::read::weld::{Model, Welder};

struct Primitive {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[usize; 3]>,
    /// For each vertex, the joints that move it and their weights.
    bonds: Option<[Vec<[f64; 4]>; 2]>,
}

pub(super) fn model(
    document: &Document,
    placings: &[Placing],
    import: &Import,
) -> Result<Model, ReadError> {
    let (mut meshes, mut shown, mut counts) = (BTreeMap::new(), Vec::new(), [0; 2]);
    // All is counted before anything is placed.
    for placing in placings {
        let node = &document.nodes[last(placing)];
        let Some(index) = node.mesh else { continue };
        let mesh = item(&document.meshes, "mesh", index)?;
        if node.weights.as_ref().unwrap_or(&mesh.weights).iter().any(|&weight| weight != 0.0) {
            Err(GltfError::Morphed(index))?;
        }
        if let Entry::Vacant(place) = meshes.entry(index) {
            let each = (0..mesh.primitives.len()).map(|own| primitive(import, index, own));
            let all = each.collect::<Result<Vec<_>, _>>();
            place.insert(
                all.map_err(|cause| GltfError::Mesh { mesh: index, cause: plain_name(&cause) })?,
            );
        }
        let copies = node
            .extensions
            .copies
            .as_ref()
            .map_or(Ok(vec![Matrix4::identity()]), |own| copies(own, import))?;
        let facets: usize = meshes[&index]
            .iter()
            .map(|own| own.triangles.len().max(own.vertices.len() / 3).max(1))
            .sum();
        counts = [counts[0] + copies.len() as u64, counts[1] + copies.len() as u64 * facets as u64];
        if counts[0] > MOST_PLACED || counts[1] > MOST_FACETS {
            Err(GltfError::Crowded)?;
        }
        shown.push((placing, index, copies));
    }
    let (mut welder, mut skins) = (Welder::default(), BTreeMap::new());
    for (placing, index, copies) in shown {
        let path = names(document, placing, index).iter().map(|name| welder.name(name)).collect();
        welder.begin(path);
        let skin = document.nodes[last(placing)].skin;
        if let Some(skin) = skin.filter(|skin| !skins.contains_key(skin)) {
            skins.insert(skin, joints(item(&document.skins, "skin", skin)?, placings, import)?);
        }
        let joints = skin.map_or(&[][..], |skin| &skins[&skin]);
        for (copy, primitive) in
            copies.iter().flat_map(|copy| meshes[&index].iter().map(move |own| (copy, own)))
        {
            primitive.place(&(placing.matrix * copy), joints, index, &mut welder)?;
        }
    }
    welder.finish(Vec::new())
}

fn last(placing: &Placing) -> usize {
    placing.path[placing.path.len() - 1]
}

/// A node that has no name of its own takes its mesh's.
fn names(document: &Document, placing: &Placing, mesh: usize) -> Vec<String> {
    let name = |&index: &usize| plain_name(&document.nodes[index].name);
    let mut names = Vec::from_iter(placing.path.iter().map(name));
    if names.last().is_some_and(String::is_empty) {
        let own = plain_name(&document.meshes[mesh].name);
        names.push(if own.is_empty() { format!("node-{}", last(placing)) } else { own });
    }
    names.retain(|name| !name.is_empty());
    names
}

fn primitive(import: &Import, mesh: usize, index: usize) -> Result<Primitive, String> {
    let geometry = import
        .read_primitive(PrimitiveIndex::new(MeshIndex(mesh), index))
        .map_err(|why| why.to_string())?;
    let vertices = attribute(&geometry, "POSITION")?.unwrap_or_default();
    let bonds = attribute(&geometry, "JOINTS_0")?.zip(attribute(&geometry, "WEIGHTS_0")?);
    Ok(Primitive {
        triangles: triangles(&geometry, vertices.len())?,
        vertices,
        bonds: bonds.map(Into::into),
    })
}

/// Where one node shows its mesh many times, the place of each copy within it.
fn copies(Copies { attributes }: &Copies, import: &Import) -> Result<Vec<Matrix4<f64>>, GltfError> {
    let triples = |name: &str| {
        attributes.get(name).map_or(Ok(Vec::new()), |&index| accessor::<3>(import, index))
    };
    let (shifts, scales) = (triples("TRANSLATION")?, triples("SCALE")?);
    let turns =
        attributes.get("ROTATION").map_or(Ok(Vec::new()), |&index| accessor(import, index))?;
    let count = shifts.len().max(scales.len()).max(turns.len()).min(MOST_PLACED as usize + 1);
    let copy = |k: usize| {
        transform(
            shifts.get(k).copied().unwrap_or_default(),
            turns.get(k).copied(),
            scales.get(k).copied(),
        )
    };
    Ok((0..count).map(copy).collect())
}

/// How each joint of a skin moves the vertices that are bound to it, in the pose that was saved.
fn joints(
    skin: &Skin,
    placings: &[Placing],
    import: &Import,
) -> Result<Vec<Matrix4<f64>>, GltfError> {
    let binds =
        skin.inverse_bind_matrices.map_or(Ok(Vec::new()), |index| accessor::<16>(import, index))?;
    let places = BTreeMap::from_iter(placings.iter().map(|own| (last(own), own.matrix)));
    let joint = |(k, &index): (usize, &usize)| {
        let place = places.get(&index).ok_or(GltfError::Missing { what: "joint", index })?;
        Ok(binds.get(k).map_or(*place, |bind| place * Matrix4::from_column_slice(bind)))
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

impl Primitive {
    /// Its `joints`, if it has any, place it instead of the `matrix`.
    fn place(
        &self,
        matrix: &Matrix4<f64>,
        joints: &[Matrix4<f64>],
        mesh: usize,
        welder: &mut Welder,
    ) -> Result<(), ReadError> {
        let mover = |vertex: usize| {
            let Some([bound, weights]) = self.bonds.as_ref().filter(|_| !joints.is_empty()) else {
                return *matrix;
            };
            let pulls = bound
                .get(vertex)
                .into_iter()
                .flatten()
                .zip(weights.get(vertex).into_iter().flatten());
            pulls.filter_map(|(&joint, &weight)| Some(joints.get(joint as usize)? * weight)).sum()
        };
        let place = |(index, &vertex): (usize, &[f64; 3])| -> [f32; 3] {
            mover(index).transform_point(&Point3::from(vertex)).coords.cast::<f32>().into()
        };
        let placed = Vec::from_iter(self.vertices.iter().enumerate().map(place));
        let refuse = |_, value| ReadError::Coordinate { place: "mesh", number: mesh as u64, value };
        self.triangles.iter().try_for_each(|&[a, b, c]| {
            // A mirror image would face inwards.
            let is_mirrored = mover(a).fixed_view::<3, 3>(0, 0).determinant() < 0.0;
            welder.add(
                if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|index| placed[index]),
                refuse,
            )
        })
    }
}
