//! Sheets for finished parts, which keep their surfaces, and their places wherever they can.

use rayon::prelude::*;

use super::draft::Draft;
use super::placing::{self, still_fits};
use super::settings::SheetSettings;
use super::{Parts, Sheets, cores, finished};
use crate::geometry::{Point, rotated};
use crate::job::{Fit, Footprint, JobSheet, Progress, Refusal, Workspace};
use crate::parts::{Trouble, wires};
use crate::ruled::{Part, PartId, Pose, Ruling, Treatment, is_within};

/// Millimetres by which a part is moved aside before it goes to another sheet. Beyond the last it
/// would only meet its next neighbour.
const NUDGES: [f64; 5] = [0.0, 0.25, 0.5, 1.0, 2.0];

/// Millimetres on the foam's faces: a quarter of what a cut may stray.
const HAIR: f64 = 0.05;

/// The routes that are tried for a part, as for a new one.
const REROUTES: u8 = 3;

/// Where the parts lay before.
#[derive(Clone, Copy)]
pub(crate) struct Before<'a> {
    /// With only the parts that are wanted.
    pub(crate) sheets: &'a [JobSheet],
    /// The parts have the wires that they had, on the same foam and machine.
    pub(crate) is_unchanged: bool,
    /// The places are given up if a new layout takes fewer sheets.
    pub(crate) spares_foam: bool,
}

pub(crate) fn cut_again(
    parts: Vec<Part>,
    before: Before,
    settings: SheetSettings,
    progress: Progress,
) -> Result<Sheets, Refusal> {
    let mut parts: Parts = parts.into_iter().map(|part| (part.id, part)).collect();
    for sheet in before.sheets {
        let workspace = foam_of(sheet, settings)?;
        for entry in &sheet.parts {
            parts.entry(entry.id).and_modify(|part| keep_in_travel(part, entry.pose(), &workspace));
        }
    }
    let (mut drafts, mut homeless) = (Vec::new(), Vec::new());
    let one = |sheet| kept(sheet, &parts, before.is_unchanged, settings);
    for own in before.sheets.par_iter().map(one).collect::<Vec<_>>() {
        let (draft, others) = own?;
        drafts.extend(Some(draft).filter(|draft| !draft.places.is_empty()));
        homeless.extend(others.iter().map(|id| &parts[id]));
    }
    homeless.sort_by_key(|part| part.id);
    drafts.extend(placing::lay_out(&homeless, settings, &mut Vec::new())?);
    if before.spares_foam && drafts.len() > 1 {
        let anew = placing::lay_out(&Vec::from_iter(parts.values()), settings, &mut Vec::new());
        drafts = anew.ok().filter(|anew| anew.len() < drafts.len()).unwrap_or(drafts);
    }
    let treat = |parts: &mut Parts, troubles: &[_]| treat(parts, troubles, settings);
    finished(drafts, parts, settings, treat, progress)
}

/// Of the shop's foam, that which is most like the sheet's.
fn foam_of(sheet: &JobSheet, settings: SheetSettings) -> Result<Workspace, Refusal> {
    let foams = settings.fit.shop.workspaces(sheet.thickness)?;
    let unlike = |foam: &&Workspace| (foam.bounds[3] - sheet.bounds[3]).abs();
    Ok(*foams.iter().min_by(|a, b| unlike(a).total_cmp(&unlike(b))).unwrap_or(&foams[0]))
}

/// Parts are nested right up to the end of the towers' travel, which another kerf, or the rounding
/// of a stored wire, then passes. A wire that leans a hair less there keeps the part in its place.
fn keep_in_travel(part: &mut Part, pose: Pose, workspace: &Workspace) {
    let mut wire = part.wire.clone();
    for ruling in wire.iter_mut().flatten() {
        let turned = workspace.turned_into_travel(&pose.ruling(ruling));
        let [a, b] = [turned.lower, turned.upper].map(|end| pose.in_stack(end));
        let (lower, upper) = if pose.flipped { (b, a) } else { (a, b) };
        let turned = Ruling { lower, upper };
        if turned.travel(ruling) > HAIR {
            return;
        }
        *ruling = turned;
    }
    if is_within(&wire, workspace.reach) {
        part.wire = wire;
    }
}

