//! Whether the fittings work, in the simulated foam.

use nalgebra::Point3;

use super::sheet::CutPart;
use crate::geometry::{Point, Region, circle, rectangle, rotated};
use crate::job::{HingeLine, Hinged, LEAST_WALL, PLAIN, Unfit};
use crate::ruled::across;

/// A skin still bends and holds if it is between this share of what was asked, and so many millimetres more.
const SKIN: [f64; 2] = [0.5, 1.5];

/// A surface that would crush fewer square millimetres of a section only brushes it.
const BRUSH: f64 = 0.3;

/// A hinge is not tried within so many millimetres of its ends, which are sawn or sanded.
const END: f64 = 3.0;

/// In millimetres, beyond any control surface.
const FAR: f64 = 5000.0;

/// What is wrong, and where in the stack.
pub(crate) type Finding = (Unfit, Point3<f64>);

/// A place at which a part fills most of a cavity, whose section at each height is given.
pub(crate) fn blocked(part: &CutPart, cavity: impl Fn(f64) -> Region) -> Option<Point3<f64>> {
    (1..part.sections.len() - 1).find_map(|k| {
        let is_filled =
            |core: &Region| core.intersection(&part.sections[k]).area() > core.area() / 2.0;
        let filled = cavity(part.height(k)).offset(-PLAIN).split().find(is_filled)?;
        Some(filled.centroid()?.push(part.height(k)).into())
    })
}

/// Swings a surface through its throw at each level of one stack's `parts`. Returns the point about which
/// it turns at each.
pub(crate) fn swung(
    parts: &[&CutPart],
    Hinged { line, layers, reach, .. }: &Hinged,
    kerf: f64,
) -> Result<Vec<Point3<f64>>, Finding> {
    let mut pivots = Vec::new();
    for &layer in layers {
        let own = Vec::from_iter(parts.iter().filter(|part| part.id.layer == layer));
        for k in own.first().map_or(0..0, |part| 1..part.sections.len() - 1) {
            let z = own[0].height(k);
            let centre = line.placed(Point::zeros(), z);
            if (reach[0] + END..reach[1] - END).contains(&line.own(centre).z) {
                let foam = Region::union_of(own.iter().filter_map(|part| part.sections.get(k)));
                let pivot =
                    pivot(&foam.moved(|point| line.seen(point, z), line.mirrors()), line, kerf);
                pivots
                    .extend(pivot.map_err(|unfit| (unfit, centre))?.map(|own| line.placed(own, z)));
            }
        }
    }
    Ok(pivots)
}

/// The point about which one section turns, as it is seen along the line. `None` where the wing has no
/// foam on both sides of that, as at a rounded tip.
fn pivot(foam: &Region, line: &HingeLine, kerf: f64) -> Result<Option<Point>, Unfit> {
    let at = |x: f64| {
        let moved = foam.clone().moved(|point| point - Point::x() * x, false);
        let each = moved.pieces.iter().filter_map(|piece| across(&piece[0]));
        each.filter(|[low, high]| (low + high).abs() < 4.0 * line.thickness)
            .min_by(|a, b| (a[0] + a[1]).abs().total_cmp(&(b[0] + b[1]).abs()))
    };
    // The V of a skin, or the bevel of a free surface, has ended there.
    let clear = kerf + line.thickness * libm::tan(line.throw / 2.0) + LEAST_WALL;
    let least = line.skin.unwrap_or(0.0) + LEAST_WALL;
    let Some([low, high]) =
        at(-clear).filter(|_| at(clear).is_some_and(|[low, high]| high - low > least))
    else {
        return Ok(None);
    };
    let (pivot, bends) = match (line.skin, at(0.0)) {
        (None, None) => {
            (Point::new(0.0, at(PLAIN / 2.0).unwrap_or([low, high]).iter().sum::<f64>() / 2.0), 0.0)
        }
        (None, Some(_)) => return Err(Unfit::NotMade),
        (Some(_), None) => return Err(Unfit::Skin(0.0)),
        (Some(skin), Some([from, to]))
            if (SKIN[0] * skin..skin + SKIN[1]).contains(&(to - from)) =>
        {
            (Point::new(0.0, from.midpoint(to)), to - from + kerf)
        }
        (Some(_), Some([from, to])) if to - from > 0.8 * (high - low) => {
            return Err(Unfit::NotMade);
        }
        (Some(_), Some([from, to])) => return Err(Unfit::Skin(to - from)),
    };
    let stiff = if bends > 0.0 {
        foam.minus(&Region::positive(&[circle(pivot, bends)]))
    } else {
        foam.clone()
    };
    let behind = Region::positive(&[rectangle(Point::new(0.0, -FAR), Point::repeat(FAR))]);
    let (fixed, moving) = (stiff.minus(&behind), stiff.intersection(&behind));
    let binds = |angle: f64| {
        moving
            .clone()
            .moved(|point| pivot + rotated(point - pivot, angle), false)
            .intersection(&fixed)
            .area()
            > BRUSH
    };
    if binds(line.throw) || binds(-line.throw) { Err(Unfit::Binds) } else { Ok(Some(pivot)) }
}

/// The pivot that is furthest from the straight line between the outermost two, if that is plain to see.
pub(crate) fn bend(pivots: &[Point3<f64>], line: &HingeLine) -> Option<Finding> {
    let along = |a: &&Point3<f64>, b: &&Point3<f64>| line.own(**a).z.total_cmp(&line.own(**b).z);
    let (from, to) = (pivots.iter().min_by(along)?, pivots.iter().max_by(along)?);
    let way = (to - from).try_normalize(END)?;
    let each = pivots.iter().map(|own| ((own - from).cross(&way).norm(), *own));
    let (off, at) = each.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (off > PLAIN).then_some((Unfit::Bent(off), at))
}
