//! Makes one closed surface of a solid of cubes, and draws it tight onto the model's own facets.
//!
//! The cubes cover the model, so each corner on their outside lies outside it, and is moved to the
//! nearest point of it. Those beyond a sharp edge all land on that edge, which so stays sharp. What
//! is narrower than a cube is bridged, and an opening is closed as by a soap film.

use nalgebra::{Point3, Vector3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::clutter::Plate;
use super::cubes::{Cube, Cubes, extent, plus, shadow};
use super::grid::Grid;
use crate::job::{GIVEN_THICKNESS, ROD, THINNEST};
use crate::model::{Facet, Mesh};

/// Rounds in which a film over an opening settles. It is then flat over some twenty cubes.
const SETTLING: usize = 200;

/// The edge of an airfoil is thicker than this share of the thinnest foam, on average. Less is a
/// rudder that has no thickness.
const KNIFE_EDGE: f64 = 0.15;

/// Half the diagonal of a face: of any two neighbours across a crease, one is within so many cubes of it.
const SLIDE: f64 = 0.72;

/// The facets that are searched at one go. It bounds the memory.
const BATCH: usize = 1 << 12;

pub(super) struct Wrap {
    corners: Vec<Cube>,
    numbers: FxHashMap<Cube, u32>,
    /// Each with the cube that it is a face of.
    faces: Vec<(Cube, [u32; 4])>,
    points: Vec<Point3<f64>>,
    /// For each point, the facet that it lies on.
    homes: Vec<Option<usize>>,
}

impl Wrap {
    /// `facets` are those that it may lie on.
    pub(super) fn new(solid: &Cubes, grid: &Grid, facets: &[usize]) -> Wrap {
        let (corners, numbers, faces, points, homes) = Default::default();
        let mut wrap = Wrap { corners, numbers, faces, points, homes };
        let outer = solid.rest().grown(1).and(solid);
        outer.all().for_each(|cube| wrap.add_faces(cube, solid));
        wrap.land(&outer, grid, facets);
        wrap.crease(grid);
        wrap.settle();
        wrap
    }

    fn add_faces(&mut self, cube: Cube, solid: &Cubes) {
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let step = |w: i32, [u, v]: [i32; 2]| {
                let mut own = [w, u, v];
                own.rotate_right(axis);
                plus(cube, own)
            };
            if !solid.has(step(2 * side - 1, [0, 0])) {
                let face = [[0, 0], [side, 1 - side], [1, 1], [1 - side, side]]
                    .map(|own| self.number(step(side, own)));
                self.faces.push((cube, face));
            }
        }
    }

    fn number(&mut self, corner: Cube) -> u32 {
        *self.numbers.entry(corner).or_insert_with(|| {
            self.corners.push(corner);
            self.corners.len() as u32 - 1
        })
    }

    /// Moves each corner to the nearest of the facets that touch its cubes.
    fn land(&mut self, outer: &Cubes, grid: &Grid, facets: &[usize]) {
        self.points = self.corners.iter().map(|&corner| point(corner)).collect();
        self.homes = vec![None; self.corners.len()];
        let mut least = vec![f64::MAX; self.corners.len()];
        for batch in facets.chunks(BATCH) {
            let landings = |&facet: &usize| {
                let (mut near, corners) = (Vec::new(), grid.mesh.corners(grid.mesh.facets[facet]));
                grid.touched(facet, |cube| {
                    let own = (0..8)
                        .filter(|_| outer.has(cube))
                        .map(|k| plus(cube, [k & 1, k >> 1 & 1, k >> 2]));
                    near.extend(own.filter_map(|corner| self.numbers.get(&corner).copied()));
                });
                near.sort_unstable();
                near.dedup();
                Vec::from_iter(near.into_iter().map(|own| {
                    (own as usize, facet, nearest(&corners, &point(self.corners[own as usize])))
                }))
            };
            for (index, facet, at) in batch.par_iter().flat_map_iter(landings).collect::<Vec<_>>() {
                let distance = (at - point(self.corners[index])).norm_squared();
                if distance < least[index] {
                    (least[index], self.points[index], self.homes[index]) =
                        (distance, at, Some(facet));
                }
            }
        }
    }

    /// Slides each point that is near a corner or a side of its facet onto it. The wrap would
    /// otherwise cut across every crease.
    fn crease(&mut self, grid: &Grid) {
        for (point, home) in self.points.iter_mut().zip(&self.homes) {
            let Some(corners) = home.map(|facet| grid.mesh.corners(grid.mesh.facets[facet])) else {
                continue;
            };
            let near = [corners, on_sides(&corners, point)].map(|three| closest(three, point));
            *point = near.into_iter().find(|own| (own - *point).norm() < SLIDE).unwrap_or(*point);
        }
    }

    /// Puts each point that has no facet amid its neighbours.
    fn settle(&mut self) {
        let sides = self.faces.iter().flat_map(|(_, face)| {
            (0..4).map(|k| [face[k], face[(k + 1) % 4]].map(|own| own as usize))
        });
        let mut links = Vec::from_iter(sides.filter(|link| self.homes[link[0]].is_none()));
        links.sort_unstable();
        for own in
            std::iter::repeat_n(&links, SETTLING).flat_map(|all| all.chunk_by(|a, b| a[0] == b[0]))
        {
            let sum: Vector3<f64> = own.iter().map(|link| self.points[link[1]].coords).sum();
            self.points[own[0][0]] = (sum / own.len() as f64).into();
        }
    }

    /// The faces of some cubes.
    fn faces_of(&self, cubes: &[Cube], grid: &Grid) -> Vec<[u32; 4]> {
        let own = grid.none.like(cubes.iter().copied());
        self.faces.iter().filter(|(cube, _)| own.has(*cube)).map(|own| own.1).collect()
    }

    /// The millimetres that a plate is thick, if that is too thin to cut.
    pub(super) fn too_thin(&self, Plate { cubes, is_edge }: &Plate, grid: &Grid) -> Option<f64> {
        // The volume between its two sides, summed in columns across it.
        let across = (0..3).max_by_key(|&axis| shadow(cubes, axis)).unwrap_or(0);
        let (mut volume, mut area) = (0.0, 0.0);
        for face in self.faces_of(cubes, grid) {
            let [a, b, c, d] = face.map(|index| self.points[index as usize]);
            let normal = (c - a).cross(&(d - b)) / 2.0;
            volume += normal[across]
                * ((a[across] + b[across] + c[across] + d[across]) / 4.0
                    - f64::from(cubes[cubes.len() / 2][across]));
            area += normal.norm() / 2.0;
        }
        let thickness = (volume / area).abs() * grid.pitch;
        // A wire that was kept is no surface.
        let width = area / f64::from(extent(cubes).into_iter().max().unwrap_or(1)) * grid.pitch;
        (thickness < THINNEST * if *is_edge { KNIFE_EDGE } else { 1.0 } && width > ROD[0] / 2.0)
            .then_some(thickness)
    }

    /// Moves the two sides of a plate of this thickness apart.
    pub(super) fn thicken(&mut self, cubes: &[Cube], thickness: f64, grid: &Grid) {
        let indices =
            std::collections::BTreeSet::from_iter(self.faces_of(cubes, grid).into_iter().flatten());
        for index in indices.into_iter().map(|own| own as usize) {
            let Some(facet) = self.homes[index] else { continue };
            let [a, b, c] = grid.mesh.corners(grid.mesh.facets[facet]);
            let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default();
            let side = normal.dot(&(point(self.corners[index]) - self.points[index])).signum();
            self.points[index] += normal * side * (GIVEN_THICKNESS - thickness) / 2.0 / grid.pitch;
        }
    }

    /// Each face is parted along the diagonal that leaves it flatter.
    pub(super) fn mesh(self) -> Mesh {
        let halves = |&(_, [a, b, c, d]): &(Cube, [u32; 4])| {
            let area = |facet: &[u32; 3]| {
                let [a, b, c] = facet.map(|index| self.points[index as usize]);
                (b - a).cross(&(c - a)).norm()
            };
            let ways = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
            let [first, second] = ways.map(|way| way.iter().map(area).sum::<f64>());
            ways[usize::from(second < first)]
        };
        Mesh { facets: self.faces.iter().flat_map(halves).collect(), vertices: self.points }
    }
}

fn point(corner: Cube) -> Point3<f64> {
    corner.map(f64::from).into()
}

/// The point of a facet that is nearest to `from`.
fn nearest(&[a, b, c]: &Facet, from: &Point3<f64>) -> Point3<f64> {
    let (normal, sides) = ((b - a).cross(&(c - a)), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|(p, q)| (q - p).cross(&(from - p)).dot(&normal) > 0.0) {
        return from - normal * normal.dot(&(from - a)) / normal.norm_squared();
    }
    closest(on_sides(&[a, b, c], from), from)
}

/// The nearest point of each side.
fn on_sides(&[a, b, c]: &Facet, from: &Point3<f64>) -> [Point3<f64>; 3] {
    [(a, b), (b, c), (c, a)].map(|(p, q)| {
        p + (q - p)
            * ((from - p).dot(&(q - p)) / (q - p).norm_squared().max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0)
    })
}

fn closest([first, others @ ..]: [Point3<f64>; 3], to: &Point3<f64>) -> Point3<f64> {
    others.into_iter().fold(first, |best, own| {
        if (own - to).norm_squared() < (best - to).norm_squared() { own } else { best }
    })
}
