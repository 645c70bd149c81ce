//! Names the fittings of a project file, and holds their values to what could be built.

use std::ops::Range as Span;

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::{Spanned, Table, Value};

use super::Project;
use super::values::{self, Range};
use crate::job::Label;
use crate::job::asked::{Cavity, Hatch, Hinge, Joiner, Mass, MassPlace, Servo};

/// Of one kind. Each is tried against every other.
const MOST: usize = 32;
const MOST_SECTIONS: usize = 200;
const LONGEST_NAME: usize = 60;

const KINDS: [&str; 6] = ["cavity", "hatch", "joiner", "hinge", "servo", "mass"];

/// A fitting has these keys, and so has the project.
const SHARED_KEYS: [&str; 4] = ["span", "length", "mirror", "skin"];

type Tables = Vec<Spanned<IgnoredAny>>;

/// Where each table is in the file's text.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Places {
    cavity: Tables,
    hatch: Tables,
    joiner: Tables,
    hinge: Tables,
    servo: Tables,
    mass: Tables,
}

type Checked = Result<(), String>;

impl Project {
    /// Gives each its label, where `line` words a place. An error has the place of its table.
    pub(super) fn label_fittings(
        &mut self,
        places: &Places,
        line: &dyn Fn(usize) -> String,
    ) -> Result<(), (Span<usize>, String)> {
        label(
            "cavity",
            self.cavity.iter_mut().map(|own| (cavity(own), &own.name, &mut own.label)),
            &places.cavity,
            line,
        )?;
        label(
            "hatch",
            self.hatch.iter_mut().map(|own| (hatch(own), &own.name, &mut own.label)),
            &places.hatch,
            line,
        )?;
        label(
            "joiner",
            self.joiner.iter_mut().map(|own| (joiner(own), &own.name, &mut own.label)),
            &places.joiner,
            line,
        )?;
        label(
            "hinge",
            self.hinge.iter_mut().map(|own| (hinge(own), &own.name, &mut own.label)),
            &places.hinge,
            line,
        )?;
        label(
            "servo",
            self.servo.iter_mut().map(|own| (servo(own), &own.name, &mut own.label)),
            &places.servo,
            line,
        )?;
        label(
            "mass",
            self.mass.iter_mut().map(|own| (mass(own), &own.name, &mut own.label)),
            &places.mass,
            line,
        )
    }
}

/// The kind of a table that is written in one of two ways in which TOML is often mistaken, with the
/// cause and the remedy.
pub(super) fn slip(keys: &Table) -> Option<(&'static str, String, String)> {
    let is_misplaced = |(key, value): &(&String, &Value)| {
        let alone = Table::from_iter([(String::clone(key), Value::clone(value))]);
        !SHARED_KEYS.contains(&key.as_str()) && alone.try_into::<Project>().is_ok()
    };
    KINDS.into_iter().find_map(|kind| match keys.get(kind)? {
        Value::Table(_) => {
            Some((kind, format!("a {kind} has two pairs of brackets"), format!("write [[{kind}]]")))
        }
        tables => {
            let (key, _) = tables
                .as_array()?
                .iter()
                .filter_map(Value::as_table)
                .flatten()
                .find(is_misplaced)?;
            Some((
                kind,
                format!("`{key}` comes after a [[{kind}]], and so would belong to that"),
                "move it above the first table".into(),
            ))
        }
    })
}

/// One without a name is called by its kind, and from the second on by its number too.
fn label<'a>(
    kind: &'static str,
    all: impl Iterator<Item = (Checked, &'a Option<String>, &'a mut Label)>,
    places: &Tables,
    line: &dyn Fn(usize) -> String,
) -> Result<(), (Span<usize>, String)> {
    for (((checked, name, label), place), number) in all.zip(places).zip(1..) {
        let usual = if number == 1 { kind.into() } else { format!("{kind} {number}") };
        let name = name.clone().unwrap_or(usual);
        let is_a_name = (1..=LONGEST_NAME).contains(&name.trim().chars().count())
            && !name.contains(char::is_control);
        require(
            number <= MOST,
            &format!("a project may have {MOST} of these at most; leave some out"),
        )
        .and(require(
            is_a_name,
            &format!("give a name of one line, with 1 to {LONGEST_NAME} letters"),
        ))
        .and(checked)
        .map_err(|why| (place.span(), format!("in this {kind}, {why}")))?;
        *label = Label { kind, name, line: line(place.span().start) };
    }
    Ok(())
}

