//! Lets the user drive the wire to the origin and stand it upright. The cutter has no homing.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use gcode_spec::Planes;
use gcode_spec::ev3::{Ev3, Motor};

use super::buttons::{Button, Event};
use super::cycle::{Cutter, Dials, Gauges};
use super::page::{Page, Row, wrapped};
use super::panel::Panel;
use crate::control::{COASTS_FOR, Fixed, Reading, Servo, Setpoint};
use crate::fault::Fault;

/// A button creeps for this many seconds, so that a tap moves about a tenth of a millimetre.
const CREEPS_FOR: Fixed = Fixed::new(0.6);

/// Shares of a motor's top speed. The fast one leaves power to spare on a low battery.
const CREEP: f64 = 0.08;
const FAST: f64 = 0.8;

const REFRESH: Duration = Duration::from_millis(200);

struct Stage {
    title: &'static str,
    advice: &'static str,
    /// The axes that Right and Up move, and which way their counts then go.
    axes: [usize; 2],
    sign: i32,
    footer: &'static str,
}

const STAGES: [Stage; 2] = [
    Stage {
        title: "1 of 2: stand it upright",
        advice: "Lean the cold wire until it is square to the table. Right leans it \
             to +x, Up to +y. Hold for speed.",
        axes: [2, 3],
        sign: -1,
        footer: "Centre: it is upright",
    },
    Stage {
        title: "2 of 2: go to the origin",
        advice: "Bring the wire to 0, 0: just off the sheet's corner, 5 mm from \
             each edge. Right is +x, Up is +y.",
        axes: [0, 1],
        sign: 1,
        footer: "Centre: this is the origin",
    },
];

/// Jogs until the user is content, and makes that place the origin of `servo`.
pub(super) fn set_origin(
    cutter: &mut Cutter,
    servo: &mut Servo,
    panel: &mut Panel,
) -> Result<(), Fault> {
    let ev3 = cutter.ev3;
    let mut axes = ev3.motors.each_ref().map(Jog::new);
    let (held, counts, done) = (Dials::default(), Dials::default(), AtomicBool::new(false));
    let step = |now: &Reading| {
        let directions = held.get();
        let wanted = std::array::from_fn(|axis| axes[axis].step(directions[axis], now.seconds));
        counts.set(wanted.map(|setpoint: Setpoint| setpoint.position.round()));
        let powers = servo.step(&wanted, now)?;
        Ok((!(done.load(Relaxed) && servo.is_at_rest())).then_some(powers))
    };
    cutter.run(step, |gauges, _| {
        panel.ignore_earlier_presses()?;
        for stage in &STAGES {
            stage.attend(panel, gauges, &held, || stage.reading(ev3, counts.get()))?;
        }
        done.store(true, Relaxed);
        while !gauges.has_ended() {
            panel.event(Duration::from_millis(20))?;
        }
        Ok(())
    })?;
    servo.set_origin(axes.map(|axis| axis.at.position));
    Ok(())
}

impl Stage {
    fn attend(
        &self,
        panel: &mut Panel,
        gauges: &Gauges,
        held: &Dials,
        reading: impl Fn() -> String,
    ) -> Result<(), Fault> {
        let mut directions = [0; 4];
        while !gauges.has_ended() {
            let mut rows = wrapped(self.advice);
            rows.extend([Row::Text(String::new()), Row::Text(reading())]);
            panel.show(Page { title: self.title.to_owned(), rows, footer: self.footer });
            let (button, down) = match panel.event(REFRESH)? {
                Some(Event::Pressed(Button::Centre)) => break,
                Some(Event::Pressed(button)) => (button, 1),
                Some(Event::Released(button)) => (button, 0),
                None => continue,
            };
            let (axis, way) = match button {
                Button::Right => (0, 1),
                Button::Left => (0, -1),
                Button::Up => (1, 1),
                Button::Down => (1, -1),
                Button::Centre | Button::Back => continue,
            };
            directions[self.axes[axis]] = way * self.sign * down;
            held.set(directions);
        }
        held.set([0; 4]);
        Ok(())
    }

    /// How far this stage's axes have been jogged.
    fn reading(&self, ev3: &Ev3, counts: [i32; 4]) -> String {
        let planes = Planes { xy_z: ev3.joint_height, uv_z: ev3.joint_height + 1.0 };
        let wire = ev3.wire(counts.map(f64::from), planes);
        let lean = [0, 1].map(|i| libm::atan(wire.uv[i] - wire.xy[i]).to_degrees());
        let ([x, y], unit) = if self.sign < 0 { (lean, "deg") } else { (wire.xy, "mm") };
        format!("x {:+.1} {unit}   y {:+.1} {unit}", x + 0.0, y + 0.0)
    }
}

/// The setpoint of one axis under a button.
struct Jog {
    creep: Fixed,
    fast: Fixed,
    acceleration: Fixed,
    at: Setpoint,
    /// Seconds for which the button has been down.
    held: Fixed,
}

impl Jog {
    fn new(motor: &Motor) -> Jog {
        let [creep, fast] = [CREEP, FAST].map(|share| Fixed::new(motor.top_speed * share));
        let acceleration = Fixed::new(motor.acceleration);
        Jog { creep, fast, acceleration, at: Setpoint::default(), held: Fixed::ZERO }
    }

    /// `direction` is -1, 0 or 1.
    fn step(&mut self, direction: i32, seconds: Fixed) -> Setpoint {
        // A motor that was left alone went on at its speed, until the guard cut its power.
        let seconds = seconds.min(const { Fixed::new(COASTS_FOR) });
        self.at.position += self.at.velocity * seconds;
        self.held = if direction == 0 { Fixed::ZERO } else { self.held + seconds };
        let speed = if self.held < CREEPS_FOR { self.creep } else { self.fast };
        let change = speed * Fixed::whole(direction) - self.at.velocity;
        self.at.velocity +=
            change.within(self.acceleration * seconds.min(const { Fixed::new(0.02) }));
        self.at
    }
}
