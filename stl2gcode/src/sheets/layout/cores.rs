//! Lays wing cores one above the other at the left of a sheet: level, top up and tail first.

use super::Layout;
use crate::geometry::{Point, chord, rotated};
use crate::job::{Footprint, Misfit, Placement, Workspace};
use crate::ruled::{MIDDLE, Part, Pose};

/// A chord within this cosine of an axis of its stack, ten degrees, lies along that axis. The bed
/// then holds the core at its own incidence and twist.
const LEVEL: f64 = 0.985;

/// Millimetres of foam between the cuts of two cores, besides the usual web. The upper rests on it.
const SHELF: f64 = 5.0;

/// The lowest core lies midway up its block, or else this many millimetres above the bottom.
const BED: f64 = 20.0;

/// An airfoil is at least so many times as long as it is thick, and has the centre of its area
/// ahead of this share of its chord. That is 0.42 for most, and 0.5 for a plate or an ellipse.
const AIRFOIL: [f64; 2] = [3.5, 0.47];

/// Whether a part of a model that says nothing of its wings is shaped like a wing's core.
pub(crate) fn is_airfoil(part: &Part) -> bool {
    let section = part.body.sections[MIDDLE].filled();
    let (Some([nose, tail]), Some(centre)) = (chord(&section), section.centroid()) else {
        return false;
    };
    let (aft, length) = ((tail - nose).normalize(), (tail - nose).norm());
    let across = section.rings().flatten().map(|point| Point::new(0.0, aft.perp(point)));
    let (low, high) = crate::geometry::bounds(across);
    length > AIRFOIL[0] * (high.y - low.y) && (centre - nose).dot(&aft) < AIRFOIL[1] * length
}

/// How a core lies on an empty sheet with its tail to the left, or why it does not fit there level and top up.
pub(crate) fn core_pose(part: &Part, workspace: &Workspace) -> Result<Placement, Misfit> {
    let own = chord(&part.body.sections[MIDDLE])
        .and_then(|[nose, tail]| (tail - nose).try_normalize(1e-9))
        .unwrap_or(Point::x());
    let footprint = Footprint::new(&part.wire, workspace);
    let laid = |aft: Point, up: f64| {
        // The model's top is towards the stack's y; or its x, where the chord runs along y.
        let across = Point::new(-aft.y, aft.x);
        let top = across * across[across.iamax()].signum() * up;
        let heading = Point::new(-aft.x, top.x);
        let pose = Pose { flipped: aft.perp(&top) > 0.0, heading, shift: Point::zeros() };
        Ok((
            pose,
            workspace.shifts(&part.wire, pose, footprint.extent(pose)).map_err(|miss| miss.1)?,
        ))
    };
    // A cambered core lies lowest when it is turned a little from its chord.
    let turned = [0.0, 1.0, -1.0, 2.0, -2.0, 4.0, -4.0]
        .map(|degrees: f64| rotated(own, degrees.to_radians()));
    let level = if own.amax() > LEVEL { own.map(f64::round) } else { own };
    // Upside down, its root is towards the other tower, which may have the travel for it.
    laid(level, 1.0).or_else(|misfit| {
        laid(level, -1.0)
            .ok()
            .or_else(|| turned.into_iter().find_map(|aft| laid(aft, 1.0).ok()))
            .ok_or(misfit)
    })
}

/// Sheets for cores, each with its [`core_pose`]. `behind` is the foam to leave behind a tail.
pub(crate) fn columns(
    cores: &[(&Part, Placement)],
    workspace: &Workspace,
    per_sheet: usize,
    behind: f64,
) -> Vec<Layout> {
    // Each sheet with the height that it is filled to, and how much higher all its cores could lie.
    let mut sheets: Vec<(Layout, f64, f64)> = Vec::new();
    for (index, &(part, (pose, (least, most)))) in cores.iter().enumerate() {
        let (low, high) = Footprint::new(&part.wire, workspace).extent(pose);
        let on = |filled: f64| least.y.max(filled + SHELF - low.y);
        if sheets.last().is_none_or(|sheet| sheet.0.len() >= per_sheet || on(sheet.1) > most.y) {
            sheets.push((Vec::new(), f64::NEG_INFINITY, f64::INFINITY));
        }
        if let Some((layout, filled, spare)) = sheets.last_mut() {
            let shift = Point::new((least.x + behind).min(most.x), on(*filled));
            layout.push((index, Pose { shift, ..pose }));
            (*filled, *spare) = (shift.y + high.y, spare.min(most.y - shift.y));
        }
    }
    let lifted = |(mut layout, _, spare): (Layout, f64, f64)| {
        layout.iter_mut().for_each(|(_, pose)| pose.shift.y += (spare / 2.0).min(BED));
        layout
    };
    sheets.into_iter().map(lifted).collect()
}
