//! The holes of the intent that the foam does not have.

use super::slabs::Slabs;
use crate::geometry::{Ring, filled_hole, leads_out_uncut};
use crate::job::Cause;
use crate::model::Pierced;

/// Why one ring of a slab of the intent matters at any depth: it is a fitting that is not made, or
/// a hole right through its stack that the wire had room for.
pub(super) fn lost(
    [model, foam]: [&Slabs; 2],
    (index, ring): (usize, &Ring),
    pierced: &Pierced,
    kerf: f64,
) -> Option<Cause> {
    let slab = &model.all[index];
    let centre = filled_hole(ring, &foam.at(slab.middle())?.outline, kerf)?;
    if pierced.has_tube_at(centre, slab.middle()) {
        return Some(Cause::Fitting);
    }
    let is_open = |is_up: bool| {
        let sections = model.beyond(index, is_up).map(|(_, next)| {
            let cut = foam.at(next.middle()).filter(|_| next.layer == slab.layer);
            (&next.outline, cut.map(|own| &own.outline))
        });
        leads_out_uncut(centre, sections)
    };
    (is_open(false) && is_open(true)).then_some(Cause::Hole)
}
