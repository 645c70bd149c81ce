//! Stops the motors when this process cannot.
//!
//! The kernel keeps a motor's last power for ever. Three things stand in the way of that:
//!
//! - A panic stops the motors from its hook, and ends the process.
//! - The *watcher*, a forked process in a session of its own, stops them when this one dies, and
//!   calls the user to the wire's switch until a button is pressed. It also cuts their power while the loop is silent, as under SIGSTOP.
//! - The *backstop*, a line of shell, stops them when both have died. `kill -9 $(pidof ...)` does
//!   that, because a forked process has the same name and file as its parent.

use std::io::{PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use super::{buttons, motors, panel, signals};
use crate::control::COASTS_FOR;
use crate::fault::{Fault, say};

/// The watcher looks this many times in [`COASTS_FOR`].
const LOOKS: u32 = 4;

/// A line on its input lets it go; the end of its input means that this process has died.
const BACKSTOP: &str = r#"trap '' HUP INT PIPE QUIT TERM TSTP TTOU
read -r _ && exit
for motor in "$1"/*; do printf stop >"$motor/command"; printf 0 >"$motor/duty_cycle_sp"; done
echo "The motors were stopped. Switch off the wire." >&2"#;

/// Values of the pulse. Any other is an odd count of the loop's cycles.
const IDLE: u32 = 0;
const ENGAGED: u32 = 2;
/// The motors are let go, but the user has not yet answered the call to switch off the wire.
const CALLING: u32 = 4;

pub(super) struct Guard {
    /// In memory shared with the watcher.
    pulse: &'static AtomicU32,
    /// Closes when this process ends, however it does.
    lifeline: PipeWriter,
}

/// While this lives, the motors are this process's and the wire may be hot.
pub(super) struct Engaged<'a>(&'a Guard);

/// While this lives, the motors may run.
pub(super) struct Armed<'a> {
    guard: &'a Guard,
    backstop: Child,
    beats: u32,
}

impl Guard {
    /// Call this before any thread is started.
    pub(super) fn start() -> Result<Guard, Fault> {
        let (pulse, (end, lifeline)) = (shared_counter()?, std::io::pipe().map_err(unguarded)?);
        // SAFETY: there is only this thread, so the child may do anything that the parent could.
        match unsafe { libc::fork() } {
            -1 => return Err(unguarded(std::io::Error::last_os_error())),
            0 => {
                drop(lifeline);
                watch(end, pulse);
                std::process::exit(0);
            }
            _ => {}
        }
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if ![IDLE, CALLING].contains(&pulse.load(Relaxed)) {
                motors::stop_all();
            }
            report(panic);
            // The other threads must not carry on. The watcher then tells the user.
            std::process::exit(1);
        }));
        Ok(Guard { pulse, lifeline })
    }

    pub(super) fn engage(&self) -> Engaged<'_> {
        self.pulse.store(ENGAGED, Relaxed);
        Engaged(self)
    }

    /// The wire is known to be off.
    pub(super) fn dismiss(&self) {
        self.pulse.store(IDLE, Relaxed);
    }

    /// This process is about to end with its call unanswered. The watcher goes on with it, in these words.
    pub(super) fn hand_over(&self, text: &str) {
        // If the watcher has gone, there is nobody left to call.
        let _ = (&self.lifeline).write_all(text.as_bytes());
    }
}

impl Drop for Engaged<'_> {
    fn drop(&mut self) {
        self.0.pulse.store(CALLING, Relaxed);
    }
}

impl Engaged<'_> {
    pub(super) fn arm(&self) -> Result<Armed<'_>, Fault> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", BACKSTOP, "motor-backstop"]).arg(motors::class());
        // The Back button kills this process's whole group.
        shell.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null());
        let backstop = shell.spawn().map_err(unguarded)?;
        self.0.pulse.store(1, Relaxed);
        Ok(Armed { guard: self.0, backstop, beats: 1 })
    }
}

impl Armed<'_> {
    /// Once a cycle. It is a store to memory, not a system call.
    pub(super) fn beat(&mut self) {
        self.beats = self.beats.wrapping_add(2);
        self.guard.pulse.store(self.beats, Relaxed);
    }
}

impl Drop for Armed<'_> {
    fn drop(&mut self) {
        self.guard.pulse.store(ENGAGED, Relaxed);
        // If the shell has gone already, there is nothing to let go.
        let _ = self.backstop.stdin.take().map(|mut input| input.write_all(b"\n"));
        let _ = self.backstop.wait();
    }
}

fn watch(mut lifeline: PipeReader, pulse: &AtomicU32) {
    signals::ignore();
    // SAFETY: plain calls on this process; the name is a C string.
    unsafe {
        libc::setsid();
        libc::prctl(libc::PR_SET_NAME, c"motor-guard".as_ptr());
    }
    let answers = buttons::Buttons::open().ok();
    let look = Duration::from_secs_f64(COASTS_FOR) / LOOKS;
    let (mut last, mut silent) = (0, 0);
    while !buttons::is_readable(lifeline.as_fd(), look) {
        let beat = pulse.load(Relaxed);
        silent = if beat == last && beat % 2 == 1 { silent + 1 } else { 0 };
        last = beat;
        if silent == LOOKS {
            motors::tell_all("duty_cycle_sp", "0");
        }
    }
    let mut text = String::new();
    // It ends when the program does.
    let _ = lifeline.read_to_string(&mut text);
    match pulse.load(Relaxed) {
        IDLE => return,
        CALLING => {}
        _ => {
            motors::stop_all();
            let message = "the program was killed or crashed, and its guard stopped the motors";
            say(format_args!("error: {message}"));
            text = Fault::new(message, "").brief;
        }
    }
    panel::last_words(&text, answers);
}

fn shared_counter() -> Result<&'static AtomicU32, Fault> {
    let (access, flags) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
    // SAFETY: asks for a new page, and touches no other.
    let page = unsafe { libc::mmap(std::ptr::null_mut(), size_of::<u32>(), access, flags, -1, 0) };
    if page == libc::MAP_FAILED {
        return Err(unguarded(std::io::Error::last_os_error()));
    }
    // SAFETY: the page is aligned, zeroed and never unmapped, and is used only through this atomic.
    Ok(unsafe { AtomicU32::from_ptr(page.cast()) })
}

fn unguarded(error: std::io::Error) -> Fault {
    Fault::new(format_args!("the motors' guard did not start ({error})"), "restart the brick")
}
