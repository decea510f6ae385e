//! The values of a REPEAT variable.

use super::{Context, Integer, Repr, Value};

impl<'m> Context<'m> {
    /// The values of a REPEAT variable with integer bounds and no BY.
    #[inline]
    pub fn range(&self, from: impl Into<Integer>, to: impl Into<Integer>) -> Range<'_, 'm> {
        let remaining = match (from.into().0, to.into().0) {
            (Some(from), Some(to)) => Some(from..=to),
            _ => None,
        };
        Range {
            cx: self,
            remaining,
        }
    }

    /// The values of any REPEAT variable.
    pub fn progression(
        &self,
        from: &Value<'m>,
        to: &Value<'m>,
        by: &Value<'m>,
    ) -> Progression<'_, 'm> {
        Progression {
            cx: self,
            next: from.clone(),
            to: to.clone(),
            by: by.clone(),
            among: Among::new(Value::INDETERMINATE),
        }
    }
}

/// See [`Context::range`].
pub struct Range<'c, 'm> {
    cx: &'c Context<'m>,
    remaining: Option<std::ops::RangeInclusive<i64>>,
}

impl<'m> Range<'_, 'm> {
    /// Leaves out the values that [`Value::indices_matching`] did not list, except the last.
    pub fn among(mut self, indices: Value<'m>) -> impl Iterator<Item = i64> {
        let mut among = Among::new(indices);
        std::iter::from_fn(move || {
            let remaining = self.remaining.as_mut()?;
            if let Some(later) = among.skip(self.cx, *remaining.start(), *remaining.end()) {
                *remaining = later..=*remaining.end();
            }
            self.next()
        })
    }
}

impl Iterator for Range<'_, '_> {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        self.remaining.as_mut()?.next().filter(|_| self.cx.step())
    }
}

/// See [`Context::progression`].
pub struct Progression<'c, 'm> {
    cx: &'c Context<'m>,
    next: Value<'m>,
    to: Value<'m>,
    by: Value<'m>,
    among: Among<'m>,
}

impl<'m> Progression<'_, 'm> {
    /// As [`Range::among`], while the variable counts up by 1.
    pub fn among(self, indices: Value<'m>) -> Self {
        Self {
            among: Among::new(indices),
            ..self
        }
    }

    fn skip_ahead(&mut self) {
        if let (&Repr::Integer(_, next), Repr::Integer(_, 1)) = (&self.next.0, &self.by.0)
            && let Some(last) = self.to.floor().0
            && let Some(later) = self.among.skip(self.cx, next, last)
        {
            self.next = Value::integer(later);
        }
    }
}

impl<'m> Iterator for Progression<'_, 'm> {
    type Item = Value<'m>;

    fn next(&mut self) -> Option<Value<'m>> {
        self.skip_ahead();
        let within = match self.by.number()? {
            by if by > 0.0 => self.next.at_most(self.cx, &self.to),
            by if by < 0.0 => self.next.at_least(self.cx, &self.to),
            _ => return None,
        };
        if !(within.is_true() && self.cx.step()) {
            return None;
        }
        let following = match (&self.next.0, &self.by.0) {
            // What does not fit exceeds any integer bound, so the loop is over.
            (Repr::Integer(_, next), Repr::Integer(_, by)) => Integer(next.checked_add(*by)).into(),
            _ => self.next.clone().plus(self.cx, &self.by),
        };
        Some(std::mem::replace(&mut self.next, following))
    }
}

/// The values of a variable that matter.
struct Among<'m> {
    /// In ascending order, or `?` if all do.
    indices: Value<'m>,
    /// How many of those the variable has passed.
    passed: usize,
}

impl<'m> Among<'m> {
    fn new(indices: Value<'m>) -> Self {
        Self { indices, passed: 0 }
    }

    /// The value to go on with, if that is not `next`.
    fn skip(&mut self, cx: &Context<'m>, next: i64, last: i64) -> Option<i64> {
        let indices = self.indices.elements(cx)?;
        let index = |position| indices.get(cx, position).to_integer().0;
        while self.passed < indices.len() && index(self.passed)? < next {
            self.passed += 1;
        }
        let listed = (self.passed < indices.len()).then(|| index(self.passed));
        Some(listed.flatten().map_or(last, |it| it.min(last))).filter(|&it| it > next)
    }
}
