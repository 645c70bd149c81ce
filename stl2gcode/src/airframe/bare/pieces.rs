//! Says where each change lies and which objects it is, and whether the user wants it undone.

use nalgebra::{Point3, Vector3};

use super::cubes::{Cube, extent};
use super::grid::Grid;
use crate::job::{ChangeKind, Keep};
use crate::model::{Model, box_around};

/// So many points show a piece in the report.
const SKETCHED: usize = 400;

/// A point is of a piece if it lies within so many millimetres of the box around it.
const NEAR: f64 = 10.0;

/// What was taken off or added, in the file's coordinates.
pub(crate) struct Piece {
    pub(crate) kind: ChangeKind,
    pub(crate) names: Vec<String>,
    pub(crate) at: Point3<f64>,
    /// Along the aircraft's axes.
    pub(crate) size: Vector3<f64>,
    pub(crate) sketch: Vec<Point3<f64>>,
}

pub(super) struct Change {
    pub(super) kind: ChangeKind,
    /// There is at least one.
    pub(super) cubes: Vec<Cube>,
    /// The indices of the model's runs of facets that lie mostly in it.
    pub(super) runs: Vec<usize>,
}

impl Change {
    pub(super) fn new(kind: ChangeKind, cubes: Vec<Cube>) -> Change {
        Change { kind, cubes, runs: Vec::new() }
    }

    /// How far a piece to keep is from being this one; `None` if it is not.
    pub(super) fn distance(&self, keep: &Keep, model: &Model, grid: &Grid) -> Option<f64> {
        match keep {
            Keep::Name(name) => {
                self.runs.iter().any(|&run| model.objects.is_named(run, name)).then_some(0.0)
            }
            Keep::Point(point) => {
                let point = grid.to_file.try_inverse()?.transform_point(&(*point).into());
                let middles = || {
                    self.cubes.iter().map(|cube| Point3::from(cube.map(|own| f64::from(own) + 0.5)))
                };
                let (low, high) = box_around(middles());
                let is_near = (low - point).sup(&(point - high)).max() * grid.pitch < NEAR;
                middles().map(|own| (own - point).norm()).reduce(f64::min).filter(|_| is_near)
            }
        }
    }

    pub(super) fn piece(&self, model: &Model, grid: &Grid) -> Piece {
        let sketch = Vec::from_iter(
            self.cubes
                .iter()
                .step_by((self.cubes.len() / SKETCHED) | 1)
                .map(|&cube| grid.in_file(cube)),
        );
        let (low, high) = box_around(sketch.iter().copied());
        let off = |point: &&Point3<f64>| (*point - low - (high - low) / 2.0).norm();
        let mut names = Vec::from_iter(
            self.runs.iter().filter_map(|&run| model.objects.name_of(run)).map(String::from),
        );
        names.sort();
        names.dedup();
        Piece {
            kind: self.kind,
            names,
            at: sketch.iter().min_by(|a, b| off(a).total_cmp(&off(b))).copied().unwrap_or(low),
            size: Vector3::from(extent(&self.cubes).map(|own| f64::from(own - 1)))
                * grid.to_file.column(0).norm(),
            sketch,
        }
    }
}

/// Gives each change the runs of facets that have over a third of their surface in it.
pub(super) fn name(changes: &mut [Change], model: &Model, grid: &Grid) {
    let places = (0..)
        .zip(&*changes)
        .flat_map(|(index, own)| own.cubes.iter().map(move |&cube| (cube, index)));
    let owners = rustc_hash::FxHashMap::<Cube, usize>::from_iter(places);
    for (run, facets) in model.objects.facets().enumerate().filter(|_| model.objects.are_several())
    {
        let (mut counts, mut all) = (std::collections::BTreeMap::<usize, usize>::new(), 0);
        facets.for_each(|facet| {
            grid.touched(facet, |cube| {
                all += 1;
                owners
                    .get(&cube)
                    .into_iter()
                    .for_each(|&index| *counts.entry(index).or_default() += 1);
            })
        });
        // The two blades of a propeller are two pieces, and so are a pair of wheels.
        let within: usize = counts.values().sum();
        let own = counts.into_iter().filter(|&(_, count)| 3 * within > all && 10 * count > within);
        own.for_each(|(index, _)| changes[index].runs.push(run));
    }
}
