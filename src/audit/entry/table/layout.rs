//! Which entry of a table each listed term is.
//!
//! The terms come in runs that grow: the rows of a triangle, or the antidiagonals of an array. The
//! coordinates of a term are its run and its position in that, both counted from 0.

use crate::audit::entry::listing::{Listing, value};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::tables::Place;
use crate::formats::tables::bound_on;
use crate::input::corpus::Entry;
use crate::input::formula::{Form, tree};
use crate::write::linear::{Order, linear};

/// The rows of an irregular triangle may grow by up to this many entries.
const LARGEST_GROWTH: i64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Runs {
    /// Each has this many entries more than the one before.
    Rows { growth: i64 },
    /// Each starts in the first row of an array.
    Falling,
    /// Each starts in its first column.
    Rising,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    runs: Runs,
    /// The indices of the first term.
    pub first: Place,
}

fn tidied(mut expr: Expr) -> Expr {
    tree::tidy(&mut expr);
    expr
}

impl Layout {
    /// The triangle of an entry that is not at hand.
    pub const PASCAL: Layout = Layout {
        runs: Runs::Rows { growth: 1 },
        first: [0, 0],
    };

    /// What the keywords, the offset and the name suggest, if the entry is a table.
    pub fn of(entry: &Entry, offset: i64) -> Option<Layout> {
        let has_keyword = |word: &str| entry.keywords.split(',').any(|own| own.trim() == word);
        let name = entry.title.text.to_lowercase();
        let runs = if has_keyword("tabf") {
            Runs::Rows { growth: 2 }
        } else if !has_keyword("tabl") {
            return None;
        } else if !name.contains("antidiagonals") || name.starts_with("triang") {
            Runs::Rows { growth: 1 }
        } else if name.contains("ascending") || name.contains("upward") {
            Runs::Rising
        } else {
            Runs::Falling
        };
        let column = i64::from(offset == 1 && !name.replace(' ', "").contains("0<=k"));
        Some(Layout {
            runs,
            first: [offset, column],
        })
    }

    /// This one, and then the others that a writer may use for the same terms.
    pub fn all(self) -> Vec<Layout> {
        let mut runs = vec![self.runs];
        if self.growth() == 1 {
            runs.extend([Runs::Rows { growth: 1 }, Runs::Falling, Runs::Rising]);
        } else {
            runs.extend((3..=LARGEST_GROWTH).map(|growth| Runs::Rows { growth }));
        }
        let [row, _] = self.first;
        let firsts = [
            self.first,
            [row, 0],
            [row, 1],
            [row, row],
            [0, 0],
            [1, 1],
            [1, 0],
            [0, 1],
        ];
        let mut all = vec![];
        for layout in runs
            .into_iter()
            .flat_map(|runs| firsts.map(|first| Layout { runs, first }))
        {
            if !all.contains(&layout) {
                all.push(layout);
            }
        }
        all
    }

    pub fn growth(self) -> i64 {
        match self.runs {
            Runs::Rows { growth } => growth,
            Runs::Falling | Runs::Rising => 1,
        }
    }

    pub fn is_array(self) -> bool {
        !matches!(self.runs, Runs::Rows { .. })
    }

    pub fn form(self) -> Form {
        let [row, column] = self.first;
        let is_triangle = self.runs == Runs::Rows { growth: 1 } && (0..=row).contains(&column);
        if is_triangle {
            Form::Triangle
        } else {
            Form::Array
        }
    }

    /// The run and the place of each term in turn.
    pub fn places(self) -> impl Iterator<Item = (i64, Place)> {
        let [row, column] = self.first;
        let place = move |run: i64, position: i64| match self.runs {
            Runs::Rows { .. } => [row + run, column + position],
            Runs::Falling => [row + position, column + run - position],
            Runs::Rising => [row + run - position, column + position],
        };
        (0..).flat_map(move |run| (0..=self.growth() * run).map(move |at| (run, place(run, at))))
    }

