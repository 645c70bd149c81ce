//! What `--check`, `--checkpoints`, `--simulate` and `--replay` print.

use std::io::{self, BufWriter, Write};

use gcode_spec::Machine;
use gcode_spec::ev3::AXES;
use serde_json::{Value, json};

use crate::calibrate::SIMULATED;
use crate::control::gains_warning;
use crate::fault::{Fault, say};
use crate::plan::{Checkpoint, Timing, plan};
use crate::program::{Cut, Program};
use crate::record::{Record, Totals};
use crate::sim::Outcome;

/// Rows closer than this many seconds are left out of the CSV: no loop on the brick is faster, and
/// speeds worked out between them would show mostly rounding.
const CLOSEST_ROWS: f64 = 0.004;

/// Only an EV3 is planned for. Any other machine gets the times that the file itself gives.
/// Returns the figures, and says them in a sentence unless they are wanted `as_json`.
pub(crate) fn check(program: &Program, machine: &Machine, as_json: bool) -> Value {
    let (ev3, name) = (machine.ev3.as_ref(), &machine.name);
    let timing = ev3.map(|ev3| Timing::of(&program.on(ev3)));
    let warnings =
        warn(program, [timing.and_then(|t| t.warning(program)), ev3.and_then(gains_warning)]);
    let (programmed, dwells) = (program.move_seconds(), program.dwell_seconds());
    let seconds = timing.map_or(programmed + dwells, |timing| timing.seconds);
    let (file, moves) = (&program.file, program.moves.len());
    let end @ [x, y, u, v] = program.start_of(moves).coordinates().map(rounded);
    if !as_json {
        let time = minutes(seconds);
        let foam =
            program.header.thickness.map_or(String::new(), |mm| format!(", for {mm} mm foam"));
        say(format_args!(
            "{file}: {moves} moves in {time} ({seconds:.1} s), ending at X{x} Y{y} U{u} V{v}{foam}, \
             within the limits of the {name} machine"
        ));
    }
    json!({
        "format": 1,
        "machine": name,
        "moves": moves,
        "seconds": rounded(seconds),
        "programmed_seconds": rounded(programmed),
        "dwell_seconds": rounded(dwells),
        "end": end,
        "warnings": warnings,
    })
}

pub(crate) fn checkpoints(cut: &Cut) -> Result<(), Fault> {
    warn(cut.program, []);
    print(|out| {
        writeln!(out, "t,x,y,u,v,drive,shift,tilt,steer")?;
        let mut rows = std::iter::once(Checkpoint::default()).chain(plan(cut)).peekable();
        let mut printed = f64::NEG_INFINITY;
        while let Some(row) = rows.next() {
            let is_near_a_stop = rows.peek().is_some_and(|next| {
                next.velocity == [0.0; 4] && next.seconds - row.seconds < CLOSEST_ROWS
            });
            let gap = row.seconds - printed;
            let is_new_stop = row.velocity == [0.0; 4] && gap >= 1e-6;
            if is_new_stop || (gap >= CLOSEST_ROWS && !is_near_a_stop) {
                printed = row.seconds;
                write!(out, "{printed:.6}")?;
                for value in
                    [cut.ev3.wire(row.counts, cut.planes).coordinates(), row.counts].as_flattened()
                {
                    write!(out, ",{:.4}", rounded(*value))?;
                }
                writeln!(out)?;
            }
        }
        Ok(())
    })
}

pub(crate) fn simulation(cut: &Cut, outcome: Outcome, as_json: bool) -> Result<(), Fault> {
    let warnings = warn(cut.program, [gains_warning(cut.ev3), lowered(&outcome.totals)]);
    if as_json {
        return print_json(&figures(outcome, warnings, true, true));
    }
    say(format_args!("{}: simulated, {}", cut.program.file, sentence(outcome)));
    Ok(())
}

