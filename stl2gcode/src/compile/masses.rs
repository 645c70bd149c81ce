//! Adds the masses to an aircraft's foam, and places those that are to balance it.

use nalgebra::Point3;

use crate::fittings::Cavity;
use crate::job::asked::{Mass, MassPlace};
use crate::job::{
    Aircraft, Fittings, Job, JobFitting, Made, Misplaced, Refusal, Stowage, to_microns, to_tenths,
};

/// The usual centres of gravity for a first flight, as shares of the mean chord: with a tailplane, and
/// without one.
const USUAL: [f64; 2] = [0.28, 0.18];

/// Ballast goes this share of the length within the nose or the tail.
const BALLAST: f64 = 0.05;

/// Until now the aircraft's weight and centre of gravity are of its foam alone.
pub(super) fn add(job: &mut Job, asked: &Fittings, cavities: &[Cavity]) -> Result<(), Refusal> {
    let has = |kind: &str| job.stacks.iter().any(|stack| stack.name.starts_with(kind));
    let usual = (!has("canard")).then(|| USUAL[usize::from(!has("tailplane"))]);
    let Some(aircraft) = job.aircraft.as_mut().filter(|_| !asked.masses.is_empty()) else {
        return Ok(());
    };
    let grams = aircraft.grams + asked.masses.iter().map(|own| own.grams).sum::<f64>();
    let at = |mass: &Mass, free: f64| {
        Point3::new(if let MassPlace::At(x) = mass.x { x } else { free }, mass.y, mass.z)
    };
    let foam = Point3::from(aircraft.cg) * aircraft.grams;
    let centre = |free: f64| {
        asked.masses.iter().fold(foam, |sum, own| sum + at(own, free).coords * own.grams) / grams
    };

    let movable = Vec::from_iter(asked.masses.iter().filter(|own| own.x == MassPlace::Balance));
    let (mut free, mut stowage) = (0.0, Stowage::Given);
    if let Some(Mass { label, .. }) = movable.first() {
        let wing = aircraft.wing.ok_or_else(|| label.refusal(Misplaced::NoWing))?;
        let share =
            asked.balance.or(usual).ok_or_else(|| label.refusal(Misplaced::NoUsualBalance))?;
        let wanted = wing.mac_x + share * wing.mac;
        free = (wanted - centre(0.0).x) / (centre(1.0).x - centre(0.0).x);
        stowage = stowed(free, cavities, aircraft, |x| (centre(x).x - wanted) * grams, wanted);
    }
    (aircraft.grams, aircraft.cg) = (to_microns(grams), centre(free).map(to_microns).into());
    job.fittings.extend(asked.masses.iter().map(|own| match own.x {
        MassPlace::Balance => entry(own, free, stowage.clone()),
        MassPlace::At(x) => entry(own, x, Stowage::Given),
    }));
    Ok(())
}

/// Those whose place is given.
pub(super) fn placed(asked: &Fittings) -> impl Iterator<Item = JobFitting> {
    asked.masses.iter().filter_map(|own| {
        if let MassPlace::At(x) = own.x { Some(entry(own, x, Stowage::Given)) } else { None }
    })
}

fn entry(&Mass { ref label, grams, y, z, .. }: &Mass, x: f64, stowage: Stowage) -> JobFitting {
    JobFitting {
        kind: label.kind.into(),
        name: label.name.clone(),
        at: Some([x, y, z].map(to_tenths)),
        made: Some(Made::Mass { grams, stowage }),
        ..JobFitting::default()
    }
}

/// For masses that balance the aircraft from `free`. With them at another x, it has a `moment` about the
/// place that is `wanted`.
fn stowed(
    free: f64,
    cavities: &[Cavity],
    aircraft: &Aircraft,
    moment: impl Fn(f64) -> f64,
    wanted: f64,
) -> Stowage {
    let away = |bay: &Cavity| {
        let (low, high) = bay.lump.bounds();
        (low.x - free).max(free - high.x)
    };
    let nearest =
        cavities.iter().filter(|own| own.is_bay).min_by(|a, b| away(a).total_cmp(&away(b)));
    let Some(nearest) = nearest else { return Stowage::Nowhere };
    let (bay, (low, high)) = (nearest.lump.label.name.clone(), nearest.lump.bounds());
    if away(nearest) <= 0.0 {
        return Stowage::In(bay);
    }
    let x = low.x.midpoint(high.x);
    let ballast_x = aircraft.length * if moment(x) > 0.0 { BALLAST } else { 1.0 - BALLAST };
    Stowage::Beside { bay, x, grams: moment(x) / (wanted - ballast_x), ballast_x }
}
