//! The parts that are not glued to their neighbours.

use crate::job::{Job, JobFitting};

/// The hatch or the free control surface that a part of this name is, or is a share of.
pub(in crate::views) fn loose_as<'a>(job: &'a Job, part: &str) -> Option<&'a JobFitting> {
    let is_loose = |fitting: &&JobFitting| matches!(&*fitting.kind, "hatch" | "hinge");
    job.fittings.iter().filter(is_loose).find(|fitting| fitting.parts.iter().any(|own| own == part))
}
