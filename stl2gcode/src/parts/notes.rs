//! The warnings about a stack's parts.

use super::bores::Meeting;
use super::layers::CutLayer;
use crate::job::{Bore, Shop, SparTrouble, Warning};
use crate::ruled::{Part, Treatment};

/// Less than this many millimetres is not worth sanding.
const LEAST_SANDED: f64 = 0.05;

/// The warning about these things, if there are any.
pub(super) fn any<T, W>(things: Vec<T>, warning: impl FnOnce(Vec<T>) -> W) -> Option<W> {
    (!things.is_empty()).then(|| warning(things))
}

pub(super) fn sanding(layers: &[CutLayer]) -> Vec<Warning> {
    let spans = layers.iter().filter(|cut| !cut.parts.is_empty()).map(|cut| cut.layer.span);
    let faces = spans.flat_map(|span| [0, 1].map(|face| (span.number, span.overhang[face], face)));
    let sanded = faces.filter(|&(_, depth, _)| depth >= LEAST_SANDED);
    sanded
        .map(|(layer, depth, face)| Warning::SandEnd { layer, depth, is_upper: face == 1 })
        .collect()
}

/// The parts that got a safe cut.
pub(crate) fn outcomes(parts: &[Part]) -> impl Iterator<Item = Warning> + use<> {
    let with = |is_meant: fn(&Treatment) -> bool| {
        let treated = parts.iter().filter(|part| part.treatments.iter().any(is_meant));
        treated.map(|part| part.name.clone()).collect()
    };
    let unpierced = |is_solid| move |parts| Warning::Unpierced { parts, is_solid };
    let warnings = [
        any(
            with(|step| matches!(step, Treatment::Upright(_) | Treatment::Beside(_))),
            Warning::CutUpright,
        ),
        any(with(|step| *step == Treatment::Unbored), unpierced(false)),
        any(with(|step| *step == Treatment::Solid), unpierced(true)),
    ];
    warnings.into_iter().flatten()
}

/// Each part comes with how each bore meets it. The whole stack has `count` layers.
pub(super) fn spars(
    bores: &[Bore],
    parts: Vec<(&Part, &Vec<Meeting>)>,
    count: usize,
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (index, bore) in bores.iter().enumerate() {
        let meets = |how: Meeting| {
            parts.iter().filter(move |(_, meetings)| meetings[index] == how).map(|(part, _)| part)
        };
        let layers = |how: Meeting| meets(how).map(|part| part.id.layer).collect();
        let severed = meets(Meeting::Severs).map(|part| part.name.clone()).collect();
        let misses = bore.layers == [1, count] && meets(Meeting::Misses).count() == parts.len();
        let missed = parts
            .chunk_by(|a, b| a.0.id.layer == b.0.id.layer)
            .filter(|layer| layer.iter().all(|(_, meetings)| meetings[index] == Meeting::Misses))
            .map(|layer| layer[0].0.id.layer)
            .filter(|layer| !misses && bore.passes(*layer));
        let troubles = [
            any(layers(Meeting::BreaksOut), |layers| SparTrouble::BreaksOut { layers }),
            any(layers(Meeting::InCavity), |layers| SparTrouble::InCavity { layers }),
            any(severed, |parts| SparTrouble::Severs { parts }),
            any(missed.collect(), |layers| SparTrouble::Misses { layers }),
            any(layers(Meeting::TooSteep), |layers| SparTrouble::TooSteep { layers }),
            misses.then_some(SparTrouble::MeetsNothing),
        ];
        let warning =
            |trouble| Warning::Spar { fitting: bore.fitting, diameter: bore.diameter, trouble };
        warnings.extend(troubles.into_iter().flatten().map(warning));
    }
    warnings
}

/// The layers that lean less than they may, for lack of room on the sheet or within travel.
pub(super) fn tilt_limited(layers: &[CutLayer], has_towers: bool) -> Option<Warning> {
    let limited = || layers.iter().filter(|cut| cut.limits.reach < cut.workspace.reach);
    let tilt = |cut: &CutLayer| libm::atan2(cut.limits.reach, cut.workspace.thickness).to_degrees();
    let degrees = limited().map(tilt).reduce(f64::min)?;
    let layers = limited().map(|cut| cut.layer.span.number).collect();
    let is_cramped = limited().any(|cut| cut.workspace.is_cramped());
    Some(match has_towers {
        true => Warning::TiltLimited { layers, degrees, is_cramped },
        false => Warning::TiltCramped { layers, degrees },
    })
}

/// The layers that have seams: those cut from sheets, and then those cut from blocks.
pub(super) fn split(layers: &[CutLayer], shop: &Shop) -> Vec<Warning> {
    let spans =
        || layers.iter().filter(|cut| !cut.layer.tiles.is_empty()).map(|cut| cut.layer.span);
    let of = |are_blocks: bool| {
        let own = spans().filter(|span| shop.is_sawn(span.thickness) == are_blocks);
        any(own.map(|span| span.number).collect(), |layers| Warning::Split { layers, are_blocks })
    };
    [false, true].into_iter().filter_map(of).collect()
}
