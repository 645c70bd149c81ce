//! What was done to a part so that the wire could cut it.

use serde::{Deserialize, Serialize};

/// One answer to a trouble. Those with a number come in several strengths, from 0 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Treatment {
    /// The links, slits and tabs keep away from the place.
    Rerouted(u8),
    /// It goes on a sheet of its own.
    Moved,
    /// Its surface is smoothed around the place.
    Smoothed(u8),
    /// Its rulings are drawn towards their mean lean, which stretches the middle of the part over
    /// its whole thickness. Slots and thin walls then no longer run out before a face.
    Eased(u8),
    /// Its longest leans are shortened.
    StoodUp(u8),
    /// It is drawn back out of another part.
    GaveWay(u8),
    /// It is cut upright, with its inside corners rounded.
    Upright(u8),
    /// It is cut upright, and only where another part leaves room.
    Beside(u8),
    /// It loses the holes for spars and dowels that were added to it.
    Unbored,
    /// It loses its cavities too.
    Solid,
    LeftOut,
}

/// What became of a part, from the best to the worst. Scripts read these names in `job.json`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    /// It is cut as it was fitted.
    #[default]
    Sound,
    /// It still follows the model, as closely as the wire can.
    Mended,
    /// It is a blank that needs shaping or drilling by hand.
    Safe,
    LeftOut,
}

impl Treatment {
    pub(crate) fn keeps_surface(self) -> bool {
        matches!(self, Treatment::Rerouted(_) | Treatment::Moved | Treatment::Unbored)
    }

    pub(crate) fn outcome(self) -> Outcome {
        use Treatment::*;
        match self {
            Rerouted(_) | Moved | Smoothed(_) | Eased(_) | StoodUp(_) | GaveWay(_) => {
                Outcome::Mended
            }
            Upright(_) | Beside(_) | Unbored | Solid => Outcome::Safe,
            LeftOut => Outcome::LeftOut,
        }
    }
}
