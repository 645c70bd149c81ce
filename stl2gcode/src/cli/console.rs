//! What goes to standard error. A failure to write there is ignored: it must not fail a job.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A job that is done sooner shows no bar, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(300);

pub(crate) fn say(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(crate) fn warn(text: impl Display) {
    say(format_args!("warning: {text}"));
}

/// A bar that draws only on a terminal, and clears itself when dropped.
pub(crate) struct ProgressMeter {
    bar: ProgressBar,
    started: Instant,
}

impl ProgressMeter {
    pub(crate) fn new(quiet: bool) -> ProgressMeter {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {eta} left");
        let style = style.expect("the template is valid").progress_chars("=> ");
        ProgressMeter { bar: bar.with_style(style), started: Instant::now() }
    }

    pub(crate) fn show(&self, done: usize, total: usize) {
        if self.started.elapsed() >= PATIENCE {
            self.bar.update(|state| {
                state.set_len(total as u64);
                // Threads may report out of order.
                state.set_pos(state.pos().max(done as u64));
            });
        }
    }
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
