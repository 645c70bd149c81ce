//! What can be wrong with a fitting.

/// It cannot be placed at all.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Misplaced {
    #[error(
        "its place depends on how the aircraft lies, and that is only a guess; look at `stl2gcode \
         preview`, and give both nose and up"
    )]
    Unsure,
    #[error(
        "it lies outside the model, which reaches {reach}; x is aft from the nose, y to the right and \
         z up, in mm after scaling, and `stl2gcode preview` shows them"
    )]
    Outside { reach: String },
    #[error("there is no surface \"{asked}\"; the aircraft has {known}")]
    NoSurface { asked: String, known: String },
    #[error(
        "the plan has no wing, tailplane or fin; give the foam that you have as stock, so that they \
         get stacks of their own"
    )]
    NoSurfaces,
    #[error("the {surface} has its own parts only from {root:.2} of its span on; move it outwards")]
    WithinBody { surface: String, root: f64 },
    #[error(
        "it is {depth} mm thick, and the {surface} has room for {room:.1} mm there; move it towards \
         the root or to another share of the chord, or take a thinner servo"
    )]
    TooThick { depth: f64, room: f64, surface: String },
    #[error(
        "no straight line passes through foam all the way; make it shorter, or give each wing a spar"
    )]
    NoStraightWay,
    #[error("its hole of {diameter} mm is no wider than the kerf of {kerf} mm; make it wider")]
    TooNarrow { diameter: f64, kerf: f64 },
    #[error(
        "a hatch parts the layers of a body that is layered along its length, and there is none \
         there; move it onto the body, and give stock or the axis along which that lies"
    )]
    NoBody,
    #[error(
        "x = \"balance\" needs a whole wing to measure against; give stock so that the wing is \
         found, or mirror a wing file's half"
    )]
    NoWing,
    #[error("a canard has no usual centre of gravity; work it out, and give it as balance")]
    NoUsualBalance,
}

/// It has its place, and would not serve there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unfit {
    BreaksOut,
    /// A servo's lead does.
    LeadBreaksOut,
    /// It runs into what has this name.
    Meets(String),
    NotMade,
    /// A control surface touches the foam within its throw.
    Binds,
    /// The nearest joint is so many millimetres from one end of a hinge.
    NoJoint(f64),
    /// A hinge's line is so many millimetres from straight.
    Bent(f64),
    /// A hinge's skin is so many millimetres thick.
    Skin(f64),
}
