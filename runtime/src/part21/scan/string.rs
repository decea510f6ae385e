//! The escapes and raw bytes of a string.

use encoding_rs::Encoding;

use super::cursor::is_line_break;
use super::quirk::{Quirk, Quirks};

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

/// Appends the string whose opening apostrophe is just before `from`, and gives the position after
/// its closing one.
pub(super) fn decode(
    text: &[u8],
    from: usize,
    out: &mut String,
    quirks: &mut Quirks,
) -> Option<usize> {
    let mut data = Unbroken { text, at: from };
    let mut page = PAGES[0];
    let mut raw = Vec::new();
    loop {
        match data.next()? {
            b'\'' if data.eat(b'\'').is_none() => return Some(data.at),
            b'\\' => {
                let before = (data, out.len(), *quirks);
                if escape(&mut data, &mut page, out, quirks).is_none() {
                    (data, _, *quirks) = before;
                    out.truncate(before.1);
                    out.push('\\');
                    quirks.add(Quirk::StrayBackslash);
                }
            }
            byte @ 0x80.. => {
                raw.clear();
                raw.push(byte);
                raw.extend(std::iter::from_fn(|| data.next_if(|byte| !byte.is_ascii())));
                push_beyond_ascii(&raw, out, quirks);
            }
            byte => {
                if byte.is_ascii_control() {
                    quirks.add(Quirk::ControlCharacter);
                }
                out.push(byte.into());
            }
        }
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
        b'N' | b'F' => drop(data.eat(b'\\')?),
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
    br"X0\"
        .iter()
        .try_for_each(|&byte| data.eat(byte).map(drop))
}

fn push_beyond_ascii(run: &[u8], out: &mut String, quirks: &mut Quirks) {
    match str::from_utf8(run) {
        Ok(text) => {
            let is_lost = text.contains(char::REPLACEMENT_CHARACTER);
            quirks.add(if is_lost {
                Quirk::LostCharacter
            } else {
                Quirk::Utf8
            });
            out.push_str(text);
        }
        Err(_) => {
            quirks.add(Quirk::GuessedEncoding);
            out.push_str(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(run).0);
        }
    }
}

/// Text to keep as it came. Bytes beyond ASCII are read as they are in a string.
pub(super) fn verbatim(text: &[u8]) -> String {
    let mut out = String::with_capacity(text.len());
    for run in text
        .trim_ascii()
        .chunk_by(|a, b| a.is_ascii() == b.is_ascii())
    {
        push_beyond_ascii(run, &mut out, &mut Quirks::default());
    }
    if out.contains('\r') {
        out.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        out
    }
}
