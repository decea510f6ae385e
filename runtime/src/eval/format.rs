//! The FORMAT built-in.

use super::{Alphabet, Context, Repr, Value};

/// Wider fields and longer fractions are taken for a mistake.
const MAX_WIDTH: usize = 1000;

impl<'m> Value<'m> {
    /// FORMAT, with a symbolic (`+7I`, `8.2F`, `10.3E`), a picture (`###,###.##`) or an empty format.
    pub fn format(&self, cx: &Context<'m>, format: &Self) -> Self {
        let (Some(number), Some(format)) = (self.number(), format.as_str()) else {
            return Self::INDETERMINATE;
        };
        let text = match (cx.scan(format), &self.0) {
            ("", Repr::Integer(..)) => symbolic(self, number, "7I"),
            ("", _) => symbolic(self, number, "10E"),
            _ if format.contains('#') && format.len() <= MAX_WIDTH => Some(picture(number, format)),
            _ => symbolic(self, number, format),
        };
        text.map_or(Self::INDETERMINATE, |text| {
            cx.text(Alphabet::String, &[&text])
        })
    }
}

/// `[sign]width[.decimals]type`
fn symbolic(value: &Value<'_>, number: f64, format: &str) -> Option<String> {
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
    let magnitude = number.abs();
    let digits = match (style.to_ascii_uppercase(), &value.0) {
        ('I', Repr::Integer(_, exact)) => exact.unsigned_abs().to_string(),
        ('I', _) => format!("{:.0}", magnitude.round()),
        ('F', _) => format!("{magnitude:.*}", decimals.unwrap_or(2)),
        ('E', _) => {
            let text = format!(
                "{magnitude:.*E}",
                decimals.unwrap_or(width.saturating_sub(7))
            );
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = match number < 0.0 {
        true => "-",
        false if format.starts_with('+') => "+",
        false => "",
    };
    Some(if sizes.starts_with('0') {
        format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len()))
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

fn picture(number: f64, format: &str) -> String {
    // Of `.` and `,` the last is the decimal mark, unless it is repeated or is a lone comma.
    let mark = format.rfind(['.', ',']).filter(|&at| {
        let separator = &format[at..=at];
        format.matches(separator).count() == 1 && format.contains('.')
    });
    let (whole_picture, fraction_picture) = format.split_at(mark.unwrap_or(format.len()));
    let digits = format!("{:.*}", fraction_picture.matches('#').count(), number.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let negative = number < 0.0;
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
    for c in whole_picture.chars().rev() {
        match c {
            '#' => {
                reversed.push(whole.next().unwrap_or(' '));
                places -= 1;
                if places == 0 {
                    reversed.extend(&mut whole);
                }
            }
            '.' | ',' if whole.peek().is_some_and(char::is_ascii_digit) => reversed.push(c),
            '.' | ',' => reversed.push(whole.next().unwrap_or(' ')),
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
