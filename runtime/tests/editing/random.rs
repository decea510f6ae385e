//! Seeded sequences of edits, after which a model must equal one read afresh from its output.
//!
//! `EXPRESS_SEEDS=100..5000` tries other seeds.

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::edit::Copies;
use express_runtime::{
    Data, Finding, FindingKind, Instance, Key, Model, Result, Severity, ValidateOptions,
};
use fastrand::Rng;

use crate::{read, read_with, records, schema, written};

const FAULTY: &[u8] = b"#1=BOLT('hub',$,.MATT.);\n#2=GADGET('#1',(#1,#3),#900);\n#3=ITEM('\xE9',#1,#4);\n\
    #4=KIT('k',$,(#1,#3));\n#5=ITEM(#1 #4;\n#6=ITEM(7,#901);\n#7=KIT('big',$,(#6),(NOTE('n'),WEIGHT(99999999999999999),\"0F\"));\n";

/// The hub has enough users for changes in the middle of its list to be put off.
fn start(users: u64) -> Model {
    let plain = (10..10 + users).map(|number| format!("#{number}=NUT('n',#1,$);\n"));
    read_with(
        "ANCHOR;<a>=#10;ENDSEC;",
        [FAULTY, String::from_iter(plain).as_bytes()].concat(),
    )
}

struct Editor {
    rng: Rng,
    model: Model,
    /// Some are of removed instances.
    keys: Vec<Key>,
}

/// The instances whose records an edit may have changed or removed.
type Touched = Vec<Key>;

impl Editor {
    fn key(&mut self) -> Key {
        let len = self.keys.len();
        let among = [0..8, 0..len, len - 8..len, len - 8..len][self.rng.usize(..4)].clone();
        self.keys[self.rng.usize(among)]
    }

    fn keys(&mut self) -> Data {
        Vec::from_iter((0..self.rng.usize(..4)).map(|_| self.key())).into()
    }

    fn name(&mut self) -> Data {
        // Long ones soon make it worth compacting the heap.
        let len = [0, 2, 5, 5000][self.rng.usize(..4)];
        String::from_iter((0..len).map(|_| self.rng.lowercase())).into()
    }

    fn content(&mut self) -> Data {
        let typed = |name: &str, data| Data::Typed(name.into(), Box::new(data));
        match self.rng.u8(..5) {
            0 => typed("mass", [1.5, f64::NAN][self.rng.usize(..2)].into()),
            1 => typed("note", self.name()),
            2 => typed("bundle", self.keys()),
            _ => self.key().into(),
        }
    }

    fn values(&mut self) -> (&'static [&'static str], Vec<(&'static str, Data)>) {
        let item = vec![("name", self.name()), ("other", self.key().into())];
        match self.rng.u8(..6) {
            0 => (&["bolt"], item),
            1 => (&["nut"], Vec::new()),
            2 => (
                &["kit", "bolt"],
                [item, vec![("parts", self.keys())]].concat(),
            ),
            3 => {
                let pair = vec![self.key(), self.key()].into();
                (
                    &["joint"],
                    vec![
                        ("fastener", self.key().into()),
                        ("pair", pair),
                        ("load", self.content()),
                    ],
                )
            }
            _ => (
                &["kit"],
                vec![("name", self.name()), ("parts", self.keys())],
            ),
        }
    }

    fn edit(&mut self) -> Result<Touched> {
        let (key, other, position) = (self.key(), self.key(), self.rng.usize(..3));
        let ((entities, values), name, content, keys) =
            (self.values(), self.name(), self.content(), self.keys());
        let (list, model) = (
            ["parts", "extras", "load"][self.rng.usize(..3)],
            &mut self.model,
        );
        match self.rng.u8(..20) {
            0..=3 => return model.create_named(entities, values).map(|_| Vec::new()),
            4 | 5 => model.set(key, "name", name)?,
            6 => model.set(key, "other", other)?,
            7 => model.set(key, "parts", keys)?,
            8 => model.list_mut(key, "parts")?.push(other)?,
            9 => model.list_mut(key, list)?.insert(position, content)?,
            10 => model.list_mut(key, list)?.remove_at(position)?,
            11 => _ = model.list_mut(key, list)?.remove(other)?,
            12 | 13 => model.remove(key)?,
            14 => return remove_deep(model, key),
            15 => return end_uses(model, key, key, |model| model.detach(key)),
            16 => return end_uses(model, key, other, |model| model.replace(key, other)),
            17 => _ = model.retype_named(key, entities, values)?,
            18 => return copy(model, key),
            _ if position == 0 => _ = model.merge(&read(FAULTY))?,
            _ => *model = model.clone(),
        }
        Ok(vec![key])
    }
}

