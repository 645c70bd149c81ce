//! The places of a sheet at which the wire lingers, found from its G-code.

use crate::geometry::Point;
use crate::job::{Burn, Cutter, JobSheet, to_microns};
use crate::verify::{LINGERING, Move, Run, Track};

/// Slow corners that lie within this many kerfs of each other along the path make one burn.
const SAME_PLACE: f64 = 3.0;

/// In the order of cutting. `part_at` names the part that is nearest to a point of the sheet.
pub(super) fn burns(
    track: &Track,
    run: &Run,
    sheet: &JobSheet,
    cutter: &Cutter,
    part_at: impl Fn(Point) -> String,
) -> Vec<Burn> {
    // The path allows for every speed that a kerf table has.
    let allowed_for = cutter.kerf.by_speed.first().map_or(1.0, |row| row[0] / cutter.speed);
    let [x0, y0, x1, y1] = sheet.bounds;
    let is_in_foam = |at: Point| (x0..=x1).contains(&at.x) && (y0..=y1).contains(&at.y);
    let slow: Vec<(usize, f64)> = (1..track.moves.len())
        .map(|index| (index, run.pace_at(index, cutter)))
        .filter(|&(_, pace)| pace < LINGERING.min(allowed_for))
        .filter(|&(index, _)| is_in_foam(track.moves[index].from.at(0.5)))
        .collect();
    let range = SAME_PLACE * cutter.melt_length();
    let burn = |place: &[(usize, f64)]| {
        let &(index, pace) = place.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let Move { from, line, .. } = track.moves[index];
        let at = from.at(0.5);
        let speed = to_microns(pace * cutter.speed);
        Some(Burn { line, part: part_at(at), at: at.map(to_microns).into(), speed })
    };
    slow.chunk_by(|a, b| run.clock.place(b.0) - run.clock.place(a.0) < range)
        .filter_map(burn)
        .collect()
}
