//! Lays parts out on sheets, turned and flipped, by the real outline of all that their cut sweeps.

mod attempts;
mod cores;
mod nest;
mod raster;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub(crate) use cores::{columns, core_pose, is_airfoil};
use nest::Nest;

use crate::geometry::{Point, bounds};
use crate::job::{Footprint, Misfit, Workspace};
use crate::ruled::Pose;

/// Parts are nested this many at a time, in the order of their layers. That keeps neighbouring
/// layers on neighbouring sheets, and the time in proportion to the number of parts.
const BATCH: usize = 48;

/// Rows across a sheet. At 200 mm each is a millimetre, and a part loses half of one on average.
const ROWS: f64 = 200.0;

/// The index and pose of each part on one sheet.
pub(crate) type Layout = Vec<(usize, Pose)>;

/// Sheets for all the parts, with at most `per_sheet` on each, or a part that fits on none.
pub(crate) fn nested(
    parts: &[Footprint],
    workspace: &Workspace,
    per_sheet: Option<usize>,
) -> Result<Vec<Layout>, (usize, Misfit)> {
    let row = ((workspace.high.y - workspace.low.y) / ROWS).clamp(0.5, 3.0);
    let indices: Vec<usize> = (0..parts.len()).collect();
    let mut done: Vec<Nest> = Vec::new();
    for set in indices.chunks(per_sheet.unwrap_or(usize::MAX)) {
        let mut open = None;
        for batch in set.chunks(set.len().div_ceil(set.len().div_ceil(BATCH))) {
            let profiled = |&i: &usize| {
                Ok((i, raster::rasters(&parts[i], workspace, row).map_err(|why| (i, why))?))
            };
            let batch: Vec<Result<_, _>> = batch.par_iter().map(profiled).collect();
            let batch = batch.into_iter().collect::<Result<Vec<_>, _>>()?;
            let mut nests = attempts::tightest(&batch, open.as_ref(), &Nest::new(workspace, row));
            open = nests.pop();
            open.iter_mut().for_each(Nest::seal);
            done.extend(nests);
        }
        done.extend(open);
    }
    debug_assert_eq!(done.iter().map(|nest| nest.placed.len()).sum::<usize>(), parts.len());
    let in_order = |mut nest: Nest| {
        nest.placed.sort_by_key(|&(index, _)| index);
        nest.placed
    };
    Ok(done.into_iter().map(in_order).collect())
}

/// One sheet with the parts where they lie, and the least shift that brings them all onto it and
/// within travel. A misfit comes with the part that has it, unless only all together do.
pub(crate) fn in_place(
    parts: &[Footprint],
    workspace: &Workspace,
) -> Result<(Layout, Point), (Option<usize>, Misfit)> {
    let still = Pose::shifted(Point::zeros());
    for (index, part) in parts.iter().enumerate() {
        workspace
            .shifts(part.wire, still, part.extent(still))
            .map_err(|miss| (Some(index), miss.1))?;
    }
    let corners = parts.iter().map(|part| part.extent(still)).flat_map(<[Point; 2]>::from);
    let wire: Vec<_> = parts.iter().flat_map(|part| part.wire).cloned().collect();
    let (least, most) =
        workspace.shifts(&wire, still, bounds(corners)).map_err(|miss| (None, miss.1))?;
    // Whole millimetres where there is workspace, so that the G-code still reads like the drawing.
    let shift = Point::zeros().sup(&least.map(f64::ceil)).inf(&most.map(f64::floor)).sup(&least);
    Ok(((0..parts.len()).map(|index| (index, Pose::shifted(shift))).collect(), shift))
}
