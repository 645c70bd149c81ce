//! The title of a sheet. Every job has a `sheet-01.ngc`, so it says of which model and which foam.

use crate::job::to_microns;

/// The characters of a title that fit the shortest line of any controller.
const LONGEST: usize = 61;

/// `thickness` is along the wire, and differs from the `stock` in a block.
pub(super) fn title(
    model: &str,
    stock: f64,
    thickness: f64,
    [number, count]: [usize; 2],
) -> String {
    let [stock, thickness] = [stock, thickness].map(to_microns);
    let block = if stock == thickness { String::new() } else { format!(" x {thickness}") };
    let rest = format!(", {stock}{block} mm foam, sheet {number} of {count}");
    // A comment holds only ASCII, in which any two names in another script would look the same.
    let name = deunicode::deunicode(model);
    name.chars().take(LONGEST.saturating_sub(rest.len())).chain(rest.chars()).collect()
}
