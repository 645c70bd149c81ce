//! The words for parts that come off the machine unlike the model, and need work by hand.

/// "part 01a is" or "parts 01a, 02a are".
fn subject(parts: &[String]) -> String {
    match parts {
        [part] => format!("part {part} is"),
        _ => format!("parts {} are", parts.join(", ")),
    }
}

pub(super) fn upright(parts: &[String]) -> String {
    format!(
        "{} cut upright, since the wire would ruin a closer fit; shape the sides by hand, or use \
         thinner foam",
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
