//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. Each stage gets
//! only the settings that it needs.

mod aircraft;
mod balance;
mod details;
mod figures;
mod fittings;
mod handwork;
mod kit;
mod masses;
mod outfit;
mod record;
mod shape;
mod sheet_size;
mod slips;
mod stacks;
mod unmade;

use aircraft::Found;
pub(crate) use aircraft::Hint;
pub(crate) use balance::centre_of_gravity;
pub(crate) use figures::Tint;
use kit::Kit;

use crate::job::{
    Advice, Aim, Airframe, FitSettings, Job, JobFitting, Kind, Plan, Progress, Refusal, Settings,
    Shop, Warning, from_rows, overrule, sample_pitch,
};
use crate::model::{Mesh, Model, Wing};
use crate::plan::{Order, Outfit, Panels, PlacedStack, Review, Unplaced, glanced, planned};
use crate::ruled::Part;
use crate::sheets::{SheetSettings, cut_sheets};
use crate::verify::Measure;

/// The shares of the progress at which the plan is made, and the parts are.
const STAGES: [f64; 2] = [0.3, 0.8];

pub(crate) struct Compiled {
    /// Its `warnings` are still empty, since they are not worded here.
    pub(crate) job: Job,
    /// The G-code of each of `job.sheets`.
    pub(crate) programs: Vec<String>,
    /// Every part named in `job`, by stack and layer.
    pub(crate) parts: Vec<Part>,
    /// Of each of them.
    pub(crate) tints: Vec<Tint>,
    /// Points that show each of the job's differences.
    pub(crate) marks: Vec<Vec<[f64; 4]>>,
    /// Points that show each change of `--bare`.
    pub(crate) sketches: Vec<Vec<[f64; 3]>>,
    pub(crate) hint: Option<Hint>,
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
    let shaped = shape::shaped(&mut model, asked).and_then(|own| aircraft::framed(&mut model, own));
    let doubts = [asked.doubts.clone(), Vec::from_iter(size), model.warnings.split_off(0)].concat();
    match overrule(&doubts, &asked.accept) {
        // Making a job of that size would take minutes.
        Err(objections) if is_giant && objections.kinds().contains(&Kind::Size) => Err(objections)?,
        judged => {
            match (shaped.and_then(|own| made(model, asked, own, doubts, progress)), judged) {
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

/// The model as it would be planned, in its file's coordinates.
pub(crate) fn as_planned(mut model: Model, asked: &Settings) -> Result<Model, Refusal> {
    shape::shaped(&mut model, asked).and_then(|own| aircraft::framed(&mut model, own))?;
    // Its facets are no longer those of the file's objects.
    Ok(Model { objects: Default::default(), ..model })
}

/// The airframe in the aircraft's frame, its fittings as they are asked, and what is wrong with those.
pub(crate) fn as_fitted(
    mut model: Model,
    asked: &Settings,
) -> Result<(Mesh, Vec<JobFitting>, Vec<Warning>), Refusal> {
    let (settings, found) = shape::shaped(&mut model, asked).and_then(|own| {
        aircraft::framed(
            &mut model,
            Settings { airframe: Airframe { is_needed: true, ..own.airframe }, ..own },
        )
    })?;
    let order = order(&model.wing, &found, &settings).ok_or(Refusal::NoMesh("this preview"))?;
    let unplaced = Unplaced { mesh: model.mesh, cut_outs: Vec::new(), skin: settings.skin };
    let outfit = glanced(unplaced, order, &settings.planning)?;
    let fittings =
        outfit::listed(&outfit.fitted, None).into_iter().chain(masses::placed(&settings.fittings));
    Ok((outfit.airframe().clone(), fittings.collect(), outfit.troubles()))
}

/// `None` if the model is no aircraft.
fn order<'a>(wing: &'a Option<Wing>, found: &Found, settings: &'a Settings) -> Option<Order<'a>> {
    Some(Order {
        asked: &settings.fittings,
        to_aircraft: from_rows(&found.aircraft.as_ref()?.model_to_aircraft),
        wing: wing.as_ref(),
        spars: &settings.spars,
        kerf: settings.cutter.kerf.widest(),
    })
}

/// `settings` are those that were `asked`, for the model as it has been shaped.
fn made(
    model: Model,
    asked: &Settings,
    (settings, found): (Settings, Found),
    mut warnings: Vec<Warning>,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    let settings = &settings;
    details::refuse(settings)?;
    let Settings { cutter, planning, wall, dowels, spars, .. } = settings;
    let order =
        order(&model.wing, &found, settings).filter(|_| settings.fittings.first().is_some());
    let aim = Aim {
        fit: settings.fit,
        is_pierced: wall.or(*dowels).is_some() || !spars.is_empty(),
        minds_depth: false,
        max_error: settings.max_error,
    };
    let given = fittings::of_model(&model);
    let cut_outs = model.negatives.into_iter().map(|(_, mesh)| mesh).collect();
    let unplaced = Unplaced { mesh: model.mesh, cut_outs, skin: settings.skin };
    let panels = model.wing.as_ref().map(|wing| Panels { wing, mirror: settings.mirror, spars });
    let (plan, placed, outfit) = planned(
        unplaced,
        (panels, order),
        planning,
        (cutter, aim),
        progress.between(0.0, STAGES[0]),
    )?;

    let plan = Plan { is_bare: found.bare.is_some(), ..plan };
    let shop = &Shop { cutter: cutter.clone(), stock: plan.stock.clone() };
    let aim = Aim { minds_depth: plan.tolerance.is_some(), ..aim };
    let (fit, last) =
        (FitSettings { shop, aim, placing: plan.placing }, progress.between(STAGES[1], 1.0));
    let spars = Vec::from_iter(spars.iter().copied().chain(outfit.iter().flat_map(Outfit::rods)));
    let settings = &Settings { spars, ..settings.clone() };
    let (mut stacks, fitted) =
        stacks::made(&placed, fit, settings, progress.between(STAGES[0], STAGES[1]))?;
    let (routing, name, pitch) =
        (settings.routing, &settings.name, sample_pitch(placed.size.max()));
    let sheeting = SheetSettings { fit, routing, name, pitch };
    let sheets = cut_sheets(fitted, sheeting, last)
        .map_err(|why| sheet_size::proven(why, &placed, sheeting, settings, last.standing()))?;
    let mut parts = stacks::originals(sheets.parts, settings.copies)?;

    warnings.extend(placed.model.repairs());
    let cramped = (0..stacks.len()).flat_map(|at| figures::cramped(at, &stacks[at].warnings));
    let cramped = Vec::from_iter(cramped);
    warnings.extend(stacks::warnings(&mut stacks, &parts, &placed, settings));
    warnings.extend(sheets.warnings);
    let job = Job { facets: model.facets, sheets: sheets.entries, ..record::begun(asked, &plan) };
    let mut job = record::with_stacks(job, &placed, stacks, &parts, settings);
    (job.aircraft, job.bare) = (found.aircraft, found.bare);
    job.stations = model.wing.iter().flat_map(|wing| wing.chords(placed.scale())).collect();
    balance::note(&mut job, &placed, &parts);
    job.fittings = fittings::listed(given, &placed, &parts, settings.mirror);
    let limit = settings.max_error.unwrap_or(record::usual(&job, &plan));
    job.max_error_mm = Some(limit);

    let measure =
        Measure::new(&job, cutter, sheets.found, placed.stacks.iter().map(PlacedStack::share));
    figures::note(&mut job, &mut parts, &measure, &cramped);
    let kit = outfit.as_ref().map(|outfit| Kit::new(outfit, &placed, &parts));
    if let Some(kit @ Kit { outfit, .. }) = &kit {
        let troubles = outfit.troubles();
        // Their bores would only say it again, and without the fitting's name.
        let told = outfit.fitted.rods_in(&troubles);
        warnings.retain(|own| own.refused_bore().is_none_or(|bore| !told.contains(&bore)));
        warnings
            .extend(troubles.into_iter().chain(kit.faults(&measure.parts, cutter.kerf.widest())));
        job.fittings.extend(outfit::listed(&outfit.fitted, Some(kit)));
        masses::add(&mut job, &settings.fittings, &outfit.fitted.cavities)?;
    }
    let review = Review { placed: &placed, planning, fit, progress: last.standing() };
    let (remedy, axis) = review.remedy(&parts);
    warnings.extend(figures::verdict(&job, remedy).into_iter().chain(axis));
    job.by_hand.extend(fittings::plugs(&warnings, &placed, &parts, &settings.fittings));
    job.by_hand.extend(kit.iter().flat_map(Kit::handwork));
    let (differences, reached) =
        (job.differences.as_deref().unwrap_or_default(), measure.mean_error());
    warnings.extend(review.shortfall(&plan, differences, &parts, reached));
    progress.at(1, 1)?;
    Ok(Compiled {
        advice: remedy.map(Advice::CloserFit).or(review.spare_layer()).into_iter().collect(),
        tints: figures::tints(&parts, &measure),
        marks: measure.listed().map(|place| place.marks.clone()).collect(),
        programs: sheets.programs,
        sketches: found.sketches,
        hint: found.hint,
        job,
        parts,
        plan,
        warnings,
    })
}
