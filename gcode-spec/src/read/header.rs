//! Settling what a program means, from flags, its own comments and the machine, in that order.

use crate::axes::Axes;
use crate::cords::Cords;
use crate::diagnostic::Diagnostic;
use crate::dialect::{DwellUnit, FeedRule};
use crate::facts::Facts;
use crate::firmware::RunningHeat;
use crate::machine::{Machine, Towers};
use crate::wire::Planes;

/// What a message calls the machine of a header that gives towers and no name.
const UNNAMED: &str = "two-tower";

/// What the user says about a file, which goes before what the file or the machine says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overrides {
    /// From `--axes`.
    pub axes: Option<Axes>,
    /// From `--planes`.
    pub planes: Option<Planes>,
}

/// What is known of a program before its first move. Millimetres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// From the overrides, our header, LinuxCNC's preview comments or the machine's towers.
    /// Without them, the slope of a leaning wire is not known.
    pub planes: Option<Planes>,
    /// Of the foam, which lies between z = 0 and here.
    pub thickness: Option<f64>,
    /// The kerf that the path allows for.
    pub kerf: Option<f64>,
    /// What the program cuts.
    pub title: Option<String>,
    /// The limits of the machine that it was written for, as far as it says.
    pub machine: Option<Machine>,
}

impl Header {
    /// Of a program that is to be written.
    pub fn new(title: &str, planes: Planes, thickness: f64, kerf: f64) -> Header {
        let (planes, thickness, kerf) = (Some(planes), Some(thickness), Some(kerf));
        Header { planes, thickness, kerf, title: Some(title.into()), machine: None }
    }

    /// The name of the machine that it was written for, if it gives one.
    pub fn machine_name(&self) -> Option<&str> {
        self.machine.as_ref().map(|own| own.name.as_str()).filter(|&name| name != UNNAMED)
    }
}

/// What is amiss in a program that can still be read.
#[derive(Default)]
pub(super) struct Doubts {
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) objections: Vec<Diagnostic>,
    pub(super) left_hot: Option<Diagnostic>,
}

/// What a program means but G-code does not say.
#[derive(Clone, Copy)]
pub(super) struct Conventions {
    pub(super) axes: Axes,
    pub(super) feed_rule: FeedRule,
    pub(super) dwell_unit: DwellUnit,
    /// Of each axis in G0, in mm/s.
    pub(super) rapid_speed: [f64; 4],
    /// Of a move that has neither a motion code nor a feed, in mm/s.
    pub(super) bare_speed: f64,
    /// M67 and M68 set the wire's power.
    pub(super) analog_heat: bool,
    /// The M codes that switch the wire on and off, which need not be M3 and M5.
    pub(super) heat_codes: Option<[f64; 2]>,
}

/// What is known from outside the file.
pub(super) struct Given {
    overrides: Overrides,
    machine: Conventions,
    towers: Option<Towers>,
    cords: Option<Cords>,
    /// The letters of a controller that, unlike this reader, knows no others.
    controller_axes: Option<Axes>,
    /// The profile's `start` and `end`, where a controller runs them rather than this reader.
    pub(super) own_lines: Vec<String>,
}

impl Given {
    pub(super) fn new(machine: &Machine, overrides: Overrides) -> Given {
        let conventions = Conventions {
            axes: machine.axes,
            feed_rule: machine.gcode.feed_rule,
            dwell_unit: machine.gcode.dwell_unit,
            rapid_speed: machine.top_speed.unwrap_or([machine.speed; 4]),
            bare_speed: machine.speed,
            analog_heat: machine.running_heat() == Some(RunningHeat::AnalogOutput),
            heat_codes: machine.gcode.heat_codes(),
        };
        let own_lines = machine.gcode.start.iter().chain(&machine.gcode.end);
        Given {
            own_lines: own_lines.filter(|_| machine.ev3.is_none()).cloned().collect(),
            overrides,
            machine: conventions,
            towers: machine.towers,
            cords: machine.cords,
            controller_axes: machine.has_towers().then_some(machine.axes),
        }
    }

    pub(super) fn conventions(&self, facts: &Facts) -> Conventions {
        Conventions {
            axes: self.overrides.axes.or(facts.axes).unwrap_or(self.machine.axes),
            feed_rule: facts.feed_rule.unwrap_or(self.machine.feed_rule),
            dwell_unit: facts.dwell_unit.unwrap_or(self.machine.dwell_unit),
            analog_heat: facts.analog_heat || self.machine.analog_heat,
            heat_codes: facts.heat_codes.or(self.machine.heat_codes),
            ..self.machine
        }
    }

