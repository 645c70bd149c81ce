//! How each layer of a stack lies on the one before.
//!
//! The parts of a layer that touch are glued first, and are then one slab. A slab is placed by its
//! edges, against those of the slabs that it is glued to. Nothing is measured from a line that is
//! not on the foam.

use super::sides::Sides;
use super::strays::whereabouts;
use crate::geometry::{Point, Region, Sets};
use crate::job::{Job, JobFitting};
use crate::ruled::{MIDDLE, Part};
use crate::views::words::listed;

/// Edges that are fewer millimetres apart are flush: the fit leaves such steps, and they are sanded away.
const FLUSH: f64 = 1.5;

/// Parts that are fewer millimetres apart meet at a seam.
const SEAM: f64 = 0.5;

/// Faces that share fewer square millimetres only graze each other.
const LEAST_GLUED: f64 = 4.0;

/// What there is to do with one slab.
pub(in crate::views) struct Joint {
    pub(in crate::views) layer: usize,
    pub(in crate::views) steps: Vec<String>,
    /// The faces that it is glued to, as the stack's picture has them, where they are not flush with its own.
    pub(in crate::views) seat: Region,
}

struct Slab<'a> {
    parts: Vec<&'a Part>,
    /// The lower and the upper face, as the stack's picture has them.
    faces: [Region; 2],
    /// The name of the hatch or the free control surface that it is of.
    loose: Option<&'a str>,
    /// The name of the control surface that hangs on its skin.
    hinged: Option<&'a str>,
}

/// Of the stack at `index`. `parts` are sorted by their identities.
pub(in crate::views) fn joints(
    job: &Job,
    parts: &[Part],
    index: usize,
    sides: &Sides,
) -> Vec<Joint> {
    let own = Vec::from_iter(parts.iter().filter(|part| part.id.stack == index));
    let layers = own.chunk_by(|a, b| a.id.layer == b.id.layer);
    let inboard = slabs(job, sides, &inboard(job, parts, index));
    let slabs = Vec::from_iter(layers.flat_map(|layer| slabs(job, sides, layer)));
    let (seats, lumps) = seats(&slabs);
    let size = |lump: &usize| lumps.iter().filter(|&own| own == lump).count();
    let largest = (0..slabs.len()).rev().filter(|&at| lumps[at] == at).max_by_key(size);
    // Flat parts from a drawing are not meant to meet.
    let is_flat = job.stacks.len() == 1 && job.stacks[index].layers.len() == 1;

    let joint = |(at, slab): (usize, &Slab)| {
        let seat = |group: &Vec<usize>| Slab::of_all(group.iter().map(|&other| &slabs[other]));
        let mut joint = slab.joint(
            &Vec::from_iter(seats[at].iter().map(seat)),
            if slab.layer() == 1 { &inboard } else { &[] },
            sides,
        );
        if seats[at].is_empty() && slab.loose.is_none() && Some(at) != largest && !is_flat {
            let stray = (lumps[at] == at).then(|| whereabouts(job, parts, slab.parts[0])).flatten();
            let later = stray.unwrap_or("a later layer will hold it".into());
            joint.steps.push(format!("Set {} aside: {later}.", slab.names()));
        }
        joint
    };
    slabs.iter().enumerate().map(joint).collect()
}

/// The parts of the last layer of the panel that a wing file's stack is glued to.
fn inboard<'a>(job: &Job, parts: &'a [Part], index: usize) -> Vec<&'a Part> {
    let before = || {
        let (side, number) = job.stacks[index].name.rsplit_once('-')?;
        let name = format!("{side}-{}", number.parse::<usize>().ok()?.checked_sub(1)?);
        let at = job.stacks.iter().position(|stack| stack.name == name)?;
        Some((at, job.stacks[at].layers.last()?.layer))
    };
    let last = before();
    parts.iter().filter(|part| Some((part.id.stack, part.id.layer)) == last).collect()
}

/// For each slab, those that it lies on, in groups that are glued together by then. And for each, the
/// first of all those with which it ends up as one lump.
fn seats(slabs: &[Slab]) -> (Vec<Vec<Vec<usize>>>, Vec<usize>) {
    let mut glued = Sets::new(slabs.len());
    let under = |(index, slab): (usize, &Slab)| {
        let from = slabs.partition_point(|other| other.layer() + 1 < slab.layer());
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for at in (from..index).filter(|&at| slab.lies_on(&slabs[at])) {
            match groups.iter_mut().find(|group| !glued.are_apart(group[0], at)) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }
        groups.iter().for_each(|group| glued.join(group[0], index));
        groups
    };
    let seats = slabs.iter().enumerate().map(under).collect();
    (seats, (0..slabs.len()).map(|at| glued.root(at)).collect())
}

fn slabs<'a>(job: &'a Job, sides: &Sides, layer: &[&'a Part]) -> Vec<Slab<'a>> {
    let alone = |&part: &&'a Part| Slab {
        parts: vec![part],
        faces: [0.0, 1.0].map(|level| sides.picture(&part.section(level))),
        loose: fitting_of(job, part, |own| own.loose),
        hinged: fitting_of(job, part, |own| own.kind == "hinge" && !own.loose),
    };
    let (all, mut sets) = (Vec::from_iter(layer.iter().map(alone)), Sets::new(layer.len()));
    let boxes = Vec::from_iter(layer.iter().map(|part| part.body.sections[MIDDLE].bounds()));
    for (a, b) in (0..all.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let [one, other] = [a, b].map(|at| &layer[at].body.sections[MIDDLE]);
        if all[a].loose == all[b].loose
            && are_near(boxes[a], boxes[b])
            && one.offset(SEAM).intersection(other).area() > SEAM
        {
            sets.join(a, b);
        }
    }
    let mut order = Vec::from_iter((0..all.len()).map(|at| (sets.root(at), at)));
    order.sort_unstable();
    let slab = |same: &[(usize, usize)]| Slab::of_all(same.iter().map(|own| &all[own.1]));
    let mut slabs = Vec::from_iter(order.chunk_by(|a, b| a.0 == b.0).map(slab));
    slabs.sort_by_key(|slab| slab.parts[0].id);
    slabs
}

