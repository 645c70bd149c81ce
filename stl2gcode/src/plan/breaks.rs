//! Where the shape of a stack breaks: at a wing's kink, a step or a change of taper.

use super::ledges::Ledge;
use super::planes::SLIVER;
use super::survey::{Station, Survey};

/// The most breaks that blocks are tried between. A cranked wing with a rounded tip has five.
const MOST_BREAKS: usize = 10;

/// The sharpness of a step 2 mm high and 60 long.
const LEAST_LEDGE: f64 = 10.0;

/// A bend of fewer millimetres is none.
const LEAST_BEND: f64 = 0.3;

/// Of two bends that differ by fewer millimetres, as on either side of a kink, the first is taken.
const TIE: f64 = 0.005;

/// The nodes at which a block may end: the breaks, and even divisions into blocks of at most
/// `longest`.
pub(super) fn breaks(survey: &Survey, ledges: &[Ledge], longest: f64) -> Vec<usize> {
    let count = survey.stations.len();
    if longest <= 0.0 {
        return Vec::new();
    }
    let measures = |station: &Station| {
        let (low, high) = station.extent;
        [low.x, low.y, high.x, high.y, station.area.max(0.0).sqrt()]
    };
    let rows: Vec<[f64; 5]> = survey.stations.iter().map(measures).collect();
    // A station lies between two nodes, and the break may be on either side of it.
    let mut nodes: Vec<usize> =
        bends(&rows, MOST_BREAKS, LEAST_BEND).into_iter().flat_map(|at| [at, at + 1]).collect();
    nodes.extend(sharpest(survey));
    let wanted = ledges.iter().filter(|ledge| ledge.is_wanted).count();
    nodes.extend(ledges.iter().take(wanted + MOST_BREAKS).map(|ledge| survey.node(ledge.height)));
    let blocks = ((survey.length - SLIVER) / longest).ceil() as usize;
    for parts in [blocks, 2 * blocks, 3 * blocks] {
        nodes.extend((1..parts).map(|part| part * count / parts));
    }
    nodes.sort_unstable();
    nodes.dedup();
    nodes.retain(|node| (1..count).contains(node));
    nodes
}

/// The nodes that lie between the sharpest stations.
fn sharpest(Survey { stations, .. }: &Survey) -> Vec<usize> {
    let sharpness = Vec::from_iter(stations.iter().map(Station::sharpness));
    let beside = |node: usize| sharpness[node - 1] + sharpness[node];
    let is_peak = |&node: &usize| {
        let mut others =
            [node - 1, node + 1].into_iter().filter(|at| (1..stations.len()).contains(at));
        beside(node) > LEAST_LEDGE && others.all(|other| beside(other) <= beside(node))
    };
    let mut nodes = Vec::from_iter((1..stations.len()).filter(is_peak));
    nodes.sort_by(|&a, &b| beside(b).total_cmp(&beside(a)));
    nodes.truncate(MOST_BREAKS);
    nodes
}

/// The indices of the rows that lie furthest off the straight way between others, sharpest first.
pub(super) fn bends<const N: usize>(rows: &[[f64; N]], most: usize, least: f64) -> Vec<usize> {
    let (mut kept, mut found) = (vec![0, rows.len().saturating_sub(1)], Vec::new());
    while found.len() < most {
        let off = |(index, from, to): (usize, usize, usize)| {
            let share = (index - from) as f64 / (to - from) as f64;
            let gap = |i: usize| {
                (rows[from][i] + (rows[to][i] - rows[from][i]) * share - rows[index][i]).abs()
            };
            ((0..N).map(gap).fold(0.0, f64::max), index)
        };
        let between = kept
            .windows(2)
            .flat_map(|two| (two[0] + 1..two[1]).map(|index| (index, two[0], two[1])));
        let furthest =
            between.map(off).reduce(|best, next| if next.0 > best.0 + TIE { next } else { best });
        let Some((_, index)) = furthest.filter(|(gap, _)| *gap > least) else { break };
        kept.insert(kept.partition_point(|&other| other < index), index);
        found.push(index);
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cranked_edge_bends_once_at_its_kink() {
        let edge: Vec<[f64; 1]> =
            (0..40).map(|i| [f64::from(i) + 2.0 * f64::from(i.min(13))]).collect();
        assert_eq!(super::bends(&edge, 5, 0.3), [13]);
    }
}
