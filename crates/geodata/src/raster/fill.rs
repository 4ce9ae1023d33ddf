//! Recognises a fill value that a file does not declare, and that could pass for data.

/// The fill values in common use that lie within the range of depths, heights or power densities.
pub(super) const NINES: [f64; 7] = [999.0, 999.9, 999.99, 8888.0, 9998.0, 9999.9, 9999.99];

/// The ends of 16-bit integers, which a scale factor can bring within that range.
pub(super) const EXTREMES: [f64; 4] = [-32768.0, -32767.0, 32767.0, 65535.0];

/// Whether `fill` is among the values in a way that a measurement would not be: far more often
/// than those next to it, or with no other even half its size.
pub(super) fn stands_out(fill: f64, values: &[f64]) -> bool {
    let (mut equal, mut close, mut large) = (0, 0, 0);
    for &value in values {
        if value as f32 == fill as f32 {
            equal += 1;
        } else {
            close += usize::from((value - fill).abs() <= fill.abs() / 100.0);
            large += usize::from(value / fill > 0.5);
        }
    }
    (equal >= 8 && equal > close) || (equal > 0 && large == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_through_the_value_is_data_and_a_heap_or_an_outlier_is_not() {
        let slope = || (0..50_000).map(|index| -f64::from(index % 2000));
        assert!(!stands_out(-999.0, &slope().collect::<Vec<_>>()));
        assert!(stands_out(-999.0, &slope().chain([-999.0; 1000]).collect::<Vec<_>>()));
        assert!(stands_out(-999.0, &[-30.0, -31.0, -999.0]));
        assert!(!stands_out(-999.0, &[-800.0, -1200.0, -999.0]));
        assert!(!stands_out(-999.0, &[-30.0]));
    }
}
