//! The ARM program, running on a fake brick.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};

use crate::brick::Brick;
use crate::clock::{CLOCK_SOCKET, GUEST};
use crate::old_kernel;

/// Puts the fake devices in their places, and becomes the command that follows the brick's
/// folder and the state of its card.
const MOUNT: &str = r#"set -e; root=$1; card=$2; shift 2
mount --bind "$root/class" /sys/class
mount --bind "$root/boot" /boot
if [ "$card" = full ]; then
    cp -a "$HOME/." "$root/full"
    mount -t tmpfs -o size=1m card "$HOME"
    cp -a "$root/full/." "$HOME"
    cat /dev/zero >"$HOME/photographs" 2>/dev/null || cd "$HOME"
fi
mount --bind /dev/null "$root/dev/null"
mount --rbind "$root/dev" /dev
PATH=$root/bin:$PATH
exec "$@""#;

/// Brickman's service starts a program at a niceness of -10, with no right to lower that. Anyone
/// but root stays at 0 here.
const AS_BRICKMAN: [&str; 6] =
    ["nice", "-n-10", "setpriv", "--bounding-set=-sys_nice", "--inh-caps=-sys_nice", "--"];

/// Where `make brick` leaves the program.
pub fn arm_program() -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/brick/gcode-runner");
    path.canonicalize().expect("these tests need `make brick`")
}

/// The path of one of this package's plugins for QEMU, which are built as examples.
pub fn plugin(name: &str) -> String {
    let path = std::env::current_exe().unwrap().with_file_name("../examples");
    let path = path.join(format!("lib{name}.so")).canonicalize();
    path.expect("`make test-brick` builds the plugins").to_str().unwrap().to_owned()
}

/// It is killed when this is dropped.
pub struct Runner<'a> {
    brick: &'a Brick,
    child: Child,
}

impl Brick {
    /// Starts the program in the home folder and in a process group of its own, as `brickrun` does.
    pub fn start(&self, arguments: &[&str]) -> Runner<'_> {
        self.start_with(&[], arguments)
    }

    /// With these options for QEMU.
    pub fn start_with(&self, qemu: &[&str], arguments: &[&str]) -> Runner<'_> {
        self.launch(&arm_program(), "roomy", qemu, arguments)
    }

    /// With no room left in the home folder. What it does to that folder is not kept.
    pub fn start_on_full_card(&self, arguments: &[&str]) -> Runner<'_> {
        self.launch(&arm_program(), "full", &[], arguments)
    }

    /// With every system call missing that Linux 4.14 does not have.
    pub fn start_on_old_kernel(&self, qemu: &[&str], arguments: &[&str]) -> Runner<'_> {
        let copy = self.path("gcode-runner");
        if !copy.exists() {
            fs::write(&copy, old_kernel::patched(fs::read(arm_program()).unwrap())).unwrap();
            fs::set_permissions(&copy, fs::Permissions::from_mode(0o755)).unwrap();
        }
        self.launch(&copy, "roomy", qemu, arguments)
    }

    fn launch(&self, program: &Path, card: &str, qemu: &[&str], arguments: &[&str]) -> Runner<'_> {
        self.hardware().lights.turn_green(true);
        let mut command = Command::new("unshare");
        // SAFETY: a plain call.
        let is_root = unsafe { libc::geteuid() } == 0;
        command
            .arg(if is_root { "-m" } else { "-rm" })
            .args(["sh", "-c", MOUNT, "sh"])
            .arg(self.path(""))
            .arg(card);
        command.args(AS_BRICKMAN).args(["qemu-arm", "-cpu", "arm926"]);
        command.args(["-B", &GUEST.start.to_string(), "-plugin", &plugin("timekeeper")]);
        command.env(CLOCK_SOCKET, self.path("clock"));
        command.args(qemu).arg(program).args(arguments);
        command.current_dir(self.path("home")).env("HOME", self.path("home")).process_group(0);
        let errors = File::options().create(true).append(true).open(self.path("stderr")).unwrap();
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(errors);
        Runner { brick: self, child: command.spawn().expect("these tests need unshare") }
    }

    /// All that the programs on this brick have written to standard error.
    pub fn stderr(&self) -> String {
        fs::read_to_string(self.path("stderr")).unwrap()
    }
}

impl Runner<'_> {
    /// Its process, which is QEMU's, and its process group.
    pub fn id(&self) -> i32 {
        self.child.id() as i32
    }

    /// The process that it forked to guard the motors.
    pub fn watcher(&self) -> i32 {
        self.child_named("motor-guard")
    }

    /// The shell that stands behind both.
    pub fn backstop(&self) -> i32 {
        self.child_named("sh")
    }

    fn child_named(&self, name: &str) -> i32 {
        let is_it = |child: &i32| {
            fs::read_to_string(format!("/proc/{child}/comm")).is_ok_and(|own| own.trim() == name)
        };
        self.children().into_iter().find(is_it).expect("it has such a child")
    }

    fn children(&self) -> Vec<i32> {
        let id = self.id();
        let children = fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap();
        children.split_whitespace().map(|child| child.parse().unwrap()).collect()
    }

    /// Sends `signal` to this program's process, its group or a child of it.
    pub fn signal(&self, target: i32, signal: i32) {
        assert!(target.abs() == self.id() || self.children().contains(&target));
        // SAFETY: a plain call, on a process that this test started.
        assert_eq!(unsafe { libc::kill(target, signal) }, 0);
    }

    /// Kills its watcher or its backstop, and waits until that has closed all its files.
    pub fn kill_child(&self, child: i32) {
        self.signal(child, libc::SIGKILL);
        self.brick.until("it has died", || {
            let facts = fs::read_to_string(format!("/proc/{child}/status")).unwrap();
            facts.contains("(zombie)") && facts.contains("Threads:\t1\n")
        });
    }

    /// The niceness of each of its threads, from the least.
    pub fn nicenesses(&self) -> Vec<i32> {
        let of = |thread: fs::DirEntry| {
            let facts = fs::read_to_string(thread.path().join("stat")).ok()?;
            facts.rsplit_once(')')?.1.split_whitespace().nth(16)?.parse().ok()
        };
        let threads = fs::read_dir(format!("/proc/{}/task", self.id())).unwrap();
        let mut all: Vec<i32> = threads.flatten().filter_map(of).collect();
        all.sort_unstable();
        all
    }

    /// Answers the last call to switch off the wire, which says `text`, and waits for the end.
    #[track_caller]
    pub fn acknowledge(&mut self, text: &str) -> ExitStatus {
        self.brick.answer_the_call(text);
        self.status()
    }

    /// Waits for it to end. Then, as after `brickrun`, its page is gone and the lights are green.
    #[track_caller]
    pub fn status(&mut self) -> ExitStatus {
        self.brick.until("the program ends", || self.child.try_wait().unwrap().is_some());
        self.brick.clear_screen();
        self.brick.hardware().lights.turn_green(false);
        self.child.wait().unwrap()
    }
}

impl Drop for Runner<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
