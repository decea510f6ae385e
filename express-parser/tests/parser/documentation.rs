use express_parser::{Documentation, Span, parse};

use crate::file;

const TEXT: &str = r#"(* A licence. *)

-- The schema,
-- in two lines.
SCHEMA s;
USE FROM other; -- part 41
TYPE side = ENUMERATION OF
  (left, -- Port.
   middle,
   right); -- Starboard.
END_TYPE; -- side
(* Loses to the tag. *)
ENTITY e;
  a : REAL; -- After a.
  b : REAL;
  (* Before c.
       Indented.
     Not. *)
  c : REAL;
END_ENTITY;
ENTITY f; -- On the heading.
END_ENTITY;
(*"S.E" Tagged. *)
--"e.b" Tagged without the schema.
ENTITY g; END_ENTITY;
END_SCHEMA;"#;

fn describe(path: &[&str], first: &str, last: &str) -> Option<String> {
    let file = file(TEXT);
    let start = TEXT.find(first).unwrap();
    let end = start + TEXT[start..].find(last).unwrap() + last.len();
    Documentation::new(&file, &parse(&file).remarks).get(path, Span::from(start..end))
}

#[test]
fn each_item_gets_its_own_remark() {
    let cases: [(&[&str], _, _, _); 11] = [
        (
            &["s"],
            "SCHEMA s",
            "END_SCHEMA;",
            Some("The schema,\nin two lines."),
        ),
        (&["s", "side"], "TYPE side", "END_TYPE;", None),
        (&["s", "side", "left"], "left", "left", Some("Port.")),
        (&["s", "side", "middle"], "middle", "middle", None),
        (
            &["s", "side", "right"],
            "right",
            "right",
            Some("Starboard."),
        ),
        (&["s", "e"], "ENTITY e", "END_ENTITY;", Some("Tagged.")),
        (&["s", "e", "a"], "a : ", ";", Some("After a.")),
        (
            &["s", "e", "b"],
            "b : ",
            ";",
            Some("Tagged without the schema."),
        ),
        (
            &["s", "e", "c"],
            "c : ",
            ";",
            Some("Before c.\n  Indented.\nNot."),
        ),
        (
            &["s", "f"],
            "ENTITY f",
            "END_ENTITY;",
            Some("On the heading."),
        ),
        (&["s", "g"], "ENTITY g", "END_ENTITY;", None),
    ];
    for (path, first, last, expected) in cases {
        assert_eq!(describe(path, first, last).as_deref(), expected, "{path:?}");
    }
}