    pub fn coordinates(self, indices: [&Expr; 2]) -> [Expr; 2] {
        let [down, across] = [0, 1].map(|at| indices[at].clone().shifted(-self.first[at]));
        match self.runs {
            Runs::Rows { .. } => [down, across],
            Runs::Falling => [down.clone().plus(across), down],
            Runs::Rising => [down.plus(across.clone()), across],
        }
    }

    pub fn indices(self, [run, position]: [Expr; 2]) -> [Expr; 2] {
        let [down, across] = match self.runs {
            Runs::Rows { .. } => [run, position],
            Runs::Falling => [position.clone(), run.minus(position)],
            Runs::Rising => [run.minus(position.clone()), position],
        };
        [down.shifted(self.first[0]), across.shifted(self.first[1])].map(tidied)
    }

    /// The indices of the term as far from the end of its run as this one is from the start.
    pub fn mirrored(self, indices: [&Expr; 2]) -> [Expr; 2] {
        let [run, position] = self.coordinates(indices);
        let last = Expr::constant(self.growth()).times(run.clone());
        self.indices([run, last.minus(position)])
    }

    /// The two forms that are at least 0 inside the table, and 0 on its edges.
    pub fn edges(self, [row, column]: [&Linear; 2]) -> [Linear; 2] {
        let (down, across) = (row.plus(-self.first[0]), column.plus(-self.first[1]));
        match self.runs {
            Runs::Rows { growth } => [across.clone(), down.times(growth).minus(&across)],
            Runs::Falling | Runs::Rising => [across, down],
        }
    }

    pub fn contains(self, place: Place) -> bool {
        let edges = self.edges(place.map(Linear::number).each_ref());
        edges.iter().all(|edge| edge.constant >= 0)
    }

    /// Those forms in n and k.
    pub fn own_edges(self) -> [Linear; 2] {
        self.edges([&Linear::variable("n"), &Linear::variable("k")])
    }

    /// The index of the last column in row n of a triangle.
    pub fn last_column(self) -> Expr {
        let last = self.own_edges()[1].add(1, &Linear::variable("k"));
        linear(&last, Order::PositiveFirst)
    }

    /// Beside each row of a triangle there are zeros, as its recurrences assume.
    pub fn zeros(self) -> Vec<Equation> {
        let rows = Linear::variable("n").plus(-self.first[0]);
        let beyond =
            |edge: Linear| clause(Expr::constant(0), &[rows.clone(), edge.times(-1).plus(-1)]);
        let edges = self.own_edges().into_iter().filter(|_| !self.is_array());
        edges.map(beyond).collect()
    }

    /// A given that has the listed terms as the table, and defines no more.
    pub fn listed(self, listing: &Listing) -> Vec<Equation> {
        let [run, position] = self.coordinates([&Expr::name("n"), &Expr::name("k")]);
        let (run, position) = (tidied(run), tidied(position));
        let before = match self.growth() {
            1 => "p*(p + 1)/2".into(),
            growth => format!("{growth}*p*(p - 1)/2 + p"),
        };
        let index = tree::template(&format!("{before} + q"), &[&run, &position]);
        let entries = index.map(|index| clause(Expr::call("u", index), &self.own_edges()));
        let terms = (0..).zip(&listing.terms);
        let terms = terms.map(|(index, term)| value("u", index, term.clone()));
        entries
            .into_iter()
            .chain(self.zeros())
            .chain(terms)
            .collect()
    }
}

/// `a(n, k) = right`, where the forms are at least 0.
pub fn clause(right: Expr, forms: &[Linear]) -> Equation {
    let left = Expr::Call("a".into(), vec![Expr::name("n"), Expr::name("k")]);
    let letter = |form: &Linear| {
        if form.slopes.contains_key("k") {
            "k"
        } else {
            "n"
        }
    };
    Equation {
        on: forms
            .iter()
            .map(|form| bound_on(letter(form), form))
            .collect(),
        ..Equation::new(left, right)
    }
}
