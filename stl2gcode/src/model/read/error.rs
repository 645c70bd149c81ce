//! Why a file is not read, and the limits on what is.

use std::io;

use super::gltf_error::GltfError;
pub(super) use super::limits::MOST_FACETS;
pub(super) use super::limits::{COPY, MOST_BYTES};
use super::package_error::PackageError;

/// A kilometre in nanometres. A third of all random bit patterns are larger, so damage to a
/// binary file seldom passes for geometry.
const FARTHEST: f32 = 1e12;

pub(super) fn is_coordinate(value: f32) -> bool {
    value.abs() <= FARTHEST
}

const EXPORT: &str = "export the model again";
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("cannot be read: {0}")]
    Io(io::Error),
    #[error("is a folder; name the model's file")]
    Folder,
    #[error("the file is empty; {COPY}")]
    Empty,
    #[error("the file is corrupt: it begins with nothing but zero bytes; {COPY}")]
    Zeros,
    #[error("this is {what}, not an STL, OBJ, 3MF or glTF; {remedy}")]
    Foreign { what: &'static str, remedy: &'static str },
    #[error("the file is over the limit of {} GB; export it with fewer facets", MOST_BYTES / 1_000_000_000)]
    TooLarge,
    #[error(
        "the header claims {0} facets, over the limit of {MOST_FACETS}: the file is corrupt, \
         or no STL, or needs exporting with fewer facets"
    )]
    ClaimsTooMany(u64),
    #[error("the file has over {MOST_FACETS} facets, which is the limit; export it with fewer")]
    TooMany,
    #[error("the file is truncated: {0} bytes are less than the header of a binary STL; {COPY}")]
    ShortHeader(usize),
    #[error("the file is truncated at facet {facet} of the {claimed} in its header; {COPY}")]
    Truncated { facet: u64, claimed: u64 },
    #[error(
        "the file is corrupt: after facet {claimed}, the last by its header, come {surplus} \
         bytes that are not whole facets; {COPY}"
    )]
    Surplus { claimed: u64, surplus: u64 },
    #[error(
        "the file is corrupt from facet {facet} on: it is a binary STL that was {how} as if it \
         were text; copy it again in binary mode, or {EXPORT}"
    )]
    Mangled { facet: u64, how: &'static str },
    #[error(
        "{place} {number}: the file is corrupt: a vertex has the coordinate {value:e}; {EXPORT}"
    )]
    Coordinate { place: &'static str, number: u64, value: f32 },
    #[error("line {line}: expected {expected}, found `{found}`; mend the line or {EXPORT}")]
    Syntax { line: u64, expected: &'static str, found: String },
    #[error("line {line}: a facet has {count} than three vertices; {EXPORT}, in triangles")]
    Corners { line: u64, count: &'static str },
    #[error("line {line}: the file is truncated inside facet {facet}; {COPY}")]
    Unfinished { line: u64, facet: u64 },
    #[error("line {line}: over the limit of {limit} bytes to a line; {EXPORT}")]
    LongLine { line: u64, limit: usize },
    #[error("line {line}: a face is over the limit of {limit} corners; {EXPORT}, in triangles")]
    ManyCorners { line: u64, limit: usize },
    #[error("line {line}: a face has vertex {index}, but the file has only {count}; {COPY}")]
    NoVertex { line: u64, index: String, count: usize },
    #[error("the file has NURBS surfaces and no faces; {EXPORT}, as a polygon mesh")]
    OnlyCurved,
    #[error(transparent)]
    Package(#[from] PackageError),
    #[error(transparent)]
    Gltf(#[from] GltfError),
    #[error("the file has no facets; select the model before exporting it")]
    NoFacets,
    #[error("the model is flat: its facets enclose no volume; export a solid body")]
    Flat,
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        match error.kind() {
            io::ErrorKind::IsADirectory => ReadError::Folder,
            io::ErrorKind::FileTooLarge => ReadError::TooLarge,
            _ => ReadError::Io(error),
        }
    }
}
