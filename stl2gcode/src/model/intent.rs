//! What the finished foam should be: the model, less its fittings.
//!
//! A fitting is taken off section by section, so no mesh is ever cut. One of any shape is a solid
//! of its own. One that the wire can follow as it is, such as a spar, is a tube of rulings in each
//! layer, and so is known only once the layers are.

use std::collections::BTreeMap;

use nalgebra::{Matrix4, Point3};

use super::mesh::Mesh;
use super::slice::Slicer;
use super::solid::{Facet, Solid};
use crate::geometry::{Point, Region, Ring, winding};
use crate::job::Warning;
use crate::ruled::Loop;

/// A face is level to within so many millimetres, and as many for each millimetre of its width.
const LEVEL: f64 = 0.05;

/// In square millimetres. Less is the top of a dome.
const LEAST_LEDGE: f64 = 20.0;

/// The model less the fittings that are solids: all that is known before there is a plan.
pub(crate) struct Intent {
    model: Slicer,
    cut_outs: Vec<Slicer>,
    /// So many of those came with the model. The rest are the project's cavities.
    negatives: usize,
    skin: Option<f64>,
}

impl Intent {
    /// `to_frame` takes the meshes from their file's coordinates. A model that `is_laid_out` is one
    /// layer, and may be side walls alone.
    pub(crate) fn new(
        mesh: Mesh,
        cut_outs: impl IntoIterator<Item = Mesh>,
        to_frame: &Matrix4<f64>,
        is_laid_out: bool,
        skin: Option<f64>,
    ) -> Intent {
        let model = Slicer::new(mesh.transformed(to_frame), is_laid_out).under_skin(skin);
        let solid = |mesh: Mesh| Slicer::new(mesh.transformed(to_frame), false);
        let cut_outs = Vec::from_iter(cut_outs.into_iter().map(solid));
        Intent { model, negatives: cut_outs.len(), cut_outs, skin }
    }

    /// Has these from now on. They are in its own frame.
    pub(crate) fn set_cavities(&mut self, cavities: impl IntoIterator<Item = Mesh>) {
        self.cut_outs.truncate(self.negatives);
        self.cut_outs.extend(cavities.into_iter().map(|mesh| Slicer::new(mesh, false)));
    }

    /// The model with nothing taken off it, in another frame.
    pub(crate) fn bare_model(&self, matrix: &Matrix4<f64>) -> Slicer {
        self.model.turned(matrix, [f64::MIN, f64::MAX])
    }

    /// The model's own surface, as mended.
    pub(crate) fn mesh(&self) -> &Mesh {
        self.model.mesh()
    }

    pub(crate) fn repairs(&self) -> impl Iterator<Item = Warning> {
        self.model.repairs.warnings()
    }

    /// The heights of its level faces, rising.
    pub(super) fn ledges(&self) -> Vec<f64> {
        let mut areas = BTreeMap::<i64, f64>::new();
        for mesh in [&self.model].into_iter().chain(&self.cut_outs).map(Slicer::mesh) {
            for [a, b, c] in mesh.facets.iter().map(|&facet| mesh.corners(facet)) {
                if (b.z - a.z).abs().max((c.z - a.z).abs()) < LEVEL / 2.0 {
                    let area = (b - a).cross(&(c - a));
                    let own = if area.xy().norm() < LEVEL * area.z.abs() {
                        area.z.abs() / 2.0
                    } else {
                        0.0
                    };
                    *areas.entry((a.z / LEVEL).round() as i64).or_default() += own;
                }
            }
        }
        areas
            .into_iter()
            .filter(|own| own.1 > LEAST_LEDGE)
            .map(|own| own.0 as f64 * LEVEL)
            .collect()
    }

    /// In another frame, for sections between two heights of that frame.
    pub(super) fn turned(&self, matrix: &Matrix4<f64>, heights: [f64; 2]) -> Intent {
        let turned = |slicer: &Slicer| slicer.turned(matrix, heights);
        let cut_outs = self.cut_outs.iter().map(turned).collect();
        Intent { model: turned(&self.model), cut_outs, ..*self }
    }
}

impl Solid for Intent {
    fn section(&self, z: f64) -> Region {
        let holes = self.cut_outs.iter().map(|own| own.section(z)).filter(|own| !own.is_empty());
        holes.fold(self.model.section(z), |foam, hole| match self.skin {
            Some(depth) => foam.minus(&hole.offset(depth)),
            None => foam.minus(&hole),
        })
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.model.bounds()
    }

    /// With a cut-out, some of the model's facets are no surface of the foam.
    fn facets_between(&self, low: f64, high: f64) -> Vec<Facet> {
        if self.cut_outs.is_empty() { self.model.facets_between(low, high) } else { Vec::new() }
    }
}

/// A fitting's way through one layer.
pub(crate) struct Tube {
    /// Of the layer's faces.
    pub(crate) heights: [f64; 2],
    pub(crate) ring: Loop,
}

/// A stack's share of the intent, less the fittings that are tubes.
pub(crate) struct Pierced<'a> {
    pub(crate) share: &'a dyn Solid,
    pub(crate) tubes: Vec<Tube>,
}

impl Pierced<'_> {
    fn rings(&self, z: f64) -> impl Iterator<Item = Ring> {
        self.tubes.iter().filter_map(move |Tube { heights: [bottom, top], ring }| {
            let level = (z - bottom) / (top - bottom);
            (0.0..1.0).contains(&level).then(|| ring.iter().map(|own| own.at(level)).collect())
        })
    }

    pub(crate) fn has_tube_at(&self, point: Point, z: f64) -> bool {
        self.rings(z).any(|ring| winding(&ring, point) != 0)
    }
}

impl Solid for Pierced<'_> {
    fn section(&self, z: f64) -> Region {
        match Vec::from_iter(self.rings(z)) {
            rings if rings.is_empty() => self.share.section(z),
            rings => self.share.section(z).minus(&Region::non_zero(&rings)),
        }
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.share.bounds()
    }
}
