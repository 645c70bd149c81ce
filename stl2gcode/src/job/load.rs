//! Between a stored job and the values that the stages use. One that cannot be true is refused.

use gcode_spec::{Diagnostic, Machine};

use super::cutter::Cutter;
use super::rulings::from_texts;
use super::settings::Settings;
use super::stored::{FORMAT, Job, JobPart, JobSheet, PLANNED_FORMAT};
use crate::ruled::{Body, Deviation, Kerf, Part, PartId, Span};

/// No length in a job is larger, in mm; the regions' grid ends soon after.
const FURTHEST: f64 = 45_000.0;

#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error("{0}\n  help: make the job again")]
    Damaged(String),
    #[error(
        "it is in format {0}, and this program reads formats {FORMAT} and {PLANNED_FORMAT}\n  help: use the program \
         that made the job, or make the job again"
    )]
    Format(u64),
}

impl Job {
    /// With what the settings say, and nothing yet of a model.
    pub(crate) fn new(settings: &Settings) -> Job {
        let Cutter { machine, kerf, speed, max_tilt } = &settings.cutter;
        Job {
            format: FORMAT,
            kerf: kerf.stated,
            speed: *speed,
            max_tilt: *max_tilt,
            kerf_by_speed: kerf.by_speed.clone(),
            machine: machine.name.clone(),
            profile: recorded(machine).to_toml(),
            in_place: settings.in_place,
            some_parts: !settings.only_parts.is_empty(),
            mirror: settings.mirror,
            skin: settings.skin,
            wall: settings.wall,
            tabs: settings.tabs,
            ..Job::default()
        }
    }

    /// From the bytes of a `job.json`.
    pub(crate) fn load(bytes: &[u8]) -> Result<Job, LoadError> {
        #[derive(serde::Deserialize)]
        struct Versioned {
            format: u64,
        }
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let damaged = |error: serde_json::Error| LoadError::Damaged(error.to_string());
        let Versioned { format } = serde_json::from_slice(text).map_err(damaged)?;
        if ![FORMAT, PLANNED_FORMAT].map(u64::from).contains(&format) {
            return Err(LoadError::Format(format));
        }
        let mut job = serde_json::from_slice(text).map_err(damaged)?;
        validate(&job).map_err(LoadError::Damaged)?;
        identify(&mut job);
        Ok(job)
    }

    /// The cutter that it was made for. `file` names the job in an error.
    pub(crate) fn cutter(&self, file: &str) -> Result<Cutter, Diagnostic> {
        let kerf = Kerf::new(self.kerf, &self.kerf_by_speed);
        let (speed, max_tilt) = (self.speed, self.max_tilt);
        Ok(Cutter { machine: machine_of(self, file)?, kerf, speed, max_tilt })
    }
}

impl JobPart {
    /// As it was planned, without its deviation; with no loops if the job does not note them.
    pub(crate) fn part(&self, sheet: &JobSheet) -> Part {
        let (thickness, bottom) = (sheet.thickness, self.bottom(sheet.thickness));
        let [loops, wire] =
            [&self.loops, &self.wire].map(|texts| from_texts(texts).unwrap_or_default());
        Part {
            id: self.id,
            name: self.name.clone(),
            span: Span { number: self.layer, bottom, thickness, overhang: [0.0; 2] },
            added_loops: self.added_loops.min(loops.len()),
            is_wing: false,
            body: Body::new(loops),
            wire,
            deviation: Deviation::default(),
            treatments: Vec::new(),
        }
    }
}

/// Numbers the parts of each layer in the order of their names.
fn identify(job: &mut Job) {
    let mut parts: Vec<&mut JobPart> =
        job.sheets.iter_mut().flat_map(|sheet| &mut sheet.parts).collect();
    for part in &mut parts {
        let stack = job.stacks.iter().position(|stack| Some(&stack.name) == part.stack.as_ref());
        part.id = PartId { stack: stack.unwrap_or(0), layer: part.layer, index: 0 };
    }
    parts.sort_by_cached_key(|part| (part.id, part.name.len(), part.name.clone()));
    for layer in parts.chunk_by_mut(|a, b| a.id == b.id) {
        layer.iter_mut().enumerate().for_each(|(index, part)| part.id.index = index);
    }
}

