//! The commands that move nothing, and work on any computer.

use std::path::Path;

use gcode_spec::Machine;
use gcode_spec::ev3::Ev3;

use crate::calibrate::{calibrate, rewritten};
use crate::cli::Cli;
use crate::fault::Fault;
use crate::program::{Cut, Program, ev3_of};
use crate::record::{Record, Recorder};
use crate::sim::{self, Conditions, Model, Outcome};
use crate::{check, input, report};

pub(crate) fn run(cli: &Cli) -> Result<(), Fault> {
    for path in cli.files.iter().chain(&cli.machine) {
        input::keep_apart_from_output(path)?;
    }
    if let Some(path) = cli.file().filter(|_| cli.replay) {
        let name = input::name(path);
        let record = input::open(path).and_then(Record::read).map_err(|f| f.in_file(&name))?;
        return report::replay(&record, sim::replay(&record), cli.json);
    }
    let profile = cli.machine.as_deref().unwrap_or(Path::new("ev3"));
    let machine = Machine::load(profile)?;
    if cli.check {
        return check::run(cli, &machine);
    }
    let mut ev3 = ev3_of(&machine)?.clone();
    let program =
        cli.file().map(|file| Program::load(file, &machine, cli.overrides())).transpose()?;
    let conditions = conditions(cli, &ev3);
    if cli.calibrate {
        ev3 = calibrate(&mut Model::new(conditions.without_foam()), &ev3)?;
    }
    match &program {
        None => report::profile(&rewritten(profile, &ev3)?),
        Some(program) if cli.checkpoints => report::checkpoints(&program.on(&ev3)),
        Some(program) => {
            let cut = program.on(&ev3);
            let outcome = simulate(&cut, conditions, cli.record.as_deref())?;
            report::simulation(&cut, outcome, cli.json)
        }
    }
}

fn conditions(cli: &Cli, ev3: &Ev3) -> Conditions {
    let machine = match (cli.seed, cli.flex) {
        (Some(seed), _) => Conditions::drawn(ev3, seed),
        (None, Some(hertz)) => Conditions::springy(ev3, hertz),
        (None, None) => Conditions::rigid(ev3),
    };
    Conditions {
        rate: cli.rate.unwrap_or(machine.rate),
        volts: cli.volts.unwrap_or(machine.volts),
        hold_up: cli.hold_up / 1000.0,
        law: cli.law,
        ..machine.varied(cli.friction, cli.lag)
    }
}

fn simulate(cut: &Cut, conditions: Conditions, record: Option<&Path>) -> Result<Outcome, Fault> {
    let in_file = |fault: Fault| fault.in_file(&cut.program.file);
    let Some(path) = record else { return sim::simulate(cut, conditions, drop).map_err(in_file) };
    let unwritten = |error: std::io::Error| {
        let remedy = "name a file that does not exist yet, in a folder that has room";
        let fault = Fault::new(format_args!("the record cannot be written: {error}"), remedy);
        fault.in_file(&path.to_string_lossy())
    };
    let mut recorder = Recorder::create(path, cut, true).map_err(unwritten)?;
    let outcome = sim::simulate(cut, conditions, |sample| recorder.add(sample));
    recorder.close(outcome.as_ref().err()).map_err(unwritten)?;
    outcome.map_err(in_file)
}
