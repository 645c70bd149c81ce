//! The kernel's monotonic clock, in the loop's own numbers. A signal ends a sleep early.

use nix::sys::time::TimeSpec;
use nix::time::{ClockId, ClockNanosleepFlags, clock_nanosleep};

use crate::control::Fixed;

/// Seconds since boot.
pub(super) fn now() -> Fixed {
    let time = ClockId::CLOCK_MONOTONIC.now().expect("every Linux has this clock");
    Fixed::from_clock(time.tv_sec() as _, time.tv_nsec() as _)
}

pub(super) fn sleep_until(time: Fixed) {
    sleep(ClockNanosleepFlags::TIMER_ABSTIME, time);
}

pub(super) fn sleep_for(seconds: Fixed) {
    sleep(ClockNanosleepFlags::empty(), seconds);
}

fn sleep(flags: ClockNanosleepFlags, time: Fixed) {
    let (seconds, nanoseconds) = time.to_clock();
    let time = TimeSpec::new(seconds as _, nanoseconds as _);
    let _ = clock_nanosleep(ClockId::CLOCK_MONOTONIC, flags, &time);
}
