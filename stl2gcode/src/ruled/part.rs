//! One piece of foam, from the fit to the sheet.

use super::body::Body;
use super::fitting::Fitting;
use super::levels::{LEVELS, SLAB, level};
use super::loops::{Loop, Shape, section_of};
use super::span::Span;
use super::treatment::{Outcome, Treatment};
use crate::geometry::Region;

/// Which part of a job this is. Parts sort in the order of assembly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PartId {
    /// 0 for the part itself, and from 1 on for each further copy of it.
    pub(crate) copy: usize,
    /// Counted from 0.
    pub(crate) stack: usize,
    /// Counted from 1.
    pub(crate) layer: usize,
    /// Within the layer, from the largest part down. Counted from 0.
    pub(crate) index: usize,
}

impl PartId {
    /// Of the part that this is a copy of, if it is one.
    pub(crate) fn original(self) -> PartId {
        PartId { copy: 0, ..self }
    }

    /// What tells the parts of a layer apart: a to z, then aa, ab and so on.
    pub(crate) fn letters(self) -> String {
        let letter = char::from(b'a' + (self.index % 26) as u8);
        match self.index / 26 {
            0 => letter.into(),
            rounds => format!("{}{letter}", PartId { index: rounds - 1, ..self }.letters()),
        }
    }
}

/// An outer loop with its holes, in the stack frame.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) id: PartId,
    /// What the builder writes on it.
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The finished surface. Where the part ends inside its layer, a loop crosses itself and runs
    /// backwards beyond that height.
    pub(crate) body: Body,
    /// The same loops where the wire's centre follows them, half a kerf away.
    pub(crate) wire: Shape,
    /// What each of the last loops is for, where the model has no such hole.
    pub(crate) fittings: Vec<Fitting>,
    /// It is of a stack that is known to be a wing.
    pub(crate) is_wing: bool,
    /// Its loops are a panel's own, and no treatment may change them.
    pub(crate) is_exact: bool,
    /// Of its simulated foam, once the job has been measured.
    pub(crate) deviation: Deviation,
    /// All that was tried on it, in order.
    pub(crate) treatments: Vec<Treatment>,
}

/// A part fits poorly if over this share of it is wrong, and it lies over so many millimetres from
/// the model on average. Either alone is usual: the one on a thin fin, the other on a large hull.
const POOR: [f64; 2] = [0.05, 1.0];

/// How far a part lies from the model.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deviation {
    /// Foam missing and left over, in cubic millimetres.
    pub(crate) wrong: f64,
    /// Of that, the foam left over.
    pub(crate) excess: f64,
    /// The area of its sides, seen square to the stack.
    pub(crate) side: f64,
}

impl Deviation {
    pub(crate) fn mean(&self) -> f64 {
        self.wrong / self.side.max(1e-9)
    }
}

impl Part {
    /// One that is neither named, offset nor measured yet.
    pub(crate) fn new(id: PartId, span: Span, body: Body) -> Part {
        let (name, wire, fittings, deviation, treatments) = Default::default();
        Part {
            id,
            name,
            span,
            body,
            wire,
            fittings,
            is_wing: false,
            is_exact: false,
            deviation,
            treatments,
        }
    }

    pub(crate) fn outcome(&self) -> Outcome {
        self.treatments.iter().map(|treatment| treatment.outcome()).max().unwrap_or_default()
    }

    /// The volume that is wrong, over that of the part or of what it stands for, whichever is less.
    pub(crate) fn wrong_share(&self) -> f64 {
        let Deviation { wrong, excess, .. } = self.deviation;
        let sections = &self.body.sections;
        let filled = (1..LEVELS - 1).filter(|&k| !self.span.overhangs(level(k)));
        let own = filled.map(|k| sections[k].area()).sum::<f64>() * SLAB * self.span.thickness;
        wrong / own.min(own + wrong - 2.0 * excess).max(1e-9)
    }

    pub(crate) fn fits_poorly(&self) -> bool {
        self.deviation.mean() > POOR[1] && self.wrong_share() > POOR[0]
    }

    /// The loop of each of its fittings.
    pub(crate) fn added(&self) -> Vec<(Fitting, Loop)> {
        let loops = &self.loops()[self.loops().len() - self.fittings.len()..];
        self.fittings.iter().copied().zip(loops.iter().cloned()).collect()
    }

    /// The outer loop, then the holes.
    pub(crate) fn loops(&self) -> &[Loop] {
        &self.body.loops
    }

    /// The part's foam at `level`: 0 on the lower face, 1 on the upper.
    pub(crate) fn section(&self, level: f64) -> Region {
        section_of(self.loops(), level)
    }

    /// Its body without the fittings.
    pub(crate) fn fitted(&self) -> Body {
        match self.fittings.len() {
            0 => self.body.clone(),
            added => Body::new(self.loops()[..self.loops().len() - added].to_vec()),
        }
    }

    /// With another body, which has further holes for this fitting. The wire is left as it was.
    pub(crate) fn pierce(&mut self, fitting: Fitting, body: Body) {
        self.fittings.extend(vec![fitting; body.loops.len() - self.body.loops.len()]);
        self.body = body;
    }
}

/// The volume that some parts get wrong, over the area of their sides.
pub(crate) fn mean_error(parts: &[Part]) -> f64 {
    let sum = |of: fn(&Deviation) -> f64| parts.iter().map(|part| of(&part.deviation)).sum();
    Deviation { wrong: sum(|own| own.wrong), side: sum(|own| own.side), ..Deviation::default() }
        .mean()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_go_on_after_z_as_a_spreadsheet_s_columns_do() {
        let letters = [0, 25, 26, 27, 701, 702].map(|index| PartId { index, ..PartId::default() });
        assert_eq!(letters.map(PartId::letters), ["a", "z", "aa", "ab", "zz", "aaa"]);
    }
}
