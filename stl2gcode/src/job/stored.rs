//! The contents of `job.json`. Scripts depend on these names: add fields, never change them.

use nalgebra::Matrix4;
use serde::{Deserialize, Serialize};

use super::aircraft::{Aircraft, Bared, MatrixRows};
use super::axis::Axis;
use super::bore::Bore;
use super::choice::ObjectChoice;
use super::difference::{ByHand, Difference, usual_limit};
use super::fitted::{DENSITY, JobFitting};
use super::kind::Kind;
use super::rulings::to_microns;
use crate::geometry::{HalfSpace, Point};
use crate::ruled::{Fitting, Outcome, PartId, Pose, Span};

pub(crate) const JOB_FILE: &str = "job.json";

/// The version of `job.json` that is written.
pub(crate) const FORMAT: u32 = 2;

pub(crate) fn to_rows(matrix: &Matrix4<f64>) -> MatrixRows {
    // Adding zero turns -0 into 0.
    std::array::from_fn(|row| std::array::from_fn(|column| matrix[(row, column)] + 0.0))
}

pub(crate) fn from_rows(rows: &MatrixRows) -> Matrix4<f64> {
    Matrix4::from_fn(|row, column| rows[row][column])
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Job {
    pub(crate) format: u32,
    /// Of the program that made it.
    #[serde(default)]
    pub(crate) version: String,
    /// Every file that was read, with the model first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) inputs: Vec<JobFile>,
    /// The other files of its folder, as they were written.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) outputs: Vec<JobFile>,
    #[serde(default)]
    pub(crate) totals: Totals,
    /// Of the foam in kg/m³, if the project says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) density: Option<f64>,
    /// As read from the file, before any repair.
    pub(crate) facets: usize,
    /// Which of the file's objects the model is.
    #[serde(default, skip_serializing_if = "ObjectChoice::is_everything")]
    pub(crate) objects: ObjectChoice,
    /// File coordinates to the job's own frame. That is only scaled, unless an aircraft lies askew in
    /// its file: then it is the aircraft's frame. In format 1 it is the frame of the one stack.
    pub(crate) model_to_stack: MatrixRows,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) aircraft: Option<Aircraft>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) bare: Option<Bared>,
    pub(crate) kerf: f64,
    pub(crate) speed: f64,
    pub(crate) max_tilt: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) kerf_by_speed: Vec<[f64; 2]>,
    /// Name of the machine profile.
    #[serde(default)]
    pub(crate) machine: String,
    /// The machine profile as TOML, with the flags applied.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) profile: String,
    /// The file was one layer, already laid out.
    #[serde(default)]
    pub(crate) in_place: bool,
    /// Of the model, in the job's own frame.
    #[serde(default)]
    pub(crate) size: [f64; 3],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) surface: Option<Surface>,
    /// The model has its image added, in the plane where this coordinate is 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) mirror: Option<Axis>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) skin: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wall: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) tabs: Option<f64>,
    /// Its parts were made by `--fit cover`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) cover: bool,
    /// It cuts only the parts that `recut` was given.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) some_parts: bool,
    /// The volume that its parts get wrong, over the area of their sides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) mean_error_mm: Option<f64>,
    /// The depth of the worst place that is not left to the hand.
    #[serde(default)]
    pub(crate) worst_mm: Option<f64>,
    /// The deepest that such a place may be.
    #[serde(default)]
    pub(crate) max_error_mm: Option<f64>,
    /// The groups into which the glued parts fall.
    #[serde(default)]
    pub(crate) islands: Option<usize>,
    /// From the deepest down. A job that was stored before they were measured has no list.
    #[serde(default)]
    pub(crate) differences: Option<Vec<Difference>>,
    #[serde(default)]
    pub(crate) by_hand: Vec<ByHand>,
    #[serde(default)]
    pub(crate) stacks: Vec<JobStack>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) fittings: Vec<JobFitting>,
    /// Those of a wing file of airfoils, from the root to the tip.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) stations: Vec<JobStation>,
    /// The refusals that had to be overruled.
    #[serde(default)]
    pub(crate) accepted: Vec<Kind>,
    /// What was repaired or left out, and what the builder must do by hand.
    #[serde(default)]
    pub(crate) warnings: Vec<String>,
    pub(crate) sheets: Vec<JobSheet>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JobFile {
    /// From the job's folder.
    pub(crate) file: String,
    pub(crate) sha256: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Totals {
    pub(crate) seconds: f64,
    pub(crate) parts: usize,
    pub(crate) grams: f64,
    /// From the thinnest up.
    pub(crate) foam: Vec<FoamTotal>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FoamTotal {
    pub(crate) stock: f64,
    pub(crate) area_mm2: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct JobStation {
    /// Its leading edge, in the job's own frame.
    pub(crate) nose: [f64; 3],
    pub(crate) chord: f64,
    /// As much of the chord as is foam.
    pub(crate) core: f64,
    /// Degrees by which the panel beyond it rises.
    pub(crate) dihedral: f64,
}

impl Job {
    pub(crate) fn density(&self) -> f64 {
        self.density.unwrap_or(DENSITY)
    }

    pub(crate) fn longest(&self) -> f64 {
        self.size.into_iter().fold(0.0, f64::max)
    }

    /// The deepest that a difference may be.
    pub(crate) fn limit(&self) -> f64 {
        let thinnest = self.sheets.iter().map(|sheet| sheet.stock).fold(f64::INFINITY, f64::min);
        self.max_error_mm.unwrap_or(usual_limit(self.longest(), thinnest / 2.0))
    }

    /// Every part with its sheet, sheet by sheet.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&JobPart, &JobSheet)> {
        self.sheets.iter().flat_map(|sheet| sheet.parts.iter().map(move |part| (part, sheet)))
    }

    /// The direction within a layer that drawings put at the top. That is the stack's y, unless
    /// the job's own frame is turned so that its layers show the model's z.
    pub(crate) fn upward(&self) -> Point {
        let [x, y, z] = [0, 1, 2].map(|row| self.model_to_stack[row][2]);
        Point::new(x, y).try_normalize(z.abs() * 1e-6).unwrap_or(Point::y())
    }

    /// The slanted ends of a part that are sawn by hand, in its stack's frame.
    pub(crate) fn trims(&self, id: PartId) -> Vec<HalfSpace> {
        let entry = self.parts().find(|(entry, _)| entry.id == id && !entry.trim.is_empty());
        entry
            .into_iter()
            .flat_map(|(entry, _)| entry.trim.iter().copied().map(HalfSpace::of))
            .collect()
    }

    /// From a stack's frame to the job's own, in which `size` is measured.
    pub(crate) fn to_assembly(&self, stack: &JobStack) -> Matrix4<f64> {
        from_rows(&self.model_to_stack)
            * from_rows(&stack.model_to_stack).try_inverse().unwrap_or_default()
    }
}

/// A share of the model that is layered along one axis.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct JobStack {
    pub(crate) name: String,
    /// File coordinates to millimetres, with z along this stack's axis. Never mirrored.
    pub(crate) model_to_stack: MatrixRows,
    /// Its share is the model where a x + b y + c z <= d for each of these, in its own frame, and
    /// in no earlier stack's cell. The last stack has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) cell: Vec<[f64; 4]>,
    /// It is a wing, a tailplane or a fin.
    #[serde(default)]
    pub(crate) wing: bool,
    /// All of its share is to be cut, and not only the layers that it lists.
    #[serde(default)]
    pub(crate) whole: bool,
    /// None if the plan leaves its share out.
    #[serde(default)]
    pub(crate) layers: Vec<JobLayer>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) bores: Vec<Bore>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notches: Vec<JobNotch>,
}

