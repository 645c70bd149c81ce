//! Pairs a lower contour with an upper one by dynamic programming.
//!
//! A patch joins one lower edge to one upper edge and is allowed within the tilt limit. It
//! costs the squared distance from its centre to the model, by area, and going from one patch
//! to the next costs the swing of the wire. The cheapest closed route steps along the lower
//! contour, the upper one or both. An edge shared by several patches is divided in proportion
//! to the edges opposite, so that neither end of the wire stands still.

use std::ops::RangeInclusive;

use crate::geometry::{Outline, Point, Ring, edges, from_segment, outward, perimeter, subdivided};
use crate::ruled::{Loop, Ruling};

/// Edges are split to this many millimetres, so that tessellation does not steer the route.
const EDGE: f64 = 2.0;

/// Long contours are split more coarsely: the table grows with the square of this count.
const MOST_EDGES: f64 = 400.0;

/// Cost of a swing, per square millimetre that the lean changes. A hundred times more and the
/// wire cuts corners to avoid swinging; at zero it wanders at will on every flat face.
const SWING: f64 = 1e-4;

/// Cost of leaning, per square millimetre and per millimetre of contour. It only breaks ties.
const LEAN: f64 = 1e-9;

/// A patch whose centre is this many millimetres from the model is as bad as any.
const ASTRAY: f64 = 3.0;

/// A lower edge and an upper edge. Rows count on from the first, and columns run past the end
/// of the upper contour, so that a closed route is a rising one.
type Cell = (usize, usize);

struct Pairing {
    column: usize,
    cost: f64,
    lean: Point,
}

/// The allowed patches of each lower edge, by rising column, over three turns of the upper
/// contour. The first row is repeated at the end.
struct CostTable {
    rows: Vec<Vec<Pairing>>,
    columns: usize,
}

/// The cheapest loop from `lower` to `upper`, or none if no route keeps within `reach`.
/// `middle` is the model's section at the height of every patch's centre.
pub(super) fn matched(
    lower: &[Point],
    upper: &[Point],
    middle: &Outline,
    reach: f64,
    thickness: f64,
) -> Option<Loop> {
    let edge = (perimeter(lower).max(perimeter(upper)) / MOST_EDGES).max(EDGE);
    let (mut lower, upper) = (subdivided(lower, edge), subdivided(upper, edge));
    let mut gauge = Gauge { middle, last: None };
    // Centres may lie an edge further apart than the rulings that are made from them.
    let allowed = allowed_columns(&lower, &upper, reach + edge)?;
    let first = (0..lower.len()).min_by_key(|&row| allowed[row].len())?;
    lower.rotate_left(first);
    let uppers: Vec<_> = edges(&upper).collect();
    let row = |(i, below): (usize, (Point, Point))| {
        let columns = &allowed[(first + i) % allowed.len()];
        let price = |&j: &usize| (j, patch_cost(below, uppers[j], &mut gauge, thickness));
        let once: Vec<_> = columns.iter().map(price).collect();
        let turn = |n: usize| {
            once.iter().map(move |&(j, (cost, lean))| Pairing { column: j + n, cost, lean })
        };
        [0, upper.len(), 2 * upper.len()].into_iter().flat_map(turn).collect()
    };
    let rows = edges(&lower).chain(edges(&lower).take(1)).enumerate().map(row).collect();
    let route = CostTable { rows, columns: upper.len() }.cheapest_closed_route()?;
    Some(rulings(&route, &lower, &upper).iter().map(|ruling| ruling.within(reach)).collect())
}

fn allowed_columns(lower: &Ring, upper: &Ring, reach: f64) -> Option<Vec<Vec<usize>>> {
    let centre_and_way = |(a, b): (Point, Point)| ((a + b) / 2.0, outward(b - a));
    let uppers: Vec<_> = edges(upper).map(centre_and_way).collect();
    let columns = |(centre, way): (Point, Point)| {
        // A patch twisted by over 120 degrees pairs the opposite sides of a thin wing.
        let fits = |&j: &usize| {
            (uppers[j].0 - centre).norm_squared() <= reach * reach && uppers[j].1.dot(&way) > -0.5
        };
        Some((0..uppers.len()).filter(fits).collect::<Vec<_>>()).filter(|row| !row.is_empty())
    };
    edges(lower).map(centre_and_way).map(columns).collect()
}

