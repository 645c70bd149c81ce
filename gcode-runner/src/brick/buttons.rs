//! The brick's buttons, read as a queue of events.
//!
//! The crate's `Button` samples which are down, and so misses a tap between two looks. A button
//! that halts the machine must not be missed.

use std::ffi::c_long;
use std::fs::File;
use std::io::Read;
use std::os::fd::{AsFd, AsRawFd};
use std::time::Duration;

use super::readable;
use crate::fault::Fault;

const DEVICE: &str = "/dev/input/by-path/platform-gpio_keys-event";

/// An event is two longs of time, and then a type, a code and a value.
const TIME_BYTES: usize = 2 * size_of::<c_long>();
const EV_KEY: u16 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Button {
    Up,
    Down,
    Left,
    Right,
    Centre,
    /// Under Brickman it also kills the program, so no page asks for it.
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Pressed(Button),
    Released(Button),
}

pub(super) struct Buttons(File);

impl Buttons {
    pub(super) fn open() -> Result<Buttons, Fault> {
        File::open(DEVICE).map(Buttons).map_err(unreadable)
    }

    /// From now on no other program sees them, if the kernel allows that.
    pub(super) fn keep_from_others(&self) {
        nix::ioctl_write_int!(eviocgrab, b'E', 0x90);
        // SAFETY: the request takes a plain number, and fails harmlessly on any other file.
        let _ = unsafe { eviocgrab(self.0.as_raw_fd(), 1) };
    }

    /// `None` when nothing happens in `patience`, or a signal comes.
    pub(super) fn next(&mut self, patience: Duration) -> Result<Option<Event>, Fault> {
        while readable::any([self.0.as_fd()], patience) {
            let mut bytes = [0; TIME_BYTES + 8];
            self.0.read_exact(&mut bytes).map_err(unreadable)?;
            let [.., t0, t1, c0, c1, v0, v1, v2, v3] = bytes;
            let (kind, code) = (u16::from_ne_bytes([t0, t1]), u16::from_ne_bytes([c0, c1]));
            match (kind, button(code), i32::from_ne_bytes([v0, v1, v2, v3])) {
                (EV_KEY, Some(button), 0) => return Ok(Some(Event::Released(button))),
                (EV_KEY, Some(button), 1) => return Ok(Some(Event::Pressed(button))),
                _ => {}
            }
        }
        Ok(None)
    }
}

fn button(code: u16) -> Option<Button> {
    Some(match code {
        103 => Button::Up,
        108 => Button::Down,
        105 => Button::Left,
        106 => Button::Right,
        28 => Button::Centre,
        14 => Button::Back,
        _ => return None,
    })
}

fn unreadable(error: std::io::Error) -> Fault {
    let message = format!("the buttons cannot be read ({error}), so nothing could halt a cut");
    Fault::new(message, "run as user robot").in_file(DEVICE)
}
