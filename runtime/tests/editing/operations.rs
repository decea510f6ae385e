//! Traversing, removing, replacing and retyping.

use express_runtime::AccessErrorKind::*;
use express_runtime::{Data, Instance, Result, ValidateOptions};

use crate::{data, key, read, read_with, refusal, written};

fn numbers<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<u64> {
    instances.flat_map(Instance::number).collect()
}

#[test]
fn traversal_goes_through_rings_and_faulty_records() {
    let model = read(
        "#1=KIT('k',#2,(#3,#2,#90),(BUNDLE((#4))));#2=ITEM('a',#1);#3=GADGET('#7',(#5));
         #4=ITEM('b',$,#6);#5=ITEM('c',$);#6=ITEM('d',$);#7=ITEM('e',$);",
    );
    let kit = model.instance(1).unwrap();
    assert_eq!(numbers(kit.references()), [2, 3, 4]);
    assert_eq!(numbers(kit.traverse()), [1, 2, 3, 4, 5, 6]);
    assert_eq!(
        numbers(kit.references_in("parts").unwrap().into_iter()),
        [3, 2]
    );
    let kits = model.instance(2).unwrap().references_in("kits").unwrap();
    assert!(kits == [kit] && kit.references_in("prats").is_err());
    assert_eq!(kit.dangling_references(), [90]);
    assert_eq!(numbers(model.instance(6).unwrap().users()), [4]);
}

#[test]
fn deep_removal_takes_rings_and_spares_what_is_shared_or_anchored() -> Result<()> {
    let mut model = read_with(
        "ANCHOR;<a>=#6;ENDSEC;",
        "#1=KIT('k',$,(#2,#4,#6,#8),$);#2=ITEM('ring',#3);#3=KIT('ring',#2,(#1),$);
         #4=ITEM('shared',#5);#5=ITEM('below',$);#6=ITEM('anchored',$);#7=GADGET(#4);#8=GADGET(#9);#9=ITEM('x',$);",
    );
    let [kit, shared, anchored] = [1, 4, 6].map(|it| key(&model, it));
    let (kind, message) = refusal(&mut model, |it| it.remove_deep(shared));
    assert_eq!(
        (kind, &*message),
        (StillReferenced, "#4 cannot be removed: #1 refers to it")
    );
    assert_eq!(model.remove_deep(kit)?, 5);
    assert_eq!(numbers(model.instances()), [4, 5, 6, 7]);
    assert!(
        refusal(&mut model, |it| it.remove_deep(anchored))
            .1
            .contains("an anchor")
    );
    Ok(())
}

#[test]
fn replacing_reaches_nested_values_faulty_records_and_anchors() -> Result<()> {
    let mut model = read_with(
        "ANCHOR;<a>=(#1,'#1',<b#1>);ENDSEC;",
        b"#1=BOLT('old',$,$);#20=BOLT('new',#1,$);#3=KIT('k',#1,(#1,#20),(#1,BUNDLE((#1,#20))));
          #4=GADGET('it''s #1 \xE9',#1 /* #1 */,#10);#5=ITEM('#1',$,#1);\n#6=ITEM(#1 '#1';\n#10=ITEM('x',$);",
    );
    let (old, new) = (key(&model, 1), key(&model, 20));
    assert_eq!(
        model.replace(old, new)?,
        [3, 4, 5, 6].map(|it| key(&model, it))
    );
    assert_eq!(
        data(&model),
        "#1=BOLT('old',$,$);#20=BOLT('new',#1,$);#3=KIT('k',#20,(#20),(#20,BUNDLE((#20,#20))));\
         #4=GADGET('it''s #1 \u{E9}',#20 /* #1 */,#10);#5=ITEM('#1',$,#20);#6=ITEM(#20 '#20';#10=ITEM('x',$);"
    );
    assert!(String::from_utf8_lossy(&written(&model)).contains("<a>=(#20,'#1',<b#1>);"));
    model.set(new, "other", Data::Unset)?;
    model.remove(old)
}

#[test]
fn an_attribute_is_never_left_with_an_entity_that_it_cannot_hold() {
    let mut model =
        read("#1=BOLT('b',$,$);#2=NUT('n',$,$);#3=ITEM('i',#1);#4=JOINT(#1,($,$),$,$);");
    let (bolt, nut) = (key(&model, 1), key(&model, 2));
    let expected = (
        WrongType,
        "joint.fastener of #4 is bolt, so it cannot refer to nut".into(),
    );
    assert_eq!(refusal(&mut model, |it| it.replace(bolt, nut)), expected);
    assert_eq!(
        refusal(&mut model, |it| it.retype_named(bolt, &["nut"], [])),
        expected
    );
    assert_eq!(
        refusal(&mut model, |it| it.detach(bolt)).1,
        "#1 cannot be detached: joint.fastener of #4 requires it"
    );
}

