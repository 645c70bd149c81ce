//! What had to be assumed, or looks wrong, in an airfoil table or a drawing.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Doubt {
    /// A DXF drawing names no unit, and is read in millimetres.
    NoUnit,
    /// An SVG drawing has its size in pixels.
    Pixels,
    /// Something of this kind is passed over.
    Unread { what: &'static str },
    /// The file ends on this line, and shows this `sign` of having been cut off.
    CutOff { line: usize, sign: &'static str },
    /// `close` has bridged so many gaps. The widest is in millimetres.
    Bridged { count: usize, widest: f64 },
    /// A table had its nose on the right.
    TurnedRound,
    /// The point on this line of a table looks mistyped.
    OutOfLine { line: usize },
    /// One surface ends on this line, so many percent of the chord before the other.
    ShortSurface { line: usize, percent: f64 },
}
