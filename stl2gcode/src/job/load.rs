//! Between a stored job and the values that the stages use. One that cannot be true is refused.

use gcode_spec::{Diagnostic, Machine};

use super::bore::Bore;
use super::cutter::Cutter;
use super::migrate::{ONE_STACK, migrated};
use super::rulings::from_texts;
use super::stored::{FORMAT, Job, JobPart, JobSheet};
use crate::ruled::{Body, Deviation, Kerf, Part, PartId, Span};

/// No length in a job is larger, in mm; the regions' grid ends soon after.
const FURTHEST: f64 = 45_000.0;

#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error("{0}\n  help: make the job again")]
    Damaged(String),
    #[error(
        "it is in format {0}, and this program reads formats {ONE_STACK} and {FORMAT}\n  help: use the program \
         that made the job, or make the job again"
    )]
    Format(u64),
}

impl Job {
    /// From the bytes of a `job.json`.
    pub(crate) fn load(bytes: &[u8]) -> Result<Job, LoadError> {
        #[derive(serde::Deserialize)]
        struct Versioned {
            format: u64,
        }
        let text = &gcode_spec::text_of(bytes);
        let damaged = |error: serde_json::Error| LoadError::Damaged(error.to_string());
        let Versioned { format } = serde_json::from_str(text).map_err(damaged)?;
        if ![ONE_STACK, FORMAT].map(u64::from).contains(&format) {
            return Err(LoadError::Format(format));
        }
        let mut job =
            serde_json::from_str(text).and_then(|job| migrated(job, text)).map_err(damaged)?;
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

    /// With what it notes of its cutter, and of the program that made it.
    pub(crate) fn made_for(self, Cutter { machine, kerf, speed, max_tilt }: &Cutter) -> Job {
        // The limits that were assumed are stated, so that the job is always held to those.
        let mut stated = machine.clone();
        stated.max_wire_growth = machine.most_growth().filter(|mm| mm.is_finite());
        stated.keep_out = Some(machine.lanes(machine.sheet[1])).filter(|lanes| !lanes.is_empty());
        Job {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            kerf: kerf.stated,
            speed: *speed,
            max_tilt: *max_tilt,
            kerf_by_speed: kerf.by_speed.clone(),
            machine: machine.name.clone(),
            profile: stated.to_toml(),
            ..self
        }
    }

    /// Its machine for a new cut: with the job's kerf, speed and tilt, and held to today's rules.
    /// The limits that were only assumed are assumed anew, since they go with the sheet and the towers.
    pub(crate) fn machine_today(&self, file: &str) -> Result<Machine, Diagnostic> {
        let recorded = machine_of(self, file)?;
        let mut machine = recorded.clone();
        (machine.keep_out, machine.max_wire_growth) = (None, None);
        // A job without a version is from before there were lanes.
        if !self.version.is_empty() && recorded.keep_out != Some(machine.lanes(machine.sheet[1])) {
            machine.keep_out = recorded.keep_out;
        }
        let assumed = machine.most_growth().filter(|_| machine.cords.is_none());
        let growth = recorded.max_wire_growth.filter(|&mm| Some(mm) != assumed);
        (machine.kerf, machine.kerf_by_speed) = (self.kerf, self.kerf_by_speed.clone());
        (machine.speed, machine.max_tilt) = (self.speed, self.max_tilt);
        let mut machine =
            Machine::read(&format!("the profile in {file}"), machine.to_toml().as_bytes())?;
        // No profile can say that there is no limit.
        machine.max_wire_growth = growth;
        Ok(machine)
    }
}

impl JobPart {
    /// As it was planned, without its deviation.
    pub(crate) fn part(&self, sheet: &JobSheet) -> Part {
        let (thickness, bottom) = (sheet.thickness, self.bottom(sheet.thickness));
        let [loops, wire] =
            [&self.loops, &self.wire].map(|texts| from_texts(texts).unwrap_or_default());
        Part {
            id: self.id,
            name: self.name.clone(),
            span: Span { number: self.layer, bottom, thickness, overhang: [0.0; 2] },
            fittings: self.fittings.clone(),
            is_wing: false,
            is_exact: false,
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
        let stack = job.stacks.iter().position(|stack| stack.name == part.stack);
        part.id =
            PartId { copy: part.copy, stack: stack.unwrap_or(0), layer: part.layer, index: 0 };
    }
    parts.sort_by_cached_key(|part| (part.id, part.name.len(), part.name.clone()));
    for layer in parts.chunk_by_mut(|a, b| a.id == b.id) {
        layer.iter_mut().enumerate().for_each(|(index, part)| part.id.index = index);
    }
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
    require(near(&job.size), "its size")?;
    require(job.speed > 0.0, "its speed")?;
    require((0.0..1e4).contains(&job.density()), "its density")?;
    require(
        job.model_to_stack.as_flattened().iter().all(|v| v.abs() < 1e30),
        "its model_to_stack",
    )?;
    require(
        [job.wall, job.tabs, job.skin].iter().flatten().all(|v| (0.0..FURTHEST).contains(v)),
        "its wall, tabs or skin",
    )?;

    require(!job.stacks.is_empty(), "its list of stacks")?;
    let is_sane = |rows: &[[f64; 4]]| rows.as_flattened().iter().all(|value| value.abs() < 1e30);
    for stack in &job.stacks {
        let is_sound = is_sane(&stack.model_to_stack) && is_sane(&stack.cell);
        require(is_sound, &format!("the place of stack {}", stack.name))?;
        require(
            stack.layers.iter().all(|layer| near(&[layer.bottom, layer.top])),
            "one of its layers",
        )?;
        let is_possible = |bore: &Bore| {
            near(&bore.centre)
                && near(&bore.slope)
                && bore.shape.is_none_or(|own| near(&own.size) && near(&own.growth))
                && (0.0..FURTHEST).contains(&bore.diameter)
        };
        require(stack.bores.iter().all(is_possible), "one of its bores")?;
        require(
            stack.notches.iter().all(|own| from_texts(&own.loops).is_some()),
            "one of its notches",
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
            let has_stack = job.stacks.iter().any(|stack| stack.name == part.stack);
            require(has_stack, &format!("the stack of part {}", part.name))?;
            if part.loops.len() <= part.fittings.len() {
                return Err(format!("it does not give the outer loop of part {}", part.name));
            }
            if from_texts(&part.loops).and(from_texts(&part.wire)).is_none() {
                return Err(format!("the loops of part {} are not rulings", part.name));
            }
        }
    }
    Ok(())
}
