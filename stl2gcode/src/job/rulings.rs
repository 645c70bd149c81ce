//! Loops as the text that `job.json` keeps, so that a job can be checked and drawn later.

use std::fmt::Write;

use crate::geometry::Point;
use crate::ruled::{Loop, Ruling};

pub(crate) fn to_microns(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

/// Never -0.
pub(crate) fn to_tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// Loops as `job.json` has them.
pub(crate) fn to_texts(loops: &[Loop]) -> Vec<String> {
    loops.iter().map(|ring| to_text(ring)).collect()
}

pub(crate) fn from_texts(texts: &[String]) -> Option<Vec<Loop>> {
    texts.iter().map(|text| from_text(text)).collect()
}

fn to_text(ring: &[Ruling]) -> String {
    let mut text = String::new();
    for Ruling { lower, upper } in ring {
        let [x, y, u, v] = [lower.x, lower.y, upper.x, upper.y].map(to_microns);
        let _ = write!(text, "{x},{y},{u},{v} ");
    }
    text.pop();
    text
}

fn from_text(text: &str) -> Option<Loop> {
    let ruling = |word: &str| {
        let number = |digits: &str| digits.parse().ok().filter(|value: &f64| value.abs() < 1e6);
        let [x, y, u, v] =
            word.split(',').map(number).collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Ruling { lower: Point::new(x, y), upper: Point::new(u, v) })
    };
    text.split_whitespace().map(ruling).collect::<Option<Loop>>().filter(|ring| !ring.is_empty())
}
