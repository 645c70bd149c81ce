//! A job's warnings in a few lines: one for each kind, and the gravest first.

use std::mem::discriminant;

use crate::job::Warning;

fn bare(warning: &Warning) -> &Warning {
    if let Warning::InStack { warning, .. } = warning { bare(warning) } else { warning }
}

/// The lower, the graver.
pub(crate) fn gravity(warning: &Warning) -> u8 {
    match bare(warning) {
        own if own.kind().is_some() => 0,
        Warning::RoundTheBlock { .. }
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

/// The first of each kind, in their order.
pub(crate) fn in_brief(warnings: &[Warning]) -> Vec<String> {
    let mut kinds: Vec<(&Warning, usize)> = Vec::new();
    for warning in warnings {
        match kinds.iter_mut().find(|(first, _)| are_alike(first, warning)) {
            Some((_, more)) => *more += 1,
            None => kinds.push((warning, 0)),
        }
    }
    let line = |(first, more): (&Warning, usize)| match more {
        0 => first.to_string(),
        _ => format!("{first} (and {more} more of this kind, in the report)"),
    };
    kinds.into_iter().map(line).collect()
}
