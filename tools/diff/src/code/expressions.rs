//! The outline of an expression.

use std::fmt::Debug;

use express_semantics::ir::{
    Builtin, Connective, Element, Expr, Intrinsic, Operator, Query, Relation,
};
use express_semantics::{Named, TypeId};

use super::contents::unconverted;
use super::outliner::Outliner;
use super::{Aspects, Flow, Reference, Selector, Unit, Uses};
use crate::guarded;

impl<'a> Outliner<'a> {
    fn operands(&mut self, word: impl Debug, expr: &'a Expr) {
        self.node(word, |this| {
            expr.for_each_operand(|it| this.expr(it, Flow::ANYWHERE))
        });
    }

    /// A node whose value is made of that of its first operand.
    fn passing(&mut self, word: impl Debug, expr: &'a Expr, mut flow: Flow) {
        self.node(word, |this| {
            expr.for_each_operand(|it| this.expr(it, std::mem::replace(&mut flow, Flow::ANYWHERE)));
        });
    }

    pub fn expr(&mut self, expr: &'a Expr, flow: Flow) {
        match expr {
            Expr::Indeterminate
            | Expr::Logical(_)
            | Expr::Integer(_)
            | Expr::Real(_)
            | Expr::Binary(_) => {
                self.word(expr);
            }
            Expr::String(text) => {
                self.word("String");
                self.refer(Reference::Text(text.clone(), flow));
            }
            Expr::Variable(id) => {
                self.variable(*id);
                self.connect(*id, flow);
            }
            Expr::Constant(id)
                if flow != Flow::ANYWHERE && is_strings(&self.program[*id].formula.expr) =>
            {
                self.expr(&self.program[*id].formula.expr, flow);
            }
            Expr::Aggregate(elements) => self.aggregate(elements, flow),
            Expr::Query(query)
                if flow == Flow::to(Uses::COUNTED)
                    && let Some((Uses::TYPE_NAME, of)) = self.given_names(&query.source)
                    && let Some(ending) = wanted_ending(query) =>
            {
                self.refer(Reference::Ending(ending.to_owned(), of));
                self.node("Ending", |this| {
                    this.expr(&query.source, Flow::to(Uses::SEARCHED))
                });
            }
            Expr::Query(query) => self.node("Query", |this| {
                this.bind(query);
                this.variable(query.variable);
                this.connect(query.variable, flow);
                this.expr(&query.source, this.flow_into(query.variable));
                this.expr(&query.condition, Flow::ANYWHERE);
            }),
            Expr::Index(_) => self.passing("Index", expr, flow),
            Expr::Singleton(_) => self.passing("Singleton", expr, flow),
            Expr::AsAggregate(_, kind, _) => self.passing(kind, expr, flow),
            Expr::Intrinsic(word @ Intrinsic::WithBounds, _) => self.passing(word, expr, flow),
            Expr::AsDefined(_, id) => {
                self.refer(Reference::Tag(*id));
                self.passing("AsDefined", expr, flow);
            }
            Expr::Operator(operator, pair) => self.operator(expr, *operator, pair, flow),
            _ => {
                self.computed(flow);
                self.opaque(expr, flow);
            }
        }
    }

