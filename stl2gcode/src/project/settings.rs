//! From a project, with the profile and the plan that it names, to the settings of the stages.

use std::error::Error;
use std::path::Path;

use gcode_spec::{Machine, Towers};

use super::file::text_in;
use super::rules::value;
use super::{Along, Project, Unit, values};
use crate::job::{
    Airframe, Axis, Cutter, Fittings, Plan, Planning, Routing, Settings, Size, Spar, Stock,
    TOLERANCE, Warning, Way, check_start, read_plan,
};
use crate::model::{Files, name};
use crate::ruled::{Fitting, Kerf};

/// A longer wire sags and lags too much for most cutters, in millimetres.
const LONGEST_BLOCK: f64 = 600.0;

pub(crate) struct Resolved {
    pub(crate) settings: Settings,
    /// The plan that was given, and its text.
    pub(crate) given: Option<(Plan, String)>,
}

impl Project {
    /// Its own values over the profile's over the defaults. `title` is the model's in the sheets.
    pub(crate) fn resolve(
        &self,
        title: &str,
        files: &dyn Files,
    ) -> Result<Resolved, Box<dyn Error>> {
        self.validate()?;
        let given = self.plan.as_deref().map(|file| given_plan(file, files)).transpose()?;
        let cutter = self.cutter(files)?;
        let mut doubts = cutter.doubts();
        let Cutter { machine, speed: asked, .. } = &cutter;
        doubts.extend(machine.max_face_speed.filter(|limit| asked > limit).map(|limit| {
            Warning::SpeedPastLimit { asked: *asked, limit, machine: machine.name.clone() }
        }));
        let way = self.way(given.as_ref().map(|(plan, _)| plan), machine, &mut doubts)?;
        let spar = |(text, number): (&String, usize)| {
            value("spar", values::spar(text)).map(|(diameter, course)| Spar {
                fitting: Fitting::Spar(number),
                diameter,
                shape: None,
                course,
            })
        };
        let settings = Settings {
            name: title.into(),
            airframe: Airframe {
                nose: self.nose,
                up: self.up,
                origin: self.origin,
                is_needed: false,
                is_bare: self.bare || way.given().is_some_and(|plan| plan.is_bare),
                keep: self.keep.iter().flat_map(values::pieces).collect(),
            },
            planning: Planning {
                size: self.size(way.given()),
                axis: self.axis.and_then(|axis| Axis::ALL.get(axis as usize).copied()),
                seeks_axis: self.axis == Some(Along::Best),
                is_tied: self.layers.is_some(),
                way,
                turn: None,
                bearing: None,
            },
            fit: self.fit.unwrap_or_default(),
            mirror: self.mirror,
            skin: self.skin.filter(|&depth| depth > 0.0),
            spars: self.spar.iter().zip(1..).map(spar).collect::<Result<_, _>>()?,
            fittings: Fittings {
                cavities: self.cavity.clone(),
                hatches: self.hatch.clone(),
                joiners: self.joiner.clone(),
                hinges: self.hinge.clone(),
                servos: self.servo.clone(),
                masses: self.mass.clone(),
                balance: self.balance,
                density: self.density,
            },
            wall: self.wall,
            copies: self.copies.unwrap_or(1),
            dowels: self.dowels,
            layers: value("layers", self.layers.as_deref().map(values::layers).transpose())?,
            routing: Routing {
                parts_per_sheet: self.parts_per_sheet,
                tabs: self.tabs,
                beds: self.beds,
            },
            max_error: self.max_error,
            accept: self.accept.clone(),
            cutter,
            doubts,
        };
        Ok(Resolved { settings, given })
    }

    pub(crate) fn cutter(&self, files: &dyn Files) -> Result<Cutter, Box<dyn Error>> {
        let named = self.machine.as_deref().unwrap_or(Path::new("ev3"));
        self.cutter_on(Machine::open(named, |path| files.open(path))?)
    }

