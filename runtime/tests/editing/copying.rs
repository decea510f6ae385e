//! Copying, merging and cloning.

use express_runtime::AccessErrorKind::*;
use express_runtime::edit::Copies;
use express_runtime::{FindingKind, Model, Result};

use crate::{data, key, load, read, read_with, refusal};

#[test]
fn what_is_shared_is_copied_once_and_a_substitute_not_at_all() -> Result<()> {
    let source = read(
        "#10=ITEM('a',#30);#20=ITEM('b',#30);#30=ITEM('shared',#40);#40=ITEM('root',$);#50=ITEM('left',#10);",
    );
    let (mut target, mut copies) = (read("#1=ITEM('own root',$);"), Copies::new());
    copies.insert(key(&source, 40), key(&target, 1));
    let [first, second] = [10, 20].map(|it| source.instance(it).unwrap());
    let copy = target.copy(first, &mut copies)?;
    target.copy(second, &mut copies)?;
    assert_eq!(target.copy(first, &mut copies)?, copy);
    assert_eq!(
        data(&target),
        "#1=ITEM('own root',$);#2=ITEM('a',#3);#3=ITEM('shared',#1);#4=ITEM('b',#3);"
    );

    target.remove(copy)?;
    assert_eq!(target.copy(first, &mut copies)?, key(&target, 5));
    assert_eq!(
        refusal(&mut read(""), |it| it.copy(first, &mut copies)).0,
        InvalidKey
    );
    Ok(())
}

#[test]
fn a_merge_carries_faults_over_and_never_mends_one_by_chance() -> Result<()> {
    let source = read(b"#7=ITEM('caf\xE9',#1);\n#8=GADGET('#7',#7,#1);\n#9=ITEM('x',$,#8);\n#10=KIT('k',$,(),(WEIGHT(1.)));");
    let mut target = read("#1=ITEM('own',$);");
    let copies = target.merge(&source)?;
    assert_eq!(copies.get(key(&source, 9)), Some(key(&target, 4)));
    let created = target.create_named(&["item"], [("name", "new".into())])?;
    assert_eq!(
        data(&target),
        "#1=ITEM('own',$);#2=ITEM('caf\u{E9}',#6);#3=GADGET('#7',#2,#6);#4=ITEM('x',$,#3);\
         #5=KIT('k',$,(),(WEIGHT(1.)));#7=ITEM('new',$);"
    );
    let faults = |model: &Model| {
        Vec::from_iter(
            model
                .validate()
                .findings()
                .iter()
                .map(|it| (it.instance().unwrap(), it.kind())),
        )
    };
    use FindingKind::{Attribute, UnknownEntity};
    assert_eq!(
        faults(&target),
        [
            (3, UnknownEntity),
            (4, Attribute),
            (2, Attribute),
            (5, Attribute)
        ]
    );
    target.set(key(&target, 4), "other", created)?;
    target.remove(key(&target, 3))?;
    assert_eq!(faults(&target), [(2, Attribute), (5, Attribute)]);
    Ok(())
}

#[test]
fn another_schema_takes_what_it_declares_alike() -> Result<()> {
    let source = read("#1=ITEM('a',$);#2=BOLT('b',#1,$);#3=KIT('k',$,(),(MASS(1.)));");
    let schemas = load();
    let mut same = Model::new(schemas.get("works").unwrap());
    same.merge(&source)?;
    assert_eq!(
        (data(&same), same.validate().is_valid()),
        (data(&source), true)
    );

    let mut later = Model::new(schemas.get("later_works").unwrap());
    let mut copy = |number| {
        refusal(&mut later, |it| {
            it.copy(source.instance(number).unwrap(), &mut Copies::new())
        })
    };
    assert_eq!(
        copy(2).1,
        "#2 cannot be copied: bolt has different attributes in schema later_works"
    );
    assert_eq!(
        copy(3).1,
        "#3 cannot be copied: schema later_works has no entity KIT"
    );
    later.copy(source.instance(1).unwrap(), &mut Copies::new())?;
    assert_eq!(data(&later), "#1=ITEM('a',$);");
    Ok(())
}

#[test]
fn a_reference_into_another_file_is_not_copied() {
    let source = read_with(
        "REFERENCE;#9=<other.stp#a>;ENDSEC;",
        "#1=ITEM('a',$);#2=ITEM('b',#9);",
    );
    assert_eq!(
        refusal(&mut read(""), |it| it.merge(&source)).0,
        NotCopyable
    );
}

#[test]
fn a_clone_shares_the_keys_of_its_past_alone() -> Result<()> {
    let mut model = read("#1=ITEM('a',$);");
    let (early, mut clone) = (key(&model, 1), model.clone());
    let new = |model: &mut Model| model.create_named(&["item"], [("name", "b".into())]);
    let (in_model, in_clone) = (new(&mut model)?, new(&mut clone)?);
    clone.set(early, "other", in_clone)?;
    assert_eq!(data(&model), "#1=ITEM('a',$);#2=ITEM('b',$);");
    assert!(model.get(in_clone).is_err() && clone.get(in_model).is_err());
    assert!(key(&clone, 1) == early && early < in_clone);
    assert_ne!(model.get(early)?, clone.get(early)?);
    assert_eq!(clone.clone().get(in_clone)?.users().count(), 1);
    Ok(())
}
