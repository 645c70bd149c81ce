//! Sets wing cores apart from the other parts, on sheets of their own.

use super::draft::Draft;
use super::layout::{columns, core_pose, is_airfoil};
use super::route::{AIR, RUN_OUT, Stance};
use super::settings::SheetSettings;
use crate::geometry::Point;
use crate::job::{Refusal, Routing, Workspace};
use crate::ruled::{Part, Pose, Ruling, Treatment};

/// The cosine of five degrees: a core may be turned by four, to lie lower.
const SAME_HEADING: f64 = 0.996;

/// A part, with the least foam that holds it.
type OnFoam<'a> = (&'a Part, Workspace);

/// Whether a part is cut level and top up from its trailing edge, even without beds.
pub(super) fn is_core(part: &Part, foam: &Workspace, settings: SheetSettings) -> bool {
    let stands = settings.fit.shop.cutter.machine.stands() && settings.may_move();
    stands && (part.is_wing || (foam.is_block && is_airfoil(part)))
}

/// That of a sheet on which these parts lie as cores; `None` if they do not. It has `beds` or not.
pub(super) fn stance_of(
    places: &[(&Part, Pose)],
    foam: &Workspace,
    beds: bool,
    settings: SheetSettings,
) -> Option<Stance> {
    let lies_as_core = |&(part, pose): &(&Part, Pose)| {
        (beds || is_core(part, foam, settings))
            && core_pose(part, foam).is_ok_and(|(own, _)| {
                own.flipped == pose.flipped && own.heading.dot(&pose.heading) > SAME_HEADING
            })
    };
    places.iter().all(lies_as_core).then_some(if beds { Stance::Beds } else { Stance::Cores })
}

/// The sheets of the cores, and the parts that are left. A core that fits no sheet with its top
/// up, or whose route has failed, is left to be nested like any part.
pub(super) fn apart<'a>(
    parts: Vec<OnFoam<'a>>,
    settings: SheetSettings,
) -> Result<(Vec<Draft>, Vec<OnFoam<'a>>), Refusal> {
    let (mut groups, mut others) = (Vec::<(Workspace, Vec<_>)>::new(), Vec::new());
    let (shop, Routing { beds, parts_per_sheet, .. }) = (settings.fit.shop, settings.routing);
    let is_winglike = |part: &Part| part.is_wing || is_airfoil(part);
    // Beds are for the wings. In a job that has none, they are for whatever it has.
    let has_wings = beds && parts.iter().any(|(part, _)| is_winglike(part));
    for (part, least) in parts {
        let is_core = match beds {
            true => !has_wings || is_winglike(part),
            false => is_core(part, &least, settings),
        };
        let has_failed = part.treatments.contains(&Treatment::Moved);
        let foams = shop.workspaces(part.span.thickness)?.into_iter();
        let mut places = foams.filter_map(|foam| Some((foam, core_pose(part, &foam).ok()?)));
        let Some((foam, place)) = (is_core && !has_failed).then(|| places.next()).flatten() else {
            if is_core && beds {
                return Err(Refusal::NoBeds { part: part.name.clone() });
            }
            others.push((part, least));
            continue;
        };
        let beyond = Ruling::upright(Point::new(foam.high.x + AIR, foam.low.y));
        if beds && !foam.reaches(&beyond) {
            return Err(Refusal::BedsBeyondTravel { width: foam.high.x - foam.low.x });
        }
        match groups.iter_mut().find(|(other, _)| *other == foam) {
            Some((_, cores)) => cores.push((part, place)),
            None => groups.push((foam, vec![(part, place)])),
        }
    }

    let (stance, per_sheet) = match beds {
        true => (Stance::Beds, 1),
        false => (Stance::Cores, parts_per_sheet.unwrap_or(usize::MAX)),
    };
    let mut drafts = Vec::new();
    for (foam, cores) in groups {
        // With a hair to spare, or rounding would decide whether the run-out is within the travel.
        for layout in columns(&cores, &foam, per_sheet, RUN_OUT + 1e-6) {
            let places = layout.into_iter().map(|(i, pose)| (cores[i].0.id, pose)).collect();
            drafts.push(Draft::new(foam, places).in_stance(stance));
        }
    }
    Ok((drafts, others))
}
