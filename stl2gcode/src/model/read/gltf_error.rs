//! Why a glTF file is not read.

use super::limits::{COPY, DEEPEST, MOST_FACETS, MOST_PLACED};
use crate::model::objects::plain_name;

const PLAIN: &str = "open it in Blender, and export it as GLB or STL";

#[derive(Debug, thiserror::Error)]
pub(crate) enum GltfError {
    #[error("this is JSON, but no glTF file; name the model's file")]
    OtherJson,
    #[error("this is glTF {0}, and only version 2 is read; {PLAIN}")]
    Version(String),
    #[error("the model needs the glTF extension `{0}`, which is not read here; {PLAIN}")]
    Extension(String),
    #[error("the glTF file is truncated or corrupt: {0}; {COPY}")]
    Damaged(String),
    #[error("mesh {mesh} is corrupt: {cause}; {COPY}")]
    Mesh { mesh: usize, cause: String },
    #[error("the file places {what} {index}, and has no such {what}; {COPY}")]
    Missing { what: &'static str, index: usize },
    #[error("mesh {0} is drawn morphed, which is not read here; {PLAIN}")]
    Morphed(usize),
    #[error("its buffer `{0}` is not a file beside it, and no other is read; {PLAIN}")]
    Elsewhere(String),
    #[error(
        "its buffer {file} cannot be read: {cause}; download that too, and put it beside the model"
    )]
    Buffer { file: String, cause: String },
    #[error("node {0} lies within itself, so that its nesting has no end; {COPY}")]
    Circle(usize),
    #[error(
        "nodes are nested over {DEEPEST} deep, which is the limit; export the model as one mesh"
    )]
    Deep,
    #[error(
        "it places over {MOST_PLACED} nodes or {MOST_FACETS} facets, which is the limit; export fewer"
    )]
    Crowded,
}

impl GltfError {
    pub(super) fn damaged(cause: impl ToString) -> GltfError {
        GltfError::Damaged(plain_name(&cause.to_string()))
    }
}
