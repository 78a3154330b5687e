//! Turns the equations of one line into a definition of the table, if they give its listed terms.

use std::collections::BTreeMap;

use malachite::Rational;

use super::layout::{Layout, clause};
use crate::audit::entry::candidate::together;
use crate::audit::entry::listing::Listing;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::tables::Place;
use crate::checker::meaning::value::{Terms, value};
use crate::formats::explicit::sequences_of;
use crate::input::formula::{Reading, tree};
use crate::write::linear::{Order, linear};

/// At most this many runs are taken from the listed terms, as initial values.
const FIRST_RUNS: i64 = 3;
/// The line must give at least this many further terms.
const LEAST_TESTED: usize = 9;

/// One equation of a line, as `a(n, k) = right`.
pub struct Part {
    /// Which equation of the line it is.
    pub position: usize,
    right: Expr,
    helpers: Vec<Equation>,
    /// A form that is 0 at just the places that it speaks of, if they lie on a line.
    line: Option<Linear>,
    /// Forms that its stated range makes at least 0.
    range: Vec<Linear>,
}

impl Part {
    pub fn read(position: usize, reading: &Reading) -> Option<Part> {
        let (Claim::Equation(equation) | Claim::OnRegion(equation, _)) = &reading.claim else {
            return None;
        };
        let (_, indices) = equation.left.as_entry().filter(|(name, _)| *name == "a")?;
        let is_plain = reading.condition.is_none() && reading.letters.is_none();
        is_plain.then_some(())?;
        // The first index that is a new letter and a shift gives that letter its value.
        let (mut values, mut line) = (Substitution::default(), None);
        for (index, name) in indices.into_iter().zip(["n", "k"]) {
            let form = linear_form(index).filter(Linear::is_integer)?;
            let own = Linear::variable(name);
            let is_known = |letter: &String| values.integers.contains_key(letter);
            match Vec::from_iter(&form.slopes)[..] {
                [(letter, slope)] if *slope == 1 && !is_known(letter) => {
                    values
                        .integers
                        .insert(letter.clone(), own.plus(-&form.constant));
                }
                _ if form.slopes.keys().all(is_known) && line.is_none() => {
                    line = Some(own.minus(&values.apply(&form)));
                }
                _ => return None,
            }
        }
        let letters = &values.integers;
        let written = Vec::from_iter(
            letters
                .values()
                .map(|form| linear(form, Order::PositiveFirst)),
        );
        let pairs = Vec::from_iter(letters.keys().map(String::as_str).zip(&written));
        let mut right = tree::instance(&equation.right, &pairs).ok()?;
        tree::tidy(&mut right);
        tree::rebind(&mut right, &mut vec!["k".into()]).ok()?;
        let stated = Polyhedron::read(&reading.declared).ok()?.constraints;
        let is_own = |form: &&Linear| form.slopes.keys().all(|name| letters.contains_key(name));
        Some(Part {
            position,
            right,
            helpers: reading.helpers.clone(),
            line,
            range: stated
                .iter()
                .filter(is_own)
                .map(|form| values.apply(form))
                .collect(),
        })
    }

    fn is_edge(&self, edge: &Linear) -> bool {
        let line = self.line.as_ref();
        line.is_some_and(|line| line == edge || *line == edge.times(-1))
    }
}

/// The listed terms as the table, beside the sequences that a line uses.
struct AsListed<'a> {
    layout: Layout,
    entries: BTreeMap<Place, &'a Rational>,
    helpers: &'a Sequences,
}

impl Terms for AsListed<'_> {
    fn term(&self, name: &str, index: i64) -> Result<Scalar> {
        self.helpers.term(name, index)
    }

    fn entry(&self, table: &str, place: Place) -> Result<Scalar> {
        if table != "a" {
            return self.helpers.entry(table, place);
        }
        let is_beside_row = !self.layout.is_array() && place[0] >= self.layout.first[0];
        match self.entries.get(&place) {
            Some(&term) => Ok(term.clone().into()),
            None if is_beside_row => Ok(Scalar::zero()),
            None => fail!("the table has no such entry"),
        }
    }

    fn generating_series(&self, name: &str, width: i64) -> Result<Series> {
        self.helpers.generating_series(name, width)
    }

    fn has_list(&self) -> bool {
        self.helpers.has_list()
    }
}

/// A definition, its layout, and the equations of the line that it is made of.
pub struct Defined {
    pub given: Vec<Equation>,
    pub layout: Layout,
    pub parts: Vec<usize>,
}

