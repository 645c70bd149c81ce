//! Follows the items of a build through their components, from file to file, to the meshes.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::archive::{Archive, key};
use super::document::{Document, Placing};
use super::node::{Component, Cost, Node};
use super::placer::Placer;
use super::project::{Notes, Piece, Project, Role};
use crate::model::objects::plain_name;
use crate::model::read::error::{MOST_FACETS, ReadError};
use crate::model::read::limits::{DEEPEST, MOST_PLACED};
use crate::model::read::package_error::PackageError;
use crate::model::read::weld::Model;

pub(super) struct Scene<'a> {
    archive: Archive<'a>,
    project: Project,
    /// Each with its file's name. The first is the root.
    documents: Vec<(String, Document)>,
    indices: FxHashMap<Vec<u8>, usize>,
    /// By document and id. `None` while its components are being resolved.
    nodes: FxHashMap<(usize, u32), Option<Rc<Node>>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(
        archive: Archive<'a>,
        project: Project,
        root: &str,
    ) -> Result<Scene<'a>, PackageError> {
        let (documents, indices, nodes) = Default::default();
        let mut scene = Scene { archive, project, documents, indices, nodes };
        scene.document(root)?;
        Ok(scene)
    }

    pub(super) fn model(mut self) -> Result<Model, ReadError> {
        let build = std::mem::take(&mut self.documents[0].1.build);
        match &build[..] {
            [] if self.archive.has_toolpaths() => Err(PackageError::Sliced)?,
            [_, ..] if build.iter().all(|item| item.is_off) => Err(PackageError::SwitchedOff)?,
            _ => {}
        }
        let (items, cost) = self.components(0, &build, &Notes::default(), 0)?;
        let model = Placer::new(cost.facets as usize).build(&items, &self.plates(&build))?;
        // A 3MF that names no unit is in millimetres.
        Ok(Model { unit: self.documents[0].1.unit.or(Some(1.0)), ..model })
    }

    /// The plate of each item, if the project has several.
    fn plates(&self, build: &[Placing]) -> Vec<Option<u32>> {
        let mut copies = FxHashMap::<u32, u32>::default();
        let plate = |item: &Placing| {
            let count = copies.entry(item.id).or_default();
            *count += 1;
            self.project.plates.get(&[item.id, *count - 1]).copied()
        };
        let plates = Vec::from_iter(build.iter().map(plate));
        let are_several = plates.iter().flatten().min() != plates.iter().flatten().max();
        plates.into_iter().map(|plate| plate.filter(|_| are_several)).collect()
    }

    fn document(&mut self, file: &str) -> Result<usize, PackageError> {
        let key = key(file.as_bytes());
        if let Some(&index) = self.indices.get(&key) {
            return Ok(index);
        }
        let scale = self.documents.first().and_then(|(_, root)| root.unit).unwrap_or(1.0);
        self.documents.push((file.into(), Document::read(&mut self.archive, file, scale)?));
        self.indices.insert(key, self.documents.len() - 1);
        Ok(self.documents.len() - 1)
    }

    /// Resolves placings that are written in `document`, within `depth` objects.
    fn components(
        &mut self,
        document: usize,
        placings: &[Placing],
        notes: &Notes,
        depth: usize,
    ) -> Result<(Vec<Component>, Cost), PackageError> {
        let (mut components, mut sum) = (Vec::new(), Cost::default());
        for (index, Placing { file, id, matrix, is_off }) in placings.iter().enumerate() {
            let home = file.as_ref().map_or(Ok(document), |file| self.document(file))?;
            let node = self.node(home, *id, depth + 1)?;
            sum.facets += node.cost.facets;
            sum.placed += node.cost.placed;
            sum.depth = sum.depth.max(node.cost.depth);
            if depth + sum.depth > DEEPEST {
                return Err(PackageError::Deep);
            }
            if sum.facets > MOST_FACETS || sum.placed > MOST_PLACED {
                return Err(PackageError::Crowded);
            }
            let off = is_off.then_some(Piece { name: None, role: Role::Aid });
            let piece = off.or(notes.part(index, *id).cloned());
            components.push(Component { node, matrix: *matrix, piece });
        }
        Ok((components, sum))
    }

    fn node(&mut self, document: usize, id: u32, depth: usize) -> Result<Rc<Node>, PackageError> {
        if let Some(node) = self.nodes.get(&(document, id)) {
            return node.clone().ok_or(PackageError::Circle(id));
        }
        if depth > DEEPEST {
            return Err(PackageError::Deep);
        }
        let (file, contents) = &mut self.documents[document];
        let missing = || PackageError::NoObject { file: plain_name(file), id };
        let object = contents.objects.remove(&id).ok_or_else(missing)?;
        let notes = (document == 0).then(|| self.project.objects.remove(&id));
        let notes = notes.flatten().unwrap_or_default();

        self.nodes.insert((document, id), None);
        let (components, inner) = self.components(document, &object.components, &notes, depth)?;
        let volumes = covering(notes.volumes, object.triangles.len());
        let cost = Cost {
            facets: inner.facets + object.triangles.len() as u64,
            placed: inner.placed + volumes.len().max(1) as u64,
            depth: inner.depth + 1,
        };
        let role = if object.is_aid { Role::Aid } else { Role::Solid };
        let own = Piece { name: notes.name.or(object.name), role };
        let (vertices, triangles) = (object.vertices, object.triangles);
        let node = Rc::new(Node { id, own, vertices, triangles, volumes, components, cost });
        self.nodes.insert((document, id), Some(node.clone()));
        Ok(node)
    }
}

/// The volumes in order, cut to `count` triangles, with plain ones for any that they leave.
fn covering(mut volumes: Vec<(Range<usize>, Piece)>, count: usize) -> Vec<(Range<usize>, Piece)> {
    volumes.sort_by_key(|(range, _)| range.start);
    volumes.push((count..count, Piece::default()));
    let (mut covering, mut reached) = (Vec::new(), 0);
    for (range, piece) in volumes {
        let start = range.start.clamp(reached, count);
        let end = range.end.clamp(start, count);
        covering.extend([(reached..start, Piece::default()), (start..end, piece)]);
        reached = end;
    }
    covering.retain(|(range, _)| !range.is_empty());
    covering
}
