//! Notes what each of a project's fittings has come to, and finds those that would not work.

use nalgebra::Point3;

use super::handwork::Bench;
use crate::fittings::{Fitted, Hinge, Lump, Sliced};
use crate::job::{HingeLine, Hinged, JobFitting, Made, Unfit, Warning, to_microns, to_tenths};
use crate::model::{Mesh, box_around};
use crate::plan::{Outfit, Placed};
use crate::ruled::{Fitting, LEVELS, MIDDLE, Part, level, mean_area};
use crate::verify::{CutPart, Finding, bend, blocked, swung};

/// A part within so many millimetres of a cavity is its wall.
const WALL: f64 = 1.0;

/// The millimetres that are left at each end of a control surface, beyond what its swing takes.
const END_GAP: f64 = 0.5;

/// The end of a hinge may go to a joint that is so many millimetres away, or this share of its length.
const MOST_MOVED: [f64; 2] = [30.0, 0.2];

/// A project's fittings, and the kit that has them.
#[derive(Clone, Copy)]
pub(super) struct Kit<'a> {
    pub(super) outfit: &'a Outfit,
    pub(super) placed: &'a Placed,
    pub(super) parts: &'a [Part],
}

fn entry(lumps: &[&Lump], made: Made, mut parts: Vec<&Part>) -> JobFitting {
    let mesh = Mesh::gathered(lumps.iter().flat_map(|own| &own.pieces));
    // Of a pair, it is the middle of the first, which is the right.
    let (low, high) = box_around(lumps[0].pieces[0].vertices.iter().copied());
    let (low, high) = if lumps[0].label.kind == "cavity" { mesh.bounds() } else { (low, high) };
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
pub(super) fn listed(fitted: &Fitted, kit: Option<Kit>) -> Vec<JobFitting> {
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
        let parts =
            kit.map(|kit| [kit.bored(own.rod.fitting), kit.bench().along(own.rod.ends)].concat());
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
        let pockets = sides.iter().flat_map(|own| {
            kit.map(|kit| kit.bench().around(&own.lump.pieces[0])).unwrap_or_default()
        });
        let leads = kit.zip(rod).map(|(kit, rod)| kit.bored(rod.fitting)).unwrap_or_default();
        all.push(entry(
            &Vec::from_iter(sides.iter().map(|own| &own.lump)),
            made,
            pockets.chain(leads).collect(),
        ));
    }
    all
}

/// Of a hinge as it is cut in these stretches.
fn ends(line: &HingeLine, stretches: &[(usize, &Hinged)]) -> [Point3<f64>; 2] {
    let ways =
        stretches.iter().map(|own| own.1.reach).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    ways.map_or(line.ends, |ways| ways.map(|way| line.ends[0] + line.along() * way))
}

