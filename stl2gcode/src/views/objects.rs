//! What a model's file holds, in words.

use nalgebra::Vector3;

use super::words::counted;
use crate::model::{Model, some_of};

/// A line for each named object, and one for the whole.
pub(crate) fn object_table(model: &Model) -> String {
    let listed = model.objects.listed(&model.mesh);
    let mut rows: Vec<_> = listed
        .iter()
        .map(|object| ("  ".repeat(object.depth) + object.name, object.facets, object.size))
        .collect();
    let (low, high) = model.mesh.bounds();
    rows.push(("(whole model)".into(), model.facets, high - low));

    let width = rows.iter().map(|(name, ..)| name.chars().count()).max().unwrap_or(0);
    let unit = if model.unit.is_some() { "mm" } else { "the file's unit" };
    let mut table =
        format!("{:<width$} {:>9}  size along x, y and z, in {unit}\n", "object", "facets");
    for (name, facets, size) in rows {
        table += &format!("{name:<width$} {facets:>9}  {}\n", size_of(size));
    }
    table
}

/// The summary's line that names what is cut, where there is a choice or one was made.
pub(crate) fn object_line(model: &Model, was_chosen: bool) -> Option<String> {
    let names = some_of(&model.objects.names());
    match (was_chosen, model.objects.are_several()) {
        (true, _) => Some(format!("objects  {names}")),
        (false, true) => Some(format!("objects  {names}; choose with --only or --without")),
        (false, false) => None,
    }
}

/// As in "12 facets, 10 x 10 x 25.4 mm".
pub(crate) fn model_in_brief(model: &Model) -> String {
    let (low, high) = model.mesh.bounds();
    let unit = if model.unit.is_some() { " mm" } else { "" };
    format!("{}, {}{unit}", counted(model.mesh.facets.len(), "facet"), size_of(high - low))
}

/// To six figures of the longest side, since the unit may be anything.
fn size_of(size: Vector3<f64>) -> String {
    let decimals = (5.0 - libm::log10(size.max()).floor()).clamp(0.0, 12.0) as usize;
    let side = |side: &f64| format!("{side:.decimals$}").parse().unwrap_or(*side).to_string();
    size.iter().map(side).collect::<Vec<_>>().join(" x ")
}
