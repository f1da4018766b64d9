//! A failed expectation in words, for the terminal and for editors alike.

use eval::testing::{Distribution, Reason, Unmet};

pub struct Explanation {
    /// What was asked, for which input, and anything else that is not in `sides`.
    pub text: String,
    /// The expected value and the actual one. Long ones are spread over lines, so that a comparison
    /// of lines finds the difference.
    pub sides: Option<(String, String)>,
}

impl Explanation {
    /// For a place that cannot show the sides by themselves.
    pub fn in_full(&self) -> String {
        match &self.sides {
            Some((expected, actual)) => {
                format!("{}\nexpected: {expected}\nactual: {actual}", self.text)
            }
            None => self.text.clone(),
        }
    }
}

pub fn explain(unmet: &Unmet) -> Explanation {
    let mut lines = vec![unmet.description.clone()];
    let sides = match &unmet.reason {
        Reason::Custom | Reason::Invalid(_) => None,
        // `notEqual` fails on equal sides, and then neither is the expected one.
        Reason::Equality { expected, actual } if expected == actual => {
            lines.push(format!("both sides print as {actual}"));
            None
        }
        Reason::Equality { expected, actual } => Some((expected.clone(), actual.clone())),
        Reason::Comparison { first, second } => {
            lines[0] = format!("{second} fails {} {first}", unmet.description);
            None
        }
        Reason::Lists { expected, actual } => {
            Some((format!("[{}]", expected.join(",")), format!("[{}]", actual.join(","))))
        }
        Reason::Collections { expected, actual, extra, missing } => {
            for (kind, keys) in [("extra", extra), ("missing", missing)] {
                lines.extend((!keys.is_empty()).then(|| format!("{kind}: {}", keys.join(", "))));
            }
            Some((expected.clone(), actual.clone()))
        }
    };
    lines.splice(0..0, unmet.given.iter().map(|given| format!("Given {given}")));
    lines.extend(unmet.distribution.iter().map(distribution_table));
    const WIDEST: usize = 70;
    let sides = sides.map(|(expected, actual)| match expected.len().max(actual.len()) {
        ..=WIDEST => (expected, actual),
        _ => (spread(&expected), spread(&actual)),
    });
    Explanation { text: lines.join("\n"), sides }
}

/// Starts a line after each opening bracket and comma, and after each line end in a string. Brackets
/// with little in them stay as they are.
fn spread(value: &str) -> String {
    const SHORT: usize = 40;
    const DEEPEST: usize = 20;
    let marks = marks(value);
    let (mut spread, mut copied, mut open) = (String::new(), 0, Vec::new());
    for &Mark { at, kind } in &marks {
        let breaks = match kind {
            MarkKind::Open { length } => {
                open.push(length > SHORT);
                length > SHORT
            }
            MarkKind::Close => {
                open.pop();
                false
            }
            MarkKind::Comma => open.last() == Some(&true),
            MarkKind::LineEnd => true,
        };
        if breaks {
            spread.extend([&value[copied..=at], "\n", &"  ".repeat(open.len().min(DEEPEST))]);
            copied =
                at + 1 + usize::from(kind != MarkKind::LineEnd && value[at + 1..].starts_with(' '));
        }
    }
    spread + &value[copied..]
}

struct Mark {
    at: usize,
    kind: MarkKind,
}

#[derive(Clone, Copy, PartialEq)]
enum MarkKind {
    Open {
        length: usize,
    },
    Close,
    Comma,
    /// The `n` of `\n`.
    LineEnd,
}

fn marks(value: &str) -> Vec<Mark> {
    let (mut marks, mut open) = (Vec::<Mark>::new(), Vec::<usize>::new());
    let (mut quote, mut is_escaped) = (None, false);
    for (at, byte) in value.bytes().enumerate() {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        let kind = match (quote, byte) {
            (Some(_), b'n') if was_escaped => MarkKind::LineEnd,
            (Some(ending), _) => {
                is_escaped = byte == b'\\' && !was_escaped;
                quote = quote.filter(|_| byte != ending || was_escaped);
                continue;
            }
            (None, b'"' | b'\'') => {
                quote = Some(byte);
                continue;
            }
            (None, b'(' | b'[' | b'{') => {
                open.push(marks.len());
                MarkKind::Open { length: 0 }
            }
            (None, b')' | b']' | b'}') if let Some(opening) = open.pop() => {
                marks[opening].kind = MarkKind::Open { length: at - marks[opening].at };
                MarkKind::Close
            }
            (None, b',') => MarkKind::Comma,
            _ => continue,
        };
        marks.push(Mark { at, kind });
    }
    marks
}

/// A line for each class of inputs, the commonest first.
pub fn distribution_table(distribution: &Distribution) -> String {
    let mut counts: Vec<_> = distribution.counts.iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let rows = counts.into_iter().map(|(labels, count)| {
        let share = 100.0 * *count as f64 / distribution.runs.max(1) as f64;
        let labels = if labels.is_empty() { "(none)".to_owned() } else { labels.join(", ") };
        format!("\n{share:5.1}%  {labels}")
    });
    format!("Of {} inputs:{}", distribution.runs, rows.collect::<String>())
}
