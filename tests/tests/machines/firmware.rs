//! A small model of each firmware's rules for heat. It shares nothing with `gcode-spec`.

/// What a firmware makes of S, and when it lets go of the heat or stops the wire.
#[derive(Clone, Copy)]
pub(crate) struct Firmware {
    /// The S of no heat and of full heat. Between them the heat is linear.
    range: [f64; 2],
    /// Grbl's laser mode: S changes without a stop, but there is no heat until G1 is in force.
    laser_mode: bool,
    /// The wire is on the output that M67 sets with the next move, and M68 at once.
    analog: bool,
    /// After so many seconds with no move and no M3, the heat goes off until the next M3.
    time_out: f64,
    dwell_unit: f64,
}

/// What the wire gets, in shares of full heat.
#[derive(Debug, Default)]
pub(crate) struct Heating {
    /// The seconds before the first move, each weighted by its heat.
    pub(crate) preheat: f64,
    pub(crate) moves: Vec<f64>,
    /// How often the wire stops between two moves to have its heat changed.
    pub(crate) stops: usize,
    pub(crate) at_end: f64,
}

impl Firmware {
    pub(crate) fn as_shipped(machine: &str) -> Firmware {
        let plain = |range| Firmware {
            range,
            laser_mode: false,
            analog: false,
            time_out: f64::INFINITY,
            dwell_unit: 1.0,
        };
        match machine {
            // grbl-Mega-5X's and grblHAL's defaults for $31 and $30.
            "grbl" => plain([550.0, 12_000.0]),
            "grblhal" => plain([0.0, 1000.0]),
            // The default speed map of a PWM spindle.
            "fluidnc" => plain([0.0, 10_000.0]),
            // CUTTER_POWER_UNIT PERCENT, and LASER_SAFETY_TIMEOUT_MS.
            "marlin" => Firmware { time_out: 1.0, dwell_unit: 0.001, ..plain([0.0, 100.0]) },
            // These have no scale until their owner gives one.
            "linuxcnc" | "mach3" => plain([0.0, f64::INFINITY]),
            other => panic!("there is no model of {other}"),
        }
    }

    /// After its owner has made the settings that `instructions` name.
    pub(crate) fn set_up(self, instructions: &str) -> Firmware {
        let after = |words: &str| -> Option<f64> {
            let rest = instructions.split_once(words)?.1;
            rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
        };
        let top = ["$30=", "speed_map: 0=0% ", "give full heat at ", "from 0 to "]
            .into_iter()
            .find_map(after);
        Firmware {
            range: [after("$31=").unwrap_or(self.range[0]), top.unwrap_or(self.range[1])],
            laser_mode: after("$32=") == Some(1.0) || instructions.contains("Laser section of"),
            analog: instructions.contains("motion.analog-out-00"),
            ..self
        }
    }

    pub(crate) fn run(&self, program: &str) -> Heating {
        let (mut heating, mut waiting_stops) = (Heating::default(), 0);
        let (mut on, mut power, mut is_g1, mut idle) = (false, 0.0, false, 0.0);
        for line in program.lines().filter(|line| !line.starts_with(['(', ';'])) {
            let word =
                |letter| line.split(' ').find_map(|w| w.strip_prefix(letter)?.parse::<f64>().ok());
            let (code, moves) = (line.split(' ').next().unwrap(), word('X').is_some());
            power = word(if self.analog { 'Q' } else { 'S' }).unwrap_or(power);
            let stops_for_s = word('S').is_some() && !(self.laser_mode && moves);
            waiting_stops +=
                usize::from(!heating.moves.is_empty() && (stops_for_s || code == "M68"));
            match code {
                "M3" => (on, idle) = (true, 0.0),
                "M5" => on = false,
                "G1" => is_g1 = true,
                _ => {}
            }
            let [least, most] = self.range;
            let share = ((power - least) / (most - least)).clamp(0.0, 1.0);
            heating.at_end = if on && (is_g1 || !self.laser_mode) { share } else { 0.0 };
            if code == "G4" {
                let seconds = word('P').unwrap() * self.dwell_unit;
                heating.preheat += heating.at_end * seconds.min(self.time_out - idle).max(0.0);
                idle += seconds;
                on &= idle < self.time_out;
            } else if moves {
                heating.moves.push(heating.at_end);
                (heating.stops, idle) = (waiting_stops, 0.0);
            }
        }
        heating
    }
}
