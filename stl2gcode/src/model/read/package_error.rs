//! Why a 3MF file is not read, and the limits on what is.

use super::limits::{COPY, DEEPEST, MOST_BYTES, MOST_FACETS, MOST_PLACED};

/// A slicer's project has a few for each object.
pub(super) const MOST_FILES: usize = 100_000;

/// Meshes pack to between a fourth and a thirtieth. Only padding packs much further.
pub(super) const MOST_PACKING: u64 = 200;

#[derive(Debug, thiserror::Error)]
pub(crate) enum PackageError {
    #[error("this is a 3MF file or another ZIP archive, but it is truncated or corrupt; {COPY}")]
    Broken,
    #[error("this is a ZIP archive, and not a 3MF file; unpack it, and name the model in it")]
    OtherArchive,
    #[error("the archive has over {MOST_FILES} files, which is the limit; export the model alone")]
    ManyFiles,
    #[error(
        "{file} would take the unpacked model to {} MB, over the limit of {} GB; export it with \
         fewer facets",
        bytes / 1_000_000, MOST_BYTES / 1_000_000_000
    )]
    Large { file: String, bytes: u64 },
    #[error(
        "{file} would unpack to {times} times its size, over the limit of {MOST_PACKING}, which \
         no model does; {COPY}"
    )]
    Bomb { file: String, times: u64 },
    #[error(
        "it holds only a printer's toolpaths, and no model; save the project in the slicer, \
         and not the sliced plate"
    )]
    Sliced,
    #[error(
        "every object in it is switched off; make one printable in the slicer, and save it again"
    )]
    SwitchedOff,
    #[error("the archive lacks {0}, which holds part of the model; {COPY}")]
    Missing(String),
    #[error("{0} is encrypted, or packed in a way that 3MF does not allow; export the model again")]
    Locked(String),
    #[error("{file}, near byte {byte}: {cause}; {COPY}")]
    Damaged { file: String, byte: u64, cause: String },
    #[error(
        "the model needs the 3MF extension `{0}`, which is not read here; export it as a plain mesh"
    )]
    Extension(String),
    #[error("{file} has no object {id}, and the model places it; {COPY}")]
    NoObject { file: String, id: u32 },
    #[error("object {0} is a component of itself, so that its nesting has no end; {COPY}")]
    Circle(u32),
    #[error(
        "components are nested over {DEEPEST} deep, which is the limit; export the model as one mesh"
    )]
    Deep,
    #[error(
        "its nested components place over {MOST_PLACED} objects or {MOST_FACETS} facets, which \
         is the limit; export fewer"
    )]
    Crowded,
}
