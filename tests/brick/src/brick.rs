//! The brick from outside: its files, its buttons and its screen.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use fuser::{BackgroundSession, Config};
use gcode_spec::Planes;
use gcode_spec::ev3::Ev3;
use tempfile::TempDir;

use crate::clock::Clock;
use crate::hardware::Hardware;
use crate::lcd;
use crate::sysfs::{self, Sysfs};

const BUTTONS: &str = "dev/input/by-path/platform-gpio_keys-event";

/// The brick's clock moves on by this much between a test's looks: quicker than any finger or eye.
const GLANCE: Duration = Duration::from_millis(20);

/// On the brick's clock and on this computer's. It only ends a test that would wait for ever.
const PATIENCE: Duration = Duration::from_secs(120);

/// The program sounds the beeper through this command.
const BEEP: &str = "#!/bin/sh\necho >>\"$0.log\"\n";

/// The kernel's key codes.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are named for where they are")]
pub enum Button {
    Up = 103,
    Down = 108,
    Left = 105,
    Right = 106,
    Centre = 28,
    Back = 14,
}

/// One brick, with four motors plugged in and a charged battery.
pub struct Brick {
    hardware: Arc<Mutex<Hardware>>,
    clock: Mutex<Clock>,
    /// The last frame that was read, and its lines.
    seen: Mutex<(Vec<u8>, Vec<String>)>,
    buttons: File,
    _mount: BackgroundSession,
    root: TempDir,
}

impl Default for Brick {
    fn default() -> Brick {
        let root = tempfile::tempdir().unwrap();
        let path = |name| root.path().join(name);
        for folder in ["bin", "class", "dev/input/by-path", "boot/flash", "home"] {
            fs::create_dir_all(path(folder)).unwrap();
        }
        fs::write(path("dev/fb0"), vec![0; lcd::BYTES]).unwrap();
        fs::write(path("dev/null"), "").unwrap();
        fs::write(path("bin/beep"), BEEP).unwrap();
        fs::set_permissions(path("bin/beep"), fs::Permissions::from_mode(0o755)).unwrap();
        assert!(Command::new("mkfifo").arg(path(BUTTONS)).status().unwrap().success());
        let buttons = File::options().read(true).write(true).open(path(BUTTONS)).unwrap();
        let hardware = Arc::new(Mutex::new(Hardware::new()));
        let mount =
            fuser::spawn_mount(Sysfs::new(hardware.clone()), path("class"), &Config::default());
        let (clock, seen) = (Mutex::new(Clock::new(&path("clock"))), Mutex::default());
        Brick {
            hardware,
            clock,
            seen,
            buttons,
            _mount: mount.expect("these tests need FUSE"),
            root,
        }
    }
}

impl Brick {
    /// A path on the brick, such as `home/a.ngc` or `boot/flash/a.ngc`.
    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    /// Puts a file on the brick.
    pub fn store(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// The motors and the battery as they are now.
    pub fn hardware(&self) -> MutexGuard<'_, Hardware> {
        sysfs::present(&self.hardware)
    }

    /// Where the wire is on 20 mm foam, as x, y, u, v from where the brick was made.
    pub fn wire(&self) -> [f64; 4] {
        let loads = self.hardware().motors.each_ref().map(|motor| motor.load());
        Ev3::default().wire(loads, Planes { xy_z: 0.0, uv_z: 20.0 }).coordinates()
    }

    /// Pushes a button down, or lets it go.
    pub fn set(&self, button: Button, down: bool) {
        // On the brick's 32 bits: eight bytes of time, a type, a code and a value.
        let event = |kind: u16, code: u16, value: u32| {
            [&[0; 8][..], &kind.to_le_bytes(), &code.to_le_bytes(), &value.to_le_bytes()].concat()
        };
        let events = [event(1, button as u16, down.into()), event(0, 0, 0)];
        (&self.buttons).write_all(&events.concat()).unwrap();
    }

    /// A tap, quicker than any finger.
    pub fn press(&self, button: Button) {
        self.set(button, true);
        self.set(button, false);
    }

