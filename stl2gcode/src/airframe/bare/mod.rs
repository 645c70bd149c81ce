//! Leaves the solid airframe of a model.
//!
//! ```text
//! facets -grid-> cubes -hollows-> a solid -clutter-> what stays -wrap, thin_out-> one closed mesh
//! ```
//!
//! The cubes only decide what stays. The surface is the model's own, wherever it has one.

mod clutter;
mod cubes;
mod grid;
mod hollows;
mod pieces;
mod thin_out;
mod wheels;
mod wrap;

use nalgebra::{Matrix4, Vector3};

pub(crate) use pieces::Piece;

use crate::job::{ChangeKind, Keep};
use crate::model::{Mesh, Model};
use clutter::{Clutter, Plate, clutter, plates};
use cubes::{Cube, Cubes, extent};
use grid::Grid;
use pieces::Change;
use wrap::Wrap;

/// The millimetres by which the thinned mesh may leave the model's surface, on average. It is a
/// tenth of what a plan aims for.
const TOLERANCE: f64 = 0.015;

/// The most cubes along a model. The first tells a leg from a pylon at any size, and the second takes
/// a fifth of the time.
const MOST_CUBES: [f64; 2] = [600.0, 350.0];

/// A change of fewer cubes is a crumb at some edge, and a hollow of fewer is a gap between two pieces.
/// They are made, and are not worth a line.
const LEAST_LISTED: [usize; 2] = [12, 500];

/// What stays of a model, as cubes.
pub(crate) struct Stripped<'a> {
    model: &'a Model,
    grid: Grid,
    /// All but those of the wheels.
    facets: Vec<usize>,
    solid: Cubes,
    changes: Vec<Change>,
    /// Each with whether it has undone a change.
    keep: Vec<(Keep, bool)>,
}

/// A bare airframe, in the file's coordinates.
pub(crate) struct Wrapped {
    pub(crate) mesh: Mesh,
    pub(crate) pieces: Vec<Piece>,
    /// The index of a piece to keep that is none of the changes.
    pub(crate) unmatched: Option<usize>,
}