/// The sheet with the parts that can stay on it, and those that cannot.
fn kept(
    sheet: &JobSheet,
    parts: &Parts,
    is_unchanged: bool,
    settings: SheetSettings,
) -> Result<(Draft, Vec<PartId>), Refusal> {
    let workspace = foam_of(sheet, settings)?;
    let places = Vec::from_iter(sheet.parts.iter().map(|entry| (entry.id, entry.pose())));
    let posed = Vec::from_iter(places.iter().map(|(id, pose)| (&parts[id], *pose)));
    let mut draft = Draft::new(workspace, Vec::new());
    draft.is_as_before = true;
    match cores::stance_of(&posed, &workspace, sheet.beds, settings) {
        Some(stance) => draft = draft.in_stance(stance),
        // Wings that lay flat are cut from their trailing edges when they stand.
        None if sheet.beds
            || !sheet.stands
                && posed.iter().any(|own| cores::is_core(own.0, &workspace, settings)) =>
        {
            return Ok((draft, places.into_iter().map(|place| place.0).collect()));
        }
        None => {}
    }

    let mut displaced = Vec::new();
    for place in places {
        let stays = is_unchanged || still_fits(place, &draft, parts);
        if stays { &mut draft.places } else { &mut displaced }.push(place);
    }
    displaced.retain(|&place| {
        let near = nudged(place, &draft, parts);
        draft.places.extend(near);
        near.is_none()
    });
    draft.places.sort_by_key(|place| place.0);
    Ok((draft, displaced.into_iter().map(|place| place.0).collect()))
}

/// The nearest place that is on the sheet, within travel and clear of the draft's parts.
fn nudged((id, pose): (PartId, Pose), draft: &Draft, parts: &Parts) -> Option<(PartId, Pose)> {
    let (workspace, wire) = (&draft.workspace, &parts[&id].wire);
    let extent = placing::least_footprint(wire, workspace).extent(pose);
    let (least, most) = workspace.shifts(wire, pose, extent).ok()?;
    let ways = |mm: f64| {
        let turns = if mm > 0.0 { 0..8 } else { 0..1 };
        turns.map(move |turn| rotated(Point::x() * mm, f64::from(45 * turn).to_radians()))
    };
    let within = Point::zeros().sup(&least).inf(&most);
    let shifts = NUDGES.into_iter().flat_map(ways).map(|way| (within + way).sup(&least).inf(&most));
    shifts
        .map(|shift| (id, Pose { shift: pose.shift + shift, ..pose }))
        .find(|&place| still_fits(place, draft, parts))
}

/// Answers each trouble with another route, sheet or wire, since no surface may change.
fn treat(
    parts: &mut Parts,
    troubles: &[(PartId, Trouble)],
    settings: SheetSettings,
) -> Result<Vec<PartId>, Refusal> {
    let mut changed = Vec::new();
    for &(id, trouble) in troubles {
        let Some(part) = parts.get_mut(&id).filter(|_| !changed.contains(&id)) else { continue };
        let step = treatments(trouble).into_iter().find(|step| !part.treatments.contains(step));
        let refusal = || Refusal::NotExact { part: part.name.clone(), cause: trouble.in_words() };
        let step = step.ok_or_else(refusal)?;
        if let Treatment::Smoothed(index) = step {
            let shop = settings.fit.shop;
            let (workspace, cover) =
                (shop.workspace(part.span.thickness)?, settings.fit.aim.fit == Fit::Cover);
            let holds =
                |wire: &Vec<_>| Footprint::new(wire, &workspace).misfit(&workspace).is_none();
            let wire = wires(part, &shop.cutter, &workspace, cover).nth(index.into()).filter(holds);
            part.wire = wire.unwrap_or_else(|| part.wire.clone());
        }
        part.treatments.push(step);
        changed.push(id);
    }
    Ok(changed)
}

/// Here it is only the wire that is smoothed: each strength is one of a part's [`wires`].
fn treatments(trouble: Trouble) -> Vec<Treatment> {
    let rerouted = Vec::from_iter((0..REROUTES).map(Treatment::Rerouted));
    let (rewired, moved) =
        (Vec::from_iter((1..4).map(Treatment::Smoothed)), vec![Treatment::Moved]);
    match trouble {
        Trouble::Unreachable | Trouble::Undercut | Trouble::Cramped => moved,
        Trouble::Misrouted | Trouble::FallsApart { .. } => [rerouted, moved, rewired].concat(),
        Trouble::Creased | Trouble::Miscut(_) | Trouble::Overlaps(_) => rewired,
    }
}
