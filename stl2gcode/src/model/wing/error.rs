//! Why a wing file is not read, and the limits on what is.

use super::super::outline::OutlineError;

/// An elliptical wing needs under twenty.
pub(super) const MOST_STATIONS: usize = 100;

/// Spars, and likewise grooves and hollows.
pub(super) const MOST_FEATURES: usize = 20;

/// A hundred stations of a drawing with a few hundred corners stay under it.
pub(super) const MOST_FACETS: usize = 5_000_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum WingError {
    #[error(transparent)]
    File(OutlineError),
    #[error(transparent)]
    Syntax(gcode_spec::Diagnostic),
    #[error(
        "a wing file needs two [[station]] tables or more, each with `at`, `outline` and `chord`, \
         and this has {0}; a machine's profile goes after --machine"
    )]
    TooFew(usize),
    #[error("has over {limit} {what}, which is the limit; give fewer")]
    TooMany { limit: usize, what: &'static str },
    #[error("line {line}: `{key}` must be from {least} to {most} {unit}")]
    Range { line: usize, key: &'static str, least: f64, most: f64, unit: &'static str },
    #[error(
        "line {line}: a station must be 1 mm or more beyond the one before it; list them from the \
         root to the tip, with `at` rising"
    )]
    Order { line: usize },
    #[error("line {line}: outline {name}: {cause}")]
    Outline { line: usize, name: String, cause: OutlineError },
    #[error(
        "line {line}: this station has {own}, and the one before it has {other}; a straight wire \
         needs the same on both faces, and a round hole can be a [[spar]]"
    )]
    Unlike { line: usize, own: String, other: String },
    #[error(
        "line {line}: this drawing has its nose on the right, and would meet its neighbour's tail; \
         give the station `flip = true`"
    )]
    Backwards { line: usize },
    #[error("line {line}: {why}")]
    Feature { line: usize, why: &'static str },
    #[error(
        "line {line}: the groove {why} at the station of line {station}; make it smaller, or give \
         it another `share`"
    )]
    Groove { line: usize, station: usize, why: &'static str },
    #[error(
        "line {line}: this station is nowhere as thick as the `trailing_edge` of {least} mm; give less"
    )]
    ThinnerThanEdge { line: usize, least: f64 },
    #[error("line {line}: a skin of {skin} mm leaves no foam at this station; give less")]
    AllSkin { line: usize, skin: f64 },
    #[error(
        "this is an airfoil, which has no chord or span of its own; save these lines beside it as \
         wing.toml, set the sizes in mm, and give that as the model:\n\n\
         [[station]]\nat = 0\noutline = {0}\nchord = 200\n\n\
         [[station]]\nat = 400\noutline = {0}\nchord = 150\n"
    )]
    BareAirfoil(String),
    #[error(
        "line {line}: this airfoil's surfaces touch or cross at {percent:.0}% of the chord, so no foam would hold \
         behind that; give `trailing_edge = 1`, or another least thickness in mm"
    )]
    Pinched { line: usize, percent: f64 },
    #[error("line {line}: `nose_stock` and `tail_stock` leave no foam at this station; give less")]
    AllStock { line: usize },
    #[error(
        "line {line}: the hollow has no room at the station of line {station}; give it a thinner `wall`, or \
         end it sooner with `to`"
    )]
    Hollow { line: usize, station: usize },
    #[error(
        "line {line}: it is not evident which hole of this station continues which of the station before; count \
         both from the nose, and say so, as in `holes = {example:?}`"
    )]
    Holes { line: usize, example: Vec<usize> },
    #[error(
        "line {line}: straight lines from the station before to this one would pass through each other; add a \
         station between them, or, if it is the holes that cross, pair them with `holes`"
    )]
    Crosses { line: usize },
    #[error(transparent)]
    Drawing(OutlineError),
}
