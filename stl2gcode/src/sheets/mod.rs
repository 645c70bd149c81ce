//! From parts to sheets, each with its G-code and its entry in `job.json`.
//!
//! It takes parts of any thickness, and nests those of one thickness together. Each part lies on
//! just one sheet, turned or flipped and never mirrored. A sheet's path begins and ends at the
//! origin, enters no part but by a slit, and keeps within the machine's tilt, travel and speed.
//! Each sheet is simulated as `check` would, and is given out only when that finds no defect.
//!
//! ```text
//! Parts -layout-> Poses -route-> a path of Rulings -emit-> G-code -verify-> sound
//!   ^                                                                 |
//!   +------------------------------ mend ---------------------- Troubles
//! ```

mod again;
mod burns;
mod cores;
mod draft;
mod emit;
mod entry;
mod layout;
mod minutes;
mod misfit;
mod placing;
mod route;
mod running;
mod settings;
mod title;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

pub(crate) use again::{Before, cut_again};
use draft::Draft;
pub(crate) use emit::{AIR_SPEED, MOST_HELD_BACK, essential_rulings, note_foam};
pub(crate) use layout::core_pose;
pub(crate) use settings::SheetSettings;

use crate::job::{FitSettings, JobSheet, Progress, Refusal, Warning};
use crate::parts::{self, Trouble};
use crate::ruled::{Outcome, Part, PartId};
use crate::verify::{CutPart, Defect, Flaw, overlaps};

/// The parts that are still to be cut.
type Parts = BTreeMap<PartId, Part>;

#[derive(Default)]
pub(crate) struct Sheets {
    /// As they are cut, in the order of assembly.
    pub(crate) parts: Vec<Part>,
    pub(crate) entries: Vec<JobSheet>,
    /// The G-code of each.
    pub(crate) programs: Vec<String>,
    /// The foam of every part, as the simulation finds it.
    pub(crate) found: Vec<CutPart>,
    pub(crate) warnings: Vec<Warning>,
}

/// No two of the parts may have the same identity.
pub(crate) fn cut_sheets(
    parts: Vec<Part>,
    settings: SheetSettings,
    progress: Progress,
) -> Result<Sheets, Refusal> {
    let mut shifts = Vec::new();
    let drafts = placing::lay_out(&Vec::from_iter(&parts), settings, &mut shifts)?;
    let parts: Parts = parts.into_iter().map(|part| (part.id, part)).collect();
    let treat = |parts: &mut Parts, troubles: &[_]| mend(parts, troubles, settings.fit);
    let mut all = finished(drafts, parts, settings, treat, progress)?;
    all.warnings.splice(..0, shifts);
    Ok(all)
}

/// Writes the drafts until all are sound and short enough. `treat` answers the troubles of some
/// parts, and returns those that it changed.
fn finished(
    mut drafts: Vec<Draft>,
    mut parts: Parts,
    settings: SheetSettings,
    treat: impl Fn(&mut Parts, &[(PartId, Trouble)]) -> Result<Vec<PartId>, Refusal>,
    progress: Progress,
) -> Result<Sheets, Refusal> {
    let (mut all, mut lost) = (Sheets::default(), Vec::new());
    // Each round divides a sheet, or uses up one of some part's few treatments, so the rounds end.
    loop {
        let troubles = &write(&mut drafts, &parts, settings, progress)?;
        if drafts.iter().any(|draft| draft.files > 1) {
            let shared = drafts.into_iter().map(|own| minutes::shared_out(own, &parts, settings));
            drafts = shared.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        } else if troubles.is_empty() {
            break;
        }
        let changed = treat(&mut parts, troubles)?;
        let is_spoilt = |(id, _): &&(PartId, Trouble)| {
            parts[id].is_exact && parts[id].outcome() == Outcome::LeftOut
        };
        if let Some((id, trouble)) = troubles.iter().find(is_spoilt) {
            return Err(Refusal::NotExact {
                part: parts[id].name.clone(),
                cause: trouble.in_words(),
            });
        }
        let given_up = parts.values().filter(|part| part.outcome() == Outcome::LeftOut);
        lost.extend(given_up.map(|part| part.name.clone()));
        parts.retain(|_, part| part.outcome() != Outcome::LeftOut);
        let replaced =
            drafts.into_iter().map(|draft| placing::replaced(draft, &changed, &parts, settings));
        drafts = replaced.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    }
    if parts.is_empty() {
        return Err(Refusal::AllLost { parts: lost });
    }

    all.parts = parts.into_values().collect();
    all.warnings.extend(parts::outcomes(&all.parts));
    for written in drafts.into_iter().filter_map(|draft| draft.written) {
        all.entries.push(written.entry);
        all.programs.push(written.text);
        all.found.extend(written.found);
        all.warnings.extend(written.warnings);
    }
    all.warnings.extend(running::warnings(&all.entries, &settings.fit.shop.cutter));
    Ok(all)
}

/// Writes each sheet that is not written yet, unless it has a trouble or needs more files than one.
fn write(
    drafts: &mut [Draft],
    parts: &Parts,
    settings: SheetSettings,
    progress: Progress,
) -> Result<Vec<(PartId, Trouble)>, Refusal> {
    let count = drafts.len();
    let one = |(index, draft): (usize, &mut Draft)| {
        progress.at(index, count)?;
        draft.write([index + 1, count], parts, settings)
    };
    let found: Vec<_> = drafts.par_iter_mut().enumerate().with_max_len(1).map(one).collect();
    let mut troubles = found.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
    let written = drafts.iter().filter_map(|draft| draft.written.as_ref());
    let trouble = |defect: Defect| match defect.flaw {
        Flaw::Overlaps { other, .. } => Some((defect.part?, Trouble::Overlaps(other))),
        _ => None,
    };
    troubles
        .extend(overlaps(written.flat_map(|sheet| &sheet.found)).into_iter().filter_map(trouble));
    Ok(troubles)
}

/// Treats each layer that has a trouble. Returns the parts that were given a treatment.
fn mend(
    parts: &mut Parts,
    troubles: &[(PartId, Trouble)],
    settings: FitSettings,
) -> Result<Vec<PartId>, Refusal> {
    let layers: BTreeSet<PartId> =
        troubles.iter().map(|&(id, _)| PartId { index: 0, ..id }).collect();
    let one = |&first: &PartId| {
        let own = parts.range(first..=PartId { index: usize::MAX, ..first });
        let layer: Vec<Part> = own.map(|(_, part)| part.clone()).collect();
        let workspace = settings.shop.workspace(layer[0].span.thickness)?;
        Ok(parts::mend(&layer, troubles, workspace, settings))
    };
    let mended: Vec<Result<Vec<Part>, Refusal>> = layers.par_iter().map(one).collect();
    let mut changed = Vec::new();
    for part in mended.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
        changed.extend((part.treatments != parts[&part.id].treatments).then_some(part.id));
        parts.insert(part.id, part);
    }
    Ok(changed)
}
