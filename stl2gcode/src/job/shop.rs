//! The cutter with the foam at hand, and the workspaces that the two give.

use super::cutter::Cutter;
use super::refusal::Refusal;
use super::workspace::Workspace;

/// A block is a slice if it is shorter than the thinnest sheet, and than so many millimetres.
const SLICE: f64 = 20.0;

#[derive(Clone, Debug)]
pub(crate) struct Shop {
    pub(crate) cutter: Cutter,
    /// The thicknesses of foam, rising. There is at least one.
    pub(crate) stock: Vec<f64>,
}

impl Shop {
    /// With sheets of just this thickness.
    pub(crate) fn with_only(cutter: &Cutter, thickness: f64) -> Shop {
        Shop { cutter: cutter.clone(), stock: vec![thickness] }
    }

    /// Width and height of a sheet.
    pub(crate) fn sheet(&self) -> [f64; 2] {
        self.cutter.machine.sheet
    }

    /// Whether a layer this thick is a block: sawn from the stock, and cut along its plane.
    pub(crate) fn is_sawn(&self, thickness: f64) -> bool {
        self.stock.iter().all(|stock| (stock - thickness).abs() > 1e-6)
    }

    /// Whether a layer this thick may be put together from several pieces: a sheet, or a block so short
    /// that it is a slice. That puts a joint on a ledge which no sheet would meet.
    pub(crate) fn may_split(&self, thickness: f64) -> bool {
        !self.is_sawn(thickness) || thickness < self.stock[0].min(SLICE)
    }

    /// The most foam that a layer this thick can be cut from: a sheet, or a block of the thickest
    /// stock.
    pub(crate) fn workspace(&self, thickness: f64) -> Result<Workspace, Refusal> {
        let mut workspaces = self.workspaces(thickness)?;
        Ok(workspaces.swap_remove(workspaces.len() - 1))
    }

    /// Each foam that a layer this thick can be cut from, from the least up. There is always one.
    pub(crate) fn workspaces(&self, thickness: f64) -> Result<Vec<Workspace>, Refusal> {
        let on_cutter = |size| Workspace::new(&self.cutter, size, thickness);
        if !self.is_sawn(thickness) {
            return Ok(vec![on_cutter(self.sheet())?]);
        }
        let block =
            |&stock: &f64| Ok(Workspace { is_block: true, ..on_cutter([self.sheet()[0], stock])? });
        self.stock.iter().map(block).collect()
    }
}
