//! `report.html` and the templates that go with it: a kit in its builder's order of work. That is to
//! buy, saw, set up and cut, sort, glue and fit out.
//!
//! The sheets' paths are read back from the G-code. The model is the planned surface, coloured
//! by what was measured of the simulated foam.

mod fit_out;
mod labels;
mod layers;
mod model;
mod pieces;
mod places;
mod sawing;
mod sheets;
mod stacks;
mod stand;
mod totals;

use std::error::Error;

use askama::Template;
use gcode_spec::Machine;
use rayon::prelude::*;
use serde_json::{Value, json};

use fit_out::FitOut;
use model::Scene;
use pieces::Piece;
use places::Place;
use sawing::Board;
use sheets::SheetCard;
use stacks::StackCard;
use totals::Totals;

use super::assembly::Sides;
use super::fitted::{self, Fitted};
use super::shopping::{Blank, Purchase, purchases};
use super::sketch::Sketch;
use super::templates::{Pattern, Purpose, TEMPLATES_FILE, patterns_pdf};
use super::web::{Page, stops};
use super::words::{counted, sentence};
use crate::compile::Compiled;
use crate::job::Job;
use crate::verify::{Reading, Track};

pub(crate) const REPORT_FILE: &str = "report.html";

const SCRIPTS: [&str; 3] = [
    include_str!("../../../web/stack.js"),
    include_str!("../../../web/finder.js"),
    include_str!("../../../web/report.js"),
];

/// On the page a template is so many letters across, which a phone shows whole.
const PATTERN_ACROSS: f64 = 20.0;

/// A file of a job's folder.
pub(crate) type NamedBytes = (String, Vec<u8>);

#[derive(Template)]
#[template(path = "report/report.html")]
struct Report<'a> {
    page: Page,
    name: &'a str,
    job: &'a Job,
    totals: Totals,
    scene: &'a Scene<'a>,
    pieces: &'a [Piece<'a>],
    /// The differences, and then the changes of `--bare`.
    places: Vec<Place>,
    /// Each a kind and a sentence.
    notes: Vec<(&'static str, String)>,
    purchases: &'a [Purchase<'a>],
    boards: Vec<Board<'a>>,
    /// The steps that ready the machine.
    set_up: Vec<String>,
    has_lanes: bool,
    sheets: Vec<SheetCard<'a>>,
    /// What there is to say of each station of a wing.
    stations: Vec<String>,
    stacks: Vec<StackCard<'a>>,
    patterns: Vec<PatternCard>,
    fit_out: FitOut<'a>,
}

/// A template as the page shows it, and where it is printed.
struct PatternCard {
    pattern: Pattern,
    sketch: Sketch,
    pages: [usize; 2],
}

/// The report, and the templates if the kit needs any. Fails only if the job's own G-code cannot be read back.
pub(crate) fn report_files(
    compiled: &Compiled,
    machine: &Machine,
    name: &str,
) -> Result<Vec<NamedBytes>, Box<dyn Error + Send + Sync>> {
    let Compiled { job, programs, parts, .. } = compiled;
    let read = |(sheet, text): (_, &String)| {
        Reading::of_text(text, sheet, machine).map(|reading| reading.track)
    };
    let tracks: Vec<_> = job.sheets.par_iter().zip(programs).map(read).collect::<Result<_, _>>()?;
    let sides = Vec::from_iter(job.stacks.iter().map(|stack| Sides::of(job, stack)));
    let (pieces, purchases) = (&Piece::all(job, parts, &sides), &purchases(job));
    let mut blanks = Vec::from_iter(purchases.iter().flat_map(|foam| &foam.blanks));
    blanks.sort_by_key(|blank| blank.number);
    let sheet = |(blank, track): (&&Blank, _)| SheetCard::new(job, blank, track, pieces, machine);
    let patterns = Pattern::all(job, parts);
    let (pdf, pages) = patterns_pdf(&patterns, name);

    let (scene, places) = (&Scene::new(compiled), places::all(compiled));
    let scripts =
        [if job.aircraft.is_some() { &fitted::SCRIPTS[..] } else { &[] }, &SCRIPTS].concat();
    let data = data(compiled, scene, &places, pieces, &tracks);
    let report = Report {
        page: Page::new(format!("{name}: cutting report"), &data, &scripts),
        totals: Totals::new(job, purchases),
        notes: notes(compiled),
        boards: sawing::boards(purchases),
        set_up: super::set_up::steps(job, machine),
        has_lanes: !machine.lanes(machine.sheet[1]).is_empty(),
        sheets: blanks.par_iter().zip(&tracks).map(sheet).collect(),
        stations: super::wing::joints(job),
        stacks: stacks::cards(job, pieces, parts),
        patterns: patterns.into_iter().zip(pages).map(PatternCard::new).collect(),
        fit_out: FitOut::new(job, pieces, parts),
        name,
        job,
        scene,
        pieces,
        places,
        purchases,
    };
    let page = (REPORT_FILE.into(), report.render()?.into());
    Ok([page].into_iter().chain(pdf.map(|pdf| (TEMPLATES_FILE.into(), pdf))).collect())
}

