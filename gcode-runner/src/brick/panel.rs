//! The screen and the buttons together, and the ways in which they hold a dialogue.

use std::time::{Duration, Instant};

use super::buttons::{Buttons, Event};
use super::call::Call;
use super::dialogue::{Dialogue, List, Notice};
use super::page::{Page, ROWS, wrapped};
use super::screen::Screen;
use super::signals;
use crate::fault::Fault;

/// How soon a dialogue notices a signal that another thread received, or that its time is up.
const PATIENCE: Duration = Duration::from_millis(100);

pub(super) struct Panel {
    screen: Screen,
    buttons: Buttons,
    shown: Option<Page>,
}

impl Panel {
    pub(super) fn open() -> Result<Panel, Fault> {
        Ok(Panel { buttons: Buttons::open()?, screen: Screen::open()?, shown: None })
    }

    pub(super) fn show(&mut self, page: Page) {
        if self.shown.as_ref() != Some(&page) {
            self.screen.show(&page);
            self.shown = Some(page);
        }
    }

    /// Shows a dialogue that takes no answer.
    pub(super) fn post(&mut self, dialogue: &impl Dialogue) {
        self.show(Page { footer: "", ..dialogue.page() });
    }

    /// Draws the next page even if it is the same, since another program may have drawn over it.
    pub(super) fn forget_the_page(&mut self) {
        self.shown = None;
    }

    /// From now on no other program sees the buttons.
    pub(super) fn keep_the_buttons(&self) {
        self.buttons.keep_from_others();
    }

    /// `None` when nothing happens in `patience`. An error once a signal has come.
    pub(super) fn event(&mut self, patience: Duration) -> Result<Option<Event>, Fault> {
        signals::check()?;
        self.buttons.next(patience)
    }

    /// Presses from before a page was shown are not answers to it.
    pub(super) fn ignore_earlier_presses(&mut self) -> Result<(), Fault> {
        while self.event(Duration::ZERO)?.is_some() {}
        Ok(())
    }

    pub(super) fn ask<D: Dialogue>(&mut self, mut dialogue: D) -> Result<D::Answer, Fault> {
        self.ignore_earlier_presses()?;
        loop {
            if let Some(answer) = self.turn(&mut dialogue)? {
                return Ok(answer);
            }
        }
    }

    /// `None` if no answer comes in `time`.
    pub(super) fn ask_within<D: Dialogue>(
        &mut self,
        time: Duration,
        mut dialogue: D,
    ) -> Result<Option<D::Answer>, Fault> {
        self.ignore_earlier_presses()?;
        let (began, mut answer) = (Instant::now(), None);
        while answer.is_none() && began.elapsed() < time {
            answer = self.turn(&mut dialogue)?;
        }
        Ok(answer)
    }

    /// Calls the user to the wire's switch until `dialogue` is answered.
    pub(super) fn call<D: Dialogue>(&mut self, mut dialogue: D) -> Result<D::Answer, Fault> {
        // The guard takes the call over from a program that a signal has ended.
        signals::check()?;
        self.post(&dialogue);
        let mut call = Call::begin();
        loop {
            if call.keep_up() {
                self.forget_the_page();
            }
            if call.is_deaf() {
                self.post(&dialogue);
                self.event(PATIENCE)?;
                self.ignore_earlier_presses()?;
            } else if let Some(answer) = self.turn(&mut dialogue)? {
                return Ok(answer);
            }
        }
    }

    fn turn<D: Dialogue>(&mut self, dialogue: &mut D) -> Result<Option<D::Answer>, Fault> {
        self.show(dialogue.page());
        Ok(match self.event(PATIENCE)? {
            Some(Event::Pressed(button)) => dialogue.press(button),
            _ => None,
        })
    }

    pub(super) fn tell(&mut self, title: &str, text: &str) -> Result<(), Fault> {
        self.ask(Notice::new(title, text))
    }

    /// Gives the index of the choice that is made under `text`. The first is marked at the start.
    pub(super) fn choose(
        &mut self,
        title: &str,
        text: &str,
        choices: &[&str],
    ) -> Result<usize, Fault> {
        let (mut heading, room) = (wrapped(text), ROWS - choices.len());
        if heading.len() > room {
            self.tell(title, text)?;
            heading.truncate(room);
        }
        self.ask(List::new(title, heading, choices, 0))
    }
}
