//! Gives the control loop the core ahead of this program's other threads.
//!
//! On Linux each thread has a niceness of its own, which it hands down. The main thread's is never
//! changed, since it could not be changed back.

/// Ahead of Brickman's programs at -10.
const LOOP: libc::c_int = -15;

/// Added for the others. Where the loop cannot be raised, they then get a sixth of a core that it
/// wants too. They need no more, since it always sleeps for a quarter of its period.
const GIVING_WAY: libc::c_int = 7;

/// Only a login may: Brickman's service has no such right.
pub(super) fn raise() {
    // SAFETY: a plain call. If it is refused, no matter.
    unsafe { libc::setpriority(libc::PRIO_PROCESS, 0, LOOP) };
}

/// Anyone may.
pub(super) fn give_way() {
    // SAFETY: a plain call.
    unsafe { libc::nice(GIVING_WAY) };
}
