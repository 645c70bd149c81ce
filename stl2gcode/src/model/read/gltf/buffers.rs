//! Loads the buffers of a glTF file: its own, and those in files beside it.

use std::cell::Cell;
use std::io::{self, Read};
use std::path::{Component, Path};

use draco_gltf::{DecodeLimits, Import, ImportOptions, ResourceLimits};
use percent_encoding::percent_decode_str;

use crate::model::files::Source;
use crate::model::objects::plain_name;
use crate::model::read::gltf_error::GltfError;
use crate::model::read::limits::{MOST_BYTES, MOST_FACETS};

/// Opens a file by its name from the model's folder.
pub(crate) type Beside<'a> = &'a dyn Fn(&Path) -> io::Result<Box<dyn Source>>;

pub(super) fn import(bytes: &[u8], beside: Beside) -> Result<Import, GltfError> {
    // The library's own error has no room for ours.
    let refusal = Cell::new(None);
    let resolver = |uri: &str| {
        buffer(uri, beside).map_err(|why| {
            refusal.set(Some(why));
            draco_gltf::GltfError::ExternalResourceDenied(uri.into())
        })
    };
    let most = Some(MOST_BYTES as usize);
    let options = ImportOptions {
        resolver: Some(&resolver),
        limits: ResourceLimits {
            max_resource_bytes: most,
            max_total_buffer_bytes: most,
            ..Default::default()
        },
        draco_decode_limits: DecodeLimits::default()
            .with_max_faces(MOST_FACETS)
            .with_max_decoded_bytes(MOST_BYTES),
        ..ImportOptions::default()
    };
    draco_gltf::import_slice_with_options(bytes, &options)
        .map_err(|why| refusal.take().unwrap_or_else(|| GltfError::damaged(why)))
}

fn buffer(uri: &str, beside: Beside) -> Result<Vec<u8>, GltfError> {
    let name = percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    let stays = |step| matches!(step, Component::Normal(_) | Component::CurDir);
    if name.contains(':') || !Path::new(&name).components().all(stays) {
        return Err(GltfError::Elsewhere(plain_name(uri)));
    }
    let mut bytes = Vec::new();
    match beside(Path::new(&name)).and_then(|mut source| source.read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(cause) => Err(GltfError::Buffer { file: plain_name(&name), cause: cause.to_string() }),
    }
}
