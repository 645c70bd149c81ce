//! What can be wrong with a cut: each thing with its size and its place.

use nalgebra::Point3;

use crate::geometry::Point;
use crate::job::{Difference, PathFault};
use crate::ruled::PartId;

/// What is wrong, and by how much. Millimetres, seconds and degrees.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Flaw {
    Path(PathFault),
    /// The header of a file contradicts `job.json`.
    OtherJob {
        fact: &'static str,
        stated: f64,
        noted: f64,
    },
    OtherSize {
        own: [f64; 3],
        noted: [f64; 3],
    },
    OtherArea {
        own: f64,
        noted: f64,
    },
    OtherCentre {
        shift: f64,
    },
    /// The wing file has a spar of this diameter where the job has no bore.
    OtherSpar {
        diameter: f64,
    },
    /// The job does not list this difference.
    Unlisted(Difference),

    /// A part's matrix mirrors or scales it.
    NotRigid,
    /// Two parts claim the same place in their stack.
    Overlaps {
        other: PartId,
        area: f64,
    },
    /// So many moves that are not the part's own take foam from it.
    Bitten {
        moves: usize,
        depth: f64,
    },
    /// The part's own loop does.
    Gouged {
        depth: f64,
    },
    /// This share of the part comes loose from the rest.
    FallsApart {
        share: f64,
    },
    NoFoamInside,
    /// Foam stays on the part where the wire had room to take it.
    Uncut {
        area: f64,
    },
    NotFree {
        has_tabs: bool,
    },
    TabCutThrough,
    /// The part's tabs lead to foam that comes loose.
    TabHoldsNothing,
    /// The part is loose while this `length` of it is still cut, from a line on.
    FreedEarly {
        length: f64,
        from_line: usize,
    },
    /// The sheet stands, and the wire goes this far beneath the part while it is loose.
    UnderLoose {
        length: f64,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Defect {
    pub(crate) flaw: Flaw,
    /// The index of the sheet in the job.
    pub(crate) sheet: Option<usize>,
    pub(crate) line: Option<usize>,
    pub(crate) part: Option<PartId>,
    /// On the sheet, with z from its lower face.
    pub(crate) at: Option<Point3<f64>>,
    /// On how many further lines the same is wrong.
    pub(crate) repeats: usize,
}

impl Defect {
    pub(super) fn of_path(fault: PathFault) -> Defect {
        Defect::new(Flaw::Path(fault))
    }

    pub(super) fn new(flaw: Flaw) -> Defect {
        Defect { flaw, sheet: None, line: None, part: None, at: None, repeats: 0 }
    }

    pub(super) fn of_part(flaw: Flaw, part: PartId) -> Defect {
        Defect { part: Some(part), ..Defect::new(flaw) }
    }

    pub(super) fn at_line(self, line: usize) -> Defect {
        Defect { line: Some(line), ..self }
    }

    pub(super) fn at(self, point: Point, z: f64) -> Defect {
        Defect { at: Some(point.push(z).into()), ..self }
    }
}

/// One defect for many: the first, with a count of the others.
pub(super) fn first_of(mut defects: impl Iterator<Item = Defect>) -> Option<Defect> {
    let first = defects.next()?;
    Some(Defect { repeats: defects.count(), ..first })
}
