//! The foam that the parts are cut from, and how large it must be.

use rayon::prelude::*;

use crate::job::{Cutter, JobSheet, Shop, Workspace};
use crate::ruled::Part;
use crate::sheets::core_pose;

/// Foam is tried up to this many millimetres larger each way than was given. Towers seldom reach further.
const MOST_ADDED: f64 = 2048.0;

/// The stock that some parts came from.
#[derive(Clone, Copy)]
pub(super) struct Foam<'a> {
    pub(super) sheets: &'a [JobSheet],
    /// It is one piece, so a block is as high as the cutter's sheet, and not as its stock.
    pub(super) is_offcut: bool,
}

impl Foam<'_> {
    pub(super) fn shop(&self, cutter: &Cutter) -> Shop {
        let foam = |&JobSheet { thickness, stock, bounds, .. }: &JobSheet| {
            let is_sawn = stock != thickness && (bounds[3] - bounds[1] - stock).abs() < 1e-3;
            match is_sawn {
                true if self.is_offcut => cutter.machine.sheet[1],
                true => stock,
                false => thickness,
            }
        };
        let mut stock = Vec::from_iter(self.sheets.iter().map(foam));
        stock.sort_by(f64::total_cmp);
        stock.dedup();
        Shop { cutter: cutter.clone(), stock }
    }

    /// A part that has no place on the cutter's sheet, with the least sheet that holds every part.
    /// `None` if all have a place, or no sheet would help. Between towers that is more than a
    /// part's own size, since the ends of a leaning wire swing wide of it.
    pub(super) fn too_small_for<'a>(
        &self,
        parts: &'a [Part],
        cutter: &Cutter,
    ) -> Option<(&'a Part, [f64; 2])> {
        let given = cutter.machine.sheet;
        let misfits = Vec::from_iter(parts.iter().filter(|part| !self.holds(part, given, cutter)));
        let holds_all = |size| misfits.par_iter().all(|part| self.holds(part, size, cutter));
        let (part, ample) = (*misfits.first()?, given.map(|mm| mm.ceil() + MOST_ADDED));
        holds_all(ample).then_some(())?;
        let least = |first: usize| {
            [first, 1 - first].into_iter().fold(ample, |size, side| shrunk(size, side, holds_all))
        };
        let [a, b] = [least(0), least(1)];
        Some((part, if a[0] * a[1] <= b[0] * b[1] { a } else { b }))
    }

    fn holds(&self, part: &Part, size: [f64; 2], cutter: &Cutter) -> bool {
        let mut cutter = cutter.clone();
        cutter.machine.sheet = size;
        let mut with_beds = self.sheets.iter().filter(|own| own.beds).flat_map(|own| &own.parts);
        let has_beds = with_beds.any(|own| own.id == part.id);
        let holds = |foam: &Workspace| match has_beds {
            true => core_pose(part, foam).is_ok(),
            false => foam.holds(&part.wire),
        };
        self.shop(&cutter).workspaces(part.span.thickness).is_ok_and(|all| all.iter().any(holds))
    }
}

/// With as many whole millimetres taken off one side as leave it large enough, up to [`MOST_ADDED`].
fn shrunk(size: [f64; 2], side: usize, holds: impl Fn([f64; 2]) -> bool) -> [f64; 2] {
    let less = |mm: f64| std::array::from_fn(|i| if i == side { size[i] - mm } else { size[i] });
    let (mut enough, mut too_much) = (0.0, MOST_ADDED + 1.0);
    while too_much - enough > 1.0 {
        let tried = f64::midpoint(enough, too_much).floor();
        *(if holds(less(tried)) { &mut enough } else { &mut too_much }) = tried;
    }
    less(enough)
}
