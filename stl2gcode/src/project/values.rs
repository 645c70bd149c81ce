//! Reads and checks single values. Whoever calls puts the name of the flag or the key before an error.

use std::ops::RangeInclusive;

use crate::job::{Axis, Course, Keep, LayerSet};

/// The geometry's integer grid reaches 50 m, so no length may come near that.
const LONGEST_MM: f64 = 20_000.0;

/// The least and the most that a value may be, and its unit.
#[derive(Clone, Copy)]
pub(crate) struct Range(f64, f64, &'static str);

/// Nothing under a tenth of a millimetre can be made of foam.
pub(super) const LENGTH: Range = Range(0.1, LONGEST_MM, "mm");
pub(crate) const LENGTH_OR_NONE: Range = Range(0.0, LONGEST_MM, "mm");
pub(super) const SHEET: Range = Range(1.0, LONGEST_MM, "mm");
pub(super) const SCALE: Range = Range(1e-9, 1e9, "times");
pub(crate) const TOLERANCE: Range = Range(0.001, 100.0, "mm");
/// From light glass to thick sheeting.
pub(crate) const SKIN: Range = Range(0.0, 100.0, "mm");
/// A narrower bridge is melted through by the ends of the cuts on either side.
pub(crate) const TAB: Range = Range(0.5, LONGEST_MM, "mm");
/// Shallower differences are not listed.
pub(crate) const ERROR: Range = Range(crate::job::PLAIN, LONGEST_MM, "mm");
pub(crate) const KERF: Range = Range(0.0, 20.0, "mm");
pub(crate) const SPEED: Range = Range(0.01, 1000.0, "mm a second");
pub(crate) const TILT: Range = Range(0.0, 85.0, "degrees from upright");
/// From the lightest polystyrene to hard wood.
pub(crate) const DENSITY: Range = Range(5.0, 1000.0, "kg/m³");
/// A canard balances ahead of its wing.
pub(crate) const BALANCE: Range = Range(-1.0, 1.0, "of the chord, as in 0.28 for 28%");
pub(super) const STATION: Range = Range(-LONGEST_MM, LONGEST_MM, "mm");
/// Nothing shorter is a hatch or a joiner.
pub(super) const HATCH: Range = Range(10.0, LONGEST_MM, "mm");
pub(super) const SERVO: Range = Range(2.0, 200.0, "mm");
pub(super) const SHARE: Range = Range(0.0, 1.0, "of the way to the tip");
pub(super) const INNER_SHARE: Range = Range(0.05, 0.9, "of the chord");
/// Past that, the bevels of a free surface would be longer than the foam is thick.
pub(super) const THROW: Range = Range(1.0, 60.0, "degrees");
/// A thinner one melts, and a thicker one breaks before it bends.
pub(super) const HINGE_SKIN: Range = Range(0.5, 5.0, "mm");
pub(super) const GRAMS: Range = Range(0.1, 1e6, "g");
const PLACE: Range = Range(-1e9, 1e9, "mm");
pub(super) const COORDINATE: Range = Range(-1e12, 1e12, "units");

impl Range {
    pub(super) fn check(self, value: f64) -> Result<f64, String> {
        let Range(least, most, unit) = self;
        let fits = (least..=most).contains(&value);
        fits.then_some(value).ok_or_else(|| format!("must be from {least} to {most} {unit}"))
    }

    fn read(self, text: &str) -> Result<f64, String> {
        self.check(number(text)?)
    }

    pub(crate) fn parser(self) -> impl Fn(&str) -> Result<f64, String> + Clone {
        move |text| self.read(text)
    }
}

fn number(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        _ if text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) => {
            Err("write a number with a decimal point, and no comma".into())
        }
        _ => Err("give a number, with no unit".into()),
    }
}

/// The millimetres in a length that was typed with its unit.
fn converted(text: &str) -> Option<f64> {
    let units = [("mm", 1.0), ("cm", 10.0), ("m", 1000.0), ("in", 25.4), ("\"", 25.4)];
    let (digits, factor) =
        units.into_iter().find_map(|(unit, factor)| Some((text.strip_suffix(unit)?, factor)))?;
    Some((number(digits).ok()? * factor * 1e3).round() / 1e3)
}

