//! The call to switch off the wire: red lights and a beep, again and again. And the lights.

use std::time::{Duration, Instant};

use ev3dev_lang_rust::{Attribute, Led};

use crate::fault::say;

/// Between calls to a user who may have left the room.
const BETWEEN_CALLS: Duration = Duration::from_secs(2);

/// Whoever stops a machine in a fright presses again, and cannot have reached the wire's switch in
/// less than this.
const DEAF_FOR: Duration = Duration::from_secs(3);

pub(super) struct Call {
    began: Instant,
    sounded: Instant,
}

impl Call {
    pub(super) fn begin() -> Call {
        say("Switch off the wire.");
        sound_the_alarm();
        Call { began: Instant::now(), sounded: Instant::now() }
    }

    /// Sounds again if it is time to, and says whether it did.
    pub(super) fn keep_up(&mut self) -> bool {
        let is_time = self.sounded.elapsed() >= BETWEEN_CALLS;
        if is_time {
            self.sounded = Instant::now();
            sound_the_alarm();
        }
        is_time
    }

    /// No press is an answer yet.
    pub(super) fn is_deaf(&self) -> bool {
        self.began.elapsed() < DEAF_FOR
    }
}

pub(super) fn sound_the_alarm() {
    set_lights(Led::COLOR_RED);
    if let Ok(mut beep) = ev3dev_lang_rust::sound::beep() {
        // If no thread can be had, the beeper is only left unreaped.
        let _ = std::thread::Builder::new().spawn(move || beep.wait());
    }
}

/// The lights are a help and no more, so a brick without them still cuts.
pub(super) fn set_lights(colour: (u8, u8)) {
    // brickrun leaves the green ones beating, mostly dark, which would make amber look red.
    for light in ["0:red", "0:green", "1:red", "1:green"] {
        let trigger =
            Attribute::from_sys_class("leds", &format!("led{light}:brick-status"), "trigger");
        let _ = trigger.and_then(|trigger| trigger.set_str_slice("none"));
    }
    let _ = Led::new().and_then(|lights| lights.set_color(colour));
}
