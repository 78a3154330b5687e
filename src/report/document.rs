//! A theorem with a numbered proof, laid out as text, Markdown or LaTeX.

use super::lines::{plain, typeset, width};
use super::syntax::Syntax;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Inequality};

/// The kind of document that explains a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

/// Words are plain text. A formula that comes from a certificate has been parsed.
#[derive(Clone)]
pub enum Piece {
    Words(String),
    /// It is displayed if it is wide.
    Inline(Expr),
    Condition(Inequality),
    Displayed(Claim),
}

impl From<&str> for Piece {
    fn from(words: &str) -> Piece {
        Piece::Words(words.to_string())
    }
}

impl From<String> for Piece {
    fn from(words: String) -> Piece {
        Piece::Words(words)
    }
}

impl From<Expr> for Piece {
    fn from(expr: Expr) -> Piece {
        Piece::Inline(expr)
    }
}

impl From<Claim> for Piece {
    fn from(claim: Claim) -> Piece {
        Piece::Displayed(claim)
    }
}

impl From<Equation> for Piece {
    fn from(equation: Equation) -> Piece {
        Piece::Displayed(Claim::Equation(equation))
    }
}

pub type Paragraph = Vec<Piece>;

pub struct Document {
    /// "Theorem", or what stands in its place.
    pub title: &'static str,
    pub statement: Paragraph,
    pub argument: &'static str,
    pub steps: Vec<Paragraph>,
    pub closing: Paragraph,
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb}
\allowdisplaybreaks
\sloppy
\begin{document}
";

/// A typeset formula that is wider than this, in points, is not set inside a line of words.
const WIDEST_INLINE: f32 = 130.0;
/// The same for any other formula, in characters.
const LONGEST_INLINE: usize = 50;

/// A displayed formula, line by line.
type Lines = Vec<String>;

enum Block {
    Words(String),
    Formulas(Vec<Lines>),
}

/// The kind of document, and the syntax of its formulas.
#[derive(Clone, Copy)]
pub struct Style {
    format: Format,
    syntax: Syntax,
}

impl Style {
    /// By default, formulas are in LaTeX wherever that can be typeset.
    pub fn new(format: Format, syntax: Option<Syntax>) -> Result<Style, String> {
        let syntax = match (format, syntax) {
            (Format::Text, syntax) => syntax.unwrap_or_default(),
            (Format::Latex, Some(syntax)) if syntax != Syntax::Latex => {
                return Err("a LaTeX document takes only --syntax latex".into());
            }
            (_, syntax) => syntax.unwrap_or(Syntax::Latex),
        };
        Ok(Style { format, syntax })
    }

    /// Whether the formulas will be read as mathematics, and not as their source.
    fn is_typeset(self) -> bool {
        self.syntax == Syntax::Latex && self.format != Format::Text
    }

    fn is_wide(self, formula: &str) -> bool {
        if self.is_typeset() {
            width(formula) > WIDEST_INLINE
        } else {
            formula.len() > LONGEST_INLINE
        }
    }

    fn words(self, words: &str) -> String {
        let escaped = |character| match (self.format, character) {
            (Format::Markdown, '\\' | '`' | '*' | '_' | '[' | '<' | '$') => {
                format!("\\{character}")
            }
            (Format::Latex, '#' | '$' | '%' | '&' | '_' | '{' | '}') => format!("\\{character}"),
            (Format::Latex, '^' | '~') => format!("\\{character}{{}}"),
            (Format::Latex, '<' | '>' | '|') => format!("\\({character}\\)"),
            (Format::Latex, '\\') => "\\textbackslash{}".into(),
            _ => character.to_string(),
        };
        words.chars().map(escaped).collect()
    }

    fn inline(self, formula: String) -> Block {
        Block::Words(match self.format {
            Format::Text => formula,
            Format::Markdown if self.is_typeset() => format!("${formula}$"),
            Format::Markdown => format!("`{formula}`"),
            // The braces keep TeX from ending a line inside it.
            Format::Latex => format!("\\({{{formula}}}\\)"),
        })
    }

    /// A formula for another system stays on one line, where a break could end it.
    fn displayed(self, text: String, typeset: impl FnOnce() -> Lines) -> Block {
        Block::Formulas(vec![match self.syntax {
            _ if self.is_typeset() => typeset(),
            Syntax::Holocert => plain::formula(&text),
            _ => vec![text],
        }])
    }

    fn block(self, piece: &Piece) -> Block {
        let syntax = self.syntax;

        match piece {
            Piece::Words(words) => Block::Words(self.words(words)),
            Piece::Inline(expr) if !self.is_wide(&syntax.expr(expr)) => {
                self.inline(syntax.expr(expr))
            }
            Piece::Condition(condition) => self.inline(syntax.inequality(condition)),
            Piece::Inline(expr) => self.displayed(syntax.expr(expr), || typeset::expr(expr)),
            Piece::Displayed(claim) => {
                self.displayed(syntax.claim(claim), || typeset::claim(claim))
            }
        }
    }

