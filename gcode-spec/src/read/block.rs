//! The words of one line, sorted by meaning. Whatever needs no modal state is checked here.

use std::ops::Range;

use super::codes::{Code, Motion, Once, Stop, g_code, m_code};
use super::header::Conventions;
use crate::axes::{AXIS_LETTERS, Axes};
use crate::diagnostic::Remark;
use crate::syntax::Word;

/// A meaning or a number, and where on the line it stands.
#[derive(Clone, Debug)]
pub(super) struct Placed<T> {
    pub(super) value: T,
    pub(super) span: Range<usize>,
}

#[derive(Default)]
pub(super) struct Block {
    pub(super) motion: Option<Placed<Motion>>,
    pub(super) once: Option<Placed<Once>>,
    pub(super) inches: Option<Placed<bool>>,
    pub(super) relative: Option<Placed<bool>>,
    pub(super) absolute_centres: Option<Placed<bool>>,
    pub(super) inverse_time: Option<Placed<bool>>,
    pub(super) xy_plane: Option<Placed<bool>>,
    pub(super) heat: Option<Placed<bool>>,
    pub(super) stop: Option<Placed<Stop>>,
    /// x, y, u and v, in the file's units. A bare letter, which only G28 may have, is 0.
    pub(super) axes: [Option<Placed<f64>>; 4],
    /// A word for an axis that the machine lacks was ignored.
    pub(super) names_other_axis: bool,
    pub(super) feed: Option<Placed<f64>>,
    /// I and J.
    pub(super) centre: [Option<Placed<f64>>; 2],
    pub(super) radius: Option<Placed<f64>>,
    pub(super) p: Option<Placed<f64>>,
    pub(super) s: Option<Placed<f64>>,
    /// Of G10.
    pub(super) l: Option<Placed<f64>>,
    /// The line has an M67 or M68 that may set the wire's power, with this Q.
    sets_analog_power: bool,
    analog_power: Option<Placed<f64>>,
    /// Its E is not the wire's output.
    other_output: bool,
    pub(super) blends: bool,
    cancels_scaling: bool,
    /// It has an S0 or a Q0.
    has_no_level: bool,
    accessory: Option<Range<usize>>,
}

