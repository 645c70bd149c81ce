//! Finds the air within a thin skin, even where a hatch or an open end lets it out.

use super::cubes::{Cube, Cubes, SIDES, plus, steps};

/// From a sheltered cube, a straight line gets out in at most so many of the 26 directions of the
/// grid. The bottom of an open trough has five, and the sharpest corner outside a model has seven.
const WAYS_OUT: usize = 5;

/// A skin is no more millimetres thick than this, as foam board is at any usual scale.
const SKIN: f64 = 12.0;

/// So much of a hollow's wall is skin. A duct through a solid body has less.
const MOSTLY: f64 = 0.4;

/// Its openings have under this share of the area of its walls. A corner under a wing has more.
const MOUTH: f64 = 0.5;

/// Each hollow of a solid whose cubes are `pitch` millimetres long.
pub(super) fn hollows(solid: &Cubes, pitch: f64) -> Vec<Vec<Cube>> {
    // Each has the cubes with more ways out than its index.
    let mut free = vec![solid.like([]); WAYS_OUT + 1];
    for step in steps(1).filter(|&step| step != [0; 3]) {
        solid.behind(step).rest().tally(&mut free);
    }
    let open = &free[WAYS_OUT];
    let is_hollow = |piece: &Vec<Cube>| {
        let [mut mouth, mut wall, mut skin] = [0.0; 3];
        for (&cube, step) in piece.iter().flat_map(|cube| SIDES.map(|step| (cube, step))) {
            let mut beyond = std::iter::successors(Some(cube), |&own| Some(plus(own, step)))
                .skip(1)
                .take((SKIN / pitch) as usize + 3);
            let is_wall = solid.has(plus(cube, step));
            let is_out = beyond.find(|&own| !solid.has(own)).is_some_and(|own| open.has(own));
            (mouth, wall, skin) = (
                mouth + f64::from(is_out && !is_wall),
                wall + f64::from(is_wall),
                skin + f64::from(is_out && is_wall),
            );
        }
        mouth < MOUTH * wall && skin > MOSTLY * wall
    };
    open.rest().minus(solid).pieces().into_iter().filter(is_hollow).collect()
}
