//! The values that a profile may hold.

use std::ops::RangeInclusive;

use super::{HeatBySpeed, LARGEST_MM, MOST_LANES, Machine};
use crate::cords::Cords;
use crate::dialect::{Dialect, ends_program, numbers_of};
use crate::travel::Travel;

// Wide enough for any cutter; what lies outside is a slip of the finger or of the unit.
const SIZES: RangeInclusive<f64> = 0.1..=LARGEST_MM;
const KERFS: RangeInclusive<f64> = 0.0..=20.0;
const SPEEDS: RangeInclusive<f64> = 0.01..=1000.0;

/// Grbl 0.8 has the shortest lines of any controller, and our longest move still fits them.
const SHORTEST_LINE_LENGTH: usize = 70;

/// A dotted key, and the rest of a sentence that begins with it.
pub(super) struct Fault {
    pub(super) key: String,
    pub(super) message: String,
}

impl Fault {
    pub(super) fn new(key: &str, message: impl Into<String>) -> Fault {
        Fault { key: key.into(), message: message.into() }
    }
}

pub(super) fn require(holds: bool, key: &str, message: impl Into<String>) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::new(key, message)) }
}

fn within(
    key: &str,
    values: impl IntoIterator<Item = f64>,
    range: RangeInclusive<f64>,
    unit: &str,
) -> Result<(), Fault> {
    match values.into_iter().find(|value| !range.contains(value)) {
        Some(value) => {
            let (least, most) = range.into_inner();
            require(false, key, format!("must be from {least} to {most} {unit}, not {value}"))
        }
        None => Ok(()),
    }
}

impl Machine {
    pub(super) fn validate(&self) -> Result<(), Fault> {
        require(!self.name.contains(char::is_control), "name", "must be one line of text")?;
        within("sheet", self.sheet, SIZES, "mm")?;
        within("thickness", self.thickness, SIZES, "mm")?;
        within("max_thickness", self.max_thickness, SIZES, "mm")?;
        within("kerf", [self.kerf], KERFS, "mm")?;
        within("speed", [self.speed], SPEEDS, "mm/s")?;
        within("max_face_speed", self.max_face_speed, SPEEDS, "mm/s")?;
        within("top_speed", self.top_speed.into_iter().flatten(), SPEEDS, "mm/s")?;
        within("max_tilt", [self.max_tilt], 0.0..=85.0, "degrees")?;
        within("max_moves_per_second", [self.max_moves_per_second], 1.0..=1000.0, "moves")?;
        within("max_minutes", self.max_minutes, 1.0..=f64::INFINITY, "minutes")?;
        within("max_wire_growth", self.max_wire_growth, 0.0..=LARGEST_MM, "mm")?;
        within(
            "acceleration",
            self.acceleration().into_iter().flatten(),
            0.1..=100_000.0,
            "mm/s²",
        )?;
        within("junction_deviation", self.junction_deviation, 0.0001..=1.0, "mm")?;
        validate_kerf_table(&self.kerf_by_speed)?;
        validate_lanes(self.keep_out.as_deref().unwrap_or_default())?;
        if let Some(Err(error)) = self.towers.map(|towers| towers.checked()) {
            require(false, "towers", format!("cannot stand there: {error}"))?;
        }
        self.travel.map_or(Ok(()), validate_travel)?;
        self.cords.map_or(Ok(()), |cords| self.validate_cords(cords))?;
        validate_dialect(&self.gcode)?;
        self.heat_by_speed.map_or(Ok(()), |heat| self.validate_heat_by_speed(heat))
    }

    fn validate_cords(&self, cords: Cords) -> Result<(), Fault> {
        require(self.ev3.is_none(), "cords", "cannot be part of an EV3 cutter")?;
        for (key, anchors) in [("cords.xy", cords.xy), ("cords.uv", cords.uv)] {
            within(key, anchors.into_iter().flatten(), -LARGEST_MM..=LARGEST_MM, "mm")?;
            let message = "must have an anchor well to each side of the origin and both well above \
                           it, since a cord can only pull; give each as [x, y] from the origin";
            require(Cords { xy: anchors, uv: anchors }.hold_the_origin(), key, message)?;
        }
        Ok(())
    }

