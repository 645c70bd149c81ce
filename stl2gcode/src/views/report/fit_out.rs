//! What is done to the glued foam: its fittings, what is left to the hand, and its balance.

use super::model::in_scene;
use super::pieces::Piece;
use crate::compile::centre_of_gravity;
use crate::job::{ByHand, Job, JobFitting, to_tenths};
use crate::ruled::Part;
use crate::views::fitted::colour;
use crate::views::wing::from_root;
use crate::views::words::sentence;

pub(super) struct FitOut<'a> {
    pub(super) fittings: Vec<FittingRow<'a>>,
    /// What has a template is first.
    pub(super) by_hand: Vec<HandRow<'a>>,
    pub(super) balance: Option<String>,
}

pub(super) struct FittingRow<'a> {
    pub(super) fitting: &'a JobFitting,
    pub(super) colour: &'static str,
    pub(super) words: String,
    pub(super) pieces: Vec<&'a Piece<'a>>,
}

pub(super) struct HandRow<'a> {
    /// Among the job's.
    pub(super) index: usize,
    pub(super) work: &'a ByHand,
    /// Its middle, in the frame of the three views.
    pub(super) at: [f64; 3],
    pub(super) words: String,
    pub(super) piece: Option<&'a Piece<'a>>,
}

impl<'a> FitOut<'a> {
    pub(super) fn new(job: &'a Job, pieces: &'a [Piece<'a>], parts: &[Part]) -> FitOut<'a> {
        let named = |name: &String| pieces.iter().find(|piece| piece.entry.name == *name);
        let words = |what: &str| if what.is_empty() { String::new() } else { sentence(what) };
        let fitting = |fitting: &'a JobFitting| FittingRow {
            fitting,
            colour: colour(&fitting.kind),
            words: words(&fitting.what),
            pieces: fitting.parts.iter().filter_map(named).collect(),
        };
        let in_scene = in_scene(job);
        let work = |(index, work): (usize, &'a ByHand)| HandRow {
            index,
            work,
            at: in_scene(work.at),
            words: words(&work.what),
            piece: named(&work.part),
        };
        let mut by_hand = Vec::from_iter(job.by_hand.iter().enumerate().map(work));
        by_hand.sort_by_key(|row| row.work.template.is_none());
        FitOut {
            fittings: job.fittings.iter().map(fitting).collect(),
            by_hand,
            balance: (!job.in_place && !job.some_parts).then(|| balance(job, parts)),
        }
    }

    /// What concerns a piece before it is glued: the id of each such row of the page, and its name.
    pub(super) fn of(&self, piece: &Piece) -> Vec<(String, String)> {
        let is_it = |other: &&Piece| other.number == piece.number;
        let fittings =
            self.fittings.iter().enumerate().filter(|(_, row)| row.pieces.iter().any(is_it));
        let fittings =
            fittings.map(|(index, row)| (format!("fitting-{index}"), row.fitting.name.clone()));
        let drawn = self
            .by_hand
            .iter()
            .filter(|row| row.work.template.is_some() && row.piece.iter().any(is_it));
        fittings
            .chain(drawn.map(|row| {
                (format!("hand-{}", row.index), format!("{} by hand", row.work.operation))
            }))
            .collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.fittings.is_empty() && self.by_hand.is_empty() && self.balance.is_none()
    }
}

/// The weight, and where the centre of gravity lies.
fn balance(job: &Job, parts: &[Part]) -> String {
    let point = |at: [f64; 3]| {
        let [x, y, z] = at.map(to_tenths);
        format!("x {x}, y {y}, z {z}")
    };
    let foam = format!("foam of {} kg/m³", job.density());
    let Some(aircraft) = &job.aircraft else {
        let centre = centre_of_gravity(job, parts);
        let place =
            from_root(job, centre).unwrap_or(format!("at {} of the model", point(centre.into())));
        return format!("In {foam} it weighs {:.0} g, and balances {place}.", job.totals.grams);
    };
    let has_masses = job.fittings.iter().any(|fitting| fitting.kind == "mass");
    format!(
        "In {foam}{} it weighs {:.0} g, and balances at {}{}",
        if has_masses { ", and with its masses," } else { "" },
        aircraft.grams,
        point(aircraft.cg),
        crate::views::aircraft::balance(aircraft).unwrap_or(".".into())
    )
}