/// What a hinge takes out of one layer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JobNotch {
    pub(crate) layer: usize,
    /// As a part's are.
    pub(crate) loops: Vec<String>,
}

/// The model's surface in the job's frame, by which `check` knows it again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Surface {
    pub(crate) area_mm2: f64,
    pub(crate) centre: [f64; 3],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JobLayer {
    /// Counted from 1.
    pub(crate) layer: usize,
    /// Heights of its faces in the stack frame.
    pub(crate) bottom: f64,
    pub(crate) top: f64,
    /// Foam to sand off its lower and its upper face, where the model ends inside it.
    pub(crate) sand: [f64; 2],
}

impl JobLayer {
    pub(crate) fn of(span: &Span) -> JobLayer {
        let sand = span.overhang.map(to_microns);
        JobLayer { layer: span.number, bottom: span.bottom, top: span.top(), sand }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct JobSheet {
    pub(crate) file: String,
    /// Along the wire.
    pub(crate) thickness: f64,
    /// The foam that it comes from: its thickness, or the height of a block.
    #[serde(default)]
    pub(crate) stock: f64,
    /// x0, y0, x1, y1 of the foam, in G-code coordinates.
    pub(crate) bounds: [f64; 4],
    pub(crate) xy_z: f64,
    pub(crate) uv_z: f64,
    /// The sum of the moves' times, without dwells.
    pub(crate) seconds: f64,
    /// The same as the controller plans it, if the profile has an acceleration.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) real_seconds: Option<f64>,
    /// The most that the wire gets longer between the towers, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wire_growth_mm: Option<f64>,
    /// The least and the greatest position of each of the four axes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reach: Option<[[f64; 2]; 4]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) burns: Vec<Burn>,
    /// It stands on its edge, so that what is cut free drops towards lower y.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) stands: bool,
    /// Its waste is parted into an upper and a lower bed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) beds: bool,
    pub(crate) parts: Vec<JobPart>,
}

/// A place where the wire lingers, and melts more than the path allows for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Burn {
    /// Of the sheet's G-code.
    pub(crate) line: usize,
    /// The name of the nearest part.
    pub(crate) part: String,
    /// On the sheet, at half thickness.
    pub(crate) at: [f64; 2],
    /// The speed at which a wire of full heat would melt as much.
    pub(crate) speed: f64,
}

impl JobSheet {
    /// How long the cut takes, as well as that is known.
    pub(crate) fn expected_seconds(&self) -> f64 {
        self.real_seconds.unwrap_or(self.seconds)
    }

