//! The brick's clock, which moves only when a test lets it, and only while the program waits.
//!
//! Each thread of the program has a line to it, from the QEMU plugin `timekeeper`. The thread sends
//! the time until which it has nothing to do, and stands until the clock answers with the present.
//! So however busy this computer is, the program is never late, and a test misses nothing.

use std::fs;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::socket::{getsockopt, sockopt::PeerCredentials};

/// In the environment, the path of the clock's socket.
pub const CLOCK_SOCKET: &str = "FAKE_BRICK_CLOCK";

/// In place of a time in nanoseconds: the thread waits for another, and will say when it is back.
pub const AWAY: u64 = u64::MAX;

/// QEMU keeps the program's 4 GB here, where they can be found and told from its own memory.
pub const GUEST: std::ops::Range<u64> = 0x2000_0000_0000..0x2001_0000_0000;

/// Milliseconds of this computer's, between looks at whether a thread at work has been stopped.
const LOOK: u8 = 5;

/// Of this computer's time. It only ends a test whose program would never wait again.
const LONGEST_WORK: Duration = Duration::from_secs(1200);

pub(crate) struct Clock {
    listener: UnixListener,
    threads: Vec<Thread>,
    now: Duration,
}

struct Thread {
    line: UnixStream,
    process: i32,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    AtWork,
    WaitsUntil(Duration),
    Away,
    Ended,
}

impl Clock {
    pub(crate) fn new(socket: &Path) -> Clock {
        let listener = UnixListener::bind(socket).unwrap();
        listener.set_nonblocking(true).unwrap();
        Clock { listener, threads: Vec::new(), now: Duration::ZERO }
    }

    pub(crate) fn now(&self) -> Duration {
        self.now
    }

    /// Moves on by `time`. `run_until` brings the machine to each moment at which a thread wakes.
    pub(crate) fn advance(&mut self, time: Duration, mut run_until: impl FnMut(Duration)) {
        // Each looks whether what it waits for has come, such as a button.
        self.wake(Duration::MAX);
        let end = self.now + time;
        self.settle();
        while self.now < end {
            self.now = self.threads.iter().filter_map(Thread::due).fold(end, Duration::min);
            run_until(self.now);
            self.settle();
        }
    }

    /// Wakes the threads that wait until `time` or less.
    fn wake(&mut self, time: Duration) {
        let present = (self.now.as_nanos() as u64).to_le_bytes();
        for thread in self.threads.iter_mut().filter(|t| t.due().is_some_and(|due| due <= time)) {
            let sent = thread.line.write_all(&present);
            thread.state = sent.map_or(State::Ended, |()| State::AtWork);
        }
    }

    /// Returns when no thread has anything more to do at present.
    fn settle(&mut self) {
        let (began, mut patience) = (Instant::now(), 0);
        loop {
            let has_news = self.listen(patience);
            self.wake(self.now);
            let is_quiet = patience > 0 && !has_news;
            let mut at_work = self.threads.iter().filter(|thread| thread.state == State::AtWork);
            if at_work.all(|thread| is_quiet && thread.is_stopped()) {
                return;
            }
            assert!(began.elapsed() < LONGEST_WORK, "the program never waits");
            patience = LOOK;
        }
    }

    /// Takes what comes within `milliseconds`, and says whether anything did.
    fn listen(&mut self, milliseconds: u8) -> bool {
        let lines = self.threads.iter().map(|thread| thread.line.as_fd());
        let all = lines.chain([self.listener.as_fd()]);
        let mut all: Vec<_> = all.map(|file| PollFd::new(file, PollFlags::POLLIN)).collect();
        let has_news = poll(&mut all, milliseconds) != Ok(0);
        let ready: Vec<_> = all.iter().map(|file| file.any() == Some(true)).collect();
        for (thread, _) in self.threads.iter_mut().zip(ready).filter(|(_, ready)| *ready) {
            thread.hear();
        }
        self.threads.retain(|thread| thread.state != State::Ended);
        while let Ok((line, _)) = self.listener.accept() {
            let process = getsockopt(&line, PeerCredentials).unwrap().pid();
            self.threads.push(Thread { line, process, state: State::AtWork });
        }
        has_news
    }
}

impl Thread {
    fn due(&self) -> Option<Duration> {
        if let State::WaitsUntil(time) = self.state { Some(time) } else { None }
    }

    fn hear(&mut self) {
        let mut bytes = [0; 8];
        self.state = match self.line.read_exact(&mut bytes).map(|()| u64::from_le_bytes(bytes)) {
            Ok(AWAY) => State::Away,
            Ok(nanoseconds) => State::WaitsUntil(Duration::from_nanos(nanoseconds)),
            Err(_) => State::Ended,
        };
    }

    /// By SIGSTOP, for which time does not wait.
    fn is_stopped(&self) -> bool {
        let facts = fs::read_to_string(format!("/proc/{}/stat", self.process));
        facts.is_ok_and(|facts| facts.contains(") T "))
    }
}
