//! The named objects of a file, and which facets belong to each.

use std::collections::BTreeSet;
use std::ops::Range;

use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashMap;
use wildmatch::WildMatchPattern;

use super::mesh::Mesh;

/// A name is shown on one line of a terminal, and has to be typed.
const LONGEST_NAME: usize = 120;

/// Objects of the same name are one object.
#[derive(Debug, Default)]
pub(crate) struct Objects {
    /// In order of first use.
    pub(super) names: Vec<String>,
    numbers: FxHashMap<String, u32>,
    pub(super) runs: Vec<Run>,
    /// For each of the model's negative parts, the name of the outermost object that holds it.
    pub(super) owners: Vec<Option<u32>>,
    /// The names that are those of a slicer's plates.
    pub(super) plates: BTreeSet<u32>,
    /// The names of an OBJ's groups. One of several words may be a list of groups, so each word counts too.
    pub(super) groups: BTreeSet<u32>,
}

/// Consecutive facets that belong to the same objects.
#[derive(Debug)]
pub(super) struct Run {
    /// Indices of names, from the outermost object inwards.
    pub(super) path: Vec<u32>,
    /// In the mesh.
    pub(super) facets: Range<usize>,
    /// How many the file has, with those that have no area.
    pub(super) counted: usize,
}

/// One line of a listing.
pub(crate) struct Listed<'a> {
    pub(crate) name: &'a str,
    /// How many objects it lies within, where it first appears.
    pub(crate) depth: usize,
    pub(crate) facets: usize,
    pub(crate) size: Vector3<f64>,
}

impl Objects {
    /// The index of a name.
    pub(super) fn number(&mut self, name: &str) -> u32 {
        *self.numbers.entry(plain_name(name)).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }

    /// Gives `path` the facets since the last run: up to `end` in the mesh, `counted` in the file.
    pub(super) fn add_run(&mut self, mut path: Vec<u32>, end: usize, counted: usize) {
        // An object often has the name of the one around it.
        let whole = path.clone();
        let mut places = 0..;
        path.retain(|name| places.next() == whole.iter().position(|own| own == name));
        let start = self.runs.last().map_or(0, |run| run.facets.end);
        match self.runs.last_mut() {
            _ if counted == 0 => {}
            Some(run) if run.path == path => {
                (run.facets.end, run.counted) = (end, run.counted + counted);
            }
            _ => self.runs.push(Run { path, facets: start..end, counted }),
        }
    }

    /// Where some facets have a name, gives the others one too, so that they can be chosen.
    pub(super) fn name_the_rest(&mut self) {
        if self.are_several() && self.runs.iter().any(|run| run.path.is_empty()) {
            let name = self.number("unnamed");
            self.runs
                .iter_mut()
                .filter(|run| run.path.is_empty())
                .for_each(|run| run.path.push(name));
        }
    }

    /// Each name that has facets, with its depth, in the order of the file.
    fn used(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut seen = vec![false; self.names.len()];
        let all = self.runs.iter().flat_map(|run| run.path.iter().enumerate());
        all.map(|(depth, &name)| (name as usize, depth))
            .filter(move |&(name, _)| !std::mem::replace(&mut seen[name], true))
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.used().map(|(name, _)| self.names[name].as_str()).collect()
    }

    /// The indices of the names that a pattern matches.
    pub(super) fn matching(&self, pattern: &str) -> Vec<usize> {
        (0..self.names.len()).filter(|&index| self.matches(index, pattern)).collect()
    }

    fn matches(&self, index: usize, pattern: &str) -> bool {
        // No name holds a zero, so that only the star is special.
        let pattern = WildMatchPattern::<'*', '\0'>::new(&pattern.trim().to_lowercase());
        let name = self.names[index].to_lowercase();
        pattern.matches(&name)
            || self.groups.contains(&(index as u32))
                && name.split(' ').any(|word| pattern.matches(word))
    }

    /// The facets of each run.
    pub(crate) fn facets(&self) -> impl Iterator<Item = Range<usize>> {
        self.runs.iter().map(|run| run.facets.clone())
    }

    /// That of the innermost object that holds a run.
    pub(crate) fn name_of(&self, run: usize) -> Option<&str> {
        self.runs[run].path.last().map(|&name| self.names[name as usize].as_str())
    }

    /// Whether a pattern matches any of the objects that hold a run.
    pub(crate) fn is_named(&self, run: usize, pattern: &str) -> bool {
        self.runs[run].path.iter().any(|&name| self.matches(name as usize, pattern))
    }

    /// Whether any object could be left out without leaving out all.
    pub(crate) fn are_several(&self) -> bool {
        self.runs.windows(2).any(|two| two[0].path != two[1].path)
    }

    pub(crate) fn listed(&self, mesh: &Mesh) -> Vec<Listed<'_>> {
        let far = Point3::from([f64::INFINITY; 3]);
        let mut sums = vec![(0, far, -far); self.names.len()];
        for run in &self.runs {
            let corners = mesh.facets[run.facets.clone()].iter().flat_map(|&f| mesh.corners(f));
            let (low, high) = corners.fold((far, -far), |(a, b), p| (a.inf(&p), b.sup(&p)));
            for &name in &run.path {
                let sum = &mut sums[name as usize];
                *sum = (sum.0 + run.counted, sum.1.inf(&low), sum.2.sup(&high));
            }
        }
        let line = |(name, depth): (usize, usize)| {
            let (facets, low, high) = sums[name];
            let size = (high - low).sup(&Vector3::zeros());
            Listed { name: &self.names[name], depth, facets, size }
        };
        self.used().map(line).collect()
    }
}

/// A name without whatever a terminal would act on.
pub(super) fn plain_name(name: &str) -> String {
    let plain = name.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    plain.take(LONGEST_NAME).collect::<String>().trim().into()
}

/// The first few of many names, for a message.
pub(crate) fn some_of(names: &[&str]) -> String {
    const SHOWN: usize = 12;
    match names.split_at_checked(SHOWN) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => names.join(", "),
    }
}
