//! The flags that plan a build, and the plan's file.

use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use encoding_rs_io::DecodeReaderBytes;

use super::values;
use crate::job::{Cutter, PlanFile, Settings, Warning, read_plan};
use crate::views::PLAN_FILE;

/// The mean error that a builder can still sand away without thinking, in millimetres.
pub(super) const TOLERANCE: f64 = 0.15;

/// A longer wire sags and lags too much for most cutters, in millimetres.
const LONGEST_BLOCK: f64 = 600.0;

/// A plan of 200 stacks is 100 kB.
const MOST_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("planned").args(["stock", "plan"]).multiple(true))]
pub(super) struct PlanFlags {
    /// The thicknesses of foam at hand: plan the whole build from them
    #[arg(long, value_name = "MM,...", value_delimiter = ',', value_parser = values::length)]
    #[arg(conflicts_with_all = ["thickness", "layers", "in_place"])]
    stock: Vec<f64>,
    /// The mean error to reach in the least time [default: 0.15]
    #[arg(long, value_name = "MM", value_parser = values::tolerance, requires = "planned")]
    tolerance: Option<f64>,
    /// The longest block to saw from the stock; 0 for none [default: the machine's, at most 600]
    #[arg(long, value_name = "MM", value_parser = values::block, requires = "planned")]
    blocks: Option<f64>,
    /// Follow this plan; a planned job writes its own as plan.toml
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["thickness", "layers", "in_place"])]
    plan: Option<PathBuf>,
    /// Cut only these parts again, as in 07a,wing-left-01a
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    parts: Vec<String>,
}

impl PlanFlags {
    /// The plan that was given, unless it is a job's own, which is written back as it is.
    pub(super) fn foreign_file(&self) -> Option<&Path> {
        self.plan.as_deref().filter(|path| !path.ends_with(PLAN_FILE))
    }

    /// The text of the plan that was given.
    pub(super) fn text(&self) -> Result<Option<String>, String> {
        self.plan.as_deref().map(read_text).transpose()
    }

    /// The settings with these flags over the plan of this `text`.
    pub(super) fn apply(
        &self,
        text: Option<&str>,
        mut settings: Settings,
    ) -> Result<Settings, Box<dyn Error>> {
        let name = self.plan.as_deref().unwrap_or(Path::new("")).display();
        let file: Option<PlanFile> =
            text.map(read_plan).transpose().map_err(|error| format!("{name}, {error}"))?;
        settings.only_parts = self.parts.iter().map(|name| name.trim().into()).collect();
        settings.tolerance =
            self.tolerance.or(file.as_ref().and_then(|file| file.tolerance)).unwrap_or(TOLERANCE);
        let mut stock = match &file {
            Some(file) if self.stock.is_empty() => file.stock.clone(),
            _ => self.stock.clone(),
        };
        let is_one = |two: &&[f64]| {
            two[0] > two[1] && two[1] < 10.0 && two.iter().all(|mm| mm.fract() == 0.0)
        };
        settings.foam.doubt = (self.stock.windows(2).find(is_one))
            .map(|two| Warning::DoubtfulStock { whole: two[0], fraction: two[1] });
        stock.sort_by(f64::total_cmp);
        stock.dedup();
        let Some(&thinnest) = stock.first() else { return Ok(settings) };
        settings.foam.longest_block = self.longest_block(&settings.cutter)?;
        settings.cutter.machine.planes(thinnest)?;
        let fits = |thickness: &f64| settings.cutter.machine.planes(*thickness).is_ok();
        (settings.foam.stock, settings.foam.too_thick) = stock.into_iter().partition(fits);
        settings.plan = file.map(|file| file.plan);
        Ok(settings)
    }

    fn longest_block(&self, Cutter { machine, .. }: &Cutter) -> Result<f64, Box<dyn Error>> {
        let between_towers = machine.towers.map(|towers| towers.span - towers.gap);
        let most = [machine.max_thickness, between_towers]
            .into_iter()
            .flatten()
            .fold(f64::INFINITY, f64::min);
        let most = if machine.ev3.is_some() { 0.0 } else { most };
        match self.blocks {
            None => Ok(most.min(LONGEST_BLOCK)),
            Some(asked) if asked <= most => Ok(asked),
            Some(_) if most == 0.0 => Err(format!(
                "the {} machine drives its sheet with wheels, and takes no blocks; leave out --blocks",
                machine.name
            ))?,
            Some(asked) => Err(format!(
                "--blocks {asked} is more than the {most} mm that the {} machine takes; give that or less",
                machine.name
            ))?,
        }
    }
}

/// As editors save it: with or without a byte-order mark, in UTF-8 or UTF-16, with any line ends.
fn read_text(path: &Path) -> Result<String, String> {
    let (name, mut bytes) = (path.display(), Vec::new());
    let read = File::open(path)
        .and_then(|file| DecodeReaderBytes::new(file.take(MOST_BYTES + 1)).read_to_end(&mut bytes));
    read.map_err(|cause| {
        format!("{name}: cannot be read: {cause}; give the plan.toml of a planned job")
    })?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!(
            "{name}: it is over 1 MB, and so is no plan; give the plan.toml of a planned job"
        ));
    }
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.trim_start_matches('\u{feff}').into())
}
