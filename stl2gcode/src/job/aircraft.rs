//! The aircraft's frame, and what `--bare` has made of the model.

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};
use serde::{Deserialize, Serialize};

use super::axis::{Axis, Direction};

/// A file lies square if the aircraft's span is within the first of these degrees of one of its axes,
/// and the wing's chord within the second of another. Few wings are set at more.
const SQUARE: [f64; 2] = [0.2, 7.0];

/// A 4 x 4 matrix as a list of rows, acting on column vectors.
pub(crate) type MatrixRows = [[f64; 4]; 4];

/// How an aircraft lies in its file, in the file's own coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Frame {
    pub(crate) nose: [f64; 3],
    /// Not along `nose`, and not of need square to it.
    pub(crate) up: [f64; 3],
    /// The tip of the nose.
    pub(crate) origin: [f64; 3],
}

/// The same for one that lies square.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bearing {
    pub(crate) nose: Direction,
    pub(crate) up: Direction,
}

impl Bearing {
    /// That of the aircraft's own frame.
    pub(crate) const OWN: Bearing = Bearing {
        nose: Direction { axis: Axis::X, is_reversed: true },
        up: Direction { axis: Axis::Z, is_reversed: false },
    };

    pub(crate) fn right(self) -> Direction {
        Direction::nearest(self.nose.vector().cross(&self.up.vector()))
    }
}

impl Frame {
    /// Whether its two directions are far enough apart to make one.
    pub(crate) fn is_sound(&self) -> bool {
        let [nose, up] = [self.nose, self.up].map(|own| Vector3::from(own).normalize());
        nose.cross(&up).norm() > 0.5 && self.origin.iter().all(|own| own.abs() <= 1e12)
    }

    /// Its rows are aft, right and up.
    pub(crate) fn turn(&self) -> Matrix3<f64> {
        let aft = -Vector3::from(self.nose).normalize();
        let right = Vector3::from(self.up).cross(&aft).normalize();
        Matrix3::from_columns(&[aft, right, aft.cross(&right)]).transpose()
    }

    /// From the file to the aircraft's frame, at `scale` millimetres for each unit of the file.
    pub(crate) fn matrix(&self, scale: f64) -> Matrix4<f64> {
        let origin = Point3::from(self.origin).coords;
        (self.turn() * scale).to_homogeneous().prepend_translation(&-origin)
    }

    /// The file's own axes that stand for it, if it lies square to them.
    pub(crate) fn bearing(&self) -> Option<Bearing> {
        let turn = self.turn();
        let [aft, right, up] = [0, 1, 2].map(|row| turn.row(row).transpose());
        let is_within =
            |way: Vector3<f64>, degrees: f64| way.amax() > libm::cos(degrees.to_radians());
        (is_within(right, SQUARE[0]) && is_within(aft, SQUARE[1]))
            .then(|| Bearing { nose: Direction::nearest(-aft), up: Direction::nearest(up) })
    }
}

/// What the user says of the aircraft.
#[derive(Clone, Debug, Default)]
pub(crate) struct Airframe {
    pub(crate) nose: Option<[f64; 3]>,
    pub(crate) up: Option<[f64; 3]>,
    pub(crate) origin: Option<[f64; 3]>,
    pub(crate) is_bare: bool,
    /// The frame is to be found even if nothing else needs it.
    pub(crate) is_needed: bool,
    pub(crate) keep: Vec<Keep>,
}

/// A piece that `bare` is to leave as it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "each must be a name in quotes, or a point such as [120, 0, -45]")]
pub enum Keep {
    /// The text of the flag: names of objects, in which `*` stands for anything, or a point.
    Name(String),
    /// A point of it, in the model's coordinates after scaling.
    Point([f64; 3]),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Aircraft {
    pub(crate) model_to_aircraft: MatrixRows,
    pub(crate) length: f64,
    pub(crate) span: f64,
    #[serde(flatten)]
    pub(crate) frame: Frame,
    /// Those of `nose` and `up` that are little more than a guess.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) unsure: Vec<String>,
    /// A job has one if it has stacks of that name.
    #[serde(flatten)]
    pub(crate) wing: Option<Planform>,
    pub(crate) grams: f64,
    /// The centre of gravity, in the aircraft's frame.
    pub(crate) cg: [f64; 3],
}

/// The wing from above, with its edges carried on through the body.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Planform {
    pub(crate) wing_area_mm2: f64,
    /// The mean aerodynamic chord, and the x of its leading edge.
    pub(crate) mac: f64,
    pub(crate) mac_x: f64,
    /// The x of the leading edge where the wing's own parts begin.
    pub(crate) root_x: f64,
    /// How far out that is.
    #[serde(default)]
    pub(crate) root_y: f64,
}

/// How a model was bared. With the model's file, it gives the same airframe again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bared {
    /// From the file to the frame in which that was done, which is about the aircraft's.
    pub(crate) model_to_grid: MatrixRows,
    /// Its points are in the file's own unit.
    pub(crate) keep: Vec<Keep>,
    pub(crate) changes: Vec<Change>,
}

/// One piece that was taken off or added, in the model's coordinates after scaling.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Change {
    pub(crate) kind: ChangeKind,
    /// The objects that it is, where they have names.
    pub(crate) names: Vec<String>,
    /// A point of it.
    pub(crate) at: [f64; 3],
    /// Along the aircraft, across it and upright.
    pub(crate) size: [f64; 3],
}

/// Scripts read these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ChangeKind {
    Propeller,
    Wheel,
    /// It is too slender for foam.
    Slender,
    /// Nothing stout holds it to the airframe.
    Loose,
    /// It lies within the skin.
    Inside,
    /// A hollow was filled.
    Filled,
    /// A surface that was too thin to cut was given a thickness.
    Thickened,
}

/// The millimetres of that thickness: those of the foam sheet from which small tails are made.
pub(crate) const GIVEN_THICKNESS: f64 = 5.0;
