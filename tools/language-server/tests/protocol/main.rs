//! The server, as an editor sees it.

mod broken_text;
mod client;
mod completion;
mod diagnostics;
mod hover;
mod mapping;
mod navigation;
mod outline;
mod positions;
mod rename;
mod session;

const PARTS: &str = "\
SCHEMA parts;
CONSTANT
  heaviest : REAL := 25.0;
END_CONSTANT;
TYPE finish = ENUMERATION OF (matt, gloss); END_TYPE;
-- Something that is made.
ENTITY part;
  name : STRING;
  mass : OPTIONAL REAL; -- In kilograms.
  surface : finish;
INVERSE
  uses : SET OF usage FOR component;
WHERE
  WR1: mass < heaviest;
END_ENTITY;
ENTITY usage;
  component : part;
UNIQUE
  UR1: component;
END_ENTITY;
FUNCTION total(things : SET OF part) : REAL;
LOCAL
  sum : REAL := 0.0;
END_LOCAL;
  REPEAT i := 1 TO SIZEOF(things);
    sum := sum + things[i].mass;
  END_REPEAT;
  RETURN (sum);
END_FUNCTION;
END_SCHEMA;
";

const SHOP: &str = "\
SCHEMA shop;
USE FROM parts (part AS article, usage);
REFERENCE FROM parts (total, finish);
ENTITY bolt SUBTYPE OF (article);
  pitch : REAL;
  SELF\\article.mass : REAL;
WHERE
  WR1: SIZEOF(USEDIN(SELF, 'PARTS.USAGE.COMPONENT')) > 0;
  WR2: surface = finish.matt;
END_ENTITY;
ENTITY crate;
  content : SET OF article;
WHERE
  WR1: SIZEOF(QUERY(each <* content | 'PARTS.' + 'PART' IN TYPEOF(each))) > 0;
  WR2: total(content) > content[1].mass;
  WR3: 'SHOP.ARTICLE' IN TYPEOF(content[1]);
END_ENTITY;
END_SCHEMA;
";

fn shop() -> client::Client {
    client::Client::new(&[("parts.exp", PARTS), ("shop.exp", SHOP)])
}