/// The name of the first fitting of some kind that has this part.
fn fitting_of<'a>(
    job: &'a Job,
    part: &Part,
    is_of_kind: fn(&JobFitting) -> bool,
) -> Option<&'a str> {
    let found = job.fittings.iter().find(|own| is_of_kind(own) && own.parts.contains(&part.name));
    found.map(|own| &*own.name)
}

fn are_near(a: (Point, Point), b: (Point, Point)) -> bool {
    (a.0 - b.1).sup(&(b.0 - a.1)).max() < SEAM
}

impl<'a> Slab<'a> {
    /// There is at least one.
    fn of_all<'b>(slabs: impl Iterator<Item = &'b Slab<'a>> + Clone) -> Slab<'a>
    where
        'a: 'b,
    {
        Slab {
            parts: slabs.clone().flat_map(|slab| slab.parts.iter().copied()).collect(),
            faces: [0, 1].map(|face| Region::union_of(slabs.clone().map(|slab| &slab.faces[face]))),
            loose: slabs.clone().find_map(|slab| slab.loose),
            hinged: slabs.clone().find_map(|slab| slab.hinged),
        }
    }

    fn layer(&self) -> usize {
        self.parts[0].id.layer
    }

    fn names(&self) -> String {
        listed(self.parts.iter().map(|part| &part.name))
    }

    fn lies_on(&self, other: &Slab) -> bool {
        let (own, under) = (&self.faces[0], &other.faces[1]);
        other.layer() + 1 == self.layer()
            && other.loose == self.loose
            && are_near(own.bounds(), under.bounds())
            && own.intersection(under).area() > LEAST_GLUED
    }

    /// It goes on the first of `seats`. The others were loose so far, and go on it. Those that are `inboard` are
    /// of the panel before.
    fn joint(&self, seats: &[Slab], inboard: &[Slab], sides: &Sides) -> Joint {
        let (names, mut steps, mut seat) = (self.names(), Vec::new(), Region::default());
        if self.parts.len() > 1 {
            steps.push(format!("Glue {names} together at their seams, on a flat table."));
        }
        for (index, other) in seats.iter().enumerate() {
            let mut pair = [(self, 0), (other, 1)];
            pair.rotate_left(index.min(1));
            let [(moved, face), (fixed, fixed_face)] = pair;
            let offsets = placing(&moved.faces[face], &fixed.faces[fixed_face], sides);
            if offsets.is_some() {
                seat = seat.union(&other.faces[1]);
            }
            steps.push(format!(
                "Glue the {} face of {} to {}: {}.",
                sides.faces[face],
                moved.names(),
                fixed.names(),
                offsets.unwrap_or("edges flush all round".into())
            ));
        }
        let before = seats.first().into_iter().chain(inboard).find_map(|seat| seat.hinged);
        if let Some(name) = self.hinged.or(before).filter(|_| self.hinged != before) {
            let face = sides.faces[0];
            steps.push(format!(
                "Glue the {face} face only ahead of the hinge, so that \"{name}\" can swing."
            ));
        }
        let fellow =
            inboard.iter().find(|other| other.loose.is_some() && other.loose == self.loose);
        steps.extend(fellow.map(|other| {
            format!("Glue {names} to {}, so that the two move as one.", other.names())
        }));
        steps.extend(self.loose.map(|fitting| {
            format!("Do not glue {names} to the parts around: \"{fitting}\" must stay free.")
        }));
        Joint { layer: self.layer(), steps, seat }
    }
}

/// Where one face lies on another, up and across. `None` if they are flush at all four edges.
fn placing(own: &Region, seat: &Region, sides: &Sides) -> Option<String> {
    let (own, seat) = (own.bounds(), seat.bounds());
    let insets = [0, 1].map(|axis| [own.0[axis] - seat.0[axis], seat.1[axis] - own.1[axis]]);
    let is_flush = |&(axis, end): &(usize, usize)| insets[axis][end].abs() < FLUSH;
    let flush = [(1, 1), (1, 0), (0, 0), (0, 1)].into_iter().filter(is_flush);
    let flush = Vec::from_iter(flush.map(|(axis, end)| sides.edges[axis][end]));
    let others = [1, 0].into_iter().filter_map(|axis| step(insets[axis], sides.edges[axis]));
    let level = (!flush.is_empty()).then(|| format!("flush at {}", edges(&flush)));
    (flush.len() < 4).then(|| Vec::from_iter(level.into_iter().chain(others)).join(", and "))
}

/// `insets` are how far each of two opposite edges lies within that of the seat. `None` if either is flush.
fn step(insets: [f64; 2], names: [&str; 2]) -> Option<String> {
    let nearer = usize::from(insets[1].abs() < insets[0].abs());
    let is_centred = (insets[0] - insets[1]).abs() < FLUSH;
    let place = edges(if is_centred { &names } else { &names[nearer..=nearer] });
    let (mm, way) =
        (insets[nearer].abs(), if insets[nearer] < 0.0 { "standing out" } else { "set in" });
    (mm >= FLUSH).then(|| format!("{way} {mm:.0} mm at {place}"))
}

fn edges(names: &[&str]) -> String {
    format!("the {} edge{}", listed(names), if names.len() == 1 { "" } else { "s" })
}
