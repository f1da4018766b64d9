//! `Basics` and `Bitwise`. Every number is a double.
//!
//! `libm` descends from fdlibm, as the functions of V8 do. It gives the same on every system, and
//! rarely differs from V8 in the last digit.

use runtime::{Cause, Failure, Native, Outcome, pure};

pub(crate) const NATIVES: &[Native] = &[
    pure!("Basics.idiv", |a: f64, b: f64| f64::from(to_int32(a / b))),
    pure!("Basics.pow", |base: f64, exponent: f64| power(base, exponent)),
    pure!("Basics.remainderBy", |divisor: f64, dividend: f64| remainder(dividend, divisor)),
    pure!("Basics.modBy", |divisor: f64, dividend: f64| modulo(dividend, divisor)?),
    pure!("Basics.pi", std::f64::consts::PI),
    pure!("Basics.e", std::f64::consts::E),
    pure!("Basics.cos", |angle: f64| libm::cos(angle)),
    pure!("Basics.sin", |angle: f64| libm::sin(angle)),
    pure!("Basics.tan", |angle: f64| libm::tan(angle)),
    pure!("Basics.acos", |x: f64| libm::acos(x)),
    pure!("Basics.asin", |x: f64| libm::asin(x)),
    pure!("Basics.atan", |x: f64| libm::atan(x)),
    pure!("Basics.atan2", |y: f64, x: f64| libm::atan2(y, x)),
    pure!("Basics.sqrt", |x: f64| x.sqrt()),
    pure!("Basics.log", |x: f64| libm::log(x)),
    pure!("Basics.truncate", |x: f64| f64::from(to_int32(x))),
    pure!("Basics.ceiling", |x: f64| x.ceil()),
    pure!("Basics.floor", |x: f64| x.floor()),
    pure!("Basics.round", |x: f64| if x - x.floor() < 0.5 { x.floor() } else { x.ceil() }),
    pure!("Basics.isInfinite", |x: f64| x.is_infinite()),
    pure!("Basics.isNaN", |x: f64| x.is_nan()),
    pure!("Bitwise.and", |a: f64, b: f64| f64::from(to_int32(a) & to_int32(b))),
    pure!("Bitwise.or", |a: f64, b: f64| f64::from(to_int32(a) | to_int32(b))),
    pure!("Bitwise.xor", |a: f64, b: f64| f64::from(to_int32(a) ^ to_int32(b))),
    pure!("Bitwise.complement", |a: f64| f64::from(!to_int32(a))),
    pure!("Bitwise.shiftLeftBy", |by: f64, a: f64| {
        f64::from(to_int32(a).wrapping_shl(to_int32(by) as u32))
    }),
    pure!("Bitwise.shiftRightBy", |by: f64, a: f64| {
        f64::from(to_int32(a).wrapping_shr(to_int32(by) as u32))
    }),
    pure!("Bitwise.shiftRightZfBy", |by: f64, a: f64| {
        f64::from((to_int32(a) as u32).wrapping_shr(to_int32(by) as u32))
    }),
];

/// Drops the fraction and wraps to 32 bits. What is not finite becomes 0.
#[inline]
pub(crate) fn to_int32(number: f64) -> i32 {
    const FITS_64_BITS: f64 = 9e18;
    let small = if number.abs() < FITS_64_BITS { number } else { number % 4_294_967_296.0 };
    small as i64 as i32
}

fn power(base: f64, exponent: f64) -> f64 {
    // JavaScript differs from IEEE 754 here.
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(base, exponent) }
}

/// `%` on doubles is slow, and these are nearly always whole.
#[inline]
fn remainder(dividend: f64, divisor: f64) -> f64 {
    let (a, b) = (dividend as i64, divisor as i64);
    let is_whole = |whole: i64, float: f64| whole as f64 == float && whole != i64::MAX;
    match a.checked_rem(b) {
        Some(rest) if is_whole(a, dividend) && is_whole(b, divisor) => {
            (rest as f64).copysign(dividend)
        }
        _ => dividend % divisor,
    }
}

fn modulo(dividend: f64, divisor: f64) -> Outcome<f64> {
    if divisor == 0.0 {
        return Err(Failure::new(Cause::DivisionByZero, "`modBy` was given 0 as its divisor"));
    }
    let rest = remainder(dividend, divisor);
    let has_wrong_sign = (rest > 0.0 && divisor < 0.0) || (rest < 0.0 && divisor > 0.0);
    Ok(if has_wrong_sign { rest + divisor } else { rest })
}

/// A number as JavaScript prints it.
pub fn show_number(number: f64) -> String {
    ryu_js::Buffer::new().format(number).to_owned()
}

/// What `String.toInt` reads. It adds digit by digit, and so rounds as Elm does.
pub(crate) fn parse_int(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let add = |total: f64, digit: u8| {
        digit.is_ascii_digit().then(|| 10.0 * total + f64::from(digit) - f64::from(b'0'))
    };
    let total = digits.bytes().try_fold(0.0, add).filter(|_| !digits.is_empty())?;
    Some(if text.starts_with('-') { -total } else { total })
}

/// What `String.toFloat` reads. Elm means to refuse other bases, but misses their capital letters.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    for (prefix, base) in [("0X", 16), ("0O", 8), ("0B", 2)] {
        if let Some(digits) = text.strip_prefix(prefix).filter(|digits| !digits.is_empty()) {
            let add = |total: f64, digit: char| {
                Some(total * f64::from(base) + f64::from(digit.to_digit(base)?))
            };
            return digits.chars().try_fold(0.0, add).filter(|_| !digits.contains('b'));
        }
    }
    let is_decimal = text.strip_prefix(['+', '-']).unwrap_or(text) == "Infinity"
        || text.chars().all(|character| "0123456789+-.eE".contains(character));
    text.parse().ok().filter(|_| is_decimal)
}
