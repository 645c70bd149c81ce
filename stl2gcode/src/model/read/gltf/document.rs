//! What the JSON of a glTF file says of its nodes, and where it places each.

use std::collections::BTreeMap;

use gcode_spec::text_of;
use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use serde::Deserialize;

use crate::model::objects::plain_name;
use crate::model::read::gltf_error::GltfError;
use crate::model::read::limits::{DEEPEST, MOST_PLACED};

/// The extensions that are followed, or that leave the shape alone, by a part of their names.
const EXTENSIONS: [&str; 9] = [
    "_draco_mesh_compression",
    "_meshopt_compression",
    "_mesh_quantization",
    "_mesh_gpu_instancing",
    "_node_visibility",
    "_materials_",
    "_texture_",
    "_lights_",
    "_technique",
];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Document {
    scene: usize,
    scenes: Vec<Scene>,
    pub(super) nodes: Vec<Node>,
    pub(super) meshes: Vec<Mesh>,
    pub(super) skins: Vec<Skin>,
}

/// What decides whether the rest can be read.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Head {
    asset: Option<Asset>,
    extensions_required: Vec<String>,
}

#[derive(Deserialize)]
struct Asset {
    version: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Scene {
    nodes: Vec<usize>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Node {
    pub(super) name: String,
    children: Vec<usize>,
    pub(super) mesh: Option<usize>,
    pub(super) skin: Option<usize>,
    pub(super) weights: Option<Vec<f64>>,
    matrix: Option<[f64; 16]>,
    translation: [f64; 3],
    rotation: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
    pub(super) extensions: Extensions,
}

#[derive(Default, Deserialize)]
pub(super) struct Extensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub(super) copies: Option<Copies>,
    #[serde(rename = "KHR_node_visibility")]
    visibility: Option<Visibility>,
}

#[derive(Deserialize)]
pub(super) struct Copies {
    pub(super) attributes: BTreeMap<String, usize>,
}

#[derive(Deserialize)]
struct Visibility {
    visible: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Mesh {
    pub(super) name: String,
    pub(super) primitives: Vec<serde::de::IgnoredAny>,
    pub(super) weights: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Skin {
    pub(super) joints: Vec<usize>,
    pub(super) inverse_bind_matrices: Option<usize>,
}

/// A node in its place.
pub(super) struct Placing {
    /// The nodes from the outermost down to itself.
    pub(super) path: Vec<usize>,
    pub(super) matrix: Matrix4<f64>,
}

impl Document {
    pub(super) fn read(bytes: &[u8]) -> Result<Document, GltfError> {
        let json =
            text_of(draco_gltf::parse_gltf_container(bytes).map_err(GltfError::damaged)?.json);
        let head: Head = serde_json::from_str(&json).map_err(GltfError::damaged)?;
        let Asset { version } = head.asset.ok_or(GltfError::OtherJson)?;
        if !version.starts_with("2.") {
            return Err(GltfError::Version(plain_name(&version)));
        }
        let is_unread = |name: &&String| !EXTENSIONS.iter().any(|known| name.contains(known));
        match head.extensions_required.iter().find(is_unread) {
            Some(name) => Err(GltfError::Extension(plain_name(name))),
            None => serde_json::from_str(&json).map_err(GltfError::damaged),
        }
    }

    /// Every node that the file's scene shows, in the order of the file.
    pub(super) fn placings(&self) -> Result<Vec<Placing>, GltfError> {
        let (mut placings, top) =
            (Vec::new(), Placing { path: Vec::new(), matrix: Matrix4::identity() });
        self.roots()?.into_iter().try_for_each(|root| self.place(root, &top, &mut placings))?;
        Ok(placings)
    }

    /// A file with no scene shows every node.
    fn roots(&self) -> Result<Vec<usize>, GltfError> {
        if !self.scenes.is_empty() {
            return Ok(item(&self.scenes, "scene", self.scene)?.nodes.clone());
        }
        let mut roots = std::collections::BTreeSet::from_iter(0..self.nodes.len());
        for child in self.nodes.iter().flat_map(|node| &node.children) {
            roots.remove(child);
        }
        Ok(roots.into_iter().collect())
    }

    fn place(
        &self,
        index: usize,
        outer: &Placing,
        all: &mut Vec<Placing>,
    ) -> Result<(), GltfError> {
        let node = item(&self.nodes, "node", index)?;
        match () {
            _ if outer.path.contains(&index) => return Err(GltfError::Circle(index)),
            _ if outer.path.len() == DEEPEST => return Err(GltfError::Deep),
            _ if all.len() as u64 == MOST_PLACED => return Err(GltfError::Crowded),
            _ if node
                .extensions
                .visibility
                .as_ref()
                .is_some_and(|own| own.visible == Some(false)) =>
            {
                return Ok(());
            }
            _ => {}
        }
        let own = match node.matrix {
            Some(columns) => Matrix4::from_column_slice(&columns),
            None => transform(node.translation, node.rotation, node.scale),
        };
        let placing =
            Placing { path: [&outer.path[..], &[index]].concat(), matrix: outer.matrix * own };
        all.push(Placing { path: placing.path.clone(), ..placing });
        node.children.iter().try_for_each(|&child| self.place(child, &placing, all))
    }
}

pub(super) fn item<'a, T>(
    all: &'a [T],
    what: &'static str,
    index: usize,
) -> Result<&'a T, GltfError> {
    all.get(index).ok_or(GltfError::Missing { what, index })
}

pub(super) fn transform(
    shift: [f64; 3],
    turn: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
) -> Matrix4<f64> {
    let turn = turn.and_then(|own| UnitQuaternion::try_new(Quaternion::from(own), 0.0));
    let scale = Matrix4::new_nonuniform_scaling(&scale.unwrap_or([1.0; 3]).into());
    (turn.unwrap_or_default().to_homogeneous() * scale).append_translation(&shift.into())
}
