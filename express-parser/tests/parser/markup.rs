//! The markup in remarks, seen through the Markdown that it gives.

use express_parser::parse;
use express_parser::remarks::{Annotations, Description};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use crate::file;

fn description(remark: &str) -> Description {
    let file = file(&format!("{remark}\nSCHEMA s; END_SCHEMA;"));
    let parsed = parse(&file);
    let annotations = Annotations::new(&file, &parsed.schemas, &parsed.remarks);
    annotations.description(parsed.schemas[0].name.span)
}

/// Tail remarks can hold any text, `*)` too.
fn tagged(body: &str) -> Description {
    let lines = body.split('\n').map(|line| format!("--\"s\" {line}"));
    description(&Vec::from_iter(lines).join("\n"))
}

fn markdown(description: &Description) -> String {
    description.to_markdown(|link| Some(format!("to:{}", link.path)))
}

#[test]
fn inline_markup_is_read_and_the_rest_stays_text() {
    let cases = [
        (
            "A *part*, _one_ **bolt**s, `a|b`.",
            "A **part**, *one* **bolt**s, `a|b`.",
        ),
        ("*_both_* and *a_b*", "***both*** and **a_b**"),
        (
            "a*b*c, a**2 + b**2, 2 * 3 * 4",
            r"a\*b\*c, a\*\*2 + b\*\*2, 2 \* 3 \* 4",
        ),
        (
            "some_long_name, a__b and c__d",
            r"some_long_name, a\_\_b and c\_\_d",
        ),
        (r"\*not bold*", r"\*not bold\*"),
        ("x~1~ m^2^ stem:[a[i\\] + 1]", r"x_1 m^2 `a[i] + 1`"),
        (
            "<<express:s.e>>s, <<express:s.e.wr:WR1, the *rule*>>",
            "[e](to:s.e)s, [the rule](to:s.e.wr:WR1)",
        ),
        ("Look!<<express:s>>", r"Look\![s](to:s)"),
        (
            "<<fig-1>>, <<fig-1,Figure 1>>, <<ISO_1,clause=4>>",
            "fig-1, Figure 1, ISO_1, clause 4",
        ),
        (
            "a << b >> c, <<express:s",
            r"a \<\< b \>\> c, \<\<express:s",
        ),
        (
            "{{product,products}} footnote:[_Rare_.]",
            "products (*Rare*.)",
        ),
        (
            "<b>x</b> [y](z) https://a.b",
            r"\<b\>x\</b\> \[y\](z) https\://a.b",
        ),
        (".T. is true\n[1:?]", ".T. is true\n\\[1:?\\]"),
    ];
    for (body, expected) in cases {
        assert_eq!(markdown(&tagged(body)), expected);
    }
}

#[test]
fn blocks_are_read() {
    let cases = [
        ("One\ntwo.\n\nThree.", "One\ntwo.\n\nThree."),
        (
            "Either:\n* a\n** b\n\n* c\nd\n\nEnd.",
            "Either:\n\n- a\n\n  - b\n- c\n  d\n\nEnd.",
        ),
        (
            ". a\n+\n[example]\nb\n. c",
            "1. a\n\n   > **Example:** b\n1. c",
        ),
        (
            "x:: the first\ny::\nthe second",
            "- x: the first\n- y:\n  the second",
        ),
        (
            "NOTE: a\n\n[NOTE]\n--\nb\n\nc\n--",
            "> **Note:** a\n\n> **Note:** b\n>\n> c",
        ),
        (
            "[source,rust]\n----\nfn main() {}\n```\n----",
            "````text\nfn main() {}\n```\n````",
        ),
        ("[stem]\n++++\na_1 * b\n++++", "```text\na_1 * b\n```"),
        (
            "[[f1]]\n.A bolt\n====\nimage::b.png[]\n====",
            "**A bolt**\n\nImage: `b.png`",
        ),
        ("--------\n== Title\n// hidden\ntext", "**Title**\n\ntext"),
        (
            "[cols=\"1,1\"]\n|===\n|Name\n^|Use\n\n| a | `b\\|c`\n|===",
            "| Name | Use |\n|---|---|\n| a | `b\\|c` |",
        ),
        ("|===\n2+|wide\n|a|b\n|===", "```text\n2+|wide\n|a|b\n```"),
    ];
    for (body, expected) in cases {
        assert_eq!(markdown(&tagged(body)), expected);
    }
}

#[test]
fn a_remark_without_a_tag_has_only_links_and_names() {
    let plain = description("(* A *star*, `name`, <<express:s>>.\n* no list *)");
    assert_eq!(
        markdown(&plain),
        "A \\*star\\*, `name`, [s](to:s).\n\\* no list"
    );
}

#[test]
fn a_note_is_labelled_once_and_is_no_summary() {
    let noted =
        description("(*\"s.__note\" NOTE: Mind. *) (*\"s\" One of:\n\n* a;\n* b\n* c\n\nMore. *)");
    assert!(markdown(&noted).ends_with("More.\n\n> **Note:** Mind."));
    assert_eq!(noted.first_paragraph().unwrap(), "One of: a; b; c");
}

#[test]
fn long_and_deep_markup_ends() {
    for unit in [
        "*a ",
        "_*",
        "<<a,",
        "{{a",
        "stem:[",
        "~",
        "* a\n+\n",
        "* a\n- b\n. c\n",
        "[NOTE]\n",
        "1.",
    ] {
        assert!(markdown(&tagged(&format!("{}x", unit.repeat(5_000)))).contains('x'));
    }
    let fences = Vec::from_iter((4..200).map(|length| "=".repeat(length)));
    let closings = Vec::from_iter(fences.iter().rev().cloned());
    assert!(
        markdown(&tagged(
            &[fences, vec!["x".into()], closings].concat().join("\n")
        ))
        .contains('x')
    );
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "\n", "\n", "\n\n", " ", "    ", "\t", "a", "é", "1", ".", ")", "!", "*", "**", "_", "__", "`", "```",
    "~~~", "\\", "<b>", "<!--", "[x]", "[x]: y", "(y)", "#", "> ", "* ", ". ", "- ", "+", "--", "----",
    "====", "|===", "|", "NOTE: ", "[example]", "<<express:s,", "<<express:s>>", ">>", "stem:[", "]",
    "{blank}", "~", "^", "::", "http://a", "\u{202e}", "\u{1b}",
];

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_text_becomes_html_a_link_or_a_doctest(fragments in vec(select(FRAGMENTS), 1..24)) {
        let body = fragments.concat();
        let untagged = description(&format!("-- {}", body.replace('\n', "\n-- ")));
        for markdown in [markdown(&tagged(&body)), markdown(&untagged)] {
            let has_control = markdown.contains(['\u{202e}', '\u{1b}', '\t']);
            prop_assert!(!has_control);
            for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH) {
                let is_ours = match &event {
                    Event::Start(Tag::CodeBlock(kind)) => *kind == CodeBlockKind::Fenced("text".into()),
                    Event::Start(Tag::Link { dest_url, .. }) => **dest_url == *"to:s",
                    Event::Start(Tag::Image { .. } | Tag::Heading { .. } | Tag::Strikethrough) => false,
                    Event::Html(_) | Event::InlineHtml(_) => false,
                    _ => true,
                };
                prop_assert!(is_ours, "{event:?} in\n{markdown}");
            }
        }
    }
}
