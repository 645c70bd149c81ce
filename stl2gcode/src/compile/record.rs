//! What a job notes of its stacks.

use crate::geometry::{HalfSpace, Region, cell_at};
use crate::job::{
    Job, JobLayer, JobPart, JobStack, PLANNED_FORMAT, Settings, Warning, to_microns, to_rows,
};
use crate::parts::Stack;
use crate::plan::{Placed, PlacedStack};
use crate::ruled::{LEVELS, Part, level, mean_area, mean_error};

/// A corner that passes a trim by fewer millimetres is not worth the saw.
const LEAST_TRIMMED: f64 = 0.1;

/// With its parts and warnings marked as those of one stack of a plan. The body's parts keep
/// their short names.
pub(super) fn named(mut made: Stack, placed: &Placed, index: usize) -> Stack {
    let PlacedStack { name, is_wing, .. } = &placed.stacks[index];
    for part in &mut made.parts {
        part.id.stack = index;
        if *is_wing || index + 1 < placed.stacks.len() {
            part.name = format!("{name}-{}", part.name);
        }
    }
    let marked =
        |warning: Warning| Warning::InStack { stack: name.clone(), warning: warning.into() };
    Stack { warnings: made.warnings.into_iter().map(marked).collect(), ..made }
}

/// `made` has one for each stack, and `parts` are sorted by their identities.
pub(super) fn with_stacks(
    job: Job,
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
        left_out: made.left_out,
    };
    let mut stacks: Vec<JobStack> = placed.stacks.iter().zip(made).map(entry).collect();
    let mut job = Job {
        model_to_stack: to_rows(&placed.model_to_job),
        size: placed.size.map(to_microns).into(),
        surface: Some(placed.surface),
        ..job
    };
    if !placed.is_planned() {
        let JobStack { layers, bores, left_out, .. } = stacks.swap_remove(0);
        return Job { layers, bores, left_out, ..job };
    }
    for sheet in &mut job.sheets {
        let is_sawn = settings.foam.is_sawn(sheet.thickness);
        sheet.stock = Some(if is_sawn {
            to_microns(sheet.bounds[3] - sheet.bounds[1])
        } else {
            sheet.thickness
        });
        for entry in &mut sheet.parts {
            let part = &parts[parts.partition_point(|part| part.id < entry.id)];
            note_stack(entry, part, &placed.stacks[part.id.stack]);
        }
    }
    let mean_error_mm = Some(to_microns(mean_error(parts)));
    Job { format: PLANNED_FORMAT, stacks, mean_error_mm, ..job }
}

/// Notes a part's stack, the trims that pass through it, and the volume that they leave.
fn note_stack(entry: &mut JobPart, part: &Part, stack: &PlacedStack) {
    let height = |k: usize| part.span.bottom + part.span.thickness * level(k);
    let cuts = |trim: &HalfSpace| {
        let corners =
            |k: usize| part.body.sections[k].rings().flatten().map(move |at| at.push(height(k)));
        (0..LEVELS).flat_map(corners).any(|corner| trim.beyond(&corner.into()) > LEAST_TRIMMED)
    };
    let trims: Vec<HalfSpace> = stack.trims().iter().copied().filter(cuts).collect();
    entry.stack = Some(stack.name.clone());
    entry.trim = trims.iter().map(|trim| trim.numbers()).collect();
    if !trims.is_empty() {
        let kept = |k: usize| part.body.sections[k].intersection(&cell_at(&trims, height(k)));
        let kept: Vec<Region> = (0..LEVELS).map(kept).collect();
        entry.volume_mm3 = (mean_area(&kept) * part.span.thickness).round();
    }
}
