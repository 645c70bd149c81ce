//! A triangle mesh, as read from a file or placed in the stack.

use std::collections::BTreeMap;

use nalgebra::{Matrix4, Point3, Vector3};

use crate::geometry::{Sets, edges};
use crate::job::Shell;

/// Estimates over the whole surface look at no more facets than this.
const SAMPLE: usize = 100_000;

/// Facets that share welded vertices. It may have gaps, overlaps and flipped facets.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<Point3<f64>>,
    /// Indices into `vertices`, counter-clockwise from outside if the file is right.
    pub(crate) facets: Vec<[u32; 3]>,
}

impl Mesh {
    /// Puts the vertices and the facets into an order that does not depend on the file's.
    pub(crate) fn sort(&mut self) {
        let place = |index: &u32| <[f64; 3]>::from(self.vertices[*index as usize]);
        let mut order = Vec::from_iter(0..self.vertices.len() as u32);
        order.sort_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(std::cmp::Ordering::Equal));
        let mut ranks = vec![0; order.len()];
        (0..).zip(&order).for_each(|(rank, &index)| ranks[index as usize] = rank);
        self.vertices = order.iter().map(|&index| self.vertices[index as usize]).collect();
        for facet in &mut self.facets {
            *facet = facet.map(|index| ranks[index as usize]);
            let first = (0..3).min_by_key(|&corner| facet[corner]).unwrap_or(0);
            facet.rotate_left(first);
        }
        self.facets.sort_unstable();
    }

    /// These facets alone, with their vertices numbered as if there were no others.
    pub(crate) fn share(&self, facets: impl Iterator<Item = usize>) -> Mesh {
        let (mut numbers, mut vertices) = (vec![None; self.vertices.len()], Vec::new());
        let mut number = |old: u32| {
            *numbers[old as usize].get_or_insert_with(|| {
                vertices.push(self.vertices[old as usize]);
                vertices.len() as u32 - 1
            })
        };
        let facets = facets.map(|facet| self.facets[facet].map(&mut number)).collect();
        Mesh { vertices, facets }
    }

    /// The vertices, in sets that facets connect.
    pub(crate) fn shells(&self) -> Sets {
        let mut shells = Sets::new(self.vertices.len());
        for facet in &self.facets {
            facet[1..].iter().for_each(|&other| shells.join(facet[0] as usize, other as usize));
        }
        shells
    }

    /// Each set of facets that hang together.
    pub(crate) fn pieces(&self) -> Vec<Mesh> {
        let (mut shells, mut pieces) = (self.shells(), BTreeMap::<usize, Vec<usize>>::new());
        for (index, facet) in self.facets.iter().enumerate() {
            pieces.entry(shells.root(facet[0] as usize)).or_default().push(index);
        }
        pieces.into_values().map(|facets| self.share(facets.into_iter())).collect()
    }

    /// All of them in one, and none joined to another.
    pub(crate) fn gathered<'a>(all: impl IntoIterator<Item = &'a Mesh>) -> Mesh {
        let mut whole = Mesh::default();
        for Mesh { vertices, facets } in all {
            let before = whole.vertices.len() as u32;
            whole.vertices.extend(vertices);
            whole.facets.extend(facets.iter().map(|facet| facet.map(|index| before + index)));
        }
        whole
    }

    #[inline]
    pub(crate) fn corners(&self, [a, b, c]: [u32; 3]) -> [Point3<f64>; 3] {
        [self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize]]
    }

    /// The lowest and the highest corner of the box around the mesh.
    pub(crate) fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        box_around(self.vertices.iter().copied())
    }

    /// The same in another frame.
    pub(crate) fn bounds_in(&self, matrix: &Matrix4<f64>) -> (Point3<f64>, Point3<f64>) {
        box_around(self.vertices.iter().map(|vertex| matrix.transform_point(vertex)))
    }

    /// Whether it is empty, or has no depth along one of the axes.
    pub(super) fn is_flat(&self) -> bool {
        let (low, high) = self.bounds();
        (high - low).min() <= 0.0
    }

    /// Whether an edge has an odd number of facets.
    pub(super) fn is_open(&self) -> bool {
        let sides = self.facets.iter().flat_map(|facet| edges(facet));
        let mut sides: Vec<_> = sides.map(|(a, b)| (a.min(b), a.max(b))).collect();
        sides.sort_unstable();
        sides.chunk_by(PartialEq::eq).any(|same| same.len() % 2 == 1)
    }

    /// The centre of each facet and its normal, as long as its area. Of a large mesh it takes
    /// every so many, which then stand for the rest.
    pub(crate) fn sampled_facets(&self) -> impl Iterator<Item = (Vector3<f64>, Vector3<f64>)> {
        let stride = (self.facets.len() / SAMPLE) | 1;
        self.facets.iter().step_by(stride).map(move |&facet| {
            let [a, b, c] = self.corners(facet);
            ((a.coords + b.coords + c.coords) / 3.0, (b - a).cross(&(c - a)) * stride as f64 / 2.0)
        })
    }

    pub(crate) fn transformed(mut self, matrix: &Matrix4<f64>) -> Mesh {
        for vertex in &mut self.vertices {
            *vertex = matrix.transform_point(vertex);
        }
        self
    }
}

impl From<Shell> for Mesh {
    fn from(Shell { vertices, facets }: Shell) -> Mesh {
        Mesh { vertices, facets }
    }
}

impl From<Mesh> for Shell {
    fn from(Mesh { vertices, facets }: Mesh) -> Shell {
        Shell { vertices, facets }
    }
}

/// The lowest and the highest corner.
pub(crate) fn box_around(points: impl Iterator<Item = Point3<f64>>) -> (Point3<f64>, Point3<f64>) {
    let far = Point3::from([f64::INFINITY; 3]);
    points.fold((far, -far), |(low, high), point| (low.inf(&point), high.sup(&point)))
}
