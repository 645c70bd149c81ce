//! Stops the motors when this process cannot.
//!
//! The kernel keeps a motor's last power for ever. Three things stand in the way of that: a hook
//! for panics, the `watcher` and the `backstop`. No motor runs unless both of those are alive.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous};

use super::backstop::Backstop;
use super::watcher::{self, CALLING, ENGAGED, IDLE};
use super::{motors, readable};
use crate::fault::Fault;

/// Between two looks at a wait that ends by itself as soon as there is anything to see.
const PATIENCE: Duration = Duration::from_millis(250);

pub(super) struct Guard {
    /// In memory shared with the watcher.
    pulse: &'static AtomicU32,
    /// To the watcher. It closes when either process ends, however it does.
    lifeline: UnixStream,
    backstop: Backstop,
}

/// While this lives, the motors are this process's and the wire may be hot.
pub(super) struct Engaged<'a>(&'a Guard);

/// While this lives, the motors may run.
pub(super) struct Armed<'a> {
    guard: &'a Guard,
    beats: u32,
}

impl Guard {
    /// Call this before any thread is started.
    pub(super) fn start() -> io::Result<Guard> {
        let (pulse, backstop) = (shared_counter()?, Backstop::start()?);
        let (lifeline, its_end) = UnixStream::pair()?;
        // SAFETY: there is only this thread, so the child may do anything that the parent could.
        if unsafe { nix::unistd::fork() }?.is_child() {
            drop(lifeline);
            if watcher::run(its_end, pulse).is_ok() {
                backstop.set_needed(false);
            }
            std::process::exit(0);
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
        Ok(Guard { pulse, lifeline, backstop })
    }

    /// An error if the watcher or the backstop has died.
    pub(super) fn check(&self) -> Result<(), Fault> {
        if readable::any([self.lifeline.as_fd(), self.backstop.death()], Duration::ZERO) {
            return Err(Fault::new(
                "the motors' guard has died",
                "quit, and start the program again",
            ));
        }
        Ok(())
    }

    /// Returns when `file` is readable, or at once when the watcher or the backstop dies.
    pub(super) fn check_until(&self, file: BorrowedFd) -> Result<(), Fault> {
        while !readable::any([file, self.lifeline.as_fd(), self.backstop.death()], PATIENCE) {}
        self.check()
    }

    pub(super) fn engage(&self) -> Engaged<'_> {
        self.pulse.store(ENGAGED, Relaxed);
        self.backstop.set_needed(true);
        Engaged(self)
    }

    /// The wire is known to be off.
    pub(super) fn dismiss(&self) {
        self.pulse.store(IDLE, Relaxed);
        self.backstop.set_needed(false);
    }

    /// This process is about to end with its call unanswered. The watcher goes on with it, in these words.
    pub(super) fn hand_over(&self, text: &str) {
        // If the watcher has gone, the backstop calls.
        let _ = (&self.lifeline).write_all(text.as_bytes());
    }
}

impl Drop for Engaged<'_> {
    fn drop(&mut self) {
        self.0.pulse.store(CALLING, Relaxed);
    }
}

impl<'a> Engaged<'a> {
    pub(super) fn guard(&self) -> &'a Guard {
        self.0
    }

    pub(super) fn arm(&self) -> Result<Armed<'_>, Fault> {
        self.0.check()?;
        self.0.pulse.store(1, Relaxed);
        Ok(Armed { guard: self.0, beats: 1 })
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
    }
}

fn shared_counter() -> io::Result<&'static AtomicU32> {
    const BYTES: NonZeroUsize = NonZeroUsize::new(size_of::<u32>()).unwrap();
    let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
    // SAFETY: the page is new, aligned, zeroed and never unmapped, and is used only through this atomic.
    unsafe { Ok(mmap_anonymous(None, BYTES, access, MapFlags::MAP_SHARED)?.cast().as_ref()) }
}

pub(super) fn unguarded(error: io::Error) -> Fault {
    Fault::new(format_args!("the motors' guard did not start ({error})"), "restart the brick")
}
