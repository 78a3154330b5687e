//! How wide TeX will set the mathematics that we write, in points of 10-point Computer Modern.
//! Where it must guess, it guesses high.

use std::iter::Peekable;
use std::str::Chars;

/// The size of a script beside that of its base, with room for the wider letters of small type.
const SCRIPT: f32 = 0.8;

pub fn width(latex: &str) -> f32 {
    Reader(latex.chars().peekable()).group(Spacing::Wide)
}

/// TeX sets no space round the operators in a script.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Wide,
    Tight,
}

struct Reader<'a>(Peekable<Chars<'a>>);

impl Reader<'_> {
    /// Reads to the end of the text, or through the next closing brace.
    fn group(&mut self, spacing: Spacing) -> f32 {
        let mut total = 0.0;
        while self.0.next_if_eq(&'}').is_none() && self.0.peek().is_some() {
            total += self.item(spacing);
        }
        total
    }

    fn item(&mut self, spacing: Spacing) -> f32 {
        match self.0.next() {
            Some('{') => self.group(spacing),
            Some('\\') => self.command(spacing),
            Some('^' | '_') => {
                let first = self.item(Spacing::Tight);
                let is_stacked = self.0.next_if(|mark| matches!(mark, '^' | '_')).is_some();
                let second = if is_stacked {
                    self.item(Spacing::Tight)
                } else {
                    0.0
                };
                0.5 + SCRIPT * first.max(second)
            }
            Some('+' | '-' | '=') if spacing == Spacing::Tight => 7.8,
            Some(character) => of_character(character),
            None => 0.0,
        }
    }

    fn command(&mut self, spacing: Spacing) -> f32 {
        let name = String::from_iter(std::iter::from_fn(|| {
            self.0.next_if(char::is_ascii_alphabetic)
        }));
        match name.as_str() {
            "" if self.0.next() == Some(',') => 1.7,
            "" => 3.6,
            "frac" => 4.0 + self.item(spacing).max(self.item(spacing)),
            "binom" => 15.0 + self.item(spacing).max(self.item(spacing)),
            "mathit" | "mathbf" | "operatorname" | "text" => 3.4,
            "left" | "right" | "biggl" | "biggr" => 5.0,
            "sum" | "prod" | "int" | "ge" | "le" | "in" | "times" => 13.4,
            "sqrt" | "quad" => 10.0,
            "pmod" => 50.0,
            _ => 7.3,
        }
    }
}

fn of_character(character: char) -> f32 {
    match character {
        ' ' => 0.0,
        '!' | '\'' | '[' | ']' => 2.8,
        '(' | ')' | 'i' | 'l' | 't' => 3.9,
        ',' | ';' | '/' | '0'..='9' => 5.0,
        'a'..='e' | 'g' | 'j' | 'k' | 'o'..='s' | 'v' | 'y' | 'z' => 5.5,
        'f' | 'h' | 'n' | 'u' | 'x' => 6.0,
        'M' | 'W' => 10.9,
        '+' | '-' => 12.3,
        '=' => 13.4,
        _ => 8.8,
    }
}
