//! The way in for other programs: a project in, a job out.

mod cavities;
mod folder;
mod inputs;
mod job;
mod refusal;

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;

use inputs::Noting;
pub(crate) use inputs::PIPED;
pub use job::Job;
pub use refusal::Refusal;

use crate::job::{JobFitting, ObjectChoice, Progress, Size};
use crate::model::{self, Files, Mesh, Model, Wing};
use crate::project::{Project, Resolved};
use crate::views::{gravity, object_line, put_in_words, totals, word_fittings, word_troubles};

impl Project {
    fn objects(&self) -> ObjectChoice {
        let cavities = self.cavity.iter().filter_map(|own| own.object.clone());
        ObjectChoice {
            only: self.only.clone(),
            without: self.without.iter().cloned().chain(cavities).collect(),
        }
    }

    /// The project in a project file; or, for any other file, one that has that file as its model.
    ///
    /// # Errors
    /// When a project file has a mistake. The refusal gives its line.
    pub fn read(file: impl AsRef<Path>, files: &dyn Files) -> Result<Project, Refusal> {
        Project::of_file(file.as_ref(), files).map_err(Refusal::saying)
    }
}

/// Makes the job of a project. It reads only what `files` gives it, and prints nothing.
///
/// `progress` hears how far the job has come, as a share that rises from 0 to 1. It is called from
/// several threads in turn, and cancels the job by breaking.
///
/// # Errors
/// When an input cannot be read, the job would be unsafe or is known to be wrong, or it is cancelled.
pub fn compile(
    project: &Project,
    files: &dyn Files,
    progress: impl FnMut(f64) -> ControlFlow<()> + Send,
) -> Result<Job, Refusal> {
    let (files, name) = (Noting::new(files), model::name(&project.model));
    let (model, Resolved { settings, given }) = opened(project, &files)?;
    let objects = project.objects();
    let object_line = object_line(&model, !objects.is_everything());
    let listener = steady(progress);
    let (compiled, inputs) = rayon::join(
        || crate::compile::compile(model, &settings, Progress::new(&listener)),
        || files.inputs(project),
    );
    let mut compiled = compiled.map_err(|why| Refusal::of_job(&name, &why))?;
    let job = &mut compiled.job;
    put_in_words(job.differences.get_or_insert_default(), &mut job.by_hand);
    compiled.warnings.sort_by_key(gravity);
    job.warnings = compiled.warnings.iter().map(ToString::to_string).collect();
    (job.objects, job.totals) = (objects, totals(job));
    word_fittings(&mut job.fittings);
    // A plan that was given whole stays as it is, with its owner's comments.
    let given_plan = given.filter(|(plan, _)| plan.stacks == compiled.plan.stacks).map(|own| own.1);
    let as_read = project.file.as_ref().and_then(|file| Project::of_file(file, &files).ok());
    let is_as_read = as_read.is_some_and(|own| own.text() == project.text());
    let (project, machine) = (project.clone(), settings.cutter.machine);
    Ok(Job { project, is_as_read, machine, compiled, inputs: inputs?, given_plan, object_line })
}

/// The model of a project as it would be planned: its chosen objects, mirrored and bared.
pub(crate) fn model_of(project: &Project, files: &dyn Files) -> Result<Model, Refusal> {
    let (model, Resolved { settings, .. }) = opened(project, files)?;
    crate::compile::as_planned(model, &settings)
        .map_err(|why| Refusal::of_job(&model::name(&project.model), &why))
}

/// A project's airframe in the aircraft's frame, and its fittings as they are asked. The words of each
/// begin with what is wrong with it, which is also listed.
pub(crate) fn fitted_model(
    project: &Project,
    files: &dyn Files,
) -> Result<(Mesh, Vec<JobFitting>, Vec<String>), Refusal> {
    let (model, Resolved { settings, .. }) = opened(project, files)?;
    let (mesh, mut fittings, troubles) = crate::compile::as_fitted(model, &settings)
        .map_err(|why| Refusal::of_job(&model::name(&project.model), &why))?;
    word_fittings(&mut fittings);
    word_troubles(&mut fittings, &troubles);
    Ok((mesh, fittings, troubles.iter().map(ToString::to_string).collect()))
}

/// The chosen objects of a project's model, and the settings for the unit that they are in.
fn opened(project: &Project, files: &dyn Files) -> Result<(Model, Resolved), Refusal> {
    let about = |cause: &dyn ToString| {
        Refusal::saying(format!("{}: {}", model::name(&project.model), cause.to_string()))
    };
    let title = inputs::title(&project.model, files);
    let Resolved { mut settings, given } =
        project.resolve(&title, files).map_err(Refusal::saying)?;
    let mut model = model::read(&project.model, files).map_err(|why| about(&why))?;
    for cavity in &mut settings.fittings.cavities {
        cavities::read(cavity, project, &model, files)?;
    }
    model
        .choose(&project.objects())
        .and_then(|()| model.refuse_plates())
        .map_err(|why| about(&why))?;
    if settings.planning.size != Size::Unstated {
        model.forget_guessed_unit();
    }
    // A wing file is in millimetres only as any other is that does not say.
    if let Some(declared) = model.unit.filter(|_| model.wing.as_ref().is_none_or(Wing::is_drawing))
    {
        settings.in_declared_unit(declared);
    }
    if let Some(unit) = model.usual_unit.filter(|_| settings.planning.size == Size::Unstated) {
        settings.planning.size = Size::Unit(unit);
    }
    Ok((model, Resolved { settings, given }))
}

/// A listener that any thread may call, that never hears less than before, and that stays cancelled.
fn steady(
    progress: impl FnMut(f64) -> ControlFlow<()> + Send,
) -> impl Fn(f64) -> ControlFlow<()> + Sync {
    let state = Mutex::new((progress, ControlFlow::Continue(0.0_f64)));
    move |share| {
        let Ok(mut state) = state.lock() else { return ControlFlow::Break(()) };
        let share = state.1?.max(share);
        state.1 = (state.0)(share).map_continue(|()| share);
        state.1.map_continue(drop)
    }
}
