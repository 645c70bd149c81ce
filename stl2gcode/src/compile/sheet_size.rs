//! Makes sure that the sheet which a refusal names would really hold the job.

use super::stacks;
use crate::job::{FitSettings, Progress, Refusal, Settings};
use crate::plan::Placed;
use crate::sheets::{SheetSettings, cut_sheets};

/// One is nearly always enough, since parts lean freely once the sheet is large enough.
const MOST_TRIES: usize = 4;

/// In millimetres.
const SWING: f64 = 10.0;

/// Parts are fitted to their sheet, so in a larger one they may come out larger still. The job is
/// therefore made in the sheet that is named, until that is no longer refused.
pub(super) fn proven(
    refusal: Refusal,
    placed: &Placed,
    sheeting: SheetSettings,
    settings: &Settings,
    progress: Progress,
) -> Refusal {
    let Refusal::PartTooLarge { what, mut needs, sheet, remedy } = refusal else { return refusal };
    let mut beyond = None;
    for _ in 0..MOST_TRIES {
        let mut shop = sheeting.fit.shop.clone();
        shop.cutter.machine.sheet = needs.map(f64::ceil);
        let fit = FitSettings { shop: &shop, ..sheeting.fit };
        let made = stacks::made(placed, fit, settings, progress);
        match made
            .and_then(|(_, parts)| cut_sheets(parts, SheetSettings { fit, ..sheeting }, progress))
        {
            Err(Refusal::PartTooLarge { needs: more, .. }) if more != needs => needs = more,
            // In a sheet that only just holds a part, the towers have no room to swing.
            Err(other @ Refusal::BeyondTravel { by, .. }) => {
                needs = needs.map(|mm| mm + 2.0 * by + SWING);
                beyond.get_or_insert(other);
            }
            Err(Refusal::Cancelled) => return Refusal::Cancelled,
            _ => return Refusal::PartTooLarge { what, needs, sheet, remedy },
        }
    }
    beyond.unwrap_or(Refusal::PartTooLarge { what, needs, sheet, remedy })
}
