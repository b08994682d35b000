//! The family `matrix`: any code, from its generator matrix or its check matrix.

use std::sync::{Arc, OnceLock};

use gf2m::{Backend, Extension, Matrix, Symbol};
use hamming_codes::SymbolComponent;
use hamming_codes::internal::{LightestWord, LinearCode, MatrixSource, RowForm};

use super::systematic::MessageCoder;
use crate::code::{BoxedDecoder, BuiltIn, Code, CodeSpec, Rows, over_largest_field};
use crate::decoding::generic;
use crate::error::Error;
use crate::metric::Blocks;

/// The most scalars in a row.
const MAX_COLUMNS: usize = 2048;

#[derive(Debug)]
struct MatrixCode {
    blocks: Blocks,
    /// Over the field that the rows were given in, which the messages are in too.
    given: Arc<LinearCode>,
    /// Over the larger field, if the code turns out to be linear over it.
    searched: Arc<LinearCode>,
    distance: usize,
    proved_distance: usize,
    /// The vectors of `given`, as a code in the Hamming metric.
    encoder: OnceLock<SymbolComponent>,
}

impl Code {
    /// The span of a matrix's rows, which may be dependent. Its [distance](Code::distance) is what a short search
    /// proves; [`CodeSpec::with_generator`] lets you state it instead.
    ///
    /// | a row has | it is | the field is |
    /// |---|---|---|
    /// | Σ N_b entries | the symbols of a word, where all blocks have M rows | GF(q^M) |
    /// | Σ M_b·N_b entries | the entries of a word, block by block and row by row | GF(q) |
    ///
    /// ```
    /// use sumrank::gf2m::{Extension, Matrix};
    /// use sumrank::{Blocks, Code, Symbol};
    ///
    /// let blocks = "2x2,1x1".parse::<Blocks>()?.over(3)?;
    /// let rows = [[1, 0, 0, 1, 1], [0, 1, 2, 0, 1]].map(|row| row.map(Symbol));
    /// let code = Code::from_generator(&blocks, &Matrix::from_rows(Extension::new(3, 1)?, 5, rows))?;
    /// assert_eq!((code.dimension(), code.distance(), code.dual()?.dimension()), (2, 2, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the rows have another length or field or are all 0, or a row has over 2,048 entries.
    pub fn from_generator(blocks: &Blocks, rows: &Matrix) -> Result<Self, Error> {
        check_field(blocks, rows)?;
        CodeSpec::of_blocks(blocks.clone()).with_generator(rows).build()
    }

    /// The words that are orthogonal to a matrix's rows, under Σ xᵢ·yᵢ in its field.
    ///
    /// # Errors
    /// As for [`Code::from_generator`], and if only 0 is orthogonal to them.
    pub fn from_checks(blocks: &Blocks, rows: &Matrix) -> Result<Self, Error> {
        check_field(blocks, rows)?;
        CodeSpec::of_blocks(blocks.clone()).with_checks(rows).build()
    }

    /// The dual code, under the sum of the products of the entries.
    ///
    /// # Errors
    /// If this is the whole space, or a word has over 2,048 entries.
    pub fn dual(&self) -> Result<Self, Error> {
        check_columns(self.blocks().entries())?;
        Self::from_checks(self.blocks(), &self.generator_matrix()?)
    }
}

/// What a row may be: symbols, or entries.
fn row_forms(blocks: &Blocks, backend: Backend) -> Vec<RowForm> {
    let field = blocks.shape().field().with_backend(backend);
    let symbols = RowForm { field, columns: blocks.total(|shape| shape.columns()) };
    let entries = RowForm {
        field: Extension::new(field.q(), 1).expect("it is a subfield"),
        columns: blocks.entries(),
    };
    let has_symbols = blocks.have_all_rows() && field.degree() > 1;
    has_symbols.then_some(symbols).into_iter().chain([entries]).collect()
}

fn check_field(blocks: &Blocks, rows: &Matrix) -> Result<(), Error> {
    let forms = row_forms(blocks, Backend::default());
    match forms.iter().find(|form| form.columns == rows.columns()) {
        Some(form) if form.field.order() != rows.field().order() => {
            Err(Error::no_such_code(format!(
                "rows of {} entries are over {:?} on these blocks, and this matrix is over {:?}",
                form.columns,
                form.field,
                rows.field()
            )))
        }
        _ => Ok(()),
    }
}

fn check_columns(found: usize) -> Result<(), Error> {
    let reason = || {
        format!(
            "a row of the family matrix may have {MAX_COLUMNS} entries, and here it has {found}"
        )
    };
    if found <= MAX_COLUMNS { Ok(()) } else { Err(Error::no_such_code(reason())) }
}

