use lsp_server::ErrorCode;

use crate::client::Client;
use crate::{PARTS, SHOP, shop};

#[test]
fn names_in_and_around_a_broken_declaration_are_still_known() {
    for (old, new) in [
        ("name : STRING;", "name : STRING"),
        ("name : STRING;", "name : ;"),
        ("name : STRING;", "name :"),
        ("name : STRING;", "name : STRING; ) ]"),
        ("mass < heaviest;", "((mass < heaviest"),
        ("heaviest;\nEND_ENTITY;", "heaviest;\n"),
        ("END_REPEAT;", ""),
    ] {
        let mut client = shop();
        client.edit("parts.exp", old, new);
        assert_eq!(client.published("parts.exp")[0]["severity"], 1, "{new}");
        assert_eq!(
            client.definitions("parts.exp", "< ^heaviest"),
            ["parts.exp:3 heaviest"],
            "{new}"
        );
        assert_eq!(
            client.definitions("shop.exp", "[1].^mass"),
            ["parts.exp:9 mass"],
            "{new}"
        );
        assert_eq!(
            client
                .rename("parts.exp", "^mass :", "weight")
                .unwrap()
                .len(),
            5,
            "{new}"
        );
    }
}

#[test]
fn a_rename_is_refused_where_an_error_hides_a_use() {
    let mut client = shop();
    client.edit("shop.exp", "(total, finish)", "(total finish)");
    let refusal = client.rename("parts.exp", "^total", "weigh").unwrap_err();
    assert!(
        refusal.contains("a syntax error hides") && refusal.contains("shop.exp:3:23"),
        "{refusal}"
    );
}

/// `EXPRESS_SEEDS=0..5000` tries more.
#[test]
fn no_random_damage_makes_a_request_fail() {
    let seeds = std::env::var("EXPRESS_SEEDS").unwrap_or("0..40".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let shipped =
        |name| std::fs::read_to_string(format!("../../schemas/attachment_slot/{name}")).unwrap();
    let mapping = shipped("module.mapping")
        .replace("Attachment_slot_arm", "shop")
        .replace("Attachment_slot_mim", "parts");
    let files = [
        ("parts.exp", PARTS),
        ("shop.exp", SHOP),
        ("shop.annex", SHOP),
        ("m.mapping", &mapping),
    ];
    let scraps = [
        "",
        ".",
        "\\",
        "(",
        "'",
        "(*",
        "--",
        "é😀",
        "\r\n",
        ";",
        "END_ENTITY",
        "FROM",
        "a.b",
        "\"",
        " AS ",
        "ENTITY ",
    ];
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let (mut random, mut client) = (fastrand::Rng::with_seed(seed), Client::new(&files));
        for _ in 0..8 {
            let name = random.choice(files).unwrap().0;
            let text = client.text(name);
            let start = text.floor_char_boundary(random.usize(..=text.len().min(900)));
            let end = text.floor_char_boundary(start + random.usize(..12));
            if [start, end].iter().any(|&it| text[..it].ends_with('\r')) {
                continue;
            }
            client.replace(name, start..end, random.choice(scraps).unwrap());
            assert!(
                !client
                    .diagnostics(name)
                    .iter()
                    .any(|it| it.starts_with("internal")),
                "seed {seed}"
            );
            for method in [
                "completion",
                "hover",
                "references",
                "rename",
                "codeAction",
                "documentSymbol",
                "formatting",
            ] {
                let code = client
                    .ask_at(method, name, start, "fresh")
                    .err()
                    .map(|it| (it.code, it.message));
                assert!(
                    code.as_ref()
                        .is_none_or(|it| it.0 == ErrorCode::RequestFailed as i32),
                    "seed {seed}, {method}: {code:?}"
                );
            }
        }
    }
}
