//! A tapered wing between two towers, seen from above.

use samples::Wing;

use crate::layer::{Ruling, farthest, outer_loop};
use crate::svg::Svg;

const SPAN: f64 = 900.0;
const GAP: f64 = 250.0;

pub(crate) fn towers() -> Svg {
    let wing = Wing { sweep: 40.0, washout: 0.0, ..Wing::default() };
    let flags = format!("--machine generic --thickness {} --towers {SPAN},{GAP}", wing.span);
    let rulings = outer_loop(&wing.shape(), &flags);
    let edges = [-1.0, 1.0].map(|side| farthest(&rulings, |[x, _, u, _]| side * (x + u)));

    let seen = |along: f64, x: f64| [80.0 + 0.62 * along, 165.0 - 0.62 * x];
    let on =
        |[x, _, u, _]: Ruling, along: f64| seen(along, x + (u - x) * (along - GAP) / wing.span);
    let ([near, far], [front, back]) = ([GAP, GAP + wing.span], [-130.0, 130.0]);
    let mut svg = Svg::new([720, 370], "A tapered wing between two towers, seen from above");
    svg.ring("sheet", [seen(near, front), seen(far, front), seen(far, back), seen(near, back)]);
    svg.ring(
        "foam",
        [on(edges[0], near), on(edges[0], far), on(edges[1], far), on(edges[1], near)],
    );
    for (along, name) in [(0.0, "XY tower"), (SPAN, "UV tower")] {
        svg.line("tower", [seen(along, -190.0), seen(along, 190.0)]);
        svg.text(seen(along, 215.0), name);
    }
    for wire in edges {
        svg.line("wire", [on(wire, 0.0), on(wire, SPAN)]);
    }
    let middle = near.midpoint(far);
    svg.text(seen(middle, -8.0), "Wing");
    svg.label(seen(middle, 215.0), "Foam", seen(middle, back - 12.0));
    svg.label(seen(770.0, 150.0), "Wire", on(edges[1], 770.0));
    svg.dimension([0.0, near].map(|along| seen(along, 0.0)[0]), 315.0, "GAP");
    svg.dimension([near, far].map(|along| seen(along, 0.0)[0]), 315.0, "Thickness");
    svg.dimension([0.0, SPAN].map(|along| seen(along, 0.0)[0]), 350.0, "SPAN");
    svg
}
