//! `show`

use crate::*;

fn with_crate() -> Folder {
    let folder = Folder::new();
    let more = "ENTITY crate; name : STRING; parts : LIST OF part; END_ENTITY; END_SCHEMA;";
    folder.write("shop.exp", SHOP.replace("END_SCHEMA;", more));
    let records =
        "#1=PART(1.);\n#2=PART(2.);\n#3=CRATE('caf\\X\\E9\\X\\1B',(#1,#2));\n#4=PALLET(#3);\n";
    folder.write(
        "a.stp",
        model("SHOP", records).replace("'','','');", "'Writer 2','Modeller 7','');"),
    );
    folder
}

#[test]
fn the_summary_has_the_exporter_and_the_counts() {
    let out = with_crate().run(0, "show --schema shop.exp a.stp").out;
    assert_eq!(
        out,
        "a.stp
  FILE_SCHEMA    SHOP
  read with      shop, from shop.exp
  exported from  Modeller 7
  written by     Writer 2
  level          2;1

4 instances
  2  part
  1  crate
  1  PALLET (not in the schema)

Reading found 1 error; `expressc validate` lists them.
"
    );
}

#[test]
fn an_instance_has_its_attributes_and_users() {
    let run = with_crate().run(2, "show --schema shop.exp a.stp #2 9 3");
    assert_eq!(
        run.out,
        r"#2 = part, on line 9
  mass = 2.
  used by 1 instance:
    #3 crate (name 'café\u{1b}'), in parts

#3 = crate, on line 10
  name  = 'café\u{1b}'
  parts = (#1, #2)
  used by 1 instance:
    #4 PALLET
"
    );
    assert_eq!(run.err, "error: a.stp: there is no instance #9\n");
}
