//! 3MF: a ZIP archive of XML files, which hold meshes and say where each is placed.
//!
//! Coordinates come out in millimetres. Sizes are held against the limits before a file is
//! unpacked, and the facets are counted before any is placed.

mod archive;
mod document;
mod node;
mod placer;
mod project;
mod scene;
mod xml;

use archive::Archive;
use project::Project;
use scene::Scene;

use super::error::ReadError;
use super::package_error::PackageError;
use super::weld::Model;

/// Says which file holds the model.
const RELATIONSHIPS: &str = "_rels/.rels";

/// Where nearly every program puts it.
const USUAL_ROOT: &str = "3D/3dmodel.model";

pub(super) fn read(bytes: &[u8]) -> Result<Model, ReadError> {
    let mut archive = Archive::new(bytes)?;
    let root = root(&mut archive)?;
    let project = Project::read(&mut archive)?;
    Scene::new(archive, project, &root)?.model()
}

fn root(archive: &mut Archive) -> Result<String, PackageError> {
    let mut root = None;
    if archive.has(RELATIONSHIPS) {
        xml::walk(archive, RELATIONSHIPS, |tag| {
            if root.is_none() && tag.text("Type")?.is_some_and(|kind| kind.ends_with("/3dmodel")) {
                root = tag.text("Target")?;
            }
            Ok(())
        })?;
    }
    root.or(archive.has(USUAL_ROOT).then(|| USUAL_ROOT.into())).ok_or(PackageError::OtherArchive)
}
