//! A job's warnings in a few lines: one for each kind, and the gravest first.

use std::mem::discriminant;

use crate::job::Warning;

/// So many of one kind still fit on its line.
const FEW: usize = 2;

fn bare(warning: &Warning) -> &Warning {
    if let Warning::InStack { warning, .. } = warning { bare(warning) } else { warning }
}

/// The lower, the graver.
pub(crate) fn gravity(warning: &Warning) -> u8 {
    match bare(warning) {
        own if own.kind().is_some() => 0,
        Warning::RoundTheBlock { .. }
        | Warning::SawSheets { .. }
        | Warning::HeldBack { .. }
        | Warning::Burns { .. }
        | Warning::NoTab { .. } => 1,
        Warning::AtLimit(_)
        | Warning::ByHand(_)
        | Warning::CutUpright(_)
        | Warning::NoParts
        | Warning::Spar { .. } => 2,
        Warning::Repaired { .. } | Warning::SandEnd { .. } | Warning::Split { .. } => 4,
        _ => 3,
    }
}

fn are_alike(a: &Warning, b: &Warning) -> bool {
    match (bare(a), bare(b)) {
        (Warning::Spar { trouble: a, .. }, Warning::Spar { trouble: b, .. }) => {
            discriminant(a) == discriminant(b)
        }
        (Warning::Outline { doubt: a, .. }, Warning::Outline { doubt: b, .. }) => {
            discriminant(a) == discriminant(b)
        }
        (a, b) => discriminant(a) == discriminant(b) && a.kind() == b.kind(),
    }
}

/// The first few of each kind, in their order.
pub(crate) fn in_brief(warnings: &[Warning]) -> Vec<String> {
    let mut kinds: Vec<Vec<&Warning>> = Vec::new();
    for warning in warnings {
        match kinds.iter_mut().find(|kind| are_alike(kind[0], warning)) {
            Some(kind) => kind.push(warning),
            None => kinds.push(vec![warning]),
        }
    }
    let line = |kind: Vec<&Warning>| match kind.len() {
        ..=FEW => Vec::from_iter(kind.iter().map(ToString::to_string)).join("; "),
        count => format!("{} (and {} more of this kind, in the report)", kind[0], count - 1),
    };
    kinds.into_iter().map(line).collect()
}
