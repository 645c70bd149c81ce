//! Puts what was found into the text of a profile, and leaves the rest of it as its owner wrote it.

use std::path::Path;

use gcode_spec::ev3::{AXES, Ev3};
use gcode_spec::{Machine, text_of};
use toml_edit::{DocumentMut, Item, Value};

use crate::fault::Fault;

/// The first line of a profile that was calibrated on the model.
pub(crate) const SIMULATED: &str = "# Calibrated on a simulated machine.\n";

#[cfg(target_os = "linux")]
pub(crate) fn is_simulated(profile: &Path) -> bool {
    read(profile).is_ok_and(|text| text.contains(SIMULATED))
}

/// The text of `profile`, a built-in machine's name or a path, with the calibration of `found`.
pub(crate) fn rewritten(profile: &Path, found: &Ev3) -> Result<String, Fault> {
    let name = profile.to_string_lossy();
    let text = read(profile)?.replace(SIMULATED, "");
    let mut document: DocumentMut = text.parse().map_err(|error| {
        Fault::new(format_args!("the profile cannot be rewritten: {error}"), "").in_file(&name)
    })?;
    let table = &mut document["ev3"];
    set(&mut table["rate"], found.rate);
    if let Some(delay) = found.delay {
        set(&mut table["delay"], delay);
    }
    for (axis, motor) in AXES.into_iter().zip(&found.motors) {
        let table = &mut table[axis];
        set(&mut table["reversed"], motor.reversed);
        set(&mut table["speed_per_volt"], motor.speed_per_volt);
        set(&mut table["lag"], motor.lag);
        set(&mut table["friction"], motor.friction);
        set(&mut table["proportional"], motor.proportional);
        set(&mut table["derivative"], motor.derivative);
    }
    let text = Machine::with_end(&document.to_string());
    // What cannot be read back is never written.
    Machine::read(&name, text.as_bytes())?;
    Ok(text)
}

fn read(profile: &Path) -> Result<String, Fault> {
    let name = profile.to_string_lossy();
    if let Some((_, text)) = Machine::built_in().find(|(own, _)| own.eq_ignore_ascii_case(&name)) {
        return Ok(text.to_owned());
    }
    let unread = |error| Fault::new(format_args!("it cannot be read: {error}"), "").in_file(&name);
    Ok(text_of(&std::fs::read(profile).map_err(unread)?))
}

/// Keeps the comment beside it.
fn set(item: &mut Item, value: impl Into<Value>) {
    let mut value = value.into();
    if let Some(old) = item.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(value);
}
