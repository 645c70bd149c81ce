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
//! | the `watcher` and the `backstop` | `guard`: stop the motors and call, when this process dies or hangs | pipes, a shared counter |

mod backstop;
mod battery;
mod buttons;
mod calibrating;
mod call;
mod clock;
mod cutting;
mod cycle;
mod dialogue;
mod files;
mod fitness;
mod going_on;
mod guard;
mod jog;
mod labels;
mod motors;
mod page;
mod panel;
mod priority;
mod profile;
mod progress;
mod readable;
mod records;
mod screen;
mod session;
mod sheet;
mod signals;
mod summary;
mod text;
mod watcher;

use crate::cli::Cli;
use crate::fault::Fault;

/// Whether this computer has ev3dev's drivers.
pub(crate) fn is_here() -> bool {
    motors::class().exists() || battery::is_here()
}

/// Cuts the file or calibrates, or else does whatever the user picks from the menu until they leave.
pub(crate) fn run(cli: &Cli) -> Result<(), Fault> {
    let (file, profile, given) = (cli.file(), cli.machine.as_deref(), cli.overrides());
    let guard = guard::Guard::start().map_err(guard::unguarded)?;
    signals::catch()?;
    let _console = screen::QuietConsole::new();
    let mut session =
        session::Session { panel: panel::Panel::open()?, guard: &guard, profile, given };
    if file.is_some() || cli.calibrate { session.once(file) } else { session.menu() }
}
