//! Kruskal's method over the links between some loops, looking further only when it must.

use super::approach::lag;
use super::clearance::Rule;
use super::contour::{Contour, Link, Port};
use crate::geometry::Sets;

/// Links are first sought between loops this many millimetres apart.
const FIRST_RANGE: f64 = 24.0;

/// The last round pairs this many ports of one loop with as many of another.
const PAIRED_PORTS: usize = 48;

/// Between tapered panels, the shortest links pivot about one end. Where that end falls this many
/// millimetres behind, longer links are tried too.
const LONG_LAG: f64 = 15.0;

/// The links from one loop to another that a round tries, given its range.
type Tries = fn(&[Contour], [usize; 2], f64) -> Vec<Link>;

const ROUNDS: [(f64, Rule, Tries); 6] = [
    (FIRST_RANGE, Rule::Roomy, nearest),
    (4.0 * FIRST_RANGE, Rule::Roomy, nearest),
    (FIRST_RANGE, Rule::Tight, nearest),
    (16.0 * FIRST_RANGE, Rule::Roomy, nearest),
    (f64::INFINITY, Rule::Tight, nearest),
    (4.0 * FIRST_RANGE, Rule::Tight, paired),
];

/// A tree over `members` of the links that `accept` takes, from the lowest `price` up; or a loop
/// that stays apart.
pub(super) fn spanning(
    contours: &[Contour],
    members: &[usize],
    price: impl Fn(&Link) -> f64,
    mut accept: impl FnMut(&Link, Rule) -> bool,
) -> Result<Vec<Link>, usize> {
    let (mut joined, mut links) = (Sets::new(members.len()), Vec::new());
    for (range, rule, between) in ROUNDS {
        if links.len() + 1 >= members.len() {
            break;
        }
        let mut tries = Vec::new();
        for (a, b) in (0..members.len()).flat_map(|a| (0..members.len()).map(move |b| (a, b))) {
            if contours[members[a]].is_within(&contours[members[b]], range)
                && joined.are_apart(a, b)
            {
                let pair = [members[a], members[b]];
                let mut found = between(contours, pair, range);
                if found.iter().any(|[from, to]| lag(&from.ruling, &to.ruling) > LONG_LAG) {
                    found.extend(paired(contours, pair, range));
                }
                tries.extend(found.into_iter().map(|link| (price(&link), a, b, link)));
            }
        }
        tries.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, a, b, link) in tries {
            if joined.are_apart(a, b) && accept(&link, rule) {
                joined.join(a, b);
                links.push(link);
            }
        }
    }
    (0..members.len()).find(|&i| joined.root(i) != 0).map_or(Ok(links), |i| Err(members[i]))
}

/// From each port of one loop to the nearest place on the other.
pub(super) fn nearest(contours: &[Contour], [from, to]: [usize; 2], range: f64) -> Vec<Link> {
    let link = |place| Port::new(contours, from, place).nearest_link(contours, to, range);
    contours[from].ports().filter_map(link).collect()
}

/// From anywhere to anywhere. Between two tips that lean, the nearest place may lie behind foam.
fn paired(contours: &[Contour], [from, to]: [usize; 2], _range: f64) -> Vec<Link> {
    let ports = |contour: usize| {
        let step = contours[contour].length() / PAIRED_PORTS as f64;
        (0..PAIRED_PORTS).map(move |k| Port::new(contours, contour, k as f64 * step))
    };
    let starts = ports(from).filter(|_| from < to);
    starts.flat_map(|start| ports(to).map(move |end| [start, end])).collect()
}