/// The first rule among the parts that gives the listed terms in some layout, with their edges.
pub fn defined(parts: &[Part], plain: Layout, listing: &Listing) -> Option<Defined> {
    let mut rules = parts
        .iter()
        .filter(|part| part.line.is_none() && !part.right.is_zero());
    rules.find_map(|rule| {
        let on_lines = parts.iter().filter(|part| part.line.is_some());
        let helpers = on_lines.fold(rule.helpers.clone(), |all, part| {
            together(&all, &part.helpers)
        });
        let sequences = sequences_of(&helpers).ok()?;
        plain.all().into_iter().find_map(|layout| {
            let edge = |form: Linear| parts.iter().find(|part| part.is_edge(&form));
            let plan = Plan {
                layout,
                rule,
                edges: layout.own_edges().map(edge),
            };
            let first_runs = plan.first_runs(&sequences, listing)?;
            let given = together(&plan.clauses(first_runs, listing)?, &helpers);
            let used = plan.edges.into_iter().flatten().chain([rule]);
            reproduces(&given, layout, listing).then(|| Defined {
                given,
                layout,
                parts: used.map(|part| part.position).collect(),
            })
        })
    })
}

/// A rule for the inside of the table. It also holds on each edge that has no part of its own.
struct Plan<'a> {
    layout: Layout,
    rule: &'a Part,
    edges: [Option<&'a Part>; 2],
}

impl Plan<'_> {
    /// Each part, and the forms that are at least 0 where it holds.
    fn pieces(&self) -> Vec<(&Part, Vec<Linear>)> {
        let mut inside = self.layout.own_edges();
        let mut pieces = vec![];
        for (side, edge) in self.edges.into_iter().enumerate() {
            let Some(edge) = edge else { continue };
            let on_edge = inside[side].times(-1);
            pieces.push((edge, [&inside[..], &[on_edge]].concat()));
            inside[side] = inside[side].plus(-1);
        }
        pieces.push((self.rule, inside.into()));
        pieces
    }

    /// How many runs come before those on which every part gives the listed terms.
    fn first_runs(&self, helpers: &Sequences, listing: &Listing) -> Option<i64> {
        let listed = || self.layout.places().zip(&listing.terms);
        let terms = AsListed {
            layout: self.layout,
            entries: listed().map(|((_, place), term)| (place, term)).collect(),
            helpers,
        };
        let pieces =
            Vec::from_iter(self.pieces().into_iter().map(|(part, forms)| {
                (part, plane().with(forms), plane().with(part.range.clone()))
            }));
        let (mut first_runs, mut tested) = (0, 0);
        for ((run, [row, column]), term) in listed() {
            let point = [("n", row), ("k", column)];
            let (part, _, range) = pieces.iter().find(|(_, piece, _)| piece.contains(&point))?;
            let given = value(&terms, &part.right, &point).ok();
            if range.contains(&point)
                && given.is_some_and(|given| given.as_constant() == Some(term))
            {
                tested += 1;
            } else if run < FIRST_RUNS && (run == 0 || !self.layout.is_array()) {
                (first_runs, tested) = (run + 1, 0);
            } else {
                return None;
            }
        }
        (tested >= LEAST_TESTED).then_some(first_runs)
    }

    fn clauses(&self, first_runs: i64, listing: &Listing) -> Option<Vec<Equation>> {
        let [run, _] = self
            .layout
            .coordinates([&Expr::name("n"), &Expr::name("k")]);
        let is_later = linear_form(&run)?.plus(-first_runs);
        let mut clauses = vec![];
        for (part, forms) in self.pieces().into_iter().rev() {
            let region =
                crate::prove::pruned(&plane().with(forms).with([is_later.clone()])).ok()?;
            // Past the listed terms too, a part is used only where its writer says that it holds.
            let is_stated = region.lies_in(&plane().with(part.range.clone())).ok()?;
            is_stated.then_some(())?;
            clauses.push(clause(part.right.clone(), &region.constraints));
        }
        let first = self.layout.places().zip(&listing.terms);
        let first = first.take_while(|((run, _), _)| *run < first_runs);
        let value = |((_, [n, k]), term): ((i64, Place), &Rational)| {
            format!("; a(n, k) = {term} for n = {n}, k = {k}")
        };
        clauses.extend(self.layout.zeros());
        parse::given(&(joined(&clauses, "; ") + &String::from_iter(first.map(value)))).ok()
    }
}

fn plane() -> Polyhedron {
    Polyhedron {
        variables: ["n", "k"].map(String::from).into(),
        constraints: vec![],
    }
}

fn reproduces(given: &[Equation], layout: Layout, listing: &Listing) -> bool {
    let Ok(sequences) = sequences_of(given) else {
        return false;
    };
    layout
        .places()
        .zip(&listing.terms)
        .all(|((_, place), term)| {
            let entry = sequences.entry("a", place);
            entry.is_ok_and(|entry| entry.as_constant() == Some(term))
        })
}
