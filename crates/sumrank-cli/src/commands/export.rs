//! `sumrank export`.

mod dialect;

use std::io::{BufWriter, Write};

use anyhow::{Context, Result, ensure};
use sumrank::f4::{F4, Vector};
use sumrank::gf2m::{self, Extension};
use sumrank::{AdditiveCode, BitVec, Code, Component, Shape, Symbol, SymbolCode, SymbolComponent};

use super::info::{self, is_odd};
use crate::code_args::CodeArgs;
use crate::files::OutputArgs;
use crate::results::code_size;
use crate::{Machine, Status};
use dialect::Dialect;

const MAX_LENGTH: usize = 1024;

/// The most entries that a component's matrix may have.
const MAX_ENTRIES: usize = 1 << 24;

/// Write generator or parity-check matrices for SageMath, GAP or Magma, or as text
#[derive(clap::Args)]
#[command(after_help = "\
It writes the components C1, C2, … over their field, and G, the generator matrix of the sum-rank code over GF(p), where Q is a power of the prime p. The length may be up to 1024, and for a binary G or H a word may have up to 16384 bits.

Examples:
  sumrank export -l 15 -d 7 --format sage -o code.sage
  sumrank export -l 15 -d 7 --format text --only c1 -o c1.txt
  sumrank export --block 4 -l 15 -d 9 --format text --only h
  sumrank export --family lrs -q 3 --block 4 -l 2 -d 6 --only symbols -o generator.txt")]
pub(crate) struct Args {
    /// The program that is to load it
    #[arg(long, value_enum, default_value = "text")]
    format: Dialect,
    /// Write one matrix alone: a component c1, c2, …; g, or the parity-check matrix h, over GF(p); or, as
    /// --generator reads it, symbols over GF(Q^M) or entries over GF(Q)
    #[arg(long, value_name = "MATRIX", value_parser = part)]
    only: Option<Part>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    code: CodeArgs,
}

#[derive(Clone, Copy)]
enum Part {
    /// Counting from 1.
    Component(usize),
    Generator,
    Checks,
    Symbols,
    Entries,
}

fn part(name: &str) -> Result<Part> {
    Ok(match name {
        "g" => Part::Generator,
        "h" => Part::Checks,
        "symbols" => Part::Symbols,
        "entries" => Part::Entries,
        _ => {
            let number = name.strip_prefix('c').and_then(|number| number.parse().ok());
            Part::Component(
                number
                    .filter(|&number| number > 0)
                    .context("expected c1, c2, …, g, h, symbols or entries")?,
            )
        }
    })
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let code = &self.code.build(machine)?;
        let length = code.length();
        ensure!(length <= MAX_LENGTH, "the length is {length}, and export's limit is {MAX_LENGTH}");
        let mut output = self.output.open()?;
        let components = (1..=info::components(code).len()).map(Part::Component);
        let parts = self
            .only
            .map_or_else(|| components.chain([Part::Generator]).collect(), |only| vec![only]);
        // A matrix that is past its limit is refused before anything is written.
        let matrices =
            parts.into_iter().map(|part| Matrix::of(code, part)).collect::<Result<Vec<_>>>()?;

        let mut script = BufWriter::new(&mut output);
        self.format.write_comment(&mut script, &heading(code))?;
        if !is_odd(code) && !matches!(self.only, Some(Part::Symbols | Part::Entries)) {
            self.format.write_digit_fields(&mut script)?;
        }
        let of_components = code.symbol_components().first().map(SymbolCode::field);
        if let Some(field) =
            matrices.iter().find_map(|matrix| matrix.entries.field()).or(of_components)
        {
            self.format.write_field(&mut script, field)?;
        }
        matrices
            .into_iter()
            .try_for_each(|matrix| self.format.write_matrix(&mut script, matrix))?;
        script.flush()?;
        drop(script);
        output.commit().map(|()| Status::Success)
    }
}