pub(crate) fn replay(record: &Record, outcome: Outcome, as_json: bool) -> Result<(), Fault> {
    let Record { status, program, is_simulated, .. } = record;
    let line = program.moves[record.positions.last().map_or(0, |at| at.index)].line;
    let unfinished = (!status.finished).then(|| {
        let unknown = "The program was killed or lost its power, or it is still running.";
        let why = status.stopped_by.as_deref().unwrap_or(unknown).replace(char::is_control, "?");
        Fault::new(format_args!("the cut did not finish. {}", why.trim_end_matches('.')), "")
    });
    let partial = record.is_partial().then(|| {
        let message = format!("the wire's places are recorded only up to line {line}");
        Fault::new(message, "the record was full, or its copy is incomplete")
    });
    let warnings = warn(program, [unfinished, partial, lowered(&status.totals)]);
    if as_json {
        return print_json(&figures(outcome, warnings, *is_simulated, status.finished));
    }
    let Totals { longest_cycle, volts: [first, last], max_error_counts, .. } = status.totals;
    let errors = AXES.iter().zip(max_error_counts).map(|(axis, most)| format!("{axis} {most}"));
    say(format_args!(
        "{}: by its {}encoders, {}\n  largest errors in counts: {}\n  longest cycle: {:.0} ms\n  \
         battery: from {first:.2} to {last:.2} V",
        program.file,
        if *is_simulated { "simulated " } else { "" },
        sentence(outcome),
        errors.collect::<Vec<_>>().join(", "),
        longest_cycle * 1000.0,
    ));
    Ok(())
}

pub(crate) fn profile(text: &str) -> Result<(), Fault> {
    say("This profile is of a simulated machine. Do not give it to a real one.");
    print(|out| write!(out, "{SIMULATED}{text}"))
}

fn sentence(outcome: Outcome) -> String {
    let Outcome { max_error_mm: most, rms_error_mm: rms, worst_line, totals } = outcome;
    let (time, rate, volts) = (minutes(totals.seconds), totals.rate, totals.volts[0]);
    format!(
        "cut in {time} at {rate:.0} Hz and {volts:.1} V. The wire strayed by {rms:.3} mm rms, and \
         by {most:.3} mm at most, near line {worst_line}"
    )
}

fn figures(outcome: Outcome, warnings: Vec<String>, simulated: bool, finished: bool) -> Value {
    let totals = outcome.totals;
    json!({
        "format": 1,
        "simulated": simulated,
        "finished": finished,
        "seconds": rounded(totals.seconds),
        "max_error_mm": rounded(outcome.max_error_mm),
        "rms_error_mm": rounded(outcome.rms_error_mm),
        "worst_line": outcome.worst_line,
        "max_error_counts": totals.max_error_counts,
        "gains_lowered": totals.gains_lowered,
        "rate": rounded(totals.rate),
        "longest_cycle": rounded(totals.longest_cycle),
        "volts": totals.volts.map(rounded),
        "warnings": warnings,
    })
}

/// Says so if any motor's gains had to be lowered.
pub(crate) fn lowered(totals: &Totals) -> Option<Fault> {
    let shaken = AXES.iter().zip(totals.gains_lowered).filter(|(_, times)| *times > 0);
    let axes: Vec<_> = shaken.map(|(axis, _)| *axis).collect();
    (!axes.is_empty()).then(|| {
        let message = format!("gains were lowered to end an oscillation ({})", axes.join(", "));
        Fault::new(message, "calibrate before the next cut")
    })
}

/// As `m:ss`, or `h:mm:ss` from an hour on.
pub(crate) fn minutes(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// Prints the warnings, and gives them for the JSON.
fn warn<const N: usize>(program: &Program, more: [Option<Fault>; N]) -> Vec<String> {
    let stand = program.hot_stand();
    let warnings = program.warnings.iter().chain(&stand).chain(more.iter().flatten());
    warnings
        .inspect(|each| say(format_args!("warning: {each}")))
        .map(|each| each.brief.clone())
        .collect()
}

/// To four decimals. Adding zero turns -0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

pub(crate) fn print_json(value: &Value) -> Result<(), Fault> {
    print(|out| writeln!(out, "{value}"))
}

fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Fault> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| {
        let remedy = match error.kind() {
            io::ErrorKind::BrokenPipe => "the program that was reading it has ended",
            _ => "make room, or send it elsewhere",
        };
        Fault::new(format_args!("standard output is incomplete: {error}"), remedy)
    })
}