pub(crate) fn length(text: &str) -> Result<f64, String> {
    LENGTH.read(text).map_err(|remedy| match converted(text) {
        Some(millimetres) => format!("{remedy}: in millimetres it is {millimetres}"),
        None => remedy,
    })
}

pub(crate) fn scale(text: &str) -> Result<f64, String> {
    let factor = match text.split_once([':', '/']) {
        Some((model, original)) => number(model)? / number(original)?,
        None => number(text)?,
    };
    SCALE.check(factor).map_err(|_| "must be a factor above 0, such as 0.05 or 1:20".into())
}

pub(crate) fn count(text: &str) -> Result<usize, String> {
    text.trim().parse().ok().filter(|&n| n > 0).ok_or("give a whole number, 1 or more".into())
}

pub(crate) fn sheet(text: &str) -> Result<[f64; 2], String> {
    let (width, height) = text
        .split_once(['x', 'X', '×', '*'])
        .ok_or("give width and height in mm, as in 600x200")?;
    Ok([SHEET.read(width)?, SHEET.read(height)?])
}

fn triple(text: &str) -> Option<[f64; 3]> {
    text.split(',')
        .map(|own| COORDINATE.read(own).ok())
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

pub(crate) fn direction(text: &str) -> Result<[f64; 3], String> {
    let name = text.trim().to_lowercase();
    let (sign, letter) =
        name.strip_prefix('-').map_or((1.0, name.trim_start_matches('+')), |rest| (-1.0, rest));
    let named = Axis::ALL.map(|axis| if axis.to_string() == letter { sign } else { 0.0 });
    pointing(triple(text).unwrap_or(named))
}

pub(super) fn pointing(way: [f64; 3]) -> Result<[f64; 3], String> {
    let is_one = way.iter().all(|&own| COORDINATE.check(own).is_ok())
        && way.iter().any(|own| own.abs() > 1e-9);
    is_one.then_some(way).ok_or(
        "give an axis with its sign, as in +x or -z, or three numbers, as in 0.6,0.8,0".into(),
    )
}

/// Text that is three numbers is a point, and any other is names with commas between.
pub(super) fn pieces(keep: &Keep) -> Vec<Keep> {
    let Keep::Name(text) = keep else { return vec![keep.clone()] };
    let names = || text.split(',').map(|name| Keep::Name(name.trim().into())).collect();
    triple(text).map_or_else(names, |point| vec![Keep::Point(point)])
}

pub(super) fn layers(text: &str) -> Result<LayerSet, String> {
    text.split(',').map(layer_range).collect::<Result<_, _>>().map(LayerSet)
}

fn layer_range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (count(first), count(last)) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(first), Ok(last)) => Err(format!("give the lower layer first: {last}-{first}")),
        _ => Err("give layers or ranges, counted from 1, as in 8-14 or 3,7,12".into()),
    }
}

/// Its diameter and its course.
pub(super) fn spar(text: &str) -> Result<(f64, Course), String> {
    const FORM: &str = "give the diameter and two coordinates in mm, as in 6@0,-12.5; or the \
                        diameter and two points, as in 6@60,0,0:80,30,600";
    let (diameter, at) = text.split_once('@').ok_or(FORM)?;
    let place = |text: &str| text.split(',').map(|mm| PLACE.read(mm)).collect();
    let places: Vec<Vec<f64>> = at.split(':').map(place).collect::<Result<_, _>>()?;
    let course = match places.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
        [&[a, b]] => Course::Along([a, b]),
        [from, to] if from == to => return Err("give two points that differ".into()),
        [&[x, y, z], &[u, v, w]] => Course::Between([[x, y, z], [u, v, w]].map(Into::into)),
        _ => return Err(FORM.into()),
    };
    Ok((length(diameter)?, course))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compound_values_are_read_in_the_order_written() {
        assert_eq!(sheet("1200x600"), Ok([1200.0, 600.0]));
        assert_eq!(spar("6@-1,2.5"), Ok((6.0, Course::Along([-1.0, 2.5]))));
        assert_eq!(scale("1:20"), Ok(0.05));
        assert_eq!(layers("8-14, 3"), Ok(LayerSet(vec![8..=14, 3..=3])));
    }
}
