//! Versions and ranges, as `elm.json` writes them.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Version([u16; 3]);

/// `1.0.0 <= v < 2.0.0`. Either side may have `<` or `<=`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Range {
    bounds: [Version; 2],
    is_inclusive: [bool; 2],
}

impl Range {
    pub fn exactly(version: Version) -> Range {
        Range { bounds: [version; 2], is_inclusive: [true; 2] }
    }

    pub fn contains(self, version: Version) -> bool {
        let below = |a, b, is_inclusive| a < b || (is_inclusive && a == b);
        below(self.bounds[0], version, self.is_inclusive[0])
            && below(version, self.bounds[1], self.is_inclusive[1])
    }
}

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<u16>> = text.split('.').map(|number| number.parse().ok()).collect();
        numbers
            .and_then(|numbers| numbers.try_into().ok())
            .map(Version)
            .ok_or(format!("`{text}` is not a version like `1.0.5`"))
    }
}

impl TryFrom<String> for Version {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl TryFrom<String> for Range {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match *text.split_whitespace().collect::<Vec<_>>() {
            [low, above @ ("<" | "<="), "v", below @ ("<" | "<="), high] => Ok(Range {
                bounds: [low.parse()?, high.parse()?],
                is_inclusive: [above == "<=", below == "<="],
            }),
            _ => Err(format!("`{text}` is not a range like `1.0.0 <= v < 2.0.0`")),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.0[0], self.0[1], self.0[2])
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([low, high], [above, below]) =
            (self.bounds, self.is_inclusive.map(|is| if is { "<=" } else { "<" }));
        if low == high { write!(f, "{low}") } else { write!(f, "{low} {above} v {below} {high}") }
    }
}
