//! The forked process that stops the motors and calls, when the program dies or freezes.

use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use ev3dev_lang_rust::Led;
use nix::sys::signal::SigSet;

use super::call::{self, Call};
use super::dialogue::Notice;
use super::panel::Panel;
use super::{motors, readable};
use crate::control::COASTS_FOR;
use crate::fault::{Fault, say};

/// Values of the pulse, which the program sets. Any other is an odd count of the loop's cycles.
pub(super) const IDLE: u32 = 0;
pub(super) const ENGAGED: u32 = 2;
/// The motors are let go, but the user has not yet answered the call to switch off the wire.
pub(super) const CALLING: u32 = 4;

/// Seconds without a cycle, in which a standing wire melts a hole. A little later the watcher calls,
/// so a loop that has been away for this long must not take the wire to be hot still.
pub(super) const FROZEN_FOR: f64 = 1.0;

/// The watcher looks this many times in [`COASTS_FOR`].
const LOOKS: u32 = 4;
const LOOKS_BEFORE_CALLING: u32 = (FROZEN_FOR / COASTS_FOR) as u32 * LOOKS + LOOKS;

const TITLE: &str = "Stopped";

/// Returns when the program has ended, and the wire is known to be off.
pub(super) fn run(mut lifeline: UnixStream, pulse: &AtomicU32) -> Result<(), Fault> {
    // It must outlive whatever ends the program. None of these can fail in a new process.
    let _ = SigSet::all().thread_block();
    let _ = nix::unistd::setsid();
    let _ = nix::sys::prctl::set_name(c"motor-guard");
    let mut panel = Panel::open()?;
    watch(&lifeline, pulse, &mut panel);
    let mut text = String::new();
    // It ends when the program does.
    let _ = lifeline.read_to_string(&mut text);
    match pulse.load(Relaxed) {
        IDLE => return Ok(()),
        CALLING => {}
        _ => {
            motors::stop_all();
            let message = "the program was killed or crashed, and its guard stopped the motors";
            say(format_args!("error: {message}"));
            text = Fault::new(message, "").brief;
        }
    }
    // Brickman is back by now. It would take the answer for a choice, and start the program again.
    panel.keep_the_buttons();
    panel.call(Notice::wire_off(TITLE, &text))?;
    call::set_lights(Led::COLOR_GREEN);
    Ok(())
}

/// Until the program ends, cuts the motors' power while its loop is silent, as under SIGSTOP.
fn watch(lifeline: &UnixStream, pulse: &AtomicU32, panel: &mut Panel) {
    let look = Duration::from_secs_f64(COASTS_FOR) / LOOKS;
    let (mut last, mut silent, mut call) = (0, 0, None);
    while !readable::any([lifeline.as_fd()], look) {
        let beat = pulse.load(Relaxed);
        silent = if beat == last && beat % 2 == 1 { silent + 1 } else { 0 };
        last = beat;
        if silent == LOOKS {
            motors::tell_all("duty_cycle_sp", "0");
        }
        if silent < LOOKS_BEFORE_CALLING {
            call = None;
            panel.forget_the_page();
        } else {
            panel.post(&Notice::wire_off(TITLE, "The program has frozen, and the wire stands."));
            call.get_or_insert_with(Call::begin).keep_up();
        }
    }
}