/// `stretches` are those of the stacks that it passes.
fn hinge(Hinge { line, outward, chord, .. }: &Hinge, stretches: &[(usize, &Hinged)]) -> Made {
    let ends = ends(line, stretches);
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

impl<'a> Kit<'a> {
    pub(super) fn bench(self) -> Bench<'a> {
        Bench::new(self.outfit, self.placed, self.parts)
    }

    /// In each stack's frame.
    fn sliced(self, lump: &Lump) -> Vec<Sliced> {
        self.placed
            .stacks
            .iter()
            .map(|stack| Sliced::new(&lump.pieces, &self.outfit.to_stack(stack)))
            .collect()
    }

    fn walls(self, lump: &Lump) -> Vec<&'a Part> {
        let sliced = self.sliced(lump);
        let is_wall = |part: &&Part| {
            [1, MIDDLE, LEVELS - 2].into_iter().any(|k| {
                let near = sliced[part.id.stack].section(part.span.height(level(k))).mitred(WALL);
                !near.intersection(&part.body.sections[k]).is_empty()
            })
        };
        self.parts.iter().filter(is_wall).collect()
    }

    fn lid(self, lump: &Lump, seat: Point3<f64>) -> Vec<&'a Part> {
        let (sliced, body) = (self.sliced(lump), self.outfit.stack_at(seat, &self.placed.stacks));
        let is_lid = |part: &&Part| {
            let lid = sliced[part.id.stack].section(part.span.height(0.5));
            let within =
                Vec::from_iter(part.body.sections.iter().map(|own| own.intersection(&lid)));
            mean_area(&within) > mean_area(&part.body.sections) / 2.0
        };
        self.parts.iter().filter(|part| Some(part.id.stack) == body).filter(is_lid).collect()
    }

    fn bored(self, fitting: Fitting) -> Vec<&'a Part> {
        self.parts.iter().filter(|part| part.fittings.contains(&fitting)).collect()
    }

    /// Of the hinge with this index, each with that of its stack.
    fn stretches(self, index: usize) -> Vec<(usize, &'a Hinged)> {
        let stacks = self.placed.stacks.iter().enumerate();
        let all =
            stacks.flat_map(|(at, stack)| stack.solid().hinges().iter().map(move |own| (at, own)));
        all.filter(|own| own.1.index == index).collect()
    }

    /// The parts that have a control surface, or are one.
    fn moving(self, index: usize) -> Vec<&'a Part> {
        let of_stack = |(stack, own): (usize, &'a Hinged)| {
            let is_behind = |part: &Part| {
                part.loops()[0]
                    .iter()
                    .any(|ruling| own.line.seen(ruling.at(0.5), part.span.height(0.5)).x > 0.0)
            };
            self.parts.iter().filter(move |part| {
                part.id.stack == stack && own.layers.contains(&part.id.layer) && is_behind(part)
            })
        };
        self.stretches(index).into_iter().flat_map(of_stack).collect()
    }

    fn in_aircraft(self, stack: usize, point: Point3<f64>) -> Point3<f64> {
        self.outfit
            .to_stack(&self.placed.stacks[stack])
            .try_inverse()
            .unwrap_or_default()
            .transform_point(&point)
    }

    /// Those that the simulated `foam` does not have, or in which they would not work.
    pub(super) fn faults(self, foam: &[CutPart], kerf: f64) -> Vec<Warning> {
        let Fitted { cavities, hatches, hinges, servos, .. } = &self.outfit.fitted;
        let mut all = Vec::new();
        for own in cavities.iter().filter(|own| own.is_cut_out) {
            let sliced = self.sliced(&own.lump);
            let place = |part: &CutPart| {
                Some(self.in_aircraft(
                    part.id.stack,
                    blocked(part, |z| sliced[part.id.stack].section(z))?,
                ))
            };
            all.extend(foam.iter().find_map(place).map(|at| own.lump.warning(Unfit::NotMade, at)));
        }
        let shut = hatches.iter().filter(|own| self.lid(&own.lump, own.seat).is_empty());
        all.extend(shut.map(|own| own.lump.warning(Unfit::NotMade, own.seat)));
        let lost = servos.iter().filter(|own| self.bench().around(&own.lump.pieces[0]).is_empty());
        all.extend(lost.map(|own| own.lump.warning(Unfit::NotMade, own.at)));
        let stiff = hinges
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((own, self.swing(index, foam, kerf).err()?)));
        let mut stiff = Vec::from_iter(stiff);
        stiff.dedup_by(|a, b| a.0.lump.label == b.0.lump.label);
        all.extend(stiff.into_iter().map(|(own, (unfit, at))| own.lump.warning(unfit, at)));
        all
    }

    fn swing(self, index: usize, foam: &[CutPart], kerf: f64) -> Result<(), Finding> {
        let (line, mut pivots) = (&self.outfit.fitted.hinges[index].line, Vec::new());
        for (stack, hinged) in self.stretches(index) {
            let own = Vec::from_iter(foam.iter().filter(|part| part.id.stack == stack));
            let found = swung(&own, hinged, kerf)
                .map_err(|(unfit, at)| (unfit, self.in_aircraft(stack, at)))?;
            pivots.extend(found.into_iter().map(|pivot| self.in_aircraft(stack, pivot)));
        }
        if pivots.is_empty() {
            return Err((Unfit::NotMade, line.ends[0].lerp(&line.ends[1], 0.5)));
        }
        let most = MOST_MOVED[0].max(MOST_MOVED[1] * (line.ends[1] - line.ends[0]).norm());
        let moved = ends(line, &self.stretches(index))
            .into_iter()
            .zip(line.ends)
            .map(|(cut, asked)| ((cut - asked).norm(), asked));
        let far = moved.filter(|own| own.0 > most).map(|(mm, at)| (Unfit::NoJoint(mm), at));
        far.chain(bend(&pivots, line)).next().map_or(Ok(()), Err)
    }
}
