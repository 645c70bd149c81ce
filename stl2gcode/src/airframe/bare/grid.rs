//! The grid around a model, and the cubes that each facet touches.

use nalgebra::{Matrix4, Point3, Vector3};

use super::cubes::{Cube, Cubes};
use crate::geometry::HalfSpace;
use crate::job::THINNEST;
use crate::model::{Facet, Mesh};

/// The empty cubes on each side. The odd fractions keep the flat faces of a model off the cubes' own.
const MARGIN: [f64; 3] = [3.37, 3.0, 3.41];

/// In its frame a cube is 1 long, and the plane of symmetry passes through the middle of some.
pub(super) struct Grid {
    pub(super) mesh: Mesh,
    pub(super) to_file: Matrix4<f64>,
    /// The millimetres of one cube.
    pub(super) pitch: f64,
    /// The model's longest extent, in cubes.
    pub(super) longest: f64,
    pub(super) none: Cubes,
}

impl Grid {
    /// `to_aircraft` takes the mesh to the aircraft's axes, in millimetres.
    pub(super) fn new(mesh: &Mesh, to_aircraft: &Matrix4<f64>, most_cubes: f64) -> Grid {
        let (low, high) = mesh.bounds_in(to_aircraft);
        let pitch = ((high - low).max() / most_cubes).max(THINNEST);
        let extent = (high - low) / pitch;
        let mut shift = Vector3::from(MARGIN);
        shift.y += (extent.y / 2.0).ceil() + 0.5 - extent.y / 2.0;
        let to_grid = to_aircraft
            .append_scaling(1.0 / pitch)
            .append_translation(&(shift - low.coords / pitch));
        Grid {
            mesh: mesh.clone().transformed(&to_grid),
            to_file: to_grid.try_inverse().unwrap_or_default(),
            pitch,
            longest: extent.max(),
            none: Cubes::empty((extent + 2.0 * shift).map(|own| own.ceil() as i32).into()),
        }
    }

    /// The middle of a cube, in the file.
    pub(super) fn in_file(&self, cube: Cube) -> Point3<f64> {
        self.to_file.transform_point(&cube.map(|own| f64::from(own) + 0.5).into())
    }

    /// Gives `each` every cube that one of the mesh's facets touches, and seldom one more.
    pub(super) fn touched(&self, facet: usize, mut each: impl FnMut(Cube)) {
        let corners: Facet = self.mesh.corners(self.mesh.facets[facet]);
        let span = |points: &[Point3<f64>], axis: usize| {
            let all = || points.iter().map(|point| point[axis]);
            [all().fold(f64::MAX, f64::min), all().fold(f64::MIN, f64::max)]
        };
        let whole = |[from, to]: [f64; 2]| from.floor() as i32..=to.floor() as i32;
        let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
        let [w, u, v] = [0, 1, 2].map(|step| (normal.iamax() + step) % 3);
        let slopes =
            [u, v].map(|axis| if normal[w] == 0.0 { 0.0 } else { -normal[axis] / normal[w] });
        let (rows, rise) = (whole(span(&corners, u)), (slopes[0].abs() + slopes[1].abs()) / 2.0);
        for i in rows.clone() {
            let side = |way: f64, at: i32| HalfSpace {
                normal: Vector3::ith(u, way),
                offset: way * f64::from(at),
            };
            let clipped = (rows.start() < rows.end())
                .then(|| side(1.0, i + 1).clip(&side(-1.0, i).clip(&corners)));
            let band = clipped.as_deref().unwrap_or(&corners);
            let [low, high] = span(band, w);
            for j in whole(span(band, v)) {
                let off = |axis: usize, at: i32| f64::from(at) + 0.5 - corners[0][axis];
                let middle = corners[0][w] + slopes[0] * off(u, i) + slopes[1] * off(v, j);
                for k in whole([middle - rise, middle + rise].map(|own| own.max(low).min(high))) {
                    let mut cube = [0; 3];
                    (cube[u], cube[v], cube[w]) = (i, j, k);
                    each(cube);
                }
            }
        }
    }

    /// The cubes that these facets touch.
    pub(super) fn skin(&self, facets: impl IntoIterator<Item = usize>) -> Cubes {
        let mut skin = self.none.clone();
        facets.into_iter().for_each(|facet| self.touched(facet, |cube| skin.set([cube], true)));
        skin
    }
}