    /// Words and formulas by turns.
    fn blocks(self, pieces: &Paragraph) -> Vec<Block> {
        let mut blocks = vec![];
        for piece in pieces {
            match (blocks.last_mut(), self.block(piece)) {
                (Some(Block::Words(words)), Block::Words(more)) => words.push_str(&more),
                (Some(Block::Formulas(formulas)), Block::Formulas(more)) => formulas.extend(more),
                (_, block) => blocks.push(block),
            }
        }
        blocks
    }

    fn paragraph(self, pieces: &Paragraph, indent: &str) -> String {
        let mut texts = vec![];
        // A display takes its punctuation from what follows it, so the end comes first.
        let mut stop = ".";
        for block in self.blocks(pieces).iter().rev() {
            match block {
                Block::Words(words) => {
                    let words = words.trim();
                    stop = match words.chars().next() {
                        Some(',') => ",",
                        Some(first) if first.is_lowercase() => "",
                        _ => ".",
                    };
                    texts.push(words.trim_start_matches([',', '.', ' ']).to_string());
                }
                Block::Formulas(formulas) => texts.push(self.display(formulas, stop)),
            }
        }
        texts.retain(|text| !text.is_empty());
        texts.reverse();
        let gap = match self.format {
            Format::Markdown => "\n\n",
            Format::Text | Format::Latex => "\n",
        };
        indented(&texts.join(gap), indent)
    }

    /// Formulas that follow one another, and the punctuation after the last.
    fn display(self, formulas: &[Lines], stop: &str) -> String {
        let joined = |start: &str, between_lines: &str, between_formulas: &str| {
            let formula = |lines: &Lines| start.to_string() + &lines.join(between_lines);
            Vec::from_iter(formulas.iter().map(formula)).join(between_formulas)
        };
        let is_broken = formulas.iter().any(|lines| lines.len() > 1);
        let is_one_line = formulas.len() == 1 && !is_broken;
        let centred = || joined("", "", ", \\\\\n") + stop;
        // After the mark of alignment, a bare minus sign would be spaced as a subtraction.
        let aligned = || joined("&", " \\\\\n&\\quad ", ", \\\\\n").replace("&-", "&{-}") + stop;
        match self.format {
            Format::Text => joined("    ", "\n      ", "\n"),
            Format::Markdown if !self.is_typeset() => {
                format!("```text\n{}\n```", joined("", "\n  ", "\n"))
            }
            Format::Markdown if is_one_line => format!("```math\n{}\n```", centred()),
            Format::Markdown => format!("```math\n{}\n```", environment("aligned", &aligned())),
            Format::Latex if is_one_line => format!("\\[ {} \\]", centred()),
            Format::Latex if is_broken => environment("align*", &aligned()),
            Format::Latex => environment("gather*", &centred()),
        }
    }
}

fn environment(name: &str, body: &str) -> String {
    format!("\\begin{{{name}}}\n{body}\n\\end{{{name}}}")
}

/// Indents each line but the first, unless it is blank.
fn indented(text: &str, indent: &str) -> String {
    let line = |(position, line): (usize, &str)| {
        let is_flush = position == 0 || line.is_empty();
        format!("{}{line}", if is_flush { "" } else { indent })
    };
    Vec::from_iter(text.lines().enumerate().map(line)).join("\n")
}

impl Document {
    pub fn render(&self, style: Style) -> String {
        let Document {
            title, argument, ..
        } = self;
        let format = style.format;
        let (statement, closing) = (
            style.paragraph(&self.statement, ""),
            style.paragraph(&self.closing, ""),
        );
        let step = |(pieces, number): (&Paragraph, usize)| {
            let label = if format == Format::Latex {
                "\\item ".to_string()
            } else {
                format!("{number}. ")
            };
            format!(
                "{label}{}",
                style.paragraph(pieces, &" ".repeat(label.len()))
            )
        };
        let steps = self
            .steps
            .iter()
            .zip(1..)
            .map(step)
            .collect::<Vec<_>>()
            .join("\n\n");
        match format {
            Format::Text => {
                format!("{title}. {statement}\n\n{argument}.\n\n{steps}\n\n{closing}\n")
            }
            Format::Markdown => {
                format!("**{title}.** {statement}\n\n*{argument}.*\n\n{steps}\n\n{closing}\n")
            }
            Format::Latex => format!(
                "{PREAMBLE}\\noindent\\textbf{{{title}.}} \
                 {statement}\n\n\\medskip\\noindent\\textit{{{argument}.}}\n\
                 \\begin{{enumerate}}\n{steps}\n\\end{{enumerate}}\n{closing}\n\\end{{document}}\n"
            ),
        }
    }
}
