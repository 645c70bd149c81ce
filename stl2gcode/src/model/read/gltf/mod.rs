//! glTF and GLB: a tree of nodes that place meshes, whose numbers lie in buffers.
//!
//! `draco_gltf` finds and unpacks the numbers. Coordinates stay as the file has them, which by the
//! standard is in metres. Materials, textures, cameras, lights and animations are never looked at.

mod buffers;
mod document;
mod numbers;
mod placer;

pub(crate) use buffers::Beside;

use super::error::ReadError;
use super::weld::Model;
use document::Document;

/// The millimetres in the standard's unit.
const METRE: f64 = 1000.0;

pub(super) fn read(bytes: &[u8], beside: Beside) -> Result<Model, ReadError> {
    let document = Document::read(bytes)?;
    let placings = document.placings()?;
    let import = buffers::import(bytes, beside)?;
    Ok(Model { usual_unit: Some(METRE), ..placer::model(&document, &placings, &import)? })
}
