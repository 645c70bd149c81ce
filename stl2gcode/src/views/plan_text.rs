//! A plan as `plan.toml`, for a person to edit.

use crate::job::{Frame, PLAN_FORMAT, Placing, Plan, REST, StackPlan};

pub(crate) const PLAN_FILE: &str = "plan.toml";

const HEAD: &str = "\
# The plan of a build. Edit it, and give it back with --plan and the same machine.
# Places are the model's own coordinates, in mm after scaling. Each stack takes the model within
# its cell, less what earlier stacks took. The last one takes the rest.
#
#   Move a root          Change `root`. If the layers no longer reach, delete them.
#   Merge two layers     Put their sum in their place. A thickness not in stock is sawn as a block.
#   Choose layers again  Delete `layers`.
#   Keep a nose solid    Add `solid = [1, 2]`: --wall then leaves those layers alone.
#   Leave something out  Add `leave_out = true` to its stack. Or put a new stack first, with a
#                        name, a box such as `x = [-20, 15]` (or y, z), and `leave_out = true`.
";

/// Items on one line of a list.
const LAYERS_IN_A_LINE: usize = 18;
const SIDES_IN_A_LINE: usize = 2;

pub(crate) fn plan_text(plan: &Plan) -> String {
    let mut lines = vec![
        format!("format = {PLAN_FORMAT}"),
        noted(format!("scale = {:?}", plan.scale), "mm for each unit of the file"),
        format!("stock = [{}]", listed(&plan.stock)),
    ];
    let tolerance =
        |mm| noted(format!("tolerance = {mm}"), "for layers that are still to be chosen");
    lines.extend(plan.tolerance.map(tolerance));
    lines.extend(match plan.placing {
        Placing::Split => None,
        Placing::Whole => {
            Some(noted("split = false".into(), "a part that is too large is refused"))
        }
        Placing::AsDrawn => {
            Some(noted("in_place = true".into(), "the parts are cut where they lie"))
        }
    });
    lines.extend(plan.is_bare.then(|| noted("bare = true".into(), "give any --keep again")));
    if let Some(Frame { nose, up, origin }) = plan.turn {
        lines.push("# The aircraft lies askew in its file, so places are in its own frame: x aft, y right, z up.".into());
        lines.push(format!("turn = {{ nose = {nose:?}, up = {up:?}, origin = {origin:?} }}"));
    }
    lines.push(format!("up = \"{}\"", plan.up));
    lines
        .extend(plan.mirror.map(|mirror| {
            format!("mirror = {{ axis = \"{}\", at = {} }}", mirror.axis, mirror.at)
        }));
    lines.extend(plan.stacks.iter().flat_map(stack));
    format!("{HEAD}\n{}\n", lines.join("\n"))
}

fn stack(stack: &StackPlan) -> Vec<String> {
    let mut lines = vec![format!("\n[[stack]]\nname = \"{}\"", stack.name)];
    if let Some(original) = &stack.mirror_of {
        lines.push(format!("mirror_of = \"{original}\""));
        return lines;
    }
    let along = stack.along.axis;
    lines.extend(stack.is_wing.then(|| "wing = true".into()));
    lines.extend(
        stack
            .is_exact
            .then(|| noted("exact = true".into(), "its layers have the wing file's own rulings")),
    );
    lines.extend(
        stack.is_mitred.then(|| noted("mitred = true".into(), "its slanted ends are sawn")),
    );
    lines.push(format!("along = \"{}\"", stack.along));
    lines.extend(
        stack
            .root
            .map(|at| noted(format!("root = {at}"), &format!("the {along} at which it begins"))),
    );
    lines.extend(stack.tip.map(|at| format!("tip = {at}")));
    lines.extend(stack.axis.map(|axis| {
        noted(
            format!("axis = [{}]", listed(axis.as_slice())),
            "of its layers; its ends are trimmed",
        )
    }));
    lines.extend((stack.overhang > 0.0).then(|| {
        noted(format!("overhang = {}", stack.overhang), "of the first layer, before the model")
    }));
    let layers = stack
        .layers
        .iter()
        .map(f64::to_string)
        .chain(stack.ends_in_block.then(|| format!("\"{REST}\"")));
    lines.extend(wrapped(
        "layers",
        &layers.collect::<Vec<_>>(),
        LAYERS_IN_A_LINE,
        "in mm, from its beginning",
    ));
    lines.extend(stack.is_left_out.then(|| noted("leave_out = true".into(), "it is not cut")));
    lines.extend((!stack.solid.is_empty()).then(|| format!("solid = {:?}", stack.solid)));
    let sides: Vec<String> =
        stack.sides.iter().map(|side| format!("[{}]", listed(&side.numbers()))).collect();
    lines.extend(wrapped("sides", &sides, SIDES_IN_A_LINE, "of its cell: a x + b y + c z <= d"));
    lines
}

fn listed(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(", ")
}

fn noted(line: String, note: &str) -> String {
    format!("{line:<30} # {note}")
}

/// A key with its list, unless that is empty.
fn wrapped(key: &str, items: &[String], in_a_line: usize, note: &str) -> Option<String> {
    let rows: Vec<String> = items.chunks(in_a_line).map(|row| row.join(", ")).collect();
    match &rows[..] {
        [] => None,
        [row] => Some(noted(format!("{key} = [{row}]"), note)),
        _ => {
            Some(format!("{}\n    {},\n]", noted(format!("{key} = ["), note), rows.join(",\n    ")))
        }
    }
}
