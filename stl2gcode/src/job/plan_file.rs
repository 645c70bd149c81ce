//! Reads `plan.toml`. A mistake in it gets its line and a remedy.

use std::ops::Range;

use gcode_spec::{Diagnostic, read_toml};
use nalgebra::Vector3;
use serde::Deserialize;
use toml::Spanned;

use super::aircraft::Frame;
use super::axis::{Axis, Direction};
use super::plan::{LONGEST_NAME, Mirror, Placing, Plan, StackPlan};
use crate::geometry::HalfSpace;

/// The version of `plan.toml` that this program writes.
pub(crate) const PLAN_FORMAT: u32 = 1;

/// The last of a stack's layers may be this word, for a block as long as is needed.
pub(crate) const REST: &str = "rest";

/// No model comes near these, and the work grows with the square of the stacks.
const MOST_STACKS: usize = 200;
const MOST_SIDES: usize = 64;

/// The least and the greatest thickness of a layer, in millimetres.
const THICKNESSES: [f64; 2] = [0.1, 20_000.0];

/// An axis leans from `along` by no more than this many degrees.
const MOST_SLANT: f64 = 75.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawPlan {
    #[serde(rename = "format")]
    _format: u32,
    scale: Spanned<f64>,
    turn: Option<Spanned<Frame>>,
    bare: Option<bool>,
    stock: Spanned<Vec<f64>>,
    tolerance: Option<Spanned<f64>>,
    split: Option<bool>,
    in_place: Option<Spanned<bool>>,
    up: Option<Spanned<String>>,
    mirror: Option<Spanned<RawMirror>>,
    stack: Spanned<Vec<RawStack>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawMirror {
    axis: String,
    at: f64,
}

type Numbers = Spanned<Vec<f64>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawStack {
    name: Spanned<String>,
    mirror_of: Option<Spanned<String>>,
    wing: Option<bool>,
    exact: Option<bool>,
    mitred: Option<bool>,
    along: Option<Spanned<String>>,
    root: Option<Spanned<f64>>,
    tip: Option<Spanned<f64>>,
    x: Option<Numbers>,
    y: Option<Numbers>,
    z: Option<Numbers>,
    sides: Option<Spanned<Vec<Numbers>>>,
    axis: Option<Numbers>,
    overhang: Option<Spanned<f64>>,
    layers: Option<Spanned<Vec<Spanned<toml::Value>>>>,
    solid: Option<Spanned<Vec<usize>>>,
    leave_out: Option<bool>,
}

/// The text of a plan.
struct Source<'a>(&'a str);

/// An error begins with its line, so that it can follow the name of the file.
pub(crate) fn read_plan(text: &str) -> Result<Plan, Diagnostic> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<Spanned<u32>>,
    }
    let source = Source(text);
    // Before the keys are looked at, since a later format may have others.
    if let Versioned { format: Some(format) } = read_toml("", text)? {
        let remedy = "a later format needs a newer version of this program";
        source.require(
            &format,
            |&own| own == PLAN_FORMAT,
            &format!("format must be {PLAN_FORMAT}"),
            remedy,
        )?;
    }
    source.plan(&read_toml("", text)?)
}

fn is_thickness(mm: &f64) -> bool {
    (THICKNESSES[0]..=THICKNESSES[1]).contains(mm)
}

fn is_place(mm: &f64) -> bool {
    mm.abs() < 1e12
}

fn axis_named(name: &str) -> Option<Axis> {
    Axis::ALL.into_iter().find(|axis| axis.to_string().eq_ignore_ascii_case(name))
}

