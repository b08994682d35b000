//! How each program writes a comment and a matrix.
//!
//! SageMath and GAP get each row as a string, which they load far faster than a list of elements.

use std::io::{self, Write};

use sumrank::gf2m::Extension;

use super::{Entries, Matrix};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Sage,
    Gap,
    Magma,
    Text,
}

const SAGE_PREAMBLE: &str = r#"F4 = GF(4, "w")

def digit_matrix(field, rows):
    symbols = [field.zero(), field.one(), field.gen(), field.gen() + field.one()]
    return matrix(field, len(rows), [symbols[int(digit)] for row in rows for digit in row])
"#;

const GAP_PREAMBLE: &str = "\
DigitSymbol := digit -> [0*Z(2), One(GF(4)), Z(4), Z(4)^2][Int([digit]) + 1];;
DigitMatrix := {field, rows} -> ImmutableMatrix(field, List(rows, row -> List(row, DigitSymbol)));;
";

const MAGMA_PREAMBLE: &str = "F4<w> := GF(4);\n";

impl Dialect {
    /// Defines a way to give a matrix over F2 or F4 as digits.
    pub(super) fn write_digit_fields(self, script: &mut impl Write) -> io::Result<()> {
        let preamble = match self {
            Self::Sage => SAGE_PREAMBLE,
            Self::Gap => GAP_PREAMBLE,
            Self::Magma => MAGMA_PREAMBLE,
            Self::Text => "",
        };
        script.write_all(preamble.as_bytes())
    }

    /// Defines F as this field, on its Conway polynomial, and a way to give a matrix over it as integers.
    pub(super) fn write_field(self, script: &mut impl Write, field: Extension) -> io::Result<()> {
        let (p, degree) = (field.characteristic(), field.prime_degree());
        let definitions = match self {
            Self::Sage => format!(
                "F = GF({}, \"g\", modulus=\"conway\")\n\n\
                 def symbol_matrix(field, rows):\n    \
                 return matrix(field, len(rows), [field.from_integer(int(n)) for row in rows for n in row.split()])",
                u128::from(field.order()) + 1
            ),
            Self::Gap => format!(
                "F := GF({p}^{degree});;\n\
                 IntegerSymbol := n -> Sum([1..{degree}], i -> (QuoInt(n, {p}^(i-1)) mod {p}) * Z({p}^{degree})^(i-1));;\n\
                 SymbolMatrix := {{field, rows}} -> ImmutableMatrix(field, \
                 List(rows, row -> List(SplitString(row, \" \"), n -> IntegerSymbol(Int(n)))));;"
            ),
            Self::Magma => format!(
                "F<g> := GF({p}^{degree});\n\
                 Symbols := func<rows | [[&+[F | (n div {p}^i mod {p}) * g^i : i in [0..{degree}]] : n in row] : row in rows]>;"
            ),
            Self::Text => return Ok(()),
        };
        writeln!(script, "\n{definitions}")
    }

    pub(super) fn write_matrix(self, script: &mut impl Write, matrix: Matrix) -> io::Result<()> {
        let Matrix { name, comments, entries, columns, rows } = matrix;
        writeln!(script)?;
        comments.iter().try_for_each(|comment| self.write_comment(script, comment))?;
        let field = match entries {
            Entries::Bits => "GF(2)",
            Entries::Quaternary if self == Self::Gap => "GF(4)",
            Entries::Quaternary => "F4",
            Entries::Symbols(_) => "F",
            Entries::Residues(field) => &format!("GF({})", field.characteristic()),
        };
        // Magma takes residues as they are.
        let is_converted = match entries {
            Entries::Residues(_) => self != Self::Magma,
            _ => entries.field().is_some(),
        };
        let size = format!("{}, {columns}", rows.len());
        let (opening, closing) = match (self, is_converted) {
            (Self::Sage, false) => (format!("{name} = digit_matrix({field}, [\n"), "\n])\n"),
            (Self::Sage, true) => (format!("{name} = symbol_matrix({field}, [\n"), "\n])\n"),
            (Self::Gap, false) => (format!("{name} := DigitMatrix({field}, [\n"), "\n]);;\n"),
            (Self::Gap, true) => (format!("{name} := SymbolMatrix({field}, [\n"), "\n]);;\n"),
            (Self::Magma, false) => (format!("{name} := Matrix({field}, {size}, [\n"), "\n]);\n"),
            (Self::Magma, true) => {
                (format!("{name} := Matrix({field}, {size}, Symbols([\n"), "\n]));\n")
            }
            (Self::Text, _) => (String::new(), "\n"),
        };
        let between = if self == Self::Text { "\n" } else { ",\n" };
        for (index, row) in rows.enumerate() {
            write!(
                script,
                "{}{}",
                if index == 0 { &opening } else { between },
                self.row(&row, entries)
            )?;
        }
        script.write_all(closing.as_bytes())
    }

    fn row(self, row: &[u64], entries: Entries) -> String {
        let (opening, separator, closing) = match self {
            Self::Sage | Self::Gap if entries.field().is_some() => ("    \"", " ", "\""),
            Self::Sage | Self::Gap => ("    \"", "", "\""),
            Self::Magma => ("    [", ",", "]"),
            // With spaces, no spreadsheet takes a row for a number.
            Self::Text => ("", " ", ""),
        };
        let names = if self == Self::Magma { ["0", "1", "w", "w^2"] } else { ["0", "1", "2", "3"] };
        let mut text = opening.to_owned();
        for (index, &entry) in row.iter().enumerate() {
            text.extend(separator.chars().filter(|_| index > 0));
            match entries {
                Entries::Symbols(_) | Entries::Residues(_) => text += &entry.to_string(),
                Entries::Bits | Entries::Quaternary => text += names[entry as usize],
            }
        }
        text + closing
    }

    /// Nothing in the text can end the comment, or continue it on the next line.
    pub(super) fn write_comment(self, script: &mut impl Write, text: &str) -> io::Result<()> {
        let marker = if self == Self::Magma { "//" } else { "#" };
        writeln!(script, "{marker} {}", text.escape_default())
    }
}
