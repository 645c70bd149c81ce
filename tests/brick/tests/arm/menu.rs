//! The menu, and the summary of the file that is chosen.

use fake_brick::Button;

use crate::{LONG_MOVE, assert_at, assert_stopped, calibrated_brick, program};

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn the_menu_lists_home_and_card_and_cuts_the_file_that_is_chosen() {
    let brick = calibrated_brick();
    let others =
        ["home/yak/sheet-01.ngc", "home/Aileron é.ngc", "home/yak/job.json", "home/.old/a.ngc"];
    for name in others.into_iter().chain(["boot/flash/._FIN.NGC", "boot/flash/uEnv.txt"]) {
        brick.store(name, &program(LONG_MOVE));
    }
    brick.store(
        "boot/flash/FIN.NGC",
        &format!("(title: fin, sheet 1 of 1)\n{}", program("G1 X4 Y2 U3 V2 F20")),
    );
    let mut runner = brick.start(&[]);
    let listed = ["[Aileron é.ngc]", "yak/sheet-01.ngc", "SD:FIN.NGC", "Calibrate", "Quit"];
    assert_eq!(brick.see("Centre chooses")[1..6], listed);
    brick.photograph("menu");
    brick.press(Button::Down);
    brick.press(Button::Down);
    brick.accept("[SD:FIN.NGC] Calibrate");
    brick.see("[SD:FIN.NGC] fin, sheet 1 of 1 4 x 2 mm, 20 mm thick Takes 0:03 with ev3.toml");
    brick.photograph("summary");
    brick.begin_cut();
    brick.answer_the_call("The cut is finished.");
    assert_at(&brick, [4.0, 2.0, 3.0, 2.0]);
    brick.see("[SD:FIN.NGC] Calibrate");
    brick.choose("Quit");
    assert_eq!(runner.status().code(), Some(0));
    assert_stopped(&brick);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_long_menu_scrolls_and_an_empty_one_says_where_files_go() {
    let brick = calibrated_brick();
    let mut runner = brick.start(&[]);
    brick.see("No .ngc files were found. Copy them to the home folder or to the card.");
    brick.choose("Quit");
    assert!(runner.status().success());

    (1..=30).for_each(|sheet| brick.store(&format!("home/{sheet:02}.ngc"), ""));
    let _runner = brick.start(&[]);
    brick.see("[01.ngc]");
    [Button::Right, Button::Right, Button::Up].into_iter().for_each(|button| brick.press(button));
    assert_eq!(brick.see("15.ngc [16.ngc] 17.ngc").len(), 10);
    [Button::Left, Button::Left, Button::Up].into_iter().for_each(|button| brick.press(button));
    brick.see("30.ngc Calibrate [Quit]");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn a_file_that_the_compiler_kept_under_another_name_is_not_offered() {
    let brick = calibrated_brick();
    for name in ["sheet-01.ngc", "sheet-01.ngc.kept", "sheet-01.ngc.2.kept"] {
        brick.store(&format!("home/yak/{name}"), &program(LONG_MOVE));
    }
    let _runner = brick.start(&[]);
    brick.see("[Choose a file to cut] [yak/sheet-01.ngc] Calibrate Quit");
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn two_long_names_are_shown_whole_and_the_summary_has_the_name_and_the_title() {
    let brick = calibrated_brick();
    for side in ["left", "right"] {
        let text =
            format!("(title: {side} wing in 20 mm foam, sheet 1 of 2)\n{}", program(LONG_MOVE));
        brick.store(&format!("boot/flash/spitfire-{side}-wing/sheet-01.ngc"), &text);
    }
    let _runner = brick.start(&[]);
    let listed = [
        "[SD:spitfire-left-wing/]",
        "[  sheet-01.ngc]",
        "SD:spitfire-right-wing/",
        "  sheet-01.ngc",
    ];
    assert_eq!(brick.see("Centre chooses")[1..5], listed);
    brick.press(Button::Down);
    brick.accept("[SD:spitfire-right-wing/] [  sheet-01.ngc] Calibrate");
    let named = [
        "SD:spitfire-right-wing/",
        "  sheet-01.ngc",
        "right wing in 20 mm foam,",
        "  sheet 1 of 2",
    ];
    assert_eq!(brick.see("[Set the origin] Not this file")[1..5], named);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn names_in_other_alphabets_are_spelt_out_and_no_two_entries_look_alike() {
    let brick = calibrated_brick();
    for (index, name) in ["krylo", "крыло", "хвост"].into_iter().enumerate() {
        brick.store(&format!("home/{name}.ngc"), &program(&format!("G1 X1{index} U1{index} F6")));
    }
    let _runner = brick.start(&[]);
    assert_eq!(brick.see("Centre chooses")[1..4], ["[krylo.ngc]", "krylo.ngc (2)", "khvost.ngc"]);
    brick.choose("krylo.ngc (2)");
    brick.see("[krylo.ngc (2)] 11 x 0 mm");
}
