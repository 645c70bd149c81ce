//! What a slicer's project says of its objects: their names, and which meshes are not the model.
//!
//! Bambu Studio and OrcaSlicer make each piece of an object a component. PrusaSlicer keeps them
//! in one mesh, as ranges of its triangles.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::archive::Archive;
use super::xml::{Cause, Tag, walk};
use crate::model::read::package_error::PackageError;

const FILES: [&str; 2] = ["Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"];

/// By the ids of the root file's objects.
#[derive(Default)]
pub(super) struct Project {
    pub(super) objects: FxHashMap<u32, Notes>,
    /// The number of the plate on which an object lies, by its id and the number of its copy.
    pub(super) plates: FxHashMap<[u32; 2], u32>,
}

#[derive(Default)]
pub(super) struct Notes {
    pub(super) name: Option<String>,
    /// By the id of each component's object.
    pub(super) parts: Vec<(u32, Piece)>,
    pub(super) volumes: Vec<(Range<usize>, Piece)>,
}

#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) name: Option<String>,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    #[default]
    Solid,
    /// The slicer takes it out of the rest.
    Negative,
    /// It marks where to print otherwise, or where to put supports.
    Aid,
}

impl Project {
    pub(super) fn read(archive: &mut Archive) -> Result<Project, PackageError> {
        let mut project = Project::default();
        for file in FILES {
            let (mut open, mut laid) = (None, Laid::default());
            if archive.has(file) {
                walk(archive, file, |tag| {
                    if tag.depth == 1 {
                        let id = (tag.name().1 == "object").then(|| tag.numbers(["id"]));
                        open = id.transpose()?.map(|[id]| (id, None));
                    }
                    let Some((id, within)) = &mut open else {
                        return laid.tag(tag, &mut project.plates);
                    };
                    project.objects.entry(*id).or_default().tag(tag, within)
                })?;
            }
        }
        Ok(project)
    }
}

/// The plate that is being read, and its last object.
#[derive(Default)]
struct Laid {
    plate: u32,
    object: u32,
}

impl Laid {
    fn tag(&mut self, tag: &Tag, plates: &mut FxHashMap<[u32; 2], u32>) -> Result<(), Cause> {
        let number = || tag.numbers(["value"]).map(|[own]: [u32; 1]| own);
        match tag.text("key")?.as_deref() {
            Some("plater_id") => self.plate = number()?,
            Some("object_id") => self.object = number()?,
            Some("instance_id") => drop(plates.insert([self.object, number()?], self.plate)),
            _ => {}
        }
        Ok(())
    }
}

/// The kind of piece that a tag lies in.
#[derive(Clone, Copy)]
enum Within {
    Part,
    Volume,
}

impl Notes {
    /// The piece that is the component at `index`, whose object has this `id`.
    pub(super) fn part(&self, index: usize, id: u32) -> Option<&Piece> {
        // Two components may share an object, and differ in their roles.
        let mut parts = self.parts.get(index).into_iter().chain(&self.parts);
        parts.find(|(own, _)| *own == id).map(|(_, piece)| piece)
    }

    fn tag(&mut self, tag: &Tag, within: &mut Option<Within>) -> Result<(), Cause> {
        match (tag.depth, tag.name().1) {
            (2, "part") => {
                let ([id], kind) = (tag.numbers(["id"])?, tag.text("subtype")?);
                self.parts.push((id, Piece { name: None, role: role(&kind.unwrap_or_default()) }));
                *within = Some(Within::Part);
            }
            (2, "volume") => {
                let [first, last]: [usize; 2] = tag.numbers(["firstid", "lastid"])?;
                self.volumes.push((first..last.saturating_add(1), Piece::default()));
                *within = Some(Within::Volume);
            }
            (2, "metadata") if tag.text("key")?.as_deref() == Some("name") => {
                self.name = tag.text("value")?;
            }
            (2, _) => *within = None,
            (3, "metadata") => {
                let piece = match within {
                    Some(Within::Part) => self.parts.last_mut().map(|(_, piece)| piece),
                    Some(Within::Volume) => self.volumes.last_mut().map(|(_, piece)| piece),
                    None => None,
                };
                match (piece, tag.text("key")?.as_deref(), tag.text("value")?) {
                    (Some(piece), Some("name"), name) => piece.name = name,
                    (Some(piece), Some("volume_type"), Some(kind)) => piece.role = role(&kind),
                    (Some(piece), Some("modifier"), Some(is)) if is == "1" => {
                        piece.role = if piece.role == Role::Solid { Role::Aid } else { piece.role };
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// The slicers take a kind that they do not know for part of the model.
fn role(kind: &str) -> Role {
    match kind {
        "negative_part" | "NegativeVolume" => Role::Negative,
        "modifier_part" | "support_blocker" | "support_enforcer" => Role::Aid,
        "ParameterModifier" | "SupportBlocker" | "SupportEnforcer" => Role::Aid,
        _ => Role::Solid,
    }
}