fn require(holds: bool, otherwise: &str) -> Checked {
    holds.then_some(()).ok_or_else(|| otherwise.into())
}

fn within(key: &str, numbers: &[f64], range: Range) -> Checked {
    numbers
        .iter()
        .try_for_each(|&own| range.check(own).map(drop).map_err(|why| format!("{key} {why}")))
}

fn rising(key: &str, numbers: &[f64], example: &str) -> Checked {
    require(
        matches!(numbers, [a, b] if a < b),
        &format!("{key} must be two numbers with the lesser first, as in {example}"),
    )
}

fn cavity(Cavity { sections, mesh, object, .. }: &Cavity) -> Checked {
    let ways = [!sections.is_empty(), mesh.is_some(), object.is_some()];
    require(
        ways.into_iter().filter(|&is_given| is_given).count() == 1,
        "give one of sections, mesh and object",
    )?;
    require(sections.len() <= MOST_SECTIONS, &format!("give {MOST_SECTIONS} sections at most"))?;
    for (own, number) in sections.iter().zip(1..) {
        within(&format!("the place of section {number}"), &[own.x, own.y, own.z], values::STATION)?;
        within(&format!("the size of section {number}"), &[own.width, own.height], values::LENGTH)?;
        let most = own.width.min(own.height) / 2.0;
        let is_possible = own.corner.is_none_or(|radius| (0.0..=most).contains(&radius));
        require(
            is_possible,
            &format!(
                "the corner of section {number} must be from 0 to {most} mm, which is half its lesser size"
            ),
        )?;
    }
    for (two, number) in sections.windows(2).zip(2..) {
        let [before, x] = [two[0].x, two[1].x];
        require(
            before <= x,
            &format!(
                "section {number} at x = {x} lies ahead of the one before it at x = {before}; list the sections from the nose to the tail"
            ),
        )?;
    }
    let has_length = sections.first().zip(sections.last()).is_none_or(|(a, b)| b.x - a.x >= 1.0);
    require(has_length, "give at least two sections, with 1 mm or more from the first to the last")
}

fn hatch(Hatch { x, above, below, .. }: &Hatch) -> Checked {
    rising("x", x, "[220, 380]")?;
    within("x", x, values::STATION)?;
    within("the length", &[x[1] - x[0]], values::HATCH)?;
    require(above.is_some() != below.is_some(), "give the z of the seam as either above or below")?;
    within("the seam", above.or(*below).as_slice(), values::STATION)
}

fn joiner(Joiner { diameter, length, x, z, .. }: &Joiner) -> Checked {
    within("diameter", &[*diameter], values::LENGTH)?;
    within("length", &[*length], values::HATCH)?;
    within("x", x.as_slice(), values::STATION)?;
    within("z", z.as_slice(), values::STATION)
}

fn hinge(Hinge { span, chord, throw, skin, .. }: &Hinge) -> Checked {
    if let Some(span) = span {
        rising("span", span, "[0.5, 0.95]")?;
        within("span", span, values::SHARE)?;
    }
    within("chord", &[*chord], values::INNER_SHARE)?;
    within("throw", &[*throw], values::THROW)?;
    within("skin", &[*skin], values::HINGE_SKIN)
}

fn servo(Servo { span, size, share, lead, .. }: &Servo) -> Checked {
    require(size.len() == 3, "size must be three numbers, as in [23, 12, 24]")?;
    within("size", size, values::SERVO)?;
    within("span", &[*span], values::SHARE)?;
    within("share", share.as_slice(), values::INNER_SHARE)?;
    within("lead", lead.as_slice(), values::LENGTH_OR_NONE)
}

fn mass(&Mass { grams, x, y, z, .. }: &Mass) -> Checked {
    within("grams", &[grams], values::GRAMS)?;
    within("the place", &[if let MassPlace::At(x) = x { x } else { 0.0 }, y, z], values::STATION)
}
