//! The new job: the stored one, with the new sheets and cutter in place of its own.

use std::collections::{BTreeMap, BTreeSet};

use super::Recut;
use crate::compile::Compiled;
use crate::job::{Axis, Direction, Job, JobPart, JobSheet, Kind, Plan, to_tenths};
use crate::ruled::{Loop, Part};
use crate::sheets::Sheets;

/// `before` are the stored sheets with the parts that were chosen, and `accepted` is of the new cut.
pub(super) fn compiled(
    stored: &Job,
    before: &[JobSheet],
    Sheets { mut parts, mut entries, programs, warnings, .. }: Sheets,
    asked: &Recut,
    mut accepted: Vec<Kind>,
) -> Compiled {
    let old =
        BTreeMap::from_iter(before.iter().flat_map(|own| &own.parts).map(|own| (own.id, own)));
    for entry in entries.iter_mut().flat_map(|sheet| &mut sheet.parts) {
        let JobPart { id, stack_to_sheet, inside, tabs, wire, .. } = std::mem::take(entry);
        *entry = JobPart { stack_to_sheet, inside, tabs, wire, ..old[&id].clone() };
    }
    // What was accepted of the model still is. The machine is judged anew.
    accepted.extend(stored.accepted.iter().filter(|&&kind| kind != Kind::HotOnAlarm));
    let accepted = Vec::from_iter(BTreeSet::from_iter(accepted));
    let some_parts = stored.some_parts || old.len() < stored.parts().count();
    let mut job =
        Job { sheets: entries, accepted, some_parts, ..stored.clone() }.made_for(asked.cutter);
    // Another wire reaches further or less far into narrow gaps, and nothing here measures that.
    job.differences.take_if(|_| !asked.is_same_cutter);
    if old.len() < stored.parts().count() {
        keep_to_its_parts(&mut job);
    }

    parts.retain(|part| part.id.copy == 0);
    let untinted = |ring: &Loop| vec![[0.0; 5]; ring.len()];
    Compiled {
        tints: parts
            .iter()
            .map(|part: &Part| part.loops().iter().map(untinted).collect())
            .collect(),
        marks: vec![Vec::new(); job.differences.as_ref().map_or(0, Vec::len)],
        plan: Plan::new(1.0, Direction::along(Axis::Z), None),
        advice: Vec::new(),
        sketches: vec![Vec::new(); job.bare.as_ref().map_or(0, |own| own.changes.len())],
        hint: None,
        job,
        programs,
        parts,
        warnings,
    }
}

/// Leaves out what is said of other parts than the job now has.
fn keep_to_its_parts(job: &mut Job) {
    let names = BTreeSet::from_iter(job.parts().map(|(part, _)| part.name.clone()));
    if let Some(differences) = &mut job.differences {
        differences.retain(|own| own.parts.iter().any(|name| names.contains(name)));
    }
    job.by_hand.retain(|own| names.contains(&own.part));
    job.fittings.iter_mut().for_each(|own| own.parts.retain(|name| names.contains(name)));
    job.fittings.retain(|own| !own.parts.is_empty());
    let worst = job.parts().map(|(part, _)| part.worst_deviation_mm).fold(0.0, f64::max);
    job.worst_mm = job.worst_mm.map(|all| all.min(to_tenths(worst)));
    job.islands = None;
}
