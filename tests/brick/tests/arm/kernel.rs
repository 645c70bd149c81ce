//! The system calls that the program makes, and that it needs none which the brick's kernel lacks.

use std::collections::BTreeSet;
use std::fs;

use fake_brick::{Brick, Button};

use crate::calibrating::confirm_directions;
use crate::{FINISHED, answer_the_guard, assert_at, brick_with, go_on};

/// What it makes. All are in Linux 4.14: the newest is `statx`, of 4.11.
const CALLS: &str = "_llseek clock_gettime clock_nanosleep clone close dup2 execve exit exit_group \
    fcntl64 fdatasync flock fork fsync futex getcwd getdents64 getpriority getrandom gettid ioctl \
    linkat mkdir mmap2 mprotect mremap munmap open pipe2 poll ppoll prctl pread64 pwrite64 read \
    readlink recvfrom rename renameat rt_sigaction rt_sigprocmask sched_getaffinity \
    set_tid_address setpgid setpriority setsid sigaltstack socketpair statfs64 statx unlink wait4 \
    write";

/// As old, and made only on other paths, with other timing, or by another build of musl.
const OTHER_CALLS: &str =
    "brk fstat64 getpid madvise nanosleep pipe rt_sigreturn sched_yield sigreturn stat64 tkill";

const TRACE: [&str; 4] = ["-d", "strace", "-D", "../calls"];

/// The names in QEMU's trace of the last program. A call that it has no name for is its number.
fn calls(brick: &Brick) -> BTreeSet<String> {
    let trace = String::from_utf8_lossy(&fs::read(brick.path("calls")).unwrap()).into_owned();
    let words: Vec<_> = trace.split_whitespace().collect();
    let name = |pair: &[&str]| match pair {
        ["syscall", number] => Some(number.chars().take(3).collect()),
        [process, call] if process.ends_with(|c: char| c.is_ascii_digit()) => {
            let name = call.split_once('(')?.0;
            let is_a_name = name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'));
            (is_a_name && !name.starts_with(|c: char| c.is_ascii_digit()) && name.len() > 1)
                .then(|| name.to_owned())
        }
        _ => None,
    };
    words.windows(2).filter_map(name).collect()
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn it_calibrates_cuts_halts_is_guarded_and_goes_on_with_only_the_calls_of_linux_4_14() {
    let brick = brick_with("G1 X20 Y10 U22 V9 F4");
    let mut runner = brick.start_on_old_kernel(&TRACE, &[]);
    brick.choose("Calibrate");
    brick.accept("[It has room: start]");
    brick.see("Measuring tilt");
    confirm_directions(&brick);
    brick.accept("Saved as ev3.toml.");
    brick.choose("a.ngc");
    brick.begin_cut();
    brick.until("it is under way", || brick.wire()[0] > 8.0);
    brick.press(Button::Up);
    brick.see("Halted at");
    runner.signal(-runner.id(), libc::SIGKILL);
    runner.status();
    answer_the_guard(&brick);
    let (mut made, origin) = (calls(&brick), brick.wire());

    let mut runner = brick.start_on_old_kernel(&TRACE, &["a.ngc"]);
    go_on(&brick);
    brick.accept("[SWITCH ON THE WIRE]");
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    made.extend(calls(&brick));
    println!("System calls: {}", Vec::from_iter(made.clone()).join(" "));
    assert_at(&brick, std::array::from_fn(|i| origin[i] + [20.0, 10.0, 22.0, 9.0][i]));
    let listed = || CALLS.split(' ').chain(OTHER_CALLS.split(' '));
    let unlisted: Vec<_> = made.iter().filter(|call| !listed().any(|c| c == *call)).collect();
    assert!(unlisted.is_empty() && made.contains("pread64"), "is each in Linux 4.14? {unlisted:?}");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn on_a_newer_kernel_it_does_make_newer_calls_so_the_old_one_is_really_tried() {
    let brick = brick_with("G1 X1 Y0 U1 V0 F60");
    let mut runner = brick.start_with(&TRACE, &["a.ngc"]);
    brick.begin_cut();
    runner.acknowledge(FINISHED);
    let made = calls(&brick);
    assert!(made.contains("clock_gettime64") || made.contains("403"), "{made:?}");
}