fn heading(code: &Code) -> String {
    let (family, blocks, q) = (info::family(code), code.blocks(), code.shape().q());
    let name = match code.as_binary() {
        Some(_) => "SR(C1, C2)".to_owned(),
        None if blocks.are_equal() => format!("{family}, {} blocks over GF({q})", code.shape()),
        None => format!("{family}, blocks {blocks} over GF({q})"),
    };
    let (length, size, distance) = (code.length(), code_size(code), code.distance());
    format!("{name}: length {length}, {size}, sum-rank distance at least {distance}.")
}

/// Where a matrix's entries lie.
#[derive(Clone, Copy)]
enum Entries {
    Bits,
    Quaternary,
    /// In the field that the script calls F.
    Symbols(Extension),
    /// In an odd prime field, which is F or lies in it.
    Residues(Extension),
}

impl Entries {
    /// Their field, unless they are written as single digits.
    fn field(self) -> Option<Extension> {
        match self {
            Self::Bits | Self::Quaternary => None,
            Self::Symbols(field) | Self::Residues(field) => Some(field),
        }
    }
}

/// The field's name, and how an integer stands for an element.
fn field_and_spelling(field: Extension) -> String {
    match (field.characteristic(), field.prime_degree()) {
        (p, 1) => format!("GF({p})."),
        (2, degree) => format!("GF(2^{degree}). Bit i of an entry is its coefficient of g^i."),
        (p, degree) => {
            format!("GF({p}^{degree}). Digit i of an entry in base {p} is its coefficient of g^i.")
        }
    }
}

struct Matrix<'a> {
    name: String,
    comments: [String; 2],
    entries: Entries,
    columns: usize,
    /// They are made as they are written.
    rows: Box<dyn ExactSizeIterator<Item = Vec<u64>> + 'a>,
}

impl<'a> Matrix<'a> {
    fn of(code: &'a Code, part: Part) -> Result<Self> {
        let p = code.shape().characteristic();
        let matrix = match part {
            Part::Generator => {
                let meaning =
                    format!("G generates the code over F{p}: a message times G is its codeword.");
                match p {
                    2 => Self::binary("G", meaning, code, code.binary_generator_matrix()?),
                    _ => Self::odd("G", meaning, code, code.prime_generator_matrix()?),
                }
            }
            Part::Checks => {
                let meaning = format!(
                    "H checks the code over F{p}: H times a word is zero just for a codeword."
                );
                match p {
                    2 => Self::binary("H", meaning, code, code.binary_check_matrix()?),
                    _ => {
                        let columns = prime_columns(code);
                        check_size("H", columns - code.digits(), columns)?;
                        Self::odd("H", meaning, code, code.prime_generator_matrix()?.kernel())
                    }
                }
            }
            Part::Symbols => {
                let rows = code.symbol_generator_matrix().context("--only symbols")?;
                Self::spanning(
                    rows,
                    "A row is the symbols of a word, one for each column of each block.",
                )
            }
            Part::Entries => Self::spanning(
                code.generator_matrix()?,
                "A row is the entries of a word, block by block and row by row.",
            ),
            Part::Component(number) => {
                let (name, summaries) = (format!("C{number}"), info::components(code));
                let count = summaries.len();
                ensure!(
                    number <= count,
                    "there is no {name}, since this code has {count} components; g and h are its matrices over GF({p})"
                );
                let naming = format!("{name} is {}", summaries[number - 1].spec);
                match code.as_binary() {
                    Some(code) => {
                        Self::quaternary(name, naming, [code.c1(), code.c2()][number - 1])
                    }
                    None => Self::of_symbols(name, naming, &code.symbol_components()[number - 1])?,
                }
            }
        };
        // Not every program has a matrix without rows.
        if matrix.rows.len() == 0 {
            return Ok(Self { rows: Box::new([vec![0; matrix.columns]].into_iter()), ..matrix });
        }
        Ok(matrix)
    }

