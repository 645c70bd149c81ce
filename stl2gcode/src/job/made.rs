//! What each fitting has come to, in figures.

#[derive(Clone, Debug)]
pub(crate) enum Made {
    /// Each has the x of its ends as they are cut, and how much longer that is than was asked.
    Cavity {
        x: [f64; 2],
        longer: f64,
    },
    Hatch {
        x: [f64; 2],
        longer: f64,
        opens_cavity: bool,
    },
    /// `cover` is the least foam around it.
    Joiner {
        diameter: f64,
        length: f64,
        cover: f64,
        is_short: bool,
    },
    /// `span` is from the plane of symmetry, or up a fin. Each end needs a `gap`.
    Hinge {
        span: [f64; 2],
        skin: Option<f64>,
        degrees: f64,
        gap: f64,
    },
    /// The diameter of its lead's channel, and where that leaves the root.
    Servo {
        size: [f64; 3],
        lead: Option<(f64, [f64; 3])>,
    },
    Mass {
        grams: f64,
        stowage: Stowage,
    },
}

/// Whether a mass has a cavity to lie in.
#[derive(Clone, Debug)]
pub(crate) enum Stowage {
    /// The user has placed it.
    Given,
    In(String),
    /// The aircraft has no bay.
    Nowhere,
    /// With the mass at `x` in the nearest bay, so many `grams` would balance the aircraft from `ballast_x`.
    Beside {
        bay: String,
        x: f64,
        grams: f64,
        ballast_x: f64,
    },
}