    /// The cords whose lengths the program's axes are: its header's, or else the machine's.
    pub(super) fn cords(&self, facts: &Facts) -> Result<Option<Cords>, &'static str> {
        if facts.ours { facts.cords() } else { Ok(self.cords) }
    }

    /// That a controller would move this machine otherwise than the header says.
    fn other_cords(&self, facts: &Facts) -> Option<&'static str> {
        let numbers = |cords: Cords| [cords.xy, cords.uv].into_iter().flatten().flatten();
        match (self.controller_axes.and(self.cords(facts).ok())?, self.cords) {
            (Some(own), Some(machines)) => numbers(own)
                .zip(numbers(machines))
                .any(|(a, b)| (a - b).abs() > 0.001)
                .then_some("the file was written for cords with other anchors than this machine's"),
            (Some(_), None) => Some("the file was written for cords, and this machine has none"),
            (None, Some(_)) => Some("the file was not written for cords, which this machine has"),
            (None, None) => None,
        }
    }

    pub(super) fn header(
        &self,
        facts: &Facts,
        file: &str,
        Doubts { warnings, objections, .. }: &mut Doubts,
    ) -> Result<Header, Diagnostic> {
        // Nothing says where centred foam begins if its thickness is not known.
        let tower_planes = self.towers.and_then(|towers| {
            Some(towers.planes(facts.thickness.or((!towers.is_centred).then_some(0.0))?))
        });
        let planes_of = |[xy_z, uv_z]: [Option<f64>; 2]| Planes::checked(xy_z?, uv_z?);
        let stated = planes_of(facts.heights);
        if stated.is_none() && facts.heights != [None; 2] && self.overrides.planes.is_none() {
            let message = "the header does not give two different heights xy_z and uv_z";
            return Err(Diagnostic::new(file, message, "correct it, or give --planes XY_Z,UV_Z"));
        }
        let differ =
            |a: Planes, b: Planes| (a.xy_z - b.xy_z).abs() + (a.uv_z - b.uv_z).abs() > 0.001;
        let mut warn = |message: String| warnings.push(Diagnostic::new(file, message, ""));
        let remedy = "compile it again for this machine";
        let mut object = |message: String| objections.push(Diagnostic::new(file, message, remedy));
        if let Some(own @ Planes { xy_z, uv_z }) = stated {
            let written = format!("the file was written for the planes {xy_z},{uv_z}");
            match (self.overrides.planes, tower_planes) {
                (Some(flag), _) if differ(own, flag) => {
                    warn(format!("{written}, not for --planes"))
                }
                (None, Some(towers)) if differ(own, towers) => {
                    object(format!("{written}, which are not those of this machine's towers"));
                }
                _ => {}
            }
        }
        if let Some(own) = facts.axes.filter(|&own| own != self.conventions(facts).axes) {
            warn(format!("the file was written for the axes {own}, not for --axes"));
        } else if let (Some(own), None) = (facts.axes, self.overrides.axes)
            && let Some(letters) = self.controller_axes.filter(|&letters| letters != own)
        {
            object(format!(
                "the file was written for the axes {own}, and this machine has {letters}"
            ));
        }
        self.other_cords(facts).into_iter().for_each(|message| object(message.into()));
        let planes = self.overrides.planes.or(stated).or(planes_of(facts.preview_heights));
        Ok(Header {
            planes: planes.or(tower_planes),
            thickness: facts.thickness,
            kerf: facts.kerf,
            title: facts.title.clone(),
            machine: own_machine(facts, stated),
        })
    }
}

/// A header that names no machine still shows whether it had towers, by its planes.
fn own_machine(facts: &Facts, planes: Option<Planes>) -> Option<Machine> {
    let faces = facts.thickness.map(|uv_z| Planes { xy_z: 0.0, uv_z });
    let mut machine = facts.machine.clone().or_else(|| {
        let mut towers = Machine::of_header(UNNAMED);
        towers.needs_towers = true;
        planes.zip(faces).is_some_and(|(planes, faces)| planes != faces).then_some(towers)
    })?;
    machine.axes = facts.axes.unwrap_or_default();
    machine.cords = facts.cords().ok().flatten();
    Some(machine)
}
