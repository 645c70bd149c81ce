//! The order in which a builder takes the stacks.

use crate::job::Job;

/// The indices of a job's stacks in the order of assembly: the body, then the others from the
/// last planned to the first, since an earlier cell may sit on a later one. A wing alone is built
/// from its root.
pub(in crate::views) fn in_order(job: &Job) -> impl Iterator<Item = usize> {
    let (count, is_wing) = (job.stacks.len(), !job.stations.is_empty());
    (0..count).map(move |index| if is_wing { index } else { count - 1 - index })
}
