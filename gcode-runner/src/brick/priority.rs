//! Gives the control loop the core ahead of this program's other threads.
//!
//! On Linux each thread has a niceness of its own, which it hands down. The main thread's is never
//! changed, since it could not be changed back.

/// Ahead of Brickman's programs at -10.
const LOOP: i32 = -15;

/// Added for the others. Where the loop cannot be raised, they then get a sixth of a core that it
/// wants too. They need no more, since it always sleeps for a quarter of its period.
const GIVING_WAY: i32 = 7;

/// Only a login may: Brickman's service has no such right.
pub(super) fn raise() {
    let _ = rustix::process::setpriority_process(None, LOOP);
}

/// Anyone may.
pub(super) fn give_way() {
    let _ = rustix::process::nice(GIVING_WAY);
}
