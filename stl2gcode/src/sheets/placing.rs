//! Gives parts their places on sheets, and keeps those places while the parts are mended.

use rayon::prelude::*;

use super::draft::Draft;
use super::settings::SheetSettings;
use super::{Parts, cores, layout, misfit};
use crate::geometry::Point;
use crate::job::{Footprint, Refusal, Shop, Warning, Workspace};
use crate::ruled::{LEVELS, Loop, Part, PartId, Pose, Treatment, divided, level, tracks};

/// A mended part keeps its place if it takes no more than this many millimetres of the foam that
/// was left around it. That is under half of it, so that its neighbour may do the same.
const GROWTH: f64 = 0.6;

/// Sheets for the parts. Those that are cut from the same foam lie together, in the order in which
/// each foam is first needed.
pub(super) fn lay_out(
    parts: &[&Part],
    settings: SheetSettings,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Draft>, Refusal> {
    let parts: Vec<(&Part, Workspace)> = parts
        .iter()
        .map(|&part| Ok((part, least_foam(part, settings.fit.shop)?)))
        .collect::<Result<_, Refusal>>()?;
    let (cores, parts) = cores::apart(parts, settings)?;
    let mut drafts = Vec::new();
    for (first, &(_, workspace)) in parts.iter().enumerate() {
        if drafts.iter().any(|draft: &Draft| draft.workspace == workspace) {
            continue;
        }
        let alike: Vec<&Part> =
            parts[first..].iter().filter(|own| own.1 == workspace).map(|own| own.0).collect();
        let footprints: Vec<Footprint> =
            alike.par_iter().map(|part| Footprint::new(&part.wire, &workspace)).collect();
        let named = |index: usize| format!("part {}", alike[index].name);
        let layouts = if !settings.may_move() {
            let (layout, by) =
                layout::in_place(&footprints, &workspace).map_err(|(part, misfit)| {
                    settings.fit.refusal(part.map_or("the layer".into(), named), misfit)
                })?;
            warnings.extend(
                (by != Point::zeros()).then_some(Warning::Shifted { by, corner: workspace.low }),
            );
            vec![layout]
        } else {
            layout::nested(&footprints, &workspace, settings.routing.parts_per_sheet).map_err(
                |(part, why)| {
                    misfit::refusal(&parts, settings.fit)
                        .unwrap_or_else(|| settings.fit.refusal(named(part), why))
                },
            )?
        };
        let places = |layout: layout::Layout| {
            layout.into_iter().map(|(i, pose)| (alike[i].id, pose)).collect()
        };
        drafts.extend(layouts.into_iter().map(|layout| Draft::new(workspace, places(layout))));
    }
    drafts.extend(cores);
    Ok(drafts)
}

/// The part's sheet, or the lowest block that holds it.
fn least_foam(part: &Part, shop: &Shop) -> Result<Workspace, Refusal> {
    let all = shop.workspaces(part.span.thickness)?;
    let holds = |block: &&Workspace| block.holds(&part.wire);
    Ok(*all[..all.len() - 1].iter().find(holds).unwrap_or(&all[all.len() - 1]))
}

/// What becomes of a sheet when the `changed` parts have been treated, or left out.
pub(super) fn replaced(
    mut draft: Draft,
    changed: &[PartId],
    parts: &Parts,
    settings: SheetSettings,
) -> Result<Vec<Draft>, Refusal> {
    if !draft.places.iter().any(|(id, _)| changed.contains(id)) {
        return Ok(vec![draft]);
    }
    draft.written = None;
    draft.places.retain(|(id, _)| parts.contains_key(id));
    let is_moved = |id: &PartId| {
        changed.contains(id) && parts[id].treatments.last() == Some(&Treatment::Moved)
    };
    let moved: Vec<_> = draft.places.extract_if(.., |(id, _)| is_moved(id)).collect();
    let stays =
        |place: &(PartId, Pose)| !changed.contains(&place.0) || still_fits(*place, &draft, parts);
    let mut drafts = if !settings.may_move() || draft.places.iter().all(stays) {
        vec![draft]
    } else {
        let own: Vec<&Part> = draft.places.iter().map(|(id, _)| &parts[id]).collect();
        lay_out(&own, settings, &mut Vec::new())?
    };
    for (id, _) in moved {
        drafts.extend(lay_out(&[&parts[&id]], settings, &mut Vec::new())?);
    }
    drafts.retain(|draft| !draft.places.is_empty());
    Ok(drafts)
}

/// The least that a part may be left of its sheet, once it has a place there.
pub(super) fn least_footprint<'a>(wire: &'a [Loop], workspace: &Workspace) -> Footprint<'a> {
    let mut footprint = Footprint::new(wire, workspace);
    footprint.margin -= GROWTH;
    footprint
}

/// Whether a part lies on its sheet, within travel, and clear of the others.
pub(super) fn still_fits((id, pose): (PartId, Pose), draft: &Draft, parts: &Parts) -> bool {
    let (workspace, wire) = (&draft.workspace, &parts[&id].wire);
    let footprint = least_footprint(wire, workspace);
    let is_within = workspace
        .shifts(wire, pose, footprint.extent(pose))
        .is_ok_and(|(least, most)| least.max() < 1e-6 && most.min() > -1e-6);

    let others = draft.places.iter().filter(|place| place.0 != id);
    let others: Vec<Loop> =
        others.flat_map(|(other, pose)| pose.loops(&parts[other].wire[..1])).collect();
    let own = divided(&pose.loops(&wire[..1])[0], GROWTH);
    let is_clear = |level: f64| {
        let others = tracks(&others, level);
        own.iter().all(|ruling| others.nearest(ruling.at(level), workspace.kerf + GROWTH).is_none())
    };
    is_within && (0..LEVELS).map(level).all(is_clear)
}
