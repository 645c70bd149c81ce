//! The four motors, as ev3dev's `tacho-motor` class shows them.
//!
//! The crate's motor types open each file on first use, panic if that fails, and spend five system
//! calls and two allocations on a read. So the crate only finds the motors. Every file is opened
//! before anything moves, and the loop then spends one call on each use.

use std::fs::{File, TryLockError};
use std::io::{Cursor, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::Duration;

use ev3dev_lang_rust::motors::MotorPort;
use ev3dev_lang_rust::{Attribute, Driver, Ev3Error, Ev3Result};
use gcode_spec::ev3::{AXES, Ev3, Motor, MotorKind, Port};

use crate::fault::Fault;

const CLASS: &str = "tacho-motor";

const DRIVERS: [(MotorKind, &str); 2] =
    [(MotorKind::Large, "lego-ev3-l-motor"), (MotorKind::Medium, "lego-ev3-m-motor")];

/// What a stopped motor does. A reset puts it back to `coast`.
const STOP_ACTION: &str = "brake";

/// udev makes a new motor's files writable a moment after they appear.
const ATTEMPTS: usize = 10;
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(200);

pub(super) fn class() -> &'static Path {
    Path::new("/sys/class/tacho-motor")
}

/// The axis whose motor no longer answers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unplugged(usize);

impl Unplugged {
    pub(super) fn fault(self, ev3: &Ev3) -> Fault {
        let (axis, port) = (AXES[self.0], ev3.motors[self.0].port);
        let message = format!("the {axis} motor on port {port} was unplugged");
        Fault::new(message, "plug it in again")
    }
}

pub(super) struct Motors([Channel; 4]);

struct Channel {
    command: Attribute,
    stop_action: Attribute,
    position: File,
    duty: File,
    /// -1 when the motor is reversed.
    sign: i32,
    /// The power that the kernel is known to have.
    written: Option<i32>,
}

impl Motors {
    /// Finds all four, and leaves them stopped at count 0.
    pub(super) fn open(ev3: &Ev3) -> Result<Motors, Fault> {
        let [a, b, c, d] = std::array::from_fn(|axis| Channel::find(&ev3.motors[axis], AXES[axis]));
        Ok(Motors([a?, b?, c?, d?]))
    }

    pub(super) fn start(&mut self) -> Result<(), Unplugged> {
        // `run-direct` applies whatever power was last stored, even across a `stop`.
        self.forget();
        self.set_powers([0; 4])?;
        let started = |channel: &Channel| channel.command.set_str_slice("run-direct").is_ok();
        self.0
            .iter()
            .position(|channel| !started(channel))
            .map_or(Ok(()), |axis| Err(Unplugged(axis)))
    }

    /// Tries every motor, whatever happens to the others.
    pub(super) fn stop(&mut self) {
        for channel in &mut self.0 {
            let _ = channel.command.set_str_slice("stop");
            channel.set_power(0);
        }
    }

    /// An error if another program has reset any of them, which zeroes its encoder.
    pub(super) fn check_undisturbed(&self) -> Result<(), Fault> {
        let was_reset = |channel: &Channel| {
            channel.stop_action.get::<String>().is_ok_and(|action| action != STOP_ACTION)
        };
        if self.0.iter().any(was_reset) {
            let message = "another program reset the motors, so their places are lost";
            return Err(Fault::new(message, "start nothing else on the brick while this runs"));
        }
        Ok(())
    }

    pub(super) fn counts(&self) -> Result<[i32; 4], Unplugged> {
        let mut counts = [0; 4];
        for (axis, channel) in self.0.iter().enumerate() {
            counts[axis] = channel.count().ok_or(Unplugged(axis))?;
        }
        Ok(counts)
    }

    /// Writes only those that have changed.
    pub(super) fn set_powers(&mut self, powers: [i32; 4]) -> Result<(), Unplugged> {
        for (axis, (channel, power)) in self.0.iter_mut().zip(powers).enumerate() {
            if channel.written != Some(power) && !channel.set_power(power) {
                return Err(Unplugged(axis));
            }
        }
        Ok(())
    }