impl Source<'_> {
    fn line(&self, span: Range<usize>) -> usize {
        1 + self.0.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    fn error(&self, span: Range<usize>, mistake: &str, remedy: &str) -> Diagnostic {
        Diagnostic::in_text("", self.0, span, mistake, remedy)
    }

    fn require<'v, T>(
        &self,
        value: &'v Spanned<T>,
        holds: impl Fn(&T) -> bool,
        mistake: &str,
        remedy: &str,
    ) -> Result<&'v T, Diagnostic> {
        holds(value.get_ref())
            .then_some(value.get_ref())
            .ok_or_else(|| self.error(value.span(), mistake, remedy))
    }

    /// `[12,5]` is sound TOML for two thicknesses, and is almost surely meant as one.
    fn refuse_decimal_comma(&self, list: Range<usize>) -> Result<(), Diagnostic> {
        let text = self.0.get(list.clone()).unwrap_or_default();
        let code = text.lines().flat_map(|line| line.split('#').next());
        let words: Vec<&str> = code.flat_map(|line| line.split([' ', '\t', '[', ']'])).collect();
        let is_whole = |word: &str| word.parse::<u32>().is_ok();
        let is_doubtful = |word: &&str| {
            let items: Vec<&str> = word.trim_end_matches(',').split(',').collect();
            // Either the list's other commas have a space after them, or one digit follows this.
            let stands_out = items.len() == 2 && text.contains(", ");
            items.windows(2).any(|two| {
                two.iter().all(|item| is_whole(item))
                    && (stands_out || (two[0].len() > 1 && two[1].len() == 1))
            })
        };
        let Some(word) = words.into_iter().find(is_doubtful) else { return Ok(()) };
        let mistake = format!("`{}` seems to have a decimal comma", word.trim_end_matches(','));
        let remedy = "write a decimal point, or a space after a comma that parts two thicknesses";
        Err(self.error(list, &mistake, remedy))
    }

    fn plan(&self, raw: &RawPlan) -> Result<Plan, Diagnostic> {
        let scale = *self.require(
            &raw.scale,
            |own| (1e-9..=1e9).contains(own),
            "scale must be above 0",
            "give the millimetres in one unit of the model's file",
        )?;
        self.refuse_decimal_comma(raw.stock.span())?;
        let stock = self.require(
            &raw.stock,
            |all| !all.is_empty() && all.iter().all(is_thickness),
            "stock must list thicknesses from 0.1 mm up",
            "write it as stock = [20, 50]",
        )?;
        let tolerance = raw
            .tolerance
            .as_ref()
            .map(|own| {
                self.require(
                    own,
                    |mm| (0.001..=100.0).contains(mm),
                    "tolerance must be from 0.001 to 100 mm",
                    "the usual one is 0.15",
                )
            })
            .transpose()?;
        let up = raw
            .up
            .as_ref()
            .map(|up| self.direction(up))
            .transpose()?
            .unwrap_or(Direction::along(Axis::Z));
        let mirror = |raw: &Spanned<RawMirror>| {
            let RawMirror { axis, at } = raw.get_ref();
            let remedy = "write it as mirror = { axis = \"y\", at = 0 }";
            let axis = axis_named(axis).filter(|_| is_place(at));
            Ok(Mirror {
                axis: axis.ok_or_else(|| self.error(raw.span(), "that is no plane", remedy))?,
                at: *at,
            })
        };
        let mut plan = Plan::new(scale, up, raw.mirror.as_ref().map(mirror).transpose()?);
        (plan.stock, plan.tolerance, plan.placing) =
            (stock.clone(), tolerance.copied(), self.placing(raw)?);
        let turn = |own| {
            self.require(
                own,
                Frame::is_sound,
                "nose and up must lie across each other",
                "plan it again",
            )
        };
        plan.is_bare = raw.bare.unwrap_or(false);
        plan.turn = raw.turn.as_ref().map(turn).transpose()?.copied();
        let all = self.require(
            &raw.stack,
            |all| (1..=MOST_STACKS).contains(&all.len()),
            &format!("a plan has from 1 to {MOST_STACKS} stacks"),
            "begin each with [[stack]]",
        )?;
        for (index, raw) in all.iter().enumerate() {
            let stack = self.stack(raw, &plan)?;
            match (stack.cell().is_empty(), index + 1 == all.len()) {
                (true, false) => Err(self.error(
                    raw.name.span(),
                    "this stack has no cell, and would leave nothing for those after it",
                    "give it a root or a box, such as x = [0, 100], or move it to the end",
                ))?,
                (false, true) => Err(self.error(
                    raw.name.span(),
                    "the last stack must take all that is left, and this one has a cell",
                    "move it before the body",
                ))?,
                _ => plan.stacks.push(stack),
            }
        }
        Ok(plan)
    }

    fn placing(&self, raw: &RawPlan) -> Result<Placing, Diagnostic> {
        let Some(in_place) = raw.in_place.as_ref().filter(|own| *own.get_ref()) else {
            return Ok(if raw.split == Some(false) { Placing::Whole } else { Placing::Split });
        };
        let is_one_layer = |stack: &RawStack| {
            stack.layers.as_ref().is_some_and(|layers| layers.get_ref().len() == 1)
                && stack
                    .along
                    .as_ref()
                    .is_some_and(|along| along.get_ref().trim_matches('+') == "z")
                && stack.overhang.is_none()
        };
        let holds = |_: &bool| matches!(&raw.stack.get_ref()[..], [only] if is_one_layer(only));
        let mistake = "in_place needs one stack of one layer along +z, with no overhang";
        self.require(in_place, holds, mistake, "delete in_place to have the parts nested")?;
        Ok(Placing::AsDrawn)
    }

    /// `plan` has the stacks before this one.
    fn stack(&self, raw: &RawStack, plan: &Plan) -> Result<StackPlan, Diagnostic> {
        let is_plain = |name: &String| {
            (1..=LONGEST_NAME).contains(&name.len())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        };
        let name = self.require(
            &raw.name,
            is_plain,
            "that name cannot begin the name of a part",
            "use up to 40 letters, digits, - and _",
        )?;
        self.require(
            &raw.name,
            |name| plan.stacks.iter().all(|other| other.name != *name),
            "an earlier stack has that name",
            "give each its own",
        )?;
        let line = Some(self.line(raw.name.span()));
        if let Some(original) = &raw.mirror_of {
            return Ok(StackPlan { line, ..self.twin(raw, original, plan)? });
        }
        let is_left_out = raw.leave_out.unwrap_or(false);
        let along = match &raw.along {
            Some(along) => self.direction(along)?,
            None if is_left_out && raw.root.is_none() && raw.tip.is_none() => {
                Direction::along(Axis::X)
            }
            None => Err(self.error(
                raw.name.span(),
                "this stack does not say which way its layers go",
                "add along = \"+x\", or another axis with its sign",
            ))?,
        };
        let place = |own: &Option<Spanned<f64>>| {
            own.as_ref()
                .map(|own| self.require(own, is_place, "that is no place", "give mm").copied())
                .transpose()
        };
        let (root, tip) = (place(&raw.root)?, place(&raw.tip)?);
        if let (Some(root), Some(tip)) = (&raw.root, tip) {
            self.require(
                root,
                |root| (tip - root) * along.sign() > 0.0,
                &format!("going along {along}, the root must come before the tip"),
                "move one of them, or turn the sign of along",
            )?;
        }
        let overhang = raw
            .overhang
            .as_ref()
            .map(|own| {
                self.require(
                    own,
                    |mm| (0.0..THICKNESSES[1]).contains(mm),
                    "overhang must be 0 or more",
                    "give the mm by which the first layer begins before the model",
                )
            })
            .transpose()?;
        let layers = raw.layers.as_ref().map(|all| self.layers(all)).transpose()?;
        let (layers, ends_in_block) = layers.unwrap_or_default();
        let count = layers.len() + usize::from(ends_in_block);
        let are_layers = |all: &Vec<usize>| {
            all.iter().all(|&number| number >= 1 && (count == 0 || number <= count))
        };
        let solid = raw
            .solid
            .as_ref()
            .map(|own| {
                self.require(
                    own,
                    are_layers,
                    "solid names a layer that the stack does not have",
                    "count its layers from 1",
                )
            })
            .transpose()?;
        Ok(StackPlan {
            is_wing: raw.wing.unwrap_or(false),
            is_exact: raw.exact.unwrap_or(false),
            is_mitred: raw.mitred.unwrap_or(false),
            root,
            tip,
            sides: self.sides(raw)?,
            axis: raw.axis.as_ref().map(|axis| self.axis(axis, along)).transpose()?,
            overhang: overhang.copied().unwrap_or(0.0),
            layers,
            ends_in_block,
            solid: solid.cloned().unwrap_or_default(),
            is_left_out,
            line,
            ..StackPlan::new(name, along)
        })
    }

    fn twin(
        &self,
        raw: &RawStack,
        original: &Spanned<String>,
        plan: &Plan,
    ) -> Result<StackPlan, Diagnostic> {
        let RawStack {
            wing,
            exact,
            mitred,
            along,
            root,
            tip,
            x,
            y,
            z,
            sides,
            axis,
            overhang,
            layers,
            solid,
            leave_out,
            ..
        } = raw;
        let lists = [x, y, z, axis].iter().any(|own| own.is_some())
            || sides.is_some()
            || layers.is_some()
            || solid.is_some();
        let values = [root, tip, overhang].iter().any(|own| own.is_some())
            || along.is_some()
            || wing.or(*exact).or(*mitred).or(*leave_out).is_some();
        self.require(
            original,
            |_| !lists && !values,
            "a mirror image has only a name of its own",
            "change the stack that it mirrors, or write this one out in full",
        )?;
        let is_original =
            |other: &&StackPlan| other.name == *original.get_ref() && other.mirror_of.is_none();
        let is_taken =
            plan.stacks.iter().any(|other| other.mirror_of.as_ref() == Some(original.get_ref()));
        match (plan.stacks.iter().find(is_original).filter(|_| !is_taken), plan.mirror) {
            (Some(stack), Some(mirror)) => Ok(stack.mirrored(raw.name.get_ref(), mirror)),
            (None, _) => Err(self.error(
                original.span(),
                "no earlier stack of that name is still without its image",
                "name one that comes before this",
            )),
            (_, None) => Err(self.error(
                original.span(),
                "the plan has no mirror plane",
                "add mirror = { axis = \"y\", at = 0 } before the first stack",
            )),
        }
    }

    fn direction(&self, text: &Spanned<String>) -> Result<Direction, Diagnostic> {
        let is_reversed = text.get_ref().starts_with('-');
        let axis = axis_named(text.get_ref().strip_prefix(['+', '-']).unwrap_or(text.get_ref()));
        let mistake = || {
            self.error(
                text.span(),
                "that is no direction",
                "give x, y or z with its sign, as in \"-y\"",
            )
        };
        Ok(Direction { axis: axis.ok_or_else(mistake)?, is_reversed })
    }

    fn numbers<const N: usize>(&self, list: &Numbers, form: &str) -> Result<[f64; N], Diagnostic> {
        let numbers = list
            .get_ref()
            .as_slice()
            .try_into()
            .ok()
            .filter(|all: &[f64; N]| all.iter().all(is_place));
        numbers.ok_or_else(|| {
            self.error(
                list.span(),
                &format!("this list must have {N} numbers"),
                &format!("write it as {form}, with decimal points and not commas"),
            )
        })
    }

    fn axis(&self, list: &Numbers, along: Direction) -> Result<Vector3<f64>, Diagnostic> {
        let axis = Vector3::from(self.numbers(list, "[0, 1, 0.05]")?);
        let is_near = axis.dot(&along.vector()) > axis.norm() * libm::cos(MOST_SLANT.to_radians())
            && axis.norm() > 1e-6;
        self.require(
            list,
            |_| is_near,
            &format!("the axis must lie within {MOST_SLANT} degrees of {along}"),
            "change along, or delete axis",
        )?;
        Ok(axis)
    }

    fn sides(&self, raw: &RawStack) -> Result<Vec<HalfSpace>, Diagnostic> {
        let mut sides = Vec::new();
        let listed = raw
            .sides
            .as_ref()
            .map(|all| {
                self.require(
                    all,
                    |all| all.len() <= MOST_SIDES,
                    &format!("a cell has at most {MOST_SIDES} sides"),
                    "split the stack in two",
                )
            })
            .transpose()?;
        for list in listed.into_iter().flatten() {
            let side = HalfSpace::of(self.numbers(list, "[a, b, c, d], for a x + b y + c z <= d")?);
            self.require(
                list,
                |_| (0.01..100.0).contains(&side.normal.norm()),
                "that side faces no way",
                "make a, b and c a direction about 1 long",
            )?;
            sides.push(side);
        }
        for (index, list) in [&raw.x, &raw.y, &raw.z].into_iter().enumerate() {
            let Some(list) = list else { continue };
            let [from, to] = self.numbers(list, "[from, to]")?;
            self.require(
                list,
                |_| from < to,
                "this range is empty",
                "give the lesser number first",
            )?;
            sides.extend(
                [(-1.0, from), (1.0, to)].map(|(way, at)| HalfSpace {
                    normal: Vector3::ith(index, way),
                    offset: way * at,
                }),
            );
        }
        Ok(sides)
    }

    /// The thicknesses, and whether the rest follows them as a block.
    fn layers(
        &self,
        list: &Spanned<Vec<Spanned<toml::Value>>>,
    ) -> Result<(Vec<f64>, bool), Diagnostic> {
        self.refuse_decimal_comma(list.span())?;
        let all = list.get_ref();
        let ends_in_block = all.last().is_some_and(|last| last.get_ref().as_str() == Some(REST));
        let thickness = |layer: &Spanned<toml::Value>| {
            let value = layer.get_ref();
            let mm = value
                .as_float()
                .or(value.as_integer().map(|whole| whole as f64))
                .filter(is_thickness);
            mm.ok_or_else(|| {
                self.error(
                    layer.span(),
                    "that is no thickness of a layer",
                    "give mm, from 0.1 up; only the last may be \"rest\"",
                )
            })
        };
        Ok((
            all[..all.len() - usize::from(ends_in_block)]
                .iter()
                .map(thickness)
                .collect::<Result<_, _>>()?,
            ends_in_block,
        ))
    }
}
