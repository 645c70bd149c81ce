//! What a job keeps of its fittings.

use nalgebra::Point3;
use serde::{Deserialize, Serialize};

use super::made::Made;
use super::rulings::to_microns;

/// Of extruded polystyrene, in kg/m³.
pub(crate) const DENSITY: f64 = 30.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct JobFitting {
    pub(crate) kind: String,
    pub(crate) name: String,
    /// The names of those that it passes through, or that a hatch or a free control surface is.
    pub(crate) parts: Vec<String>,
    /// Its middle, in the aircraft's frame.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<[f64; 3]>,
    /// What it has come to, and what the builder does with it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) what: String,
    /// The space that it takes, in the aircraft's frame. A mass has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) solid: Option<Shell>,
    /// That solid is taken off the model, and so is for the wire to cut.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) cut_out: bool,
    /// Its parts are not glued to their neighbours.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) loose: bool,
    #[serde(skip)]
    pub(crate) made: Option<Made>,
}

/// One or more closed surfaces. It is stored as two lines of numbers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "ShellText", try_from = "ShellText")]
pub(crate) struct Shell {
    pub(crate) vertices: Vec<Point3<f64>>,
    /// Indices into `vertices`, counter-clockwise from outside.
    pub(crate) facets: Vec<[u32; 3]>,
}

#[derive(Serialize, Deserialize)]
struct ShellText {
    vertices: String,
    facets: String,
}

impl From<Shell> for ShellText {
    fn from(Shell { vertices, facets }: Shell) -> ShellText {
        let vertices = vertices.iter().map(|own| own.map(to_microns));
        let vertices = vertices.map(|own| format!("{},{},{}", own.x, own.y, own.z));
        let facets = facets.iter().map(|[a, b, c]| format!("{a},{b},{c}"));
        ShellText {
            vertices: Vec::from_iter(vertices).join(" "),
            facets: Vec::from_iter(facets).join(" "),
        }
    }
}

impl TryFrom<ShellText> for Shell {
    type Error = &'static str;

    fn try_from(text: ShellText) -> Result<Shell, &'static str> {
        let shell = || {
            let points = triples(&text.vertices, |mm: &f64| mm.abs() < 45_000.0)?;
            let facets = triples(&text.facets, |&index: &u32| (index as usize) < points.len())?;
            Some(Shell { vertices: points.into_iter().map(Point3::from).collect(), facets })
        };
        shell().ok_or("the solid of a fitting is impossible")
    }
}

fn triples<T: std::str::FromStr>(text: &str, is_sound: impl Fn(&T) -> bool) -> Option<Vec<[T; 3]>> {
    let triple = |word: &str| {
        let each = word.split(',').map(|digits| digits.parse().ok().filter(&is_sound));
        each.collect::<Option<Vec<T>>>()?.try_into().ok()
    };
    text.split_whitespace().map(triple).collect()
}

/// A part as the builder holds it, with what is to be cut out of it by hand. It is in millimetres,
/// with x to the right and y up, and is never mirrored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Template {
    /// As in "from below".
    pub(crate) seen: String,
    /// The rings of the part's outline.
    pub(crate) outline: Vec<Vec<[f64; 2]>>,
    /// The rings to cut along.
    pub(crate) marks: Vec<Vec<[f64; 2]>>,
    pub(crate) distances: [Distance; 2],
}

/// From an edge of a part to the middle of a mark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Distance {
    /// As in "front edge".
    pub(crate) edge: String,
    pub(crate) mm: f64,
    pub(crate) from: [f64; 2],
    pub(crate) to: [f64; 2],
}