    pub(crate) fn planes(&self) -> gcode_spec::Planes {
        gcode_spec::Planes { xy_z: self.xy_z, uv_z: self.uv_z }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct JobPart {
    /// Follows from the layer and the order of the names in it.
    #[serde(skip)]
    pub(crate) id: PartId,
    pub(crate) name: String,
    /// The name of its stack.
    #[serde(default)]
    pub(crate) stack: String,
    pub(crate) layer: usize,
    /// From 1 on for each further copy of a part, which takes no place in the stack.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) copy: usize,
    /// Slanted end faces, sawn by hand. The part keeps a x + b y + c z <= d, in the stack frame.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) trim: Vec<[f64; 4]>,
    /// Rigid: turned or flipped, never mirrored.
    pub(crate) stack_to_sheet: MatrixRows,
    /// A point in the part's foam at half thickness, on the sheet.
    pub(crate) inside: [f64; 2],
    #[serde(default)]
    pub(crate) mean_deviation_mm: f64,
    #[serde(default)]
    pub(crate) worst_deviation_mm: f64,
    #[serde(default)]
    pub(crate) volume_mm3: f64,
    #[serde(default)]
    pub(crate) outcome: Outcome,
    /// Points on the sheet, at half thickness, in the middle of each bridge left by `--tabs`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tabs: Vec<[f64; 2]>,
    /// What each of the last `loops` is for, where the model has no such hole.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) fittings: Vec<Fitting>,
    /// How many those are, for scripts.
    #[serde(default)]
    pub(crate) added_loops: usize,
    /// The planned surface in the stack frame: the outer loop, then the holes. Each is its rulings
    /// with spaces between, and a ruling is `x,y,u,v` on the lower and the upper face.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) loops: Vec<String>,
    /// The same loops where the wire's centre is to follow them, half a kerf away.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) wire: Vec<String>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl JobPart {
    pub(crate) fn pose(&self) -> Pose {
        Pose::of(&from_rows(&self.stack_to_sheet))
    }

    /// The height of its lower face in the stack, when it is cut from foam this thick.
    pub(crate) fn bottom(&self, thickness: f64) -> f64 {
        let lift = self.stack_to_sheet[2][3];
        if self.pose().flipped { lift - thickness } else { -lift }
    }
}
