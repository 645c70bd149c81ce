//! A few lines of shell that stop the motors and call, once the program and its watcher have both
//! died. `kill -9 $(pidof ...)` does that, because a forked process has its parent's name and file.

use std::io::{self, PipeReader, PipeWriter, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::motors;

/// Its input ends when both have ended, and the last line says whether anything is left to do. It
/// cannot read the buttons, so it calls for a minute.
const SCRIPT: &str = r#"trap '' HUP INT PIPE QUIT TERM TSTP TTOU
while read -r line; do needed=$line; done
[ "$needed" = true ] || exit
for motor in "$1"/*; do printf stop >"$motor/command"; printf 0 >"$motor/duty_cycle_sp"; done
echo "The motors were stopped. Switch off the wire." >&2
for _ in $(seq 30); do
    for light in /sys/class/leds/led?:red:*; do printf 255 >"$light/brightness"; done
    for light in /sys/class/leds/led?:green:*; do printf 0 >"$light/brightness"; done
    beep || exit
    sleep 2
done"#;

pub(super) struct Backstop {
    input: PipeWriter,
    output: PipeReader,
}

impl Backstop {
    pub(super) fn start() -> io::Result<Backstop> {
        let ((its_input, input), (output, its_output)) = (io::pipe()?, io::pipe()?);
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT, "motor-backstop"]).arg(motors::class());
        // The Back button kills this process's whole group.
        shell.process_group(0).stdin(its_input).stdout(its_output).spawn()?;
        Ok(Backstop { input, output })
    }

    /// It is needed while the motors may run or the wire may be hot.
    pub(super) fn set_needed(&self, is_needed: bool) {
        // If it has died, `death` tells.
        let _ = (&self.input).write_all(format!("{is_needed}\n").as_bytes());
    }

    /// Becomes readable when it dies.
    pub(super) fn death(&self) -> BorrowedFd<'_> {
        self.output.as_fd()
    }
}
