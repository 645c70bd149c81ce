//! What can be wrong with a part, and the treatments that answer each thing.

use nalgebra::Point3;

use crate::ruled::{PartId, Treatment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trouble {
    /// No smoothing lets the wire follow its surface.
    Creased,
    /// It has no place on a sheet, or within the machine's travel.
    Cramped,
    /// It claims some of the place of another part of its layer.
    Overlaps(PartId),
    /// No link reaches it.
    Unreachable,
    /// The wire works beneath it when it is loose.
    Undercut,
    /// A link, a slit or a tab spoils it, or it comes loose too soon.
    Misrouted,
    /// Its own loop takes foam from it, or leaves it hanging. The place is in the stack frame,
    /// with z as a level.
    Miscut(Option<Point3<f64>>),
    /// Some of it comes loose. A slit to one of its holes may be what lets it.
    FallsApart { has_slits: bool },
}

impl Trouble {
    /// As the cause of a refusal.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Trouble::Creased | Trouble::Miscut(_) => "the wire would melt some of it",
            Trouble::Cramped => "it has no room on the sheet",
            Trouble::Overlaps(_) => "it overlaps another",
            Trouble::Unreachable | Trouble::Misrouted => {
                "the wire finds no way to it or its holes that spares it"
            }
            Trouble::Undercut => "the wire would work beneath it when it is loose",
            Trouble::FallsApart { .. } => "it would fall apart",
        }
    }

    /// From the one that changes the part least to the one that changes it most.
    pub(super) fn treatments(self) -> Vec<Treatment> {
        use Treatment::*;
        let strengths = |kind: fn(u8) -> Treatment, count: u8| (0..count).map(kind).collect();
        let (eased, upright): (Vec<_>, Vec<_>) = (strengths(Eased, 4), strengths(Upright, 5));
        let steps = match self {
            Trouble::Creased => vec![eased, upright],
            Trouble::Cramped => vec![strengths(StoodUp, 4), upright, vec![Solid]],
            Trouble::Overlaps(_) => vec![strengths(GaveWay, 4), strengths(Beside, 4)],
            Trouble::Unreachable => vec![vec![Moved], eased, upright, vec![Solid]],
            Trouble::Undercut => vec![vec![Moved]],
            Trouble::Misrouted => {
                vec![strengths(Rerouted, 3), eased, vec![Unbored], upright, vec![Solid]]
            }
            Trouble::Miscut(_) => {
                vec![strengths(Smoothed, 2), eased, vec![Unbored], upright, vec![Solid]]
            }
            Trouble::FallsApart { has_slits } => vec![
                strengths(Rerouted, 2 * u8::from(has_slits)),
                eased,
                vec![Unbored],
                upright,
                vec![Solid],
            ],
        };
        steps.concat()
    }
}
