//! A program as far as it has been read: takes one line at a time, and knows nothing of files.

use std::collections::VecDeque;

use super::block::Block;
use super::codes::Stop;
use super::hanging;
use super::header::{Doubts, Given, Header};
use super::modal::Modal;
use crate::diagnostic::{Diagnostic, Remark};
use crate::dialect::{ends_program, words_of};
use crate::facts::Facts;
use crate::outputs::{Cause, Output, Outputs};
use crate::step::{Action, Step};
use crate::syntax::{self, Token};
use crate::wire::Wire;

/// Arcs can make many moves of a short file. A reader that keeps them all stays under 100 MB.
const MOST_MOVES: usize = 1_000_000;

/// Steps held while looking for the first move. A real program has two or three.
const LONGEST_PREAMBLE: usize = 1000;

pub(super) struct Program {
    given: Given,
    facts: Facts,
    modal: Modal,
    outputs: Outputs,
    /// The last line that switched the wire on, by whatever code.
    heated_on: usize,
    pub(super) pending: VecDeque<Step>,
    steps: usize,
    moves: usize,
    /// The moves that are not rapids.
    cuts: usize,
    /// The wire's power at the first of those that has one.
    pub(super) first_power: Option<f64>,
    /// G93 or G94 came before the first cut, as in every file of ours.
    states_feed_mode: bool,
    /// Whether the XY end and the UV end have left the origin.
    ends_moved: [bool; 2],
    /// A `%` came before any step, so that another ends the program.
    opened: bool,
    pub(super) ended: bool,
}

impl Program {
    pub(super) fn new(given: Given) -> Program {
        Program {
            given,
            facts: Facts::default(),
            modal: Modal::default(),
            outputs: Outputs::default(),
            heated_on: 0,
            pending: VecDeque::new(),
            steps: 0,
            moves: 0,
            cuts: 0,
            first_power: None,
            states_feed_mode: false,
            ends_moved: [false; 2],
            opened: false,
            ended: false,
        }
    }

    pub(super) fn in_preamble(&self) -> bool {
        self.moves == 0 && self.steps < LONGEST_PREAMBLE
    }

    pub(super) fn run(
        &mut self,
        line: usize,
        text: &str,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let outcome = self.run_words(line, text, warnings);
        // The user wrote it for a controller that knows more than we do, such as its work offsets.
        let is_own = || self.given.own_lines.iter().any(|own| own.trim() == text.trim());
        if outcome.is_err() && (self.cuts == 0 || self.modal.is_at_origin()) && is_own() {
            let message = "a line of the machine's profile is taken on trust";
            warnings.push(Remark::new(&(0..text.len()), message, ""));
            self.outputs.run(line, words_of(text).iter());
            self.ended = ends_program(text);
            return Ok(());
        }
        outcome
    }

    fn run_words(
        &mut self,
        line: usize,
        text: &str,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let Some(code) = self.code_of(text, warnings) else { return Ok(()) };
        let tokens = syntax::tokens(code, warnings)?;
        let words = tokens.iter().filter_map(|token| match token {
            Token::Word(word) => Some(word),
            Token::Comment(..) => None,
        });
        for token in &tokens {
            if let Token::Comment(comment, span) = token {
                let remedy = "correct the comment, or make the file again";
                self.note(comment).map_err(|message| Remark::new(span, message, remedy))?;
            }
        }
        let conventions = self.given.conventions(&self.facts);
        let block = Block::new(code, words.clone(), &conventions, warnings)?;
        self.outputs.run(line, words);
        self.states_feed_mode |= self.cuts == 0 && block.inverse_time.is_some();
        let mut from = self.modal.at;
        for action in self.modal.run(&block, &conventions, warnings)? {
            self.add(line, from, action)
                .map_err(|[message, remedy]| Remark::new(&(0..text.len()), message, remedy))?;
            if let Action::Move { to, .. } = action {
                from = to;
            }
        }
        if self.moves > MOST_MOVES {
            let message = format!("the program is past the limit of {MOST_MOVES} moves");
            return Err(Remark::new(&(0..text.len()), message, "split it into several files"));
        }
        self.ended = block.stop.is_some_and(|stop| stop.value == Stop::End);
        Ok(())
    }

    /// Queues the steps for one action of the axes, which stood at `from`. An error is a message
    /// and its remedy.
    fn add(&mut self, line: usize, from: Wire, action: Action) -> Result<(), [&'static str; 2]> {
        let Action::Move { to, rapid, .. } = action else {
            if action == (Action::Heat { on: true }) {
                self.heated_on = line;
            }
            self.queue(line, action);
            return Ok(());
        };
        self.outputs.moved();
        if self.first_power.is_none() && !rapid {
            self.first_power = self.modal.power.filter(|&power| power > 0.0);
        }
        self.cuts += usize::from(!rapid);
        let origin = Wire::default();
        self.ends_moved[0] = self.ends_moved[0] || to.xy != origin.xy;
        self.ends_moved[1] = self.ends_moved[1] || to.uv != origin.uv;
        let remedy = "correct the comments, or make the file again";
        match self.given.cords(&self.facts).map_err(|message| [message, remedy])? {
            None => self.queue(line, action),
            Some(cords) => hanging::of_the_wire(&cords, from, action)
                .ok_or(["cords of these lengths cannot meet", "check the anchors, and --axes"])?
                .into_iter()
                .for_each(|action| self.queue(line, action)),
        }
        Ok(())
    }