    fn validate_heat_by_speed(&self, heat: HeatBySpeed) -> Result<(), Fault> {
        within("heat_by_speed.cooling", [heat.cooling], 0.1..=30.0, "seconds")?;
        within("heat_by_speed.least_percent", [heat.least_percent], 10.0..=100.0, "percent")?;
        let message = "needs a controller that changes the heat without stopping the wire: \
                       gcode.firmware must be linuxcnc, grbl, grblhal or fluidnc";
        require(self.running_heat().is_some() && self.ev3.is_none(), "heat_by_speed", message)?;
        // In laser mode M4 scales the power by the speed once more, down to nothing.
        let is_m3 = numbers_of(b'M', &self.gcode.heat_on).contains(&3.0);
        let message = "needs a heat that can be set: heat_on must be M3, and heat_scale above 0";
        require(is_m3 && self.gcode.heat_scale > 0.0, "heat_by_speed", message)
    }
}

fn validate_kerf_table(table: &[[f64; 2]]) -> Result<(), Fault> {
    let key = "kerf_by_speed";
    within(key, table.iter().map(|row| row[0]), SPEEDS, "mm/s in its speeds")?;
    within(key, table.iter().map(|row| row[1]), KERFS, "mm in its kerfs")?;
    let rising = table.is_sorted_by(|a, b| a[0] < b[0]);
    require(rising, key, "must list its [speed, kerf] pairs by rising speed, each speed once")
}

fn validate_lanes(lanes: &[[f64; 2]]) -> Result<(), Fault> {
    let key = "keep_out";
    within(key, lanes.as_flattened().iter().copied(), 0.0..=LARGEST_MM, "mm")?;
    require(lanes.len() <= MOST_LANES, key, format!("may have at most {MOST_LANES} lanes"))?;
    let message = "must give each lane as [from, to], with the lower y first";
    require(lanes.iter().all(|[from, to]| from < to), key, message)
}

fn validate_travel(travel: Travel) -> Result<(), Fault> {
    let origin = "on every axis, since the wire starts at the origin";
    require(
        travel.min.iter().all(|&mm| mm <= 0.0),
        "travel.min",
        format!("must be 0 or less {origin}"),
    )?;
    require(
        travel.max.iter().all(|&mm| mm > 0.0),
        "travel.max",
        format!("must be above 0 {origin}"),
    )
}

fn validate_dialect(dialect: &Dialect) -> Result<(), Fault> {
    within("gcode.heat_percent", [dialect.heat_percent], 1.0..=100.0, "percent")?;
    within("gcode.heat_scale", [dialect.heat_scale], 0.0..=100_000.0, "at full power")?;
    within("gcode.preheat", [dialect.preheat], 0.0..=60.0, "seconds")?;
    let enough = format!("must be at least {SHORTEST_LINE_LENGTH}");
    require(dialect.line_length >= SHORTEST_LINE_LENGTH, "gcode.line_length", enough)?;
    let texts = [
        ("gcode.heat_on", std::slice::from_ref(&dialect.heat_on)),
        ("gcode.heat_off", std::slice::from_ref(&dialect.heat_off)),
        ("gcode.start", &dialect.start),
        ("gcode.end", &dialect.end),
    ];
    for (key, lines) in texts {
        lines.iter().try_for_each(|line| validate_line(key, line, dialect))?;
    }
    let before_the_end = [&dialect.heat_on, &dialect.heat_off].into_iter().chain(&dialect.start);
    let early = before_the_end.chain(dialect.ending().0).any(|line| ends_program(line));
    require(!early, "gcode", "may have M2 or M30 only as the last line of `end`")?;
    let has_own_power = !numbers_of(b'S', &dialect.heat_on).is_empty();
    let takes_power = !has_own_power && !dialect.heat_on.contains(';');
    let message = "cannot take an S after it: remove its own S or `;`, or set heat_scale = 0";
    require(takes_power || dialect.heat_scale == 0.0, "gcode.heat_on", message)
}

/// A line that goes into every program as it stands.
fn validate_line(key: &str, line: &str, dialect: &Dialect) -> Result<(), Fault> {
    let plain = |c: char| (' '..='}').contains(&c) && !"!?%".contains(c);
    let message = "must be lines of ASCII without ! ? ~ or %, on which controllers act at once";
    require(line.chars().all(plain), key, message)?;
    let inches = numbers_of(b'G', line).contains(&20.0);
    require(!inches, key, "must not have G20, since the moves are written in millimetres")?;
    require(line.len() <= dialect.line_length, key, "has a line longer than line_length")
}
