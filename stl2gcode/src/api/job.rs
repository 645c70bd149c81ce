//! A job that has been made, as a caller sees it.

use std::path::Path;

use gcode_spec::Machine;

use super::inputs::Input;
use crate::compile::Compiled;
use crate::model;
use crate::project::Project;
use crate::views::{in_brief, summary};

/// The sheets of a project, each simulated and found sound, with all that is said of them.
pub struct Job {
    pub(super) project: Project,
    /// Nothing in it has been changed since it was read from its file.
    pub(super) is_as_read: bool,
    pub(super) machine: Machine,
    pub(super) compiled: Compiled,
    pub(super) inputs: Vec<Input>,
    /// The text of the plan that was given, if nothing was added to that plan.
    pub(super) given_plan: Option<String>,
    pub(super) object_line: Option<String>,
}

impl Job {
    /// The name of each sheet's file, and its G-code.
    pub fn sheets(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        let Compiled { job, programs, .. } = &self.compiled;
        job.sheets.iter().zip(programs).map(|(sheet, text)| (sheet.file.as_str(), text.as_str()))
    }

    /// The G-code of a job of one sheet, with the job in its comments so that it can be checked
    /// without a folder. `None` if there are several sheets.
    pub fn as_one_file(&self) -> Option<String> {
        let [program] = &self.compiled.programs[..] else { return None };
        self.compiled.job.embedded_in(program).ok()
    }

    /// Its size, parts, foam, time and set-up, in a few aligned lines.
    pub fn summary(&self) -> String {
        let lines = summary(
            &self.compiled.job,
            &self.machine,
            &model::name(&self.project.model),
            self.compiled.hint.as_ref(),
        );
        [lines].into_iter().chain(self.object_line.clone()).collect::<Vec<_>>().join("\n")
    }

    /// What was repaired or left out, and what is left to do by hand. The gravest is first.
    pub fn warnings(&self) -> &[String] {
        &self.compiled.job.warnings
    }

    /// The same with one line for each kind.
    pub fn warnings_in_brief(&self) -> Vec<String> {
        in_brief(&self.compiled.warnings)
    }

    /// What would make it better.
    pub fn advice(&self) -> Vec<String> {
        self.compiled.advice.iter().map(ToString::to_string).collect()
    }

    /// Every file that it was made from, with the model first.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(|input| input.name.as_path())
    }
}
