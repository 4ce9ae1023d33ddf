//! Large farms and farms side by side: against PyWake, and the sums that must hold.

use offing_core::time::year_range;
use offing_core::{Headway, Notices, Record, SampledYear, Sampling, WindYear};
use offing_farm::{
    Kind, Machine, Output, Placed, Point, Position, Production, RotorWind, SquareFarms, Stand,
    Step, Surroundings, Wake,
};
use offing_testkit::{assert_close, read_csv, reference, seeded};
use offing_turbine::{Turbine, built_in};
use proptest::prelude::*;

use crate::TURBOPARK;

fn grid(side: usize, spacing_m: f64, [east_m, north_m]: Point) -> Vec<Point> {
    let at = |index: usize| [index % side, index / side].map(|step| step as f64 * spacing_m);
    (0..side * side).map(at).map(|[east, north]| [east + east_m, north + north_m]).collect()
}

/// The turbine of the IEA 740-10 plant. The reference runs gave it no cut-in: PyWake holds a table's
/// first value, so a turbine that is waked to under 4 m/s still makes that speed's power.
fn iea_10() -> Machine {
    let rows = read_csv(&reference("plant/iea740_turbine.csv"));
    Machine::from_fn(198.0, 119.0, [0.0, 25.0], |speed_ms| {
        let speed_ms = speed_ms.max(4.0);
        let above =
            rows.partition_point(|row| row.number("speed_ms") < speed_ms).clamp(1, rows.len() - 1);
        let [from, to] = [&rows[above - 1], &rows[above]];
        let beyond = (speed_ms - from.number("speed_ms"))
            / (to.number("speed_ms") - from.number("speed_ms"));
        let at = |name| from.number(name) + (to.number(name) - from.number(name)) * beyond;
        [at("power_w") / 1000.0, at("ct")]
    })
}

/// That plant's rose, interpolated linearly to directions that start at half a degree, in whole m/s.
fn iea_rose(step_deg: usize) -> Vec<Step> {
    let sectors = read_csv(&reference("plant/iea740_rose.csv"));
    let steps = (0..360).step_by(step_deg).flat_map(|degree| {
        let along = (degree as f64 + 0.499) / 30.0;
        let [share, scale_ms, shape] = ["probability", "weibull_a_ms", "weibull_k"].map(|name| {
            let [from, to] = [0, 1].map(|next| sectors[(along as usize + next) % 12].number(name));
            from + (to - from) * along.fract()
        });
        let over = move |speed_ms: f64| (-(speed_ms / scale_ms).powf(shape)).exp();
        let speeds_ms = (4..=25).map(f64::from);
        speeds_ms
            .map(move |ms| (along as f32 * 30.0, ms, share * (over(ms - 0.5) - over(ms + 0.5))))
    });
    steps.collect()
}

const PYWAKE: [(Wake, &str); 2] =
    [(TURBOPARK, "turbopark_loss_pct"), (Wake::Jensen { expansion: 0.05 }, "jensen_loss_pct")];

fn loss_pct(wake: Wake, (points, own): (&[Point], usize), steps: &[Step], name: &str) -> f64 {
    let machine = &iea_10();
    let placed: Vec<Placed> = points.iter().map(|&at| Placed { at, machine }).collect();
    let (output, _) = Output::of((wake, steps.iter().copied()), (&placed, own), [1e4, 5e3], &[]);
    output.losses.share(name).unwrap() * 100.0
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn losses_by_size_and_density_are_pywakes() {
    let rows = read_csv(&reference("plant/wake_density.csv"));
    assert_eq!(rows.len(), 9);
    for row in rows {
        let (side, spacing_m) =
            (row.number("turbines").sqrt(), (10.0 / row.number("mw_per_km2")).sqrt() * 1000.0);
        let points = grid(side as usize, spacing_m, [0.0; 2]);
        let steps = iea_rose(row.number("direction_step_deg") as usize);
        for (wake, column) in PYWAKE {
            let own = loss_pct(wake, (&points, points.len()), &steps, "wake");
            assert!((own - row.number(column)).abs() < 0.005, "{side} {spacing_m} {column}: {own}");
        }
    }
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn losses_to_a_twin_upwind_are_pywakes() {
    let (rows, spacing_m) =
        (read_csv(&reference("plant/wake_neighbour.csv")), 1.25f64.sqrt() * 1000.0);
    assert_eq!(rows.len(), 4);
    for row in rows {
        let twin_m = -6.0 * spacing_m - row.number("gap_km") * 1000.0;
        let points = [grid(7, spacing_m, [0.0; 2]), grid(7, spacing_m, [twin_m, 0.0])].concat();
        for (wake, column) in PYWAKE {
            let own = loss_pct(wake, (&points, 49), &iea_rose(2), "external_wake");
            assert!((own - row.number(column)).abs() < 0.005, "{twin_m} {column}: {own}");
        }
    }
}

/// A whole leap year from the west, then a quarter from the north-east alone.
fn record() -> Record<WindYear> {
    let year = |year: i32, steps: usize, from_deg: f32, spread_deg: usize| {
        let times_s: Vec<i64> = year_range(year).step_by(6 * 3600).take(steps).collect();
        let speeds_ms: Vec<f64> =
            (0..steps).map(|step| 1.0 + (step * 37 % 190) as f64 / 10.0).collect();
        let series = WindYear {
            speed_100m_ms: speeds_ms.clone(),
            speed_10m_ms: speeds_ms,
            assumed_10m: false,
            direction_deg: (0..steps).map(|step| from_deg + (step % spread_deg) as f32).collect(),
            weather: Vec::new(),
            provisional: Vec::new(),
            times_s,
        };
        SampledYear { year, sampling: Sampling::of(year, &series.times_s), series }
    };
    Record(vec![year(2020, 1464, 200.0, 141), year(2021, 360, 40.0, 11)])
}

fn kind(turbine: &Turbine) -> Kind<'_> {
    let machine = Machine::new(turbine, turbine.diameter_m() * 0.7, &mut Notices::default());
    Kind::new(turbine, machine, RotorWind::of(&record(), |year| year.speed_100m_ms.clone()))
}

fn stands(machine: &Machine, corner: Point) -> Vec<Stand<'_>> {
    grid(4, 1100.0, corner).into_iter().map(|at| Placed { at, machine }.in_wind(1.0)).collect()
}

