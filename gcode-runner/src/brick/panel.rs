//! The screen, buttons, lights and beeper together, and the dialogues that they hold.

use std::time::{Duration, Instant};

use ev3dev_lang_rust::{Attribute, Led};

use super::buttons::{Button, Buttons, Event};
use super::page::{Page, ROWS, Row, wrapped};
use super::screen::{QuietConsole, Screen};
use super::signals;
use crate::fault::{Fault, say};

pub(super) const WIRE_OFF: Row = Row::Banner("SWITCH OFF THE WIRE");
pub(super) const WIRE_ON: Row = Row::Banner("SWITCH ON THE WIRE");

/// How soon a dialogue notices a signal that another thread received.
const PATIENCE: Duration = Duration::from_millis(100);

/// Between calls to a user who may have left the room.
const BETWEEN_CALLS: Duration = Duration::from_secs(2);

pub(super) struct Panel {
    /// Without it, pages go to standard error.
    screen: Option<Screen>,
    buttons: Buttons,
    shown: Option<Page>,
    _console: QuietConsole,
}

impl Panel {
    pub(super) fn open() -> Result<Panel, Fault> {
        let (buttons, _console) = (Buttons::open()?, QuietConsole::new());
        Ok(Panel { screen: Screen::open(), buttons, shown: None, _console })
    }

    pub(super) fn show(&mut self, page: Page) {
        if self.shown.as_ref() != Some(&page) {
            match &mut self.screen {
                Some(screen) => screen.show(&page),
                None => say(page.plain()),
            }
            self.shown = Some(page);
        }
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

    /// While it waits, it may keep `calling`.
    fn press(&mut self, calling: bool) -> Result<Button, Fault> {
        let mut called = Instant::now();
        loop {
            if calling && called.elapsed() > BETWEEN_CALLS {
                called = Instant::now();
                sound_the_alarm();
            }
            if let Some(Event::Pressed(button)) = self.event(PATIENCE)? {
                return Ok(button);
            }
        }
    }

    /// Shows `choices` under `heading`, starting at choice `at`, and gives the one that is made.
    pub(super) fn choose(
        &mut self,
        title: &str,
        heading: &[Row],
        choices: &[impl AsRef<str>],
        mut at: usize,
    ) -> Result<usize, Fault> {
        let room = ROWS.saturating_sub(heading.iter().map(Row::height).sum()).max(1);
        let last = choices.len() - 1;
        self.ignore_earlier_presses()?;
        loop {
            let first = at.saturating_sub(room / 2).min(choices.len().saturating_sub(room));
            let listed =
                choices.iter().enumerate().skip(first).take(room).map(|(index, choice)| {
                    let row = if index == at { Row::Chosen } else { Row::Text };
                    row(choice.as_ref().to_owned())
                });
            let rows = heading.iter().cloned().chain(listed).collect();
            self.show(Page { title: title.to_owned(), rows, footer: "Up, Down; Centre chooses" });
            at = match self.press(false)? {
                Button::Up => at.checked_sub(1).unwrap_or(last),
                Button::Down => (at + 1) % choices.len(),
                Button::Left => at.saturating_sub(room),
                Button::Right => (at + room).min(last),
                Button::Centre => return Ok(at),
                Button::Back => at,
            };
        }
    }

    /// Shows `text` until the centre button is pressed, scrolling if it is long.
    pub(super) fn tell(
        &mut self,
        title: &str,
        banner: Option<Row>,
        text: &str,
    ) -> Result<(), Fault> {
        self.ignore_earlier_presses()?;
        let mut first = 0;
        loop {
            let (page, has_more) = notice(title, banner.clone(), text, first);
            self.show(page);
            match self.press(banner == Some(WIRE_OFF))? {
                Button::Up => first = first.saturating_sub(1),
                Button::Down if has_more => first += 1,
                Button::Centre => return Ok(()),
                _ => {}
            }
        }
    }
}

/// `text` from row `first` on, and whether more of it follows.
pub(super) fn notice(title: &str, banner: Option<Row>, text: &str, first: usize) -> (Page, bool) {
    let (text, room) = (wrapped(text), ROWS - banner.as_ref().map_or(0, Row::height));
    let has_more = text.len() > first + room;
    let footer = if has_more { "Down: more   Centre: go on" } else { "Centre: go on" };
    let rows = banner.into_iter().chain(text.into_iter().skip(first).take(room)).collect();
    (Page { title: title.to_owned(), rows, footer }, has_more)
}

/// Calls the user to the wire's switch, by every means that the brick has.
pub(super) fn call_for_wire_off() {
    say("Switch off the wire.");
    sound_the_alarm();
}

pub(super) fn sound_the_alarm() {
    set_lights(Led::COLOR_RED);
    if let Ok(mut beep) = ev3dev_lang_rust::sound::beep() {
        // If no thread can be had, the beeper is only left unreaped.
        let _ = std::thread::Builder::new().spawn(move || beep.wait());
    }
}

/// The lights are a help and no more, so a brick without them still cuts.
pub(super) fn set_lights(colour: (u8, u8)) {
    // brickrun leaves the green ones beating, mostly dark, which would make amber look red.
    for light in ["0:red", "0:green", "1:red", "1:green"] {
        let trigger =
            Attribute::from_sys_class("leds", &format!("led{light}:brick-status"), "trigger");
        let _ = trigger.and_then(|trigger| trigger.set_str_slice("none"));
    }
    let _ = Led::new().and_then(|lights| lights.set_color(colour));
}

/// For the guard, which has no panel. Once the program has ended, brickrun takes the screen back,
/// ends the sound and turns the lights green, so the call is made again until a button answers it.
pub(super) fn last_words(text: &str, buttons: Option<Buttons>) {
    let (mut screen, page) = (Screen::open(), notice("Stopped", Some(WIRE_OFF), text, 0).0);
    let page = Page { footer: "Any button: it is off", ..page };
    let mut call = || {
        screen.iter_mut().for_each(|screen| screen.show(&page));
        sound_the_alarm();
    };
    say("Switch off the wire.");
    let Some(mut buttons) = buttons else { return call() };
    // Brickman would take the answer for a choice, and start this program again.
    buttons.keep_from_others();
    while let Ok(Some(_)) = buttons.next(Duration::ZERO) {}
    loop {
        call();
        match buttons.next(BETWEEN_CALLS) {
            Ok(Some(Event::Pressed(_))) => return set_lights(Led::COLOR_GREEN),
            Ok(_) => {}
            Err(_) => return,
        }
    }
}
