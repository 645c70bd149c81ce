//! Keeps the objects that `--only` and `--without` choose.

use std::collections::BTreeSet;

use super::objects::{Objects, some_of};
use super::read::Model;
use crate::job::ObjectChoice;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum ChoiceError {
    #[error(
        "the file has no named objects for {0} to choose from; export the model as GLB, OBJ or 3MF, \
         which keep the names, or delete what you do not want in your CAD program"
    )]
    Unnamed(&'static str),
    #[error(
        "{flag} {pattern}: no object has that name; the file has {names}\n  help: `stl2gcode \
         objects MODEL` lists them all, and * stands for any part of a name"
    )]
    NoSuchObject { flag: &'static str, pattern: String, names: String },
    #[error("--only and --without leave nothing solid of the model; keep more of its objects")]
    NothingLeft,
    #[error(
        "the project has objects on several plates, which are not one model: {names}; choose one, as in --only {first}"
    )]
    Plates { names: String, first: String },
}

impl Model {
    /// Drops the objects that are not chosen. After an error the model is as it was.
    pub(crate) fn choose(&mut self, choice: &ObjectChoice) -> Result<(), ChoiceError> {
        if choice.is_everything() {
            return Ok(());
        }
        let only = matched(&self.objects, "--only", &choice.only)?;
        let without = matched(&self.objects, "--without", &choice.without)?;
        let is_kept = |path: &[u32]| {
            let is_in = |set: &[bool]| path.iter().any(|&name| set[name as usize]);
            (choice.only.is_empty() || is_in(&only)) && !is_in(&without)
        };
        let kept = self.objects.runs.iter().filter(|run| is_kept(&run.path));
        let mesh = self.mesh.share(kept.flat_map(|run| run.facets.clone()));
        if mesh.is_flat() {
            return Err(ChoiceError::NothingLeft);
        }
        self.objects.runs.retain(|run| is_kept(&run.path));
        let mut end = 0;
        for run in &mut self.objects.runs {
            run.facets = end..end + run.facets.len();
            end = run.facets.end;
        }
        (self.mesh, self.facets) = (mesh, self.objects.runs.iter().map(|run| run.counted).sum());
        self.drop_orphans();
        Ok(())
    }

    /// Refuses a model that still lies on several of a slicer's plates.
    pub(crate) fn refuse_plates(&self) -> Result<(), ChoiceError> {
        let Objects { runs, names, plates, .. } = &self.objects;
        let used = BTreeSet::from_iter(
            runs.iter().flat_map(|run| &run.path).filter(|name| plates.contains(name)),
        );
        match &Vec::from_iter(used.into_iter().map(|&name| names[name as usize].as_str()))[..] {
            all @ [first, _, ..] => {
                Err(ChoiceError::Plates { names: some_of(all), first: (*first).into() })
            }
            _ => Ok(()),
        }
    }

    /// Drops the negative parts of objects of which nothing is left.
    fn drop_orphans(&mut self) {
        let Objects { runs, owners, plates, .. } = &mut self.objects;
        let left: BTreeSet<_> = runs
            .iter()
            .map(|run| run.path.iter().copied().find(|name| !plates.contains(name)))
            .collect();
        let all = std::mem::take(owners).into_iter().zip(std::mem::take(&mut self.negatives));
        (*owners, self.negatives) = all.filter(|(owner, _)| left.contains(owner)).unzip();
    }
}

/// For each name, whether one of the flag's values matches it.
fn matched(
    objects: &Objects,
    flag: &'static str,
    values: &[String],
) -> Result<Vec<bool>, ChoiceError> {
    let (names, found) = (&objects.names, |pattern: &str| objects.matching(pattern));
    let mut set = vec![false; names.len()];
    for value in values {
        if names.is_empty() {
            return Err(ChoiceError::Unnamed(flag));
        }
        // A comma may be part of a name.
        let is_one = !found(value).is_empty();
        for pattern in value.split(|c| c == ',' && !is_one) {
            let indices = found(pattern);
            if indices.is_empty() {
                let names = some_of(&objects.names());
                return Err(ChoiceError::NoSuchObject { flag, pattern: pattern.into(), names });
            }
            indices.into_iter().for_each(|index| set[index] = true);
        }
    }
    Ok(set)
}
