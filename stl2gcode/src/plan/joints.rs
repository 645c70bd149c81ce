//! Finds the joints at which the model holds together and the fitted parts do not.

use crate::geometry::{Region, Sets};
use crate::model::Solid;
use crate::ruled::{LEVELS, Part};

/// Glue and filler bridge so many millimetres, with some to spare.
const TOUCH: f64 = 3.0;

/// A part's outline on its two faces, and with the reach of the glue.
pub(super) struct Faces {
    bare: [Region; 2],
    glued: [Region; 2],
}

impl Faces {
    pub(super) fn of(part: &Part) -> Faces {
        let bare = [0, LEVELS - 1].map(|k| part.body.sections[k].simplified(0.2));
        Faces { glued: bare.each_ref().map(|face| face.mitred(TOUCH)), bare }
    }
}

/// The indices of the layers that have such a joint below them. Each is given by its lower face's
/// height and its parts.
pub(super) fn apart(layers: &[(f64, &[Faces])], solid: &dyn Solid) -> Vec<usize> {
    let all = Vec::from_iter(
        layers.iter().enumerate().flat_map(|(at, own)| own.1.iter().map(move |part| (at, part))),
    );
    let meet = |a: &Region, b: &Region| !a.intersection(b).is_empty();
    let mut islands = Sets::new(all.len());
    for (i, (low, a)) in all.iter().enumerate() {
        for (j, (high, b)) in all.iter().enumerate().skip(i + 1).take_while(|(_, b)| b.0 <= low + 1)
        {
            let faces: &[[usize; 2]] = if low == high { &[[0, 0], [1, 1]] } else { &[[1, 0]] };
            if islands.are_apart(i, j)
                && faces.iter().any(|&[own, other]| meet(&a.glued[own], &b.bare[other]))
            {
                islands.join(i, j);
            }
        }
    }
    let roots = Vec::from_iter((0..all.len()).map(|index| islands.root(index)));
    let is_apart = |&layer: &usize| {
        let around =
            Vec::from_iter((0..all.len()).filter(|&at| (layer - 1..=layer).contains(&all[at].0)));
        let are_several = |parts: &[usize]| parts.iter().any(|&at| roots[at] != roots[parts[0]]);
        let on = |piece: Region| {
            Vec::from_iter(
                around
                    .iter()
                    .copied()
                    .filter(|&at| meet(&all[at].1.bare[layer - all[at].0], &piece)),
            )
        };
        are_several(&around)
            && solid.section(layers[layer].0).split().any(|piece| are_several(&on(piece)))
    };
    (1..layers.len()).filter(is_apart).collect()
}
