//! The fittings as a project asks for them. Places are millimetres in the aircraft's frame.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::fitted::Shell;

#[derive(Clone, Debug, Default)]
pub(crate) struct Fittings {
    pub(crate) cavities: Vec<Cavity>,
    pub(crate) hatches: Vec<Hatch>,
    pub(crate) joiners: Vec<Joiner>,
    pub(crate) hinges: Vec<Hinge>,
    pub(crate) servos: Vec<Servo>,
    pub(crate) masses: Vec<Mass>,
    /// The centre of gravity that is wanted, as a share of the mean aerodynamic chord.
    pub(crate) balance: Option<f64>,
    pub(crate) density: Option<f64>,
}

impl Fittings {
    /// That of any one of them.
    pub(crate) fn first(&self) -> Option<&Label> {
        (self.cavities.first().map(|own| &own.label))
            .or(self.hatches.first().map(|own| &own.label))
            .or(self.joiners.first().map(|own| &own.label))
            .or(self.hinges.first().map(|own| &own.label))
            .or(self.servos.first().map(|own| &own.label))
            .or(self.masses.first().map(|own| &own.label))
    }
}

/// What a fitting is called, and where it is written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Label {
    pub(crate) kind: &'static str,
    pub(crate) name: String,
    /// As in "jet.toml, line 12".
    pub(crate) line: String,
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Label { kind, name, line } = self;
        match name.starts_with(kind) {
            true => out.write_str(name)?,
            false => write!(out, "{kind} \"{name}\"")?,
        }
        if line.is_empty() { Ok(()) } else { write!(out, " ({line})") }
    }
}

/// A duct or a bay.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cavity {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) sections: Vec<Section>,
    #[serde(default)]
    pub(crate) mirror: bool,
    pub(crate) mesh: Option<PathBuf>,
    pub(crate) object: Option<String>,
    /// Either of those two once it is read, in the coordinates of the model's file.
    #[serde(skip)]
    pub(crate) shell: Option<Shell>,
}

/// An ellipse; or, with the radius of its corners, a box.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Section {
    pub(crate) x: f64,
    #[serde(default)]
    pub(crate) y: f64,
    #[serde(default)]
    pub(crate) z: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) corner: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hatch {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    pub(crate) x: Vec<f64>,
    /// One of the two gives the z of its seam.
    pub(crate) above: Option<f64>,
    pub(crate) below: Option<f64>,
}

/// One straight tube through both wings and the body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Joiner {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    pub(crate) diameter: f64,
    pub(crate) length: f64,
    pub(crate) x: Option<f64>,
    pub(crate) z: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Hinge {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    pub(crate) surface: String,
    /// Two shares of the way to the tip.
    pub(crate) span: Option<Vec<f64>>,
    /// The share of the chord that moves.
    pub(crate) chord: f64,
    pub(crate) style: HingeStyle,
    /// Degrees each way.
    pub(crate) throw: f64,
    pub(crate) skin: f64,
}

impl Default for Hinge {
    fn default() -> Hinge {
        let (label, name, span) = Default::default();
        let (surface, style) = ("wing".into(), HingeStyle::Top);
        Hinge { label, name, surface, span, chord: 0.25, style, throw: 25.0, skin: 1.5 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum HingeStyle {
    /// A skin of foam stays on that side, over a V.
    Top,
    Bottom,
    /// The surface is a part of its own, with a bevel above and below.
    Free,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Servo {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    pub(crate) surface: String,
    pub(crate) span: f64,
    /// It lies flat, with the first of its two greater sizes along the chord.
    pub(crate) size: Vec<f64>,
    pub(crate) share: Option<f64>,
    /// The diameter of the channel to the root; 0 for none.
    pub(crate) lead: Option<f64>,
}

/// The common 9 g servo.
impl Default for Servo {
    fn default() -> Servo {
        let (label, name, share, lead) = Default::default();
        let (surface, size) = ("wing".into(), vec![23.0, 12.0, 24.0]);
        Servo { label, name, surface, span: 0.55, size, share, lead }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mass {
    #[serde(skip)]
    pub(crate) label: Label,
    pub(crate) name: Option<String>,
    pub(crate) grams: f64,
    pub(crate) x: MassPlace,
    #[serde(default)]
    pub(crate) y: f64,
    #[serde(default)]
    pub(crate) z: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", expecting = "x must be a number, or \"balance\" in quotes")]
pub(crate) enum MassPlace {
    /// Wherever it puts the centre of gravity where that is wanted.
    Balance,
    #[serde(untagged)]
    At(f64),
}
