//! Why a job's parts are not cut again. No remedy here changes a part.

use crate::job::{Objections, Refusal};

#[derive(Debug, thiserror::Error)]
pub(crate) enum RecutError {
    #[error("it lists no part\n  help: make the job again")]
    Empty,
    #[error("the job has no part {name}; its parts are {}", known.join(", "))]
    NoSuchPart { name: String, known: Vec<String> },
    #[error(
        "part {part} has no foam within its loops, or no true place\n  help: make the job again"
    )]
    Damaged { part: String },
    #[error(
        "{what} needs foam of {:.0} x {:.0} mm, and this is {} x {} mm\n  help: give a larger --sheet; \
         a part is never split anew, so that it fits those that are cut already",
        needs[0].ceil(), needs[1].ceil(), foam[0], foam[1]
    )]
    TooLarge { what: String, needs: [f64; 2], foam: [f64; 2] },
    #[error(
        "{what} needs a block {:.0} mm high, and its stock is {stock} mm\n  help: name that \
         part, and give the size of a higher block with --sheet", needs.ceil()
    )]
    BlockTooLow { what: String, needs: f64, stock: f64 },
    #[error(
        "{what} would take axis {axis} {by:.1} mm past the end of its travel\n  help: give closer \
         --towers, or correct [travel] in the --machine profile"
    )]
    BeyondTravel { what: String, axis: char, by: f64 },
    #[error(
        "part {part} needs the wire to lean {degrees:.1} degrees, and this machine's tilt and growth \
         allow {limit:.1}\n  help: give closer --towers, or --max-growth if the wire has it; or \
         compile the model for this machine"
    )]
    TooSteep { part: String, degrees: f64, limit: f64 },
    #[error(
        "part {part} has a hole of {diameter} mm, which is no wider than the kerf of {kerf} mm\n  \
         help: give a smaller --kerf, with less heat or more speed"
    )]
    HoleTooNarrow { part: String, diameter: f64, kerf: f64 },
    #[error(
        "part {part} cannot be cut to the same shape, since {cause}\n  help: give a smaller --kerf or \
         a larger --sheet; name the other parts; or compile the model again, which changes them all"
    )]
    Uncuttable { part: String, cause: &'static str },
    #[error(transparent)]
    NotAccepted(#[from] Objections),
    #[error(transparent)]
    Other(Refusal),
}

impl From<Refusal> for RecutError {
    fn from(refusal: Refusal) -> RecutError {
        match refusal {
            Refusal::PartTooLarge { what, needs, sheet: foam, .. } => {
                RecutError::TooLarge { what, needs, foam }
            }
            Refusal::BlockTooLow { what, needs: [_, needs], block: [_, stock] } => {
                RecutError::BlockTooLow { what, needs, stock }
            }
            Refusal::BeyondTravel { what, axis, by, .. } => {
                RecutError::BeyondTravel { what, axis, by }
            }
            Refusal::NotExact { part, cause } => RecutError::Uncuttable { part, cause },
            other => RecutError::Other(other),
        }
    }
}