    fn queue(&mut self, line: usize, action: Action) {
        self.moves += usize::from(matches!(action, Action::Move { .. }));
        self.steps += 1;
        let heat = self.modal.power.zip(self.first_power).map_or(1.0, |(now, first)| now / first);
        self.pending.push_back(Step { line, action, heat });
    }

    pub(super) fn header(&self, file: &str, doubts: &mut Doubts) -> Result<Header, Diagnostic> {
        self.given.header(&self.facts, file, doubts)
    }

    /// It must have an end, as all of ours and all that open with `%` do, and that has not come.
    pub(super) fn is_unfinished(&self) -> bool {
        (self.facts.ours || self.opened) && !self.ended
    }

    /// What can only be said of a whole program.
    pub(super) fn review(&self, file: &str, doubts: &mut Doubts) -> Result<(), Diagnostic> {
        let say = |message: &str, remedy| Diagnostic::new(file, message, remedy);
        if self.moves == 0 {
            let remedy = "check that this is the file you meant, and that it was not cut off";
            return Err(say("the file has no moves", remedy));
        }
        let has_lost_lines = |written| written != self.cuts || !self.states_feed_mode;
        if !self.facts.ours && self.facts.moves.is_some_and(has_lost_lines) {
            let message = "the beginning of the file was cut off, with its header";
            return Err(say(message, "copy it again"));
        }
        let Doubts { warnings, objections, left_hot } = doubts;
        if let Some(written) = self.facts.moves.filter(|&written| written != self.cuts) {
            let message =
                format!("the file was written with {written} moves, and has {}", self.cuts);
            let remedy = "copy it again; or, if you edited it, delete the comment that counts them";
            // Damage takes moves away, and only an editor adds one.
            if written > self.cuts { objections } else { &mut *warnings }
                .push(say(&message, remedy));
        }
        if self.ends_moved[0] != self.ends_moved[1] {
            warnings.push(say("one end of the wire never moves", "check that it is for four axes"));
        }
        if !self.ended {
            warnings
                .push(say("the program has no end (M2 or M30)", "check that it was copied whole"));
        }
        *left_hot = self.left_hot(file);
        Ok(())
    }

    /// Coolant is mostly a fan. Where it is the wire, the profile or the header says so.
    fn left_hot(&self, file: &str) -> Option<Diagnostic> {
        let output = self.outputs.left_on().find(|(output, _)| *output != Output::Coolant);
        let (line, on, off) = match (output, self.given.conventions(&self.facts).heat_codes) {
            (Some((output, Cause { code, line })), _) => (line, code.into(), output.way_off()),
            (None, Some([on, off])) if self.modal.is_hot() => {
                (self.heated_on, on, format!("M{off}"))
            }
            _ => return None,
        };
        let message =
            format!("the program ends with the wire hot: nothing switches off this M{on}");
        Some(Diagnostic::new(file, message, format!("add {off} after the last move")).at_line(line))
    }

    /// The G-code of a line, or `None` for the few lines that are not words and do nothing.
    fn code_of<'a>(&mut self, text: &'a str, warnings: &mut Vec<Remark>) -> Option<&'a str> {
        let start = text.trim();
        let is = |prefix: &str| {
            start.get(..prefix.len()).is_some_and(|s| s.eq_ignore_ascii_case(prefix))
        };
        if is("%") {
            self.ended = self.opened && self.steps > 0;
            self.opened = self.steps == 0;
            return None;
        }
        // Marlin's messages, and Grbl's unlocking and homing while the wire is at its start.
        let is_command = start.len() == 2 && (is("$X") || is("$H") && self.moves == 0);
        if is_command || is("M117 ") || is("M118 ") {
            let message = "a line for the controller's own use is ignored";
            warnings.push(Remark::new(&(0..text.len()), message, ""));
            return None;
        }
        Some(text)
    }

    fn note(&mut self, comment: &str) -> Result<(), String> {
        let (heights, anchors) = (self.facts.heights, self.facts.anchors);
        self.facts.note(comment, self.modal.millimetres(1.0))?;
        if !self.in_preamble() && self.facts.heights != heights {
            return Err("the planes must be given before the first move".into());
        }
        if !self.in_preamble() && self.facts.anchors != anchors {
            return Err("the cords must be given before the first move".into());
        }
        Ok(())
    }
}
