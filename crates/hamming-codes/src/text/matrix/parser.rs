//! Reads a text as the rows of one form.

use gf2m::Symbol;

use super::entry::{Entry, Kind, Spelling, size_of, subfield_generator};
use super::layout::{self, Group};
use super::meaning::Meaning;
use super::notation::{self, Line};
use super::tokens::{self, Entries, Token, Tokens};
use super::{Attempt, RowForm, title};
use crate::CodeError;
use crate::algebra::echelon::{MAX_COLUMNS, MAX_ROWS};
use crate::text::abridged;

/// A spreadsheet keeps this many digits of a number, and makes the rest 0.
const SPREADSHEET_DIGITS: usize = 15;

/// Reads the lines. What does not suit the field is noted and passed, so that the rows are still measured.
pub(super) fn attempt(lines: &[Line], meaning: &Meaning, form: RowForm, has_runs: bool) -> Attempt {
    let mut parser = Parser {
        columns: form.columns,
        spelling: Spelling::new(form.field, has_runs),
        meaning: meaning.clone(),
        groups: Vec::new(),
        group: Group::default(),
        line: 0,
        depth: 0,
        opened_on: 0,
        generator_name: None,
        digits: DigitsSeen::default(),
        is_numbers: has_runs,
        is_gf_call: false,
        fault: None,
    };
    let rows = parser.take_lines(lines.to_vec());
    if let Err(cause) = &rows {
        parser.note_fault(|| cause.clone());
    }
    Attempt {
        has_several_columns: parser.groups.iter().any(|group| group.entries.len() > 1),
        rows: rows.and_then(|factor| parser.rows(factor)),
        fault: parser.fault,
        meaning: parser.meaning,
    }
}

struct Parser {
    columns: usize,
    spelling: Spelling,
    meaning: Meaning,
    groups: Vec<Group>,
    /// The group and the line that are being read.
    group: Group,
    line: usize,
    /// How many brackets are open, and the line of the outermost.
    depth: usize,
    opened_on: usize,
    /// What the file calls the generator. Its integer counts as a name, so a stray word among
    /// integers is caught.
    generator_name: Option<String>,
    digits: DigitsSeen,
    /// Whether each row so far is one run of digits, which a spreadsheet would take for a number.
    is_numbers: bool,
    /// Whether the rows stand in MATLAB's `gf(…, m)`.
    is_gf_call: bool,
    fault: Option<String>,
}

#[derive(Default)]
struct DigitsSeen {
    runs: bool,
    single_entries: bool,
}

impl Parser {
    fn note_fault(&mut self, cause: impl FnOnce() -> String) {
        self.fault.get_or_insert_with(|| format!("line {}: {}", self.line, cause()));
    }

    /// Returns the factor that the matrix is written with.
    fn take_lines(&mut self, mut lines: Vec<Line>) -> Result<Symbol, String> {
        notation::rewrite_latex(&mut lines, self.spelling);
        if self.spelling.is_quaternary() {
            notation::rewrite_letters(&mut lines);
        }
        self.spelling.has_bare_exponents =
            notation::has_bare_exponents(&lines, self.spelling.field);
        let factor = self.take_factors(&mut lines);
        if let Some(doubt) = notation::drop_labels(&mut lines, self.columns, self.spelling) {
            self.meaning.doubt(doubt);
        }
        for Line { number, text } in &lines {
            self.line = *number;
            self.take_line(text)?;
        }
        Ok(factor)
    }

    /// Takes out the `*Z(3)^0` by which GAP brings a matrix, or each of its rows, into a field.
    fn take_factors(&mut self, lines: &mut [Line]) -> Symbol {
        let (field, mut common) = (self.spelling.field, None);
        for line in lines {
            self.line = line.number;
            for factor in notation::remove_factors(&mut line.text) {
                let value = if factor.starts_with("One(") {
                    self.take_meaning(&factor);
                    Some(Symbol::ONE)
                } else {
                    Tokens::only_entry(&factor, self.spelling).and_then(|entry| entry.value)
                };
                match value {
                    None => self.note_fault(|| tokens::outside(&factor, field)),
                    Some(value) if *common.get_or_insert(value) == value => {}
                    Some(_) => self.note_fault(|| "the rows have different factors".to_owned()),
                }
            }
        }
        self.spelling.reduces_integers = common.is_some();
        common.unwrap_or(Symbol::ONE)
    }

    fn take_line(&mut self, line: &str) -> Result<(), String> {
        if title::starts_column_block(line) {
            self.group.block += 1;
            return Ok(());
        }
        for token in Tokens::new(self.take_surroundings(line), self.spelling) {
            let token = token?;
            let is_run = matches!(token, Token::Entries(_, Entries::Run(_)));
            self.is_numbers &= self.group.entries.is_empty()
                && matches!(token, Token::Entries(text, _) if is_run || text.len() == 1);
            match token {
                Token::Entries(text, entries) => {
                    self.check_runs(text, is_run)?;
                    entries
                        .each(self.spelling)
                        .try_for_each(|entry| self.take_entry(text, entry))?;
                }
                Token::Semicolon => self.group.add_break(self.line, true),
                Token::Open if !self.group.entries.is_empty() => {
                    return Err("a bracket opens inside a row".to_owned());
                }
                Token::Open => {
                    self.opened_on = if self.depth == 0 { self.line } else { self.opened_on };
                    self.depth += 1;
                }
                Token::Close => {
                    self.end_group();
                    // A script closes the brackets that its title opened.
                    self.depth = self.depth.saturating_sub(1);
                }
            }
        }
        self.group.add_break(self.line, false);
        if self.depth == 0 {
            self.end_group();
        }
        Ok(())
    }

