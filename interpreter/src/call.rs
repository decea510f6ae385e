//! Calls functions, through the runtime's remembered results.

use express_runtime::eval::Value;
use express_semantics::ir::{Expr, KeyPart};
use express_semantics::{Function, FunctionId};

use crate::machine::Activation;
use crate::stmt::Flow;

impl<'m> Activation<'_, 'm> {
    #[inline(never)]
    pub(crate) fn call(&self, id: FunctionId, arguments: &'m [Expr]) -> Value<'m> {
        let (cx, machine) = (self.cx, self.machine);
        let (number, function @ Function { body, .. }) = (id.index() as u32, &machine.program[id]);
        let run = |arguments: &[&Value<'m>]| {
            let mut body = || {
                machine.activate(cx, &Value::INDETERMINATE, &body.frame, |callee| {
                    body.frame
                        .ids()
                        .zip(arguments)
                        .for_each(|(id, &argument)| callee.set(id, argument.clone()));
                    match callee.block(&body.statements) {
                        Flow::Return(value) => value,
                        _ => Value::INDETERMINATE,
                    }
                })
            };
            let Some(key) = &function.key else {
                return match function.probed_position() {
                    Some(position) => cx.search(number, arguments, position, &mut body),
                    None => cx.function(number, arguments, &mut body),
                };
            };
            let part = |part: &KeyPart| match (arguments[part.parameter.index()], part.attribute) {
                (argument, Some(id)) => argument.key_attribute(cx, machine.ids.attribute(id)),
                (argument, None) => argument.clone(),
            };
            let key = Vec::from_iter(key.iter().map(part));
            match (function.probed_position(), Vec::from_iter(&key)) {
                (Some(position), key) => cx.search(number, &key, position, &mut body),
                (None, key) => cx.function_of(number, arguments, &key, &mut body),
            }
        };
        match arguments {
            [first] => self.with(first, |first| {
                let gathered = function
                    .gathers
                    .as_ref()
                    .map(|walk| self.gathered(first, walk));
                gathered
                    .filter(Value::exists)
                    .unwrap_or_else(|| run(&[first]))
            }),
            [first, second] => run(&[&self.value(first), &self.value(second)]),
            _ => self.with_all(arguments, run),
        }
    }
}
