//! The result of a check, as JSON and as text. Scripts depend on these names: add, never change.

use std::fmt;

use serde::Serialize;

use super::differences::put_in_words;
use super::faults::Fault;
use crate::job::{ByHand, Difference, Job, Kind, objections, to_tenths};
use crate::ruled::PartId;
use crate::verify::{Findings, Flaw};

/// The version of the JSON.
const FORMAT: u32 = 1;

/// Upright cuts that get less than this share of the model wrong are exact: no ratio to them
/// means anything.
const EXACT: f64 = 1e-5;

/// The text names so many differences, and the JSON all.
const SHOWN: usize = 5;

#[derive(Debug, Serialize)]
pub(crate) struct Figures {
    format: u32,
    worst_mm: f64,
    max_error_mm: f64,
    islands: usize,
    differences: Vec<Difference>,
    by_hand: Vec<ByHand>,
    mean_error_mm: Option<f64>,
    vs_stairs: Option<f64>,
    joint_step_mm: Option<f64>,
    missing_pct: Option<f64>,
    excess_pct: Option<f64>,
    max_tilt: f64,
    wire_growth_mm: f64,
    stalled_pct: f64,
    fastest_face: f64,
    path_vs_outline: Option<f64>,
    minutes: f64,
    /// As the controller plans it, if the profile has an acceleration.
    #[serde(skip_serializing_if = "Option::is_none")]
    real_minutes: Option<f64>,
    layers: usize,
    parts: usize,
    sheets: usize,
    moves: usize,
    model_mm3: f64,
    by_part: Vec<PartFigures>,
    faults: Vec<String>,
    fault_details: Vec<Fault>,
    pub(crate) warnings: Vec<String>,
}

/// The volumes are `None` for a part that is not cut free.
#[derive(Debug, Serialize)]
struct PartFigures {
    #[serde(skip)]
    id: PartId,
    name: String,
    layer: usize,
    file: String,
    volume_mm3: Option<f64>,
    missing_mm3: Option<f64>,
    excess_mm3: Option<f64>,
    /// What the planned wire melts of the planned part, in gaps and corners too tight for it.
    gouged_mm3: Option<f64>,
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

fn ratio(over: f64, under: f64) -> Option<f64> {
    (under > 0.0).then(|| rounded(over / under))
}

impl Figures {
    /// No difference may be deeper than `limit`, unless its kind is `accepted`.
    pub(crate) fn new(job: &Job, findings: &Findings, limit: f64, accepted: &[Kind]) -> Figures {
        let Findings { measure, path, defects, oddities } = findings;
        let (found, sums) = (&measure.parts, &measure.volumes);
        let (mut differences, mut by_hand) = (measure.differences(), measure.by_hand());
        put_in_words(&mut differences, &mut by_hand);
        let stands = |kind: Kind| !accepted.contains(&kind) && !accepted.contains(&Kind::All);
        let own = defects
            .iter()
            .filter(|own| stands(Kind::Lost) || !matches!(own.flaw, Flaw::UnderLoose { .. }));
        // Where a cut or the model is at fault, the differences only follow from that.
        let is_sound = defects.iter().all(|own| matches!(own.flaw, Flaw::Unlisted(_)));
        let own = own.filter(|own| is_sound || !matches!(own.flaw, Flaw::Unlisted(_)));
        let mut faults: Vec<Fault> = own.map(|defect| Fault::new(defect, job)).collect();
        let standing = objections(&differences, limit)
            .into_iter()
            .filter(|own| own.kind().is_some_and(stands));
        if is_sound || faults.is_empty() {
            faults.extend(standing.map(|own| Fault::of_objection(&own)));
        }
        let measured: rustc_hash::FxHashMap<_, _> = found
            .iter()
            .zip(&sums.parts)
            .map(|(part, own)| (part.id, (own, part.gouged)))
            .collect();
        let mut by_part = Vec::new();
        for sheet in &job.sheets {
            by_part.extend(sheet.parts.iter().map(|part| {
                let volumes = measured.get(&part.id.original());
                PartFigures {
                    id: part.id,
                    name: part.name.clone(),
                    layer: part.layer,
                    file: sheet.file.clone(),
                    volume_mm3: volumes.map(|(own, _)| to_tenths(own.cut)),
                    missing_mm3: volumes.map(|(own, _)| to_tenths(own.missing)),
                    excess_mm3: volumes.map(|(own, _)| to_tenths(own.excess)),
                    gouged_mm3: volumes.map(|(_, gouged)| to_tenths(*gouged)),
                }
            }));
        }
        by_part.sort_by_key(|part| part.id);
        let wrong = sums.missing + sums.excess;
        Figures {
            format: FORMAT,
            worst_mm: to_tenths(measure.survey.worst()),
            max_error_mm: limit,
            islands: measure.survey.islands,
            differences,
            by_hand,
            mean_error_mm: (sums.side > 0.0).then(|| rounded(measure.mean_error())),
            vs_stairs: ratio(wrong, sums.stairs).filter(|_| sums.stairs > EXACT * sums.model),
            joint_step_mm: ratio(sums.step, sums.joint),
            missing_pct: ratio(100.0 * sums.missing, sums.model),
            excess_pct: ratio(100.0 * sums.excess, sums.model),
            max_tilt: rounded(path.tilt),
            wire_growth_mm: rounded(path.wire_growth),
            stalled_pct: ratio(100.0 * path.stalled_seconds, path.seconds).unwrap_or(0.0),
            fastest_face: rounded(path.fastest_face),
            path_vs_outline: ratio(path.length, sums.outline),
            minutes: rounded(path.seconds / 60.0),
            real_minutes: path.real_seconds.map(|seconds| rounded(seconds / 60.0)),
            layers: sums.layers,
            parts: by_part.len(),
            sheets: job.sheets.len(),
            moves: path.moves,
            model_mm3: sums.model.round() + 0.0,
            by_part,
            faults: faults.iter().map(Fault::to_string).collect(),
            fault_details: faults,
            warnings: oddities.iter().map(ToString::to_string).collect(),
        }
    }

