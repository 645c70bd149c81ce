//! Parts that claim the same place in their stack.

use super::defect::{Defect, Flaw};
use super::sheet::CutPart;
use crate::geometry::Region;

/// Parts that meet at a branch may each be a hair proud. If they share more square millimetres
/// than the first of these, plus the second as a share of the smaller part, they will not assemble.
const PROUD: [f64; 2] = [2.0, 0.01];

/// One defect for each part that overlaps an earlier one of its layer.
pub(crate) fn overlaps<'a>(found: impl IntoIterator<Item = &'a CutPart>) -> Vec<Defect> {
    let mut parts: Vec<&CutPart> = found.into_iter().collect();
    parts.sort_by(|a, b| {
        (a.id.copy, a.id.stack).cmp(&(b.id.copy, b.id.stack)).then(a.span[0].total_cmp(&b.span[0]))
    });
    let mut defects = Vec::new();
    for layer in parts.chunk_by_mut(|a, b| a.is_beside(b)).filter(|layer| layer.len() > 1) {
        layer.sort_by_key(|part| part.id);
        let extent = |section: &Region| section.bounds();
        let boxes: Vec<Vec<_>> =
            layer.iter().map(|part| part.sections.iter().map(extent).collect()).collect();
        let middle = |part: &CutPart| part.sections[part.sections.len() / 2].area();
        let shared = |i: usize, j: usize| {
            let may_meet =
                |&k: &usize| boxes[i][k].0 < boxes[j][k].1 && boxes[j][k].0 < boxes[i][k].1;
            let area = (0..boxes[i].len())
                .filter(may_meet)
                .map(|k| layer[i].sections[k].intersection(&layer[j].sections[k]).area())
                .reduce(f64::max)?;
            let allowed = PROUD[0] + PROUD[1] * middle(layer[i]).min(middle(layer[j]));
            let flaw = Flaw::Overlaps { other: layer[j].id, area };
            (area > allowed).then(|| Defect::of_part(flaw, layer[i].id))
        };
        defects.extend((0..layer.len()).filter_map(|i| (0..i).find_map(|j| shared(i, j))));
    }
    defects
}
