//! What a long form says, as lines that do not depend on the tool that wrote it.

use std::collections::BTreeSet;

use express_semantics::*;

pub fn facts(program: &Program) -> BTreeSet<String> {
    let (_, schema) = program.schemas().next().unwrap();
    let prefix = format!("{}.", schema.name.to_ascii_uppercase());
    let plain = |text: &str| plain(text).replace(&prefix, "");
    let mut facts = Vec::new();
    for (_, entity) in program.entities() {
        let name = &entity.name;
        let supertypes = entity.supertypes.iter().map(|&it| program.name_of(it));
        let slots = entity.layout.iter().map(|it| &*program[it.original].name);
        let lists = [Vec::from_iter(supertypes), Vec::from_iter(slots)].map(|it| it.join(" "));
        facts.push(format!(
            "entity {name}: below ({}), has ({})",
            lists[0], lists[1]
        ));
        facts.extend(entity.is_abstract.then(|| format!("abstract {name}")));
        let rules = entity.where_rules.iter().map(|it| (&it.label, &it.text));
        let unique = entity.unique_rules.iter().map(|it| (&it.label, &it.text));
        let rules = rules.chain(unique);
        facts.extend(rules.map(|(label, text)| format!("rule {name}.{label}: {}", plain(text))));
    }
    for (id, ty) in program.types() {
        let name = &ty.name;
        facts.push(format!("type {name}"));
        let members = members(program, Named::Type(id)).into_iter().flatten();
        facts.extend(members.map(|it| format!("member {name}: {}", program.name_of(it))));
        let rules = ty
            .where_rules
            .iter()
            .filter(|it| excluded_by(program, id, it).is_none());
        facts.extend(rules.map(|it| format!("rule {name}.{}: {}", it.label, plain(&it.text))));
    }
    for (_, rule) in program.rules() {
        let clauses = rule.clauses.iter();
        facts.extend(
            clauses.map(|it| format!("rule {}.{}: {}", rule.name, it.label, plain(&it.text))),
        );
    }
    facts.iter().map(|it| it.to_ascii_lowercase()).collect()
}

/// Tools differ in blanks, parentheses and where they cut a string.
fn plain(text: &str) -> String {
    let kept = text
        .chars()
        .filter(|&it| !it.is_whitespace() && it != '(' && it != ')');
    String::from_iter(kept)
        .to_ascii_uppercase()
        .replace("'+'", "")
}

/// ISO writes an extension as its base, with a rule against each member or item that it lacks (G.5.3).
fn excluded_by(program: &Program, ty: TypeId, rule: &WhereRule) -> Option<String> {
    let TypeKind::Defined(base) = &program[ty].kind else {
        return None;
    };
    let Type::Named(Named::Type(_)) = program.underlying(base) else {
        return None;
    };
    let text = plain(&rule.text);
    let member = || text.strip_prefix("NOT'")?.strip_suffix("'INTYPEOFSELF");
    let qualified = member().or_else(|| text.strip_prefix("SELF<>"))?;
    Some(qualified.rsplit('.').next()?.to_owned())
}

/// What a SELECT can hold, through nested ones.
fn members(program: &Program, named: Named) -> Option<BTreeSet<Named>> {
    let Named::Type(id) = named else { return None };
    let leaves = |named| members(program, named).unwrap_or_else(|| [named].into());
    match &program[id].kind {
        TypeKind::Select(select) => {
            Some(select.members.iter().flat_map(|&it| leaves(it)).collect())
        }
        TypeKind::Defined(Type::Named(base)) => {
            let (_, schema) = program.schemas().next()?;
            let rules = program[id].where_rules.iter();
            let excluded = rules.filter_map(|it| schema.lookup(&excluded_by(program, id, it)?));
            let excluded = excluded.filter_map(|it| it.item.named());
            Some(&members(program, *base)? - &excluded.flat_map(leaves).collect())
        }
        _ => None,
    }
}