/// With the limits stated that were assumed, so that the job is always held to those.
fn recorded(machine: &Machine) -> Machine {
    let mut stated = machine.clone();
    stated.max_wire_growth = machine.most_growth();
    stated.keep_out = Some(machine.lanes(machine.sheet[1])).filter(|lanes| !lanes.is_empty());
    stated
}

/// The profile kept in the job; or else the built-in machine that it names; or else plain XYUV.
/// A job that states no lane and no growth was made for a machine without those limits.
fn machine_of(job: &Job, file: &str) -> Result<Machine, Diagnostic> {
    let built_in = Machine::built_in().find(|(name, _)| *name == job.machine);
    let mut machine = match job.profile.is_empty() {
        true => Machine::load(built_in.map_or("generic", |(name, _)| name))?,
        false => Machine::recorded(&format!("the profile in {file}"), &job.profile)?,
    };
    machine.keep_out.get_or_insert_default();
    machine.max_wire_growth.get_or_insert(f64::INFINITY);
    Ok(machine)
}

fn validate(job: &Job) -> Result<(), String> {
    let require =
        |holds: bool, what: &str| holds.then_some(()).ok_or(format!("{what} is impossible"));
    let near = |values: &[f64]| values.iter().all(|value| value.abs() <= FURTHEST);
    let is_kerf = |width: f64| (0.0..=100.0).contains(&width);
    require(is_kerf(job.kerf), "its kerf")?;
    require(job.kerf_by_speed.iter().all(|entry| is_kerf(entry[1])), "its kerf_by_speed")?;
    require(job.speed > 0.0, "its speed")?;
    require(
        job.model_to_stack.as_flattened().iter().all(|v| v.abs() < 1e30),
        "its model_to_stack",
    )?;
    require(
        [job.wall, job.tabs, job.skin].iter().flatten().all(|v| (0.0..FURTHEST).contains(v)),
        "its wall, tabs or skin",
    )?;

    require((job.format == PLANNED_FORMAT) != job.stacks.is_empty(), "its list of stacks")?;
    let is_sane = |rows: &[[f64; 4]]| rows.as_flattened().iter().all(|value| value.abs() < 1e30);
    for stack in job.all_stacks().iter() {
        let is_sound = is_sane(&stack.model_to_stack) && is_sane(&stack.cell);
        require(is_sound, &format!("the place of stack {}", stack.name))?;
        require(
            stack.layers.iter().all(|layer| near(&[layer.bottom, layer.top])),
            "one of its layers",
        )?;
    }
    require(!job.sheets.is_empty(), "a job with no sheet")?;
    for sheet in &job.sheets {
        let ([x0, y0, x1, y1], file) = (sheet.bounds, &sheet.file);
        require((1e-3..FURTHEST).contains(&sheet.thickness), &format!("the thickness of {file}"))?;
        require(near(&sheet.bounds) && x0 < x1 && y0 < y1, &format!("the size of {file}"))?;
        require(
            (sheet.uv_z - sheet.xy_z).abs() > 1e-3,
            &format!("the distance between the planes of {file}"),
        )?;
        for part in &sheet.parts {
            let is_near = near(part.stack_to_sheet.as_flattened())
                && is_sane(&part.trim)
                && near(part.tabs.as_flattened());
            require(is_near, &format!("the place of part {}", part.name))?;
            let has_stack = job.stacks.iter().any(|stack| Some(&stack.name) == part.stack.as_ref());
            require(
                has_stack || job.stacks.is_empty(),
                &format!("the stack of part {}", part.name),
            )?;
            if from_texts(&part.loops).and(from_texts(&part.wire)).is_none() {
                return Err(format!("the loops of part {} are not rulings", part.name));
            }
        }
    }
    Ok(())
}