    pub(crate) fn faults(&self) -> &[String] {
        &self.faults
    }
}

/// A table of the parts, then the figures of the whole job.
impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |value: Option<f64>, digits: usize| {
            value.map_or("-".into(), |v| format!("{v:.digits$}"))
        };
        let width = self.by_part.iter().map(|part| part.name.len()).fold(6, usize::max);
        writeln!(f, "{:<width$} sheet          foam cm³  missing cm³  left over cm³", "part")?;
        for part in &self.by_part {
            let [volume, missing, excess] = [part.volume_mm3, part.missing_mm3, part.excess_mm3]
                .map(|v| shown(v.map(|v| v / 1e3), 2));
            writeln!(
                f,
                "{:<width$} {:<12} {volume:>10} {missing:>12} {excess:>14}",
                part.name, part.file
            )?;
        }
        writeln!(f)?;
        for difference in self.differences.iter().take(SHOWN) {
            writeln!(f, "place    {difference}")?;
        }
        writeln!(f, "worst    {:.1} mm, and the limit is {}", self.worst_mm, self.max_error_mm)?;
        write!(f, "error    {} mm on average", shown(self.mean_error_mm, 3))?;
        if let Some(share) = self.vs_stairs {
            write!(f, ", {share:.2} of that of upright cuts")?;
        }
        let [missing, excess] = [self.missing_pct, self.excess_pct].map(|share| shown(share, 2));
        writeln!(f, "\nfoam     {missing}% missing, {excess}% left over")?;
        if let Some(step) = self.joint_step_mm {
            writeln!(f, "joints   a step of {step:.2} mm on average")?;
        }
        let Figures { max_tilt, fastest_face, stalled_pct, minutes, moves, .. } = self;
        writeln!(
            f,
            "wire     leans up to {max_tilt:.1} degrees, up to {fastest_face:.2} mm/s on a \
             face, stalled {stalled_pct:.1}% of the time"
        )?;
        if let Some(real) = self.real_minutes {
            let growth = self.wire_growth_mm;
            writeln!(
                f,
                "machine  {real:.1} minutes with acceleration; the wire gets {growth:.0} mm longer"
            )?;
        }
        let path = shown(self.path_vs_outline, 2);
        writeln!(
            f,
            "path     {minutes:.1} minutes, {moves} moves, {path} times the parts' outlines"
        )
    }
}
