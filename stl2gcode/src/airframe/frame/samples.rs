//! Points spread evenly over a mesh, so that each stands for the same area.

use nalgebra::{Matrix3, Point3, Vector3};

use crate::model::Mesh;

/// They then lie about a hundredth of the model's size apart, and a small fin has a few hundred.
const COUNT: usize = 20_000;

/// Steps that never repeat, and fill a square more evenly than chance would.
const STEPS: [f64; 2] = [0.754_877_666, 0.569_840_291];

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) at: Vector3<f64>,
    /// It may point inwards.
    pub(super) normal: Vector3<f64>,
}

/// Among the samples.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub(super) normal: Vector3<f64>,
    pub(super) offset: f64,
}

impl Plane {
    pub(super) fn beyond(&self, point: &Vector3<f64>) -> f64 {
        self.normal.dot(point) - self.offset
    }

    pub(super) fn image(&self, point: &Vector3<f64>) -> Vector3<f64> {
        point - self.normal * 2.0 * self.beyond(point)
    }
}

/// They lie about their centre, and the farthest is 1 from it.
pub(super) struct Samples {
    pub(super) all: Vec<Sample>,
    centre: Vector3<f64>,
    pub(super) radius: f64,
}

impl Samples {
    /// `None` if the mesh has no area.
    pub(super) fn of(mesh: &Mesh) -> Option<Samples> {
        let mut mesh = mesh.clone();
        mesh.sort();
        let normal = |&facet: &[u32; 3]| {
            let [a, b, c] = mesh.corners(facet);
            (b - a).cross(&(c - a))
        };
        let share =
            mesh.facets.iter().map(|facet| normal(facet).norm()).sum::<f64>() / COUNT as f64;
        let (mut all, mut passed) = (Vec::with_capacity(COUNT), 0.0);
        for facet in &mesh.facets {
            passed += normal(facet).norm();
            while (all.len() as f64 + 0.5) * share < passed {
                let [a, b, c] = mesh.corners(*facet);
                let [u, v] = STEPS.map(|step| (step * all.len() as f64).fract());
                let [u, v] = if u + v > 1.0 { [1.0 - u, 1.0 - v] } else { [u, v] };
                all.push(Sample {
                    at: a.coords + (b - a) * u + (c - a) * v,
                    normal: normal(facet).normalize(),
                });
            }
        }
        let centre = all.iter().map(|own| own.at).sum::<Vector3<f64>>() / all.len() as f64;
        let radius = all.iter().map(|own| (own.at - centre).norm()).reduce(f64::max)?;
        all.iter_mut().for_each(|own| own.at = (own.at - centre) / radius);
        Some(Samples { all, centre, radius })
    }

    /// Where a point of the mesh lies among them.
    pub(super) fn place(&self, point: &Point3<f64>) -> Vector3<f64> {
        (point.coords - self.centre) / self.radius
    }

    /// In a frame whose y is the distance from a plane, and with its two sides folded onto one.
    pub(super) fn seen(&self, turn: &Matrix3<f64>, plane: Plane) -> Vec<Sample> {
        let seen = |own: &Sample| {
            let (mut at, beyond) = (turn * own.at, plane.beyond(&own.at));
            at.y = beyond.abs();
            let mirrored = plane.normal * plane.normal.dot(&own.normal) * (1.0 - beyond.signum());
            Sample { at, normal: turn * (own.normal - mirrored) }
        };
        self.all.iter().map(seen).collect()
    }
}

/// The least and the greatest of one coordinate. Of no samples, both are 0.
pub(super) fn range(samples: &[Sample], axis: usize) -> [f64; 2] {
    [f64::min, f64::max]
        .map(|pick| samples.iter().map(|own| own.at[axis]).reduce(pick).unwrap_or_default())
}

pub(super) fn extent(samples: &[Sample], axis: usize) -> f64 {
    let [low, high] = range(samples, axis);
    high - low
}

pub(super) fn those(samples: &[Sample], holds: impl Fn(&Sample) -> bool) -> Vec<Sample> {
    samples.iter().copied().filter(holds).collect()
}

/// Those between two shares of the way from the plane of symmetry to the tips.
pub(super) fn strip(samples: &[Sample], [from, to]: [f64; 2]) -> Vec<Sample> {
    let half = range(samples, 1)[1];
    those(samples, |own| (from * half..=to * half).contains(&own.at.y))
}

/// Of no samples, it is 0.
pub(super) fn mean(samples: &[Sample], value: impl Fn(&Sample) -> f64) -> f64 {
    samples.iter().map(value).sum::<f64>() / samples.len().max(1) as f64
}
