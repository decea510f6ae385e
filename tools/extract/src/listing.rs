//! Where listings start and end, when the markers are there and when they are not.

use crate::fragment::ListingText;
use crate::line::Line;
use crate::markup::{is_marked_up, unescaped};
use crate::{Extraction, Omission, OmissionKind, Repair, RepairKind};

pub(crate) fn find_fragments(text: &str, extraction: &mut Extraction) -> Vec<ListingText> {
    let lines: Vec<_> = text
        .lines()
        .enumerate()
        .map(|(index, text)| Line::new(index + 1, text))
        .collect();
    let mut fragments = Vec::new();
    // No listing runs past the next opening marker.
    for section in lines.chunk_by(|_, next| next.opening.is_none()) {
        let mut rest = section;
        let mut follows_caption = false;
        while let [line, later @ ..] = rest {
            if line.opening.is_none() && !line.starts_item() {
                follows_caption =
                    line.is_caption() || follows_caption && (line.is_blank() || line.is_smudge());
                rest = later;
                continue;
            }
            let (listing, end) = extent(rest);
            rest = &rest[listing.len()..];
            if line.opening.is_some()
                || std::mem::take(&mut follows_caption)
                || end == ListingEnd::Marked
            {
                fragments.extend(fragment(listing, end, &mut extraction.repairs));
            } else if listing.iter().any(Line::ends_sentence) {
                let text = line.plain.clone();
                extraction.omissions.push(Omission {
                    line: line.number,
                    kind: OmissionKind::Unmarked,
                    text,
                });
            }
        }
    }
    fragments
}

#[derive(Clone, Copy, PartialEq)]
enum ListingEnd {
    /// The last line has the closing marker.
    Marked,
    /// The last line is what is left of it.
    Smudged,
    Unmarked,
}

/// The listing that starts on the first of `lines`, of which it takes at least one.
fn extent<'l, 'a>(lines: &'l [Line<'a>]) -> (&'l [Line<'a>], ListingEnd) {
    // A listing that opens and closes properly is believed, whatever is in it.
    let is_delimited =
        lines[0].opening.is_some() && lines.iter().any(|line| line.closing.is_some());
    let (mut depth, mut is_complete, mut length) = (0, true, 1);
    let mut in_remark = false;
    for (index, line) in lines.iter().enumerate() {
        let between_items = depth <= 0 && is_complete && !in_remark;
        if between_items && index > 0 && line.is_smudge() {
            return (&lines[..=index], ListingEnd::Smudged);
        }
        let is_stranger = !(line.is_blank() || line.starts_item() || line.starts_remark());
        if between_items && is_stranger && !is_delimited || !in_remark && line.is_caption() {
            break;
        }
        if line.closing.is_some() {
            return (&lines[..=index], ListingEnd::Marked);
        }
        if line.is_blank() || !in_remark && line.is_prose() {
            continue;
        }
        if !in_remark && !line.starts_remark() {
            depth = (depth + line.depth_change()).max(0);
            is_complete = line.ends_sentence();
        }
        in_remark = leaves_remark_open(line, in_remark);
        length = index + 1;
    }
    (&lines[..length], ListingEnd::Unmarked)
}

fn leaves_remark_open(line: &Line<'_>, was_open: bool) -> bool {
    match (line.plain.rfind("(*"), line.plain.rfind("*)")) {
        (None, None) => was_open,
        (opening, closing) => opening > closing,
    }
}

/// The code of `listing`, if it has any, with a blank for each line that is not code.
fn fragment(
    listing: &[Line<'_>],
    end: ListingEnd,
    repairs: &mut Vec<Repair>,
) -> Option<ListingText> {
    let (first, last) = (listing.first()?, listing.last()?);
    let body = if end == ListingEnd::Smudged {
        &listing[..listing.len() - 1]
    } else {
        listing
    };
    let body = &body[body.iter().position(|line| !line.is_blank())?..];
    let closing = if end == ListingEnd::Smudged {
        Some(last.plain.as_str())
    } else {
        last.closing
    };
    for (line, printed, marker) in [(first, first.opening, "*)"), (last, closing, "(*")] {
        let printed = printed.unwrap_or_default();
        if unescaped(printed) != marker {
            repairs.push(Repair::new(
                line.number,
                RepairKind::Marker,
                printed,
                marker,
            ));
        }
    }

    let has_markup =
        first.opening.is_some_and(is_marked_up) || body.iter().any(|line| is_marked_up(line.text));
    let mut text = String::new();
    let (mut after_sentence, mut in_remark) = (false, false);
    for (index, line) in body.iter().enumerate() {
        if !in_remark && (line.is_prose() || after_sentence && is_page_number(&body[index..])) {
            repairs.push(Repair::new(
                line.number,
                RepairKind::Interruption,
                &line.plain,
                "",
            ));
        } else if !line.is_blank() {
            let code = if has_markup {
                unescaped(line.text)
            } else {
                line.text.to_owned()
            };
            if code != line.text {
                repairs.push(Repair::new(
                    line.number,
                    RepairKind::Markup,
                    line.text.trim(),
                    code.trim(),
                ));
            }
            text.push_str(&code);
            (after_sentence, in_remark) =
                (line.ends_sentence(), leaves_remark_open(line, in_remark));
        }
        text.push('\n');
    }
    // The `*)` of a remark, alone on its line, was taken to open the next listing.
    if in_remark {
        text = format!("{} *)", text.trim_end());
        repairs.push(Repair::new(last.number, RepairKind::Marker, "", "*)"));
    }
    text.truncate(text.trim_end().len());
    Some(ListingText {
        first_line: body[0].number,
        text,
    })
}

/// After a semicolon, a lone number is code only as the label of a case.
fn is_page_number(lines: &[Line<'_>]) -> bool {
    let is_label = || {
        lines[1..]
            .iter()
            .find(|line| !line.is_blank())
            .is_some_and(|next| next.plain.starts_with([':', ',']))
    };
    lines[0].is_number() && !is_label()
}
