//! The two kinds of page that wait for an answer: a list to choose from, and a text to read.

use super::buttons::Button;
use super::page::{Page, ROWS, Row, WIRE_OFF, wrapped};
use super::text::hanging;

pub(super) trait Dialogue {
    type Answer;

    fn page(&self) -> Page;

    /// The answer, if this press gives it. Back never does.
    fn press(&mut self, button: Button) -> Option<Self::Answer>;
}

/// Choices under a heading. A choice takes as many rows as it needs.
pub(super) struct List<'a> {
    title: &'a str,
    heading: Vec<Row>,
    /// Each row, after the index of its choice.
    rows: Vec<(usize, String)>,
    at: usize,
    /// A choice that changes nothing.
    idle: Option<usize>,
}

impl<'a> List<'a> {
    /// It starts at choice `at`.
    pub(super) fn new(title: &'a str, mut heading: Vec<Row>, choices: &[&str], at: usize) -> Self {
        heading.truncate(ROWS - 1);
        let rows_of = |index| hanging(choices[index]).into_iter().map(move |row| (index, row));
        List {
            title,
            heading,
            rows: (0..choices.len()).flat_map(rows_of).collect(),
            at,
            idle: None,
        }
    }

    /// Making this choice leaves the list as it is.
    pub(super) fn deaf_to(self, choice: usize) -> Self {
        List { idle: Some(choice), ..self }
    }

    fn room(&self) -> usize {
        ROWS.saturating_sub(self.heading.iter().map(Row::height).sum()).max(1)
    }

    /// The first row of the choice that is marked.
    fn marked(&self) -> usize {
        self.rows.partition_point(|(choice, _)| *choice < self.at)
    }
}

impl Dialogue for List<'_> {
    type Answer = usize;

    fn page(&self) -> Page {
        let room = self.room();
        let first =
            self.marked().saturating_sub(room / 2).min(self.rows.len().saturating_sub(room));
        let listed = self.rows[first..].iter().take(room).map(|(choice, text)| {
            if *choice == self.at { Row::Chosen(text.clone()) } else { Row::Text(text.clone()) }
        });
        let rows = self.heading.iter().cloned().chain(listed).collect();
        Page { title: self.title.to_owned(), rows, footer: "Up, Down; Centre chooses" }
    }

    fn press(&mut self, button: Button) -> Option<usize> {
        let choice_at = |row: usize| self.rows[row.min(self.rows.len() - 1)].0;
        let last = choice_at(usize::MAX);
        self.at = match button {
            Button::Up => self.at.checked_sub(1).unwrap_or(last),
            Button::Down => (self.at + 1) % (last + 1),
            Button::Left => choice_at(self.marked().saturating_sub(self.room())),
            Button::Right => choice_at(self.marked() + self.room()),
            Button::Centre if self.idle != Some(self.at) => return Some(self.at),
            Button::Centre | Button::Back => self.at,
        };
        None
    }
}

/// A text, which scrolls if it is long, until the centre button is pressed.
pub(super) struct Notice<'a> {
    title: &'a str,
    is_a_call: bool,
    rows: Vec<Row>,
    first: usize,
}

impl<'a> Notice<'a> {
    pub(super) fn new(title: &'a str, text: &str) -> Self {
        Notice { title, is_a_call: false, rows: wrapped(text), first: 0 }
    }

    /// Under the call to switch off the wire.
    pub(super) fn wire_off(title: &'a str, text: &str) -> Self {
        Notice { is_a_call: true, ..Notice::new(title, text) }
    }

    fn room(&self) -> usize {
        if self.is_a_call { ROWS - WIRE_OFF.height() } else { ROWS }
    }

    fn has_more(&self) -> bool {
        self.rows.len() > self.first + self.room()
    }
}

impl Dialogue for Notice<'_> {
    type Answer = ();

    fn page(&self) -> Page {
        let footer = match (self.is_a_call, self.has_more()) {
            (true, true) => "Down: more  Centre: it is off",
            (true, false) => "Centre: it is off",
            (false, true) => "Down: more   Centre: go on",
            (false, false) => "Centre: go on",
        };
        let text = self.rows[self.first..].iter().take(self.room()).cloned();
        let rows = self.is_a_call.then_some(WIRE_OFF).into_iter().chain(text).collect();
        Page { title: self.title.to_owned(), rows, footer }
    }

    fn press(&mut self, button: Button) -> Option<()> {
        match button {
            Button::Up => self.first = self.first.saturating_sub(1),
            Button::Down if self.has_more() => self.first += 1,
            _ => {}
        }
        (button == Button::Centre).then_some(())
    }
}