    /// Someone else may have set the powers, so the next are all written.
    pub(super) fn forget(&mut self) {
        self.0.iter_mut().for_each(|channel| channel.written = None);
    }
}

impl Channel {
    fn find(motor: &Motor, axis: &str) -> Result<Channel, Fault> {
        let Motor { port, kind, .. } = *motor;
        let mut attempts = 1;
        let error = loop {
            match plugged_into(port) {
                Ok(Some((found, name))) if found == kind => match Channel::open(&name, motor) {
                    Ok(Some(channel)) => return Ok(channel),
                    Ok(None) => {
                        let message =
                            format!("another gcode-runner is using the motor on port {port}");
                        return Err(Fault::new(message, "end that one first"));
                    }
                    Err(error) if attempts == ATTEMPTS => break error,
                    Err(_) => {}
                },
                Ok(other) => {
                    let found = other.map_or("no".into(), |(found, _)| format!("a {found}"));
                    let remedy = format!("the {axis} axis needs a {kind} motor there");
                    return Err(Fault::new(format_args!("port {port} has {found} motor"), &remedy));
                }
                Err(error) if attempts == ATTEMPTS => break error,
                Err(_) => {}
            }
            attempts += 1;
            std::thread::sleep(BETWEEN_ATTEMPTS);
        };
        let message = format!("the motor on port {port} cannot be opened ({error})");
        Err(Fault::new(message, "plug it in again, and run as user robot"))
    }

    /// `None` if another runner has it.
    fn open(name: &str, motor: &Motor) -> Ev3Result<Option<Channel>> {
        let folder = class().join(name);
        let open = |attribute| Attribute::from_path(&folder.join(attribute));
        let (command, stop_action) = (open("command")?, open("stop_action")?);
        let position = File::open(folder.join("position"))?;
        let duty = File::options().write(true).open(folder.join("duty_cycle_sp"))?;
        // The lock ends when the file is closed.
        if let Err(TryLockError::WouldBlock) = position.try_lock() {
            return Ok(None);
        }
        // Clears whatever another program left: position, polarity and power.
        command.set_str_slice("reset")?;
        stop_action.set_str_slice(STOP_ACTION)?;
        let sign = if motor.reversed { -1 } else { 1 };
        Ok(Some(Channel { command, stop_action, position, duty, sign, written: None }))
    }

    fn count(&self) -> Option<i32> {
        let mut text = [0; 16];
        let length = self.position.read_at(&mut text, 0).ok()?;
        let digits = text[..length].trim_ascii_end();
        str::from_utf8(digits).ok()?.parse::<i32>().ok()?.checked_mul(self.sign)
    }

    fn set_power(&mut self, power: i32) -> bool {
        let mut text = Cursor::new([0; 12]);
        // Any `i32` fits.
        let _ = write!(text, "{}", power * self.sign);
        let digits = &text.get_ref()[..text.position() as usize];
        self.written = self.duty.write_all_at(digits, 0).ok().map(|()| power);
        self.written.is_some()
    }
}

/// The kind of motor on `port`, and its folder's name, which changes each time it is plugged in.
fn plugged_into(port: Port) -> Ev3Result<Option<(MotorKind, String)>> {
    let port = match port {
        Port::A => MotorPort::OutA,
        Port::B => MotorPort::OutB,
        Port::C => MotorPort::OutC,
        Port::D => MotorPort::OutD,
    };
    // The class appears with the first motor.
    for (kind, driver) in DRIVERS.into_iter().filter(|_| class().exists()) {
        match Driver::find_name_by_port_and_driver(CLASS, &port, &[driver]) {
            Ok(name) => return Ok(Some((kind, name))),
            Err(Ev3Error::NotConnected { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

/// Writes `value` to every motor that there is. It needs nothing to be open, and never fails.
pub(super) fn tell_all(attribute: &str, value: &str) {
    for motor in class().read_dir().into_iter().flatten().flatten() {
        let file = Attribute::from_path(&motor.path().join(attribute));
        let _ = file.and_then(|file| file.set_str_slice(value));
    }
}

pub(super) fn stop_all() {
    tell_all("command", "stop");
    tell_all("duty_cycle_sp", "0");
}
