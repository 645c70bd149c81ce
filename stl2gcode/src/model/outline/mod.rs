//! The outline of a wing's station: from a NACA name, an airfoil table or a drawing.
//!
//! It takes a [`Request`], and gives a [`Profile`]: a proper region in millimetres, with its leading
//! edge at the origin and within [`TOLERANCE`] of its curves. What is ambiguous is refused with its
//! place, and what had to be assumed comes back as a [`Doubt`].

mod curves;
mod drawing;
mod error;
mod fill;
mod naca;
mod table;
mod text;

use std::path::Path;

pub(crate) use error::OutlineError;
pub(crate) use text::bytes_of;
pub(super) use text::decoded;

use super::files::Files;
use crate::geometry::{Point, Region, Ring, bounds, edges, simplified};
use crate::job::Doubt;

/// Curves become straight lines within this many millimetres: a seventh of the cut's tolerance.
const TOLERANCE: f64 = 0.003;

/// A ring that turns by more radians than this has a corner. Its curves turn by under 0.3.
pub(super) const CORNER: f64 = 0.4;
/// The shortest and the longest chord, in millimetres.
pub(super) const CHORDS: [f64; 2] = [1.0, 10_000.0];

pub(super) struct Request<'a> {
    /// A NACA name, or a file in `folder`.
    pub(super) name: &'a str,
    pub(super) folder: &'a Path,
    pub(super) files: &'a dyn Files,
    pub(super) chord: Option<f64>,
    /// The one layer of a DXF drawing to read.
    pub(super) layer: Option<&'a str>,
    /// The widest gap in a drawing to bridge, in millimetres.
    pub(super) close: Option<f64>,
    /// Swap a drawing's left and right.
    pub(super) flip: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Profile {
    pub(super) region: Region,
    pub(super) chord: f64,
    /// It is known to be an airfoil. A drawing may be anything.
    pub(super) is_airfoil: bool,
    /// The airfoil as it was given. Where its surfaces cross, the region lacks some of it.
    pub(super) table: Option<Ring>,
    /// The millimetres in the unit that a drawing declares.
    pub(super) unit: Option<f64>,
}

impl Profile {
    /// So many times as high.
    pub(super) fn stretched(self, times: f64) -> Profile {
        let higher = |point: Point| Point::new(point.x, point.y * times);
        let table = self.table.map(|ring| ring.into_iter().map(higher).collect());
        Profile { region: self.region.moved(higher, false), table, ..self }
    }
}

/// For an outline this long. A short one may be in inches, and is kept as finely as a usual one.
fn tolerance(chord: f64) -> f64 {
    TOLERANCE * (chord / 100.0).clamp(0.05, 1.0)
}

/// What kind of outline a file holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Table,
    Dxf,
    Svg,
}

pub(super) fn profile(request: &Request) -> Result<(Profile, Vec<Doubt>), OutlineError> {
    let path = request.folder.join(request.name.replace('\\', "/"));
    let (ring, doubts) = match bytes_of(&path, request.files) {
        Ok(bytes) => match kind(&bytes) {
            Kind::Table => table::ring(&decoded(&bytes))?,
            kind => return drawing::profile(kind, &bytes, request),
        },
        Err(OutlineError::Missing(_) | OutlineError::NotAFile) if naca::is_name(request.name) => {
            (naca::ring(request.name)?, Vec::new())
        }
        Err(error) => return Err(error),
    };
    if request.layer.is_some() || request.close.is_some() || request.flip {
        return Err(OutlineError::KeyOfDrawing);
    }
    let chord = request.chord.ok_or(OutlineError::NoChord)?;
    let ring: Ring = ring.iter().map(|point| point * chord).collect();
    let region = fill::airfoil(&ring, chord)?;
    let table = Some(simplified(&ring, tolerance(chord)));
    Ok((Profile { region, chord, is_airfoil: true, table, unit: None }, doubts))
}

/// By its contents, since such files have all manner of names.
pub(super) fn kind(bytes: &[u8]) -> Kind {
    let text = decoded(&bytes[..bytes.len().min(1 << 16)]);
    let has_section = text.lines().any(|line| line.trim().eq_ignore_ascii_case("SECTION"));
    match () {
        _ if text.trim_start().starts_with('<') => Kind::Svg,
        _ if bytes.starts_with(drawing::BINARY_DXF) => Kind::Dxf,
        _ if has_section && text.trim_start().starts_with(['0', '9']) => Kind::Dxf,
        _ => Kind::Table,
    }
}

/// Whether the name or the contents of a file are those of an outline, and then of which kind.
pub(super) fn recognised(path: &Path, files: &dyn Files) -> Option<Kind> {
    let Ok(bytes) = bytes_of(path, files) else {
        return naca::ring(path.to_str()?).is_ok().then_some(Kind::Table);
    };
    let (kind, text) = (kind(&bytes), decoded(&bytes));
    let holds = match kind {
        Kind::Table => table::is_likely(&text),
        Kind::Dxf => true,
        Kind::Svg => text.contains("<svg") && !text.contains("<html"),
    };
    holds.then_some(kind)
}

/// Whether a file holds the coordinates of an airfoil.
pub(crate) fn is_table(bytes: &[u8]) -> bool {
    kind(bytes) == Kind::Table && table::is_likely(&decoded(bytes))
}

/// The lowest and the highest y at which the ring passes `x`.
pub(super) fn heights_at(ring: &[Point], x: f64) -> Option<[f64; 2]> {
    let passing = edges(ring).filter(|(a, b)| (a.x <= x) != (b.x <= x));
    let (low, high) = bounds(passing.map(|(a, b)| a.lerp(&b, (x - a.x) / (b.x - a.x))));
    (low.y <= high.y).then_some([low.y, high.y])
}

/// Whether a ring that is shaped like an airfoil has its thick end on the left or on the right.
/// `None` for any other shape.
pub(super) fn nose_is_left(ring: &[Point]) -> Option<bool> {
    let (low, high) = bounds(ring.iter().copied());
    let thickness = |share: f64| {
        heights_at(ring, low.x + share * (high.x - low.x)).map(|[bottom, top]| top - bottom)
    };
    // A tenth of the chord from its ends, a NACA 0012 is three times as thick at the nose.
    let (left, right) = (thickness(0.1)?, thickness(0.9)?);
    (is_slender(ring) && left.max(right) > 1.8 * left.min(right)).then_some(left > right)
}

/// Whether the ring is as long for its height as a thick airfoil, or longer.
pub(super) fn is_slender(ring: &[Point]) -> bool {
    let (low, high) = bounds(ring.iter().copied());
    high.x - low.x > 2.5 * (high.y - low.y)
}

/// The leftmost point of a ring: the middle of its left side, if that is flat.
fn leading_edge<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Point {
    let (low, high) = bounds(points.clone().copied());
    let (bottom, top) = bounds(points.filter(|p| p.x <= low.x + 1e-6 * (high.x - low.x)).copied());
    Point::new(low.x, bottom.y.midpoint(top.y))
}
