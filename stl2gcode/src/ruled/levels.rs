//! The levels at which a layer is sampled: 0 on its lower face, 1 on its upper.

/// Sections of a layer: its two faces, and the middles of eleven equal slabs between them.
/// Fewer miss the steps of real aircraft; more cost time and gain under 2% of the error.
pub(crate) const LEVELS: usize = 13;

/// The section at half thickness.
pub(crate) const MIDDLE: usize = LEVELS / 2;

/// The share of the thickness that each section between the faces stands for.
pub(crate) const SLAB: f64 = 1.0 / (LEVELS - 2) as f64;

/// The level of section `index`: 0 on the lower face, 1 on the upper.
pub(crate) fn level(index: usize) -> f64 {
    ((index as f64 - 0.5) * SLAB).clamp(0.0, 1.0)
}

/// The levels of the sections, with the way between each two divided into `parts`.
pub(crate) fn levels_between(parts: f64) -> Vec<f64> {
    let between = |k: usize| {
        (0..parts as u32).map(move |i| level(k) + (level(k + 1) - level(k)) * f64::from(i) / parts)
    };
    (0..LEVELS - 1).flat_map(between).chain([1.0]).collect()
}
