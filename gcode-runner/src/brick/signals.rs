//! Turns the signals that ask a program to end into a flag, which the loop and the panel watch.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use crate::fault::Fault;

/// Ctrl-Z ends the cut too: a suspended program cannot watch a hot wire.
const ENDINGS: [Signal; 5] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP];

static CAUGHT: AtomicUsize = AtomicUsize::new(0);

pub(super) fn catch() -> Result<(), Fault> {
    for signal in ENDINGS {
        signal_hook::flag::register_usize(signal as i32, &CAUGHT, signal as usize)
            .map_err(|error| Fault::new(format_args!("{signal} cannot be caught ({error})"), ""))?;
    }
    Ok(())
}

pub(super) fn caught() -> bool {
    CAUGHT.load(Relaxed) != 0
}

/// An error once any of them has come.
pub(super) fn check() -> Result<(), Fault> {
    match Signal::try_from(CAUGHT.load(Relaxed) as i32) {
        Ok(signal) => Err(Fault::new(format_args!("stopped by {signal}"), "")),
        Err(_) => Ok(()),
    }
}
