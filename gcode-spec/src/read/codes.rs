//! What each G and M code means to a foam cutter. `docs/gcode.md` has the same table in words.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Motion {
    Rapid,
    Straight,
    Arc { clockwise: bool },
}

/// A code that acts on its own line only.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Once {
    Dwell,
    Home,
    SetPosition,
    /// G10, of which only L20 is read.
    SetWorkOffset,
    ClearOffsets,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    Pause,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Code {
    Motion(Motion),
    Once(Once),
    Inches(bool),
    Relative(bool),
    AbsoluteCentres(bool),
    InverseTime(bool),
    XyPlane(bool),
    Heat(bool),
    Stop(Stop),
    /// G64, whose P and Q are tolerances.
    Blend,
    /// Selects what holds anyway.
    Default,
    /// G50, which cancels scaling on mills, and takes axis words as a position on lathes.
    NoScaling,
    /// An M code for equipment that does not move the wire. It may have any parameters.
    Accessory,
    /// Could move the wire wrongly, for this reason.
    Refused(&'static str),
}

/// `tenths` is ten times the number, so that G92.1 is 921.
pub(super) fn g_code(tenths: u32) -> Code {
    match tenths {
        0 => Code::Motion(Motion::Rapid),
        10 => Code::Motion(Motion::Straight),
        20 | 30 => Code::Motion(Motion::Arc { clockwise: tenths == 20 }),
        40 => Code::Once(Once::Dwell),
        100 => Code::Once(Once::SetWorkOffset),
        170 | 180 | 190 => Code::XyPlane(tenths == 170),
        200 | 210 => Code::Inches(tenths == 200),
        280 => Code::Once(Once::Home),
        640 => Code::Blend,
        900 | 910 => Code::Relative(tenths == 910),
        901 | 911 => Code::AbsoluteCentres(tenths == 901),
        920 => Code::Once(Once::SetPosition),
        921 | 922 => Code::Once(Once::ClearOffsets),
        930 | 940 => Code::InverseTime(tenths == 930),
        500 => Code::NoScaling,
        150 | 400 | 490 | 540 | 610 | 611 | 690 | 800 | 970 | 980 | 990 => Code::Default,
        281 | 300 | 301 | 430 | 431 | 520 | 530 | 550..=593 | 923 => {
            Code::Refused("it depends on positions stored in the controller")
        }
        410 | 411 | 420 | 421 => Code::Refused("cutter compensation would offset one end only"),
        160 | 510 | 680 => Code::Refused("it transforms the coordinates that follow"),
        700 | 710 => Code::Refused("it sets units on some controllers, and is a cycle on others"),
        950 => Code::Refused("a wire has no feed per revolution"),
        _ => Code::Refused("it might move the wire"),
    }
}

pub(super) fn m_code(tenths: u32) -> Code {
    match tenths {
        0 | 10 | 600 => Code::Stop(Stop::Pause),
        20 | 300 => Code::Stop(Stop::End),
        30 | 40 | 50 => Code::Heat(tenths != 50),
        320 | 470 | 970 | 980 | 990 | 8080 => Code::Refused("it calls or repeats other code"),
        700..=730 => Code::Refused("it saves or restores modes"),
        920 | 2060 | 2200 | 2900 | 4280 => Code::Refused("it changes scale, offsets or speed"),
        _ => Code::Accessory,
    }
}