    /// An expression through which no string literal passes.
    fn opaque(&mut self, expr: &'a Expr, flow: Flow) {
        let (word, reference) = match expr {
            Expr::This => match self.this {
                Some(Named::Type(id)) => ("This", Reference::Tag(id)),
                _ => return self.word("This"),
            },
            Expr::Item(id, item) => (item.as_str(), Reference::Tag(*id)),
            Expr::Constant(id) => ("Constant", Reference::Code(Unit::Constant(*id))),
            Expr::Population(id) => ("Population", Reference::Instances(*id)),
            Expr::Group(_, id) => ("Group", Reference::Instances(*id)),
            Expr::Construct(id, _) => ("Construct", Reference::Part(*id)),
            Expr::Part(_, id) => ("Part", Reference::Part(*id)),
            Expr::PartsEqual(id, _) => {
                self.outline.notices |= Aspects::EQUALITY;
                ("PartsEqual", Reference::Part(*id))
            }
            Expr::Attribute(base, id) => {
                let (selector, of) = (
                    Selector::Original(self.program[*id].original),
                    self.declared(base),
                );
                ("Attribute", Reference::Attribute { selector, of })
            }
            Expr::AttributeByName(base, name) => {
                let (selector, of) = (Selector::Name(name.clone()), self.declared(base));
                ("Attribute", Reference::Attribute { selector, of })
            }
            Expr::TypeofDeclared(subject, id) => ("Typeof", self.type_of(subject, Some(*id), flow)),
            Expr::Builtin(Builtin::Typeof, subject) => {
                ("Typeof", self.type_of(&subject[0], None, flow))
            }
            Expr::Builtin(builtin, arguments) => {
                return self.builtin(expr, *builtin, arguments, flow);
            }
            Expr::Call(id, arguments) => {
                self.refer(Reference::Code(Unit::Function(*id)));
                return self.node("Call", |this| {
                    for (position, argument) in arguments.iter().enumerate() {
                        this.expr(argument, this.flow_into_parameter(*id, position));
                    }
                });
            }
            Expr::Relation(relation, pair) => return self.relation(*relation, pair),
            Expr::Interval(relations, three) => {
                self.compares_by_order(&three[..]);
                return self.node(relations, |this| {
                    three.iter().for_each(|it| this.compared(it))
                });
            }
            Expr::Connective(connective, _) => {
                return self.node(connective, |this| this.connected(expr, *connective));
            }
            Expr::Intrinsic(Intrinsic::ToReal, operand)
                if let Some(real) = as_real(&operand[0]) =>
            {
                return self.word(Expr::Real(real));
            }
            Expr::Intrinsic(intrinsic, _) => return self.operands(intrinsic, expr),
            Expr::Negate(operand) if let Expr::Real(real) = **operand => {
                return self.word(Expr::Real(-real));
            }
            // The rest have nothing but operands, or come only from the passes that make rules fast.
            _ => return self.operands(std::mem::discriminant(expr), expr),
        };
        self.refer(reference);
        self.operands(word, expr);
    }

    fn type_of(&self, subject: &Expr, declared: Option<TypeId>, result: Flow) -> Reference {
        let of = self.declared(subject);
        Reference::TypeOf {
            result,
            of,
            declared,
        }
    }

    fn aggregate(&mut self, elements: &'a [Element], flow: Flow) {
        let mut elements = Vec::from_iter(elements);
        let is_name_set = matches!(flow, Flow::To(uses, _) if !uses.needs_spelling());
        if is_name_set && elements.iter().all(|it| text_of(it).is_some()) {
            elements
                .sort_by_key(|it| text_of(it).map(|it| it.split_once('.').map_or(it, |it| it.1)));
        }
        self.node("Aggregate", |this| {
            for element in elements {
                this.expr(&element.value, flow);
                if let Some(repetition) = &element.repetition {
                    this.node("Times", |this| this.expr(repetition, Flow::ANYWHERE));
                }
            }
        });
    }

    fn builtin(&mut self, expr: &'a Expr, builtin: Builtin, arguments: &'a [Expr], flow: Flow) {
        match (builtin, arguments) {
            (Builtin::Sizeof | Builtin::Hiindex | Builtin::Loindex | Builtin::Exists, _) => {
                return self.passing(builtin, expr, Flow::to(Uses::COUNTED));
            }
            (Builtin::Usedin, [subject, role]) => {
                return self.node(builtin, |this| {
                    this.expr(subject, Flow::ANYWHERE);
                    this.expr(role, Flow::to(Uses::ROLE));
                });
            }
            (Builtin::Rolesof, _) if flow != Flow::to(Uses::SEARCHED) => {
                self.computed(Flow::to(Uses::ROLE_NAME));
            }
            (Builtin::Lobound | Builtin::Hibound, _) => self.outline.notices |= Aspects::BOUNDS,
            (Builtin::ValueIn | Builtin::ValueUnique, _) => self.compares_by_value(arguments),
            _ => {}
        }
        self.operands(builtin, expr);
    }

    fn operator(&mut self, expr: &'a Expr, operator: Operator, pair: &'a [Expr; 2], flow: Flow) {
        let is_list = |it| matches!(unconverted(it), Expr::Aggregate(_));
        let [left, right] = pair;
        let passes_names_on = match operator {
            _ if flow == Flow::to(Uses::SEARCHED) => true,
            Operator::Multiply if flow == Flow::to(Uses::COUNTED) => {
                if self.search(operator, left, right) || self.search(operator, right, left) {
                    return;
                }
                false
            }
            // `names - names[i]` brings in no name from elsewhere.
            Operator::Subtract => matches!(unconverted(right), Expr::Index(it) if it[0] == *left),
            Operator::Add if !pair.iter().any(is_list) => return self.concatenation(expr, flow),
            Operator::Add => true,
            _ => false,
        };
        if passes_names_on {
            return self.node(operator, |this| {
                pair.iter().for_each(|it| this.expr(it, flow))
            });
        }
        self.computed(flow);
        self.operands(operator, expr);
    }

