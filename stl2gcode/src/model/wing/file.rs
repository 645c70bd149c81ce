//! The keys of a wing file. Users keep such files: add keys, and never change one.

use serde::Deserialize;
use toml::Spanned;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WingFile {
    pub(super) trailing_edge: Option<Spanned<f64>>,
    /// One number, or those at the root and at the tip.
    pub(super) nose_stock: Option<Spanned<Numbers>>,
    pub(super) tail_stock: Option<Spanned<Numbers>>,
    /// One number, or those above and below.
    pub(super) skin: Option<Spanned<Numbers>>,
    #[serde(default)]
    pub(super) station: Vec<Spanned<StationTable>>,
    #[serde(default)]
    pub(super) spar: Vec<Spanned<SparTable>>,
    #[serde(default)]
    pub(super) groove: Vec<Spanned<GrooveTable>>,
    #[serde(default)]
    pub(super) hollow: Vec<Spanned<HollowTable>>,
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
    pub(super) stretch: Option<Spanned<f64>>,
    pub(super) trailing_edge: Option<Spanned<f64>>,
    pub(super) holes: Option<Spanned<Vec<usize>>>,
    pub(super) layer: Option<String>,
    pub(super) close: Option<Spanned<f64>>,
    #[serde(default)]
    pub(super) flip: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SparTable {
    pub(super) diameter: Option<Spanned<Numbers>>,
    pub(super) size: Option<Spanned<Sizes>>,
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
    pub(super) width: Spanned<Numbers>,
    pub(super) depth: Spanned<Numbers>,
    pub(super) from: Option<Spanned<f64>>,
    pub(super) to: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct HollowTable {
    pub(super) share: Spanned<Vec<f64>>,
    pub(super) wall: Spanned<f64>,
    pub(super) from: Option<Spanned<f64>>,
    pub(super) to: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected [width, height], or a list of two such for the two ends")]
pub(super) enum Sizes {
    Even([f64; 2]),
    Tapered([[f64; 2]; 2]),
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