/// The cost of a patch and its lean at the centre.
fn patch_cost(
    (a, b): (Point, Point),
    (c, d): (Point, Point),
    gauge: &mut Gauge,
    thickness: f64,
) -> (f64, Point) {
    let (centre, lean) = ((a + b + c + d) / 4.0, (c + d - a - b) / 2.0);
    let width = ((b - a).norm() + (d - c).norm()) / 2.0;
    // The distance along the patch's normal is that in the plane, shortened by its slope.
    let slope = outward(b - a + d - c).dot(&lean) / thickness;
    let squared = gauge.distance(centre).powi(2) / (1.0 + slope * slope);
    (width * (squared + LEAN * lean.norm_squared()), lean)
}

/// Measures from one centre after another to the model's section.
struct Gauge<'a> {
    middle: &'a Outline,
    /// The edge that was nearest last time. Its distance keeps the next search small.
    last: Option<usize>,
}

impl Gauge<'_> {
    /// At most [`ASTRAY`].
    fn distance(&mut self, centre: Point) -> f64 {
        let known = self.last.map(|edge| self.middle.edge(edge));
        let limit = known.map_or(ASTRAY, |(a, b)| from_segment(centre, a, b).norm() + 1e-6);
        let nearest = self.middle.nearest(centre, limit.min(ASTRAY));
        self.last = nearest.map(|(edge, _)| edge);
        nearest.map_or(ASTRAY, |(_, distance)| distance)
    }
}

impl CostTable {
    /// Cheapest routes from different starts do not cross, so those found so far fence in
    /// those that start between them.
    fn cheapest_closed_route(&self) -> Option<Vec<Cell>> {
        let starts = self.rows[0].len() / 3;
        let mut best: Option<(f64, Vec<Cell>)> = None;
        let mut pending = vec![(0..starts, vec![0..=usize::MAX; self.rows.len()])];
        while let Some((range, fence)) = pending.pop() {
            if range.is_empty() {
                continue;
            }
            let start = range.start.midpoint(range.end - 1);
            let (mut left, mut right) = (fence.clone(), fence.clone());
            if let Some((cost, route)) = self.route(self.rows[0][start].column, &fence) {
                route.iter().for_each(|&(i, j)| left[i] = *left[i].start()..=j);
                route.iter().rev().for_each(|&(i, j)| right[i] = j..=*right[i].end());
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, route));
                }
            }
            pending.extend([(start + 1..range.end, right), (range.start..start, left)]);
        }
        best.map(|(_, route)| route)
    }

    /// The cheapest route from column `start` of the first row, once round, to the same patch.
    fn route(&self, start: usize, fence: &[RangeInclusive<usize>]) -> Option<(f64, Vec<Cell>)> {
        /// A patch that was reached, its cost so far, and the index of the one before it.
        struct Reached<'a>(usize, &'a Pairing, f64, usize);
        let (mut reached, mut above) = (Vec::<Reached>::new(), 0..0);
        for (i, row) in self.rows.iter().enumerate() {
            let least = reached
                .get(above.start)
                .map_or(start, |first| first.1.column)
                .max(*fence[i].start());
            let most = (start + self.columns).min(*fence[i].end());
            let row_start = reached.len();
            let from = row.partition_point(|patch| patch.column < least);
            for patch in row[from..].iter().take_while(|patch| patch.column <= most) {
                while !above.is_empty() && reached[above.start].1.column + 1 < patch.column {
                    above.start += 1;
                }
                let beside = (reached.len() > row_start).then(|| reached.len() - 1);
                let adjoins = |&k: &usize| patch.column.wrapping_sub(reached[k].1.column) <= 1;
                let via = |k: usize| {
                    (reached[k].2 + SWING * (patch.lean - reached[k].1.lean).norm_squared(), k)
                };
                let ways = above.clone().take(2).chain(beside).filter(adjoins).map(via);
                match ways.min_by(|a, b| a.0.total_cmp(&b.0)) {
                    Some((cost, before)) => {
                        reached.push(Reached(i, patch, cost + patch.cost, before))
                    }
                    None if i == 0 && patch.column == start => {
                        reached.push(Reached(0, patch, 0.0, 0))
                    }
                    None if above.is_empty() => break,
                    None => {}
                }
            }
            above = Some(row_start..reached.len()).filter(|row| !row.is_empty())?;
        }
        let last = reached.last().filter(|last| last.1.column == start + self.columns)?;
        let back =
            std::iter::successors(Some(reached.len() - 1), |&k| (k > 0).then(|| reached[k].3));
        let mut route: Vec<Cell> = back.map(|k| (reached[k].0, reached[k].1.column)).collect();
        route.reverse();
        Some((last.2, route))
    }
}

