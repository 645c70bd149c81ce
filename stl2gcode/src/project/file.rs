//! A project as a file of TOML. The names of other files in it are from its own folder.

use std::collections::BTreeMap;
use std::error::Error;
use std::io::Read;
use std::path::{Path, PathBuf};

use gcode_spec::{Diagnostic, Machine, Towers, read_toml, text_of};
use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::{Spanned, Table, Value};

use super::rules::Mistake;
use super::{Project, fittings, values};
use crate::model::{Files, name};

/// What a job's folder calls its own.
pub(crate) const PROJECT_FILE: &str = "project.toml";

/// The version of the format.
const FORMAT: u32 = 1;

/// A plan of 200 stacks is 100 kB, and a project far less.
const MOST_BYTES: u64 = 1 << 20;

const HEAD: &str = "\
# The project of this job. Give this file to stl2gcode in place of a model to make the job again.
# Each flag is a key, with _ for -. A flag that is given as well wins.
";

/// The text of a project or a plan, which a message calls `what`.
pub(super) fn text_in(file: &Path, files: &dyn Files, what: &str) -> Result<String, String> {
    let (name, mut bytes) = (name(file), Vec::new());
    let read = files.open(file).and_then(|own| own.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    let remedy = format!("give the {what}.toml of a job");
    match read.map_err(|cause| format!("{name}: cannot be read: {cause}; {remedy}"))? as u64 {
        ..=MOST_BYTES => Ok(text_of(&bytes)),
        _ => Err(format!("{name}: it is over 1 MB, and so is no {what}; {remedy}")),
    }
}

fn is_built_in(machine: &Path) -> bool {
    Machine::built_in().any(|(name, _)| machine.as_os_str().eq_ignore_ascii_case(name))
}

/// By its lines, so that one with a mistake in it is still told from a wing file.
fn names_a_model(text: &str) -> bool {
    let mut top = text.lines().take_while(|line| !line.trim_start().starts_with("[["));
    top.any(|line| {
        line.split_once('=').is_some_and(|(key, _)| key.trim().trim_matches('"') == "model")
    })
}

impl Project {
    /// The project in this file; or, if the file is a model, one with the default for all else.
    pub(crate) fn of_file(file: &Path, files: &dyn Files) -> Result<Project, Box<dyn Error>> {
        let is_toml = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        // If it cannot be read, the reader of models says why.
        let text = is_toml.then(|| text_in(file, files, "project").ok()).flatten();
        let Some(text) = text.filter(|text| names_a_model(text)) else {
            return Ok(Project::new(file));
        };
        let folder = file.parent().unwrap_or(Path::new(""));
        let mut project = parsed(&name(file), &text)?.with_names(|own| folder.join(own));
        for own in [&mut project.output, &mut project.depfile].into_iter().flatten() {
            *own = if own.as_os_str() == "-" { own.clone() } else { folder.join(&own) };
        }
        Ok(Project { file: Some(file.into()), ..project })
    }

    /// With another name for each file that it reads.
    pub(crate) fn with_names(mut self, renamed: impl Fn(&Path) -> PathBuf) -> Project {
        self.model = renamed(&self.model);
        self.plan = self.plan.map(|plan| renamed(&plan));
        self.cavity.iter_mut().flat_map(|own| &mut own.mesh).for_each(|mesh| *mesh = renamed(mesh));
        self.machine = self.machine.map(|own| match (is_built_in(&own), own) {
            (true, own) => own,
            // A profile must not come to be taken for the built-in machine of its name.
            (false, own) => Some(renamed(&own))
                .map(|new| if is_built_in(&new) { Path::new(".").join(new) } else { new })
                .unwrap_or(own),
        });
        self
    }

    /// Those that say something.
    pub(super) fn keys(&self) -> Table {
        let in_unicode = self.clone().with_names(|own| own.to_string_lossy().as_ref().into());
        let mut keys = Table::try_from(in_unicode).unwrap_or_default();
        keys.retain(|_, value| {
            value.as_bool() != Some(false) && value.as_array().is_none_or(|list| !list.is_empty())
        });
        keys
    }

    pub(crate) fn text(&self) -> String {
        let mut keys = self.keys();
        let model = keys.remove("model").unwrap_or(Value::from(""));
        format!("{HEAD}format = {FORMAT}\nmodel = {model}\n{keys}")
    }
}

fn parsed(name: &str, text: &str) -> Result<Project, Diagnostic> {
    let places: BTreeMap<String, Spanned<IgnoredAny>> = read_toml(name, text)?;
    let at = |key: &str, message: String, remedy: &str| {
        let span = places.get(key).map(Spanned::span).unwrap_or_default();
        Diagnostic::in_text(name, text, span, message, remedy)
    };
    // Before the keys are looked at, since a later format may have others.
    let keys: Table = read_toml(name, text)?;
    if keys.get("format").is_some_and(|format| format.as_integer() != Some(FORMAT.into())) {
        let remedy = "a later format needs a newer version of this program";
        return Err(at("format", format!("format must be {FORMAT}"), remedy));
    }
    if let Some((kind, message, remedy)) = fittings::slip(&keys) {
        return Err(at(kind, message, &remedy));
    }
    let mut project: Project = read_toml(name, text)?;
    let line = |byte: usize| format!("{name}, line {}", text[..byte].matches('\n').count() + 1);
    project
        .label_fittings(&read_toml(name, text)?, &line)
        .map_err(|(span, why)| Diagnostic::in_text(name, text, span, why, ""))?;
    match project.validate() {
        // A flag may yet give what it needs.
        Ok(()) | Err(Mistake::Needs { .. }) => Ok(project),
        Err(mistake) => Err(at(mistake.key(), mistake.worded(str::to_owned), "")),
    }
}

/// A number, or a ratio such as "1:20".
pub(super) fn scale<'de, D: Deserializer<'de>>(source: D) -> Result<Option<f64>, D::Error> {
    values::scale(&as_typed(&Value::deserialize(source)?)).map(Some).map_err(D::Error::custom)
}

/// The text of the flag, one number, or a list of either.
pub(super) fn layers<'de, D: Deserializer<'de>>(source: D) -> Result<Option<String>, D::Error> {
    Ok(Some(as_typed(&Value::deserialize(source)?)))
}

/// The span, and the gap or the word for the centre.
pub(super) fn towers<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Towers>, D::Error> {
    as_typed(&Value::deserialize(source)?).parse().map(Some).map_err(D::Error::custom)
}

pub(super) fn towers_as_list<S: Serializer>(
    towers: &Option<Towers>,
    out: S,
) -> Result<S::Ok, S::Error> {
    let keys = towers.and_then(|towers| Table::try_from(towers).ok());
    keys.as_ref().map(|keys| [&keys["span"], &keys["gap"]]).serialize(out)
}

fn as_typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => Vec::from_iter(items.iter().map(as_typed)).join(","),
        other => other.to_string(),
    }
}

/// An axis with its sign, or a list of three numbers.
pub(super) fn direction<'de, D: Deserializer<'de>>(
    source: D,
) -> Result<Option<[f64; 3]>, D::Error> {
    values::direction(&as_typed(&Value::deserialize(source)?)).map(Some).map_err(D::Error::custom)
}

/// Read as an array, a longer list would lose the rest in silence.
pub(super) fn numbers<'de, D: Deserializer<'de>, const N: usize>(
    source: D,
) -> Result<Option<[f64; N]>, D::Error> {
    Vec::<f64>::deserialize(source)?.try_into().map(Some).map_err(|list: Vec<f64>| {
        D::Error::custom(format!("this list has {} numbers, and must have {N}", list.len()))
    })
}
