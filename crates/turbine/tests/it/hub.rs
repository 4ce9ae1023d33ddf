use offing_turbine::{Hub, built_in};

use crate::ideal;

#[test]
fn gives_the_air_gap_of_khoudiri_et_al() {
    let hub = Hub::choose(&ideal(3000.0, 140.0), None, Some(12.0), 15.0).unwrap();
    assert_eq!(hub, Hub { height_m: 100.0, air_gap_m: Some(18.0), clears: Some(true) });
}

#[test]
fn chooses_the_lowest_whole_metre_that_clears() {
    let turbine = ideal(8000.0, 160.4);
    let choose = |given_m, allowance_m| Hub::choose(&turbine, given_m, allowance_m, 15.0).unwrap();
    assert_eq!(choose(None, Some(9.8)).height_m, 105.0);
    assert_eq!(choose(None, Some(9.8)).clears, Some(true));
    assert_eq!(choose(None, Some(9.81)).height_m, 106.0);
    assert_eq!(choose(Some(104.9), Some(9.8)).clears, Some(false));
    assert_eq!(choose(None, None), Hub { height_m: 108.0, air_gap_m: None, clears: None });
}

#[test]
fn a_built_in_turbine_starts_from_its_reference_height() {
    let height = |model, allowance_m| {
        Hub::choose(&built_in(model).unwrap(), None, Some(allowance_m), 15.0).unwrap().height_m
    };
    assert_eq!(height("NREL-5-126", 5.0), 90.0);
    assert_eq!(height("IEA-15-240", 9.0), 150.0);
    assert_eq!(height("IEA-15-240", 20.0), 155.0);
}

#[test]
fn blades_stay_out_of_the_water() {
    let turbine = ideal(15_000.0, 240.0);
    for height_m in [120.0, -5.0, f64::NAN, f64::INFINITY] {
        let error = Hub::choose(&turbine, Some(height_m), None, 15.0).unwrap_err();
        assert!(error.remedy().contains("hub_height_m"));
    }
    assert_eq!(Hub::choose(&turbine, None, Some(0.0), 0.0).unwrap().height_m, 121.0);
}
