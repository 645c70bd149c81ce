//! Notes what each of a project's fittings has come to.

use super::kit::{Kit, hinge_ends};
use crate::fittings::{Fitted, Hinge, Lump};
use crate::job::{Hinged, JobFitting, Made, to_microns, to_tenths};
use crate::model::Mesh;
use crate::ruled::Part;

/// The millimetres that are left at each end of a control surface, beyond what its swing takes.
const END_GAP: f64 = 0.5;

fn entry(lumps: &[&Lump], made: Made, mut parts: Vec<&Part>) -> JobFitting {
    let mesh = Mesh::gathered(lumps.iter().flat_map(|own| &own.pieces));
    // Of a pair, it is the middle of the first, which is the right.
    let (low, high) =
        if lumps[0].label.kind == "cavity" { &mesh } else { &lumps[0].pieces[0] }.bounds();
    parts.sort_by_key(|part| part.id);
    parts.dedup_by_key(|part| part.id);
    JobFitting {
        kind: lumps[0].label.kind.into(),
        name: lumps[0].label.name.clone(),
        parts: parts.iter().map(|part| part.name.clone()).collect(),
        at: Some(low.lerp(&high, 0.5).map(to_tenths).into()),
        solid: Some(mesh.into()),
        loose: matches!(made, Made::Hatch { .. } | Made::Hinge { skin: None, .. }),
        made: Some(made),
        ..JobFitting::default()
    }
}

/// Left and right are one. Without a `kit` they are as they were asked, and have no parts.
pub(super) fn listed(fitted: &Fitted, kit: Option<&Kit>) -> Vec<JobFitting> {
    let reach = |lump: &Lump, asked: f64| {
        let (low, high) = lump.bounds();
        ([low.x, high.x].map(to_microns), high.x - low.x - asked)
    };
    let mut all = Vec::new();
    for own in &fitted.cavities {
        let (x, longer) = reach(&own.lump, own.length);
        let parts = kit.map(|kit| kit.walls(&own.lump)).unwrap_or_default();
        all.push(JobFitting {
            cut_out: own.is_cut_out,
            ..entry(&[&own.lump], Made::Cavity { x, longer }, parts)
        });
    }
    for own in &fitted.hatches {
        let (x, longer) = reach(&own.lump, own.length);
        let parts = kit.map(|kit| kit.lid(&own.lump, own.seat)).unwrap_or_default();
        all.push(entry(
            &[&own.lump],
            Made::Hatch { x, longer, opens_cavity: fitted.opens_cavity(own) },
            parts,
        ));
    }
    for own in &fitted.joiners {
        let (diameter, length) = (own.rod.diameter, (own.rod.ends[1] - own.rod.ends[0]).norm());
        let parts = kit.map(|kit| [kit.bored(own.rod.fitting), kit.along(own.rod.ends)].concat());
        all.push(entry(
            &[&own.lump],
            Made::Joiner { diameter, length, cover: own.cover, is_short: own.is_short },
            parts.unwrap_or_default(),
        ));
    }
    let hinges = Vec::from_iter(fitted.hinges.iter().enumerate());
    for sides in hinges.chunk_by(|a, b| a.1.lump.label == b.1.lump.label) {
        let parts = sides
            .iter()
            .flat_map(|&(index, _)| kit.map(|kit| kit.moving(index)).unwrap_or_default());
        let stretches = kit.map(|kit| kit.stretches(sides[0].0)).unwrap_or_default();
        all.push(entry(
            &Vec::from_iter(sides.iter().map(|own| &own.1.lump)),
            hinge(sides[0].1, &stretches),
            parts.collect(),
        ));
    }
    for sides in fitted.servos.chunk_by(|a, b| a.lump.label == b.lump.label) {
        let rod = sides[0].lead.as_ref().map(|lead| lead.rods[0]);
        let made = Made::Servo {
            size: sides[0].size,
            lead: rod.map(|rod| (rod.diameter, rod.ends[0].into())),
        };
        let pockets = sides
            .iter()
            .flat_map(|own| kit.map(|kit| kit.around(&own.lump.pieces[0])).unwrap_or_default());
        let leads = kit.zip(rod).map(|(kit, rod)| kit.bored(rod.fitting)).unwrap_or_default();
        all.push(entry(
            &Vec::from_iter(sides.iter().map(|own| &own.lump)),
            made,
            pockets.chain(leads).collect(),
        ));
    }
    all
}

/// `stretches` are those of the stacks that it passes.
fn hinge(Hinge { line, outward, chord, .. }: &Hinge, stretches: &[(usize, &Hinged)]) -> Made {
    let ends = hinge_ends(line, stretches);
    // An end that is not square to the line moves along it as it swings.
    let swept = |(_, own): &(usize, &Hinged)| {
        let (sine, drop) = (libm::sin(line.throw), 1.0 - libm::cos(line.throw));
        let [aft, top] = [own.line.aft.z, own.line.top.z].map(f64::abs);
        let thick = (line.thickness * sine).max(chord * drop + line.thickness * sine / 4.0);
        aft.max(line.aft.dot(outward).abs()) * thick
            + top.max(line.top.dot(outward).abs()) * chord * sine
    };
    let gap = END_GAP + stretches.iter().map(swept).fold(0.0, f64::max);
    Made::Hinge {
        span: ends.map(|end| end.coords.dot(outward)),
        skin: line.skin,
        degrees: line.throw.to_degrees(),
        gap: (2.0 * gap).ceil() / 2.0,
    }
}
