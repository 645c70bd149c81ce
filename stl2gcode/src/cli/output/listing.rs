//! What a `job.json` of any age says about the files beside it.

use std::collections::BTreeSet;

use gcode_spec::text_of;
use serde::Deserialize;

use super::keep::is_plain;
use crate::job::sha256_of;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Listing {
    outputs: Vec<Output>,
    sheets: Vec<Sheet>,
    some_parts: bool,
    size: Vec<f64>,
    layers: Vec<Layer>,
    stacks: Vec<Stack>,
}

#[derive(Deserialize)]
struct Output {
    file: String,
    sha256: String,
}

#[derive(Deserialize)]
struct Sheet {
    file: String,
}

#[derive(Deserialize)]
struct Stack {
    #[serde(default)]
    whole: bool,
    #[serde(default)]
    layers: Vec<Layer>,
}

#[derive(Deserialize)]
struct Layer {
    layer: usize,
}

impl Listing {
    /// What is no job lists nothing.
    pub(super) fn of(json: &[u8]) -> Listing {
        serde_json::from_str(&text_of(json)).unwrap_or_default()
    }

    /// The names of its files, but for `job.json` itself.
    pub(super) fn files(&self) -> BTreeSet<&str> {
        let sheets = self.sheets.iter().map(|sheet| &*sheet.file).filter(|name| is_sheet(name));
        let outputs = self.outputs.iter().map(|output| &*output.file);
        sheets.chain(outputs.filter(|name| is_plain(name))).collect()
    }

    /// Whether the job wrote just these bytes under this name.
    pub(super) fn wrote(&self, name: &str, bytes: &[u8]) -> bool {
        let output = self.outputs.iter().find(|output| output.file == name);
        output.is_some_and(|output| output.sha256 == sha256_of(&[bytes]))
    }

    /// Whether it cuts only some of the parts or layers of the `other`, a model of the same size.
    pub(super) fn is_part_of(&self, other: &Listing) -> bool {
        let (own, others) = (self.layers(), other.layers());
        let is_whole = self.stacks.iter().any(|stack| stack.whole);
        let has_fewer = !is_whole && own.len() < others.len() && own.is_subset(&others);
        (self.some_parts && !other.some_parts) || (has_fewer && self.size == other.size)
    }

    /// Each by the index of its stack, and its number.
    fn layers(&self) -> BTreeSet<(usize, usize)> {
        let stacks = self.stacks.iter().map(|stack| &stack.layers).enumerate();
        let all = stacks.chain([(0, &self.layers)]);
        all.flat_map(|(stack, layers)| layers.iter().map(move |own| (stack, own.layer))).collect()
    }
}

pub(crate) fn is_sheet(name: &str) -> bool {
    let number = name.strip_prefix("sheet-").and_then(|rest| rest.strip_suffix(".ngc"));
    number.is_some_and(|digits| digits.len() >= 2 && digits.bytes().all(|b| b.is_ascii_digit()))
}
