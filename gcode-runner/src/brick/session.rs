//! The user's way through the program: the menu, and how each thing that it offers has ended.

use std::path::Path;

use ev3dev_lang_rust::Led;
use gcode_spec::Overrides;

use super::dialogue::{List, Notice};
use super::fitness::need_of_calibration;
use super::guard::Guard;
use super::page::wrapped;
use super::panel::Panel;
use super::profile::Profile;
use super::sheet::{self, Outcome};
use super::{calibrating, call, files, labels, signals};
use crate::fault::{Fault, say};
use crate::input;
use crate::program::{Program, ev3_of};

const NO_FILES: &str = "No .ngc files were found. Copy them to the home folder or to the card.";

pub(super) struct Session<'a> {
    pub(super) panel: Panel,
    pub(super) guard: &'a Guard,
    /// From `--machine`.
    pub(super) profile: Option<&'a Path>,
    pub(super) given: Overrides,
}

#[derive(Clone, Copy)]
enum Offer<'a> {
    Cut(&'a Path),
    Calibrate,
    Quit,
}

impl Session<'_> {
    /// Offers the files and calibration until the user leaves.
    pub(super) fn menu(&mut self) -> Result<(), Fault> {
        let mut at = 0;
        loop {
            call::set_lights(Led::COLOR_GREEN);
            let entries = files::programs();
            let labels = labels::distinct(entries.iter().map(|entry| entry.name.as_str()));
            let (choices, offers): (Vec<_>, Vec<_>) =
                self.offers(&entries, &labels).into_iter().unzip();
            let heading = if entries.is_empty() { wrapped(NO_FILES) } else { Vec::new() };
            let list = List::new("Choose a file to cut", heading, &choices, at.min(entries.len()));
            at = self.panel.ask(list)?;
            let outcome = match offers[at] {
                Offer::Cut(path) => self.cut(path, choices[at]),
                Offer::Calibrate => self.calibrate(),
                Offer::Quit => return Ok(()),
            };
            if let Outcome::Refused(fault) | Outcome::Stopped(fault) = &outcome {
                if signals::caught() {
                    return Err(fault.clone());
                }
                say(format_args!("error: {fault}"));
            }
            if let Outcome::Refused(fault) = outcome {
                self.panel.tell(choices[at], &fault.brief)?;
            }
        }
    }

    /// Calibration comes before the files while it is needed, and else after them.
    fn offers<'e>(
        &self,
        entries: &'e [files::Entry],
        labels: &'e [String],
    ) -> Vec<(&'e str, Offer<'e>)> {
        let cuts = entries.iter().map(|entry| Offer::Cut(&entry.path));
        let mut offers: Vec<_> = labels.iter().map(String::as_str).zip(cuts).collect();
        let need = Profile::find(self.profile).ok().and_then(|own| need_of_calibration(&own));
        let place = if need.is_some() { 0 } else { offers.len() };
        offers.insert(place, (calibrating::TITLE, Offer::Calibrate));
        offers.push(("Quit", Offer::Quit));
        offers
    }

    /// Cuts a file that was named on the command line or, without one, calibrates.
    pub(super) fn once(&mut self, path: Option<&Path>) -> Result<(), Fault> {
        let name = path.map_or(calibrating::TITLE.into(), input::name);
        let title = labels::of(&name);
        let outcome = match path {
            Some(path) if input::is_standard(path) => self.cut(path, &title),
            // The record must tell this file from one of the same name in another folder.
            Some(path) => self.cut(&std::path::absolute(path).unwrap_or(path.into()), &title),
            None => self.calibrate(),
        };
        match outcome {
            Outcome::Finished(_) => Ok(()),
            Outcome::Declined if path.is_none() => Err(Fault::new("nothing was calibrated", "")),
            Outcome::Declined | Outcome::Abandoned => Err(sheet::abandoned().in_file(&name)),
            Outcome::Refused(fault) => {
                // Whoever gave the command reads it there, so nothing waits at the brick.
                self.panel.post(&Notice::new(&title, &fault.brief));
                Err(fault)
            }
            Outcome::Stopped(fault) => Err(fault),
        }
    }

    /// If the motors have run, this returns only when the user has answered the call to switch
    /// off the wire, or a signal has left that call to the guard.
    fn cut(&mut self, path: &Path, title: &str) -> Outcome {
        let outcome = self.try_to_cut(path, title).unwrap_or_else(Outcome::Refused);
        let text = match &outcome {
            Outcome::Declined | Outcome::Refused(_) => None,
            Outcome::Finished(text) => Some(text.clone()),
            Outcome::Abandoned => Some(sheet::abandoned().brief),
            Outcome::Stopped(fault) => Some(fault.brief.clone()),
        };
        match text {
            Some(text) if self.panel.call(Notice::wire_off(title, &text)).is_err() => {
                self.guard.hand_over(&text)
            }
            _ => self.guard.dismiss(),
        }
        outcome
    }

    fn try_to_cut(&mut self, path: &Path, title: &str) -> Result<Outcome, Fault> {
        let Some(Profile { name, machine, .. }) = self.fit_profile(title)? else {
            return Ok(Outcome::Declined);
        };
        self.panel.post(&Notice::new(title, "Reading and planning"));
        let (ev3, program) = (ev3_of(&machine)?, Program::load(path, &machine, self.given)?);
        let (panel, guard) = (&mut self.panel, self.guard);
        sheet::Sheet { panel, guard, title, ev3, profile: &name }.cut(program)
    }

    /// The profile to cut with, after a calibration if it needs one. `None` if there is to be no cut.
    fn fit_profile(&mut self, title: &str) -> Result<Option<Profile>, Fault> {
        let profile = Profile::find(self.profile)?;
        let Some(need) = need_of_calibration(&profile) else { return Ok(Some(profile)) };
        let choices = ["Calibrate first", "Do not cut", "Cut anyway"];
        let choices = if need.may_wait { &choices[..] } else { &choices[..2] };
        say(format_args!("warning: {}", need.why));
        match self.panel.choose(title, &need.why.brief, choices)? {
            0 => match self.calibrate() {
                Outcome::Finished(_) => Profile::find(self.profile).map(Some),
                Outcome::Refused(fault) => Err(fault),
                _ => Ok(None),
            },
            choice => Ok((choice == 2).then_some(profile)),
        }
    }

    fn calibrate(&mut self) -> Outcome {
        let attempt = Profile::find(self.profile).and_then(|Profile { path, machine, .. }| {
            calibrating::run(&mut self.panel, self.guard, &path, ev3_of(&machine)?)
        });
        // The wire has been cold throughout.
        self.guard.dismiss();
        match attempt {
            Ok(Some(text)) => {
                // The brick's own profile is now the one that was named, and calibrated too.
                self.profile = None;
                say(&text);
                // The profile is written, whatever becomes of this page.
                let _ = self.panel.tell(calibrating::TITLE, &text);
                Outcome::Finished(text)
            }
            Ok(None) => Outcome::Declined,
            Err(fault) => Outcome::Refused(fault),
        }
    }
}
