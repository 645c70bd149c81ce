//! What can be wrong with a sheet's path, whatever parts it cuts.

use gcode_spec::Breach;

/// Millimetres, seconds and degrees.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum PathFault {
    /// The interpreter's own words.
    #[error("{0}")]
    Unreadable(String),
    #[error(transparent)]
    Limit(Breach),
    #[error("the sheet is cut in two: a piece of {:.0} cm² comes off it", area / 100.0)]
    SheetSplit { area: f64 },
    #[error("G0 moves the wire inside the foam")]
    RapidInFoam,
    #[error("the wire moves at {speed:.2} mm/s through the foam, and the job's speed is {limit}")]
    FastInFoam { speed: f64, limit: f64 },
    #[error("the move is given {given:.3} s, and the motors need {needed:.3} s")]
    FastMotors { given: f64, needed: f64 },
    #[error("the wire moves inside the foam while it is switched off")]
    ColdInFoam,
    /// With heat by speed. Both are shares of the wire's heat.
    #[error(
        "the wire has {:.0}% of its heat, and needs {:.0}% at this speed, so it will drag",
        100.0 * heat, 100.0 * needed
    )]
    TooCool { heat: f64, needed: f64 },
    #[error("the hot wire waits inside the foam, and melts a hole")]
    WaitsInFoam,
    #[error("the program ends with the wire inside the foam")]
    EndsInFoam,
    /// The interpreter's own words, with their remedy.
    #[error("{0}")]
    EndsHot(String),
}

impl PathFault {
    /// Scripts match on these names: add to them, never change them.
    pub(crate) fn kind(&self) -> &'static str {
        use PathFault::*;
        match self {
            Unreadable(_) => "unreadable",
            SheetSplit { .. } => "sheet_split",
            Limit(Breach::Tilt { .. }) => "tilt",
            Limit(Breach::Growth { .. }) => "wire_growth",
            Limit(Breach::Travel { .. } | Breach::Thickness { .. }) => "travel",
            Limit(Breach::KeepOut { .. }) => "keep_out",
            RapidInFoam => "rapid",
            Limit(Breach::FaceSpeed { .. } | Breach::AxisSpeed { .. })
            | FastInFoam { .. }
            | FastMotors { .. } => "speed",
            ColdInFoam | TooCool { .. } | WaitsInFoam | EndsInFoam | EndsHot(_) => "heat",
        }
    }
}
