//! The user's way through the program: the menu, and how each thing that it offers has ended.

use std::path::{Path, PathBuf};

use ev3dev_lang_rust::Led;
use gcode_spec::{Machine, Overrides};

use super::guard::Guard;
use super::page::{Page, wrapped};
use super::panel::{self, Panel, WIRE_OFF};
use super::sheet::{self, Outcome};
use super::{calibrating, files, signals};
use crate::fault::{Fault, say};
use crate::input;
use crate::program::{Program, ev3_of};

pub(super) struct Session<'a> {
    pub(super) panel: Panel,
    pub(super) guard: &'a Guard,
    /// From `--machine`.
    pub(super) profile: Option<&'a Path>,
    pub(super) given: Overrides,
}

impl Session<'_> {
    /// Offers the files and calibration until the user leaves.
    pub(super) fn menu(&mut self) -> Result<(), Fault> {
        let mut at = 0;
        loop {
            panel::set_lights(Led::COLOR_GREEN);
            let entries = files::programs();
            let advice = "No .ngc files were found. Copy them to the home folder or to the card.";
            let heading = if entries.is_empty() { wrapped(advice) } else { Vec::new() };
            let labels = entries.iter().map(|entry| entry.label.as_str());
            let choices: Vec<_> = labels.chain([calibrating::TITLE, "Quit"]).collect();
            at = self.panel.choose(
                "Choose a file to cut",
                &heading,
                &choices,
                at.min(entries.len()),
            )?;
            let outcome = match entries.get(at) {
                Some(entry) => self.cut(&entry.path, &entry.label),
                None if at == entries.len() => self.calibrate(),
                None => return Ok(()),
            };
            if let Outcome::Refused(fault) | Outcome::Stopped(fault) = &outcome {
                if signals::caught() {
                    return Err(fault.clone());
                }
                say(format_args!("error: {fault}"));
            }
            if let Outcome::Refused(fault) = outcome {
                self.panel.tell(choices[at], None, &fault.brief)?;
            }
        }
    }

    /// Cuts a file that was named on the command line or, without one, calibrates.
    pub(super) fn once(&mut self, path: Option<&Path>) -> Result<(), Fault> {
        let name = path.map_or(calibrating::TITLE.into(), input::name);
        let title = Path::new(&name).file_name().unwrap_or_default().to_string_lossy();
        let outcome = match path {
            Some(path) => self.cut(path, &title),
            None => self.calibrate(),
        };
        match outcome {
            Outcome::Finished(_) => Ok(()),
            Outcome::Declined if path.is_none() => Err(Fault::new("nothing was calibrated", "")),
            Outcome::Declined | Outcome::Abandoned => Err(sheet::abandoned().in_file(&name)),
            Outcome::Refused(fault) => {
                // Whoever gave the command reads it there, so nothing waits at the brick.
                self.panel
                    .show(Page { footer: "", ..panel::notice(&title, None, &fault.brief, 0).0 });
                Err(fault)
            }
            Outcome::Stopped(fault) => Err(fault),
        }
    }

    /// If the motors have run, this returns only when the user has answered the call to switch
    /// off the wire, or a signal has left that call to the guard.
    fn cut(&mut self, path: &Path, title: &str) -> Outcome {
        let rows = wrapped("Reading and planning");
        self.panel.show(Page { title: title.to_owned(), rows, footer: "" });
        let attempt = self.machine().and_then(|(profile, machine)| {
            let (ev3, program) = (ev3_of(&machine)?, Program::load(path, &machine, self.given)?);
            let (panel, guard, profile) = (&mut self.panel, self.guard, profile.as_deref());
            sheet::Sheet { panel, guard, title, ev3, profile }.cut(program)
        });
        let outcome = attempt.unwrap_or_else(Outcome::Refused);
        let text = match &outcome {
            Outcome::Declined | Outcome::Refused(_) => None,
            Outcome::Finished(text) => Some(text.clone()),
            Outcome::Abandoned => Some(sheet::abandoned().brief),
            Outcome::Stopped(fault) => Some(fault.brief.clone()),
        };
        match text {
            Some(text) if self.call_for_wire_off(title, &text).is_err() => {
                self.guard.hand_over(&text)
            }
            _ => self.guard.dismiss(),
        }
        outcome
    }

    fn call_for_wire_off(&mut self, title: &str, text: &str) -> Result<(), Fault> {
        self.panel.show(Page { footer: "", ..panel::notice(title, Some(WIRE_OFF), text, 0).0 });
        panel::call_for_wire_off();
        self.panel.tell(title, Some(WIRE_OFF), text)
    }

    fn calibrate(&mut self) -> Outcome {
        let attempt = self.machine().and_then(|(profile, machine)| {
            let profile = profile.as_deref().unwrap_or(Path::new(BUILT_IN));
            calibrating::run(&mut self.panel, self.guard, profile, ev3_of(&machine)?)
        });
        // The wire has been cold throughout.
        self.guard.dismiss();
        match attempt {
            Ok(Some(text)) => {
                say(&text);
                // The profile is written, whatever becomes of this page.
                let _ = self.panel.tell(calibrating::TITLE, None, &text);
                Outcome::Finished(text)
            }
            Ok(None) => Outcome::Declined,
            Err(fault) => Outcome::Refused(fault),
        }
    }

    /// Read anew each time, since calibration changes it. Its path is `None` for the built-in one.
    fn machine(&self) -> Result<(Option<PathBuf>, Machine), Fault> {
        let profile = self.profile.map(Path::to_owned).or_else(files::profile);
        let machine = Machine::load(profile.as_deref().unwrap_or(Path::new(BUILT_IN)))
            .map_err(|error| Fault::from(error).about("The profile is wrong."))?;
        Ok((profile, machine))
    }
}

const BUILT_IN: &str = "ev3";
