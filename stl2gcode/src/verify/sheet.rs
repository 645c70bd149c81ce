//! One sheet: simulate it, find each part's foam, and inspect that.

use rayon::prelude::*;

use super::damage::Losses;
use super::defect::{Defect, Flaw};
use super::nominal::{Nominal, on_sheet};
use super::simulate::{Level, Remains, Track, level_count};
use super::uncut::{skipped, uncut};
use super::{limits, loose, order, tabs};
use crate::geometry::{Outline, Region};
use crate::job::{Cutter, JobPart, JobSheet, PathFault, from_rows};
use crate::ruled::{PartId, Pose};

/// A larger piece of the sheet's edge, in mm², is no longer a chip off it.
const CHIP: f64 = 400.0;

/// Faces this close, in mm, are one plane.
pub(super) const SAME_PLANE: f64 = 0.01;

/// The foam of one part that is cut free.
pub(crate) struct CutPart {
    pub(crate) id: PartId,
    /// Heights of its faces in the stack.
    pub(super) span: [f64; 2],
    /// In the stack frame: on its lower face, in the middle of each slab, and on its upper face.
    pub(super) sections: Vec<Region>,
    /// The volume that its planned wire melts of its planned foam.
    pub(crate) gouged: f64,
}

impl CutPart {
    /// Of one of its sections, in the stack.
    pub(super) fn height(&self, section: usize) -> f64 {
        let level = ((section as f64 - 0.5) / (self.sections.len() - 2) as f64).clamp(0.0, 1.0);
        self.span[0] + (self.span[1] - self.span[0]) * level
    }

    /// Whether the two are of one layer, and so have their sections at the same heights.
    pub(super) fn is_beside(&self, other: &CutPart) -> bool {
        (self.id.copy, self.id.stack) == (other.id.copy, other.id.stack)
            && (self.span[0] - other.span[0]).abs() < SAME_PLANE
            && self.sections.len() == other.sections.len()
    }
}

/// One sheet of a job, and all that inspecting it takes.
pub(super) struct Inspection<'a> {
    pub(super) cutter: &'a Cutter,
    /// The width of the bridges that hold the parts.
    pub(super) tabs: Option<f64>,
    pub(super) entry: &'a JobSheet,
    pub(super) track: &'a Track,
    /// The most millimetres between two levels.
    pub(super) pitch: f64,
}

impl Inspection<'_> {
    pub(super) fn inspect(&self) -> (Vec<CutPart>, Vec<Defect>) {
        let Cutter { kerf, max_tilt, .. } = self.cutter;
        let slabs = level_count(self.entry.thickness, *max_tilt, kerf, self.pitch);
        let simulate = |track| Remains::new(track, kerf, self.entry.bounds, slabs);
        let foam = simulate(self.track);
        let mut defects = limits::defects(self.cutter, self.entry, self.track);
        defects.extend(self.split(&foam));
        defects.extend(
            self.entry.parts.iter().flat_map(|part| tabs::defects(part, self.track, &foam)),
        );
        let (early, freed) = order::freed_early(self.track, &foam, &self.loose_parts(&foam));
        defects.extend(early);
        defects.extend(loose::defects(self.entry, self.track, &foam, &freed));

        let knifed = self.with_tabs_cut();
        let foam = knifed.as_ref().map_or(foam, simulate);
        let path = Outline::new([foam.middle().cuts.iter().flat_map(|cut| cut.ends)]);
        let parts = self.entry.parts.par_iter();
        let (found, own): (Vec<_>, Vec<_>) =
            parts.map(|part| self.part(part, &foam, &path)).unzip();
        defects.extend(own.into_iter().flatten());
        (found.into_iter().flatten().collect(), defects)
    }

    fn split(&self, foam: &Remains) -> Option<Defect> {
        let area = foam.chunks[*foam.at_rim().get(if self.entry.beds { 2 } else { 1 })?].volume
            / self.entry.thickness;
        (area > CHIP).then(|| Defect::of_path(PathFault::SheetSplit { area }))
    }

    fn loose_parts(&self, foam: &Remains) -> Vec<(PartId, usize)> {
        let parts = self.entry.parts.iter();
        let found = parts.filter_map(|p| Some((p.id, foam.middle().chunk_at(p.inside.into())?)));
        found.filter(|part| !foam.chunks[part.1].at_rim).collect()
    }

    /// The track followed by a knife through each listed bridge, if there are any.
    fn with_tabs_cut(&self) -> Option<Track> {
        let gap = self.tabs? + self.cutter.kerf.widest();
        let mut moves = self.track.moves.clone();
        for part in &self.entry.parts {
            let wire = on_sheet(&part.wire, part.pose());
            moves.extend(
                part.tabs.iter().flat_map(|&tab| tabs::knife(tab.into(), gap, &wire, self.track)),
            );
        }
        (moves.len() > self.track.moves.len()).then_some(Track {
            moves,
            halts: Vec::new(),
            left_hot: None,
            ..*self.track
        })
    }

    /// `path` is the way of the wire and the knife at half thickness.
    fn part(
        &self,
        part: &JobPart,
        foam: &Remains,
        path: &Outline,
    ) -> (Option<CutPart>, Vec<Defect>) {
        let (id, pose, bottom) = (part.id, part.pose(), part.bottom(self.entry.thickness));
        let middle = self.entry.thickness / 2.0;
        if !Pose::is_rigid(&from_rows(&part.stack_to_sheet)) {
            return (None, vec![Defect::of_part(Flaw::NotRigid, id)]);
        }
        let chunk = foam.middle().chunk_at(part.inside.into());
        let is_free = chunk.is_some_and(|chunk| !foam.chunks[chunk].at_rim);
        let section = |level: &Level| chunk.map(|chunk| level.section(chunk)).unwrap_or_default();
        let sections: Vec<Region> = foam.levels.iter().map(section).collect();

        let plan = Nominal::noted(part, &foam.levels, &self.cutter.kerf);
        let losses = Losses::new(&plan, &sections, &foam.levels, self.track);
        let (damage, skipped) = (losses.damage(id, &plan, self.track), skipped(&plan, path));
        let other = match chunk {
            None if damage.is_none() => {
                Some(Defect::of_part(Flaw::NoFoamInside, id).at(part.inside.into(), middle))
            }
            Some(_) if !is_free => {
                let defect = Defect::of_part(Flaw::NotFree { has_tabs: !part.tabs.is_empty() }, id);
                Some(match skipped {
                    Some(place) => defect.at(place, middle),
                    None => defect,
                })
            }
            Some(_) if damage.is_none() && skipped.is_some() => {
                uncut(id, &plan, &sections, &foam.levels, self.track)
            }
            _ => None,
        };
        let found = is_free.then(|| {
            let mut sections: Vec<Region> =
                sections.into_iter().map(|own| pose.region_in_stack(own)).collect();
            if pose.flipped {
                sections.reverse();
            }
            let span = [0.0, self.entry.thickness].map(|z| bottom + z);
            CutPart { id, span, sections, gouged: losses.gouged(self.entry.thickness) }
        });
        (found, damage.into_iter().chain(other).collect())
    }
}
