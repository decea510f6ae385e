//! The FORMAT built-in (15.9).

use super::rounding::Decimal;
use super::{Alphabet, Context, Repr, Value};

/// Wider fields and longer fractions are taken for a mistake.
const MAX_WIDTH: usize = 1000;

impl<'m> Value<'m> {
    /// FORMAT, with a symbolic (`+7I`, `8.2F`, `10.3E`), a picture (`###,###.##`) or an empty format.
    pub fn format(&self, cx: &Context<'m>, format: &Self) -> Self {
        let (Some(number), Some(format)) = (Decimal::of(self), format.as_str()) else {
            return Self::INDETERMINATE;
        };
        let text = match (cx.scan(format), &self.0) {
            ("", Repr::Integer(..)) => symbolic(number, "7I"),
            ("", _) => symbolic(number, "10.1E"),
            _ if format.contains('#') && format.len() <= MAX_WIDTH => Some(picture(number, format)),
            _ => symbolic(number, format),
        };
        text.map_or(Self::INDETERMINATE, |text| {
            cx.text(Alphabet::String, &[&text])
        })
    }
}

/// `[sign]width[.decimals]type`
fn symbolic(mut number: Decimal, format: &str) -> Option<String> {
    let style = format.chars().last()?;
    let sizes = format.strip_suffix(style)?;
    let sizes = sizes.strip_prefix(['+', '-']).unwrap_or(sizes);
    let size = |digits: &str| {
        digits
            .parse()
            .ok()
            .filter(|&size: &usize| size <= MAX_WIDTH)
    };
    let (width, decimals) = match sizes.split_once('.') {
        Some((width, decimals)) => (size(width)?, Some(size(decimals)?)),
        None => (size(sizes)?, None),
    };
    let (style, has_zeros) = (style.to_ascii_uppercase(), sizes.starts_with('0'));
    let joined = |whole: String, fraction: String| match fraction.is_empty() {
        true => whole,
        false => format!("{whole}.{fraction}"),
    };
    let digits = match style {
        'I' => number.fixed(0).0,
        'F' => {
            let (whole, fraction) = number.fixed(decimals.unwrap_or(2));
            joined(whole, fraction)
        }
        'E' => {
            let places = decimals.unwrap_or(width.saturating_sub(7));
            let before = usize::from(!has_zeros || places == 0);
            let (whole, fraction, exponent) = number.scientific(before, places);
            format!("{}E{exponent:+03}", joined(whole, fraction))
        }
        _ => return None,
    };
    // The space that stands for no sign is left out where the digits fill the field.
    let sign = match number.sign() {
        Some('-') => "-",
        Some(_) if format.starts_with('+') => "+",
        _ if digits.len() < width => " ",
        _ => "",
    };
    Some(if has_zeros && style != 'E' {
        format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len()))
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

fn picture(mut number: Decimal, format: &str) -> String {
    // A `.` or `,` is a separator before a `#`, and text elsewhere. The last separator is the decimal
    // mark, unless it is repeated.
    let is_separator = |at: usize| matches!(format.as_bytes()[at..], [b'.' | b',', b'#', ..]);
    let mut separators = (0..format.len()).rev().filter(|&at| is_separator(at));
    let mark = (separators.next())
        .filter(|&last| separators.all(|at| format[at..=at] != format[last..=last]));
    let (whole_picture, fraction_picture) = format.split_at(mark.unwrap_or(format.len()));
    let (whole, fraction) = number.fixed(fraction_picture.matches('#').count());
    let negative = number.sign() == Some('-');
    let sign_or_text = |c: char| match c {
        '+' | '-' if negative => '-',
        '-' | '(' | ')' if !negative => ' ',
        other => other,
    };

    let unsigned = negative && !format.contains(['+', '-', '(']);
    let mut whole = whole
        .chars()
        .rev()
        .chain(unsigned.then_some('-'))
        .peekable();
    let mut places = whole_picture.matches('#').count();
    let mut reversed = Vec::new();
    for (at, c) in whole_picture.char_indices().rev() {
        match c {
            '#' => {
                reversed.push(whole.next().unwrap_or(' '));
                places -= 1;
                if places == 0 {
                    reversed.extend(&mut whole);
                }
            }
            _ if is_separator(at) && !whole.peek().is_some_and(char::is_ascii_digit) => {
                reversed.push(whole.next().unwrap_or(' '))
            }
            other => reversed.push(sign_or_text(other)),
        }
    }
    let mut fraction = fraction.chars();
    let after = fraction_picture.chars().map(|c| match c {
        '#' => fraction.next().unwrap_or('0'),
        other => sign_or_text(other),
    });
    reversed.into_iter().rev().chain(after).collect()
}
