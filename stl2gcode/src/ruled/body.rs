//! The one piece of foam that a part's loops leave.

use super::levels::{LEVELS, MIDDLE, SLAB, level};
use super::loops::{Loop, Shape, is_past_apex, section_of};
use super::pieces::largest;
use super::ruling::Ruling;
use crate::geometry::{Outline, Region, signed_area};

/// Where a thin, leaning strut is looked for between two levels, at which its sections lie apart.
const BETWEEN: [f64; 3] = [0.25, 0.5, 0.75];

/// A part needs this many square millimetres of foam at half thickness.
const CORE: f64 = 0.4;

/// Foam thinner than this many millimetres is within the tolerance of the two cuts beside it.
pub(crate) const FILM: f64 = 0.2;

/// A part's loops, with the foam that they leave.
#[derive(Clone)]
pub(crate) struct Body {
    pub(crate) loops: Shape,
    /// One for each of [`LEVELS`].
    pub(crate) sections: Vec<Region>,
}

impl Body {
    pub(crate) fn new(loops: Shape) -> Body {
        Body { sections: body(&loops), loops }
    }

    /// The loops, stood up about their larger face if need be, until they leave foam at half
    /// thickness on that side of any apex.
    pub(crate) fn with_core(loops: Shape) -> Option<Body> {
        let area = |face: f64| {
            signed_area(&loops[0].iter().map(|ruling| ruling.at(face)).collect::<Vec<_>>())
        };
        let face = if area(0.0) > area(1.0) { 0.0 } else { 1.0 };
        let stood_up = |share: f64| {
            let stand = |ruling: &Ruling| ruling.towards(&Ruling::upright(ruling.at(face)), share);
            loops.iter().map(|ring| ring.iter().map(stand).collect()).collect::<Shape>()
        };
        let tries = [0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9].into_iter().map(stood_up);
        tries.filter(|loops| !is_past_apex(&loops[0], face)).map(Body::new).find(Body::has_core)
    }

    /// The mean area of the foam that only a film joins to the rest.
    pub(crate) fn loose_area(&self) -> f64 {
        let firm = |section: &Region| section.mitred(-FILM);
        let is_whole = |section: &Region| section.pieces.len() <= 1;
        if self.sections.iter().all(is_whole)
            && [1, MIDDLE, LEVELS - 2].iter().all(|&k| is_whole(&firm(&self.sections[k])))
        {
            return 0.0;
        }
        // Grown again, so that the sections of a thin, leaning wall still overlap.
        let regrown = |section: &Region| Region {
            pieces: firm(section)
                .split()
                .flat_map(|piece| piece.mitred(FILM / 2.0).pieces)
                .collect(),
        };
        let firm: Vec<Region> = self.sections.iter().map(regrown).collect();
        mean_area(&firm) - mean_area(&largest(firm, |_| Vec::new()))
    }

    /// Whether it has foam at half thickness, and is not just a flake on one face of the sheet.
    pub(crate) fn has_core(&self) -> bool {
        let middle = &self.sections[MIDDLE];
        let is_thick =
            || middle.area() > FILM * middle.perimeter() || !middle.opened(FILM).is_empty();
        middle.area() > CORE && is_thick()
    }

    pub(crate) fn with_hole(&self, hole: Loop) -> Body {
        Body::new(self.loops.iter().cloned().chain([hole]).collect())
    }

    pub(crate) fn outlines(&self) -> Vec<Outline> {
        self.sections.iter().map(Outline::of).collect()
    }
}

/// The mean area of a layer's sections: its volume over its thickness.
pub(crate) fn mean_area(sections: &[Region]) -> f64 {
    SLAB * sections[1..LEVELS - 1].iter().map(Region::area).sum::<f64>()
}

/// The sections, at each of [`LEVELS`], of the largest connected piece inside the loops.
/// Where loops cross they can enclose further pieces, which fall away as waste.
pub(crate) fn body(loops: &[Loop]) -> Vec<Region> {
    body_at(loops, &(0..LEVELS).map(level).collect::<Vec<_>>())
}

/// The same at other levels, which must rise in small steps.
pub(crate) fn body_at(loops: &[Loop], levels: &[f64]) -> Vec<Region> {
    let section = |level: f64| match loops.first() {
        Some(outer) if !is_past_apex(outer, level) => section_of(loops, level),
        _ => Region::default(),
    };
    let between = |k: usize| {
        BETWEEN.map(|share| section(levels[k] + (levels[k + 1] - levels[k]) * share)).to_vec()
    };
    largest(levels.iter().copied().map(section).collect(), between)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, rectangle};

    #[test]
    fn a_thin_strut_keeps_its_foam_where_its_sections_do_not_overlap() {
        // It is 2 mm wide and moves 3.6 mm from level to level; a smaller rod stands beside it.
        let lean = |x: f64| Point::new(x, 0.0);
        let walls = |low: Point, high: Point, lean: Point| -> Loop {
            let ruling = |lower: Point| Ruling { lower, upper: lower + lean };
            rectangle(low, high).into_iter().map(ruling).collect()
        };
        let strut = walls(Point::zeros(), Point::new(2.0, 30.0), lean(40.0));
        let rod = walls(Point::new(0.0, 40.0), Point::new(3.0, 43.0), lean(0.0));
        for section in Body::new(vec![strut, rod]).sections {
            assert!((section.area() - 60.0).abs() < 0.01, "{}", section.area());
        }
    }
}
