//! Makes sure that the sheet which a refusal names would really hold the job.

use super::stacks;
use crate::job::{Foam, Refusal, Settings};
use crate::plan::Placed;
use crate::sheets::cut_sheets;

/// One is nearly always enough, since parts lean freely once the sheet is large enough.
const MOST_TRIES: usize = 4;

/// Parts are fitted to their sheet, so in a larger one they may come out larger still. The job is
/// therefore made in the sheet that is named, until that is no longer refused.
pub(super) fn proven(refusal: Refusal, placed: &Placed, settings: &Settings) -> Refusal {
    let Refusal::PartTooLarge { what, mut needs, sheet } = refusal else { return refusal };
    for _ in 0..MOST_TRIES {
        let foam = Foam { sheet: needs.map(f64::ceil), ..settings.foam.clone() };
        let mut larger = Settings { foam, ..settings.clone() };
        larger.cutter.machine.sheet = larger.foam.sheet;
        let made = stacks::made(placed, &larger, &|_, _| ());
        match made.and_then(|(_, parts)| cut_sheets(parts, &larger)) {
            Err(Refusal::PartTooLarge { needs: more, .. }) if more != needs => needs = more,
            Err(beyond @ Refusal::BeyondTravel { .. }) => return beyond,
            _ => break,
        }
    }
    Refusal::PartTooLarge { what, needs, sheet }
}
