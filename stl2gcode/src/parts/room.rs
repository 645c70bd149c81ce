//! Whether a part has room on its sheet and within the machine's travel, and at what lean.

use crate::geometry::Region;
use crate::job::{FitSettings, Footprint, Misfit, Placing, Workspace};
use crate::ruled::{Loop, Melt, held, longest_lean, upright};

/// The longest lean that has room is found to under 1% of the lean that has none.
const HALVINGS: u32 = 7;

#[derive(Clone, Copy)]
pub(super) struct Room {
    workspace: Workspace,
    /// The ends of the wire lie well beyond the foam, so a lean takes up much of their travel.
    has_towers: bool,
    /// The wire must also be able to stand upright in the part, for its bores and cavities.
    is_pierced: bool,
}

impl Room {
    /// None for parts that are cut where they lie, which cannot be moved to where there is room.
    pub(super) fn new(workspace: Workspace, settings: FitSettings) -> Option<Room> {
        let has_towers = settings.shop.cutter.machine.towers.is_some();
        let is_pierced = has_towers && settings.aim.is_pierced;
        (settings.placing != Placing::AsDrawn).then_some(Room { workspace, has_towers, is_pierced })
    }

    /// Whether the wire has room to follow these loops.
    pub(super) fn holds_wire(&self, wire: &[Loop]) -> bool {
        self.workspace.holds(wire)
    }

    /// Whether it will have room to cut a surface.
    pub(super) fn holds(&self, loops: &[Loop]) -> bool {
        self.misfit(loops).is_none()
    }

    pub(super) fn misfit(&self, loops: &[Loop]) -> Option<Misfit> {
        let Workspace { kerf, thickness, .. } = self.workspace;
        let pierced = loops.first().filter(|_| self.is_pierced).map(std::slice::from_ref);
        let loops = [loops, &held(pierced.unwrap_or_default(), 0.0)].concat();
        let mut footprint = Footprint::new(&loops, &self.workspace);
        footprint.margin += Melt::farthest(kerf / 2.0, longest_lean(&loops), thickness);
        footprint.misfit(&self.workspace)
    }

    /// Whether less lean is the right answer to a misfit. It is not where the model itself, of
    /// which `shadow` is all that the part stands for, is too large: that job is refused.
    pub(super) fn blames_lean(&self, misfit: Misfit, shadow: &Region) -> bool {
        let is_towers = |misfit| self.has_towers && matches!(misfit, Misfit::Travel { .. });
        is_towers(misfit)
            || shadow.is_empty()
            || self.misfit(&upright(shadow).concat()).is_none_or(is_towers)
    }

    /// The longest lean at which `loops` have room, when they are cut together with `fixed`.
    pub(super) fn longest_lean(&self, fixed: &[Loop], loops: &[Loop]) -> f64 {
        let [mut fitting, mut passing] = [0.0, longest_lean(loops)];
        for _ in 0..HALVINGS {
            let lean = f64::midpoint(fitting, passing);
            let holds = self.holds(&[fixed, &held(loops, lean)].concat());
            *(if holds { &mut fitting } else { &mut passing }) = lean;
        }
        fitting
    }
}
