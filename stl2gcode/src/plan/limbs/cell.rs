//! The cell around a limb: as roomy as may be, without biting into anything else.

use super::scan::{Piece, Scan};
use crate::geometry::{HalfSpace, Point, TurnedBox, cell_at, edges, hull};

/// The room left around a limb, in steps of the scan, from the most down. A roomy cell takes in
/// aerials and fairings, and lets the builder move its root.
const MARGINS: [f64; 4] = [4.0, 1.5, 0.6, 0.25];

/// A roomier cell is taken unless it holds this much more, as a share of the limb's volume.
const FOREIGN: f64 = 0.01;

/// The same beside a pylon: next to nothing.
const PYLON: f64 = 0.0005;

/// The sides' normals for a section that fills a square. Eight follow an airfoil or a pod closely
/// enough, and are few enough to read in a plan.
const NORMALS: [[f64; 2]; 8] = [
    [1.0, 0.0],
    [1.0, 1.0],
    [0.0, 1.0],
    [-1.0, 1.0],
    [-1.0, 0.0],
    [-1.0, -1.0],
    [0.0, -1.0],
    [1.0, -1.0],
];

/// The sides, in the model's frame, around these pieces of a scan; and the share of their volume
/// that the cell holds of other things.
pub(super) fn sides_around(
    steps: &[(usize, &Piece)],
    scan: &Scan,
    is_wing: bool,
) -> (Vec<HalfSpace>, f64) {
    let largest = steps.iter().map(|step| step.1).max_by(|a, b| a.area.total_cmp(&b.area));
    let Some(around) = largest.map(|piece| piece.around) else { return (Vec::new(), 0.0) };
    let tight = NORMALS.map(|normal| tight_side(normal.into(), &around, steps, scan));
    let own: f64 = steps.iter().map(|(_, piece)| piece.area).sum();
    let cell = |margin: f64| {
        let sides =
            tight.map(|side| HalfSpace { offset: side.offset + margin * scan.pitch, ..side });
        let held = steps
            .chunk_by(|a, b| a.0 == b.0)
            .map(|at| scan.area_within(at[0].0, &cell_at(&sides, scan.heights[at[0].0])));
        (sides, held.sum::<f64>() / own - 1.0)
    };
    let cells = MARGINS.map(cell);
    let least = cells[MARGINS.len() - 1];
    // What goes on beyond a wing's roomiest cell is a pylon, for whose stub the wing would be parted.
    let has_pylon = is_wing && cell(2.0 * MARGINS[0]).1 > cells[0].1 + FOREIGN;
    let more = if has_pylon { PYLON } else { FOREIGN };
    let (sides, foreign) = cells.into_iter().find(|cell| cell.1 < least.1 + more).unwrap_or(least);
    let from_model = scan.to_model.try_inverse().unwrap_or_default();
    (
        sides
            .map(|side| rounded(side.seen_through(&from_model), &steps[steps.len() / 2], scan))
            .into(),
        foreign,
    )
}

/// The plane of about this normal that lies closest over all the pieces, in the scan's frame.
fn tight_side(
    normal: Point,
    around: &TurnedBox,
    steps: &[(usize, &Piece)],
    scan: &Scan,
) -> HalfSpace {
    let normal = (around.outside(normal.component_div(&around.size.add_scalar(1e-6)))
        - around.centre)
        .normalize();
    let reach = |&(step, piece): &(usize, &Piece)| {
        Point::new(
            scan.heights[step],
            piece.hull.iter().map(|corner| corner.dot(&normal)).fold(f64::MIN, f64::max),
        )
    };
    let reaches: Vec<Point> = steps.iter().map(reach).collect();
    let middle = reaches.iter().map(|reach| reach.x).sum::<f64>() / reaches.len() as f64;
    // Of the lines over them all, the lowest is the edge of their hull that spans the middle.
    let corners = hull(reaches.iter().copied());
    let over = edges(&corners).find(|(a, b)| a.x > middle && middle >= b.x);
    let slope = over.map_or(0.0, |(a, b)| (b.y - a.y) / (b.x - a.x));
    let offset = reaches.iter().map(|reach| reach.y - slope * reach.x).fold(f64::MIN, f64::max);
    HalfSpace { normal: normal.push(-slope), offset }
}

/// With few digits, and as far from the limb's middle as it was.
fn rounded(side: HalfSpace, &(step, piece): &(usize, &Piece), scan: &Scan) -> HalfSpace {
    let middle = scan.in_model(piece.around.centre, scan.heights[step]);
    let length = side.normal.norm();
    let normal = side.normal.map(|value| (value / length * 1e3).round() / 1e3 + 0.0);
    let offset = normal.dot(&middle.coords) - side.beyond(&middle) / length;
    HalfSpace { normal, offset: (offset * 10.0).ceil() / 10.0 }
}
