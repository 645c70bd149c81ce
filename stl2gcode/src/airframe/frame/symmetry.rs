//! The planes in which a model is its own mirror image.

use nalgebra::{Matrix3, Vector3};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::samples::{Plane, Sample, Samples};
use crate::model::Mesh;

/// So much of the surface has an image. A propeller, a door or a cabin's fittings may have none.
const LEAST_LIKENESS: f64 = 0.75;

/// In shares of the radius: an image has a sample this near, and is this near to its surface.
const NEAR: [f64; 2] = [0.04, 0.008];

/// For each round of the search: every how-manieth sample it mirrors, and how far an image may be
/// from the surface and still pull with half its weight.
const ROUNDS: [(usize, f64); 8] = [
    (97, 0.1),
    (97, 0.05),
    (97, 0.03),
    (97, 0.02),
    (97, 0.01),
    (97, 0.005),
    (23, 0.003),
    (23, 0.002),
];

/// Where two principal axes are about as long, as a span and a length often are, the plane may lie
/// anywhere between them. So the search begins from this many planes through each axis.
const STARTS: u32 = 8;

/// A vertex whose image is within this share of the radius of another is taken for its twin.
const TWIN: f64 = 0.002;

pub(super) struct Surface<'a> {
    samples: &'a [Sample],
    tree: RTree<GeomWithData<[f64; 3], usize>>,
}

impl Surface<'_> {
    pub(super) fn new(samples: &[Sample]) -> Surface<'_> {
        let points =
            samples.iter().enumerate().map(|(index, own)| GeomWithData::new(own.at.into(), index));
        Surface { samples, tree: RTree::bulk_load(points.collect()) }
    }

    /// Every so-manieth sample, with its image and the sample that is nearest to that.
    fn pairs(
        &self,
        plane: Plane,
        stride: usize,
    ) -> impl Iterator<Item = (&Sample, Vector3<f64>, &Sample)> {
        self.samples.iter().step_by(stride).filter_map(move |own| {
            let image = plane.image(&own.at);
            Some((own, image, &self.samples[self.tree.nearest_neighbor(image.into())?.data]))
        })
    }

    /// The share of it that has an image.
    pub(super) fn likeness(&self, plane: Plane) -> f64 {
        let is_met = |(_, image, other): (&Sample, Vector3<f64>, &Sample)| {
            let off = image - other.at;
            off.norm() < NEAR[0] && off.dot(&other.normal).abs() < NEAR[1]
        };
        let all = Vec::from_iter(self.pairs(plane, ROUNDS[ROUNDS.len() - 1].0).map(is_met));
        all.iter().filter(|&&is| is).count() as f64 / all.len() as f64
    }

    /// One step of least squares that brings the images onto the surface.
    fn refined(&self, plane: Plane, (stride, reach): (usize, f64)) -> Plane {
        let Plane { normal, offset } = plane;
        let u = normal.cross(&Vector3::ith(normal.iamin(), 1.0)).normalize();
        let ways = [u, normal.cross(&u)];
        let (mut matrix, mut sum) = (Matrix3::identity() * 1e-3, Vector3::zeros());
        for (own, image, other) in self.pairs(plane, stride) {
            let (off, facing) = (other.normal.dot(&(image - other.at)), other.normal.dot(&normal));
            let [a, b] = ways.map(|way| {
                own.at.dot(&way) * facing + plane.beyond(&own.at) * other.normal.dot(&way)
            });
            let (slope, weight) =
                (Vector3::new(a, b, -facing) * -2.0, 1.0 / (1.0 + (off / reach).powi(2)));
            matrix += slope * slope.transpose() * weight;
            sum -= slope * off * weight;
        }
        let step = matrix.try_inverse().unwrap_or_default() * sum;
        Plane {
            normal: (normal + ways[0] * step.x + ways[1] * step.y).normalize(),
            offset: offset + step.z,
        }
    }
}

/// The best first. One may come several times.
pub(super) fn planes(samples: &Samples) -> Vec<Plane> {
    let (surface, axes) =
        (Surface::new(&samples.all), principal(samples.all.iter().map(|own| own.at)));
    let start = |k: u32| {
        let (axis, angle) = (
            (k / STARTS) as usize,
            f64::from(k % STARTS) * std::f64::consts::PI / f64::from(STARTS),
        );
        let normal =
            axes[(axis + 1) % 3] * libm::cos(angle) + axes[(axis + 2) % 3] * libm::sin(angle);
        let plane = ROUNDS
            .into_iter()
            .fold(Plane { normal, offset: 0.0 }, |plane, round| surface.refined(plane, round));
        (surface.likeness(plane), plane)
    };
    let mut all: Vec<(f64, Plane)> = (0..3 * STARTS).into_par_iter().map(start).collect();
    all.retain(|own| own.0 > LEAST_LIKENESS);
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    all.dedup_by(|a, b| a.1.normal.dot(&b.1.normal).abs() > 0.999);
    all.into_iter().map(|own| own.1).collect()
}

/// The axes along which vectors spread, from the most to the least.
pub(super) fn principal(vectors: impl Iterator<Item = Vector3<f64>>) -> [Vector3<f64>; 3] {
    let spread = vectors.map(|own| own * own.transpose()).sum::<Matrix3<f64>>().symmetric_eigen();
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| spread.eigenvalues[b].total_cmp(&spread.eigenvalues[a]));
    order.map(|index| spread.eigenvectors.column(index).into())
}

/// The plane's normal, to the last digit if the mesh's two sides have the same vertices.
pub(super) fn exact(mesh: &Mesh, samples: &Samples, plane: Plane) -> Vector3<f64> {
    let all = Vec::from_iter(mesh.vertices.iter().map(|vertex| samples.place(vertex)));
    let (near, far): (Vec<_>, Vec<_>) = all.into_iter().partition(|own| plane.beyond(own) > 0.0);
    let tree = RTree::bulk_load(far.into_iter().map(<[f64; 3]>::from).collect());
    let tried = Vec::from_iter(near.iter().step_by(near.len() / 2000 + 1));
    let narrowed = |normal: Vector3<f64>, reach: f64| {
        let twin = |own: &&Vector3<f64>| {
            let image = Plane { normal, ..plane }.image(own);
            let across = *own - Vector3::from(*tree.nearest_neighbor(image.into())?);
            ((*own - across - image).norm() < TWIN && across.cross(&normal).norm() < reach)
                .then_some(across)
        };
        let twins = Vec::from_iter(tried.iter().filter_map(twin));
        if 3 * twins.len() > tried.len() { principal(twins.into_iter())[0] } else { normal }
    };
    let normal = [TWIN, TWIN / 10.0].into_iter().fold(plane.normal, |normal, reach| {
        let own = narrowed(normal, reach);
        own * own.dot(&plane.normal).signum()
    });
    normal.normalize()
}
