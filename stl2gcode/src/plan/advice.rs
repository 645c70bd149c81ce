//! What would save a job a layer.

use crate::job::{Advice, to_microns};
use crate::ruled::Span;

/// A model that passes a whole number of sheets by under this share of its length was probably
/// meant to fill them.
const NEARLY_WHOLE: f64 = 0.005;

/// That a slightly shorter model would save a layer.
pub(super) fn spare_layer(spans: &[Span], length: f64) -> Option<Advice> {
    let fewer = (spans.len() - 1) as f64 * spans[0].thickness;
    (length - fewer < (NEARLY_WHOLE * length).min(0.1 * spans[0].thickness))
        .then(|| Advice::SpareLayer { over: length - fewer, length: to_microns(fewer) })
}
