//! From a wing's stations to its panels, with all that is cut off them and out of them.

use super::super::mesh::Mesh;
use super::super::outline::Profile;
use super::super::skin::section_under;
use super::error::WingError;
use super::features::tapered;
use super::pairing::{Paired, paired};
use super::partners::partners;
use super::{Station, Wing, edges, loft};
use crate::geometry::Point;
use crate::job::{JobStation, to_microns};
use crate::ruled::{FACE_INSET, PLUNGE, Panel};

impl Wing {
    pub(in crate::model) fn mesh(&self) -> Result<Mesh, WingError> {
        let all = self.paired(None)?;
        match all.iter().find(|own| own.panel().crosses_itself()) {
            Some(own) => Err(WingError::Crosses { line: own.ends[1].line }),
            None => loft::mesh(&all),
        }
    }

    /// From the root to the tip, and `scale` times as large. No groove is narrower than the `kerf`.
    pub(crate) fn panels(&self, scale: f64, kerf: f64) -> Result<Vec<Panel>, WingError> {
        let all = self.paired(Some((kerf + PLUNGE) / scale))?;
        Ok(all.iter().map(|own| own.panel().scaled(scale)).collect())
    }

    /// Each station's chord and as much of it as is foam, if they are airfoils.
    pub(crate) fn chords(&self, scale: f64) -> Vec<JobStation> {
        let (spine, cores) = (self.spine(), self.cores().ok().filter(|_| self.is_airfoil));
        let figures = |(index, core): (usize, &Station)| {
            let (low, high) = core.profile.region.bounds();
            let way = spine.get(index + 1).map(|next| next - spine[index]).unwrap_or_default();
            let chord = core.profile.chord;
            JobStation {
                nose: (core.placed(Point::zeros()) * scale).coords.map(to_microns).into(),
                chord: to_microns(chord * scale),
                core: to_microns((high.x - low.x).min(chord) * scale),
                dihedral: to_microns(libm::atan2(way.y, way.z).to_degrees()),
            }
        };
        cores.iter().flatten().enumerate().map(figures).collect()
    }

    /// `slot` is the narrowest that a groove may be, square to its walls.
    fn paired(&self, slot: Option<f64>) -> Result<Vec<Paired>, WingError> {
        let panel = |two: &[Station]| {
            let ends = [self.finished(&two[0], two, slot)?, self.finished(&two[1], two, slot)?];
            let partners = partners(&ends, [&two[0], &two[1]])?;
            Ok(paired(ends, partners))
        };
        self.cores()?.windows(2).map(panel).collect()
    }

    /// One end of the panel between `two` stations, with the grooves and hollows of that panel.
    fn finished(
        &self,
        core: &Station,
        two: &[Station],
        slot: Option<f64>,
    ) -> Result<Station, WingError> {
        let runs = |span: [f64; 2]| span[0] <= two[0].at && two[1].at <= span[1];
        let mut end = core.clone();
        for groove in self.grooves.iter().filter(|groove| runs(groove.span)) {
            let [from, to] =
                [0, 1].map(|i| two[i].placed(Point::new(groove.share * two[i].profile.chord, 0.0)));
            let slant = (to - from).xz().norm() / (to.z - from.z);
            groove.cut(&mut end, &core.profile.region, slot.unwrap_or(0.0) * slant)?;
        }
        self.hollows
            .iter()
            .filter(|hollow| runs(hollow.span))
            .try_for_each(|hollow| hollow.cut(&mut end))?;
        Ok(end)
    }

    /// The stations under their skin, and with their two edges as they are cut.
    fn cores(&self) -> Result<Vec<Station>, WingError> {
        let is_core = self.skin != [0.0; 2];
        let span = [self.stations[0].at, self.stations[self.stations.len() - 1].at];
        let core = |station: Station| {
            let stock = self.stock.map(|ends| tapered(ends, span, station.at));
            let (region, marks) =
                edges::less_stock(edges::with_trailing_edge(&station, is_core)?, &station, stock)?;
            Ok(Station { profile: Profile { region, ..station.profile }, marks, ..station })
        };
        (if is_core { self.under_skin(span)? } else { self.stations.clone() })
            .into_iter()
            .map(core)
            .collect()
    }

    /// The skin is measured square to the surface, whose slope the bare panels give.
    fn under_skin(&self, [root, tip]: [f64; 2]) -> Result<Vec<Station>, WingError> {
        let with_region = |station: &Station, region| {
            let region = if station.profile.is_airfoil { edges::largest(region) } else { region };
            Station {
                profile: Profile { region, table: None, ..station.profile },
                ..station.clone()
            }
        };
        let bare = |two: &[Station]| {
            let ends = [0, 1].map(|i| with_region(&two[i], two[i].profile.region.clone()));
            let partners = partners(&ends, [&two[0], &two[1]])?;
            Ok(paired(ends, partners).panel())
        };
        let panels =
            self.stations.windows(2).map(bare).collect::<Result<Vec<Panel>, WingError>>()?;
        let section = |z: f64| {
            let own = panels.iter().find(|own| (own.heights[0]..=own.heights[1]).contains(&z));
            own.map(|panel| panel.section(z)).unwrap_or_default()
        };
        let inset = |station: &Station| {
            let z = station.at.max(root + FACE_INSET).min(tip - FACE_INSET);
            match section_under(section, z, self.skin).moved(|point| station.unplaced(point), false)
            {
                region if region.is_empty() => Err(WingError::AllSkin {
                    line: station.line,
                    skin: self.skin[0].max(self.skin[1]),
                }),
                region => Ok(with_region(station, region)),
            }
        };
        self.stations.iter().map(inset).collect()
    }
}