    /// The lines on the screen. Those in white on black are in square brackets.
    pub fn screen(&self) -> Vec<String> {
        let (frame, mut seen) =
            (fs::read(self.path("dev/fb0")).unwrap(), self.seen.lock().unwrap());
        if seen.0 != frame {
            seen.1 = lcd::lines(&frame);
            seen.0 = frame;
        }
        seen.1.clone()
    }

    /// How often it has beeped.
    pub fn beeps(&self) -> usize {
        fs::read(self.path("bin/beep.log")).map_or(0, |log| log.len())
    }

    /// The time on its clock.
    pub fn now(&self) -> Duration {
        self.clock.lock().unwrap().now()
    }

    /// Lets this many seconds pass on its clock.
    pub fn wait(&self, seconds: f64) {
        let end = self.now() + Duration::from_secs_f64(seconds);
        while self.now() < end {
            self.glance();
        }
    }

    fn glance(&self) {
        self.clock.lock().unwrap().advance(GLANCE, |time| self.hardware().run_until(time));
    }

    /// As Brickman does when it takes the screen back.
    pub fn clear_screen(&self) {
        let mut screen = File::options().write(true).open(self.path("dev/fb0")).unwrap();
        screen.write_all(&[0xff; lcd::BYTES]).unwrap();
    }

    /// Waits for a page that says `text`, across line breaks, and gives its lines.
    #[track_caller]
    pub fn see(&self, text: &str) -> Vec<String> {
        // The program first takes the presses that it has been given.
        self.glance();
        self.until(text, || self.screen().join(" ").contains(text));
        self.screen()
    }

    /// Waits for `text` and presses the centre button.
    #[track_caller]
    pub fn accept(&self, text: &str) {
        self.see(text);
        self.press(Button::Centre);
    }

    /// Waits for a call to switch off the wire that says `text`, until it takes an answer, and answers.
    #[track_caller]
    pub fn answer_the_call(&self, text: &str) {
        self.see("[SWITCH OFF THE WIRE]");
        self.see(text);
        self.accept("Centre: it is off");
    }

    /// Accepts the summary, leaves the wire where it is, and says that it is hot.
    #[track_caller]
    pub fn begin_cut(&self) {
        self.accept("[Set the origin]");
        self.keep_the_origin();
        self.accept("[SWITCH ON THE WIRE]");
        self.see("Any button halts");
    }

    /// Passes both pages of jogging without a move.
    #[track_caller]
    pub fn keep_the_origin(&self) {
        self.accept("it is upright");
        self.accept("this is the origin");
    }

    /// Goes down the list that is shown until it reaches `choice`, and makes it.
    #[track_caller]
    pub fn choose(&self, choice: &str) {
        self.see(choice);
        let mut lines = self.see("Centre chooses");
        while !lines.contains(&format!("[{choice}]")) {
            self.press(Button::Down);
            self.until("the next is chosen", || self.screen() != lines);
            lines = self.see(choice);
        }
        self.press(Button::Centre);
    }

    /// Moves the clock on until `happened`, which a failure calls `what`.
    #[track_caller]
    pub fn until(&self, what: &str, mut happened: impl FnMut() -> bool) {
        let (start, really) = (self.now(), Instant::now());
        while !happened() {
            let errors = || fs::read_to_string(self.path("stderr")).unwrap_or_default();
            // A shell, or a program that is only starting, is not on the brick's clock.
            let is_late = self.now() - start > PATIENCE && really.elapsed() > PATIENCE;
            assert!(!is_late, "never: {what}\n{:#?}\n{}", self.screen(), errors());
            self.glance();
        }
    }

    /// Saves the screen as `target/brick/screens/NAME.pgm`, to be looked at.
    pub fn photograph(&self, name: &str) {
        let folder = Path::new(&crate::arm_program()).with_file_name("screens");
        fs::create_dir_all(&folder).unwrap();
        let picture = lcd::picture(&fs::read(self.path("dev/fb0")).unwrap());
        fs::write(folder.join(name).with_extension("pgm"), picture).unwrap();
    }
}
