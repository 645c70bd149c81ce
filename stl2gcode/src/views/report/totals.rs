//! The figures at the head and the foot of the report.

use crate::job::{Job, JobPart, to_tenths};
use crate::views::differences::worst;
use crate::views::shopping::Purchase;
use crate::views::summary::layers;
use crate::views::web::Tile;
use crate::views::words::{counted, duration, listed};

pub(super) struct Totals {
    pub(super) description: String,
    pub(super) tiles: [Tile; 4],
    pub(super) litres: f64,
    pub(super) density: f64,
    pub(super) weight: String,
    pub(super) settings: String,
}

impl Totals {
    pub(super) fn new(job: &Job, purchases: &[Purchase]) -> Totals {
        let parts: Vec<&JobPart> = job.sheets.iter().flat_map(|sheet| &sheet.parts).collect();
        let litres = parts.iter().map(|part| part.volume_mm3).sum::<f64>() / 1e6;
        let grams = litres * job.density();
        let [x, y, z] = job.size.map(to_tenths);
        Totals {
            description: format!("{x} × {y} × {z} mm · for the {} machine", job.machine),
            tiles: [fit(job), time(job), pieces(job, &parts), foam(purchases)],
            litres: (litres * 1e6).round() / 1e6,
            density: job.density(),
            weight: format!("{grams:.*} g", usize::from(grams < 10.0)),
            settings: settings(job),
        }
    }
}

fn time(job: &Job) -> Tile {
    let seconds = || job.sheets.iter().map(|sheet| sheet.expected_seconds());
    let detail = match job.sheets.len() {
        1 => format!("at {} mm/s", job.speed),
        _ => format!("up to {:.0} min a sheet", (seconds().fold(0.0, f64::max) / 60.0).ceil()),
    };
    Tile { label: "Cutting time", value: duration(seconds().sum()), detail }
}

fn pieces(job: &Job, parts: &[&JobPart]) -> Tile {
    let detail = match &Vec::from_iter(job.stacks.iter().filter(|own| !own.layers.is_empty()))[..] {
        [only] => format!("in {}", layers(only)),
        stacks => format!("in {}", counted(stacks.len(), "stack")),
    };
    Tile { label: "Parts", value: parts.len().to_string(), detail }
}

fn foam(purchases: &[Purchase]) -> Tile {
    let boards = purchases.iter().map(|foam| foam.boards.len()).sum();
    let detail = format!("of {} mm", listed(purchases.iter().map(|foam| foam.stock)));
    Tile { label: "Foam to buy", value: counted(boards, "board"), detail }
}

fn fit(job: &Job) -> Tile {
    let place =
        worst(job).and_then(|own| Some(format!("{} in {}; ", own.kind.word(), own.parts.first()?)));
    Tile {
        label: "Worst place",
        value: format!("{:.1} mm", job.worst_mm.unwrap_or_default()),
        detail: format!(
            "{}{:.2} mm on average",
            place.unwrap_or_default(),
            job.mean_error_mm.unwrap_or_default()
        ),
    }
}

fn settings(job: &Job) -> String {
    let mut facts = vec![
        if job.kerf_by_speed.is_empty() {
            format!("Kerf {} mm", job.kerf)
        } else {
            "Kerf by speed".into()
        },
        format!("{} mm/s", job.speed),
        format!("lean up to {}°", job.max_tilt),
        counted(job.facets, "facet"),
    ];
    facts.extend(job.wall.map(|wall| format!("wall {wall} mm")));
    facts.extend(job.tabs.map(|tabs| format!("tabs {tabs} mm")));
    let bores: usize = job.stacks.iter().map(|stack| stack.bores.len()).sum();
    facts.extend((bores > 0).then(|| counted(bores, "spar or dowel hole")));
    facts.join(" · ")
}
