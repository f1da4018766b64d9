//! Sets of UTF-16 code units, such as `[a-z]`, `\d` and `.`.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::characters::is_blank;

pub(super) type Ranges = Vec<RangeInclusive<u16>>;

const LINE_ENDS: [u16; 4] = [0x0A, 0x0D, 0x2028, 0x2029];

pub(super) struct Class {
    /// Sorted, and none overlaps the next.
    ranges: Ranges,
    is_negated: bool,
}

impl Class {
    pub fn new(mut ranges: Ranges, is_negated: bool) -> Class {
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, kept| {
            let overlaps = next.start() <= kept.end();
            if overlaps {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            overlaps
        });
        Class { ranges, is_negated }
    }

    pub fn only(unit: u16) -> Class {
        Class::new(vec![unit..=unit], false)
    }

    pub fn all_but_line_ends() -> Class {
        Class::new(LINE_ENDS.map(|unit| unit..=unit).to_vec(), true)
    }

    pub fn admits(&self, unit: u16, ignores_case: bool) -> bool {
        let is_listed = |unit: &u16| {
            let at = self.ranges.partition_point(|range| range.end() < unit);
            self.ranges.get(at).is_some_and(|range| range.contains(unit))
        };
        let is_found = is_listed(&unit) || (ignores_case && in_any_case(unit, is_listed));
        is_found != self.is_negated
    }
}

/// What a backslash and this letter stand for, if that is a set.
pub(super) fn escaped(letter: u8) -> Option<&'static Ranges> {
    static DIGITS: LazyLock<[Ranges; 2]> = LazyLock::new(|| partition(is_digit));
    static BLANKS: LazyLock<[Ranges; 2]> = LazyLock::new(|| partition(is_blank));
    static WORD: LazyLock<[Ranges; 2]> = LazyLock::new(|| partition(is_in_word));
    let [inside, outside] = match letter.to_ascii_lowercase() {
        b'd' => &*DIGITS,
        b's' => &*BLANKS,
        b'w' => &*WORD,
        _ => return None,
    };
    Some(if letter.is_ascii_lowercase() { inside } else { outside })
}

/// The units that pass the test, and those that do not.
fn partition(passes: fn(u16) -> bool) -> [Ranges; 2] {
    let (mut sides, mut start) = ([Ranges::new(), Ranges::new()], 0);
    for unit in 0..=u16::MAX {
        if unit == u16::MAX || passes(unit) != passes(unit + 1) {
            sides[usize::from(!passes(unit))].push(start..=unit);
            start = unit.saturating_add(1);
        }
    }
    sides
}

fn is_digit(unit: u16) -> bool {
    u8::try_from(unit).is_ok_and(|ascii| ascii.is_ascii_digit())
}

pub(super) fn is_in_word(unit: u16) -> bool {
    u8::try_from(unit).is_ok_and(|ascii| ascii.is_ascii_alphanumeric() || ascii == b'_')
}

pub(super) fn is_line_end(unit: u16) -> bool {
    LINE_ENDS.contains(&unit)
}

/// Equal for two units that differ only in case. It is the capital letter, unless that takes
/// several units or would make another letter into one of ASCII.
pub(super) fn without_case(unit: u16) -> u16 {
    let Some(mut capitals) = char::from_u32(unit.into()).map(char::to_uppercase) else {
        return unit;
    };
    match (capitals.next(), capitals.next()) {
        (Some(capital), None) if unit < 0x80 || !capital.is_ascii() => {
            u16::try_from(capital).unwrap_or(unit)
        }
        _ => unit,
    }
}

/// Whether the test holds of some unit that differs from this one at most in case.
fn in_any_case(unit: u16, test: impl Fn(&u16) -> bool) -> bool {
    static SMALL_LETTERS: LazyLock<FxHashMap<u16, Vec<u16>>> = LazyLock::new(|| {
        let mut by_capital: FxHashMap<u16, Vec<u16>> = FxHashMap::default();
        for small in (0..=u16::MAX).filter(|&unit| without_case(unit) != unit) {
            by_capital.entry(without_case(small)).or_default().push(small);
        }
        by_capital
    });
    let capital = without_case(unit);
    test(&capital) || SMALL_LETTERS.get(&capital).is_some_and(|letters| letters.iter().any(test))
}
