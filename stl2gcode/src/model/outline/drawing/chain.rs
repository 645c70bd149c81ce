//! Joins loose strokes, in any order and direction, into closed rings.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::geometry::{Point, Ring, Sets};

/// No more ends than this are looked at around any one. It bounds the time on a scribble.
const NEIGHBOURS: usize = 8;

pub(super) enum Unchained {
    /// The two loose ends that are nearest each other.
    Open([Point; 2]),
    Branches(Point),
}

type Stroke = Vec<Point>;

/// The rings, and the width of each gap that was bridged. Ends within `touching` meet, and gaps up
/// to `widest` are bridged by a line.
pub(super) fn rings(
    mut strokes: Vec<Stroke>,
    [touching, widest]: [f64; 2],
) -> Result<(Vec<Ring>, Vec<f64>), Unchained> {
    // A stroke that is drawn twice is mostly a slip. In the path of a wire it is a slit, there and
    // back, and then only both together leave the outline closed.
    let twins = twins(&strokes, touching);
    let once: Vec<Stroke> =
        strokes.iter().zip(&twins).filter(|(_, twin)| !**twin).map(|(s, _)| s.clone()).collect();
    let loose = |strokes: &[Stroke]| Ends::new(strokes, touching).loose().len();
    if loose(&once) <= loose(&strokes) {
        strokes = once;
    }

    let mut ends = Ends::new(&strokes, touching);
    let bridges = ends.pair(widest);
    if let Some(why) = ends.trouble(touching) {
        return Err(why);
    }
    let (mut rings, mut is_used) = (Vec::new(), vec![false; strokes.len()]);
    for first in 0..strokes.len() {
        let (mut ring, mut end) = (Ring::new(), 2 * first);
        while !std::mem::replace(&mut is_used[end / 2], true) {
            let stroke = strokes[end / 2].iter();
            if end % 2 == 0 {
                ring.extend(stroke)
            } else {
                ring.extend(stroke.rev())
            }
            end = ends.partners[end ^ 1].unwrap_or(end);
        }
        ring.dedup();
        rings.extend((ring.len() > 2).then_some(ring));
    }
    Ok((rings, bridges))
}

/// For each stroke, whether an earlier one runs along it.
fn twins(strokes: &[Stroke], touching: f64) -> Vec<bool> {
    // Its ends in a fixed order, and the centre of its length.
    let mark = |(index, stroke): (usize, &Stroke)| {
        let (a, b) = (stroke[0], stroke[stroke.len() - 1]);
        let sides =
            stroke.windows(2).map(|two| ((two[0] + two[1]) / 2.0, (two[1] - two[0]).norm()));
        let (moment, length) =
            sides.fold((Point::zeros(), 0.0), |sum, (at, own)| (sum.0 + at * own, sum.1 + own));
        let (middle, centre) = ((a + b) / 2.0, moment / length);
        let across = (b - a).abs();
        GeomWithData::new([middle.x, middle.y, centre.x, centre.y, across.x, length], index)
    };
    let marks: Vec<_> = strokes.iter().enumerate().map(mark).collect();
    let tree = RTree::bulk_load(marks.clone());
    let has_twin = |mark: &GeomWithData<[f64; 6], usize>| {
        let near = touching.min(mark.geom()[5] / 10.0) / 2.0;
        tree.locate_within_distance(*mark.geom(), near * near).any(|other| other.data < mark.data)
    };
    marks.iter().map(has_twin).collect()
}

/// End 2n is the start of stroke n, and end 2n + 1 is its finish.
struct Ends {
    points: Vec<Point>,
    partners: Vec<Option<usize>>,
}

impl Ends {
    /// With those that touch paired.
    fn new(strokes: &[Stroke], touching: f64) -> Ends {
        let points: Vec<Point> = strokes.iter().flat_map(|s| [s[0], s[s.len() - 1]]).collect();
        let mut ends = Ends { partners: vec![None; points.len()], points };
        ends.pair(touching);
        ends
    }

    fn loose(&self) -> Vec<usize> {
        (0..self.points.len()).filter(|&end| self.partners[end].is_none()).collect()
    }

    /// Pairs of these ends that lie near each other, from the nearest on, with their distance.
    fn pairs(&self, ends: &[usize]) -> Vec<(f64, usize, usize)> {
        let at = |end: usize| <[f64; 2]>::from(self.points[end]);
        let tree = RTree::bulk_load(ends.iter().map(|&e| GeomWithData::new(at(e), e)).collect());
        let mut pairs = Vec::new();
        for &a in ends {
            let near = tree.nearest_neighbor_iter(at(a)).take(NEIGHBOURS).map(|other| other.data);
            let pair = |b: usize| ((self.points[a] - self.points[b]).norm(), a.min(b), a.max(b));
            pairs.extend(near.filter(|&b| b != a).map(pair));
        }
        // Where several meet, a stroke that is closed in itself stays so.
        let rank = |&(_, a, b): &(f64, usize, usize)| (a ^ 1 != b, a, b);
        pairs.sort_by(|p, q| p.0.total_cmp(&q.0).then(rank(p).cmp(&rank(q))));
        pairs
    }

    /// Pairs the loose ends that are within `range`, and returns the gaps.
    fn pair(&mut self, range: f64) -> Vec<f64> {
        let mut gaps = Vec::new();
        for (gap, a, b) in self.pairs(&self.loose()) {
            if gap <= range && self.partners[a].is_none() && self.partners[b].is_none() {
                (self.partners[a], self.partners[b]) = (Some(b), Some(a));
                gaps.push(gap);
            }
        }
        gaps
    }

    fn trouble(&self, touching: f64) -> Option<Unchained> {
        let loose = self.loose();
        let &(_, a, b) = self.pairs(&loose).first()?;
        let mut meetings = Sets::new(self.points.len());
        let all = self.pairs(&(0..self.points.len()).collect::<Vec<_>>());
        all.iter().filter(|pair| pair.0 <= touching).for_each(|&(_, a, b)| meetings.join(a, b));
        let mut meets_others = |end: usize| {
            (0..self.points.len()).any(|other| other != end && !meetings.are_apart(end, other))
        };
        Some(match [a, b].into_iter().find(|&end| meets_others(end)) {
            Some(end) => Unchained::Branches(self.points[end]),
            None => Unchained::Open([self.points[a], self.points[b]]),
        })
    }
}
