//! A JSON value, as a Part 21 parameter.

use std::borrow::Cow;

use super::node::JsonNode;
use super::undecoded::Undecoded;
use crate::part21::scan::is_zero;
use crate::part21::write::{NotFinite, push_binary, push_integer, push_real};
use crate::{Error, ReadOptions};

/// Too small for 64 bits, so that the Part 21 reader warns as it does for its own files.
const UNDERFLOW: &str = "1.E-999";

pub(super) struct ValueReader {
    pub options: ReadOptions,
    pub undecoded: Undecoded,
}

impl ValueReader {
    /// Appends the parameter, in which lists may nest `depth` deep.
    pub(super) fn push_value(
        &mut self,
        out: &mut String,
        node: JsonNode<'_>,
        depth: u32,
    ) -> Result<(), Error> {
        let deeper = |options: &ReadOptions| {
            depth
                .checked_sub(1)
                .ok_or_else(|| options.too_deep(node.line()))
        };
        match node.text.as_bytes().first() {
            Some(b'[') => self.push_list(out, node.array()?, deeper(&self.options)?),
            Some(b'{') => {
                let mut object = node.object()?;
                if let Some(ty) = object.take("type") {
                    out.push_str(&name(ty, "!")?);
                    self.push_list(out, [object.require("value")?], deeper(&self.options)?)?;
                } else if let Some((key, content)) = object.entries.pop() {
                    self.push_tagged(out, &key, content)?;
                } else {
                    return Err(node.error("an empty object is not a value"));
                }
                object.finish()
            }
            _ => self.push_scalar(out, node),
        }
    }

    pub(super) fn push_list<'d>(
        &mut self,
        out: &mut String,
        items: impl IntoIterator<Item = JsonNode<'d>>,
        depth: u32,
    ) -> Result<(), Error> {
        out.push('(');
        for (position, item) in items.into_iter().enumerate() {
            out.extend((position > 0).then_some(','));
            self.push_value(out, item, depth)?;
        }
        out.push(')');
        Ok(())
    }

    fn push_scalar(&mut self, out: &mut String, node: JsonNode<'_>) -> Result<(), Error> {
        match node.text {
            "null" => out.push('$'),
            "true" => out.push_str(".T."),
            "false" => out.push_str(".F."),
            text if text.starts_with('"') => self.undecoded.push_string(out, &node.string()?),
            text if text.contains(['.', 'e', 'E']) => match text.parse().unwrap_or(f64::NAN) {
                0.0 if !is_zero(text.as_bytes()) => {
                    out.extend([if text.starts_with('-') { "-" } else { "" }, UNDERFLOW])
                }
                value => push_real(out, value)
                    .map_err(|NotFinite| node.error("a number does not fit in 64 bits"))?,
            },
            integer => out.push_str(integer),
        }
        Ok(())
    }

    fn push_tagged(
        &mut self,
        out: &mut String,
        key: &str,
        content: JsonNode<'_>,
    ) -> Result<(), Error> {
        match key {
            "ref" => {
                out.push('#');
                push_integer(out, content.parse::<u64>("an instance number")?);
            }
            "enum" => out.extend([".", &name(content, "")?, "."]),
            "external" => out.push_str(&name(content, "#@")?),
            "derived" if content.text == "true" => out.push('*'),
            "binary" => match content.string()? {
                bits if bits.bytes().all(|bit| matches!(bit, b'0' | b'1')) => {
                    push_binary(out, &bits)
                }
                _ => return Err(content.error("a binary can have only the digits 0 and 1")),
            },
            "text" => self.undecoded.push_carried(out, content)?,
            _ => return Err(content.error(format!("\"{key}\" is not a kind of value"))),
        }
        Ok(())
    }
}

/// A name in upper case. It may start with one of the `marks`.
pub(super) fn name<'d>(node: JsonNode<'d>, marks: &str) -> Result<Cow<'d, str>, Error> {
    let name = node.string()?;
    let word = name.strip_prefix(|c| marks.contains(c)).unwrap_or(&name);
    if word.is_empty()
        || !word
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        return Err(node.error(format!("\"{name}\" is not a name")));
    }
    Ok(if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        name.to_ascii_uppercase().into()
    } else {
        name
    })
}