fn external(production: &Production) -> f64 {
    production.output.losses.share("external_wake").unwrap()
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn the_sources_add_up_to_the_loss_and_a_new_farm_is_told_what_it_adds(
        gaps_m in [6000.0..9000.0f64, 14_000.0..30_000.0], north_m in -5000.0..5000.0,
    ) {
        let turbine = built_in("IEA-10-198").unwrap();
        let kinds = [kind(&turbine)];
        let own: Vec<_> = grid(4, 1100.0, [0.0; 2]).into_iter().map(|at| Position::new(at, 0, 1.0)).collect();
        let [near, far, south] = [[-gaps_m[0], north_m], [-gaps_m[1], 0.0], [-2000.0, -12_000.0]]
            .map(|corner| stands(&kinds[0].machine, corner));
        let run = |others: Surroundings| Production::of(TURBOPARK, &kinds, &own, &others, Headway::UNSEEN);
        let today = || Surroundings::existing(vec![far.clone()]);
        let (before, new) = (external(&run(today())), vec![near.clone(), south.clone()]);

        let together = run(today().and_together(new.clone()));
        assert_close(together.taken.iter().sum(), external(&together), 1e-4);
        assert_close(together.taken[0], before, 1e-6);
        assert_close(external(&run(Surroundings::existing(vec![far.clone(), near.clone(), south]))), external(&together), 1e-6);

        let each = run(today().and_each_alone(new));
        assert_close(external(&each), before, 1e-9);
        assert_close(each.taken[1], external(&run(today().and_together(vec![near]))) - before, 1e-4);
    }

    #[test]
    fn a_mixed_farm_in_a_gradient_adds_up(ratios in prop::collection::vec(0.85..1.15, 9)) {
        let turbines = ["IEA-10-198", "NREL-5-126"].map(|model| built_in(model).unwrap());
        let kinds = turbines.each_ref().map(kind);
        let position = |(index, at): (usize, Point)| Position::new(at, index % 2, ratios[index]);
        let own: Vec<_> = grid(3, 900.0, [0.0; 2]).into_iter().enumerate().map(position).collect();
        let Production { output, periods, .. } =
            Production::of(TURBOPARK, &kinds, &own, &Surroundings::default(), Headway::UNSEEN);
        prop_assert_eq!(output.capacity_mw, 70.0);
        for (position, losses) in own.iter().zip(&output.turbines) {
            let (curve, speeds_ms) = (turbines[position.kind].curve(), &record().0[0].series.speed_100m_ms);
            let sum_kw: f64 = speeds_ms.iter().map(|ms| curve.power_kw(ms * position.speed_ratio)).sum();
            assert_close(losses.gross_gwh, sum_kw / 1464.0 * 8760.0 / 1e6, 1e-3);
        }
        assert_close(output.turbines.iter().map(|own| own.net_gwh()).sum(), output.losses.net_gwh(), 1e-6);

        prop_assert_eq!(periods.len(), 13 + 4);
        assert_close(periods[0].energy_gwh, output.losses.net_gwh() * 8784.0 / 8760.0, 1e-9);
        assert_close(periods[1..13].iter().map(|own| own.energy_gwh).sum(), periods[0].energy_gwh, 1e-12);
        // The quarter is no part of the long term, and its directions are not among that's.
        let [whole, quarter] = [periods[0], periods[13]];
        prop_assert!(whole.is_complete() && !quarter.is_complete() && periods[14].is_complete());
        prop_assert!((0.85..1.0).contains(&(quarter.capacity_factor(70.0) / whole.capacity_factor(70.0))));
    }
}

#[test]
fn a_tabulated_square_loses_what_the_whole_farm_does_in_every_direction() {
    let turbine = built_in("IEA-15-240").unwrap();
    let machine = &Machine::new(&turbine, 150.0, &mut Notices::default());
    let table = SquareFarms::of(TURBOPARK, &turbine, machine, 5.0, 36.0);
    let spacing_m = ((36.0 * 15.0 / 5.0f64).sqrt() * 1000.0 - 240.0) / 5.0;
    let farm: Vec<_> =
        grid(6, spacing_m, [0.0; 2]).into_iter().map(|at| Placed { at, machine }).collect();
    for speed_ms in [6.0, 9.0] {
        let steps = (0..360).map(|degree| (degree as f32 + 0.49, speed_ms, 1.0));
        let free_kw = turbine.curve().power_kw(speed_ms);
        let (output, _) = Output::of((TURBOPARK, steps), (&farm, 36), [15e3, free_kw], &[]);
        assert_close(table.farm_loss_kw(speed_ms) / free_kw, output.losses.total(), 0.01);
        assert!(table.cluster_loss_kw(speed_ms) > 1.5 * table.farm_loss_kw(speed_ms));
    }
    let warnings = [-0.01, 0.01].map(|more_d| {
        let mut notices = Notices::default();
        table.review_spacing("T", spacing_m / 240.0 + more_d, &mut notices);
        notices.warnings().len()
    });
    assert_eq!(warnings, [0, 1]);
    let blends = [1.0, 36.0, 400.0, 9000.0].map(|turbines| table.blend(turbines));
    assert_eq!(blends, [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 1.0]]);
}