#[test]
fn detaching_empties_lists_and_optional_attributes() -> Result<()> {
    let mut model = read(
        "#1=ITEM('x',#1);#2=BOLT('b',#1,$);#3=KIT('k',$,(#1),(#1));#4=JOINT(#2,(#1,#2),$,#1);
         #5=ITEM('y',$);#6=JOINT(#2,($,$),(#5),$);#7=ITEM('z',$);#8=GADGET(#7);",
    );
    let [item, fixed, held] = [1, 5, 7].map(|it| key(&model, it));
    assert_eq!(model.detach(item)?, [2, 3, 4].map(|it| key(&model, it)));
    model.remove(item)?;
    assert!(
        data(&model).starts_with("#2=BOLT('b',$,$);#3=KIT('k',$,(),$);#4=JOINT(#2,($,#2),$,$);")
    );
    assert_eq!(
        refusal(&mut model, |it| it.detach(fixed)).0,
        StillReferenced
    );
    assert!(
        refusal(&mut model, |it| it.detach(held))
            .1
            .contains("#8 refers to it")
    );
    Ok(())
}

#[test]
fn retyping_keeps_the_number_and_the_values_that_fit() -> Result<()> {
    let mut model = read("#5=BOLT('a',$,.MATT.);#6=BOLT('b',#5,.GLOSS.);#7=GADGET(1);");
    let [matt, gloss, unknown] = [5, 6, 7].map(|it| key(&model, it));
    model.retype_named(matt, &["nut"], [])?;
    model.retype_named(gloss, &["nut"], [])?;
    assert_eq!(
        refusal(&mut model, |it| it.retype_named(unknown, &["item"], [])).0,
        Missing
    );
    model.retype_named(unknown, &["item"], [("name", "c".into())])?;
    assert_eq!(
        data(&model),
        "#5=NUT('a',$,.MATT.);#6=NUT('b',#5,$);#7=ITEM('c',$);"
    );
    assert_eq!(model.validate().findings(), []);
    model.retype_named(gloss, &["kit", "bolt"], [("parts", vec![matt].into())])?;
    assert!(data(&model).contains("#6=(BOLT($)ITEM('b',#5)KIT((#5),$));"));
    Ok(())
}

#[test]
fn a_list_in_a_select_and_a_very_long_one_change_in_place() -> Result<()> {
    let parts = vec!["#1"; 70_000].join(",");
    let mut model = read(format!(
        "#1=BOLT('b',$,$);#2=JOINT(#1,($,$),$,BUNDLE((#1)));#3=KIT('k',$,({parts}),$);"
    ));
    let [bolt, joint, kit] = [1, 2, 3].map(|it| key(&model, it));
    model.list_mut(joint, "load")?.push(kit)?;
    model.list_mut(kit, "parts")?.insert(1, kit)?;
    model.list_mut(kit, "parts")?.remove_at(0)?;
    model
        .list_mut(kit, "extras")?
        .push(Data::Typed("mass".into(), Box::new(2.into())))?;
    assert!(data(&model).contains(&format!(
        "BUNDLE((#1,#3)));#3=KIT('k',$,(#3{}),(MASS(2.)));",
        &parts[2..]
    )));
    assert_eq!(
        refusal(&mut model, |it| it.list_mut(bolt, "name")?.push(1)).0,
        WrongType
    );
    assert_eq!(
        refusal(&mut model, |it| it.list_mut(bolt, "kits")?.push(kit)).0,
        NotStored
    );
    assert_eq!(
        refusal(&mut model, |it| it.list_mut(kit, "extras")?.remove_at(1)).0,
        OutOfRange
    );
    Ok(())
}

#[test]
fn a_reference_must_fit_the_member_of_the_select_that_it_is_in() -> Result<()> {
    let mut model = read(
        "#1=BOLT('b',$,$);#2=NUT('n',$,$);#3=RING('r',#3,#3,BOLTS((#1)));#4=BOLTED('s',$,$,$);",
    );
    let [bolt, nut, ring, bolted] = [1, 2, 3, 4].map(|it| key(&model, it));
    assert_eq!(refusal(&mut model, |it| it.replace(bolt, nut)).0, WrongType);
    model.retype_named(ring, &["chain"], [])?;
    model.list_mut(bolted, "load")?.push(bolt)?;
    assert!(data(&model).ends_with("#3=CHAIN('r',#3,$);#4=BOLTED('s',$,$,BOLTS((#1)));"));
    assert_eq!(refusal(&mut model, |it| it.replace(bolt, nut)).0, WrongType);
    assert_eq!(model.validate().findings(), []);
    Ok(())
}

#[test]
fn a_repeated_number_passes_to_the_next_record() -> Result<()> {
    let mut model = read("#1=ITEM('a',$);\n#1=ITEM('b',$);\n#2=ITEM('c',$);");
    let [first, second, user] = [0, 1, 2].map(|it| model.instances().nth(it).unwrap().to_key());
    let is_valid = |key| {
        model
            .validate_instances([key], &ValidateOptions::new())
            .unwrap()
            .is_valid()
    };
    assert_eq!([is_valid(first), is_valid(second)], [true, false]);
    assert_eq!(
        refusal(&mut model, |it| it.set(user, "other", second)).0,
        InvalidKey
    );
    model.remove(first)?;
    model.set(user, "other", second)?;
    assert!(key(&model, 1) == second && model.validate().is_valid());
    Ok(())
}
