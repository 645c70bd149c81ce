//! The devices under `/sys/class`, by the rules of ev3dev-stretch's drivers.

use std::time::Duration;

use fuser::Errno;
use gcode_spec::ev3::{Ev3, MotorKind};

use crate::lights::Lights;
use crate::motor::{Axis, Bow, ModelMotor};

/// The kernel refreshes `position` at 500 Hz.
const REFRESH: Duration = Duration::from_millis(2);

const MOTOR_FILES: [(&str, u16); 8] = [
    ("address", 0o444),
    ("command", 0o220),
    ("driver_name", 0o444),
    ("duty_cycle_sp", 0o664),
    ("polarity", 0o664),
    ("position", 0o664),
    ("state", 0o444),
    ("stop_action", 0o664),
];

const BATTERY: &str = "power_supply/lego-ev3-battery/voltage_now";

const DISPLAY: [(&str, &str); 3] = [
    ("graphics/fb0/virtual_size", "178,128"),
    ("graphics/fb0/bits_per_pixel", "32"),
    ("graphics/fb0/stride", "712"),
];

/// A motor on a port. It starts as another program might have left it.
#[derive(Clone, Debug)]
pub struct Tacho {
    /// Which motor it says it is.
    pub kind: MotorKind,
    /// When false, its folder is gone and its open files give ENODEV.
    pub plugged: bool,
    /// Something holds its shaft.
    pub blocked: bool,
    /// It is in `run-direct`.
    pub running: bool,
    /// `duty_cycle_sp`, which `stop` does not clear.
    pub duty: i32,
    /// The most that its shaft has turned in a second, in counts.
    pub top_speed: f64,
    model: ModelMotor,
    stop_action: String,
    /// -1 when the polarity is `inversed`.
    sign: i32,
    /// The shaft's count at which `position` is 0, and its count at the last refresh.
    zero: i32,
    refreshed: i32,
}

/// Everything behind `/sys/class`.
#[derive(Debug)]
pub struct Hardware {
    /// On ports A to D.
    pub motors: [Tacho; 4],
    /// Of the battery.
    pub volts: f64,
    /// Until this time on the brick's clock, udev has not yet let the group write to the motors' files.
    pub writable_from: Duration,
    /// Each write that the kernel would have refused.
    pub refused: Vec<String>,
    /// The two beside the buttons.
    pub lights: Lights,
    now: Duration,
    next_refresh: Duration,
}

impl Tacho {
    /// Where the wire's side of the gears is, in counts.
    pub fn load(&self) -> f64 {
        self.model.load
    }

    /// Gives it a bow that swings at 8 Hz, and makes it answer `delay` seconds late.
    pub fn make_springy(&mut self, delay: f64) {
        let bow = Bow {
            hertz: 8.0,
            damping: 0.03,
            inertia: 0.2,
            slipping: 30.0,
            rubbing: 400.0,
            drag: 0.0,
        };
        (self.model.axis.bow, self.model.axis.delay) = (Some(bow), delay);
    }

    /// The command `reset`, which every `brickrun` gives to every motor as it ends.
    pub fn reset(&mut self) {
        (self.running, self.duty, self.sign, self.zero) = (false, 0, 1, self.refreshed);
        self.stop_action = "coast".into();
    }

    /// Turns it back to where it began, as its owner does before a cut goes on.
    pub fn put_back(&mut self) {
        self.model = ModelMotor::new(self.model.axis);
    }

    /// The power that reaches the motor.
    pub fn power(&self) -> i32 {
        if self.running && self.plugged { self.duty * self.sign } else { 0 }
    }

    fn read(&self, port: usize, file: &str) -> String {
        match (file, self.kind) {
            ("address", _) => format!("ev3-ports:out{}", ['A', 'B', 'C', 'D'][port]),
            ("driver_name", MotorKind::Large) => "lego-ev3-l-motor".into(),
            ("driver_name", MotorKind::Medium) => "lego-ev3-m-motor".into(),
            ("duty_cycle_sp", _) => self.duty.to_string(),
            ("polarity", _) => if self.sign > 0 { "normal" } else { "inversed" }.into(),
            ("position", _) => ((self.refreshed - self.zero) * self.sign).to_string(),
            ("state", _) => if self.running { "running" } else { "" }.into(),
            _ => self.stop_action.clone(),
        }
    }

