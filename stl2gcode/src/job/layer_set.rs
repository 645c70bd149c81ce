//! The layers that `--layers` chooses.

use std::ops::RangeInclusive;

/// Numbers of layers, counted from 1, in ranges that may overlap and come in any order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LayerSet(pub(crate) Vec<RangeInclusive<usize>>);

impl LayerSet {
    pub(crate) fn contains(&self, number: usize) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }

    pub(crate) fn lowest(&self) -> usize {
        self.0.iter().map(|range| *range.start()).min().unwrap_or(1)
    }

    pub(crate) fn highest(&self) -> usize {
        self.0.iter().map(|range| *range.end()).max().unwrap_or(1)
    }
}