    fn quaternary(name: String, naming: String, component: &Component) -> Self {
        let basis = component.basis();
        let is_linear = basis.iter().all(|row| component.contains(&row.scaled(F4::OMEGA)));
        // The basis is in reduced echelon form, so a linear code's rows come in pairs: r, then ω·r.
        let (kind, scalars, step) =
            if is_linear { ("linear", "F4", 2) } else { ("additive", "F2", 1) };
        let digits = |row: Vector| row.iter().map(|symbol| symbol.digit().into()).collect();
        Self {
            name,
            comments: [naming, format!("It is {kind}: the span of these rows over {scalars}.")],
            entries: Entries::Quaternary,
            columns: component.length(),
            rows: Box::new(basis.into_iter().step_by(step).map(digits)),
        }
    }

    fn of_symbols(name: String, naming: String, component: &'a SymbolComponent) -> Result<Self> {
        let (dimension, columns) = (component.dimension(), component.length());
        check_size(&name, dimension, columns)?;
        let row = move |index: usize| {
            let message =
                Vec::from_iter((0..dimension).map(|place| Symbol((place == index).into())));
            let codeword = component.encode(&message).expect("it is a message of the component");
            codeword.into_iter().map(|Symbol(symbol)| symbol).collect()
        };
        let meaning =
            format!("It is the span of these rows over {}", field_and_spelling(component.field()));
        let (entries, rows) =
            (Entries::Symbols(component.field()), Box::new((0..dimension).map(row)));
        Ok(Self { name, comments: [naming, meaning], entries, columns, rows })
    }

    /// A generator matrix of the whole code, as `--generator` reads it.
    fn spanning(rows: gf2m::Matrix, layout: &str) -> Self {
        let meaning = format!("G generates the code over {}", field_and_spelling(rows.field()));
        Self::dense("G", [meaning, layout.to_owned()], Entries::Symbols(rows.field()), rows)
    }

    fn odd(name: &str, meaning: String, code: &Code, rows: gf2m::Matrix) -> Self {
        Self::dense(name, [meaning, prime_layout(code)], Entries::Residues(rows.field()), rows)
    }

    fn dense(name: &str, comments: [String; 2], entries: Entries, matrix: gf2m::Matrix) -> Self {
        let (count, columns) = (matrix.rows(), matrix.columns());
        let row = move |index| matrix.row(index).iter().map(|entry| entry.0).collect();
        Self {
            name: name.to_owned(),
            comments,
            entries,
            columns,
            rows: Box::new((0..count).map(row)),
        }
    }

    fn binary(name: &str, meaning: String, code: &Code, rows: Vec<BitVec>) -> Self {
        let digits = |row: BitVec| {
            let mut digits = vec![0; row.len()];
            row.iter_ones().for_each(|place| digits[place] = 1);
            digits
        };
        Self {
            name: name.to_owned(),
            comments: [meaning, prime_layout(code)],
            entries: Entries::Bits,
            columns: prime_columns(code),
            rows: Box::new(rows.into_iter().map(digits)),
        }
    }
}

fn check_size(name: &str, rows: usize, columns: usize) -> Result<()> {
    let is_small = rows.saturating_mul(columns) <= MAX_ENTRIES;
    ensure!(is_small, "{name} is {rows} by {columns}, and export's limit is 2^24 entries");
    Ok(())
}

/// The columns of G and H: one for each digit over GF(p) of each entry.
fn prime_columns(code: &Code) -> usize {
    code.blocks().entries() * code.shape().entry_digits()
}

/// What those columns are.
fn prime_layout(code: &Code) -> String {
    let shape = code.shape();
    let start = match code.blocks().are_equal() {
        true if shape == Shape::BINARY_2X2 => {
            return "Each block takes four columns: m00, m01, m10, m11.".to_owned();
        }
        true => format!("Each block takes {} columns:", prime_columns(code) / code.length()),
        false => "Each block takes a run of columns:".to_owned(),
    };
    let digits = match (shape.entry_digits(), shape.characteristic()) {
        (1, _) => "",
        (_, 2) => ", each with its lowest bit first",
        _ => ", each with its lowest digit first",
    };
    format!("{start} its entries, row by row{digits}.")
}
