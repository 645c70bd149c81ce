//! Puts a table's points in one order, by how often they go between nose and tail.

use super::super::error::OutlineError;
use super::super::nose_is_left;
use super::Entry;
use crate::geometry::{Point, bounds};
use crate::job::Doubt;

/// A point within this share of the chord from an end has arrived there.
const END: f64 = 0.2;

/// The coarsest tables have a point at every twentieth of the chord. A surface that ends more than
/// the first of these shares short is doubted, and one that ends more than the second short is refused.
const SHORT: [f64; 2] = [0.0015, 0.055];

/// A first point this near y = 0, as a share of the chord, is a sharp tail or a nose.
const ON_CHORD_LINE: f64 = 1e-4;

/// A tail that is thicker than this share of the airfoil is blunter than a builder makes one.
const BLUNT: f64 = 0.2;

/// Points nearer than this share of the chord are one.
const SAME: f64 = 1e-7;

/// From the tail on the right, round the nose on the left, and back; over the top or the bottom.
pub(super) fn from_tail_to_tail(
    mut entries: Vec<Entry>,
) -> Result<(Vec<Entry>, Vec<Doubt>), OutlineError> {
    let (low, high) = bounds(entries.iter().map(|entry| entry.1));
    let chord = high.x - low.x;
    refuse_shape(&entries, low, high)?;
    // For each arrival at an end: its index, and whether that end is the right one.
    let end_of = |(index, entry): (usize, &Entry)| {
        let share = (entry.1.x - low.x) / chord;
        (!(END..=1.0 - END).contains(&share)).then_some((index, share > 0.5))
    };
    let mut arrivals: Vec<(usize, bool)> = entries.iter().enumerate().filter_map(end_of).collect();
    arrivals.dedup_by_key(|arrival| arrival.1);
    let is_jump = |to: usize| (entries[to].1.x - entries[to - 1].1.x).abs() > (1.0 - END) * chord;
    match arrivals[..] {
        [_, _, _] => {}
        // Both surfaces run the same way.
        [_, _, (second, from_right), _] if is_jump(second) => {
            let (one, other) = entries.split_at_mut(second);
            if from_right { other.reverse() } else { one.reverse() }
        }
        [_, _, (back, is_right), (_, _), ..] => {
            let outward = |i: &usize| (entries[*i].1.x > entries[i - 1].1.x) == is_right;
            let mut onward = (back + 1..entries.len()).skip_while(outward);
            let turned = onward.next().unwrap_or(back);
            // The second may begin on the very point at which the first ends.
            let is_after_break = |i: &usize| entries[*i].0 > entries[i - 1].0 + 1;
            let begins = (back + 1..=turned).rfind(is_after_break).unwrap_or(turned);
            return Err(OutlineError::TwoAirfoils { line: entries[begins].0 });
        }
        _ => {
            let (line, last) = entries[entries.len() - 1];
            let percent = 100.0 * (last.x - entries[0].1.x).abs() / chord;
            return Err(OutlineError::Unfinished { line, percent });
        }
    }

    let mut doubts = Vec::from_iter(shortfall(&entries, chord)?.or(stump(&entries, low, high)));
    if nose_is_left(&entries.iter().map(|entry| entry.1).collect::<Vec<_>>()) == Some(false) {
        entries.iter_mut().for_each(|entry| entry.1.x = low.x + high.x - entry.1.x);
        doubts.push(Doubt::TurnedRound);
    }
    if entries[0].1.x < low.x.midpoint(high.x) {
        let tail = (0..entries.len()).max_by(|&a, &b| entries[a].1.x.total_cmp(&entries[b].1.x));
        entries.rotate_left(tail.unwrap_or(0));
        entries.push(entries[0]);
    }
    entries.dedup_by(|a, b| (a.1 - b.1).norm() < SAME * chord);
    Ok((entries, doubts))
}

fn refuse_shape(entries: &[Entry], low: Point, high: Point) -> Result<(), OutlineError> {
    let size = high - low;
    if entries.len() < 3 || size.min() < 1e-9 {
        return Err(OutlineError::NoTable);
    }
    let farthest = entries.iter().max_by(|a, b| a.1.y.abs().total_cmp(&b.1.y.abs()));
    match farthest {
        Some(&(line, _)) if size.y > 1.01 * size.x => Err(OutlineError::TooThick { line }),
        _ => Ok(()),
    }
}

/// How far the table ends from where it began, along the chord.
fn shortfall(entries: &[Entry], chord: f64) -> Result<Option<Doubt>, OutlineError> {
    let (first, last) = (entries[0], entries[entries.len() - 1]);
    let middle = entries.iter().map(|entry| entry.1.x).sum::<f64>() / entries.len() as f64;
    let is_last = (last.1.x - middle).abs() < (first.1.x - middle).abs();
    let (line, share) =
        (if is_last { last.0 } else { first.0 }, (last.1.x - first.1.x).abs() / chord);
    if share > SHORT[1] {
        return Err(OutlineError::Unfinished { line, percent: 100.0 * share });
    }
    // Many tables leave out their last point, since it is also the first. The steps of two surfaces
    // need not be quite alike.
    let step = (entries[1].1.x - first.1.x).abs() / chord;
    let closes_itself = is_last && first.1.y.abs() < ON_CHORD_LINE * chord && share < 1.5 * step;
    let is_short = share > SHORT[0] && !closes_itself;
    Ok(is_short.then_some(Doubt::ShortSurface { line, percent: 100.0 * share }))
}

/// A table that has both surfaces in each row loses both their ends when it is cut off.
fn stump(entries: &[Entry], low: Point, high: Point) -> Option<Doubt> {
    let ((line, first), (other_line, last)) = (entries[0], entries[entries.len() - 1]);
    let is_at_the_end = line == other_line && entries.iter().all(|entry| entry.0 <= line);
    let is_blunt = (first.y - last.y).abs() > BLUNT * (high.y - low.y);
    let is_whole_chord =
        [1.0, 100.0].iter().any(|unit| ((high.x - low.x) / unit - 1.0).abs() < SHORT[0]);
    let sign = "its surfaces end there far apart, and not at x = 1 or 100";
    (is_at_the_end && is_blunt && !is_whole_chord).then_some(Doubt::CutOff { line, sign })
}