/// The first ruling of each patch of a closed route.
fn rulings(route: &[Cell], lower: &[Point], upper: &[Point]) -> Loop {
    let cells = &route[..route.len() - 1];
    let lowers: Vec<usize> = cells.iter().map(|cell| cell.0 % lower.len()).collect();
    let uppers: Vec<usize> = cells.iter().map(|cell| cell.1 % upper.len()).collect();
    let below = divided(lower, &lowers, upper, &uppers);
    let above = divided(upper, &uppers, lower, &lowers);
    below.into_iter().zip(above).map(|(lower, upper)| Ruling { lower, upper }).collect()
}

/// Where each patch starts on `ring`, given its edge there and its edge on the `opposite` ring.
fn divided(ring: &[Point], own: &[usize], opposite: &[Point], facing: &[usize]) -> Vec<Point> {
    let along = |ring: &[Point], i: usize| ring[(i + 1) % ring.len()] - ring[i];
    let widths: Vec<f64> = facing.iter().map(|&j| along(opposite, j).norm().max(1e-9)).collect();
    let (mut totals, mut used) = (vec![0.0; ring.len()], vec![0.0; ring.len()]);
    own.iter().zip(&widths).for_each(|(&i, width)| totals[i] += width);
    // The route may begin part of the way along an edge, whose first patches then come last.
    let wrapped = own.iter().rev().take_while(|&&i| i == own[0]).count();
    let mut points = vec![Point::zeros(); own.len()];
    for k in (0..own.len()).map(|k| (k + own.len() - wrapped) % own.len()) {
        points[k] = ring[own[k]] + along(ring, own[k]) * (used[own[k]] / totals[own[k]]);
        used[own[k]] += widths[k];
    }
    points
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{circle, rectangle};

    #[test]
    fn a_square_is_matched_to_a_larger_one_corner_to_corner() {
        let square = |half: f64| rectangle(Point::repeat(-half), Point::repeat(half));
        let ring = matched(&square(20.0), &square(26.0), &Outline::new([square(23.0)]), 16.0, 20.0)
            .unwrap();
        for (lower, upper) in square(20.0).into_iter().zip(square(26.0)) {
            assert!(ring.iter().any(|ruling| ruling.travel(&Ruling { lower, upper }) < 1e-9));
        }
        assert!(edges(&ring).all(|(a, b)| a.lower != b.lower && a.upper != b.upper));
    }

    #[test]
    fn contours_beyond_the_tilt_limit_have_no_route() {
        let [lower, middle, upper] =
            [20.0, 30.0, 40.0].map(|radius| circle(Point::zeros(), radius));
        assert_eq!(matched(&lower, &upper, &Outline::new([middle]), 16.0, 20.0), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn fencing_finds_the_route_that_trying_every_start_does(
            costs in prop::collection::vec(prop::array::uniform7(0.0..1.0), 5..9),
        ) {
            let patch = |row: &[f64; 7], column: usize| Pairing { column, cost: row[column % 7], lean: Point::zeros() };
            let rows = costs.iter().chain(&costs[..1]).map(|row| (0..21).map(|j| patch(row, j)).collect());
            let table = CostTable { rows: rows.collect(), columns: 7 };
            let open = vec![0..=usize::MAX; table.rows.len()];
            let least = (0..7).map(|start| table.route(start, &open).unwrap().0).fold(f64::INFINITY, f64::min);
            let route = table.cheapest_closed_route().unwrap();
            let cost: f64 = route[1..].iter().map(|&(i, j)| table.rows[i][j].cost).sum();
            prop_assert!((cost - least).abs() < 1e-9, "{cost} against {least}");
        }
    }
}
