//! The brick's two lights, each of a red and a green LED, by the rules of the kernel's `leds` class.

const LEDS: [&str; 4] = ["led0:red", "led0:green", "led1:red", "led1:green"];

/// What someone beside the brick sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are colours")]
pub enum Colour {
    Dark,
    Red,
    Amber,
    Green,
}

#[derive(Clone, Copy, Debug, Default)]
struct Led {
    brightness: u8,
    /// Its trigger is `heartbeat`, under which it is dark for most of the time.
    beats: bool,
}

/// In the order of `LEDS`.
#[derive(Debug, Default)]
pub struct Lights([Led; 4]);

impl Lights {
    /// Of the left light and the right.
    pub fn colours(&self) -> [Colour; 2] {
        let lit = self.0.map(|led| led.brightness > 0 && !led.beats);
        [0, 2].map(|red| match (lit[red], lit[red + 1]) {
            (false, false) => Colour::Dark,
            (true, false) => Colour::Red,
            (true, true) => Colour::Amber,
            (false, true) => Colour::Green,
        })
    }

    /// As `brickrun` sets them: beating while a program runs, and steady after it.
    pub(crate) fn turn_green(&mut self, beats: bool) {
        let (red, green) = (Led::default(), Led { brightness: 255, beats });
        self.0 = [red, green, red, green];
    }

    pub(crate) fn files() -> impl Iterator<Item = String> {
        let of =
            |led| ["brightness", "trigger"].map(|file| format!("leds/{led}:brick-status/{file}"));
        LEDS.into_iter().flat_map(of)
    }

    pub(crate) fn read(&mut self, path: &str) -> String {
        match self.led(path) {
            Some(led) if path.ends_with("brightness") => led.brightness.to_string(),
            Some(Led { beats: true, .. }) => "none [heartbeat]".into(),
            _ => "[none] heartbeat".into(),
        }
    }

    /// `None` for what the kernel refuses. Only a brightness of 0 clears a trigger.
    pub(crate) fn write(&mut self, path: &str, value: &str) -> Option<()> {
        let led = self.led(path)?;
        match (path.ends_with("trigger"), value) {
            (true, "none") if led.beats => *led = Led::default(),
            (true, "none") => {}
            (true, "heartbeat") => led.beats = true,
            (true, _) => return None,
            (false, _) => {
                led.brightness = value.parse().ok()?;
                led.beats &= led.brightness > 0;
            }
        }
        Some(())
    }

    fn led(&mut self, path: &str) -> Option<&mut Led> {
        LEDS.iter().position(|led| path.contains(led)).map(|index| &mut self.0[index])
    }
}
