//! The brick from outside: its files, its buttons and its screen.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use fuser::{BackgroundSession, Config};
use gcode_spec::Planes;
use gcode_spec::ev3::Ev3;
use tempfile::TempDir;

use crate::hardware::Hardware;
use crate::lcd;
use crate::sysfs::{self, Sysfs};

const BUTTONS: &str = "dev/input/by-path/platform-gpio_keys-event";

/// Nothing here is timed: this only ends a test that would wait for ever.
const PATIENCE: Duration = Duration::from_secs(90);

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
    buttons: File,
    _mount: BackgroundSession,
    root: TempDir,
}

impl Default for Brick {
    fn default() -> Brick {
        let root = tempfile::tempdir().unwrap();
        let path = |name| root.path().join(name);
        for folder in ["class", "dev/input/by-path", "boot/flash", "home"] {
            fs::create_dir_all(path(folder)).unwrap();
        }
        fs::write(path("dev/fb0"), vec![0; lcd::BYTES]).unwrap();
        fs::write(path("dev/null"), "").unwrap();
        assert!(Command::new("mkfifo").arg(path(BUTTONS)).status().unwrap().success());
        let buttons = File::options().read(true).write(true).open(path(BUTTONS)).unwrap();
        let hardware = Arc::new(Mutex::new(Hardware::new()));
        // The thread that serves the files stands for the kernel, which waits for no program. It
        // inherits this one's priority, if that may be raised.
        let serve = || {
            // SAFETY: a plain call, which affects this thread alone.
            unsafe { libc::setpriority(libc::PRIO_PROCESS, 0, -20) };
            fuser::spawn_mount(Sysfs::new(hardware.clone()), path("class"), &Config::default())
        };
        let mount = std::thread::scope(|scope| scope.spawn(serve).join().unwrap());
        Brick { hardware, buttons, _mount: mount.expect("these tests need FUSE"), root }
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

    /// The motors and the battery as they are now. They wait while this is held.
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
        lcd::lines(&fs::read(self.path("dev/fb0")).unwrap())
    }

    /// As Brickman does when it takes the screen back.
    pub fn clear_screen(&self) {
        let mut screen = File::options().write(true).open(self.path("dev/fb0")).unwrap();
        screen.write_all(&[0xff; lcd::BYTES]).unwrap();
    }

    /// Waits for a whole page that says `text`, across line breaks, and gives its lines.
    #[track_caller]
    pub fn see(&self, text: &str) -> Vec<String> {
        let mut lines = Vec::new();
        self.until(text, || {
            let before = std::mem::replace(&mut lines, self.screen());
            before == lines && lines.join(" ").contains(text)
        });
        lines
    }

    /// Waits for `text` and presses the centre button.
    #[track_caller]
    pub fn accept(&self, text: &str) {
        self.see(text);
        self.press(Button::Centre);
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
        let mut lines = self.see(choice);
        while !lines.contains(&format!("[{choice}]")) {
            self.press(Button::Down);
            self.until("the next is chosen", || self.screen() != lines);
            lines = self.see(choice);
        }
        self.press(Button::Centre);
    }

    /// Waits until `happened`, which a failure calls `what`.
    #[track_caller]
    pub fn until(&self, what: &str, mut happened: impl FnMut() -> bool) {
        let start = Instant::now();
        while !happened() {
            let errors = || fs::read_to_string(self.path("stderr")).unwrap_or_default();
            assert!(
                start.elapsed() < PATIENCE,
                "never: {what}\n{:#?}\n{}",
                self.screen(),
                errors()
            );
            std::thread::sleep(Duration::from_millis(30));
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
