//! The refusal of parts that find no place on an empty sheet.

use crate::geometry::Point;
use crate::job::{FitSettings, Footprint, Misfit, Refusal, Workspace};
use crate::ruled::{Part, held, longest_lean};

/// A leaning part is fitted to its sheet and to its neighbours, so in another sheet it may come out
/// this many millimetres larger.
const REFITTED: f64 = 2.0;

/// Names the worst part, with a sheet that would hold them all. None if each has a place.
pub(super) fn refusal(parts: &[(&Part, Workspace)], settings: FitSettings) -> Option<Refusal> {
    let footprints: Vec<Footprint> =
        parts.iter().map(|(part, workspace)| Footprint::new(&part.wire, workspace)).collect();
    let refuse = |(index, misfit): (usize, Misfit)| {
        settings.refusal(format!("part {}", parts[index].0.name), misfit)
    };
    let misfits: Vec<(usize, Misfit)> =
        (0..parts.len()).filter_map(|i| Some((i, footprints[i].misfit(&parts[i].1)?))).collect();

    let (shop, [width, height]) = (settings.shop, settings.shop.sheet());
    let (machine, thickest) = (&shop.cutter.machine, shop.stock[shop.stock.len() - 1]);
    // No larger sheet makes a block higher.
    for &(index, _) in misfits.iter().filter(|own| matches!(own.1, Misfit::Sheet(_))) {
        let (part, [wide, strip]) =
            (parts[index].0, footprints[index].needs([width, thickest].into()).into());
        let needs = [wide, machine.height_for(strip)];
        if shop.is_sawn(part.span.thickness) && needs[1] > thickest {
            let what = format!("part {}", part.name);
            return Some(Refusal::BlockTooLow { what, needs, block: [width, thickest] });
        }
    }
    let [near, far] = machine.widest_strip(height);
    let sheet = Point::new(width, far - near);
    let too_large = misfits.iter().filter(|(_, misfit)| matches!(misfit, Misfit::Sheet(_)));
    let needs = too_large.map(|&(index, _)| (index, footprints[index].needs(sheet)));
    let area = |size: &Point| size.sup(&sheet).product();
    let Some((worst, size)) = needs.rev().max_by(|a, b| area(&a.1).total_cmp(&area(&b.1))) else {
        return farthest(misfits).map(refuse);
    };
    let mut size = footprints.iter().fold(size, |size, footprint| size.sup(&footprint.needs(size)));
    if parts.iter().any(|(part, _)| longest_lean(part.loops()) > 0.0) {
        size = size.add_scalar(REFITTED).sup(&sheet);
    }

    // No sheet helps a part that the machine cannot reach round. Towers only limit its lean.
    let beyond_travel = |(index, (part, _)): (usize, &(&Part, Workspace))| {
        let foam = [size.x, machine.height_for(size.y)];
        let larger = Workspace::new(&shop.cutter, foam, part.span.thickness).ok()?;
        let lean = if machine.towers.is_some() { 0.0 } else { f64::INFINITY };
        Some((index, Footprint::new(&held(&part.wire, lean), &larger).misfit(&larger)?))
    };
    let beyond = farthest(parts.iter().enumerate().filter_map(beyond_travel).collect());
    Some(refuse(beyond.unwrap_or((worst, Misfit::Sheet(size.into())))))
}

/// Of those that pass the travel, the one that does so furthest.
fn farthest(misfits: Vec<(usize, Misfit)>) -> Option<(usize, Misfit)> {
    let past = misfits.into_iter().filter_map(|(index, misfit)| match misfit {
        Misfit::Travel { by, .. } => Some((by, (index, misfit))),
        Misfit::Sheet(_) => None,
    });
    past.rev().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, worst)| worst)
}