impl<'a> Stripped<'a> {
    /// `to_aircraft` takes the model to the aircraft's axes, in millimetres. The points to `keep`
    /// are in the file's coordinates.
    pub(crate) fn new(model: &'a Model, to_aircraft: &Matrix4<f64>, keep: &[Keep]) -> Stripped<'a> {
        Stripped::in_grid(model, Grid::new(&model.mesh, to_aircraft, MOST_CUBES[0]), keep)
    }

    /// The kinds of change that baring would make, at a glance.
    pub(crate) fn glance(model: &Model, to_aircraft: &Matrix4<f64>) -> Vec<ChangeKind> {
        let changes =
            Stripped::in_grid(model, Grid::new(&model.mesh, to_aircraft, MOST_CUBES[1]), &[])
                .changes;
        std::collections::BTreeSet::from_iter(changes.iter().map(|own| own.kind))
            .into_iter()
            .collect()
    }

    fn in_grid(model: &'a Model, grid: Grid, keep: &[Keep]) -> Stripped<'a> {
        let (facets, solid) = (Vec::from_iter(0..model.mesh.facets.len()), grid.none.clone());
        let keep = keep.iter().map(|own| (own.clone(), false)).collect();
        let mut own = Stripped { model, grid, facets, solid, changes: Vec::new(), keep };
        let wheels = own.take_wheels();
        own.fill();
        own.take_clutter(&wheels);
        own
    }

    fn take_wheels(&mut self) -> Cubes {
        let wheels = wheels::wheels(&self.grid);
        let cubes = self.grid.skin(wheels.concat()).sealed();
        let taken = self.make(ChangeKind::Wheel, cubes.pieces());
        let is_taken = |wheel: &&Vec<usize>| {
            taken.has(
                self.grid.mesh.corners(self.grid.mesh.facets[wheel[0]])[0]
                    .map(|own| own as i32)
                    .into(),
            )
        };
        let gone = std::collections::BTreeSet::from_iter(wheels.iter().filter(is_taken).flatten());
        self.facets.retain(|facet| !gone.contains(facet));
        taken
    }

    fn fill(&mut self) {
        let solid = self.grid.skin(self.facets.iter().copied()).sealed();
        let filled = self.make(ChangeKind::Filled, hollows::hollows(&solid, self.grid.pitch));
        self.solid = solid.or(&filled).sealed();
    }

    /// A wheel comes off with its leg as one piece, and is put back with it.
    fn take_clutter(&mut self, wheels: &Cubes) {
        let Clutter { propellers, slender, loose } = clutter(&self.solid, wheels, &self.grid);
        let mut changes = Vec::new();
        for piece in propellers.clone().or(&slender).or(&loose).pieces() {
            let has = |some: &Cubes, share: usize| {
                share * piece.iter().filter(|&&cube| some.has(cube)).count() > piece.len()
            };
            let kind = match () {
                _ if has(&propellers, 4) => ChangeKind::Propeller,
                _ if has(&loose, 2) => ChangeKind::Loose,
                _ => ChangeKind::Slender,
            };
            changes.push(Change::new(kind, piece));
        }
        let taken = self.made(changes);
        self.solid = self.solid.clone().minus(&taken);
        // A hollow may have gone with what held it.
        self.changes.retain(|own| {
            own.kind != ChangeKind::Filled || own.cubes.iter().any(|&cube| !taken.has(cube))
        });
    }

    fn make(&mut self, kind: ChangeKind, pieces: Vec<Vec<Cube>>) -> Cubes {
        self.made(pieces.into_iter().map(|cubes| Change::new(kind, cubes)).collect())
    }

    /// Notes those of the changes that the user has not undone, and returns their cubes. A name
    /// undoes all that have it, and a point the nearest.
    fn made(&mut self, mut changes: Vec<Change>) -> Cubes {
        let is_listed = |own: &Change| {
            own.cubes.len() >= LEAST_LISTED[usize::from(own.kind == ChangeKind::Filled)]
        };
        if changes.iter().any(|own| own.kind != ChangeKind::Filled) {
            pieces::name(&mut changes, self.model, &self.grid);
        }
        let mut are_kept = vec![false; changes.len()];
        for (keep, is_matched) in &mut self.keep {
            let distance = |own: &Change| {
                own.distance(keep, self.model, &self.grid).filter(|_| is_listed(own))
            };
            let distances = Vec::from_iter(changes.iter().map(distance));
            if let Some(least) = distances.iter().flatten().copied().reduce(f64::min) {
                are_kept.iter_mut().zip(distances).for_each(|(is, own)| *is |= own == Some(least));
                *is_matched = true;
            }
        }
        let changes =
            Vec::from_iter(changes.into_iter().zip(are_kept).filter(|own| !own.1).map(|own| own.0));
        let cubes = self.grid.none.like(changes.iter().flat_map(|own| own.cubes.iter().copied()));
        self.changes.extend(changes.into_iter().filter(is_listed));
        cubes
    }

    /// About its length, its span and its height, in the file's unit.
    pub(crate) fn extent(&self) -> Vector3<f64> {
        let ends = self
            .solid
            .runs()
            .into_iter()
            .flat_map(|([x, y, z], length)| [[x, y, z], [x + length - 1, y, z]]);
        let cubes = extent(&Vec::from_iter(ends)).map(|own| f64::from((own - 1).max(1)));
        Vector3::from(cubes) * self.grid.to_file.column(0).norm()
    }

    pub(crate) fn wrapped(mut self) -> Wrapped {
        let mut wrap = Wrap::new(&self.solid, &self.grid, &self.facets);
        let thin = |plate: Plate| Some((wrap.too_thin(&plate, &self.grid)?, plate.cubes));
        let thin = Vec::from_iter(plates(&self.solid).into_iter().filter_map(thin));
        let thickened =
            self.make(ChangeKind::Thickened, thin.iter().map(|own| own.1.clone()).collect());
        for (thickness, cubes) in thin.iter().filter(|own| thickened.has(own.1[0])) {
            wrap.thicken(cubes, *thickness, &self.grid);
        }
        self.make(ChangeKind::Inside, Vec::from_iter(self.inside()));
        self.changes.sort_by_key(|own| (own.kind, usize::MAX - own.cubes.len()));
        Wrapped {
            mesh: thin_out::thinned_out(wrap.mesh(), TOLERANCE / self.grid.pitch)
                .transformed(&self.grid.to_file),
            pieces: self.changes.iter().map(|own| own.piece(self.model, &self.grid)).collect(),
            unmatched: self.keep.iter().position(|own| !own.1),
        }
    }

    /// The shells that lie wholly within the skin, if there are any.
    fn inside(&self) -> Option<Vec<Cube>> {
        let (mesh, within) = (&self.grid.mesh, self.solid.rest().grown(1).rest());
        let mut shells = mesh.shells();
        let mut shell = |facet: usize| shells.root(mesh.facets[facet][0] as usize);
        let mut shows = vec![false; mesh.vertices.len()];
        for &facet in &self.facets {
            let own = &mut shows[shell(facet)];
            if !*own {
                self.grid.touched(facet, |cube| *own |= !within.has(cube));
            }
        }
        let cubes = Vec::from_iter(
            self.grid.skin(self.facets.iter().copied().filter(|&facet| !shows[shell(facet)])).all(),
        );
        (!cubes.is_empty()).then_some(cubes)
    }
}
