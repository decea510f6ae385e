//! The escapes and raw bytes of a string.

use encoding_rs::Encoding;

use super::cursor::is_line_break;
use super::quirk::{Quirk, Quirks};
use crate::part21::carried;

/// The upper halves of ISO 8859-1 to 8859-9, which `\PA\` to `\PI\` select.
const PAGES: [&Encoding; 9] = [
    encoding_rs::WINDOWS_1252,
    encoding_rs::ISO_8859_2,
    encoding_rs::ISO_8859_3,
    encoding_rs::ISO_8859_4,
    encoding_rs::ISO_8859_5,
    encoding_rs::ISO_8859_6,
    encoding_rs::ISO_8859_7,
    encoding_rs::ISO_8859_8,
    encoding_rs::WINDOWS_1254,
];

/// The bytes of the text other than line breaks, which are not data.
#[derive(Clone, Copy)]
struct Unbroken<'t> {
    text: &'t [u8],
    at: usize,
}

impl Unbroken<'_> {
    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let breaks = self.text[self.at..]
            .iter()
            .position(|&byte| !is_line_break(byte))?;
        let byte = Some(self.text[self.at + breaks]).filter(|&byte| wanted(byte))?;
        self.at += breaks + 1;
        Some(byte)
    }

    fn next(&mut self) -> Option<u8> {
        self.next_if(|_| true)
    }

    fn eat(&mut self, wanted: u8) -> Option<u8> {
        self.next_if(|byte| byte == wanted)
    }

    fn hex(&mut self, digits: u32, quirks: &mut Quirks) -> Option<u32> {
        (0..digits).try_fold(0, |value, _| {
            let digit = self.next()?;
            if digit.is_ascii_lowercase() {
                quirks.add(Quirk::LowerCaseHex);
            }
            Some(value << 4 | char::from(digit).to_digit(16)?)
        })
    }
}

/// What a backslash may start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Escapes {
    All,
    /// The string has a backslash that starts none, so its writer does not double them. In
    /// `D:\Jobs\F\part.stp`, `\J` shows that `\F\` is a folder and no form feed. Only what is
    /// unlikely in a path is still an escape.
    UnlikeAPath,
}

/// A backslash starts no escape.
struct StrayBackslash;

/// Appends the string whose opening apostrophe is just before `from`, and gives the position after
/// its closing one.
pub(super) fn decode(
    text: &[u8],
    from: usize,
    out: &mut String,
    quirks: &mut Quirks,
) -> Option<usize> {
    let (data, len, before) = (Unbroken { text, at: from }, out.len(), *quirks);
    decode_with(Escapes::All, data, out, quirks).unwrap_or_else(|StrayBackslash| {
        out.truncate(len);
        *quirks = before;
        quirks.add(Quirk::StrayBackslash);
        decode_with(Escapes::UnlikeAPath, data, out, quirks).unwrap_or_default()
    })
}

fn decode_with(
    escapes: Escapes,
    mut data: Unbroken<'_>,
    out: &mut String,
    quirks: &mut Quirks,
) -> Result<Option<usize>, StrayBackslash> {
    let mut page = PAGES[0];
    let mut raw = Vec::new();
    while let Some(byte) = data.next() {
        match byte {
            b'\'' if data.eat(b'\'').is_none() => return Ok(Some(data.at)),
            b'\\' if escapes == Escapes::UnlikeAPath && fits_a_path(data, out) => out.push('\\'),
            b'\\' => {
                let before = (data, out.len(), *quirks);
                if escape(&mut data, &mut page, out, quirks).is_none() {
                    if escapes == Escapes::All {
                        return Err(StrayBackslash);
                    }
                    (data, _, *quirks) = before;
                    out.truncate(before.1);
                    out.push('\\');
                }
            }
            0x80.. => {
                raw.clear();
                raw.push(byte);
                raw.extend(std::iter::from_fn(|| data.next_if(|byte| !byte.is_ascii())));
                push_beyond_ascii(&raw, out, quirks);
            }
            _ => {
                if byte.is_ascii_control() {
                    quirks.add(Quirk::ControlCharacter);
                }
                out.push(byte.into());
            }
        }
    }
    Ok(None)
}

