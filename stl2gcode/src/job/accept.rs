//! The refusals that a user may overrule.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::doubt::Doubt;
use super::warning::{SparTrouble, Warning};

/// Why a job is refused unless the user accepts it. Scripts use these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum Kind {
    /// Stands for every kind. No refusal is of this one.
    All,
    /// A limit alarm would leave the wire hot.
    HotOnAlarm,
    /// The size looks like a slip of units.
    Size,
    /// A value looks mistyped.
    Slip,
    /// The input is known to lack something.
    Incomplete,
    /// A fitting breaks through the skin, or is not made.
    Breakout,
    /// A piece of the model is gone.
    Lost,
    /// The foam is further from the model than `max_error`.
    TooFar,
}

const NAMES: [(Kind, &str); 8] = [
    (Kind::HotOnAlarm, "hot-on-alarm"),
    (Kind::Size, "size"),
    (Kind::Slip, "slip"),
    (Kind::Incomplete, "incomplete"),
    (Kind::Breakout, "breakout"),
    (Kind::Lost, "lost"),
    (Kind::TooFar, "too-far"),
    (Kind::All, "all"),
];

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        NAMES.iter().filter(|(kind, _)| kind == self).try_for_each(|(_, name)| out.pad(name))
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(text: &str) -> Result<Kind, String> {
        let named = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text.trim()));
        let all = || NAMES.map(|(_, name)| name).join(", ");
        named.map(|&(kind, _)| kind).ok_or_else(|| format!("the kinds are {}", all()))
    }
}

impl TryFrom<String> for Kind {
    type Error = String;

    fn try_from(text: String) -> Result<Kind, String> {
        text.parse()
    }
}

impl From<Kind> for String {
    fn from(kind: Kind) -> String {
        kind.to_string()
    }
}

impl Warning {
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
            | Warning::Unpierced { .. }
            | Warning::NoDowels => Kind::Breakout,
            Warning::Undercut { .. } => Kind::Lost,
            Warning::Astray { kind, .. } => *kind,
            _ => return None,
        })
    }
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
