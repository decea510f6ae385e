//! The choices that make a random schema. A mutation makes one of them otherwise.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

pub struct Genes {
    seed: u64,
    mutations: BTreeMap<String, u64>,
    /// The choices that have been asked for.
    asked: RefCell<BTreeSet<String>>,
}

impl Genes {
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            mutations: BTreeMap::new(),
            asked: RefCell::default(),
        }
    }

    /// With some of the choices that have been asked for made otherwise.
    pub fn mutated(&self, count: usize, rng: &mut Rng) -> Self {
        let chosen = rng.choose_multiple(self.asked.borrow().iter().cloned(), count);
        let mutations = chosen.into_iter().map(|it| (it, rng.u64(..))).collect();
        Self {
            mutations,
            ..Self::new(self.seed)
        }
    }

    pub fn mutations(&self) -> Vec<&String> {
        self.mutations.keys().collect()
    }

    /// An option that is listed twice is twice as likely.
    pub fn pick<T: Clone + PartialEq>(&self, gene: &str, options: &[T]) -> T {
        self.asked.borrow_mut().insert(gene.to_owned());
        let mut hasher = DefaultHasher::new();
        (self.seed, gene).hash(&mut hasher);
        let usual = &options[hasher.finish() as usize % options.len()];
        let others = Vec::from_iter(options.iter().filter(|&it| it != usual));
        match self.mutations.get(gene) {
            Some(&choice) if !others.is_empty() => others[choice as usize % others.len()].clone(),
            _ => usual.clone(),
        }
    }

    pub fn one_in(&self, gene: &str, count: usize) -> bool {
        self.pick(gene, &Vec::from_iter((0..count).map(|it| it == 0)))
    }

    /// About half of the options, and never none.
    pub fn some_of<S: AsRef<str>>(&self, gene: &str, options: &[S]) -> Vec<String> {
        let all = options.iter().map(|it| it.as_ref().to_owned());
        let chosen = Vec::from_iter(
            all.clone()
                .filter(|it| self.one_in(&format!("{gene} has {it}"), 2)),
        );
        if chosen.is_empty() {
            all.take(1).collect()
        } else {
            chosen
        }
    }
}

/// How a schema is written, which has no meaning. The plain style has no seed.
#[derive(Default)]
pub struct Style(Option<RefCell<Rng>>);

impl Style {
    pub fn random(seed: u64) -> Self {
        Self(Some(RefCell::new(Rng::with_seed(seed))))
    }

    pub fn in_any_order(&self, mut parts: Vec<String>, separator: &str) -> String {
        if let Some(rng) = &self.0 {
            rng.borrow_mut().shuffle(&mut parts);
        }
        parts.join(separator)
    }

    /// Gives variables other names and numbers other spellings, and changes the blanks and the letter case.
    pub fn respell(&self, text: &str) -> String {
        let Some(rng) = &self.0 else {
            return text.to_owned();
        };
        let text = text
            .replace("each", "any_one")
            .replace("sum", "total")
            .replace("1.5", "15.0E-1");
        let respell =
            |(position, piece): (usize, &str)| match (position % 2, rng.borrow_mut().u8(..3)) {
                (1, _) => piece.to_owned(),
                (_, 0) => piece.to_ascii_uppercase(),
                (_, 1) => piece.to_ascii_lowercase().replace(';', "; -- a remark\n"),
                _ => piece.replace(' ', " (* a remark *)\n "),
            };
        Vec::from_iter(text.split('\'').enumerate().map(respell)).join("'")
    }

    pub fn parenthesised(&self, expression: &str) -> String {
        if self.0.is_some() {
            format!("(({expression}))")
        } else {
            expression.to_owned()
        }
    }
}