pub(super) fn build(
    spec: &CodeSpec,
    Rows { source, are_checks }: &Rows,
    backend: Backend,
) -> Result<Code, Error> {
    let (blocks, forms) = (&spec.blocks, row_forms(&spec.blocks, backend));
    check_columns(forms[0].columns)?;
    spec.distance.map_or(Ok(()), |stated| blocks.check_weight("the distance", stated, 1))?;
    let (rows, warnings) = source.read(&forms, *are_checks)?;
    check_columns(rows.columns())?;

    let settled = spec.clone().with_rows(MatrixSource::of(&rows), *are_checks);
    let space = blocks.space(blocks.shape().field().with_backend(backend));
    let given = Arc::new(if *are_checks {
        LinearCode::from_checks(space, rows)
    } else {
        LinearCode::from_generator(space, rows)
    });
    if given.dimension() == 0 {
        let cause = if *are_checks { "the checks have full rank" } else { "every row is 0" };
        return Err(Error::no_such_code(format!("{cause}, so the code has dimension 0")));
    }
    let searched = over_symbols(&given).map_or_else(|| given.clone(), Arc::new);
    let found = LightestWord::short(&searched).interval();
    let code = MatrixCode {
        blocks: blocks.clone(),
        given,
        searched,
        distance: spec.distance.unwrap_or(*found.start()),
        proved_distance: *found.start(),
        encoder: OnceLock::new(),
    };
    if code.distance > *found.end() {
        return Err(Error::no_such_code(format!(
            "the distance {} is false: the code has a word of weight {}",
            code.distance,
            found.end()
        )));
    }
    if code.digits() > blocks.singleton_dimension(code.distance) * blocks.shape().entry_digits() {
        return Err(Error::no_such_code(format!(
            "the distance {} is false: it is past the Singleton bound",
            code.distance
        )));
    }
    Ok(Code::new(code, Some(settled), backend).with_warnings(warnings))
}

/// The same code over GF(q^M), if it was given over GF(q) and is linear over both.
fn over_symbols(code: &LinearCode) -> Option<LinearCode> {
    let (space, scalars) = (code.space(), code.scalars());
    if scalars.degree() == space.field.degree()
        || !code.dimension().is_multiple_of(space.field.degree())
    {
        return None;
    }
    let words = Vec::from_iter(code.words_of(code.generator()));
    over_largest_field(space, &words, code.dimension() * scalars.prime_degree())
}

impl MatrixCode {
    /// The coder of its vectors, and room for one as bytes.
    fn coder(&self) -> (MessageCoder, Vec<u8>) {
        let make = || SymbolComponent::from_generator(self.given.generator(), 1);
        let code = self.encoder.get_or_init(|| make().expect("the rows are over the field"));
        (
            MessageCoder::new(code),
            vec![0; self.given.length() * self.given.scalars().symbol_bytes()],
        )
    }
}

impl BuiltIn for MatrixCode {
    fn blocks(&self) -> Blocks {
        self.blocks.clone()
    }

    fn digits(&self) -> usize {
        self.given.dimension() * self.given.scalars().prime_degree()
    }

    fn distance(&self) -> usize {
        self.distance
    }

    fn proved_distance(&self) -> usize {
        self.proved_distance
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let ((mut coder, mut bytes), width) = (self.coder(), self.blocks.shape().symbol_bytes());
        let (mut vector, mut symbols) =
            (Vec::new(), vec![Symbol::ZERO; self.given.space().symbols()]);
        for (index, word) in words.chunks_exact_mut(self.blocks.word_bytes()).enumerate() {
            coder.encode((messages, index * coder.digits), &mut bytes);
            vector.clear();
            vector.extend(Symbol::unpack(&bytes, self.given.scalars().symbol_bytes()));
            self.given.write_word(&vector, &mut symbols);
            symbols.iter().enumerate().for_each(|(at, symbol)| symbol.write(word, width, at));
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let ((mut coder, mut bytes), width) = (self.coder(), self.blocks.shape().symbol_bytes());
        let (mut vector, mut symbols) = (vec![Symbol::ZERO; self.given.length()], Vec::new());
        for (index, word) in words.chunks_exact(self.blocks.word_bytes()).enumerate() {
            symbols.clear();
            symbols.extend(Symbol::unpack(word, width));
            self.given.write_vector(&symbols, &mut vector);
            Symbol::pack_into(
                vector.iter().copied(),
                self.given.scalars().symbol_bytes(),
                &mut bytes,
            );
            coder.read_message(&bytes, (messages, index * coder.digits));
        }
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        generic::decoder(&self.blocks, self.searched.clone(), self.distance)
    }

    fn check_matrix(&self) -> Option<Matrix> {
        let (code, space) = (&self.searched, self.searched.space());
        let generator =
            || Matrix::from_rows(space.field, space.symbols(), code.words_of(code.generator()));
        (code.scalars().degree() == space.field.degree()).then(|| generator().kernel())
    }

    fn linear_code(&self) -> Option<Arc<LinearCode>> {
        Some(self.searched.clone())
    }
}