/// Whether what follows a backslash is more likely part of a path than an escape.
fn fits_a_path(mut data: Unbroken<'_>, before: &str) -> bool {
    match [(); 4].map(|()| data.next().unwrap_or_default()) {
        // `\\server\share`
        [b'\\', next, ..] => before.is_empty() && next.is_ascii_alphanumeric(),
        // Taking this apostrophe as the end would break the record.
        [b'S', b'\\', b'\'', next] => matches!(next, b',' | b')' | b' ' | b'\''),
        [b'N' | b'F' | b'S' | b'P', ..] => true,
        // Writers escape tabs, line ends and what is beyond ASCII, but not the `20` of `\X\2024`.
        [b'X', b'\\', b'0', b'9' | b'A' | b'D'] => false,
        [b'X', b'\\', b'0'..=b'7', _] => true,
        _ => false,
    }
}

/// Reads what follows a backslash, if it is an escape.
fn escape(
    data: &mut Unbroken<'_>,
    page: &mut &'static Encoding,
    out: &mut String,
    quirks: &mut Quirks,
) -> Option<()> {
    match data.next()? {
        b'\\' => out.push('\\'),
        b'N' | b'F' => {
            data.eat(b'\\')?;
            if matches!(out.as_bytes(), [drive, b':'] if drive.is_ascii_alphabetic()) {
                quirks.add(Quirk::DirectiveAfterDrive);
            }
        }
        b'P' => {
            let selected = PAGES.get(usize::from(data.next()?.checked_sub(b'A')?))?;
            data.eat(b'\\')?;
            *page = selected;
        }
        b'S' => {
            data.eat(b'\\')?;
            let code = [data.next_if(|byte| matches!(byte, b' '..=b'~'))? + 0x80];
            let (character, is_lost) = page.decode_without_bom_handling(&code);
            if is_lost {
                quirks.add(Quirk::LostCharacter);
            }
            out.push_str(&character);
        }
        b'X' => match data.next()? {
            b'\\' => out.push(char::from_u32(data.hex(2, quirks)?)?),
            b'2' => extended(data, 4, out, quirks)?,
            b'4' => extended(data, 8, out, quirks)?,
            _ => return None,
        },
        _ => return None,
    }
    Some(())
}

/// The codes of `\X2\` or `\X4\`, up to `\X0\`.
fn extended(
    data: &mut Unbroken<'_>,
    digits: u32,
    out: &mut String,
    quirks: &mut Quirks,
) -> Option<()> {
    data.eat(b'\\')?;
    let start = out.len();
    while data.eat(b'\\').is_none() {
        let mut code = data.hex(digits, quirks)?;
        if let 0xD800..0xDC00 = code {
            let mut ahead = *data;
            if let Some(low @ 0xDC00..0xE000) = ahead.hex(digits, quirks) {
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                *data = ahead;
                quirks.add(Quirk::SurrogatePair);
            }
        }
        out.push(char::from_u32(code).unwrap_or_else(|| {
            quirks.add(Quirk::LostCharacter);
            char::REPLACEMENT_CHARACTER
        }));
    }
    if out.len() == start {
        quirks.add(Quirk::EmptyEscape);
    }
    br"X0\"
        .iter()
        .try_for_each(|&byte| data.eat(byte).map(drop))
}

fn push_beyond_ascii(run: &[u8], out: &mut String, quirks: &mut Quirks) {
    quirks.add(match str::from_utf8(run) {
        Ok(text) if text.contains(char::REPLACEMENT_CHARACTER) => Quirk::LostCharacter,
        Ok(_) => Quirk::Utf8,
        Err(_) => Quirk::GuessedEncoding,
    });
    out.push_str(&carried::guess(run));
}

/// The value of a string that has exactly these bytes between its apostrophes.
#[cfg(feature = "json")]
pub(crate) fn value_of(spelling: &[u8]) -> Option<String> {
    let (text, mut value) = ([spelling, b"',"].concat(), String::new());
    let end = decode(&text, 0, &mut value, &mut Quirks::default())?;
    (end == spelling.len() + 1).then_some(value)
}