/// Holds it to the definition: all goes that only the root leads to.
#[expect(
    clippy::mutable_key_type,
    reason = "an instance orders by its place alone"
)]
fn remove_deep(model: &mut Model, key: Key) -> Result<Touched> {
    let root = model.get(key)?;
    let mut doomed = BTreeSet::from_iter(root.traverse());
    let text = String::from_utf8_lossy(&written(model)).into_owned();
    let is_held = |it: Instance<'_>, doomed: &BTreeSet<Instance<'_>>| {
        text.contains(&format!("<a>={it};")) || it.users().any(|user| !doomed.contains(&user))
    };
    while let Some(&kept) = doomed
        .iter()
        .find(|&&it| it != root && is_held(it, &doomed))
    {
        doomed.remove(&kept);
    }
    let is_refused = is_held(root, &doomed);
    let doomed = Vec::from_iter(doomed.into_iter().map(Instance::to_key));
    let outcome = model.remove_deep(key);
    assert_eq!(
        outcome.as_ref().ok(),
        (!is_refused).then_some(&doomed.len())
    );
    outcome?;
    assert!(doomed.iter().all(|&it| model.get(it).is_err()));
    Ok(doomed)
}

fn end_uses(
    model: &mut Model,
    key: Key,
    spared: Key,
    edit: impl Fn(&mut Model) -> Result<Touched>,
) -> Result<Touched> {
    let changed = edit(model)?;
    assert!(changed.is_empty() || model.get(key)?.users().all(|it| it.to_key() == spared));
    Ok(changed)
}

fn copy(model: &mut Model, key: Key) -> Result<Touched> {
    let (source, mut copies) = (model.clone(), Copies::new());
    let copy = model.copy(source.get(key)?, &mut copies)?;
    let expected = source
        .get(key)?
        .traverse()
        .map(|it| copies.get(it.to_key()).unwrap());
    assert!(
        model
            .get(copy)?
            .traverse()
            .map(Instance::to_key)
            .eq(expected)
    );
    Ok(Vec::new())
}

fn by_key(model: &Model) -> BTreeMap<Key, String> {
    model
        .instances()
        .map(Instance::to_key)
        .zip(records(model))
        .collect()
}

fn outline(findings: &[Finding]) -> BTreeSet<(u64, FindingKind, String)> {
    // A warning about the text is on the first record that gives cause, in the file as it was read.
    let errors = findings
        .iter()
        .filter(|it| it.severity() == Severity::Error);
    let own = errors.filter_map(|it| Some((it.instance()?, it)));
    // The message for a record that does not parse quotes its text, which may have been renumbered.
    let what = |it: &Finding| {
        if it.kind() == FindingKind::Syntax {
            String::new()
        } else {
            it.message().into()
        }
    };
    own.map(|(number, it)| (number, it.kind(), what(it)))
        .collect()
}

/// All that the indexes and the rules say.
fn observed(model: &Model) -> Vec<String> {
    let list = |all: &mut dyn Iterator<Item = Instance<'_>>| {
        String::from_iter(all.map(|it| it.to_string()))
    };
    let mut lines = Vec::new();
    for entity in model.schema().entities() {
        lines.push(list(&mut model.all_named(entity.name()).unwrap()));
    }
    for it in model.instances() {
        let (users, targets) = (list(&mut it.users()), list(&mut it.references()));
        let kits = it
            .attribute("kits")
            .ok()
            .map(|kits| kits.map(&mut |kit| kit.number()));
        let holders = list(&mut it.used_in("item", "other").unwrap().into_iter());
        lines.push(format!(
            "{it:?} {users} {targets} {kits:?} {holders} {:?}",
            it.dangling_references()
        ));
    }
    lines.extend(
        outline(model.validate().findings())
            .iter()
            .map(|it| format!("{it:?}")),
    );
    lines
}

fn compare_with_fresh(model: &Model, rng: &mut Rng) {
    let (own, fresh) = (
        observed(model),
        observed(&schema().read_bytes(written(model)).unwrap()),
    );
    own.iter()
        .zip(&fresh)
        .for_each(|(own, fresh)| assert_eq!(own, fresh));
    assert_eq!(own.len(), fresh.len());

    let chosen = Vec::from_iter(model.instances().filter(|_| rng.bool()));
    let keys = chosen.iter().map(|it| it.to_key());
    let subset = model
        .validate_instances(keys, &ValidateOptions::new())
        .unwrap();
    let mut expected = outline(model.validate().findings());
    expected.retain(|it| {
        it.1 != FindingKind::Unique && chosen.contains(&model.instance(it.0).unwrap())
    });
    assert_eq!(outline(subset.findings()), expected);
}

fn run(seed: u64) {
    let model = start(if seed.is_multiple_of(8) { 400 } else { 5 });
    let keys = model.instances().map(Instance::to_key).collect();
    let mut editor = Editor {
        rng: Rng::with_seed(seed),
        model,
        keys,
    };
    let mut before = by_key(&editor.model);
    for _ in 0..250 {
        let touched = editor.edit();
        let after = by_key(&editor.model);
        match touched {
            Ok(touched) => assert!(
                before
                    .iter()
                    .all(|(key, text)| touched.contains(key) || after.get(key) == Some(text))
            ),
            Err(_) => assert_eq!(before, after),
        }
        editor
            .keys
            .extend(after.keys().filter(|it| !before.contains_key(it)));
        before = after;
        if editor.rng.u8(..25) == 0 {
            compare_with_fresh(&editor.model, &mut editor.rng);
        }
    }
    compare_with_fresh(&editor.model, &mut editor.rng);
}

#[test]
fn an_edited_model_equals_one_read_afresh() {
    let seeds = std::env::var("EXPRESS_SEEDS").unwrap_or("0..24".into());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        println!("seed {seed}");
        run(seed);
    }
}