    /// Outside F4, digits are no run where they could be an integer among others.
    fn check_runs(&mut self, text: &str, is_run: bool) -> Result<(), String> {
        self.digits.runs |= is_run;
        self.digits.single_entries |= !is_run;
        let has_long_integers = self.spelling.field.order() > 9;
        let is_doubtful = self.digits.runs
            && (self.digits.single_entries || has_long_integers && !self.group.entries.is_empty());
        if is_doubtful && !self.spelling.is_quaternary() {
            return Err(format!("{:?} stands among runs of digits", abridged(text)));
        }
        Ok(())
    }

    fn take_entry(&mut self, text: &str, Entry { value, kind }: Entry) -> Result<(), String> {
        let field = self.spelling.field;
        let (p, is_prime) = (field.characteristic(), field.prime_degree() == 1);
        match kind {
            _ if value.is_none() => self.note_fault(|| tokens::outside(text, field)),
            Kind::Integer(integer) if self.spelling.excludes_names(integer) => {
                self.name_generator(None);
            }
            Kind::Integer(integer) if integer >= p && !is_prime => {
                self.meaning.doubt("as in GAP, its integers count modulo the characteristic");
            }
            Kind::Negative if p == 2 => {
                self.meaning.doubt("it has a minus, and −1 is 1 in its field")
            }
            Kind::Named(name) => {
                // Only galois writes powers in a prime field.
                if is_prime && name != "α" {
                    self.meaning.doubt("its letter is read as the least primitive root");
                }
                self.name_generator(Some(name));
            }
            Kind::Integer(_) | Kind::Negative | Kind::Explicit => {}
        }
        self.group.entries.push(value.unwrap_or_default());
        let (count, limit) = (self.group.entries.len(), MAX_ROWS * MAX_COLUMNS);
        CodeError::check_limit("the number of entries", count, limit).map_err(|e| e.to_string())
    }

    /// `None` stands for its integer.
    fn name_generator(&mut self, name: Option<&str>) {
        let is_integer = |known: &str| known.starts_with(|c: char| c.is_ascii_digit());
        let spelled = || name.map_or_else(|| self.spelling.generator.0.to_string(), str::to_owned);
        let known = self.generator_name.get_or_insert_with(spelled);
        if !name.map_or_else(|| is_integer(known), |name| name == known) {
            let (one, other) = (abridged(known), abridged(&spelled()));
            let generator = if self.spelling.is_quaternary() { "ω" } else { "the generator" };
            self.note_fault(|| {
                format!(
                    "{one:?} and {other:?} cannot both be the name of {generator}; a comment starts with #"
                )
            });
        }
    }

    /// Reads what stands before and after the rows, and returns the rest of the line.
    fn take_surroundings<'a>(&mut self, line: &'a str) -> &'a str {
        let (mut rows, trailer) = title::split_trailer(line);
        if self.groups.is_empty() && self.group.entries.is_empty() {
            let (title, rest) = if self.depth == 0 {
                title::split(rows, self.columns, self.spelling)
            } else {
                title::split_key(rows)
            };
            self.take_meaning(title);
            self.is_gf_call |= title.ends_with("gf(");
            rows = rest;
        }
        if self.is_gf_call
            && let Some((list, degree)) = title::split_degree(rows)
        {
            self.take_meaning(&format!("order=2^{degree}"));
            rows = list;
        }
        if trailer.contains("order=") || trailer.starts_with("GF(") {
            self.take_meaning(trailer);
        }
        rows
    }

    fn take_meaning(&mut self, text: &str) {
        let field = self.spelling.field;
        if let Err(cause) = self.meaning.take(text, field) {
            self.note_fault(|| cause);
        }
        let size = self.meaning.size_of_z.unwrap_or(size_of(field));
        self.spelling.generator = subfield_generator(field, size).unwrap_or(field.generator());
    }

    fn end_group(&mut self) {
        if self.group.entries.is_empty() {
            return;
        }
        self.group.add_break(self.line, false);
        self.group.is_bracketed = self.depth > 0;
        let group = std::mem::take(&mut self.group);
        self.group.block = group.block;
        self.groups.push(group);
    }

    fn rows(&self, factor: Symbol) -> Result<Vec<Vec<Symbol>>, String> {
        if self.depth > 0 {
            return Err(format!(
                "line {}: a bracket is never closed; is the file cut?",
                self.opened_on
            ));
        }
        let advice =
            if self.is_numbers { "; a spreadsheet may have dropped leading zeros" } else { "" };
        let (mut rows, first_line) =
            layout::rows(&self.groups, self.columns, &self.meaning.sizes, advice)?;
        let looks_rounded = |row: &Vec<Symbol>| {
            row.len() > SPREADSHEET_DIGITS
                && row[0] != Symbol::ZERO
                && row[SPREADSHEET_DIGITS..].iter().all(|&entry| entry == Symbol::ZERO)
        };
        if self.is_numbers && rows.iter().all(looks_rounded) {
            return Err(format!(
                "line {first_line}: every row looks like a number that a spreadsheet has rounded to \
                 {SPREADSHEET_DIGITS} digits; if the rows are right, put spaces between the digits"
            ));
        }
        for entry in rows.iter_mut().flatten() {
            *entry = self.spelling.field.mul(factor, *entry);
        }
        Ok(rows)
    }
}
