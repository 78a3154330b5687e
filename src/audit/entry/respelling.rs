//! Chooses the words in which a line is read: its own, or a guess that the listed terms bear out.

use super::library::Wanted;
use super::reader::{Reader, View};
use super::screen::Fit;
use super::spelling::alias::{self, OfTable};
use super::spelling::transforms::Transform;
use super::spelling::{self, Guess, Starts, phrases};
use super::table::Layout;

pub struct Words {
    pub text: String,
    pub kind: Kind,
}

pub enum Kind {
    /// The line's own, or all but.
    Own,
    /// With `a` for a letter that may be the entry's own.
    Alias,
    /// With a formula for a transform. The note says what was assumed.
    Transform(String),
    /// With a formula for other words, which the line goes on to explain.
    Guess(String),
}

/// How a text fares on the listed terms.
#[derive(Default)]
struct Standing {
    /// Two for each equation that holds, and one for each that holds from some index on.
    score: usize,
    is_refutable: bool,
}

impl Reader<'_> {
    pub(super) fn words(&self, position: usize) -> &Words {
        self.words[position].get_or_init(|| {
            let own = self.with_own_letter(position);
            self.guessed(&own.text, position).unwrap_or(own)
        })
    }

    pub(super) fn with_own_letter(&self, position: usize) -> Words {
        let (line, name) = (
            &self.formulas[position].line.text,
            &self.formulas[0].line.text,
        );
        let lines = || Vec::from_iter(self.formulas.iter().map(|own| own.line.text.as_str()));
        let (text, kind) = match self.view {
            View::Sequence => {
                match alias::declared(name).and_then(|own| alias::respelled(line, own, 1)) {
                    Some(text) => (text, Kind::Alias),
                    None => (line.clone(), Kind::Own),
                }
            }
            View::Table(_) => match alias::of_table(line, &lines(), self.number) {
                OfTable::Sure(text) | OfTable::Guessed(text) if position == 0 => {
                    (alias::table_name(&text), Kind::Own)
                }
                OfTable::Sure(text) => (text, Kind::Own),
                OfTable::Guessed(text) => (text, Kind::Alias),
            },
        };
        Words { text, kind }
    }

    fn guessed(&self, line: &str, position: usize) -> Option<Words> {
        let depth = self.depth.checked_sub(1);
        // The entries that are known without being at hand start at 0.
        let offset_of = |number| {
            depth
                .and_then(|depth| self.library.offset(number, depth))
                .unwrap_or(0)
        };
        let layout_of = |number| {
            let layout = depth.and_then(|depth| self.library.layout(number, depth));
            layout.unwrap_or(Layout::PASCAL)
        };
        let starts = Starts {
            offset: self.listing.offset,
            layout: self.view.layout(),
            offset_of: &offset_of,
            layout_of: &layout_of,
        };
        if let Some(transform) = Transform::read(line) {
            let guesses = transform.guesses(&starts);
            let Guess { text, note } = self
                .best(&guesses, 1, position)
                .or(guesses.first())?
                .clone();
            return Some(Words {
                text,
                kind: Kind::Transform(note),
            });
        }
        let guesses = spelling::guesses(line, &starts);
        guesses.first()?;
        if let Some(Guess { text, note }) = phrases::with_stated_offset(line, starts.offset) {
            return Some(Words {
                text,
                kind: Kind::Guess(note),
            });
        }
        let own = self.standing(line, position);
        (!own.is_refutable).then_some(())?;
        let Guess { text, note } = self.best(&guesses, own.score, position)?.clone();
        Some(Words {
            text,
            kind: Kind::Guess(note),
        })
    }

    /// The first guess that adds an equation which holds throughout, or else the best above `score`.
    fn best<'g>(&self, guesses: &'g [Guess], score: usize, position: usize) -> Option<&'g Guess> {
        let mut best = None;
        for guess in guesses {
            match self.standing(&guess.text, position).score {
                own if own > score && own % 2 == 0 => return Some(guess),
                own if own > score => best = best.or(Some(guess)),
                _ => {}
            }
        }
        best
    }

    fn standing(&self, text: &str, position: usize) -> Standing {
        let mut standing = Standing::default();
        let Ok(published) = self.parse(text, position) else {
            return standing;
        };
        for part in 0..published.parts() {
            let readings = self.plain_readings(
                &published,
                (position, part),
                &self.listed,
                Wanted::Definition,
            );
            let chosen = readings.and_then(|all| {
                self.budget
                    .start()
                    .run(|| self.choose(all, &self.listed, None))
            });
            let Some(candidate) = chosen.ok().filter(|candidate| !candidate.is_value()) else {
                continue;
            };
            match candidate.fit {
                Fit::Holds { after_failure, .. } => {
                    standing.score += 2 - usize::from(after_failure)
                }
                Fit::Fails { .. } => standing.is_refutable |= candidate.doubt.is_none(),
                Fit::Undefined(_) | Fit::Untested(_) | Fit::Outside => {}
            }
        }
        standing
    }
}
