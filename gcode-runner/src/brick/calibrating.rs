//! Calibration on the brick: its pages, and the profile that it leaves.

use std::path::Path;
use std::time::Duration;

use gcode_spec::ev3::{AXES, Ev3};

use super::buttons::Event;
use super::cycle::Cutter;
use super::guard::Guard;
use super::page::{Page, wrapped};
use super::panel::Panel;
use super::profile::Room;
use crate::calibrate::{Answer, MARGIN, REACH_DEGREES, REACH_MM, Rig, Task, calibrate, rewritten};
use crate::control::Reading;
use crate::fault::{Fault, say};

pub(super) const TITLE: &str = "Calibrate";

/// How soon the end of a move is noticed.
const PATIENCE: Duration = Duration::from_millis(100);

/// For each axis, what to watch and where it should go. They are worded for someone who has the
/// sheet's origin at their near left.
const MOTIONS: [(&str, &str); 4] = [
    ("the sheet", "left, towards -x"),
    ("the bow", "away from you, towards +y"),
    ("the top of the wire", "right, towards +x"),
    ("the top of the wire", "away from you, towards +y"),
];

const STOP: &str = "Stop calibrating";

struct Calibrating<'a> {
    panel: &'a mut Panel,
    cutter: Cutter<'a>,
}

/// Calibrates the machine of `profile`, writes the result, and says what was done. `None` if the
/// user would rather not.
pub(super) fn run(
    panel: &mut Panel,
    guard: &Guard,
    profile: &Path,
    ev3: &Ev3,
) -> Result<Option<String>, Fault> {
    // A profile that cannot be rewritten, or a full card, is refused before all the measuring.
    let room = Room::reserve(&rewritten(profile, ev3)?)?;
    let advice = format!(
        "Switch the wire off. Put a sheet under the wheels, clear of the wire. Each axis will \
         move up to {REACH_MM} mm or {REACH_DEGREES} degrees either way."
    );
    if panel.choose(TITLE, &advice, &["It has room: start", "Not now"])? != 0 {
        return Ok(None);
    }
    // A brick that was once found slow is tried at the full rate again.
    let mut asked = ev3.clone();
    asked.rate = ev3.rate.max(Ev3::default().rate);
    let found =
        calibrate(&mut Calibrating { panel, cutter: Cutter::open(&asked, guard)? }, &asked)?;
    for (axis, motor) in AXES.iter().zip(&found.motors) {
        say(format_args!(
            "{axis}: friction {} V, {} counts a second for each volt, lag {} s",
            motor.friction, motor.speed_per_volt, motor.lag
        ));
    }
    let saved = room.save(&rewritten(profile, &found)?)?;
    Ok(Some(format!("{saved} {}", findings(ev3, &found))))
}

fn findings(before: &Ev3, found: &Ev3) -> String {
    let turned = (0..4).filter(|&i| before.motors[i].reversed != found.motors[i].reversed);
    let turned: String =
        turned.map(|axis| format!(" The {} axis was turned round.", AXES[axis])).collect();
    let (rate, delay) = (found.rate, found.delay.unwrap_or(0.0) * 1000.0);
    format!(
        "The machine was steady at {MARGIN} times its new gains. The loop runs at {rate} Hz, and \
         the motors answer in {delay:.0} ms.{turned}"
    )
}

fn stopped() -> Fault {
    Fault::new("calibration was stopped, and nothing was changed", "")
}

impl Rig for Calibrating<'_> {
    fn run(
        &mut self,
        task: Task,
        mut step: impl FnMut(&Reading) -> Option<[i32; 4]> + Send,
    ) -> Result<(), Fault> {
        let doing = match task {
            Task::Measuring(axis) => format!("Measuring {}, {} of 4.", AXES[axis], axis + 1),
            Task::TryingGains => {
                "Trying gains. It may shake for a moment, and then tries less.".into()
            }
            Task::Showing(axis) => format!("Watch {}.", MOTIONS[axis].0),
            Task::Returning => "Going back.".into(),
        };
        let panel = &mut *self.panel;
        panel.show(Page { title: TITLE.into(), rows: wrapped(&doing), footer: "Any button stops" });
        self.cutter.run(
            |now| Ok(step(now)),
            |gauges, battery| {
                while !gauges.has_ended() {
                    gauges.measure(battery);
                    if let Some(Event::Pressed(_)) = panel.event(PATIENCE)? {
                        return Err(stopped());
                    }
                }
                Ok(())
            },
        )
    }

    fn announce(&mut self, axis: usize) -> Result<(), Fault> {
        let (thing, name) = (MOTIONS[axis].0, AXES[axis]);
        let text = format!(
            "Stand with +x to your right. Watch {thing}, and see which way {name} moves it."
        );
        let choice = self.panel.choose(TITLE, &text, &["Move it", STOP])?;
        if choice == 0 { Ok(()) } else { Err(stopped()) }
    }

    fn ask_direction(&mut self, axis: usize) -> Result<Answer, Fault> {
        let (thing, way) = MOTIONS[axis];
        // Pressing Centre again without looking must not confirm anything.
        let choices = ["Show me again", "Yes", "No, the opposite way", "No, something else moved"];
        match self.panel.choose(TITLE, &format!("Did {thing} go {way}?"), &choices)? {
            0 => Ok(Answer::ShowAgain),
            1 => Ok(Answer::AsExpected),
            2 => Ok(Answer::OtherWay),
            _ => {
                let (name, port) = (AXES[axis], self.cutter.ev3.motors[axis].port);
                let message = format!("the motor on port {port} is not the {name} motor");
                Err(Fault::new(message, "change the cables over, and calibrate again"))
            }
        }
    }
}
