//! That a profile's own lines leave nothing switched on.

use super::validate::{Fault, require};
use crate::dialect::{Dialect, numbers_of, words_of};
use crate::outputs::{Cause, Output, Outputs, is_idle, is_switch};

/// The keys whose lines a program holds, in their order there.
const KEYS: [&str; 4] = ["gcode.start", "gcode.heat_on", "gcode.heat_off", "gcode.end"];

/// The outputs that are on after the lines of some of [`KEYS`]. A cause's line is its key's index.
fn left_on(dialect: &Dialect, keys: std::ops::Range<usize>) -> Vec<(Output, Cause)> {
    let (on, off) = ([dialect.heating_line()], [dialect.heat_off.clone()]);
    let mut outputs = Outputs::default();
    for key in keys {
        let lines = [&dialect.start[..], &on, &off, &dialect.end][key];
        lines.iter().for_each(|line| outputs.run(key, words_of(line).iter()));
    }
    outputs.left_on().collect()
}

pub(super) fn validate_switching(dialect: &Dialect) -> Result<(), Fault> {
    let [started, heated, cooled, ended] = [1, 2, 3, 4].map(|count| left_on(dialect, 0..count));
    let wire: Vec<_> = heated.iter().filter(|on| !started.contains(on)).collect();
    if let Some((output, Cause { code, .. })) =
        wire.iter().find(|(output, _)| cooled.iter().any(|(still, _)| still == output))
    {
        let way_off = output.way_off();
        return Err(match dialect.heat_on == Dialect::default().heat_on {
            true => {
                Fault::new(KEYS[2], format!("must switch off heat_on's M{code}, with {way_off}"))
            }
            false => Fault::new(
                KEYS[1],
                format!("has M{code}, which needs {way_off} in heat_off, or the wire stays hot"),
            ),
        });
    }
    if let Some((output, Cause { code, line })) = ended.first() {
        let (way_off, place) =
            (output.way_off(), if *line < 2 { "heat_off or end" } else { "end" });
        let message = format!(
            "has M{code}, which nothing switches off: take it out, or add {way_off} to {place}"
        );
        return Err(Fault::new(KEYS[*line], message));
    }
    validate_own_codes(dialect, !wire.is_empty())
}

/// Codes that only their owner knows, such as a macro's, must come as a pair.
fn validate_own_codes(dialect: &Dialect, has_known_switch: bool) -> Result<(), Fault> {
    let (on, off) = (&dialect.heat_on, &dialect.heat_off);
    let own_code =
        |line: &str| numbers_of(b'M', line).into_iter().find(|&m| !is_switch(m) && !is_idle(m));
    let said = |line: &str| Vec::from_iter(words_of(line).iter().map(|w| (w.letter, w.value)));
    match own_code(on) {
        Some(code) => require(
            own_code(off).is_some() && said(on) != said(off),
            KEYS[1],
            format!("has M{code}, and heat_off does not undo it: give that the code which does"),
        ),
        None => {
            let is_by_hand = on.trim().is_empty()
                || on.trim().starts_with(['(', ';']) && said(on).is_empty()
                || numbers_of(b'M', on).into_iter().any(is_idle);
            let message = "switches nothing on: give its M code, or \"\" if you switch by hand";
            require(has_known_switch || is_by_hand, KEYS[1], message)
        }
    }
}
