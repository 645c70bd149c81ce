//! Takes the vertices out of a mesh that add nothing to its shape.
//!
//! A vertex is merged into a neighbour that lies as well on the planes of all the facets that it
//! stands for. No vertex moves, and a closed mesh stays closed.

use nalgebra::{Matrix4, Point3, Vector3};

use crate::model::Mesh;

/// Rounds end once fewer than this share of the vertices that are left goes in one.
const DONE: f64 = 0.005;

/// A facet of a smaller area, in the mesh's unit, may be turned over: it is a fold of the wrap.
const SPECK: f64 = 0.02;

/// No one merging moves a facet by more than so many times the tolerance.
const AT_ONCE: f64 = 3.0;

struct Thinning {
    mesh: Mesh,
    /// For each vertex, its facets, among them some that have since lost their area.
    fans: Vec<Vec<u32>>,
    /// And the sum of the squares of a point's distances from its planes, by area; and that area.
    planes: Vec<(Matrix4<f64>, f64)>,
}

/// `tolerance` is the root of the mean square distance by which a patch may leave its planes.
pub(super) fn thinned_out(mesh: Mesh, tolerance: f64) -> Mesh {
    let count = mesh.vertices.len();
    let mut own =
        Thinning { fans: vec![Vec::new(); count], planes: vec![Default::default(); count], mesh };
    for (index, &facet) in (0..).zip(&own.mesh.facets) {
        let corners = own.mesh.corners(facet);
        let (normal, area) =
            (normal(corners).try_normalize(0.0).unwrap_or_default(), normal(corners).norm());
        let plane = normal.push(-normal.dot(&corners[0].coords));
        for vertex in facet.map(|own| own as usize) {
            own.fans[vertex].push(index);
            own.planes[vertex].0 += plane * plane.transpose() * area;
            own.planes[vertex].1 += area;
        }
    }
    let mut left = Vec::from_iter(0..count as u32);
    loop {
        // One that has taken in another waits a round, so that the facets grow evenly.
        let (mut waits, before) = (vec![false; count], left.len());
        left.retain(|&vertex| {
            let into =
                (!waits[vertex as usize]).then(|| own.best(vertex, &waits, tolerance)).flatten();
            into.inspect(|&into| waits[into as usize] = true)
                .map(|into| own.merge(vertex, into))
                .is_none()
        });
        if (before - left.len()) as f64 <= DONE * before as f64 {
            break;
        }
    }
    own.mesh.share((0..own.mesh.facets.len()).filter(|&facet| is_whole(own.mesh.facets[facet])))
}

fn normal([a, b, c]: [Point3<f64>; 3]) -> Vector3<f64> {
    (b - a).cross(&(c - a))
}

fn is_whole([a, b, c]: [u32; 3]) -> bool {
    a != b && b != c && c != a
}

impl Thinning {
    /// The nearest neighbour into which a vertex may be merged.
    fn best(&mut self, vertex: u32, waits: &[bool], tolerance: f64) -> Option<u32> {
        let Thinning { mesh, fans, planes } = self;
        fans[vertex as usize].retain(|&facet| is_whole(mesh.facets[facet as usize]));
        let fan = || fans[vertex as usize].iter().map(|&facet| mesh.facets[facet as usize]);
        let (at, (squares, area)) =
            (|own: u32| mesh.vertices[own as usize], &planes[vertex as usize]);
        let next = |facet: [u32; 3]| {
            facet[(facet.iter().position(|&own| own == vertex).unwrap_or(0) + 1) % 3]
        };
        let is_close = |&other: &u32| {
            let point = at(other).to_homogeneous();
            !waits[other as usize] && point.dot(&(squares * point)) <= tolerance * tolerance * area
        };
        let mut close = Vec::from_iter(
            fan()
                .map(next)
                .filter(is_close)
                .map(|other| ((at(other) - at(vertex)).norm_squared(), other)),
        );
        close.sort_by(|a, b| a.0.total_cmp(&b.0));
        let spoils_none = |&other: &u32| {
            fan().filter(|facet| !facet.contains(&other)).all(|facet| {
                let moved = facet.map(|own| if own == vertex { other } else { own });
                let [before, after] = [facet, moved].map(|own| normal(mesh.corners(own)));
                let is_flat = before.dot(&(at(other) - at(vertex))).abs()
                    <= AT_ONCE * tolerance * before.norm();
                let is_upright =
                    after.norm() < SPECK || before.dot(&after) > 0.5 * before.norm() * after.norm();
                before.norm() < SPECK || is_flat && is_upright
            })
        };
        close.into_iter().map(|own| own.1).find(spoils_none)
    }

    fn merge(&mut self, vertex: u32, into: u32) {
        let (fan, (squares, area)) =
            (std::mem::take(&mut self.fans[vertex as usize]), self.planes[vertex as usize]);
        for &facet in &fan {
            self.mesh.facets[facet as usize]
                .iter_mut()
                .filter(|own| **own == vertex)
                .for_each(|own| *own = into);
        }
        self.fans[into as usize].extend(fan);
        self.planes[into as usize].0 += squares;
        self.planes[into as usize].1 += area;
    }
}
