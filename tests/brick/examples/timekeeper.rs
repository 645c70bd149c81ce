//! A plugin for QEMU 7 that puts the guest on the fake brick's clock.
//!
//! A system call that waits for a time is held here until that clock has reached it, and then goes
//! on with no time left to wait. A reading of the monotonic clock is replaced as it returns.
#![cfg(target_os = "linux")]

use std::cell::RefCell;
use std::ffi::{c_char, c_int, c_uint, c_void};
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use fake_brick::{AWAY, CLOCK_SOCKET, GUEST};

// ARM's numbers. Of two, the first call takes 32-bit times and the second 64-bit ones.
const EXIT: i64 = 1;
const FORK: i64 = 2;
const CLONE: i64 = 120;
const NANOSLEEP: i64 = 162;
const CLOCK_GETTIME: [i64; 2] = [263, 403];
const CLOCK_NANOSLEEP: [i64; 2] = [265, 407];
const FUTEX: [i64; 2] = [240, 422];
const PPOLL: [i64; 2] = [336, 414];

const NANOSECONDS: u64 = 1_000_000_000;

type Called = extern "C" fn(u64, c_uint, i64, u64, u64, u64, u64, u64, u64, u64, u64);

unsafe extern "C" {
    fn qemu_plugin_register_vcpu_syscall_cb(id: u64, callback: Called);
    fn qemu_plugin_register_vcpu_syscall_ret_cb(
        id: u64,
        callback: extern "C" fn(u64, c_uint, i64, i64),
    );
}

/// One thread's line to the clock.
struct Line {
    stream: UnixStream,
    /// In nanoseconds. It stands still while this thread is at work.
    now: u64,
    on_return: OnReturn,
}

enum OnReturn {
    Nothing,
    GiveTheTime(Timespec),
    ComeBack,
    AwaitTheNewThread,
}

/// A time in the guest's memory.
#[derive(Clone, Copy)]
struct Timespec {
    address: u32,
    is_wide: bool,
}

/// Threads that have been started and have no line yet. Time must not pass without them.
static UNKNOWN: AtomicU32 = AtomicU32::new(0);

thread_local!(static LINE: RefCell<Option<Line>> = const { RefCell::new(None) });

#[unsafe(no_mangle)]
static qemu_plugin_version: c_int = 1;

#[unsafe(no_mangle)]
extern "C" fn qemu_plugin_install(id: u64, _: *mut c_void, _: c_int, _: *mut *mut c_char) -> c_int {
    // SAFETY: `id` is QEMU's, and the callbacks have the types that it calls.
    unsafe {
        qemu_plugin_register_vcpu_syscall_cb(id, called);
        qemu_plugin_register_vcpu_syscall_ret_cb(id, returned);
    }
    0
}

#[rustfmt::skip]
extern "C" fn called(
    _: u64, _: c_uint, number: i64, a: u64, b: u64, c: u64, d: u64, _: u64, _: u64, _: u64, _: u64,
) {
    LINE.with_borrow_mut(|line| match number {
        EXIT => *line = None,
        _ => line.get_or_insert_with(Line::open).hold(number, [a, b, c, d].map(|each| each as u32)),
    });
}

extern "C" fn returned(_: u64, _: c_uint, number: i64, result: i64) {
    LINE.with_borrow_mut(|own| match own {
        // A new process has a copy of its parent's line.
        Some(_) if [FORK, CLONE].contains(&number) && result == 0 => *own = None,
        Some(line) => match std::mem::replace(&mut line.on_return, OnReturn::Nothing) {
            OnReturn::Nothing => {}
            OnReturn::GiveTheTime(place) => place.set(line.now),
            OnReturn::ComeBack => line.wait(0),
            OnReturn::AwaitTheNewThread => {
                while result > 0 && UNKNOWN.load(SeqCst) > 0 {
                    std::thread::yield_now();
                }
            }
        },
        None => {}
    });
}

