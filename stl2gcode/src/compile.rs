//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. Each stage gets
//! only the settings that it needs.

mod details;
mod fittings;
mod record;
mod shape;
mod sheet_size;
mod slips;
mod stacks;

use crate::job::{
    Advice, Aim, FitSettings, Job, Kind, Plan, Progress, Refusal, Settings, Shop, Warning,
    overrule, to_microns,
};
use crate::model::Model;
use crate::parts::lost;
use crate::plan::{Panels, PlacedStack, Review, Unplaced, planned};
use crate::ruled::{Part, mean_error};
use crate::sheets::{SheetSettings, cut_sheets};
use crate::verify::mean_error_as_cut;

/// The shares of the progress at which the plan is made, and the parts are.
const STAGES: [f64; 2] = [0.3, 0.8];

pub(crate) struct Compiled {
    /// Its `warnings` are still empty, since they are not worded here.
    pub(crate) job: Job,
    /// The G-code of each of `job.sheets`.
    pub(crate) programs: Vec<String>,
    /// Every part named in `job`, by stack and layer.
    pub(crate) parts: Vec<Part>,
    pub(crate) plan: Plan,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) advice: Vec<Advice>,
}

/// The whole job is made before it is judged, so that one refusal names all that stands in its way.
pub(crate) fn compile(
    mut model: Model,
    asked: &Settings,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    let size = slips::of_size(&model, &asked.planning);
    let is_giant = matches!(size, Some(Warning::FullSize { .. }));
    let settings = shape::shaped(&mut model, asked);
    let doubts = [asked.doubts.clone(), Vec::from_iter(size), model.warnings.split_off(0)].concat();
    match overrule(&doubts, &asked.accept) {
        // Making a job of that size would take minutes.
        Err(objections) if is_giant && objections.kinds().contains(&Kind::Size) => Err(objections)?,
        judged => {
            match (settings.and_then(|own| made(model, asked, &own, doubts, progress)), judged) {
                (Ok(mut compiled), _) => {
                    compiled.job.accepted = overrule(&compiled.warnings, &asked.accept)?;
                    Ok(compiled)
                }
                (Err(refusal @ Refusal::Cancelled), _) | (Err(refusal), Ok(_)) => Err(refusal),
                // At a wrong size anything may fail.
                (Err(_), Err(objections)) if objections.kinds().contains(&Kind::Size) => {
                    Err(objections)?
                }
                (Err(refusal), Err(objections)) => Err(Refusal::Both(refusal.into(), objections)),
            }
        }
    }
}

/// `settings` are those that were `asked`, for the model as it has been shaped.
fn made(
    model: Model,
    asked: &Settings,
    settings: &Settings,
    mut warnings: Vec<Warning>,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    details::refuse(settings)?;
    let Settings { cutter, planning, wall, dowels, spars, .. } = settings;
    let aim =
        Aim { fit: settings.fit, is_pierced: wall.or(*dowels).is_some() || !spars.is_empty() };
    let given = fittings::of_model(&model);
    let cut_outs = model.negatives.into_iter().map(|(_, mesh)| mesh).collect();
    let unplaced = Unplaced { mesh: model.mesh, cut_outs, skin: settings.skin };
    let panels = model.wing.as_ref().map(|wing| Panels { wing, mirror: settings.mirror });
    let (plan, placed) =
        planned(unplaced, panels, planning, (cutter, aim), progress.between(0.0, STAGES[0]))?;

    let shop = &Shop { cutter: cutter.clone(), stock: plan.stock.clone() };
    let (fit, last) =
        (FitSettings { shop, aim, placing: plan.placing }, progress.between(STAGES[1], 1.0));
    let (mut stacks, fitted) =
        stacks::made(&placed, fit, settings, progress.between(STAGES[0], STAGES[1]))?;
    let review = Review { placed: &placed, planning, fit, progress: last.standing() };
    let foresee = || (review.warnings(&fitted), review.advice(&fitted, &stacks[0].warnings));
    let sheeting = SheetSettings { fit, routing: settings.routing, name: &settings.name };
    let (sheets, (foreseen, advice)) =
        rayon::join(|| cut_sheets(fitted.clone(), sheeting, last), foresee);
    let sheets = sheets
        .map_err(|why| sheet_size::proven(why, &placed, sheeting, settings, last.standing()))?;
    let parts = sheets.parts;
    sheets.lost.iter().for_each(|part| stacks[part.id.stack].left_out.push(lost(part)));

    warnings.extend(placed.model.repairs());
    warnings.extend(if sheets.has_reshaped { review.warnings(&parts) } else { foreseen });
    warnings.extend(stacks::warnings(&mut stacks, &placed, settings));
    let job = Job { facets: model.facets, sheets: sheets.entries, ..record::begun(asked, &plan) };
    let mut job = record::with_stacks(job, &placed, stacks, &parts);
    job.fittings = fittings::listed(given, &placed, &parts, settings.mirror);
    let reached = match job.some_parts {
        true => mean_error(&parts),
        false => {
            mean_error_as_cut(&job, sheets.found, placed.stacks.iter().map(PlacedStack::share))
        }
    };
    job.mean_error_mm = Some(to_microns(reached));
    warnings
        .extend(review.shortfall(&plan, &warnings, &parts, reached).filter(|_| !job.some_parts));
    warnings.extend(sheets.warnings);
    progress.at(1, 1)?;
    Ok(Compiled { job, programs: sheets.programs, parts, plan, warnings, advice })
}
