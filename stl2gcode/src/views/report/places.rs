//! The differences, as the report lists them and as `stack.js` paints them.

use serde::Serialize;

use super::sentence;
use crate::compile::Compiled;

/// A page that painted more would be slow, and they are the shallowest.
const MOST_PAINTED: usize = 60;

#[derive(Serialize)]
pub(super) struct Place<'a> {
    pub(super) words: String,
    at: [f64; 3],
    /// The longest side of its box.
    size: f64,
    /// The index of the part that it moves with.
    part: usize,
    /// Each x, y, z and a depth.
    marks: &'a [[f64; 4]],
    /// Of each mark.
    side: f64,
}

/// The worst place is first, and what is left to the hand is last.
pub(super) fn all(Compiled { job, parts, marks, .. }: &Compiled) -> Vec<Place<'_>> {
    let mut differences = Vec::from_iter(job.differences.iter().flatten().zip(marks));
    differences.sort_by_key(|(own, _)| !own.is_the_wires());
    let places = differences.into_iter().enumerate().map(|(index, (own, marks))| Place {
        words: sentence(&format!("{own}; {}", own.cause.remedy())),
        at: own.at,
        size: (0..3).map(|i| own.bounds[1][i] - own.bounds[0][i]).fold(0.0, f64::max).ceil(),
        part: parts.iter().position(|part| Some(&part.name) == own.parts.first()).unwrap_or(0),
        marks: if index < MOST_PAINTED { marks } else { &[] },
        side: (own.area_mm2 / marks.len() as f64).sqrt().max(2.0).ceil(),
    });
    places.collect()
}
