//! A sheet whose parts have their places: routed, written and simulated.

use nalgebra::Point3;
use rayon::prelude::*;

use super::Parts;
use super::emit::emit;
use super::entry::job_part;
use super::route::{LaidSheet, Route, Stance, route};
use super::running::{files_for, note_running};
use super::settings::SheetSettings;
use super::title::title;
use crate::geometry::Point;
use crate::job::{
    Footprint, JobSheet, PathError, PathFault, Placing, Refusal, Warning, Workspace, to_microns,
};
use crate::parts::Trouble;
use crate::ruled::{Part, PartId, Pose, Treatment};
use crate::verify::{CutPart, Defect, Flaw, verify_sheet};

/// Millimetres of the usual board. A longer panel is cut from a block, which is so many boards high.
const BOARD: f64 = 50.0;

pub(super) struct Draft {
    pub(super) workspace: Workspace,
    pub(super) places: Vec<(PartId, Pose)>,
    /// `None` for any sheet but one of cores.
    stance: Option<Stance>,
    /// Its parts lie as they did in an earlier job.
    pub(super) is_as_before: bool,
    /// How many its parts need, for none to take too long. It is written only as one.
    pub(super) files: usize,
    /// Where the route has done harm before, with z as a level.
    shunned: Vec<Point3<f64>>,
    /// None until it has been simulated and found sound.
    pub(super) written: Option<Written>,
}

pub(super) struct Written {
    title: String,
    pub(super) entry: JobSheet,
    pub(super) text: String,
    pub(super) warnings: Vec<Warning>,
    /// The foam of its parts.
    pub(super) found: Vec<CutPart>,
}

impl Draft {
    pub(super) fn new(workspace: Workspace, places: Vec<(PartId, Pose)>) -> Draft {
        let (stance, shunned, written) = Default::default();
        Draft { workspace, places, stance, is_as_before: false, files: 1, shunned, written }
    }

    /// The same foam, with some of its parts.
    pub(super) fn with_only(&self, places: Vec<(PartId, Pose)>) -> Draft {
        let Draft { workspace, stance, is_as_before, .. } = *self;
        Draft { stance, is_as_before, ..Draft::new(workspace, places) }
    }

    pub(super) fn in_stance(self, stance: Stance) -> Draft {
        Draft { stance: Some(stance), ..self }
    }

    /// Writes it as sheet `number` of `count`, unless that is done. Returns its parts' troubles,
    /// and is written only if there are none.
    pub(super) fn write(
        &mut self,
        [number, count]: [usize; 2],
        parts: &Parts,
        settings: SheetSettings,
    ) -> Result<Vec<(PartId, Trouble)>, Refusal> {
        let Workspace { bounds, low, high, thickness, kerf, .. } = self.workspace;
        let (shop, tabs) = (settings.fit.shop, settings.routing.tabs);
        let stock = self.stock(parts, settings);
        let file = format!("sheet-{number:02}.ngc");
        let title = title(settings.name, stock, thickness, [number, count]);
        self.written.take_if(|written| written.title != title);
        if self.written.is_some() {
            return Ok(Vec::new());
        }
        let stands = shop.cutter.machine.stands();
        // Nothing drops that a tab holds.
        let usual = if stands && tabs.is_none() { Stance::Standing } else { Stance::Lying };
        let sheet = LaidSheet {
            stance: self.stance.unwrap_or(usual),
            workspace: self.workspace,
            parts: self.places.iter().map(|(id, pose)| (&parts[id], *pose)).collect(),
            melts_when_slow: shop.cutter.kerf.varies(),
            shunned: &self.shunned,
        };
        let name = |index: usize| sheet.parts[index].0.name.clone();
        let route = match route(&sheet, tabs) {
            Ok(route) => route,
            Err(index) if !settings.may_move() => {
                return Err(Refusal::Unreachable { part: name(index) });
            }
            Err(index) => return Ok(vec![(self.places[index].0, Trouble::Unreachable)]),
        };
        let refuse = |cause| Refusal::Sheet { file: file.clone(), cause };
        // The wire takes up a long lean for a block, and does so in the air.
        let corner = self.workspace.is_block.then_some(Point::new(bounds[0], bounds[1]));
        let program = emit(&route.path, thickness, corner, &title, &shop.cutter).map_err(refuse)?;

        let mut warnings = Vec::from_iter(program.slowing.warning(&file, &shop.cutter));
        warnings.extend(route.loose.iter().map(|&index| Warning::NoTab { part: name(index) }));
        let wings = sheet.parts.iter().filter(|(part, _)| part.is_wing && settings.may_move());
        let nested = wings.filter(|_| stands && self.stance.is_none());
        warnings.extend(nested.map(|(part, _)| Warning::NotAsCore { part: part.name.clone() }));
        let entry = |(index, &(part, pose)): (usize, &(&Part, Pose))| {
            job_part(part, pose, &route.slits[index], &route.tabs[index], kerf)
        };
        let mut entry = JobSheet {
            stands,
            beds: sheet.stance == Stance::Beds,
            file: file.clone(),
            thickness,
            stock,
            bounds,
            xy_z: program.planes.xy_z,
            uv_z: program.planes.uv_z,
            seconds: to_microns(program.seconds),
            parts: sheet.parts.par_iter().enumerate().map(entry).collect(),
            ..JobSheet::default()
        };
        note_running(&mut entry, &program.text, &sheet, &shop.cutter)?;
        self.files = files_for(self.places.len(), entry.expected_seconds(), &shop.cutter);
        if self.files > 1 {
            return Ok(Vec::new());
        }
        let (found, mut defects) =
            verify_sheet(&entry, &program.text, &shop.cutter, tabs, settings.pitch);
        let may_move = |id: PartId| {
            settings.may_move()
                && self.places.len() > 1
                && !parts[&id].treatments.contains(&Treatment::Moved)
        };
        warnings.extend(own_up_to_undercuts(&entry, &mut defects, may_move));
        warnings.extend(
            entry
                .beds
                .then(|| Warning::RoundTheBlock { file: file.clone(), size: (high - low).into() }),
        );
        if defects.is_empty() {
            self.written = Some(Written { title, entry, text: program.text, warnings, found });
            return Ok(Vec::new());
        }
        let troubles: Vec<_> =
            defects.iter().filter_map(|defect| self.trouble(defect, &route)).collect();
        let Defect { line, flaw, .. } = defects.swap_remove(0);
        let flaw = match flaw {
            _ if !troubles.is_empty() => return Ok(troubles),
            Flaw::Path(fault) => fault,
            _ => PathFault::Unreadable("its header is not the one that was written".into()),
        };
        Err(refuse(PathError::Unsound { line, flaw }))
    }