impl Block {
    pub(super) fn new<'a>(
        line: &str,
        words: impl Iterator<Item = &'a Word> + Clone,
        conventions: &Conventions,
        warnings: &mut Vec<Remark>,
    ) -> Result<Block, Remark> {
        let mut block = Block::default();
        let is_code = |word: &&Word| matches!(word.letter, b'G' | b'M');
        // An O word alone numbers the program.
        let o_word = words.clone().find(|word| word.letter == b'O' && word.value.is_some());
        if let Some(word) =
            o_word.filter(|word| words.clone().any(|w| w.span.start > word.span.start))
        {
            return Err(subroutine(word));
        }
        let is_zero = |word: &Word| matches!(word.letter, b'S' | b'Q') && word.value == Some(0.0);
        block.has_no_level = words.clone().any(is_zero);
        // Codes first, since they decide what the other words mean.
        for word in words.clone().filter(is_code) {
            block.add_code(line, word, conventions, warnings)?;
        }
        for word in words.filter(|word| !is_code(word)) {
            block.add_value(word, conventions.axes, warnings)?;
        }
        block.check_owner_of_axes()?;
        Ok(block)
    }

    pub(super) fn first_axis(&self) -> Option<&Placed<f64>> {
        self.axes.iter().flatten().min_by_key(|word| word.span.start)
    }

    pub(super) fn first_arc_word(&self) -> Option<&Placed<f64>> {
        self.centre.iter().chain([&self.radius]).flatten().next()
    }

    pub(super) fn does(&self, once: Once) -> bool {
        self.once.as_ref().is_some_and(|own| own.value == once)
    }

    /// The axis words of the line, if any, are not a move of the motion in force.
    pub(super) fn takes_axes_itself(&self) -> bool {
        [Once::Home, Once::SetPosition, Once::SetWorkOffset].into_iter().any(|once| self.does(once))
    }

    /// The wire's power, if the line sets it.
    pub(super) fn power(&self) -> Option<f64> {
        let analog = self.analog_power.as_ref().filter(|_| !self.other_output);
        analog.or(self.s.as_ref().filter(|_| !self.does(Once::Dwell))).map(|word| word.value)
    }

    fn add_code(
        &mut self,
        line: &str,
        word: &Word,
        conventions: &Conventions,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let scaled = number_of(word)? * 10.0;
        let tenths = (scaled + 0.5) as u32;
        let code = match word.letter {
            _ if (scaled - f64::from(tenths)).abs() > 1e-6 => {
                Code::Refused("there is no such code")
            }
            b'G' => g_code(tenths),
            _ => m_code(tenths),
        };
        let span = &word.span;
        let name = || line[span.clone()].to_ascii_uppercase();
        match code {
            Code::Motion(value) => return set(&mut self.motion, value, span),
            Code::Once(value) => return set(&mut self.once, value, span),
            Code::Inches(value) => return set(&mut self.inches, value, span),
            Code::Relative(value) => return set(&mut self.relative, value, span),
            Code::AbsoluteCentres(value) => return set(&mut self.absolute_centres, value, span),
            Code::InverseTime(value) => return set(&mut self.inverse_time, value, span),
            Code::XyPlane(value) => return set(&mut self.xy_plane, value, span),
            Code::Heat(value) => return set(&mut self.heat, value, span),
            Code::Stop(value) => return set(&mut self.stop, value, span),
            Code::Blend => self.blends = true,
            Code::NoScaling => self.cancels_scaling = true,
            Code::Default => {}
            Code::Accessory => {
                self.accessory = Some(span.clone());
                if conventions.analog_heat && matches!(tenths, 670 | 680) {
                    self.sets_analog_power = true;
                    return Ok(());
                }
                if let Some([on, off]) = conventions.heat_codes
                    && (word.value == Some(on) || word.value == Some(off))
                {
                    let heats = word.value == Some(on) && !(on == off && self.has_no_level);
                    return set(&mut self.heat, heats, span);
                }
                warnings.push(Remark::new(span, format!("{} is ignored", name()), ""));
            }
            Code::Refused(reason) => {
                let message = format!("{} is not supported: {reason}", name());
                return Err(Remark::new(span, message, "have the program written without it"));
            }
        }
        Ok(())
    }

    fn add_value(
        &mut self,
        word: &Word,
        axes: Axes,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let (span, letter) = (&word.span, char::from(word.letter));
        let is_axis = AXIS_LETTERS.contains(&word.letter);
        let is_bare_home = is_axis && word.value.is_none() && self.does(Once::Home);
        let value = if is_bare_home { 0.0 } else { number_of(word)? };
        if let Some(axis) = axes.index_of(word.letter) {
            return set(&mut self.axes[axis], value, span);
        }
        let mut warn = |message: String| warnings.push(Remark::new(span, message, ""));
        match word.letter {
            _ if is_axis && value != 0.0 => return Err(foreign_axis(word, axes)),
            _ if is_axis => {
                self.names_other_axis = true;
                warn(format!("{letter}0 is ignored: the axes are {axes}"));
            }
            b'N' | b'O' => {}
            b'Q' if self.blends => {}
            b'E' if self.sets_analog_power => self.other_output = value != 0.0,
            b'Q' if self.sets_analog_power => return set(&mut self.analog_power, value, span),
            b'L' if self.does(Once::SetWorkOffset) => return set(&mut self.l, value, span),
            _ if self.has_only_accessory() && word.letter != b'F' => {}
            b'F' if value < 0.0 => {
                return Err(Remark::new(span, "the feed is negative", "give F above 0"));
            }
            b'F' => {
                if self.feed.replace(Placed { value, span: span.clone() }).is_some() {
                    warn("a line has two F words, of which the last counts".into());
                }
            }
            b'I' => return set(&mut self.centre[0], value, span),
            b'J' => return set(&mut self.centre[1], value, span),
            b'R' => return set(&mut self.radius, value, span),
            b'P' => return set(&mut self.p, value, span),
            b'S' => return set(&mut self.s, value, span),
            b'K' if value == 0.0 => {}
            b'T' | b'Q' | b'D' | b'H' => warn(format!("{letter} is ignored")),
            b'E' => {
                let message = "E is an extruder's axis, or an exponent, which G-code does not have";
                return Err(Remark::new(span, message, "write numbers out, as in X0.00001"));
            }
            _ => {
                let message = format!("{letter} is not supported, and might change the move");
                return Err(Remark::new(span, message, "have the program written without it"));
            }
        }
        Ok(())
    }

    /// No other code of the line could own a parameter.
    fn has_only_accessory(&self) -> bool {
        self.accessory.is_some() && self.motion.is_none() && self.once.is_none()
    }

    /// Axis words must belong to exactly one code of the line, or to the motion in force.
    fn check_owner_of_axes(&self) -> Result<(), Remark> {
        let Some(axis) = self.first_axis() else { return Ok(()) };
        let unclear = match &self.motion {
            Some(_) => self.takes_axes_itself(),
            None => {
                self.accessory.is_some()
                    || self.cancels_scaling
                    || self.does(Once::Dwell)
                    || self.does(Once::ClearOffsets)
            }
        };
        if unclear {
            let message = "this may be a move, or belong to another code of the line";
            return Err(Remark::new(&axis.span, message, "give each code a line of its own"));
        }
        Ok(())
    }
}

fn number_of(word: &Word) -> Result<f64, Remark> {
    let letter = char::from(word.letter);
    match word.value {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(Remark::new(&word.span, "the number has too many digits", "correct it")),
        None => Err(Remark::new(
            &word.span,
            format!("{letter} has no number"),
            "add the number; text belongs in a comment, in parentheses or after `;`",
        )),
    }
}

/// Fills a slot that one line may fill only once, or twice alike.
fn set<T: PartialEq>(
    slot: &mut Option<Placed<T>>,
    value: T,
    span: &Range<usize>,
) -> Result<(), Remark> {
    if slot.as_ref().is_some_and(|earlier| earlier.value != value) {
        let message = "this contradicts an earlier word of the line";
        return Err(Remark::new(span, message, "keep one of the two, or give each its own line"));
    }
    *slot = Some(Placed { value, span: span.clone() });
    Ok(())
}

fn subroutine(word: &Word) -> Remark {
    Remark::new(&word.span, "subroutines and loops are not supported", "write the moves out")
}

fn foreign_axis(word: &Word, axes: Axes) -> Remark {
    let message = format!("{} is not one of the axes {axes}", char::from(word.letter));
    let remedy = "say which letters the file uses with --axes: horizontal and vertical of one \
                  end, then of the other, such as XYUV, XYUZ, XYZA or XYAB";
    Remark::new(&word.span, message, remedy)
}
