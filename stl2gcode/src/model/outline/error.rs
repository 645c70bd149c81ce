//! Why an outline is not read, and the limits on what is.

use std::io;

/// A large plan, with all its dimensions and lettering, is a few megabytes.
pub(super) const MOST_BYTES: u64 = 20_000_000;

/// The finest published tables have about a thousand rows.
pub(super) const MOST_ROWS: usize = 10_000;

/// Of a drawing, with each copy of a block counted. A rib has some hundreds.
pub(super) const MOST_CURVES: usize = 20_000;

/// Of a drawing's curves as they are first divided, which is far more finely than is kept.
pub(super) const MOST_POINTS: usize = 1_000_000;

/// Of a finished outline. Each is weighed against each of the next station's.
pub(super) const MOST_CORNERS: usize = 10_000;

/// Of the same. A letter of a script has some hundreds.
pub(super) const MOST_SIDES: usize = 100_000;
/// Separate outlines and holes in one drawing.
pub(super) const MOST_LOOPS: usize = 200;

const ALONE: &str = "put the outline alone in a file, or on a layer that `layer` names";

/// A place in a drawing or a table, in its own coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place(pub(super) crate::geometry::Point);

impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [x, y] = [self.0.x, self.0.y].map(|value| (value * 1e3).round() / 1e3 + 0.0);
        write!(out, "({x}, {y})")
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum OutlineError {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("there is no file {0}; put it there, or name it as seen from the wing file's folder")]
    Missing(String),
    #[error("is not an ordinary file; name a file that is saved on disk")]
    NotAFile,
    #[error("holds zero bytes, and so is damaged or no text; copy it again, or save it as UTF-8")]
    NotText,
    #[error("is over the limit of {limit} {what}; save the outline alone, or more coarsely")]
    TooMany { limit: usize, what: &'static str },
    #[error("an airfoil has no size of its own; give the station a `chord` in mm")]
    NoChord,
    #[error("`layer` is for DXF drawings, and `close` and `flip` are for drawings; leave it out")]
    KeyOfDrawing,
    #[error(
        "is no NACA airfoil of 4 or 5 digits, such as naca2412 or naca23012: {0}; for any other, \
         name a file of its coordinates"
    )]
    Naca(&'static str),

    #[error("holds no table of x and y, and is no DXF or SVG drawing")]
    NoTable,
    #[error("line {line}: expected {columns} numbers, found `{found}`; mend the line")]
    Row { line: usize, columns: usize, found: String },
    #[error(
        "line {line}: the meaning of these {columns} columns is not evident; leave only x and y"
    )]
    Columns { line: usize, columns: usize },
    #[error(
        "line {line} announces {claimed} points, but {found} follow; copy or download the file again"
    )]
    Miscounted { line: usize, claimed: f64, found: usize },
    #[error(
        "holds two airfoils or more, and the second begins at line {line}; copy the one that you \
         want into a file of its own"
    )]
    TwoAirfoils { line: usize },
    #[error(
        "line {line}: the outline stops {percent:.0}% of the chord short of its other surface; \
         mend the table, or download it again if it is cut off"
    )]
    Unfinished { line: usize, percent: f64 },
    #[error(
        "line {line}: this point makes the airfoil higher than it is long; mend the line, or put \
         x in the first column and y in the second"
    )]
    TooThick { line: usize },
    #[error(
        "its upper and lower surfaces cross at {percent:.1}% of the chord; look there for a wrong \
         sign or a row out of order"
    )]
    SurfacesCross { percent: f64 },

    #[error("line {line}: expected {expected}, found `{found}`; export the drawing again")]
    DxfSyntax { line: usize, expected: &'static str, found: String },
    #[error("is a binary DXF file; save it as ASCII DXF")]
    BinaryDxf,
    #[error("{0}; export the drawing again")]
    Damaged(String),
    #[error("has nothing on layer `{asked}`; its layers are: {found}")]
    NoSuchLayer { asked: String, found: String },
    #[error("has a curve near {0} that is not drawn flat in x and y; export a flat sketch")]
    NotFlat(Place),
    #[error(
        "has outlines at two heights, z = {0} and z = {1}, and it is not evident which is meant; {ALONE}"
    )]
    TwoHeights(f64, f64),
    #[error("has the {0} `{1}`, which is no length; write it as in 300mm or 12.5in")]
    PageSize(&'static str, String),
    #[error(
        "line {line}: this row stands alone after a blank line, and does not continue the airfoil; delete it"
    )]
    StrayRow { line: usize },
    #[error("has no lines or curves that enclose an area; export the outline as lines or paths")]
    NoArea,
    #[error("is {0:.3} mm long, which no station can be; give the station a `chord` in mm")]
    Size(f64),
    #[error(
        "the outline is open by {gap:.2} mm, between {from} and {to} in the drawing; join it there, \
         or give the station `close = {:.1}` to bridge it. If that is a stray line, {ALONE}",
        (gap * 10.0).floor() / 10.0 + 0.1
    )]
    Open { gap: f64, from: Place, to: Place },
    #[error("three lines meet at {0} in the drawing, so its inside is not evident; {ALONE}")]
    Branches(Place),
    #[error("lines cross at {0} in the drawing, so its inside is not evident; {ALONE}")]
    LinesCross(Place),
}

/// Refuses a `count` over the limit.
pub(super) fn within(count: usize, limit: usize, what: &'static str) -> Result<(), OutlineError> {
    if count > limit { Err(OutlineError::TooMany { limit, what }) } else { Ok(()) }
}

/// As much of a line as a message can show.
pub(super) fn shown(line: &str) -> String {
    line.trim().chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
