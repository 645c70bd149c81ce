//! The files of a job's folder.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::inputs::Input;
use super::job::Job;
use super::refusal::Refusal;
use crate::job::{self, Aircraft, JOB_FILE, JobFile, sha256_of};
use crate::model;
use crate::project::{PROJECT_FILE, Project};
use crate::views::{PLAN_FILE, plan_text, report_files};

impl Job {
    /// The name and the bytes of each file of its folder: the sheets, `report.html`, `templates.pdf`
    /// if the kit needs any, `plan.toml`, `project.toml` and, last, `job.json`. A plan or a project that
    /// was read from that very folder, and is still true, is left out, since it is its owner's.
    ///
    /// `from_folder` gives the way from that folder to each of [`Job::inputs`].
    ///
    /// # Errors
    /// When the report cannot be drawn.
    pub fn files(
        &self,
        from_folder: impl Fn(&Path) -> PathBuf,
    ) -> Result<Vec<(String, Vec<u8>)>, Refusal> {
        let place = |name: &Path| {
            let way = from_folder(name).to_string_lossy().replace(MAIN_SEPARATOR, "/");
            let input = self.inputs.iter().find(|input| input.name == name);
            match input.and_then(|input| input.kept.as_ref()) {
                Some((kept_as, _)) => kept_as.clone(),
                None => way,
            }
        };
        let lies_as = |file: &Option<PathBuf>, name: &str| {
            file.as_ref().is_some_and(|own| place(own) == name)
        };
        let mut files: Vec<(String, Vec<u8>)> =
            self.sheets().map(|(name, text)| (name.into(), text.into())).collect();
        files.extend(self.report()?);
        if !(self.given_plan.is_some() && lies_as(&self.project.plan, PLAN_FILE)) {
            let text = self.given_plan.clone().unwrap_or_else(|| plan_text(&self.compiled.plan));
            files.push((PLAN_FILE.into(), text.into()));
        }
        if !(self.is_as_read && lies_as(&self.project.file, PROJECT_FILE)) {
            let mut project: Project = self.project.clone().with_names(|name| place(name).into());
            project.plan = project.plan.map(|_| PLAN_FILE.into());
            if let Some(Aircraft { frame, unsure, .. }) = &self.compiled.job.aircraft
                && unsure.is_empty()
                && self.compiled.job.stations.is_empty()
            {
                (project.nose, project.up, project.origin) =
                    (Some(frame.nose), Some(frame.up), Some(frame.origin));
            }
            files.push((PROJECT_FILE.into(), project.text().into()));
        }
        files.extend(self.inputs.iter().filter_map(|input| input.kept.clone()));

        let read = |Input { name, sha256, .. }: &Input| JobFile {
            file: place(name),
            sha256: sha256.clone(),
        };
        let written = |(name, bytes): &(String, Vec<u8>)| JobFile {
            file: name.clone(),
            sha256: sha256_of(&[bytes]),
        };
        let (inputs, outputs) =
            (self.inputs.iter().map(read).collect(), files.iter().map(written).collect());
        let job = job::Job { inputs, outputs, ..self.compiled.job.clone() };
        let json = serde_json::to_string_pretty(&job).map_err(Refusal::saying)? + "\n";
        files.push((JOB_FILE.into(), json.into()));
        Ok(files)
    }

    fn report(&self) -> Result<Vec<(String, Vec<u8>)>, Refusal> {
        let model = &self.project.model;
        let title = model::name(model.file_name().map_or(model, Path::new));
        report_files(&self.compiled, &self.machine, &title).map_err(Refusal::saying)
    }
}
