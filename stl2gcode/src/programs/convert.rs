//! A program for another machine: the same cut on both faces of the foam, at the same speeds.

use gcode_spec::{Diagnostic, Machine, Planes, Towers, Wire};

use super::course::Course;
use super::original::Original;
use super::write::{Unwritable, Written};
use crate::job::{Cutter, Warning, ruling_of, wire_of};
use crate::sheets::MOST_HELD_BACK;

/// Towers magnify the rounding of a file's last digit. A move that passes the end of the travel by
/// fewer millimetres than this is taken back to it.
const ROUNDING_AT_TOWERS: f64 = 0.02;

/// A heat suits speeds up to this many times the profile's, and down to as many times less.
const SUITED_SPEED: f64 = 1.25;

/// Kerfs that differ by fewer millimetres cannot be told apart with calipers.
const SAME_KERF: f64 = 0.1;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum ConvertError {
    #[error(
        "the wire leans, and the file does not say where its towers stood\n  help: give \
         --from-towers SPAN,GAP; or --from-machine generic, if XY and UV are on the foam's two faces"
    )]
    NoTowers,
    #[error(
        "the wire leans, and the file does not say how thick its foam is\n  help: give --thickness \
         MM, along the wire"
    )]
    NoThickness,
    #[error(
        "foam {thickness} mm thick does not fit between the towers that the file is for\n  help: \
         check --from-towers SPAN,GAP and --thickness"
    )]
    TooThick { thickness: f64 },
    #[error(transparent)]
    Machine(#[from] Diagnostic),
    #[error(transparent)]
    Unwritable(#[from] Unwritable),
}

/// What the user says of the cutter that a program was written for. It goes before its header.
pub(crate) struct Setting<'a> {
    pub(crate) machine: Option<&'a Machine>,
    pub(crate) towers: Option<Towers>,
    pub(crate) thickness: Option<f64>,
}

impl Setting<'_> {
    /// The planes in which the program is given, and the thickness of its foam.
    fn foam(&self, Course { header, .. }: &Course) -> Result<(Planes, f64), ConvertError> {
        let thickness = self.thickness.or(header.thickness).ok_or(ConvertError::NoThickness)?;
        let of_machine = || self.machine?.planes(thickness).ok();
        let planes = self.towers.map(|towers| towers.planes(thickness)).or(header.planes);
        let planes = planes.or_else(of_machine).ok_or(ConvertError::NoTowers)?;
        match self.towers.or(self.machine.and_then(|machine| machine.towers)) {
            Some(_) if planes.xy_z > 0.0 || planes.uv_z < thickness => {
                Err(ConvertError::TooThick { thickness })
            }
            _ => Ok((planes, thickness)),
        }
    }
}

/// `name` is the title, if the program has none.
pub(crate) fn convert(
    Original { mut course, .. }: Original,
    name: &str,
    from: &Setting,
    cutter: &Cutter,
) -> Result<(Written, Vec<Warning>), ConvertError> {
    let mut warnings = Vec::from_iter(may_drop(&course, &cutter.machine));
    if course.leans() {
        let (planes, thickness) = from.foam(&course)?;
        carry_over(&mut course, planes, thickness, &cutter.machine)?;
    } else {
        let thickness = from.thickness.or(course.header.thickness);
        course.header.planes = thickness.map(|mm| cutter.machine.clear_planes(mm)).transpose()?;
        course.header.thickness = thickness;
    }
    course.header.title.get_or_insert_with(|| deunicode::deunicode(name));
    course.moves.iter_mut().for_each(|each| each.heat = 1.0);
    warnings.extend(unsuited(&course, cutter));

    let asked = cutting_seconds(&course);
    let (mut course, lingering) = course.paced(&cutter.machine);
    course.heat_as(cutter);
    warnings.extend(slowed(cutting_seconds(&course) / asked - 1.0, lingering));
    Ok((course.written(cutter, &[])?, warnings))
}

/// Gives each position, which is in `planes`, in those of the machine.
fn carry_over(
    course: &mut Course,
    planes: Planes,
    thickness: f64,
    machine: &Machine,
) -> Result<(), Diagnostic> {
    let (own, travel) = (machine.clear_planes(thickness)?, machine.reach());
    for each in &mut course.moves {
        let to = wire_of(&ruling_of(&each.to, planes, thickness), own, thickness).coordinates();
        each.to = Wire::from_coordinates(std::array::from_fn(|i| {
            let within = travel.map(|travel| to[i].max(travel.min[i]).min(travel.max[i]));
            within.filter(|mm| (mm - to[i]).abs() < ROUNDING_AT_TOWERS).unwrap_or(to[i])
        }));
    }
    (course.header.planes, course.header.thickness) = (Some(own), Some(thickness));
    Ok(())
}

fn cuts(course: &Course) -> impl Iterator<Item = usize> {
    (0..course.moves.len()).filter(|&i| course.moves[i].is_cut && course.moves[i].is_hot)
}

fn cutting_seconds(course: &Course) -> f64 {
    cuts(course).map(|index| course.moves[index].seconds).sum()
}

/// Where the program's speed and kerf are not those that go with the profile's heat.
fn unsuited(course: &Course, cutter: &Cutter) -> Vec<Warning> {
    let speed =
        cuts(course).map(|index| course.travel(index)).sum::<f64>() / cutting_seconds(course);
    let (own, kerf) = (cutter.speed, cutter.kerf.at(speed));
    let is_other = (speed / own).max(own / speed) > SUITED_SPEED;
    let allowed = course.header.kerf.filter(|&allowed| allowed > 0.0);
    let other_kerf = allowed.filter(|allowed| (allowed - kerf).abs() > SAME_KERF);
    let mut all = Vec::from_iter(is_other.then_some(Warning::OtherSpeed { speed, own }));
    all.extend(other_kerf.map(|allowed| Warning::OtherKerf { allowed, kerf }));
    all.extend(Cutter { speed, ..cutter.clone() }.doubts());
    all
}

/// The order of the cuts in a sheet that lay flat takes no account of parts that drop.
fn may_drop(Course { header, .. }: &Course, machine: &Machine) -> Option<Warning> {
    let faces = Planes { xy_z: 0.0, uv_z: header.thickness? };
    (header.planes == Some(faces) && machine.stands()).then_some(Warning::WasLying)
}

/// `longer` is the share by which the cuts take more time.
fn slowed(longer: f64, lingering: f64) -> Option<Warning> {
    match () {
        _ if lingering > MOST_HELD_BACK => Some(Warning::TooSlow { share: lingering }),
        // Less than a percent is the rounding of the times.
        _ => (longer >= 0.01).then_some(Warning::Slowed { longer }),
    }
}
