//! Logarithms and powers in binary fixed point, which come out the same on every machine as floats need not.

/// Binary digits after the point.
pub const PLACES: u32 = 60;

/// log2 of a positive number. It is exact for powers of two, and else too small by a few last places at most.
pub fn log2(number: usize) -> u128 {
    let whole = number.ilog2();
    let (mut log, mut mantissa) = (u128::from(whole), ((number as u128) << PLACES >> whole) as u64);
    // Squaring a number in [1, 2) shifts the next binary digit of its logarithm before the point.
    for _ in 0..PLACES {
        mantissa = product(mantissa, mantissa);
        let digit = mantissa >> (PLACES + 1);
        (log, mantissa) = (2 * log + u128::from(digit), mantissa >> digit);
    }
    log
}

/// 2^x for x in [0, 1), by the exponential series.
pub fn exp2(x: u64) -> u64 {
    const LN_2: u64 = 0x0B17_217F_7D1C_F79A;
    let exponent = product(x, LN_2);
    let terms = (1..).scan(1 << PLACES, |term, k| Some(std::mem::replace(term, product(*term, exponent) / k)));
    terms.take_while(|&term| term > 0).sum()
}

fn product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> PLACES) as u64
}
