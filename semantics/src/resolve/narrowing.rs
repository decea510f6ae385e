//! Whether a redeclaration narrows the attribute that it redeclares.

use super::Resolver;
use crate::diagnose::Code;
use crate::ir::AggregateKind;
use crate::*;

/// From best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Narrows,
    /// The types share values, yet the new one allows some that the old one does not.
    Overlaps,
    Wrong,
}

impl Fit {
    fn or(narrows: bool, otherwise: Fit) -> Fit {
        if narrows { Fit::Narrows } else { otherwise }
    }
}

impl Resolver<'_> {
    /// Runs once bounds are known.
    pub fn check_redeclarations(&self) {
        for (id, new) in self.program.attributes() {
            let Some(redeclared) = new.redeclares else {
                continue;
            };
            let (old, syntax) = (
                &self.program[redeclared],
                &self.syntax.attributes[id.index()],
            );
            let name = &syntax.name.name;
            let complain = |code, span, message| {
                let diagnostic = self.diagnostic(code, syntax.scope, span, message);
                self.report.add(self.with_attribute(diagnostic, redeclared));
            };
            let (was, is) = (clause(&old.kind), clause(&new.kind));
            let becomes_derived = matches!(
                (&old.kind, &new.kind),
                (AttributeKind::Explicit, AttributeKind::Derived(_))
            );
            if was != is && !becomes_derived {
                let message = format!("`{name}` is {was}, and cannot be redeclared as {is}");
                complain(Code::BadRedeclaration, name.span, message);
                continue;
            }
            if new.optional && !old.optional {
                let message = format!("`{name}` is mandatory, and cannot become OPTIONAL");
                complain(Code::BadRedeclaration, name.span, message);
            }
            let code = match self.fit(&new.ty, &old.ty) {
                Fit::Narrows => {
                    self.restrict_specialization(id, redeclared);
                    self.restrict_overtaken(id, redeclared);
                    continue;
                }
                Fit::Overlaps => Code::DoubtfulRedeclaration,
                Fit::Wrong => Code::BadRedeclaration,
            };
            let [new, old] = [syntax, &self.syntax.attributes[redeclared.index()]]
                .map(|it| self.file(it.scope).slice(it.ty.span));
            let message = format!("`{new}` does not specialize `{old}`");
            complain(code, syntax.ty.span, message);
        }
    }

    /// `SELF\e.a` may go past a nearer supertype's redeclaration, which still holds.
    fn restrict_overtaken(&self, id: AttributeId, named: AttributeId) {
        let (new, syntax) = (&self.program[id], &self.syntax.attributes[id.index()]);
        let supertypes = self.program[new.owner].supertypes.iter();
        let inherited = supertypes.flat_map(|&it| &self.program[it].visible);
        for &nearer in
            inherited.filter(|&&it| it != named && self.program[it].original == new.original)
        {
            let old = &self.program[nearer];
            let fault = match (&old.kind, &new.kind) {
                _ if !self.program.is_a(old.owner, self.program[named].owner) => continue,
                (AttributeKind::Derived(_), AttributeKind::Explicit) => "derives it",
                _ if new.optional && !old.optional && self.program[named].optional => {
                    "makes it mandatory"
                }
                _ if self.fit(&new.ty, &old.ty) != Fit::Narrows => {
                    "gives it a type that this type does not specialize"
                }
                _ => continue,
            };
            let (name, owner) = (&syntax.name.name, &self.program[old.owner].name);
            let message = format!("`{name}` is already redeclared by `{owner}`, which {fault}");
            let diagnostic = self.breach(
                Code::IllegalRedeclaration,
                "9.2.3.4",
                syntax.scope,
                name.span,
                message,
            );
            return self.report.add(self.with_attribute(diagnostic, nearer));
        }
    }

    fn fit(&self, new: &Type, old: &Type) -> Fit {
        let (new, old) = (self.program.underlying(new), self.program.underlying(old));
        if new == old || *new == Type::Generic || *old == Type::Generic {
            return Fit::Narrows;
        }
        if self.domain_of(new).is_some() || self.domain_of(old).is_some() {
            return self.fit_of_selects(new, old);
        }
        match (new, old) {
            (Type::Named(Named::Entity(new)), Type::Named(Named::Entity(old))) => {
                Fit::or(self.may_be_a(*new, *old), Fit::Wrong)
            }
            (Type::Named(Named::Type(_)), Type::Named(Named::Type(_))) => {
                Fit::or(self.compatible(new, old), Fit::Wrong)
            }
            (Type::Named(Named::Entity(_)), Type::GenericEntity)
            | (Type::Integer, Type::Real | Type::Number)
            | (Type::Real, Type::Number)
            | (Type::Boolean, Type::Logical) => Fit::Narrows,
            (Type::String(new), Type::String(old)) | (Type::Binary(new), Type::Binary(old)) => {
                Fit::or(!exceeds(&new.limit, &old.limit), Fit::Overlaps)
            }
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                let kinds = (new.kind, old.kind);
                let kind =
                    new.kind == old.kind || kinds == (AggregateKind::Set, AggregateKind::Bag);
                let lower = matches!(
                    (&new.bounds.low, &old.bounds.low),
                    (Bound::Constant(new), Bound::Constant(old)) if new < old
                );
                let wider = lower || exceeds(&new.bounds.high, &old.bounds.high);
                guarded(|| self.fit(&new.element, &old.element))
                    .max(Fit::or(kind, Fit::Wrong))
                    .max(Fit::or(!wider, Fit::Overlaps))
            }
            (_, Type::GenericAggregate(old)) => match new.element() {
                Some(new) => guarded(|| self.fit(new, old)),
                None => Fit::Wrong,
            },
            _ => Fit::Wrong,
        }
    }

    fn fit_of_selects(&self, new: &Type, old: &Type) -> Fit {
        let members = |ty: &Type| match self.domain_of(ty) {
            Some(domain) => {
                let entities = domain.entities.iter().map(|&id| Named::Entity(id));
                let values = domain.values.iter().map(|&id| Named::Type(id));
                entities.chain(values).map(Type::Named).collect()
            }
            None => vec![ty.clone()],
        };
        if self.domain_of(old).is_some_and(|domain| domain.open) {
            return Fit::Narrows;
        }
        let allowed: Vec<Type> = members(old);
        let is_allowed = |member: &Type| match self.entity_of(member) {
            Some(entity) => allowed.iter().any(|it| match self.entity_of(it) {
                Some(above) => self.may_be_a(entity, above),
                None => *it == Type::GenericEntity,
            }),
            None => allowed.iter().any(|it| self.compatible(member, it)),
        };
        match members(new).iter().all(is_allowed) {
            true => Fit::Narrows,
            false if self.compatible(new, old) => Fit::Overlaps,
            false => Fit::Wrong,
        }
    }
}

fn exceeds(new: &Bound, old: &Bound) -> bool {
    match (new, old) {
        (Bound::Constant(new), Bound::Constant(old)) => new > old,
        (Bound::Unbounded, Bound::Constant(_)) => true,
        _ => false,
    }
}

fn clause(kind: &AttributeKind) -> &'static str {
    match kind {
        AttributeKind::Explicit => "explicit",
        AttributeKind::Derived(_) => "derived",
        AttributeKind::Inverse(_) => "inverse",
    }
}
