//! Notes in a job and its parts what was measured of them.

use rayon::prelude::*;

use crate::job::{
    Cause, Difference, Job, Kind, Remedy, Warning, objections, to_microns, to_tenths,
};
use crate::ruled::{Loop, Outcome, Part};
use crate::verify::Measure;

/// A planned surface may lie so many millimetres further out than the worst of its foam.
const SLACK: f64 = 0.5;

/// A place that is fewer millimetres out is for sandpaper, and no reason to change the machine.
const SANDED: f64 = 5.0;

/// By loop and ruling, how far a part lies outside the intent at five even levels.
pub(crate) type Tint = Vec<Vec<[f64; 5]>>;

/// `parts` are sorted by their identities. `cramped` are the stacks and the numbers of the layers in
/// which the machine's travel has limited the lean.
pub(super) fn note(
    job: &mut Job,
    parts: &mut [Part],
    measure: &Measure,
    cramped: &[(usize, usize)],
) {
    let mut entries = Vec::from_iter(job.sheets.iter_mut().flat_map(|sheet| &mut sheet.parts));
    entries.sort_by_key(|entry| entry.id);
    for (index, found) in measure.parts.iter().enumerate() {
        let at = parts.partition_point(|part| part.id < found.id);
        parts[at].deviation = measure.deviation(index);
        entries[at].mean_deviation_mm = to_microns(parts[at].deviation.mean());
        entries[at].worst_deviation_mm = to_microns(measure.survey.parts[index].worst);
    }
    for copy in parts.len()..entries.len() {
        let at = parts.partition_point(|part| part.id < entries[copy].id.original());
        entries[copy].mean_deviation_mm = entries[at].mean_deviation_mm;
        entries[copy].worst_deviation_mm = entries[at].worst_deviation_mm;
    }
    let mut differences = measure.differences();
    differences.iter_mut().for_each(|own| own.cause = known_cause(own, parts, cramped));
    job.differences = Some(differences);
    job.by_hand = measure.by_hand();
    job.mean_error_mm = Some(to_microns(measure.mean_error()));
    job.worst_mm = Some(to_tenths(measure.survey.worst()));
    job.islands = Some(measure.survey.islands);
}

/// What the measured job must own up to. `tried` is a remedy that is known to work.
pub(super) fn verdict(job: &Job, tried: Option<Remedy>) -> Vec<Warning> {
    let differences = job.differences.as_deref().unwrap_or_default();
    let mut all = objections(differences, job.limit());
    for warning in &mut all {
        if let Warning::Astray { kind: Kind::TooFar, remedy, .. } = warning {
            *remedy = tried;
        }
    }
    let held = differences
        .iter()
        .filter(|own| own.cause.is_limit() && (SANDED..=job.limit()).contains(&own.depth_mm));
    all.extend(
        Some(Vec::from_iter(held.cloned())).filter(|own| !own.is_empty()).map(Warning::AtLimit),
    );
    all.extend((!job.by_hand.is_empty()).then(|| Warning::ByHand(job.by_hand.clone())));
    all
}

/// The shape alone does not show that the wire was held back. This changes no verdict.
fn known_cause(difference: &Difference, parts: &[Part], cramped: &[(usize, usize)]) -> Cause {
    let is_open =
        difference.cause.is_limit() || matches!(difference.cause, Cause::Curve | Cause::Ledge);
    match parts.iter().find(|part| is_open && Some(&part.name) == difference.parts.first()) {
        Some(part) if cramped.contains(&(part.id.stack, part.id.layer)) => Cause::Travel,
        Some(part) if part.outcome() == Outcome::Safe && difference.cause == Cause::Curve => {
            Cause::Frail
        }
        _ => difference.cause,
    }
}

/// The layers that one stack's warnings say to be cramped.
pub(super) fn cramped(stack: usize, warnings: &[Warning]) -> Vec<(usize, usize)> {
    let layers = warnings.iter().flat_map(|warning| match warning {
        Warning::TiltLimited { layers, .. } | Warning::TiltCramped { layers, .. } => &layers[..],
        _ => &[],
    });
    layers.map(|&layer| (stack, layer)).collect()
}

/// One for each part.
pub(super) fn tints(parts: &[Part], measure: &Measure) -> Vec<Tint> {
    let mut worsts = Vec::from_iter(measure.parts.iter().zip(&measure.survey.parts));
    worsts.sort_by_key(|(part, _)| part.id);
    let tint = |part: &Part| {
        let worst = worsts[worsts.partition_point(|own| own.0.id < part.id)].1.worst;
        // What lies further out is a seam, or bounds only waste, or is left to the hand.
        let shown = |mm: f64| if mm.abs() > worst + SLACK { 0.0 } else { mm.clamp(-worst, worst) };
        let ring = |rulings: &Loop| {
            rulings.iter().map(|own| measure.survey.along(part, own).map(shown)).collect()
        };
        part.loops().iter().map(ring).collect()
    };
    parts.par_iter().map(tint).collect()
}
