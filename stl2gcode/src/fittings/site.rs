//! The aircraft into which the fittings go.

use std::sync::OnceLock;

use nalgebra::{Matrix4, Point3, Vector3};

use super::loft::tube;
use super::lump::{Lump, View};
use crate::geometry::{Outline, Point, Region};
use crate::job::asked::{Mass, MassPlace};
use crate::job::{Course, Label, Misplaced, Refusal, Spar};
use crate::model::{Intent, Mesh, Slicer, Solid};

/// A motor, a boom or a wheel may lie this share of the aircraft's size outside its foam.
const OUTBOARD: f64 = 0.6;

pub(crate) struct Site {
    /// In the aircraft's frame.
    model: Slicer,
    /// The same along x, y, -y, z and -z, once that is needed.
    views: [OnceLock<Slicer>; 5],
    /// From the model's file.
    pub(super) to_aircraft: Matrix4<f64>,
    /// Those between two points.
    pub(super) spars: Vec<Lump>,
    pub(super) kerf: f64,
    /// Its panels are exact, so a cavity in it is left to the hand.
    pub(super) is_wing_file: bool,
}

impl Site {
    /// `from_job` leads from the intent's frame to the aircraft's, and `to_aircraft` from the file's.
    pub(crate) fn new(
        model: &Intent,
        [from_job, to_aircraft]: [Matrix4<f64>; 2],
        spars: &[Spar],
        kerf: f64,
        is_wing_file: bool,
    ) -> Site {
        let placed =
            |end: Point3<f64>| to_aircraft.transform_point(&(end / to_aircraft.column(0).norm()));
        let spar = |spar: &Spar| {
            let Course::Between(ends) = spar.course else { return None };
            let label = Label {
                kind: spar.fitting.kind(),
                name: spar.fitting.to_string(),
                line: String::new(),
            };
            Some(Lump { label, pieces: vec![tube(ends.map(placed), spar.diameter)] })
        };
        Site {
            model: model.bare_model(&from_job),
            views: Default::default(),
            to_aircraft,
            spars: spars.iter().filter_map(spar).collect(),
            kerf,
            is_wing_file,
        }
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        self.model.mesh()
    }

    /// The model's, with no fitting taken off.
    pub(super) fn section(&self, view: View, height: f64) -> Region {
        let axis = view.axis();
        let index = 2 * axis.iamax() - usize::from(axis.x == 0.0 && axis.sum() > 0.0);
        let turned = || self.model.turned(&view.matrix(), [f64::MIN, f64::MAX]);
        self.views[index].get_or_init(turned).section(height)
    }

    /// The refusal of a fitting that meets nothing of the model.
    pub(super) fn outside(&self, label: &Label) -> Refusal {
        let (low, high) = self.model.bounds();
        let reach = |(name, i): (&str, usize)| {
            format!("{name} = {} to {}", low[i].round() + 0.0, high[i].round() + 0.0)
        };
        label.refusal(Misplaced::Outside {
            reach: [("x", 0), ("y", 1), ("z", 2)].map(reach).join(", "),
        })
    }

    pub(super) fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.model.bounds()
    }

    pub(super) fn refuse_far(&self, Mass { label, x, y, z, .. }: &Mass) -> Result<(), Refusal> {
        let (low, high) = self.bounds();
        let at = Point3::new(if let &MassPlace::At(x) = x { x } else { low.x }, *y, *z);
        let is_near = (low - at).sup(&(at - high)).max() < OUTBOARD * (high - low).max();
        if is_near { Ok(()) } else { Err(self.outside(label)) }
    }

    pub(super) fn refuse_narrow(&self, diameter: f64, label: &Label) -> Result<(), Refusal> {
        if diameter > self.kerf {
            Ok(())
        } else {
            Err(label.refusal(Misplaced::TooNarrow { diameter, kerf: self.kerf }))
        }
    }
}

/// Sections from the nose to the tail.
pub(super) fn lengthwise() -> View {
    View::along(Vector3::x())
}

/// How far a point is inside an outline. It is negative outside.
pub(super) fn depth(outline: &Outline, point: Point) -> f64 {
    outline.distance(point, 1e4).abs().copysign(f64::from(outline.winding(point)) - 0.5)
}
