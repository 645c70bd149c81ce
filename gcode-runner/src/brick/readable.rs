//! Waits for a button, or for another process or thread to end.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use nix::poll::{PollFd, PollFlags, ppoll};

/// Whether within `patience` any of `files` has something to read, or is closed at its other end.
/// A signal ends the wait.
pub(super) fn any<const N: usize>(files: [BorrowedFd; N], patience: Duration) -> bool {
    let mut requests = files.map(|file| PollFd::new(file, PollFlags::POLLIN));
    ppoll(&mut requests, Some(patience.into()), None).is_ok_and(|ready| ready > 0)
}
