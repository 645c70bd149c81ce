//! The words for parts that come off the machine unlike the model, and need work by hand.

use super::words::counted;
use crate::job::{Cure, LeftOut};

/// A warning names this many things, and counts the rest.
const NAMED: usize = 4;

fn some_of(things: impl ExactSizeIterator<Item = String>, between: &str) -> String {
    let more = things.len().saturating_sub(NAMED);
    let rest = (more > 0).then(|| format!("and {more} more"));
    things.take(NAMED).chain(rest).collect::<Vec<_>>().join(between)
}

/// "part 01a is" or "parts 01a, 02a are".
fn subject(parts: &[String]) -> String {
    match parts {
        [part] => format!("part {part} is"),
        _ => format!("parts {} are", parts.join(", ")),
    }
}

pub(super) fn voids(voids: &[LeftOut]) -> String {
    let place = |&LeftOut { layer, area_mm2, heights, .. }: &LeftOut| {
        let [from, to] = heights.unwrap_or_default();
        format!(
            "layer {layer}, from {from:.0} to {to:.0} mm above its lower face, {area_mm2:.0} mm² across"
        )
    };
    format!(
        "left out {} that the wire cannot open (a window or pocket across its way); the outline is \
         kept, so cut there by hand: {}",
        counted(voids.len(), "void"),
        some_of(voids.iter().map(place), "; ")
    )
}

pub(super) fn upright(parts: &[String]) -> String {
    format!(
        "{} cut upright, since the wire would ruin a closer fit; shape the sides by hand, or use \
         thinner foam",
        subject(parts)
    )
}

pub(super) fn lost(parts: &[String]) -> String {
    format!(
        "{} left out, since every cut that was tried would come off the machine in pieces or \
         damaged; fill the place by hand, or use a smaller --kerf or thinner foam",
        subject(parts)
    )
}

pub(super) fn unpierced(parts: &[String], is_solid: bool) -> String {
    let (how, remedy) = match is_solid {
        true => ("left solid", "hollow and drill by hand, or give a thicker --wall"),
        false => ("not bored", "drill for spars and dowels after gluing"),
    };
    format!("{} {how}, since the holes would ruin the cut; {remedy}", subject(parts))
}

pub(super) fn poor_fit(parts: &[(String, f64, f64)], cure: Option<Cure>) -> String {
    let one = |(name, share, mean): &(String, f64, f64)| {
        let share = if *share < 1.0 { format!("{:.0}%", 100.0 * share) } else { "mostly".into() };
        format!("{name} is {share} wrong and {mean:.1} mm out on average")
    };
    let remedy = match cure {
        Some(Cure { remedy, mean, only }) => {
            let what = only.map_or(String::new(), |count| {
                format!(" in the {} that fit worst", counted(count, "layer"))
            });
            format!("with {remedy}, no part{what} is that far out, and the worst is {mean:.2} mm")
        }
        None => "no thinner sheet or further tilt that was tried mends that, so finish the shape by hand".into(),
    };
    format!(
        "{} far from the model: {}; {remedy}",
        if parts.len() == 1 { "1 part is".into() } else { format!("{} parts are", parts.len()) },
        some_of(parts.iter().map(one), ", ")
    )
}
