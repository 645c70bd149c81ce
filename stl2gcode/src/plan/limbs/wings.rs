//! From runs of thin sections to the ways in which each could be a stack.

use nalgebra::Vector3;

use super::attitude::Attitude;
use super::cell::sides_around;
use super::limb::Limb;
use super::runs::{Run, runs};
use super::scan::{BothSides, Piece, Scan};
use crate::geometry::{HalfSpace, Point, TurnedBox, cell_at};
use crate::job::{Axis, Direction, StackPlan, to_tenths};
use crate::model::{Claim, Intent, Solid};
use crate::plan::breaks::bends;
use crate::plan::stack::Framed;

/// Hinge gaps up to this many steps wide do not part a wing from its control surfaces.
const HINGE: f64 = 0.8;

/// A root is moved out while its cell holds over this share more than the wing's own section.
const BITE: f64 = 0.08;

/// A kink of over this share of the chord is tried as a root too.
const KINK: f64 = 0.08;

/// What hides a wing for more steps than this is no pylon or strut.
const NACELLE: usize = 4;

/// Slopes of dihedral and of an edge's sweep from which the stack's axis may follow them: 1 and 14 degrees.
const LEAST_SLOPES: [f64; 2] = [0.017, 0.25];

/// Every wing, tailplane and fin; of a pair, only the one on the mirror's positive side.
pub(super) fn wings(model: &Intent, attitude: &Attitude) -> Vec<Limb> {
    let axes = match attitude.mirror {
        Some(mirror) => vec![mirror.axis, attitude.upright],
        None => Axis::ALL.into(),
    };
    axes.into_iter().flat_map(|axis| along(axis, model, attitude)).collect()
}

fn along(axis: Axis, model: &Intent, attitude: &Attitude) -> Vec<Limb> {
    let along = Direction::along(axis);
    let Some(whole) = Framed::new(model, &StackPlan::new("", along), &Claim::default(), along)
    else {
        return Vec::new();
    };
    let centre = attitude.mirror.filter(|mirror| mirror.axis == axis).map(|mirror| mirror.at);
    let lowest = centre.map_or(0.0, |_| whole.solid.bounds().1.z / 2.0);
    let solid: &dyn Solid = if centre.is_some() { &BothSides(&whole.solid) } else { &whole.solid };
    let scan = Scan::new((solid, whole.to_model()), lowest, attitude.size, |section, step| {
        section.closed(HINGE * step).filled()
    });
    runs(&scan).iter().filter_map(|run| limb(run, (&scan, solid), axis, centre, attitude)).collect()
}

/// `centre` is where the scan ends, if that is on the mirror plane.
fn limb(
    run: &Run,
    (scan, solid): (&Scan, &dyn Solid),
    axis: Axis,
    centre: Option<f64>,
    attitude: &Attitude,
) -> Option<Limb> {
    let ([top, bottom], mut steps) = (run.is_attached(scan), run.steps.clone());
    let meets_twin = centre.filter(|_| run.last().0 + 1 == scan.pieces.len());
    let is_reversed =
        centre.is_none() && if top == bottom { steps[0].1.area > run.last().1.area } else { top };
    let [has_root, has_end] = if is_reversed { [top, bottom] } else { [bottom, top] };
    if is_reversed {
        steps.reverse();
    }
    // From here on the steps go from the tip to the root.
    let along = Direction { axis, is_reversed };
    let place =
        |&(step, piece): &(usize, &Piece)| scan.in_model(piece.around.centre, scan.heights[step]);
    let past = |step: &(usize, &Piece), by: f64| {
        place(step)[axis.index()] + by * scan.pitch * along.sign()
    };
    let middle = place(&steps[steps.len() / 2]);
    let thickness = steps[steps.len() / 2].1.around.size.y;
    let aside = attitude.mirror.map_or(0.0, |mirror| middle[mirror.axis.index()] - mirror.at);
    if aside < -thickness {
        return None;
    }

    let mut ways = Vec::new();
    for count in [steps.len()].into_iter().chain(kinks(&steps)).chain(outside_engine(&steps)) {
        let own = clear_of_body(&steps[..count], scan);
        let sides = sides_around(own, scan, true).0;
        let root = match meets_twin {
            Some(centre) if own.len() == steps.len() => centre,
            _ if has_root || own.len() < steps.len() => {
                let last = &own[own.len() - 1];
                let gap = if count == steps.len() {
                    gap_to_body(last.0, -along.sign(), &sides, scan, solid)
                } else {
                    0.0
                };
                // Rounded towards the tip, so that it takes no skin off a flat side.
                to_tenths(past(last, -gap) + 0.049 * along.sign())
            }
            _ => to_tenths(past(&own[own.len() - 1], -2.0)),
        };
        // A fin reaches the tailplane that it carries.
        let beyond_tip =
            if has_end { gap_to_body(own[0].0, along.sign(), &sides, scan, solid) } else { 2.0 };
        let square = StackPlan {
            is_wing: true,
            root: Some(root),
            tip: Some(to_tenths(past(&own[0], beyond_tip))),
            sides,
            ..StackPlan::new("", along)
        };
        ways.push(
            axes(own, scan, along)
                .into_iter()
                .map(|axis| StackPlan { axis, ..square.clone() })
                .collect(),
        );
    }
    let (root, span) = (steps[steps.len() - 1], steps.len() as f64 * scan.pitch);
    let slope = place(&steps[0]) - place(&root);
    let across = scan
        .to_model
        .transform_vector(&Point::new(-root.1.around.heading.y, root.1.around.heading.x).push(0.0));
    Some(Limb {
        ways,
        is_paired: aside > thickness || centre.is_some(),
        middle,
        volume: scan.pitch * steps.iter().map(|step| step.1.area).sum::<f64>(),
        fitness: span / run.mean_chord() / (1.0 + (slope.dot(&across) / span).powi(2)),
    })
}

