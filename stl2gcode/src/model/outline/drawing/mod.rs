//! An outline from a DXF or an SVG drawing, with its holes.
//!
//! ```text
//! DXF or SVG -> loose strokes -chain-> closed rings -fill-> a region
//! ```

mod chain;
mod code_page;
mod dxf;
mod paint;
mod sieve;
mod spline;
mod svg;
mod svg_page;

use super::error::{MOST_CURVES, MOST_POINTS, OutlineError, Place, within};
use super::fill::{Unfilled, nested};
use super::{CHORDS, Kind, Profile, Request, decoded, leading_edge};
use crate::geometry::{Point, bounds};
use crate::job::Doubt;
use chain::Unchained;

pub(super) const BINARY_DXF: &[u8] = b"AutoCAD Binary DXF";

/// Ends this many millimetres apart are joined without a word, since no cut could show the gap.
const TOUCHING: f64 = 0.05;

/// Lines within this many millimetres of one height were drawn carelessly, and not on two planes.
const ONE_HEIGHT: f64 = 1.0;

/// The lines of a drawing, in its own coordinates.
#[derive(Default)]
struct Strokes {
    /// Each has two points or more.
    lines: Vec<Vec<Point>>,
    points: usize,
    /// Millimetres to one unit along x and y. The second is negative if y runs down the page.
    unit: Point,
    /// The same, if it is no guess.
    declared_unit: Option<f64>,
    /// The z of each line of a DXF drawing.
    heights: Vec<f64>,
    /// The filled shapes of an SVG drawing, from the lowest up.
    fills: Vec<paint::Fill>,
    /// Why that unit is only a guess.
    guessed_unit: Option<Doubt>,
    doubts: Vec<Doubt>,
}

impl Strokes {
    fn add(&mut self, line: Vec<Point>) -> Result<(), OutlineError> {
        if !line.iter().all(|point| point.x.abs() < 1e12 && point.y.abs() < 1e12) {
            return Err(OutlineError::Damaged("a curve has a point that is no number".into()));
        }
        self.points += line.len();
        self.lines.extend((line.len() > 1).then_some(line));
        within(self.lines.len(), MOST_CURVES, "curves")?;
        within(self.points, MOST_POINTS, "points on its curves")
    }
}

pub(super) fn profile(
    kind: Kind,
    bytes: &[u8],
    request: &Request,
) -> Result<(Profile, Vec<Doubt>), OutlineError> {
    let Strokes {
        mut lines,
        unit,
        declared_unit,
        heights,
        mut fills,
        guessed_unit,
        mut doubts,
        ..
    } = match kind {
        Kind::Svg if request.layer.is_some() => return Err(OutlineError::KeyOfDrawing),
        Kind::Svg => svg::strokes(&decoded(bytes))?,
        _ => dxf::strokes(bytes, request.layer)?,
    };
    lines.retain(|line| line.iter().any(|point| *point != line[0]));
    let (low, high) = bounds(lines.iter().flatten().copied());
    let size = (high - low).component_mul(&unit).abs();
    if lines.is_empty() || size.min() <= 1e-6 * size.max() {
        return Err(OutlineError::NoArea);
    }
    let chord = request.chord.unwrap_or(size.x);
    let longest = chord * size.max() / size.x;
    if chord < CHORDS[0] || longest > CHORDS[1] {
        return Err(OutlineError::Size(longest));
    }
    doubts.extend(guessed_unit.filter(|_| request.chord.is_none()));

    let scale = Point::new(if request.flip { -unit.x } else { unit.x }, unit.y) * (chord / size.x);
    let is_all_filled = fills.iter().map(|fill| fill.rings.len()).sum::<usize>() >= lines.len();
    let filled = fills.iter_mut().flat_map(|fill| &mut fill.rings);
    lines
        .iter_mut()
        .chain(filled)
        .flatten()
        .for_each(|point| *point = (*point - low).component_mul(&scale));
    let place = |point: Point| Place(low + point.component_div(&scale));
    let widest = request.close.unwrap_or(0.0).max(TOUCHING);
    let (rings, bridges) = chain::rings(lines, [TOUCHING, widest]).map_err(|why| match why {
        Unchained::Open([from, to]) => {
            OutlineError::Open { gap: (to - from).norm(), from: place(from), to: place(to) }
        }
        Unchained::Branches(point) => OutlineError::Branches(place(point)),
    })?;
    let bridged = bridges.iter().copied().reduce(f64::max);
    doubts.extend(bridged.map(|widest| Doubt::Bridged { count: bridges.len(), widest }));

    let (lowest, highest) = bounds(heights.into_iter().map(Point::repeat));
    if rings.len() > 1 && (highest.x - lowest.x) * scale.x.abs() > ONE_HEIGHT {
        return Err(OutlineError::TwoHeights(lowest.x + 0.0, highest.x + 0.0));
    }
    let region = match nested(&rings, chord) {
        Err(Unfilled::CrossAt(_)) if is_all_filled => {
            nested(&Vec::from_iter(paint::painted(&fills).rings().cloned()), chord)
        }
        region => region,
    };
    let region = region.map_err(|why| match why {
        Unfilled::CrossAt(point) => OutlineError::LinesCross(place(point)),
        Unfilled::Refused(error) => error,
    })?;
    let nose = leading_edge(rings.iter().flatten());
    let region = region.moved(|point| point - nose, false);
    Ok((Profile { region, chord, is_airfoil: false, table: None, unit: declared_unit }, doubts))
}
