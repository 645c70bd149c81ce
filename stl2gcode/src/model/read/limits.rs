//! What every reader's errors share: the limits on a file, and the remedy for a broken one.

/// Thirty times a fine 3D scan, and about a gigabyte as a mesh.
pub(super) const MOST_FACETS: u64 = 30_000_000;

/// Holds [`MOST_FACETS`] in binary, and about eight million facets as text.
pub(crate) const MOST_BYTES: u64 = 2_000_000_000;

pub(super) const COPY: &str = "copy, download or export it again";

/// Assemblies from CAD are seldom ten deep.
pub(super) const DEEPEST: usize = 64;

/// An aircraft with every rivet placed has fewer objects.
pub(super) const MOST_PLACED: u64 = 200_000;