    /// The foam that it is cut from: its thickness, or the height of a block.
    fn stock(&self, parts: &Parts, settings: SheetSettings) -> f64 {
        let Workspace { bounds: [_, bottom, _, top], thickness, .. } = self.workspace;
        let (shop, height) = (settings.fit.shop, to_microns(top - bottom));
        let is_panel = |(id, _): &(PartId, Pose)| parts[id].is_wing && parts[id].is_exact;
        let may_saw = settings.fit.placing == Placing::Whole
            && shop.cutter.machine.ev3.is_none()
            && thickness > BOARD;
        let highest = |(id, pose): &(PartId, Pose)| {
            Footprint::new(&parts[id].wire, &self.workspace).extent(*pose).1.y
        };
        match () {
            _ if shop.is_sawn(thickness) => height,
            _ if !may_saw || !self.places.iter().any(is_panel) => thickness,
            _ if settings.routing.beds => height,
            _ => height.min(
                ((self.places.iter().map(highest).fold(bottom, f64::max) - bottom) / BOARD).ceil()
                    * BOARD,
            ),
        }
    }

    /// The part that a defect is of, and its trouble. The next route shuns what did the harm.
    fn trouble(&mut self, defect: &Defect, route: &Route) -> Option<(PartId, Trouble)> {
        let index = self.places.iter().position(|&(id, _)| Some(id) == defect.part)?;
        let (id, pose) = self.places[index];
        let at = defect.at.map(|at| Point3::new(at.x, at.y, at.z / self.workspace.thickness));
        let in_stack = |at: Point3<f64>| {
            pose.in_stack(at.coords.xy()).push(if pose.flipped { 1.0 - at.z } else { at.z }).into()
        };
        let trouble = match defect.flaw {
            Flaw::Bitten { .. }
            | Flaw::FreedEarly { .. }
            | Flaw::TabCutThrough
            | Flaw::TabHoldsNothing => {
                self.shunned.extend(at);
                Trouble::Misrouted
            }
            Flaw::NotFree { has_tabs: true } => {
                self.shunned
                    .extend(route.tabs[index].iter().map(|tab| Point3::from(tab.push(0.5))));
                Trouble::Misrouted
            }
            Flaw::FallsApart { .. } | Flaw::NoFoamInside => {
                let middles = route.slits[index].iter().map(|[a, b]| (a + b) / 2.0);
                self.shunned.extend(middles.map(|middle| Point3::from(middle.push(0.5))));
                Trouble::FallsApart { has_slits: !route.slits[index].is_empty() }
            }
            Flaw::UnderLoose { .. } => Trouble::Undercut,
            _ => Trouble::Miscut(at.map(in_stack)),
        };
        Some((id, trouble))
    }
}

/// A part that the wire works beneath goes to another sheet. Where it cannot, the builder must decide.
fn own_up_to_undercuts(
    entry: &JobSheet,
    defects: &mut Vec<Defect>,
    may_move: impl Fn(PartId) -> bool,
) -> Option<Warning> {
    let stays = |defect: &mut Defect| {
        matches!(defect.flaw, Flaw::UnderLoose { .. }) && !defect.part.is_some_and(&may_move)
    };
    let loose: Vec<PartId> = defects.extract_if(.., stays).filter_map(|own| own.part).collect();
    let names =
        entry.parts.iter().filter(|own| loose.contains(&own.id)).map(|own| own.name.clone());
    (!loose.is_empty())
        .then(|| Warning::Undercut { file: entry.file.clone(), parts: names.collect() })
}