/// What the page's scripts read.
fn data(
    Compiled { job, parts, .. }: &Compiled,
    scene: &Scene,
    places: &[Place],
    pieces: &[Piece],
    tracks: &[Track],
) -> Value {
    let played = |track: &Track| json!({"stops": stops(track), "thickness": track.thickness});
    let linked = |piece: &Piece| {
        let part = parts.partition_point(|part| part.id < piece.part.id);
        json!({"name": piece.entry.name, "file": piece.file, "part": part})
    };
    json!({
        "model": scene,
        "places": places,
        "sheets": Vec::from_iter(tracks.iter().map(played)),
        "pieces": Vec::from_iter(pieces.iter().map(linked)),
        "fitted": job.aircraft.as_ref().map(|aircraft| Fitted::new(&job.fittings, Some(aircraft.cg))),
    })
}

fn notes(Compiled { job, advice, .. }: &Compiled) -> Vec<(&'static str, String)> {
    let overruled =
        |kind| ("Accepted", format!("The job was made in spite of a refusal of the kind {kind}."));
    (job.accepted.iter().map(overruled))
        .chain(job.warnings.iter().map(|text| ("Warning", sentence(text))))
        .chain(advice.iter().map(|text| ("Advice", sentence(&text.to_string()))))
        .collect()
}

impl Report<'_> {
    fn patterns_for(&self, purpose: Purpose) -> impl Iterator<Item = &PatternCard> {
        self.patterns.iter().filter(move |card| card.pattern.purpose == purpose)
    }

    fn has_burns(&self) -> bool {
        self.job.sheets.iter().any(|sheet| !sheet.burns.is_empty())
    }

    fn has_blocks(&self) -> bool {
        self.purchases.iter().flat_map(|foam| &foam.blanks).any(|blank| blank.is_block)
    }

    fn has_holes(&self) -> bool {
        self.pieces.iter().any(|piece| piece.part.loops().len() > 1)
    }

    fn has_dowels(&self) -> bool {
        self.job.fittings.iter().any(|fitting| fitting.kind == "dowels")
    }

    /// Each with its index: the changes of `--bare`, or the differences.
    fn places_of(&self, is_bared: bool) -> Vec<(usize, &Place)> {
        self.places.iter().enumerate().filter(|(_, place)| place.is_bared == is_bared).collect()
    }
}

impl PatternCard {
    fn new((pattern, pages): (Pattern, [usize; 2])) -> PatternCard {
        PatternCard { sketch: pattern.overview(PATTERN_ACROSS), pattern, pages }
    }

    /// As in "pages 2 to 3".
    fn page_numbers(&self) -> String {
        match self.pages {
            [first, last] if first == last => format!("page {first}"),
            [first, last] => format!("pages {first} to {last}"),
        }
    }
}
