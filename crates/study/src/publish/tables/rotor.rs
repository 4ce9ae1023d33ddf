use offing_core::Table;
use offing_rotor::{Flow, Rotor, Running, Section};

/// Each rotor comes with its name and the tip-speed ratio of its loads.
pub(crate) fn all(rotors: &[(&str, &Rotor, f64)], wind_ms: f64, curve: &[Running]) -> [Table; 3] {
    let loads = columns! { (&str, f64, &Section, Flow, f64);
        blade Text "" "The kind of blade: `designed`, `given` or `plain`" => |r| r.0;
        tip_speed_ratio Real "" "The tip-speed ratio of the loads: the config's, else 7 for a design or a given blade's best" => |r| r.1;
        radius_m Real "m" "The blade element's distance from the rotor axis" => |r| r.2.radius_m;
        chord_m Real "m" "The blade element's chord" => |r| r.2.chord_m;
        twist_deg Real "°" "Twist angle, from the rotor plane" => |r| r.2.twist_deg;
        inflow_deg Real "°" "Inflow angle of the relative wind, from the rotor plane" => |r| r.3.inflow_deg;
        attack_deg Real "°" "The angle of attack" => |r| r.3.attack_deg;
        axial_induction Real "" "The axial induction factor a" => |r| r.3.induction[0];
        tangential_induction Real "" "The tangential induction factor a'" => |r| r.3.induction[1];
        normal_n_per_m Real "N/m" "Force along the axis on one blade, at `wind_ms` and 1.225 kg/m³" => |r| r.3.loads_n_per_m(r.4)[0];
        tangential_n_per_m Real "N/m" "Force in the rotor plane on one blade, at `wind_ms` and 1.225 kg/m³" => |r| r.3.loads_n_per_m(r.4)[1];
    };
    let coefficients = columns! { (&str, f64, offing_rotor::Performance);
        blade Text "" "The kind of blade, as in `blade.csv`" => |r| r.0;
        tip_speed_ratio Real "" "The tip-speed ratio, from 0.5 until the rotor gives no power" => |r| r.1;
        cp Real "" "The power coefficient, unpitched" => |r| r.2.cp;
        ct Real "" "The thrust coefficient" => |r| r.2.ct;
    };
    let turbine = columns! { &Running;
        wind_speed_ms Real "m/s" "Wind speed at 1.225 kg/m³" => |r| r.speed_ms;
        power_kw Real "kW" "Electrical power" => |r| r.power_kw;
        thrust_coefficient Real "" "Thrust coefficient, for wake models" => |r| r.ct;
        pitch_deg Real "°" "Blade pitch angle, towards feather" => |r| r.pitch_deg;
        rpm Real "1/min" "Rotor speed" => |r| r.rpm;
    };
    let elements = rotors.iter().flat_map(|&(name, rotor, ratio)| {
        rotor
            .blade
            .sections
            .iter()
            .zip(rotor.run(ratio, 0.0).flows)
            .map(move |(section, flow)| (name, ratio, section, flow, wind_ms))
    });
    let swept = rotors.iter().flat_map(|&(name, rotor, own)| {
        rotor.sweep(own).map(move |(ratio, performance)| (name, ratio, performance))
    });
    [
        Table::new("blade", &loads, elements),
        Table::new("performance", &coefficients, swept),
        Table::new("turbine", &turbine, curve),
    ]
}
