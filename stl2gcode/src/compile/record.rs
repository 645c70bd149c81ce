//! What a job notes of its settings and its stacks.

use crate::geometry::{HalfSpace, Region, cell_at};
use crate::job::{
    Fit, Job, JobLayer, JobPart, JobStack, Placing, Plan, Settings, to_microns, to_rows,
    usual_limit,
};
use crate::parts::Stack;
use crate::plan::{Placed, PlacedStack};
use crate::ruled::{LEVELS, Part, level, mean_area};

/// A corner that passes a trim by fewer millimetres is not worth the saw.
const LEAST_TRIMMED: f64 = 0.1;

/// With what the settings say, and nothing yet of a model.
pub(super) fn begun(settings: &Settings, plan: &Plan) -> Job {
    Job {
        in_place: plan.placing == Placing::AsDrawn,
        cover: settings.fit == Fit::Cover,
        mirror: settings.mirror,
        skin: settings.skin,
        wall: settings.wall,
        density: settings.fittings.density,
        tabs: settings.routing.tabs,
        ..Job::default()
    }
    .made_for(&settings.cutter)
}

/// `made` has one for each stack, and `parts` are sorted by their identities.
pub(super) fn with_stacks(
    mut job: Job,
    placed: &Placed,
    made: Vec<Stack>,
    parts: &[Part],
    settings: &Settings,
) -> Job {
    let entry = |(stack, made): (&PlacedStack, Stack)| JobStack {
        name: stack.name.clone(),
        model_to_stack: to_rows(&stack.model_to_stack),
        cell: stack.cell.iter().map(|side| side.numbers()).collect(),
        wing: stack.is_wing,
        layers: made.spans.iter().map(JobLayer::of).collect(),
        bores: made.bores,
        notches: made.notches,
        whole: !stack.spans.is_empty() && settings.layers.is_none(),
    };
    for entry in job.sheets.iter_mut().flat_map(|sheet| &mut sheet.parts) {
        let part = &parts[parts.partition_point(|part| part.id < entry.id.original())];
        note_stack(entry, part, &placed.stacks[part.id.stack]);
    }
    Job {
        model_to_stack: to_rows(&placed.model_to_job),
        size: placed.size.map(to_microns).into(),
        surface: Some(placed.surface),
        stacks: placed.stacks.iter().zip(made).map(entry).collect(),
        ..job
    }
}

/// How far out a job may be if the user does not say. Exact panels have no ledges inside a
/// layer. A cover is meant to stand proud by up to a whole layer.
pub(super) fn usual(job: &Job, plan: &Plan) -> f64 {
    let is_exact = plan.stacks.iter().all(|stack| stack.is_exact || stack.is_left_out);
    let allowed = match (is_exact, job.cover) {
        (true, _) => 0.0,
        (_, true) => plan.stock[plan.stock.len() - 1],
        _ => plan.stock[0] / 2.0,
    };
    usual_limit(job.longest(), allowed)
}

/// Notes a part's stack, the trims that pass through it, and the volume that they leave.
fn note_stack(entry: &mut JobPart, part: &Part, stack: &PlacedStack) {
    let height = |k: usize| part.span.bottom + part.span.thickness * level(k);
    let cuts = |trim: &HalfSpace| {
        let corners =
            |k: usize| part.body.sections[k].rings().flatten().map(move |at| at.push(height(k)));
        (0..LEVELS).flat_map(corners).any(|corner| trim.beyond(&corner.into()) > LEAST_TRIMMED)
    };
    let trims: Vec<HalfSpace> = stack.solid().trims().iter().copied().filter(cuts).collect();
    entry.stack = stack.name.clone();
    entry.trim = trims.iter().map(|trim| trim.numbers()).collect();
    if !trims.is_empty() {
        let kept = |k: usize| part.body.sections[k].intersection(&cell_at(&trims, height(k)));
        let kept: Vec<Region> = (0..LEVELS).map(kept).collect();
        entry.volume_mm3 = (mean_area(&kept) * part.span.thickness).round();
    }
}
