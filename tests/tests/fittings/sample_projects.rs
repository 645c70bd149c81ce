//! The two projects that come with the program.

use end_to_end::{Job, sample};

use crate::kit::{Kit, number};

#[test]
fn air_goes_through_the_jet_which_has_few_more_parts_than_the_solid_one() {
    let kit = Kit::of(&Job::of_file(sample("yak130/jet.toml"), &[]));
    let flags = "--length 1200 --stock 20,30,50,100 --machine generic --sheet 1250x600";
    let solid = Job::of_file(sample("yak130/aircraft.stl"), &Vec::from_iter(flags.split(' ')));
    assert!(2 * kit.parts().len() <= 3 * solid.parts().len());
    for side in [-1.0, 1.0] {
        let way = [
            [440.0, 76.0, -5.0],
            [555.0, 70.0, -3.0],
            [655.0, 13.0, 2.0],
            [725.0, 13.0, 2.0],
            [795.0, 40.0, 8.0],
            [895.0, 74.0, 2.0],
            [1010.0, 75.0, 2.0],
        ];
        let way = way.map(|[x, y, z]| [x, side * y, z]);
        assert!(way.windows(2).all(|two| kit.foam_along(two[0], two[1]) == 0.0));
    }
    assert!(kit.foam([690.0, 35.5, 2.0]).is_none() && kit.foam([690.0, 36.5, 2.0]).is_some());
    assert!(kit.fitting("battery")["what"].as_str().unwrap().contains("in \"battery bay\""));
}

#[test]
fn the_flying_wing_has_its_elevons_and_balances_further_forward_than_one_with_a_tail() {
    let kit = Kit::of(&Job::of_file(sample("flying-wing.toml"), &[]));
    let [mac, mac_x, cg] =
        [&kit.0["aircraft"]["mac"], &kit.0["aircraft"]["mac_x"], &kit.0["aircraft"]["cg"][0]]
            .map(number);
    assert_eq!(kit.parts_of("elevons").len(), 2);
    assert!(
        (mac - 229.5).abs() < 1.0
            && (mac_x - 91.9).abs() < 1.0
            && ((cg - mac_x) / mac - 0.18).abs() < 0.001
    );
}
