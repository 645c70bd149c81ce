//! The words for the places where the foam is not the model.

use std::fmt;

use super::words::counted;
use crate::job::{ByHand, Cause, Difference, Job, Kind, Remedy, Side, to_tenths};

/// A message names this many places, and counts the rest.
const NAMED: usize = 3;

impl Cause {
    /// What it is, and what mends it.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Cause::Slender => ("too slender for foam", "make it of wood or wire"),
            Cause::Whisker => ("a whisker of foam", "trim it off"),
            Cause::Narrow => ("a gap narrower than the kerf", "cut or drill it by hand"),
            Cause::Window => ("a window or pocket across the wire", "cut it out by hand"),
            Cause::Hole => {
                ("a hole right through is not cut", "use thinner layers or another axis there")
            }
            Cause::Piece => {
                ("a separate piece is not cut", "cut it as a job of its own, or leave it out")
            }
            Cause::Apart => (
                "the parts on its two sides do not touch",
                "use thinner layers there, or fill the gap",
            ),
            Cause::Fitting => ("a fitting is not made", "move it, or drill it after gluing"),
            Cause::Uncut => (
                "no part of its layer stands for it",
                "use thinner layers there, or give it a stack of its own",
            ),
            Cause::Ledge => ("a ledge inside a layer", "put a joint there, or use thinner layers"),
            Cause::Curve => {
                ("a bend that a straight wire cannot follow", "use thinner layers there")
            }
            Cause::Tilt => (
                "the wire is at its tilt limit",
                "use thinner layers or another axis there, or raise --max-tilt",
            ),
            Cause::Growth => (
                "the wire can get no longer",
                "bring the --towers closer, or give your real --max-growth",
            ),
            Cause::Travel => (
                "the travel or the sheet limits the wire's lean",
                "give a larger --sheet, or bring any --towers closer",
            ),
            Cause::Frail => {
                ("a closer cut would ruin the part", "use thinner layers or a smaller --kerf")
            }
            Cause::RunOn => ("a hole that runs on past the end of its spar", "plug it with foam"),
            Cause::Pocket => ("a pocket with a floor", "cut it out by hand"),
            Cause::Across => ("a hole across the wire", "drill it"),
            Cause::Cover => ("--fit cover leaves it", "sand it"),
        }
    }

    pub(super) fn remedy(self) -> &'static str {
        self.words().1
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.words().0)
    }
}

impl Side {
    pub(super) fn word(self) -> &'static str {
        if self == Side::Missing { "missing" } else { "left over" }
    }
}

/// Rounded so that none shows as -0.
fn place(at: &[f64; 3]) -> String {
    at.map(|mm| (mm.round() + 0.0).to_string()).join(", ")
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (Difference { depth_mm, at, cause, .. }, side) = (self, self.kind.word());
        let part = self.parts.first().map(|name| format!(" in {name}")).unwrap_or_default();
        write!(out, "{depth_mm:.1} mm {side}{part}, at {} ({cause})", place(at))
    }
}

impl fmt::Display for ByHand {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(template) = &self.template {
            return out.write_str(&super::fittings::handwork(self, template));
        }
        let ByHand { cause, part, at, size, .. } = self;
        let [a, b, c] = size.map(|mm| mm.round().max(1.0));
        let remedy = cause.remedy();
        write!(out, "{cause}, {a} x {b} x {c} mm at {} by {part}: {remedy}", place(at))
    }
}

/// Gives each place the words that scripts read.
pub(crate) fn put_in_words(differences: &mut [Difference], by_hand: &mut [ByHand]) {
    differences.iter_mut().for_each(|own| own.remedy = own.cause.remedy().into());
    by_hand.iter_mut().for_each(|own| own.what = own.to_string());
}

fn some_of(things: &[impl ToString]) -> String {
    let rest = (things.len() > NAMED).then(|| format!("and {} more", things.len() - NAMED));
    let named = things.iter().take(NAMED).map(ToString::to_string);
    Vec::from_iter(named.chain(rest)).join("; ")
}

pub(super) fn by_hand(all: &[ByHand]) -> String {
    let verb = if all.len() == 1 { "is" } else { "are" };
    format!("{} {verb} left to the hand: {}", counted(all.len(), "place"), some_of(all))
}

pub(super) fn at_limit(places: &[Difference]) -> String {
    format!(
        "the wire could not lean far enough in {}: {}",
        counted(places.len(), "place"),
        some_of(places)
    )
}

/// `tried` is a remedy that is known to work.
pub(super) fn astray(
    kind: Kind,
    places: &[Difference],
    limit: f64,
    tried: Option<Remedy>,
) -> String {
    let Some(worst) = places.first() else { return String::new() };
    let remedy = tried.map_or(worst.cause.remedy().into(), |remedy| format!("try {remedy}"));
    let (count, all) = (counted(places.len(), "place"), some_of(places));
    match kind {
        Kind::TooFar => format!(
            "the foam is over {limit} mm from the model in {count}: {all}; {remedy}; the least limit \
             that it keeps is --max-error {}",
            to_tenths(worst.depth_mm)
        ),
        _ => format!("the kit lacks something in {count}: {all}; {remedy}"),
    }
}

/// The worst place that is not left to the hand.
pub(super) fn worst(job: &Job) -> Option<&Difference> {
    job.differences.iter().flatten().find(|own| own.is_the_wires())
}