    /// `None` for what the kernel answers with EINVAL: it clamps nothing.
    fn write(&mut self, file: &str, value: &str) -> Option<()> {
        match (file, value) {
            ("command", "run-direct") => self.running = true,
            ("command", "stop") => self.running = false,
            ("command", "reset") => self.reset(),
            ("duty_cycle_sp", _) => {
                self.duty = value.parse().ok().filter(|d| (-100..=100).contains(d))?
            }
            ("polarity", "normal") => self.sign = 1,
            ("polarity", "inversed") => self.sign = -1,
            ("position", _) => self.zero = self.refreshed - value.parse::<i32>().ok()? * self.sign,
            ("stop_action", "coast" | "brake" | "hold") => self.stop_action = value.into(),
            _ => return None,
        }
        Some(())
    }
}

impl Hardware {
    pub(crate) fn new() -> Hardware {
        let motors = Ev3::default().motors.map(|motor| Tacho {
            kind: motor.kind,
            plugged: true,
            blocked: false,
            running: false,
            duty: 77,
            top_speed: 0.0,
            // It is not quite the motor that the profile describes.
            model: ModelMotor::new(Axis {
                friction: motor.friction * 1.2,
                lag: motor.lag * 0.9,
                ..Axis::rigid(&motor)
            }),
            stop_action: "hold".into(),
            sign: -1,
            zero: 12_345,
            refreshed: 0,
        });
        let now = Duration::ZERO;
        Hardware {
            motors,
            volts: 7.8,
            writable_from: now,
            refused: vec![],
            lights: Lights::default(),
            now,
            next_refresh: now,
        }
    }

    /// Runs the motors up to the `present`.
    pub(crate) fn run_until(&mut self, present: Duration) {
        while self.now < present {
            let until = self.next_refresh.min(present);
            for motor in &mut self.motors {
                if motor.blocked {
                    motor.model.speed = 0.0;
                } else {
                    let volts = f64::from(motor.power()) * self.volts / 100.0;
                    motor.model.run(volts, (until - self.now).as_secs_f64());
                }
                motor.top_speed = motor.top_speed.max(motor.model.speed.abs());
                if until == self.next_refresh {
                    motor.refreshed = motor.model.shaft.round() as i32;
                }
            }
            if until == self.next_refresh {
                self.next_refresh += REFRESH;
            }
            self.now = until;
        }
    }

    /// The path and mode of every file.
    pub(crate) fn files(&self) -> Vec<(String, u16)> {
        let mask = if self.now < self.writable_from { 0o744 } else { 0o777 };
        let ports = (0..4).filter(|&port| self.motors[port].plugged);
        let motors = ports.flat_map(|port| {
            MOTOR_FILES.map(|(file, mode)| (format!("{}/{file}", folder(port)), mode & mask))
        });
        let fixed = DISPLAY.iter().map(|(path, _)| *path).chain([BATTERY]);
        let lights = Lights::files().map(|path| (path, 0o664));
        motors.chain(fixed.map(|path| (path.to_owned(), 0o444))).chain(lights).collect()
    }

    pub(crate) fn read(&mut self, path: &str) -> Result<String, Errno> {
        let value = match self.motor(path)? {
            Some((port, file)) => self.motors[port].read(port, file),
            None if path == BATTERY => format!("{:.0}", self.volts * 1e6),
            None => match DISPLAY.iter().find(|(own, _)| *own == path) {
                Some((_, value)) => (*value).to_owned(),
                None => self.lights.read(path),
            },
        };
        Ok(value + "\n")
    }

    pub(crate) fn write(&mut self, path: &str, value: &str) -> Result<(), Errno> {
        let value = value.strip_suffix('\n').unwrap_or(value);
        let accepted = match self.motor(path)? {
            Some((port, file)) => self.motors[port].write(file, value),
            None => self.lights.write(path, value),
        };
        accepted.ok_or_else(|| {
            self.refused.push(format!("{path} <- {value:?}"));
            Errno::EINVAL
        })
    }

    /// The port and the file, if `path` is a motor's.
    fn motor<'a>(&self, path: &'a str) -> Result<Option<(usize, &'a str)>, Errno> {
        let Some((parent, file)) = path.rsplit_once('/') else { return Ok(None) };
        match (0..4).find(|&port| folder(port) == parent) {
            Some(port) if !self.motors[port].plugged => Err(Errno::ENODEV),
            port => Ok(port.map(|port| (port, file))),
        }
    }
}

/// Motors are numbered as they were detected, which says nothing about their ports.
fn folder(port: usize) -> &'static str {
    ["tacho-motor/motor7", "tacho-motor/motor0", "tacho-motor/motor12", "tacho-motor/motor2"][port]
}
