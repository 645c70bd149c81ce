//! Shares out the parts of a sheet that takes longer than its machine allows one file.

use super::draft::Draft;
use super::settings::SheetSettings;
use super::{Parts, placing};
use crate::geometry::edges;
use crate::job::{Cutter, Refusal};
use crate::ruled::{Part, PartId, Pose};

/// As many sheets as the draft needs files, with about the same time on each. Its parts are
/// nested anew, unless their places were given.
pub(super) fn shared_out(
    draft: Draft,
    parts: &Parts,
    settings: SheetSettings,
) -> Result<Vec<Draft>, Refusal> {
    if draft.files == 1 {
        return Ok(vec![draft]);
    }
    let cutter = &settings.fit.shop.cutter;
    let times = Vec::from_iter(draft.places.iter().map(|(id, _)| seconds(&parts[id], cutter)));
    let (whole, mut done) = (times.iter().sum::<f64>(), 0.0);
    let mut shares: Vec<Vec<(PartId, Pose)>> = vec![Vec::new(); draft.files];
    for (&place, own) in draft.places.iter().zip(times) {
        // By the middle of its time. The first and the last part then differ, so each share is smaller.
        let share = ((done + own / 2.0) / whole * draft.files as f64) as usize;
        shares[share.min(draft.files - 1)].push(place);
        done += own;
    }
    let mut drafts = Vec::new();
    for places in shares.into_iter().filter(|places| !places.is_empty()) {
        let own = Vec::from_iter(places.iter().map(|(id, _)| &parts[id]));
        match settings.may_move() && !draft.is_as_before {
            true => drafts.extend(placing::lay_out(&own, settings, &mut Vec::new())?),
            false => drafts.push(draft.with_only(places)),
        }
    }
    Ok(drafts)
}

/// Once round each loop, and never none.
fn seconds(part: &Part, cutter: &Cutter) -> f64 {
    let patches = part.wire.iter().flat_map(|ring| edges(ring));
    patches.map(|(a, b)| cutter.pace(&a, &b, part.span.thickness)).sum::<f64>().max(1.0)
}
