//! Everything that touches the brick: its motors, battery, buttons and screen, through ev3dev.
//!
//! Five threads and two small processes share one 300 MHz core:
//!
//! | Who | Does | Talks through |
//! |---|---|---|
//! | the main thread | `session`, `sheet`, `cutting`, `calibrating`: dialogues while the motors stand | |
//! | the loop | `cycle`: encoders in, powers out | never a lock |
//! | its attendant | pages, buttons and battery while they run | atomics in `cycle::Gauges` |
//! | the planner | keeps a queue of spans full | a bounded channel |
//! | the keeper | `records`: saves the loop's samples to the card | another |
//! | two guards | `guard`: stop the motors when this process dies or hangs | pipes, a shared counter |

mod battery;
mod buttons;
mod calibrating;
mod clock;
mod cutting;
mod cycle;
mod files;
mod guard;
mod jog;
mod motors;
mod page;
mod panel;
mod priority;
mod progress;
mod records;
mod screen;
mod session;
mod sheet;
mod signals;

use crate::cli::Cli;
use crate::fault::Fault;

/// Whether this computer has ev3dev's drivers.
pub(crate) fn is_here() -> bool {
    motors::class().exists() || battery::is_here()
}

/// Cuts the file or calibrates, or else does whatever the user picks from the menu until they leave.
pub(crate) fn run(cli: &Cli) -> Result<(), Fault> {
    let (file, profile, given) = (cli.file.as_deref(), cli.machine.as_deref(), cli.overrides());
    let guard = guard::Guard::start()?;
    signals::catch();
    let mut session =
        session::Session { panel: panel::Panel::open()?, guard: &guard, profile, given };
    if file.is_some() || cli.calibrate { session.once(file) } else { session.menu() }
}
