//! The text of the profile. It leaves out every key that has its firmware's value.

use gcode_spec::{Machine, SHEET_CORNER};

use super::{Controller, Drive, Heat, Profile};

/// Stands before each thing that the owner must check or add.
const MARK: &str = "NOT KNOWN";

const HOT_ON_ALARM: &str = "without off_on_alarm: true in the spindle's section, a limit alarm \
                            leaves the wire hot: add that line";

impl Controller {
    pub(super) fn profile(&self) -> Profile {
        let Controller { firmware, axes, axes_are, heat, .. } = self;
        let text = format!(
            "# Two towers under {firmware}, from the controller's own settings.\n\
             # Millimetres, seconds and degrees. `stl2gcode machine FILE` shows all the other keys.\n\
             format = 1\n\n{}{}\n{}\n{}",
            faults(heat),
            self.foam(),
            self.motion(),
            self.gcode(),
        );
        let unknown = [
            "the places of the towers: fill in [towers], or give --towers with each job".into(),
            format!("the letters {axes}, which are {axes_are}: jog each axis"),
            "where the wire starts: [travel] takes it to be at the near end of every axis".into(),
            "the heat, the speed and the kerf for your foam: cut `stl2gcode coupon`".into(),
        ];
        let alarm = (heat.off_on_alarm == Some(false)).then(|| HOT_ON_ALARM.into());
        let faults = heat.faults.iter().cloned().chain(alarm).collect();
        Profile { text: Machine::with_end(&text), unknown: unknown.into(), faults }
    }

    /// As a list of TOML. Rounded down, so that no limit is passed.
    fn of_each(&self, figure: impl Fn(&Drive) -> f64) -> String {
        format!("{:?}", self.drives.each_ref().map(|own| (figure(own) * 1e4 + 1e-6).floor() / 1e4))
    }

    fn foam(&self) -> String {
        let Machine { kerf, speed, .. } = Machine::default();
        let [x, y, u, v] = self.drives.map(|own| own.travel);
        let sheet = [x.min(u), y.min(v)].map(|travel| (travel - SHEET_CORNER).floor());
        let slowest = self.drives.iter().map(|own| own.rate / 60.0).fold(speed, f64::min);
        let speed = (slowest * 100.0 + 1e-6).floor() / 100.0;
        format!(
            "sheet = {sheet:?}    # as much as the towers reach\n\
             kerf = {kerf}    # {MARK}: measure it with `stl2gcode coupon`\n\
             speed = {speed}    # {MARK}: the same test shows what your heat allows\n\
             # max_wire_growth = 40    # {MARK}: how far the wire can lengthen; else 5% of the span\n"
        )
    }

    fn motion(&self) -> String {
        let Controller { axes, axes_are, junction_deviation, .. } = self;
        let junction = junction_deviation.map(|mm| format!("junction_deviation = {mm}\n"));
        format!(
            "# Horizontal and vertical of one tower, then of the other, here and in each list.\n\
             axes = \"{axes}\"    # {MARK}: they are {axes_are}\n\
             top_speed = {}\nacceleration = {}\n{}\n\
             # {MARK}: no controller knows its towers, and a job without them is refused.\n\
             # [towers]\n\
             # span = 600    # from the XY tower to the UV tower, where each holds the wire\n\
             # gap = \"centre\"    # or from the XY tower to the foam's near face\n\n\
             # {MARK}: where the wire starts. If that is not the near end of an axis, take the\n\
             # difference off its min and its max.\n\
             [travel]\nmin = [0, 0, 0, 0]\nmax = {}\n",
            self.of_each(|own| own.rate / 60.0),
            self.of_each(|own| own.acceleration),
            junction.unwrap_or_default(),
            self.of_each(|own| own.travel),
        )
    }

    fn gcode(&self) -> String {
        let Heat { scale, is_switch, off_on_alarm, .. } = self.heat;
        let lines = [
            Some(format!("[gcode]\nfirmware = \"{}\"", self.firmware)),
            scale.map(|scale| format!("heat_scale = {scale}    # the S of full power")),
            Some(match is_switch {
                true => "heat_percent = 100    # the output is either on or off".into(),
                false => format!("heat_percent = 50    # {MARK}: try it on a scrap"),
            }),
            off_on_alarm.map(|is_set| match is_set {
                true => "off_on_alarm = true".into(),
                false => "# off_on_alarm = true    # confirms that config.yaml has it; no job is \
                          written without"
                    .into(),
            }),
        ];
        lines.into_iter().flatten().map(|line| line + "\n").collect()
    }
}

/// The sentences are our own, with no character that TOML would have to escape.
fn faults(Heat { faults, .. }: &Heat) -> String {
    if faults.is_empty() {
        return String::new();
    }
    let lines = String::from_iter(faults.iter().map(|fault| format!("    \"{fault}\",\n")));
    format!(
        "# Nothing is cut while this list has a line. Put the controller right, and import again.\n\
         put_right = [\n{lines}]\n\n"
    )
}