    /// A sum, which may be a name that starts with that of a schema.
    fn concatenation(&mut self, expr: &'a Expr, flow: Flow) {
        match expr {
            Expr::Operator(operator @ Operator::Add, pair) => self.node(operator, |this| {
                this.concatenation(&pair[0], flow);
                this.expr(&pair[1], Flow::ANYWHERE);
            }),
            Expr::String(text) if text.contains('.') => {
                self.word("Prefix");
                self.refer(Reference::Prefix(text.clone(), flow));
                self.outline.computed.push((flow, Aspects::empty()));
            }
            _ => {
                self.computed(flow);
                self.expr(expr, Flow::ANYWHERE);
            }
        }
    }

    /// Writes a search for names among those that TYPEOF or ROLESOF gave, if this is one.
    fn search(&mut self, word: impl Debug, wanted: &'a Expr, among: &'a Expr) -> bool {
        let found = self.given_names(among);
        let Some((uses, subject)) = found.filter(|_| self.given_names(wanted).is_none()) else {
            return false;
        };
        self.node(word, |this| {
            this.expr(wanted, Flow::To(uses, subject));
            this.expr(among, Flow::to(Uses::SEARCHED));
        });
        true
    }

    fn relation(&mut self, relation: Relation, pair: &'a [Expr; 2]) {
        let (relation, [left, right]) = match (relation, pair) {
            (Relation::Greater, [left, right]) => (Relation::Less, [right, left]),
            (Relation::GreaterOrEqual, [left, right]) => (Relation::LessOrEqual, [right, left]),
            _ => (relation, pair.each_ref()),
        };
        let is_type_of = |it: &Expr| matches!(it, Expr::Builtin(Builtin::Typeof, _));
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        let mut flow = None;
        match relation {
            Relation::In | Relation::LessOrEqual if self.search(relation, left, right) => return,
            Relation::Less | Relation::LessOrEqual => self.compares_by_order(pair),
            // Whether two values are of one type does not depend on which SELECTs list it.
            _ if is_equality && pair.iter().all(is_type_of) => {
                self.outline.notices |= Aspects::TAG;
                flow = Some(Flow::to(Uses::SEARCHED));
            }
            _ if is_equality && pair.contains(&Expr::Aggregate(Vec::new())) => {
                flow = Some(Flow::to(Uses::COUNTED));
            }
            _ if is_equality => self.compares_by_value(pair),
            _ => {}
        }
        self.node(relation, |this| {
            for operand in [left, right] {
                match flow {
                    Some(flow) => this.expr(operand, flow),
                    None => this.compared(operand),
                }
            }
        });
    }

    /// In a comparison, `0` is as good as `0.0`.
    fn compared(&mut self, expr: &'a Expr) {
        match as_real(expr) {
            Some(real) => self.word(Expr::Real(real)),
            None => self.expr(expr, Flow::ANYWHERE),
        }
    }

    /// The operands of a chain of AND, OR or XOR, however it is put in parentheses.
    fn connected(&mut self, expr: &'a Expr, connective: Connective) {
        match expr {
            Expr::Connective(it, pair) if *it == connective => {
                (pair.iter()).for_each(|it| guarded(|| self.connected(it, connective)));
            }
            _ => self.expr(expr, Flow::ANYWHERE),
        }
    }
}

/// An integer literal, if a real can hold it exactly.
fn as_real(expr: &Expr) -> Option<f64> {
    let (sign, literal) = match expr {
        Expr::Negate(operand) => (-1.0, &**operand),
        _ => (1.0, expr),
    };
    match *literal {
        Expr::Integer(it) if it.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
            Some(sign * it as f64)
        }
        _ => None,
    }
}

/// The `BOLT` of `QUERY(name <* .. | name LIKE '*BOLT')`, which asks for a type under any schema.
fn wanted_ending(query: &Query) -> Option<&str> {
    let Expr::Relation(Relation::Like, pair) = &query.condition else {
        return None;
    };
    let is_plain = |it: &&str| {
        it.bytes()
            .all(|it| it.is_ascii_alphanumeric() || it == b'_')
    };
    match &**pair {
        [Expr::Variable(id), Expr::String(pattern)] if *id == query.variable => {
            pattern.strip_prefix('*').filter(is_plain)
        }
        _ => None,
    }
}

fn text_of(element: &Element) -> Option<&str> {
    match (unconverted(&element.value), &element.repetition) {
        (Expr::String(text), None) => Some(text),
        _ => None,
    }
}

fn is_strings(expr: &Expr) -> bool {
    match unconverted(expr) {
        Expr::Aggregate(elements) => elements.iter().all(|it| text_of(it).is_some()),
        other => matches!(other, Expr::String(_)),
    }
}
