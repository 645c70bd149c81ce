//! Gives each fitting of a project its place and its solid, in the aircraft's frame.
//!
//! It takes what is asked, the model and its flying surfaces, and knows nothing of layers. It tells
//! the planner where it wants joints, and is then grown to those that it has got.
//!
//! ```text
//! Fittings + Site -> Fitted -stops-> the planner -joints-> Fitted -troubles-> warnings
//! ```

mod cavity;
mod clash;
mod hatch;
mod hinge;
mod joiner;
mod lead;
mod loft;
mod lump;
mod servo;
mod site;
mod stop;
mod surface;

use nalgebra::Point3;

pub(crate) use cavity::Cavity;
pub(crate) use hatch::Hatch;
pub(crate) use hinge::Hinge;
pub(crate) use joiner::Joiner;
pub(crate) use lump::{Lump, Sliced};
pub(crate) use servo::Servo;
pub(crate) use site::Site;
pub(crate) use stop::{Ending, FLUSH, Stop};
pub(crate) use surface::Surface;

use crate::job::{Fittings, Refusal, Warning};
use crate::model::Mesh;
use crate::ruled::Fitting;

/// Left and right count apart among the hinges and the servos.
#[derive(Default)]
pub(crate) struct Fitted {
    pub(crate) cavities: Vec<Cavity>,
    pub(crate) hatches: Vec<Hatch>,
    pub(crate) joiners: Vec<Joiner>,
    pub(crate) hinges: Vec<Hinge>,
    pub(crate) servos: Vec<Servo>,
    surfaces: Vec<Surface>,
}

/// A straight hole that a fitting needs.
#[derive(Clone, Copy)]
pub(crate) struct Rod {
    pub(crate) fitting: Fitting,
    pub(crate) diameter: f64,
    pub(crate) ends: [Point3<f64>; 2],
}

impl Fitted {
    /// Those that are free to move come last, and keep clear of the others.
    pub(crate) fn new(
        asked: &Fittings,
        site: &Site,
        surfaces: Vec<Surface>,
    ) -> Result<Fitted, Refusal> {
        let mut fitted = Fitted::default();
        for own in &asked.cavities {
            fitted.cavities.push(Cavity::new(own, site)?);
        }
        cavity::find_bays(&mut fitted.cavities, site);
        for own in &asked.hatches {
            fitted.hatches.push(Hatch::new(own, site)?);
        }
        for own in &asked.hinges {
            fitted.hinges.extend(Hinge::of_each_side(own, site, &surfaces)?);
        }
        for (own, number) in asked.joiners.iter().zip(1..) {
            let hatches = fitted.hatches.iter().map(|own| &own.lump);
            let others = Vec::from_iter(fitted.holes(site).into_iter().chain(hatches));
            fitted.joiners.push(Joiner::new(own, number, (site, &surfaces), &others)?);
        }
        for (own, number) in asked.servos.iter().zip(1..) {
            for surface in surface::named(&surfaces, &own.surface, &own.label)? {
                let servo =
                    Servo::new(own, number, surface, site, &fitted.holes(site), &fitted.ends())?;
                fitted.servos.push(servo);
            }
        }
        asked.masses.iter().try_for_each(|own| site.refuse_far(own))?;
        Ok(Fitted { surfaces, ..fitted })
    }

    pub(crate) fn opens_cavity(&self, hatch: &Hatch) -> bool {
        self.cavities.iter().any(|own| clash::meeting(&own.lump, &hatch.lump).is_some())
    }

    /// All that takes foam away.
    fn holes<'a>(&'a self, site: &'a Site) -> Vec<&'a Lump> {
        (self.cavities.iter().map(|own| &own.lump))
            .chain(self.hinges.iter().map(|own| &own.lump))
            .chain(self.joiners.iter().map(|own| &own.lump))
            .chain(self.servos.iter().map(|own| &own.lump))
            .chain(&site.spars)
            .collect()
    }

    /// What hollows and dowels keep clear of, besides the cavities.
    pub(crate) fn reserved(&self) -> impl Iterator<Item = &Mesh> {
        (self.hatches.iter().map(|own| &own.lump))
            .chain(self.joiners.iter().map(|own| &own.lump))
            .chain(self.servos.iter().map(|own| &own.lump))
            .flat_map(|lump| &lump.pieces)
            .chain(self.hinges.iter().map(|own| &own.moving))
    }

    pub(crate) fn rods(&self) -> impl Iterator<Item = Rod> {
        let leads = self.servos.iter().flat_map(|own| &own.lead).flat_map(|lead| &lead.bored);
        self.joiners.iter().map(|own| own.rod).chain(leads.copied())
    }

    /// Those of the joiners and the servos that any of the `troubles` names.
    pub(crate) fn rods_in(&self, troubles: &[Warning]) -> Vec<Fitting> {
        let leads =
            self.servos.iter().filter_map(|own| Some((&own.lump, own.lead.as_ref()?.rods[0])));
        let is_named = |lump: &Lump| {
            troubles
                .iter()
                .any(|own| matches!(own, Warning::Fitting { label, .. } if *label == lump.label))
        };
        let all = self.joiners.iter().map(|own| (&own.lump, own.rod)).chain(leads);
        all.filter(|own| is_named(own.0)).map(|own| own.1.fitting).collect()
    }

    /// Those of the joiners, and then those of the hinges, which give way to them.
    fn ends(&self) -> Vec<Stop> {
        let joiners = self.joiners.iter().flat_map(|own| Stop::at_ends(own.rod.ends, Ending::Hole));
        joiners
            .chain(self.hinges.iter().flat_map(|own| Stop::at_ends(own.line.ends, Ending::Hinge)))
            .collect()
    }

    /// Every place at which a joint is wanted.
    pub(crate) fn stops(&self, site: &Site) -> Vec<Stop> {
        let caps = self.cavities.iter().flat_map(|own| own.blind_ends(&self.cavities, site));
        let leads = self.servos.iter().flat_map(|own| &own.lead).filter_map(|lead| lead.stop);
        caps.chain(self.hatches.iter().flat_map(Hatch::stops))
            .chain(self.ends())
            .chain(leads)
            .collect()
    }

    /// Moves the ends of the cavities and the hatches onto joints. `to_joint` gives the way from a stop
    /// outwards to the next, if the layers there lie square to it.
    pub(crate) fn grow(&mut self, site: &Site, to_joint: impl Fn(&Stop) -> Option<f64>) {
        let blind =
            Vec::from_iter(self.cavities.iter().map(|own| own.blind_ends(&self.cavities, site)));
        for (cavity, blind) in self.cavities.iter_mut().zip(blind) {
            cavity.lump.grow(&blind, &to_joint);
        }
        for hatch in &mut self.hatches {
            hatch.lump.grow(&hatch.stops(), &to_joint);
        }
    }

    /// Each that breaks through the skin or into another.
    pub(crate) fn troubles(&self, site: &Site) -> Vec<Warning> {
        let own = (self.cavities.iter().map(|own| own.breakout(site)))
            .chain(self.hatches.iter().map(|own| own.under_limb(site, &self.surfaces)))
            .chain(self.joiners.iter().map(Joiner::breakout))
            .chain(self.servos.iter().map(Servo::breakout));
        let mut all = Vec::from_iter(own.flatten().chain(clash::all(self, site)));
        // The left side would only repeat the right.
        all.dedup_by(|a, b| match (a, b) {
            (
                Warning::Fitting { label, unfit, .. },
                Warning::Fitting { label: other, unfit: its, .. },
            ) => (label, unfit) == (other, its),
            _ => false,
        });
        all
    }
}
