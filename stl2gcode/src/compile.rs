//! Runs the stages in order.
//!
//! It takes a model and the settings, and gives a whole job in memory or a refusal. It reads no
//! file, writes none and prints nothing.

use crate::job::{Advice, Job, JobLayer, Refusal, Settings, Warning, to_microns, to_rows};
use crate::model::{Model, Slicer, surface};
use crate::parts::{Progress, make_stack};
use crate::plan::{Placed, closer_fit, place, spare_layer};
use crate::ruled::Part;
use crate::sheets::cut_sheets;

pub(crate) struct Compiled {
    /// Its `warnings` are still empty, since they are not worded here.
    pub(crate) job: Job,
    /// The G-code of each of `job.sheets`.
    pub(crate) programs: Vec<String>,
    /// Every part named in `job`, in the order of assembly.
    pub(crate) parts: Vec<Part>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) advice: Vec<Advice>,
}

pub(crate) fn compile(
    model: Model,
    settings: &Settings,
    progress: Progress,
) -> Result<Compiled, Refusal> {
    let placed = place(model.mesh, settings)?;
    let spars = settings.spars.iter().map(|spar| placed.bore(spar)).collect::<Result<_, _>>()?;
    settings.refuse_details()?;
    let mut warnings = [settings.overreach(), model.warnings].concat();
    warnings.extend(placed.doubtful_unit(settings));
    let Placed { mesh, model_to_stack, size, axis, spans } = placed;
    let surface = surface(&mesh);
    let solid = Slicer::new(mesh, settings.in_place);
    warnings.extend(solid.repairs.warnings());

    let stack = make_stack(&solid, &spans, spars, settings, progress)?;
    let sheets = cut_sheets(&stack.parts, settings)?;

    let mut advice = closer_fit(&stack, solid.mesh(), axis, settings);
    advice.extend(spare_layer(&spans, size.z));
    warnings.extend(stack.warnings.into_iter().chain(sheets.warnings));
    let job = Job {
        facets: model.facets,
        model_to_stack: to_rows(&model_to_stack),
        size: size.map(to_microns).into(),
        surface: Some(surface),
        bores: stack.bores,
        layers: stack.spans.iter().map(JobLayer::of).collect(),
        left_out: stack.left_out,
        sheets: sheets.entries,
        ..Job::new(settings)
    };
    Ok(Compiled { job, programs: sheets.programs, parts: stack.parts, warnings, advice })
}