/// How many steps from the tip lie outside each of the sharpest kinks in its inner part.
fn kinks(steps: &[(usize, &Piece)]) -> Vec<usize> {
    let around = steps[steps.len() / 2].1.around;
    let edges = |(_, piece): &(usize, &Piece)| {
        let ends = piece.hull.iter().map(|&corner| around.within(corner).x);
        [
            ends.clone().fold(f64::MAX, f64::min),
            ends.fold(f64::MIN, f64::max),
            3.0 * piece.around.size.y,
        ]
    };
    let (outer, rows) = (steps.len() / 4, steps.iter().map(edges).collect::<Vec<_>>());
    let found =
        bends(&rows[outer..], 2, KINK * around.size.x).into_iter().map(|index| outer + index + 1);
    found
        .filter(|&count| count > 3 && 2 * count > steps.len() - 1 && count + 2 < steps.len())
        .collect()
}

/// How many steps from the tip lie outside the outermost thing that hides the wing's inner half.
fn outside_engine(steps: &[(usize, &Piece)]) -> Option<usize> {
    let length = |count: usize| steps[0].0.abs_diff(steps[count - 1].0);
    (4..steps.len()).find(|&count| {
        steps[count - 1].0.abs_diff(steps[count].0) > NACELLE
            && 2 * length(count) > length(steps.len())
    })
}

/// The steps without those at the root whose cell would bite into something else.
fn clear_of_body<'a, 'b>(steps: &'a [(usize, &'b Piece)], scan: &Scan) -> &'a [(usize, &'b Piece)] {
    let sides: Vec<_> = sides_around(steps, scan, true)
        .0
        .iter()
        .map(|side| side.seen_through(&scan.to_model))
        .collect();
    let bites = |&&(step, piece): &&(usize, &Piece)| {
        scan.area_within(step, &cell_at(&sides, scan.heights[step])) > (1.0 + BITE) * piece.area
    };
    let bitten = steps.iter().rev().take(steps.len() / 4).take_while(bites).count();
    &steps[..steps.len() - bitten]
}

/// How many steps further than `step` a cell may begin, until it meets the body. `way` is the sign of
/// that direction in the scan.
fn gap_to_body(step: usize, way: f64, sides: &[HalfSpace], scan: &Scan, solid: &dyn Solid) -> f64 {
    let sides = Vec::from_iter(sides.iter().map(|side| side.seen_through(&scan.to_model)));
    let held = |by: f64| {
        let z = scan.heights[step] + way * by * scan.pitch;
        solid.section(z).intersection(&cell_at(&sides, z)).area()
    };
    let (own, [mut free, mut bitten]) = (held(0.0), [0.0, 1.0]);
    for _ in 0..8 {
        let middle = f64::midpoint(free, bitten);
        if (held(middle) / own - 1.0).abs() < BITE { free = middle } else { bitten = middle }
    }
    free
}

/// The axes to try: square to the root, along the dihedral, and along the sweep as well.
fn axes(steps: &[(usize, &Piece)], scan: &Scan, along: Direction) -> Vec<Option<Vector3<f64>>> {
    let ((near, root), (far, tip)) =
        (steps[steps.len() - 1 - steps.len() / 10], steps[steps.len() / 8]);
    let length = (scan.heights[far] - scan.heights[near]).abs();
    let slopes = root.around.within(tip.around.centre) / length;
    let axis = |slopes: Point| {
        let sideways = scan
            .to_model
            .transform_vector(&(root.around.outside(slopes) - root.around.centre).push(0.0));
        Some((sideways + along.vector()).map(|value| (value * 1e4).round() / 1e4 + 0.0))
    };
    let dihedral = (slopes.y.abs() > LEAST_SLOPES[0]).then(|| axis(Point::new(0.0, slopes.y)));
    // The wire leans least when the block is turned midway between the two edges.
    let taper = (TurnedBox::along(root.around.heading, &tip.hull).size.x - root.around.size.x)
        / (2.0 * length);
    let edges = [slopes.x - taper, slopes.x + taper].map(libm::atan);
    let sweep = libm::tan(edges[0].midpoint(edges[1]));
    let is_steep =
        slopes.x.abs() + taper.abs() > LEAST_SLOPES[1] && sweep.abs() > 2.0 * LEAST_SLOPES[0];
    let swept = is_steep.then(|| axis(Point::new(sweep, slopes.y)));
    [Some(None), dihedral, swept].into_iter().flatten().collect()
}