    /// Its own values over those of this profile, whichever it names.
    pub(crate) fn cutter_on(&self, mut machine: Machine) -> Result<Cutter, Box<dyn Error>> {
        machine.towers = self.towers.or(machine.towers);
        machine.axes = self.letters()?.unwrap_or(machine.axes);
        machine.max_wire_growth = self.max_growth.or(machine.max_wire_growth);
        machine.sheet = self.sheet.unwrap_or(machine.sheet);
        machine.is_ready()?;
        check_start(&machine)?;
        let profile = Cutter::new(machine);
        Ok(Cutter {
            kerf: self.kerf.map_or(profile.kerf, |width| Kerf::new(width, &[])),
            speed: self.speed.unwrap_or(profile.speed),
            max_tilt: self.max_tilt.unwrap_or(profile.max_tilt),
            machine: profile.machine,
        })
    }

    /// A plan that is `given` has one too.
    fn size(&self, given: Option<&Plan>) -> Size {
        let unit = self.units.map(Unit::millimetres);
        let sizes = [
            self.span.map(Size::Span),
            self.length.map(Size::Length),
            self.scale.map(Size::Scale),
            unit.map(Size::Unit),
        ];
        sizes
            .into_iter()
            .flatten()
            .next()
            .or(given.map(|plan| Size::Scale(plan.scale)))
            .unwrap_or(Size::Unstated)
    }

    fn way(
        &self,
        given: Option<&Plan>,
        machine: &Machine,
        doubts: &mut Vec<Warning>,
    ) -> Result<Way, Box<dyn Error>> {
        let mut stock =
            given.filter(|_| self.stock.is_empty()).map_or(&self.stock, |plan| &plan.stock).clone();
        stock.sort_by(f64::total_cmp);
        stock.dedup();
        let Some(&thinnest) = stock.first() else {
            let way = if self.in_place { Way::InPlace } else { Way::Equal };
            return Ok(way(self.thickness.or(machine.thickness)));
        };
        let longest_block = self.longest_block(machine)?;
        machine.clear_planes(thinnest)?;
        let (thicknesses, unused): (Vec<_>, _) =
            stock.into_iter().partition(|&mm| machine.clear_planes(mm).is_ok());
        doubts.extend(decimal_comma(&self.stock));
        doubts.extend((!unused.is_empty()).then_some(Warning::StockUnused { thicknesses: unused }));
        let tolerance = self.tolerance.or(given.map_or(Some(TOLERANCE), |plan| plan.tolerance));
        Ok(Way::FromStock(Stock {
            thicknesses,
            tolerance,
            longest_block,
            given: given.cloned().map(Box::new),
        }))
    }

    fn longest_block(&self, machine: &Machine) -> Result<f64, String> {
        let between_towers = machine.towers.map(Towers::thickest);
        let most = [machine.max_thickness, between_towers].into_iter().flatten();
        let most = if machine.ev3.is_some() { 0.0 } else { most.fold(f64::INFINITY, f64::min) };
        match self.blocks {
            None => Ok(most.min(LONGEST_BLOCK)),
            Some(asked) if asked <= most => Ok(asked),
            Some(_) if most == 0.0 => Err(format!(
                "the {} machine drives its sheet with wheels, and takes no blocks; leave out --blocks",
                machine.name
            )),
            Some(asked) => Err(format!(
                "--blocks {asked} is more than the {most} mm that the {} machine takes; give that or less",
                machine.name
            )),
        }
    }
}

fn given_plan(file: &Path, files: &dyn Files) -> Result<(Plan, String), String> {
    let text = text_in(file, files, "plan")?;
    Ok((read_plan(&text).map_err(|error| format!("{}, {error}", name(file)))?, text))
}

/// A single digit after a larger whole number, as in 12,5. People list their foam from the thinnest.
fn decimal_comma(stock: &[f64]) -> Option<Warning> {
    let is_one = |two: &&[f64]| two[1] < two[0].min(10.0) && two.iter().all(|mm| mm.fract() == 0.0);
    stock
        .windows(2)
        .find(is_one)
        .map(|two| Warning::DoubtfulStock { whole: two[0], fraction: two[1] })
}

impl Settings {
    /// For a model that was brought to millimetres from the unit that its file `declared`.
    pub(crate) fn in_declared_unit(&mut self, declared: f64) {
        match &mut self.planning.size {
            size @ Size::Unstated => *size = Size::Unit(1.0),
            Size::Unit(given) => {
                let warning = Warning::UnitOverridden { declared, given: *given };
                self.doubts.extend((*given != declared).then_some(warning));
                *given /= declared;
            }
            Size::Length(_) | Size::Span(_) | Size::Scale(_) => {}
        }
    }
}
