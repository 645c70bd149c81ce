//! The words for a project's fittings.

use std::fmt;

use crate::job::{
    Aircraft, ByHand, Cause, Job, JobFitting, Label, Made, Stowage, Template, Unfit, Warning,
    to_tenths,
};

/// A fitting that has grown by fewer millimetres is as it was asked.
const UNNOTICED: f64 = 0.15;

/// Rounded so that none shows as -0.
fn whole(mm: f64) -> f64 {
    mm.round() + 0.0
}

/// Gives each fitting the words that scripts and the report show.
pub(crate) fn word_fittings(all: &mut [JobFitting]) {
    for fitting in all {
        if let (Some(made), Some(at)) = (&fitting.made, fitting.at) {
            fitting.what = words(made, at);
        }
    }
}

/// Puts before those words what would refuse the job.
pub(crate) fn word_troubles(all: &mut [JobFitting], troubles: &[Warning]) {
    for trouble in troubles {
        let Warning::Fitting { label, .. } = trouble else { continue };
        for fitting in all.iter_mut().filter(|own| own.kind == label.kind && own.name == label.name)
        {
            fitting.what = format!("This would refuse the job: {trouble}. {}", fitting.what);
        }
    }
}

fn words(made: &Made, [x, _, z]: [f64; 3]) -> String {
    let ends = |ends: [f64; 2], longer: f64| {
        let ([from, to], length) = (ends.map(to_tenths), to_tenths(ends[1] - ends[0]));
        let grown = if longer > UNNOTICED {
            format!(", which is {} mm more than was asked, to end on joints", to_tenths(longer))
        } else {
            String::new()
        };
        format!("It is {length} mm long, from x = {from} to {to}{grown}.")
    };
    match *made {
        Made::Cavity { x, longer } => ends(x, longer),
        Made::Hatch { x, longer, opens_cavity } => format!(
            "{} Glue its parts to each other, and not to the body.{}",
            ends(x, longer),
            if opens_cavity { "" } else { " Its seam passes through no cavity, so it opens none." }
        ),
        Made::Joiner { diameter, length, cover, is_short } => format!(
            "A tube of {diameter} mm, {} mm long, at x = {x} and z = {z}, with at least {:.1} mm of foam around it.{}",
            to_tenths(length),
            cover.max(0.0),
            if is_short {
                " It is too short to reach the wings' own parts, so it does not hold them on."
            } else {
                ""
            }
        ),
        Made::Hinge { span, skin, degrees, gap } => {
            let hung = skin.map_or("It is free, so fit hinges on its middle line".into(), |mm| {
                format!("It hangs on {mm} mm of foam, so back that with tape")
            });
            let [from, to] = span.map(whole);
            format!(
                "It runs from {from} to {to} mm out, and swings {}° each way. {hung}. Leave its two ends unglued, and sand {gap} mm off each.",
                to_tenths(degrees)
            )
        }
        Made::Servo { size: [along, across, deep], lead } => {
            let lead = lead.map(|(mm, [x, _, z])| format!(" A channel of {mm} mm for its lead reaches the root at x = {} and z = {}; carry it on from there by hand.", whole(x), whole(z)));
            format!(
                "A pocket of {along} x {across} mm, {deep} mm deep, to cut by hand.{}",
                lead.unwrap_or_default()
            )
        }
        Made::Mass { grams, ref stowage } => format!("{grams} g at x = {}{stowage}", whole(x)),
    }
}

impl fmt::Display for Stowage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Stowage::Given => write!(out, "."),
            Stowage::In(bay) => write!(out, ", in \"{bay}\", balances the aircraft."),
            Stowage::Nowhere => write!(out, " balances the aircraft, which has no bay for it yet."),
            Stowage::Beside { bay, x, grams, ballast_x } => write!(
                out,
                " would balance the aircraft, but no bay is there. In the middle of \"{bay}\", at x = {}, it needs {} g of ballast at x = {}.",
                whole(*x),
                whole(*grams),
                whole(*ballast_x)
            ),
        }
    }
}

pub(super) fn unfit(label: &Label, unfit: &Unfit, at: [f64; 3]) -> String {
    let (what, remedy) = match unfit {
        Unfit::BreaksOut if label.kind == "joiner" => (
            "breaks through the skin".into(),
            "check any x and z that you gave, or make it thinner or shorter",
        ),
        Unfit::BreaksOut => (
            "breaks through the skin".into(),
            "make it smaller there, or move it; if it is meant to open, carry its end out into the air",
        ),
        Unfit::LeadBreaksOut => (
            "has no room for its lead".into(),
            "give a smaller lead, or lead = 0 and cut a groove by hand",
        ),
        Unfit::Meets(other) => {
            (format!("breaks into {other}"), "move one of the two, or make it smaller")
        }
        Unfit::NotMade if label.kind == "hinge" => (
            "is not made".into(),
            "keep it clear of holes and of a thin tip, or give it another chord",
        ),
        Unfit::NotMade => ("is not made".into(), "move it, or use thinner layers there"),
        Unfit::Binds => {
            ("cannot swing through its throw".into(), "give less throw, or make it free")
        }
        Unfit::NoJoint(mm) => (
            format!("ends {mm:.0} mm from the nearest joint"),
            "give thinner stock, or put a joint there in the plan",
        ),
        Unfit::Bent(mm) => {
            (format!("is {mm:.1} mm from straight"), "end its span where the wing bends")
        }
        Unfit::Skin(mm) => (
            format!("has a skin of {mm:.1} mm"),
            "end its span further from the tip, or make it free",
        ),
    };
    let [x, y, z] = at.map(whole);
    format!("{label} {what} at x = {x}, y = {y}, z = {z}; {remedy}")
}

pub(super) fn handwork(
    ByHand { cause, fitting, part, size: [a, b, c], .. }: &ByHand,
    template: &Template,
) -> String {
    let work = match cause {
        Cause::Across => format!("drill {a} mm through {c} mm of {part}"),
        _ => format!("cut a pocket of {a} x {b} mm, {c} mm deep, into {part}"),
    };
    let [first, second] =
        template.distances.each_ref().map(|own| format!("{} mm from its {}", own.mm, own.edge));
    format!(
        "{}: {work} {}, with its middle {first} and {second}",
        fitting.as_deref().unwrap_or_default(),
        template.seen
    )
}

/// The summary's rows.
pub(super) fn rows(job: &Job) -> Vec<(&'static str, String)> {
    let worded = job.fittings.iter().filter(|own| !own.what.is_empty());
    let lines = worded.map(|own| format!("{}: {}", own.name, own.what));
    let mut rows =
        Vec::from_iter(std::iter::once("fittings").chain(std::iter::repeat("")).zip(lines));
    let is_weighed = job.fittings.iter().any(|own| own.kind == "mass");
    if let Some(aircraft @ Aircraft { grams, cg: [x, ..], .. }) =
        job.aircraft.as_ref().filter(|_| is_weighed)
    {
        let rest = super::aircraft::balance(aircraft).unwrap_or_default();
        rows.push(("balance", format!("{} g, at x = {}{rest}", whole(*grams), whole(*x))));
        let is_homeless = |own: &&JobFitting| {
            matches!(
                own.made,
                Some(Made::Mass { stowage: Stowage::Nowhere | Stowage::Beside { .. }, .. })
            )
        };
        rows.extend(job.fittings.iter().filter(is_homeless).map(|own| {
            ("", format!("That holds only once \"{}\" has its place, or its ballast.", own.name))
        }));
    }
    rows
}
