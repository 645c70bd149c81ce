//! Which of a controller's axes carry the wire. No setting says, but builders keep to a few ways.

use gcode_spec::Axes;

use super::{Drive, SettingsError, each_of};

/// The first of these whose letters the controller has is taken.
const USUAL: [&str; 4] = ["XYUV", "XYUZ", "XYZA", "XYAB"];

/// Whether the second tower's travels are the first one's the other way round. Towers are built alike.
pub(super) fn are_crossed([x, y, u, v]: &[Drive; 4]) -> bool {
    x.travel != y.travel && u.travel == y.travel && v.travel == x.travel
}

/// The letters of the towers out of those that are `known`, what they rest on, and their drives.
pub(super) fn towers(
    known: &str,
    asked: Option<Axes>,
    drive: impl Fn(char) -> Result<Drive, SettingsError>,
) -> Result<(Axes, &'static str, [Drive; 4]), SettingsError> {
    let is_there = |axes: &Axes| axes.letters().iter().all(|&letter| known.contains(letter));
    let usual = || USUAL.iter().filter_map(|letters| letters.parse().ok()).find(is_there);
    let axes = asked.map_or_else(usual, |axes| Some(axes).filter(is_there));
    let axes = axes.ok_or(SettingsError::Letters { known: known.into(), asked })?;
    let (drives, [x, y, u, v]) = (each_of(axes.letters(), drive)?, axes.letters());
    Ok(match String::from_iter([x, y, v, u]).parse() {
        _ if asked.is_some() => (axes, "as you gave them", drives),
        Ok(crossed) if are_crossed(&drives) => {
            (crossed, "paired by their travels", [0, 1, 3, 2].map(|index| drives[index]))
        }
        _ => (axes, "paired in the usual way", drives),
    })
}
