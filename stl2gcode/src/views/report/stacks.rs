//! The stacks in the order of assembly: the body, and then each limb with its place on the body.

use nalgebra::{Point3, Vector3};

use super::assembly::{LayerCard, layers};
use super::picture::{Drawn, Template};
use crate::compile::centre_of_gravity;
use crate::job::{Job, JobStack, from_rows};
use crate::ruled::Part;
use crate::views::order::in_order;
use crate::views::roots::Root;
use crate::views::wing::from_root;
use crate::views::words::counted;

pub(super) struct StackCard {
    pub(super) name: String,
    /// What it is and where it goes, a sentence each.
    pub(super) notes: Vec<String>,
    pub(super) template: Option<Template>,
    /// The layers are so flat, as a wing's are, that they need wider cards.
    pub(super) is_wide: bool,
    pub(super) is_wing: bool,
    pub(super) layers: Vec<LayerCard>,
}

pub(super) fn cards(job: &Job, drawn: &[Drawn], parts: &[Part]) -> Vec<StackCard> {
    let stacks = &job.stacks;
    let card = |index: usize| {
        let (stack, root) = (&stacks[index], Root::of(job, index, parts));
        let own: Vec<&Drawn> = drawn
            .iter()
            .filter(|part| part.entry.id.stack == index && part.entry.copy == 0)
            .collect();
        let layers = layers(job, stack, &own);
        let counts = [counted(own.len(), "part"), counted(layers.len(), "layer")];
        let mut notes = vec![format!("{}.", counts.join(" in "))];
        notes.extend(place(job, index, root.as_ref()));
        (!own.is_empty()).then(|| StackCard {
            name: stack.name.clone(),
            notes,
            template: root.as_ref().map(|root| Template::of(&root.outline)),
            is_wing: stack.wing,
            is_wide: layers.iter().any(|layer| layer.frame.width() > 1.8 * layer.frame.height()),
            layers,
        })
    };
    in_order(job).filter_map(card).collect()
}

/// Where a limb goes, as it can be measured on the glued body.
fn place(job: &Job, index: usize, root: Option<&Root>) -> Vec<String> {
    let (stack, body) = (&job.stacks[index], &job.stacks[job.stacks.len() - 1]);
    let to_body = from_rows(&body.model_to_stack)
        * from_rows(&stack.model_to_stack).try_inverse().unwrap_or_default();
    let has_body = !body.wing && !body.layers.is_empty() && index + 1 < job.stacks.len();
    let at = |point: &Point3<f64>| on_body(body, to_body.transform_point(point));
    let Some(Root { chord, dihedral, sweep, .. }) = root else {
        let ends = [
            stack.layers.first().map(|layer| layer.bottom),
            stack.layers.last().map(|layer| layer.top),
        ];
        let [Some(first), Some(last)] =
            ends.map(|z| z.filter(|_| has_body).map(|z| at(&Point3::new(0.0, 0.0, z))))
        else {
            return Vec::new();
        };
        return vec![
            format!("The line through its crosses begins {first}."),
            format!("It ends {last}."),
        ];
    };
    if !job.stations.is_empty() {
        return Vec::new();
    }
    let along = to_body.transform_vector(&(chord[0] - chord[1]));
    let mut notes = Vec::new();
    if has_body {
        notes.push(format!("The root's leading edge sits {}.", at(&chord[0])));
        notes.push(format!("Its trailing edge sits {}.", at(&chord[1])));
    }
    let incidence = libm::asin(along.y / along.norm()).to_degrees();
    let is_level = to_body.transform_vector(&Vector3::z()).iamax() != 1;
    let set = match has_body && is_level {
        true => format!(", set at {:.1}° of incidence", tenths(incidence)),
        false => String::new(),
    };
    notes.push(format!(
        "The root's chord is {:.0} mm{set}. From square to the root, the panel has {:.1}° of {} and {:.1}° of sweep.",
        along.norm(),
        tenths(*dihedral),
        if is_level { "dihedral" } else { "cant" },
        tenths(*sweep),
    ));
    notes
}

/// Rounded so that it never shows as -0.0.
fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// A point of the body's frame, by its layer and from the line through the crosses.
fn on_body(body: &JobStack, point: Point3<f64>) -> String {
    let layer =
        body.layers.iter().rfind(|layer| layer.bottom <= point.z).unwrap_or(&body.layers[0]);
    let side =
        |mm: f64, words: [&str; 2]| format!("{:.1} mm {}", mm.abs(), words[usize::from(mm >= 0.0)]);
    format!(
        "{} the down side of layer {} of {}, {} its cross and {} of it",
        side(point.z - layer.bottom, ["before", "beyond"]),
        layer.layer,
        body.name,
        side(point.y, ["below", "above"]),
        side(point.x, ["to the left", "to the right"]),
    )
}

/// Where the centre of gravity of the bare foam lies.
pub(super) fn balance(job: &Job, parts: &[Part]) -> Option<String> {
    let body = job.stacks.last()?;
    let centre = centre_of_gravity(job, parts);
    if let Some(place) = from_root(job, centre) {
        return Some(format!("The bare foam balances {place}."));
    }
    let [x, y, z] = centre.coords.map(tenths).into();
    let in_body = job.to_assembly(body).try_inverse()?.transform_point(&centre);
    let place = if body.layers.is_empty() || body.wing {
        String::new()
    } else {
        format!(": {}", on_body(body, in_body))
    };
    let place = job
        .aircraft
        .as_ref()
        .and_then(crate::views::aircraft::balance)
        .unwrap_or(format!("{place}."));
    Some(format!("The bare foam balances at x {x}, y {y}, z {z} of the model{place}"))
}
