//! How each program writes a comment and a matrix.
//!
//! SageMath and GAP get each row as a string, which they load far faster than a list of elements.

use std::io::{self, Write};

use sumrank::f4::Vector;

use super::Matrix;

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
    pub(super) fn write_preamble(self, script: &mut impl Write, heading: &str) -> io::Result<()> {
        self.write_comment(script, heading)?;
        let preamble = match self {
            Self::Sage => SAGE_PREAMBLE,
            Self::Gap => GAP_PREAMBLE,
            Self::Magma => MAGMA_PREAMBLE,
            Self::Text => "",
        };
        script.write_all(preamble.as_bytes())
    }

    pub(super) fn write_matrix(self, script: &mut impl Write, matrix: &Matrix) -> io::Result<()> {
        let Matrix { name, comments, is_binary, columns, rows } = matrix;
        writeln!(script)?;
        comments.iter().try_for_each(|comment| self.write_comment(script, comment))?;
        let field = match self {
            _ if *is_binary => "GF(2)",
            Self::Gap => "GF(4)",
            _ => "F4",
        };
        let (opening, between, closing) = match self {
            Self::Sage => (format!("{name} = digit_matrix({field}, [\n"), ",\n", "\n])\n"),
            Self::Gap => (format!("{name} := DigitMatrix({field}, [\n"), ",\n", "\n]);;\n"),
            Self::Magma => {
                let size = format!("{}, {columns}", rows.len());
                (format!("{name} := Matrix({field}, {size}, [\n"), ",\n", "\n]);\n")
            }
            Self::Text => (String::new(), "\n", "\n"),
        };
        for (index, row) in rows.iter().enumerate() {
            write!(script, "{}{}", if index == 0 { &opening } else { between }, self.row(row))?;
        }
        script.write_all(closing.as_bytes())
    }

    fn row(self, row: &Vector) -> String {
        let spelled = |names: [&str; 4], separator: &str| {
            let entries = row.iter().map(|symbol| names[usize::from(symbol.digit())]);
            entries.collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Sage | Self::Gap => format!("    \"{row}\""),
            Self::Magma => format!("    [{}]", spelled(["0", "1", "w", "w^2"], ",")),
            // With spaces, no spreadsheet takes a row for a number.
            Self::Text => spelled(["0", "1", "2", "3"], " "),
        }
    }

    /// Nothing in the text can end the comment, or continue it on the next line.
    fn write_comment(self, script: &mut impl Write, text: &str) -> io::Result<()> {
        let marker = if self == Self::Magma { "//" } else { "#" };
        writeln!(script, "{marker} {}", text.escape_default())
    }
}
