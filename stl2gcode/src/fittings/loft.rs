//! Closed solids from rings of points.

use nalgebra::{Point3, Vector3};

use crate::geometry::{Point, circle, rotated};
use crate::job::asked::Section;
use crate::model::Mesh;

/// The sides of a quarter turn. A duct of 70 mm is then within 0.05 mm of round.
const SIDES: u32 = 16;

/// No edge of a section is shorter, in millimetres, so that every facet has a side that is outside.
const SHORTEST: f64 = 0.005;

/// A ring so many millimetres within each end keeps the taper as it is when that end is moved.
const GUARD: f64 = 0.2;

/// The rings are convex and have as many points each. They may run either way round.
pub(super) fn skinned(rings: &[Vec<Point3<f64>>]) -> Mesh {
    let (count, last) = (rings[0].len() as u32, rings.len() as u32 - 1);
    let at = |ring: u32, k: u32| ring * count + k % count;
    let sides = (0..last).flat_map(|ring| {
        (0..count).flat_map(move |k| {
            [
                [at(ring, k), at(ring, k + 1), at(ring + 1, k + 1)],
                [at(ring, k), at(ring + 1, k + 1), at(ring + 1, k)],
            ]
        })
    });
    let caps =
        (2..count).flat_map(|k| [[0, k, k - 1], [at(last, 0), at(last, k - 1), at(last, k)]]);
    outward(Mesh { vertices: rings.concat(), facets: sides.chain(caps).collect() })
}

/// With its facets turned over if it is inside out.
fn outward(mut mesh: Mesh) -> Mesh {
    let cone = |&facet| {
        let [a, b, c] = mesh.corners(facet).map(|corner| corner.coords);
        a.dot(&b.cross(&c))
    };
    if mesh.facets.iter().map(cone).sum::<f64>() < 0.0 {
        mesh.facets.iter_mut().for_each(|facet| facet.swap(1, 2));
    }
    mesh
}

/// Its image on the other side of the aircraft.
pub(super) fn mirrored(mesh: &Mesh) -> Mesh {
    let vertices = mesh.vertices.iter().map(|own| Point3::new(own.x, -own.y, own.z)).collect();
    outward(Mesh { vertices, facets: mesh.facets.clone() })
}

/// One solid from each step to the next, where two sections have the same x.
pub(super) fn lofts(sections: &[Section]) -> Vec<Mesh> {
    let loft = |run: &[Section]| {
        let mut rings = Vec::from_iter(run.iter().map(ring));
        let guard = |end: usize, next: usize| -> Vec<Point3<f64>> {
            let share = (GUARD / (run[next].x - run[end].x).abs()).min(0.4);
            rings[end].iter().zip(&rings[next]).map(|(a, b)| a.lerp(b, share)).collect()
        };
        let last = run.len() - 1;
        let [front, back] = [guard(0, 1), guard(last, last - 1)];
        rings.insert(last, back);
        rings.insert(1, front);
        skinned(&rings)
    };
    sections.chunk_by(|a, b| a.x < b.x).filter(|run| run.len() > 1).map(loft).collect()
}

/// An ellipse is a box that is all corners, so the two can be lofted into each other.
fn ring(&Section { x, y, z, width, height, corner }: &Section) -> Vec<Point3<f64>> {
    let half = Point::new(width, height) / 2.0;
    let radii = corner.map_or(half, |radius| Point::repeat(radius.max(10.0 * SHORTEST)));
    let radii = radii.inf(&half.add_scalar(-SHORTEST));
    let point = |(quarter, k): (u32, u32)| {
        let way = |sides: f64| {
            rotated(Point::x(), std::f64::consts::FRAC_PI_2 * (f64::from(quarter) + sides))
        };
        let centre = (half - radii).component_mul(&way(0.5).map(f64::signum));
        let own = centre + radii.component_mul(&way(f64::from(k) / f64::from(SIDES)));
        Point3::new(x, y + own.x, z + own.y)
    };
    (0..4).flat_map(|quarter| (0..=SIDES).map(move |k| (quarter, k))).map(point).collect()
}

pub(super) fn tube(ends: [Point3<f64>; 2], diameter: f64) -> Mesh {
    let along = (ends[1] - ends[0]).normalize();
    let u = Vector3::ith(along.iamin(), 1.0).cross(&along).normalize();
    let (v, rim) = (along.cross(&u), circle(Point::zeros(), diameter / 2.0));
    skinned(&ends.map(|end| rim.iter().map(|own| end + u * own.x + v * own.y).collect()))
}
