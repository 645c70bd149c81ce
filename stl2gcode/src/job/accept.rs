//! Which warnings refuse a job, unless their kinds are accepted.

use std::fmt;

use super::difference::Difference;
use super::doubt::Doubt;
use super::kind::Kind;
use super::warning::{SparTrouble, Warning};
use crate::ruled::Fitting;

impl Warning {
    /// The fitting for whose bore it refuses the job.
    pub(crate) fn refused_bore(&self) -> Option<Fitting> {
        match self {
            Warning::InStack { warning, .. } => warning.refused_bore(),
            Warning::Spar { fitting, .. } => self.kind().map(|_| *fitting),
            _ => None,
        }
    }

    /// The kind as which it refuses the job; `None` if it needs no decision.
    pub(crate) fn kind(&self) -> Option<Kind> {
        use SparTrouble::{BreaksOut, MeetsNothing, Severs, TooSteep};
        Some(match self {
            Warning::InStack { warning, .. } => return warning.kind(),
            Warning::HotOnAlarm { .. } => Kind::HotOnAlarm,
            Warning::DoubtfulLength { .. }
            | Warning::DoubtfulUnit { .. }
            | Warning::FullSize { .. }
            | Warning::DoubtfulWidth { .. } => Kind::Size,
            Warning::DoubtfulSpeed { .. }
            | Warning::DoubtfulStock { .. }
            | Warning::MirrorOverlaps { .. }
            | Warning::Outline { doubt: Doubt::OutOfLine { .. }, .. } => Kind::Slip,
            Warning::CutOff { .. }
            | Warning::StopsShort { .. }
            | Warning::CurvedSurfaces { .. }
            | Warning::Outline {
                doubt: Doubt::Unread { .. } | Doubt::CutOff { .. } | Doubt::ShortSurface { .. },
                ..
            } => Kind::Incomplete,
            Warning::Spar {
                trouble: BreaksOut { .. } | Severs { .. } | TooSteep { .. } | MeetsNothing,
                ..
            }
            | Warning::Fitting { .. }
            | Warning::Unpierced { .. }
            | Warning::StaysSolid
            | Warning::NoDowels => Kind::Breakout,
            Warning::Undercut { .. } => Kind::Lost,
            Warning::TooSlow { .. } => Kind::TooFar,
            Warning::Astray { kind, .. } => *kind,
            _ => return None,
        })
    }
}

/// One warning for each kind as which these refuse a job. They are given from the deepest down.
pub(crate) fn objections(differences: &[Difference], limit: f64) -> Vec<Warning> {
    let of = |kind: Kind| {
        let own = differences.iter().filter(|own| own.kinds(limit).any(|it| it == kind));
        let places = Vec::from_iter(own.cloned());
        (!places.is_empty()).then_some(Warning::Astray { kind, places, limit, remedy: None })
    };
    [Kind::Lost, Kind::Breakout, Kind::TooFar].into_iter().filter_map(of).collect()
}

/// The warnings that stand in the way of a job.
#[derive(Debug, PartialEq)]
pub(crate) struct Objections(Vec<(Kind, Warning)>);

/// The kinds that had to be overruled, or else all that is not accepted.
pub(crate) fn overrule(warnings: &[Warning], accepted: &[Kind]) -> Result<Vec<Kind>, Objections> {
    let mut all: Vec<_> = warnings.iter().filter_map(|w| Some((w.kind()?, w.clone()))).collect();
    all.sort_by_key(|&(kind, _)| kind);
    let is_accepted = |kind: &Kind| accepted.contains(kind) || accepted.contains(&Kind::All);
    let (overruled, standing): (Vec<_>, _) = all.into_iter().partition(|own| is_accepted(&own.0));
    match Objections(standing) {
        standing if standing.0.is_empty() => Ok(Objections(overruled).kinds()),
        standing => Err(standing),
    }
}

impl Objections {
    /// Each once, in their order.
    pub(crate) fn kinds(&self) -> Vec<Kind> {
        let mut kinds: Vec<Kind> = self.0.iter().map(|&(kind, _)| kind).collect();
        kinds.dedup();
        kinds
    }
}

impl fmt::Display for Objections {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("it is refused, since")?;
        self.0.iter().try_for_each(|(kind, warning)| write!(out, "\n  {kind}: {warning}"))?;
        let kinds: Vec<String> = self.kinds().iter().map(Kind::to_string).collect();
        write!(
            out,
            "\n  help: put that right; or, if it is meant, give --accept {}",
            kinds.join(",")
        )
    }
}

impl std::error::Error for Objections {}
