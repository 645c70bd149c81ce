//! Runs XYUV G-code on a LEGO EV3 hot-wire foam cutter.
//!
//! ```text
//! file -program-> checked moves -plan-> checkpoints -control-> powers -> brick, or sim
//! ```
//!
//! `calibrate` runs on the brick or the model too, and both can keep a `record` of a cut.

#[cfg(target_os = "linux")]
mod brick;
mod calibrate;
mod check;
mod cli;
mod control;
mod dry;
mod fault;
mod input;
mod plan;
mod program;
mod record;
mod report;
mod sim;

use std::process::ExitCode;

use clap::Parser;

use cli::Cli;
use fault::Fault;

fn main() -> ExitCode {
    match run(&Cli::parse().checked()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(fault) => {
            fault::say(format_args!("error: {fault}"));
            ExitCode::FAILURE
        }
    }
}

fn run(cli: &Cli) -> Result<(), Fault> {
    #[cfg(feature = "manuals")]
    if let Some(folder) = &cli.manuals {
        let failed = |error| Fault::new(error, "").in_file(&folder.to_string_lossy());
        return cli::write_manuals(folder).map_err(failed);
    }
    if cli.check || cli.checkpoints || cli.simulate || cli.replay {
        return dry::run(cli);
    }
    #[cfg(target_os = "linux")]
    if brick::is_here() {
        return brick::run(cli);
    }
    Err(Fault::new(
        "this computer is not an EV3 with ev3dev, so it has no motors to run",
        "give a file with --check, --checkpoints or --simulate, which work anywhere",
    ))
}