impl Line {
    fn open() -> Line {
        let stream = UnixStream::connect(std::env::var_os(CLOCK_SOCKET).unwrap());
        let stream = stream.unwrap_or_else(|_| switch_off());
        let _ = UNKNOWN.fetch_update(SeqCst, SeqCst, |threads| threads.checked_sub(1));
        let mut line = Line { stream, now: 0, on_return: OnReturn::Nothing };
        line.wait(0);
        line
    }

    fn hold(&mut self, number: i64, [a, b, c, d]: [u32; 4]) {
        let time = |address| Timespec { address, is_wide: number > 400 };
        if CLOCK_GETTIME.contains(&number) && a == libc::CLOCK_MONOTONIC as u32 {
            self.on_return = OnReturn::GiveTheTime(time(b));
        } else if number == CLONE && a & libc::CLONE_THREAD as u32 != 0 {
            UNKNOWN.fetch_add(1, SeqCst);
            self.on_return = OnReturn::AwaitTheNewThread;
        } else if number == NANOSLEEP {
            self.spend(time(a), self.now, || false);
        } else if CLOCK_NANOSLEEP.contains(&number) {
            self.spend(time(c), if b == libc::TIMER_ABSTIME as u32 { 0 } else { self.now }, || {
                false
            });
        } else if PPOLL.contains(&number) {
            // SAFETY: the guest's requests have this computer's layout, and its files are ours.
            self.spend(time(c), self.now, || unsafe { libc::poll(guest(a), b.into(), 0) } > 0);
        } else if FUTEX.contains(&number) {
            // SAFETY: the guest is about to wait on this word.
            let has_changed = || unsafe { guest::<u32>(a).read_volatile() } != c;
            match (b as c_int & libc::FUTEX_CMD_MASK, d) {
                (libc::FUTEX_WAIT | libc::FUTEX_WAIT_BITSET, 0) => {
                    self.send(AWAY);
                    self.on_return = OnReturn::ComeBack;
                }
                (libc::FUTEX_WAIT, _) => self.spend(time(d), self.now, has_changed),
                (libc::FUTEX_WAIT_BITSET, _) => self.spend(time(d), 0, has_changed),
                _ => {}
            }
        }
    }

    /// Waits out `timeout`, which counts from the time `from`, unless the wait `is_over` sooner.
    fn spend(&mut self, timeout: Timespec, from: u64, is_over: impl Fn() -> bool) {
        let due = from + timeout.get();
        while self.now < due && !is_over() {
            self.wait(due);
        }
        timeout.set(0);
    }

    /// The clock may answer before it is `due`.
    fn wait(&mut self, due: u64) {
        self.send(due);
        let mut bytes = [0; 8];
        self.stream.read_exact(&mut bytes).unwrap_or_else(|_| switch_off());
        self.now = u64::from_le_bytes(bytes);
    }

    fn send(&mut self, due: u64) {
        self.stream.write_all(&due.to_le_bytes()).unwrap_or_else(|_| switch_off());
    }
}

impl Timespec {
    /// In nanoseconds.
    fn get(self) -> u64 {
        let part = |index: u32| {
            let address = self.address + index * if self.is_wide { 8 } else { 4 };
            // SAFETY: the guest has passed this time to a system call. Its low word comes first.
            u64::from(unsafe { guest::<u32>(address).read() })
        };
        part(0) * NANOSECONDS + part(1)
    }

    fn set(self, nanoseconds: u64) {
        let parts = [nanoseconds / NANOSECONDS, nanoseconds % NANOSECONDS];
        // SAFETY: as in `get`. The C library keeps such a time on its stack.
        unsafe {
            if self.is_wide {
                guest::<[u64; 2]>(self.address).write_unaligned(parts);
            } else {
                guest::<[u32; 2]>(self.address).write(parts.map(|part| part as u32));
            }
        }
    }
}

fn guest<T>(address: u32) -> *mut T {
    (GUEST.start + u64::from(address)) as *mut T
}

/// The brick has gone, with its clock.
fn switch_off() -> ! {
    // SAFETY: a plain call.
    unsafe { libc::_exit(1) }
}
