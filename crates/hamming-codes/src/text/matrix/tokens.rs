//! Cuts a line of a matrix into brackets and entries.

use gf2m::Extension;

use super::entry::{Cursor, Entry, Kind, Spelling, size_of};
use crate::text::abridged;

#[derive(Clone, Copy, Debug)]
pub(super) enum Token<'a> {
    Open,
    Close,
    Semicolon,
    /// One entry, or a run of them, with its text.
    Entries(&'a str, Entries<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Entries<'a> {
    One(Entry<'a>),
    /// One entry for each of these digits.
    Run(&'a str),
}

impl<'a> Entries<'a> {
    pub(super) fn each(self, spelling: Spelling) -> impl Iterator<Item = Entry<'a>> {
        let (one, digits) = match self {
            Self::One(entry) => (Some(entry), ""),
            Self::Run(digits) => (None, digits),
        };
        let entry =
            move |digit| Entry { value: spelling.integer(digit), kind: Kind::Integer(digit) };
        one.into_iter().chain(digits.bytes().map(|digit| u64::from(digit - b'0')).map(entry))
    }
}

/// The tokens of a line. It ends after an error.
pub(super) struct Tokens<'a>(Cursor<'a>);

pub(super) fn is_separator(c: char) -> bool {
    // SageMath draws tall brackets in pieces.
    c.is_whitespace()
        || ('⎛'..='⎦').contains(&c)
        || matches!(c, ',' | ';' | '"' | '\'' | '|' | '>' | '\u{feff}' | '\x1a')
}

fn ends_entry(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| is_separator(c) || matches!(c, '[' | ']' | ')' | '}'))
}

impl<'a> Tokens<'a> {
    pub(super) fn new(line: &'a str, spelling: Spelling) -> Self {
        Self(Cursor { rest: line, spelling })
    }

    /// The entry that is the whole of a text.
    pub(super) fn only_entry(text: &'a str, spelling: Spelling) -> Option<Entry<'a>> {
        let mut cursor = Cursor { rest: text, spelling };
        cursor.entry().filter(|_| cursor.rest.is_empty())
    }

    fn entries(&mut self) -> Option<Entries<'a>> {
        let Self(cursor) = self;
        let start = cursor.rest;
        let digits = cursor.digits();
        if cursor.spelling.has_runs && digits.len() > 1 && ends_entry(cursor.rest) {
            return Some(Entries::Run(digits));
        }
        cursor.rest = start;
        cursor.entry().filter(|_| ends_entry(cursor.rest)).map(Entries::One)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.eat_while(|c| is_separator(c) && c != ';');
        let start = self.0.rest;
        let eaten = |rest: &str| &start[..start.len() - rest.len()];
        let token = if start.is_empty() {
            return None;
        } else if self.0.eat(";") {
            Some(Token::Semicolon)
        } else if self.0.eat("[") || self.0.eat("(") || self.0.eat("{") {
            Some(Token::Open)
        } else if self.0.eat("]") || self.0.eat(")") || self.0.eat("}") {
            Some(Token::Close)
        } else {
            self.entries().map(|entries| Token::Entries(eaten(self.0.rest), entries))
        };
        Some(token.ok_or_else(|| {
            self.0.eat_while(|c| !is_separator(c));
            explain(eaten(std::mem::take(&mut self.0.rest)), self.0.spelling.field)
        }))
    }
}

fn explain(bad: &str, field: Extension) -> String {
    if bad.contains(['.', 'E', 'e']) && bad.parse::<f64>().is_ok() {
        let bad = abridged(bad);
        format!("{bad:?} is a rounded number: a spreadsheet must keep the digits as text")
    } else {
        outside(bad, field)
    }
}

pub(super) fn outside(entry: &str, field: Extension) -> String {
    let (entry, size, greatest) = (abridged(entry), size_of(field), field.order());
    match field.prime_degree() {
        _ if size == 4 => {
            format!("{entry:?} is not in F4: write 0 1 2 3, or 0, 1, w and w^2 or w + 1")
        }
        1 => format!("{entry:?} is not in GF({size}): write an integer from 0 to {greatest}"),
        degree => format!(
            "{entry:?} is not in GF({size}): write an integer from 0 to {greatest}, a power of the \
             generator, or a polynomial in it of degree below {degree}"
        ),
    }
}
