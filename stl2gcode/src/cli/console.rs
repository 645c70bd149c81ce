//! What goes to standard error. A failure to write there is ignored: it must not fail a job.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Of a whole bar.
const STEPS: u64 = 1000;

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
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
        let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {eta} left");
        let style = style.expect("the template is valid").progress_chars("=> ");
        ProgressMeter { bar: bar.with_style(style), started: Instant::now() }
    }

    pub(crate) fn show(&self, share: f64) {
        if self.started.elapsed() >= PATIENCE {
            self.bar.set_position((share * STEPS as f64) as u64);
        }
    }
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
