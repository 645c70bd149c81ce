//! The differences and the changes of `--bare`, as the report lists them and as `stack.js` paints them.

use nalgebra::Vector3;
use serde::Serialize;

use super::model::in_scene;
use crate::compile::Compiled;
use crate::views::words::sentence;

/// A page that painted more would be slow, and they are the shallowest.
const MOST_PAINTED: usize = 60;

#[derive(Serialize)]
pub(super) struct Place {
    pub(super) words: String,
    at: [f64; 3],
    /// The longest side of its box.
    size: f64,
    /// The index of the part that it moves with.
    part: usize,
    /// Each x, y, z and a depth.
    marks: Vec<[f64; 4]>,
    /// Of each mark.
    side: f64,
    /// It is a change of `--bare`, and is painted only when it is pointed at.
    pub(super) is_bared: bool,
}

/// The worst place is first, then what is left to the hand, and last what `--bare` changed.
pub(super) fn all(Compiled { job, parts, marks, sketches, .. }: &Compiled) -> Vec<Place> {
    let in_scene = in_scene(job);
    let mark = |&[x, y, z, depth]: &[f64; 4]| Vector3::from(in_scene([x, y, z])).push(depth).into();
    let mut differences = Vec::from_iter(job.differences.iter().flatten().zip(marks));
    differences.sort_by_key(|(own, _)| !own.is_the_wires());
    let places = differences.into_iter().enumerate().map(|(index, (own, marks))| Place {
        words: sentence(&format!("{own}; {}", own.cause.remedy())),
        at: in_scene(own.at),
        size: (0..3).map(|i| own.bounds[1][i] - own.bounds[0][i]).fold(0.0, f64::max).ceil(),
        part: parts.iter().position(|part| Some(&part.name) == own.parts.first()).unwrap_or(0),
        marks: marks.iter().filter(|_| index < MOST_PAINTED).map(mark).collect(),
        side: (own.area_mm2 / marks.len() as f64).sqrt().max(2.0).ceil(),
        is_bared: false,
    });
    let changes =
        job.bare.iter().flat_map(|own| &own.changes).zip(sketches).map(|(own, sketch)| Place {
            words: sentence(&own.to_string()),
            at: in_scene(own.at),
            // With enough of the aircraft around it to show where it is.
            size: own.size.into_iter().fold(job.longest() / 2.0, f64::max),
            part: 0,
            marks: sketch.iter().map(|&[x, y, z]| mark(&[x, y, z, -job.longest()])).collect(),
            side: (job.longest() / 300.0).ceil(),
            is_bared: true,
        });
    places.chain(changes).collect()
}
