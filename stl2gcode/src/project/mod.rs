//! Everything that the user says, as plain data.
//!
//! The flags and a project file both make a [`Project`], and one function validates it. With the
//! profile and the plan that it names, it then gives each stage its settings.

mod file;
mod fittings;
mod rules;
mod settings;
pub(crate) mod values;

use std::path::PathBuf;

use gcode_spec::Towers;
use serde::{Deserialize, Serialize};

pub(crate) use file::PROJECT_FILE;
pub(crate) use settings::Resolved;

use crate::job::asked::{Cavity, Hatch, Hinge, Joiner, Mass, Servo};
use crate::job::{Axis, Fit, Keep, Kind};

/// A model, its size, the foam, the machine and the fittings.
///
/// Each field is a key of a project file and a flag of the command line, whose `--help` gives the
/// defaults. Lengths are millimetres. A file's name is as [`Files`](crate::Files) knows it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Project {
    /// Of the file that it was read from.
    #[serde(skip_serializing)]
    format: Option<u32>,
    /// The file that it was read from.
    #[serde(skip)]
    pub(crate) file: Option<PathBuf>,

    /// An STL, an OBJ, a 3MF, a glTF, a wing file or a drawing.
    pub model: PathBuf,
    /// Take only the objects of these names, in which `*` stands for anything.
    pub only: Vec<String>,
    /// Leave out the objects of these names.
    pub without: Vec<String>,
    /// Cut the solid airframe alone, without its propeller, its undercarriage and its insides.
    pub bare: bool,
    /// The pieces that `bare` is to leave as they are.
    pub keep: Vec<Keep>,
    /// The direction in which the aircraft's nose points, in the model's file.
    #[serde(deserialize_with = "file::direction")]
    pub nose: Option<[f64; 3]>,
    /// And that of its top.
    #[serde(deserialize_with = "file::direction")]
    pub up: Option<[f64; 3]>,
    /// The tip of its nose, in the file's own unit.
    #[serde(deserialize_with = "file::numbers")]
    pub origin: Option<[f64; 3]>,
    /// Make the aircraft this wide.
    pub span: Option<f64>,
    /// Make the model this long.
    pub length: Option<f64>,
    /// Multiply its size by this.
    #[serde(deserialize_with = "file::scale")]
    pub scale: Option<f64>,
    /// The unit in which it was drawn.
    pub units: Option<Unit>,
    /// Add its mirror image, in the plane where this coordinate is 0.
    pub mirror: Option<Axis>,

    /// The thicknesses of foam at hand, from which the whole build is planned.
    pub stock: Vec<f64>,
    /// The mean error that the plan aims for.
    pub tolerance: Option<f64>,
    /// The longest block to saw from the stock.
    pub blocks: Option<f64>,
    /// A plan to follow.
    pub plan: Option<PathBuf>,

    /// Without stock, the thickness of every layer.
    pub thickness: Option<f64>,
    /// The axis along which the layers are stacked.
    pub axis: Option<Along>,
    /// Width and height of a sheet.
    #[serde(deserialize_with = "file::numbers")]
    pub sheet: Option<[f64; 2]>,
    /// Cut only these layers, as in `8-14` or `3,7,12`.
    #[serde(deserialize_with = "file::layers")]
    pub layers: Option<String>,
    /// Cut every part so many times.
    pub copies: Option<usize>,
    /// The most parts on one sheet.
    pub parts_per_sheet: Option<usize>,
    /// The model is one layer, and is cut where it lies.
    pub in_place: bool,

    /// The name of a built-in machine, or a profile.
    pub machine: Option<PathBuf>,
    /// From the XY tower to the UV tower, and to the foam.
    #[serde(deserialize_with = "file::towers", serialize_with = "file::towers_as_list")]
    pub towers: Option<Towers>,
    /// The controller's four letters, as in `XYUZ`.
    pub axes: Option<String>,
    /// How much longer the wire can get.
    pub max_growth: Option<f64>,
    /// The width of the slot that the wire melts.
    pub kerf: Option<f64>,
    /// In millimetres a second.
    pub speed: Option<f64>,
    /// In degrees from upright.
    pub max_tilt: Option<f64>,

    /// What the fit aims for.
    pub fit: Option<Fit>,
    /// Set every cut surface in by this much.
    pub skin: Option<f64>,
    /// Hollow the model, leaving this much foam.
    pub wall: Option<f64>,
    /// Straight holes, as in `6@0,-12` or `6@60,0,0:80,30,600`.
    pub spar: Vec<String>,
    /// The diameter of two holes across each joint.
    pub dowels: Option<f64>,
    /// The width of a bridge that holds each part.
    pub tabs: Option<f64>,
    /// Part the waste around each wing core into two beds.
    pub beds: bool,
    /// No place may be further from the model.
    pub max_error: Option<f64>,
    /// The refusals to overrule.
    pub accept: Vec<Kind>,

    /// Of the foam, in kg/m³.
    pub density: Option<f64>,
    /// The centre of gravity that is wanted, as a share of the mean aerodynamic chord.
    pub balance: Option<f64>,
    /// These come only from a project file.
    pub(crate) cavity: Vec<Cavity>,
    hatch: Vec<Hatch>,
    joiner: Vec<Joiner>,
    hinge: Vec<Hinge>,
    servo: Vec<Servo>,
    mass: Vec<Mass>,

    /// These three are for the command line, and say nothing of the job.
    #[serde(skip_serializing)]
    pub(crate) output: Option<PathBuf>,
    #[serde(skip_serializing)]
    pub(crate) depfile: Option<PathBuf>,
    #[serde(skip_serializing)]
    pub(crate) quiet: bool,
}

/// The unit of a file's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "a doc would become the flag's help")]
#[non_exhaustive]
pub enum Unit {
    Mm,
    Cm,
    M,
    #[value(alias = "inch")]
    #[serde(alias = "inch")]
    In,
}

impl Unit {
    pub(crate) fn millimetres(self) -> f64 {
        match self {
            Unit::Mm => 1.0,
            Unit::Cm => 10.0,
            Unit::M => 1000.0,
            Unit::In => 25.4,
        }
    }
}

/// The axis along which the body's layers are stacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "a doc would become the flag's help")]
pub enum Along {
    X,
    Y,
    Z,
    /// The one with the least error
    Best,
}

impl Project {
    /// With the default for all but its model.
    pub fn new(model: impl Into<PathBuf>) -> Project {
        Project { model: model.into(), ..Project::default() }
    }
}
