//! Gives the writer's sequences and series their strict names.

use std::collections::BTreeSet;

use super::{Mistake, Translator, mistake};

use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;

use crate::input::formula::grammar::{Clause, INFINITY, SERIES, is_symbol};
use crate::input::formula::{functions, tree};

/// Letters for sequences that need a new name. `f` and `l` are kept for Fibonacci and Lucas
/// numbers.
const SPARE_LETTERS: &str = "bcdghpqrsuvw";

fn is_writers_own(name: &str) -> bool {
    !functions::is_function(name) && !["n", "x", "Pi", "coefficient", INFINITY].contains(&name)
}

pub fn is_strict_name(name: &str) -> bool {
    is_symbol(name) && name.starts_with(char::is_lowercase) && !["e", "n", "x"].contains(&name)
}

/// The preferred name if it is strict and not in use, or else one that is.
pub fn unused_name(preferred: &str, taken: &BTreeSet<String>) -> String {
    let preferred = is_strict_name(preferred).then(|| preferred.to_string());
    let numbered = (1_000_000..).map(|number| format!("u{number}"));
    let mut names = preferred
        .into_iter()
        .chain(SPARE_LETTERS.chars().map(String::from))
        .chain(numbered);
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

/// What a side like `c(n+1)` or `C''(x)` is a value of.
fn subject(side: &Expr) -> Option<&Expr> {
    match side {
        Expr::Call(name, arguments) if name == "diff" => arguments.first().and_then(subject),
        _ => tree::head(side).is_some_and(is_writers_own).then_some(side),
    }
}

fn called(clause: &Clause) -> Vec<(String, bool)> {
    let nodes = clause.members.iter().flat_map(Expr::nodes);
    let calls = nodes.filter_map(|node| {
        if let Expr::Call(name, _) = node {
            Some((name.clone(), node.mentions("x")))
        } else {
            None
        }
    });
    calls.filter(|(name, _)| is_writers_own(name)).collect()
}

impl Translator<'_> {
    /// Names that mean the same sequence have the same key. Only outside entries is `C` the series
    /// of `c`.
    pub(super) fn key(&self, name: &str) -> String {
        match (name, self.source.entry()) {
            (SERIES, _) | ("E", None) => "a".into(),
            (_, Some(entry))
                if entry.number.is_some() && functions::a_number(name) == entry.number =>
            {
                "a".into()
            }
            (_, Some(_)) => name.into(),
            (_, None) => name.to_ascii_lowercase(),
        }
    }

    /// Whether the name is that of a sequence or a series.
    pub(super) fn defines(&self, name: &str) -> bool {
        self.targets.contains_key(&self.key(name))
    }

    /// Finds what the clauses define, and chooses the strict names.
    pub(super) fn learn(&mut self, given: &[Clause], claim: Option<&Clause>) {
        let mut defined = BTreeSet::new();
        // Those with more than initial values.
        let mut ruled = BTreeSet::new();
        let ranges: Vec<_> = given.iter().chain(claim).flat_map(|c| &c.bound).collect();
        let is_typed = self.source.entry().is_none();
        let is_declared = |name: &str| is_typed && ranges.iter().any(|r| r.names(name));
        for clause in given {
            let calls = called(clause);
            self.series.extend(
                calls
                    .iter()
                    .filter(|(_, is_series)| *is_series)
                    .map(|(name, _)| name.clone()),
            );
            let bare: BTreeSet<&str> = clause
                .members
                .iter()
                .flat_map(tree::free_names)
                .filter(|name| is_writers_own(name) && !is_declared(name))
                .collect();
            let is_only = bare.len() == 1 && calls.is_empty();
            let is_series = |name: &&str| {
                clause.mentions("x")
                    && (is_only || *name == "y" || name.starts_with(char::is_uppercase))
            };
            let (bare, calls): (Vec<&str>, Vec<&str>) = match subject(&clause.members[0]) {
                Some(Expr::Name(name)) => (vec![name], vec![]),
                Some(call) => (vec![], tree::head(call).into_iter().collect()),
                None => (
                    bare.into_iter().filter(is_series).collect(),
                    calls.iter().map(|(name, _)| name.as_str()).collect(),
                ),
            };
            self.series.extend(bare.iter().map(ToString::to_string));
            let is_rule = clause.mentions("n") || clause.mentions("x") || !bare.is_empty();
            let is_own =
                |name: &&str| self.source.entry().is_none() || functions::a_number(name).is_none();
            for key in bare
                .into_iter()
                .chain(calls)
                .filter(is_own)
                .map(|name| self.key(name))
            {
                ruled.extend(is_rule.then(|| key.clone()));
                defined.insert(key);
            }
        }
        if let Some(entry) = self.source.entry() {
            let heads = entry
                .given
                .iter()
                .flat_map(|clause| [clause.left.nodes(), clause.right.nodes()])
                .flatten();
            self.taken
                .extend(heads.filter_map(tree::head).map(str::to_ascii_lowercase));
            self.taken.extend(["a", "f", "l", "y"].map(String::from));
            self.targets.insert("a".into(), "a".into());
        } else {
            self.taken.extend(
                claim
                    .into_iter()
                    .chain(given)
                    .flat_map(called)
                    .map(|(name, _)| name.to_ascii_lowercase()),
            );
            // In `y = 1 + x*y^2` the series has no strict name, and is taken for the sequence at
            // hand.
            if let [only] = Vec::from_iter(&ruled)[..]
                && self.series.contains(only)
            {
                self.targets
                    .extend([only, "a"].map(|key| (key.to_string(), "a".to_string())));
            }
            self.targets.extend(
                defined
                    .iter()
                    .filter(|key| is_strict_name(key) && !self.targets.contains_key(*key))
                    .map(|key| (key.clone(), key.clone()))
                    .collect::<Vec<_>>(),
            );
            self.taken.extend(self.targets.values().cloned());
        }
        for key in defined {
            if !self.targets.contains_key(&key) {
                let name = self.fresh(&key.to_ascii_lowercase());
                self.targets.insert(key, name);
            }
        }
    }

    /// A strict name that is not in use: the preferred one if it can be.
    pub(super) fn fresh(&mut self, preferred: &str) -> String {
        let preferred = if preferred.len() == 1 { preferred } else { "" };
        let name = unused_name(preferred, &self.taken);
        self.taken.insert(name.clone());
        name
    }

    /// Writes a bare `y` as `y(x)`.
    pub(super) fn apply_bare_series(&self, expr: &mut Expr) {
        let is_series =
            |name: &&str| self.series.contains(*name) && self.targets.contains_key(&self.key(name));
        let names: Vec<String> = tree::free_names(expr)
            .into_iter()
            .filter(is_series)
            .map(String::from)
            .collect();
        for name in names {
            // A fault here is one of depth or work, which the next pass meets again and reports.
            let _ = tree::substitute(expr, &[(&name, &Expr::call(&name, Expr::name("x")))]);
        }
    }

    /// Turns `A''(0) = 6` into `a(2) = 6/2`.
    pub(super) fn initial_value_of_series(&mut self, sides: &mut [Expr]) -> Result<(), Mistake> {
        let [left, right] = sides else { return Ok(()) };
        let Some(Expr::Call(name, at)) = subject(left).cloned() else {
            return Ok(());
        };
        let Some(target) = self
            .targets
            .get(&self.key(&name))
            .filter(|_| at == [Expr::constant(0)])
        else {
            return Ok(());
        };
        let order = match &*left {
            Expr::Call(function, arguments) if function == "diff" => {
                tree::small_integer(&arguments[2]).unwrap_or(0)
            }
            _ if self.series.contains(&name) => 0,
            _ => return Ok(()),
        };
        if order > 1 && self.source.entry().is_some() {
            return mistake(
                &name,
                "a higher derivative at 0 depends on the kind of series",
            );
        } else if order > 1 && name != "E" {
            *right = right
                .clone()
                .over(Expr::call("factorial", Expr::constant(order)));
        }
        let sequence = if target == "a" {
            "a".to_string()
        } else {
            self.key(&name)
        };
        self.doubt = self.doubt.take().or_else(|| {
            (sequence == "a").then(|| "the series may be counted from another index".into())
        });
        *left = Expr::call(&sequence, Expr::constant(order));
        Ok(())
    }

    pub(super) fn name_symbols(&mut self, expr: &mut Expr) -> Result<(), Mistake> {
        tree::children_mut(expr)
            .into_iter()
            .try_for_each(|child| self.name_symbols(child))?;
        let Expr::Call(name, arguments) = expr else {
            return Ok(());
        };
        if !is_writers_own(name) {
            return Ok(());
        }
        let shown = if name == SERIES { "A" } else { name.as_str() };
        match (self.tables.has(name), arguments.len()) {
            (true, 2) => return Ok(()),
            (true, _) => {
                return mistake(
                    shown,
                    format!("`{shown}` is a table, and takes two indices"),
                );
            }
            (false, 2) if self.source.is_statement() && !self.defines(name) => {
                return mistake(shown, format!("the table `{shown}` is not defined"));
            }
            (false, 2) if let Some(entry) = self.table_entry(name, arguments)? => {
                *expr = entry;
                return Ok(());
            }
            _ => {}
        }
        let [argument] = arguments.as_slice() else {
            return mistake(
                shown,
                format!(
                    "`{shown}` has {} arguments; a sequence or a series takes one",
                    arguments.len()
                ),
            );
        };
        let is_series = argument.mentions("x");
        match self.targets.get(&self.key(name)) {
            Some(_) if name == "E" && self.source.entry().is_none() => {}
            Some(_)
                if !is_series
                    && self.source.entry().is_some()
                    && self.series.contains(name)
                    && *argument != Expr::constant(0) =>
            {
                return mistake(
                    shown,
                    format!("the series `{shown}` is taken at a point other than 0"),
                );
            }
            Some(target) => {
                let is_value_of_series = self.series.contains(name)
                    && name.starts_with(char::is_uppercase)
                    && !argument.mentions("n");
                *name = if is_series || is_value_of_series && self.source.entry().is_none() {
                    target.to_ascii_uppercase()
                } else {
                    target.clone()
                };
            }
            None => *expr = self.outside_symbol(shown, argument, is_series)?,
        }
        Ok(())
    }

    pub(super) fn add_support(&mut self, clauses: Vec<Equation>) {
        for clause in clauses {
            if !self.support.contains(&clause) {
                self.support.push(clause);
            }
        }
    }

    /// The name of the sequence that starts with these values and then adds its last two terms.
    pub(super) fn fibonacci_like(
        &mut self,
        letter: &str,
        first: u32,
        second: u32,
    ) -> Result<String, Mistake> {
        let key = format!("{first}, {second}, ...");
        let name = match self.targets.get(&key) {
            Some(name) => name.clone(),
            None if self.source.entry().is_some() => letter.to_string(),
            None => self.fresh(letter),
        };
        self.targets.insert(key, name.clone());
        let rule = format!("{name}(n) = {name}(n - 1) + {name}(n - 2) for n >= 2");
        self.add_support(parse::given(&format!(
            "{rule}; {name}(0) = {first}; {name}(1) = {second}"
        ))?);
        Ok(name)
    }
}
