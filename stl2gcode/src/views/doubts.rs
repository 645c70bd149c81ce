//! The words for what is doubtful in an airfoil table or a drawing.

use std::fmt;

use super::words::counted;
use crate::job::Doubt;

/// It follows the name of the file.
impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Doubt::NoUnit => out.write_str(
                "names no unit, and was read in mm; if it is in another, give --units, or the station a `chord`",
            ),
            Doubt::Pixels => out.write_str(
                "has its size in pixels, and was read at 96 to the inch; give --length, or the station \
                 a `chord`, to be sure of its size",
            ),
            Doubt::Unread { what } => write!(
                out,
                "has a {what}, which is not read; turn it into lines or paths, or delete it if it \
                 is no part of the outline, and export the drawing again"
            ),
            Doubt::CutOff { line, sign } => write!(
                out,
                "seems to be cut off at line {line}: {sign}; copy or download it again"
            ),
            Doubt::Bridged { count, widest } => write!(
                out,
                "was closed by a straight line across {}, of up to {widest:.2} mm",
                counted(*count, "gap")
            ),
            Doubt::TurnedRound => out.write_str("has its nose on the right, and was turned round"),
            Doubt::OutOfLine { line } => write!(
                out,
                "has a point at line {line} that is out of line with its neighbours; look for a \
                 wrong sign or digit"
            ),
            Doubt::ShortSurface { line, percent } => write!(
                out,
                "stops at line {line}, {percent:.1}% of the chord short of its other surface, and \
                 was closed by a straight line"
            ),
        }
    }
}
