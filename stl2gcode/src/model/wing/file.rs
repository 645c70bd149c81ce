//! The keys of a wing file. Users keep such files: add keys, and never change one.

use serde::Deserialize;
use toml::Spanned;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WingFile {
    pub(super) trailing_edge: Option<Spanned<f64>>,
    #[serde(default)]
    pub(super) station: Vec<Spanned<StationTable>>,
    #[serde(default)]
    pub(super) spar: Vec<Spanned<SparTable>>,
    #[serde(default)]
    pub(super) groove: Vec<Spanned<GrooveTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StationTable {
    pub(super) at: Spanned<f64>,
    pub(super) outline: Spanned<String>,
    pub(super) chord: Option<Spanned<f64>>,
    pub(super) sweep: Option<Spanned<f64>>,
    pub(super) rise: Option<Spanned<f64>>,
    pub(super) twist: Option<Spanned<f64>>,
    pub(super) layer: Option<String>,
    pub(super) close: Option<Spanned<f64>>,
    #[serde(default)]
    pub(super) flip: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SparTable {
    pub(super) diameter: Spanned<f64>,
    /// Of the chord, at both ends or at each.
    pub(super) share: Option<Spanned<Numbers>>,
    /// A place along the span, or a point.
    pub(super) from: Option<Spanned<Numbers>>,
    pub(super) to: Option<Spanned<Numbers>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GrooveTable {
    pub(super) side: Side,
    pub(super) share: Spanned<f64>,
    pub(super) width: Spanned<f64>,
    pub(super) depth: Spanned<f64>,
    pub(super) from: Option<Spanned<f64>>,
    pub(super) to: Option<Spanned<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Side {
    Top,
    Bottom,
    Both,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, or a list of numbers")]
pub(super) enum Numbers {
    One(f64),
    List(Vec<f64>),
}

impl Numbers {
    pub(super) fn all(&self) -> &[f64] {
        match self {
            Numbers::One(value) => std::slice::from_ref(value),
            Numbers::List(values) => values,
        }
    }
}
