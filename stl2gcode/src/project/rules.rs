//! The values that a project may hold, and those that go together.

use gcode_spec::Axes;

use super::values::{self, Range};
use super::{Along, Project};

/// What is wrong with one key.
#[derive(Debug, PartialEq)]
pub(crate) enum Mistake {
    Value { key: &'static str, why: String },
    Conflict { key: &'static str, with: &'static str },
    Needs { key: &'static str, one_of: &'static [&'static str] },
}

/// Each key with those that it cannot be given with.
const CONFLICTS: [(&str, &[&str]); 7] = [
    ("span", &["length", "scale", "units"]),
    ("length", &["scale", "units"]),
    ("scale", &["units"]),
    ("stock", &["thickness", "layers", "in_place"]),
    ("plan", &["thickness", "layers", "in_place"]),
    (
        "in_place",
        &[
            "layers",
            "copies",
            "parts_per_sheet",
            "wall",
            "spar",
            "dowels",
            "span",
            "bare",
            "nose",
            "up",
            "cavity",
            "hatch",
            "joiner",
            "hinge",
            "servo",
            "mass",
        ],
    ),
    ("beds", &["tabs", "in_place", "parts_per_sheet"]),
];

impl Mistake {
    pub(crate) fn key(&self) -> &'static str {
        match self {
            Mistake::Value { key, .. }
            | Mistake::Conflict { key, .. }
            | Mistake::Needs { key, .. } => key,
        }
    }

    /// `named` gives a key as the user has typed it.
    pub(crate) fn worded(&self, named: impl Fn(&str) -> String) -> String {
        let key = named(self.key());
        match self {
            Mistake::Value { why, .. } => format!("invalid value for {key}: {why}"),
            Mistake::Conflict { with, .. } => format!("{key} cannot be used with {}", named(with)),
            Mistake::Needs { one_of, .. } => {
                format!(
                    "{key} needs {}",
                    Vec::from_iter(one_of.iter().map(|own| named(own))).join(" or ")
                )
            }
        }
    }
}

impl Project {
    pub(crate) fn validate(&self) -> Result<(), Mistake> {
        self.validate_numbers()?;
        self.validate_texts()?;
        let given = self.keys();
        for (key, others) in CONFLICTS.into_iter().filter(|(key, _)| given.contains_key(*key)) {
            if let Some(with) = others.iter().find(|other| given.contains_key(**other)) {
                return Err(Mistake::Conflict { key, with });
            }
        }
        if self.in_place && self.axis.is_some_and(|axis| axis != Along::Z) {
            let why = "--in-place cuts a layer that lies flat, along z; leave out --axis".into();
            return Err(Mistake::Value { key: "axis", why });
        }
        if !self.bare && !self.keep.is_empty() {
            return Err(Mistake::Needs { key: "keep", one_of: &["bare"] });
        }
        let is_planned = !self.stock.is_empty() || self.plan.is_some();
        let needy = ["tolerance", "blocks"].into_iter().find(|key| given.contains_key(*key));
        needy
            .filter(|_| !is_planned)
            .map_or(Ok(()), |key| Err(Mistake::Needs { key, one_of: &["stock", "plan"] }))
    }

    fn validate_numbers(&self) -> Result<(), Mistake> {
        let lists: [(&str, &[f64], Range); 20] = [
            ("density", self.density.as_slice(), values::DENSITY),
            ("balance", self.balance.as_slice(), values::BALANCE),
            ("span", self.span.as_slice(), values::LENGTH),
            ("origin", self.origin.as_slice().as_flattened(), values::COORDINATE),
            ("length", self.length.as_slice(), values::LENGTH),
            ("scale", self.scale.as_slice(), values::SCALE),
            ("stock", &self.stock, values::LENGTH),
            ("tolerance", self.tolerance.as_slice(), values::TOLERANCE),
            ("blocks", self.blocks.as_slice(), values::LENGTH_OR_NONE),
            ("thickness", self.thickness.as_slice(), values::LENGTH),
            ("sheet", self.sheet.as_slice().as_flattened(), values::SHEET),
            ("max_growth", self.max_growth.as_slice(), values::LENGTH_OR_NONE),
            ("max_error", self.max_error.as_slice(), values::ERROR),
            ("kerf", self.kerf.as_slice(), values::KERF),
            ("speed", self.speed.as_slice(), values::SPEED),
            ("max_tilt", self.max_tilt.as_slice(), values::TILT),
            ("skin", self.skin.as_slice(), values::SKIN),
            ("wall", self.wall.as_slice(), values::LENGTH),
            ("dowels", self.dowels.as_slice(), values::LENGTH),
            ("tabs", self.tabs.as_slice(), values::TAB),
        ];
        for (key, numbers, range) in lists {
            numbers.iter().try_for_each(|&number| value(key, range.check(number)).map(drop))?;
        }
        for (key, way) in [("nose", self.nose), ("up", self.up)] {
            value(key, way.map(values::pointing).transpose())?;
        }
        for (key, count) in [("parts_per_sheet", self.parts_per_sheet), ("copies", self.copies)] {
            value(key, count.map(|count| values::count(&count.to_string())).transpose())?;
        }
        Ok(())
    }

    fn validate_texts(&self) -> Result<(), Mistake> {
        if self.model.as_os_str().is_empty() {
            return Err(Mistake::Value { key: "model", why: "give the name of its file".into() });
        }
        value("layers", self.layers.as_deref().map(values::layers).transpose())?;
        self.spar.iter().try_for_each(|text| value("spar", values::spar(text)).map(drop))?;
        self.letters().map(drop)
    }

    pub(super) fn letters(&self) -> Result<Option<Axes>, Mistake> {
        value("axes", self.axes.as_deref().map(str::parse).transpose())
    }
}

pub(super) fn value<T>(key: &'static str, read: Result<T, impl ToString>) -> Result<T, Mistake> {
    read.map_err(|why| Mistake::Value { key, why: why.to_string() })
}

/// With its keys as flags, which is how every other message names them.
impl std::fmt::Display for Mistake {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.worded(|key| format!("--{}", key.replace('_', "-"))))
    }
}

impl std::error::Error for Mistake {}
