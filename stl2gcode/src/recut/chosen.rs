//! The parts that are to be cut again, on the sheets where they lay.

use std::collections::BTreeMap;

use super::error::RecutError;
use crate::job::{Job, JobPart, JobSheet, from_rows};
use crate::ruled::Pose;

/// Each with only the parts of these `names`, or with all if there are none.
pub(super) fn sheets(job: &Job, names: &[String]) -> Result<Vec<JobSheet>, RecutError> {
    let is_named = |part: &JobPart, name: &str| part.name.eq_ignore_ascii_case(name.trim());
    let mut all = Vec::from_iter(job.parts().map(|(part, _)| part));
    all.first().ok_or(RecutError::Empty)?;
    all.sort_by_key(|part| part.id);
    if let Some(name) = names.iter().find(|name| !all.iter().any(|part| is_named(part, name))) {
        let known = all.iter().map(|part| part.name.clone()).collect();
        return Err(RecutError::NoSuchPart { name: name.clone(), known });
    }
    if let Some(part) = all.iter().find(|part| !Pose::is_rigid(&from_rows(&part.stack_to_sheet))) {
        return Err(RecutError::Damaged { part: part.name.clone() });
    }
    let mut sheets = job.sheets.clone();
    for sheet in &mut sheets {
        sheet.parts.retain(|own| names.is_empty() || names.iter().any(|name| is_named(own, name)));
    }
    sheets.retain(|sheet| !sheet.parts.is_empty());
    count_copies_anew(&mut sheets);
    Ok(sheets)
}

/// A copy that is cut without its original takes that one's place in the stack.
fn count_copies_anew(sheets: &mut [JobSheet]) {
    let mut parts = Vec::from_iter(sheets.iter_mut().flat_map(|sheet| &mut sheet.parts));
    parts.sort_by_key(|part| part.id);
    let mut counts = BTreeMap::new();
    for part in parts {
        let count = counts.entry(part.id.original()).or_insert(0);
        (part.id.copy, part.copy) = (*count, *count);
        *count += 1;
    }
}
