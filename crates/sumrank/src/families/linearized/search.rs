//! Decoding by the skew key equation, with row and column hints (Hörmann and Bartz, arXiv:2411.19101), for one
//! word or for the runs of an interleaved one.
//!
//! Write the error as terms u·vᵀ, each in one block b. The syndromes are then sⱼ = Σ u·D_bʲ(w), where
//! w = Σ v_c·h_(b,c). Runs differ in their u and share their w, so the syndromes are turned round:
//! tⱼ = θ⁻ʲ(sⱼ) = Σ w·E_bʲ(u), with E_b(u) = θ⁻¹(a_b·u). That is a sequence for the
//! [filters](crate::decoding::filters), in the opposite ring.
//!
//! 1. In each run, filter out the terms whose u is known, and then those whose v is.
//! 2. Berlekamp–Massey finds the shortest register Λ that generates what is left of every run.
//! 3. With the row filters multiplied back in, Λ takes block b's w to 0 when x acts as
//!    F_b(w) = θ⁻¹(w/a_b). So a kernel in each block gives all the v.
//! 4. In each run, a triangular system gives their u, up to the columns that were known.
//! 5. What those terms leave of the syndromes gives the v of the known columns.

use std::sync::Arc;

use gf2m::kernels::PreparedMatrix;
use gf2m::skew::{JointRegister, Point, SkewRing};
use gf2m::{Extension, Matrix, Span, Subfield, Symbol};

use super::checks::{SkewChecks, moore_matrix};
use super::interleaved::Runs;
use crate::decoding::acceptance::DamageSearch;
use crate::decoding::filters::{Filters, Side};
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;

/// What the decoders of one code share.
#[derive(Debug)]
struct Shared {
    checks: Arc<SkewChecks>,
    /// The ring of θ⁻¹.
    ring: SkewRing,
    form: WordForm,
    /// For each block, the class of E_b, and that of F_b.
    column_classes: Vec<Symbol>,
    row_classes: Vec<Symbol>,
    /// 1, g, g², …: a basis over the base field.
    basis: Vec<Symbol>,
    /// For each j and each block, 1/E_bʲ(1). That times E_bʲ(u) is θ⁻ʲ(u).
    undoing: Matrix,
    /// For each block, the map from Σ v_c·g^c to w.
    rows: Vec<Span>,
}

/// How the symbols of a word stand to those of the checks.
#[derive(Debug)]
enum WordForm {
    Same,
    Subfield(Extension, Subfield),
    Interleaved(Runs),
}

/// A clone shares the tables, and has its own scratch space.
#[derive(Clone, Debug)]
pub(super) struct SkewSearch {
    shared: Arc<Shared>,
    check_matrix: PreparedMatrix,
    /// From a polynomial to what it makes of each h, in its block's class.
    root_matrix: PreparedMatrix,
    runs: Vec<Run>,
    /// Those of the hinted v in step 1, and of all the v in step 4.
    row_filters: Filters,
    register: JointRegister,
    /// Λ times the row filters.
    locator: Vec<Symbol>,
    /// Each w that was found, with its block; and the N entries of each one's v.
    found: Vec<(usize, Symbol)>,
    vs: Vec<Symbol>,
    bytes: Vec<u8>,
    values: Vec<Symbol>,
    span: Span,
    unknowns: Vec<Symbol>,
    error: LargeError,
}

#[derive(Clone, Debug)]
struct Run {
    /// The tⱼ.
    syndromes: Vec<Symbol>,
    /// The same after the column filters, and after the row filters too.
    without_columns: Vec<Symbol>,
    without_hints: Vec<Symbol>,
    column_filters: Filters,
}

/// The error over the field of the checks. Only the sum of a block's terms need lie in the word's field.
#[derive(Clone, Debug)]
struct LargeError {
    /// Each damaged block once, and for each of those N columns in each run.
    blocks: Vec<usize>,
    columns: Vec<Symbol>,
    runs: usize,
}

impl SkewSearch {
    pub(super) fn new(checks: Arc<SkewChecks>, alphabet: Extension, runs: Option<Runs>) -> Self {
        let shared = Shared::new(checks.clone(), alphabet, runs);
        let (count, run_count) = (checks.count, runs.map_or(1, |runs| runs.count()));
        let points = checks
            .first_row
            .iter()
            .enumerate()
            .map(|(at, &h)| shared.row_point(at / checks.columns(), h));
        let root_matrix = moore_matrix(&shared.ring, points, count + 1).transposed();
        let run = Run {
            syndromes: vec![Symbol::ZERO; count],
            without_columns: Vec::new(),
            without_hints: Vec::new(),
            column_filters: Filters::new(Side::Inner),
        };
        Self {
            values: vec![Symbol::ZERO; root_matrix.rows()],
            check_matrix: PreparedMatrix::new(checks.matrix()),
            root_matrix: PreparedMatrix::new(root_matrix),
            runs: vec![run; run_count],
            row_filters: Filters::new(Side::Outer),
            register: JointRegister::new(run_count, count),
            locator: Vec::new(),
            found: Vec::new(),
            vs: Vec::new(),
            bytes: Vec::new(),
            span: Span::new(*shared.ring.field()),
            unknowns: Vec::new(),
            error: LargeError { blocks: Vec::new(), columns: Vec::new(), runs: run_count },
            shared: Arc::new(shared),
        }
    }

    /// Returns whether they are all 0.
    fn take_syndromes(&mut self, word: &[u8]) -> bool {
        let (ring, width) = (&self.shared.ring, self.shared.ring.field().symbol_bytes());
        let run_bytes = self.shared.checks.first_row.len() * width;
        let runs = match &self.shared.form {
            WordForm::Same => word,
            WordForm::Subfield(alphabet, subfield) => {
                let symbols = Symbol::unpack(word, alphabet.symbol_bytes())
                    .map(|symbol| subfield.embed(symbol));
                Symbol::pack_into(symbols, width, &mut self.bytes);
                &self.bytes
            }
            WordForm::Interleaved(runs) => {
                self.bytes.resize(self.runs.len() * run_bytes, 0);
                runs.split_word(word, &mut self.bytes);
                &self.bytes
            }
        };
        for (run, symbols) in self.runs.iter_mut().zip(runs.chunks_exact(run_bytes)) {
            self.check_matrix.multiply(symbols, &mut run.syndromes);
        }
        if self.runs.iter().flat_map(|run| &run.syndromes).all(|&syndrome| syndrome == Symbol::ZERO)
        {
            return true;
        }
        for run in &mut self.runs {
            (0..)
                .zip(&mut run.syndromes)
                .for_each(|(j, syndrome)| *syndrome = ring.twist(*syndrome, j));
        }
        false
    }

    /// Steps 1 and 2. Leaves the locator, whose roots are all the w.
    fn solve_key_equation(&mut self, known: &ReducedHints) -> Option<()> {
        let (shared, ring) = (&*self.shared, &self.shared.ring);
        let ws = known
            .blocks()
            .flat_map(|hints| hints.vs().map(move |v| shared.known_row(hints.block, v)));
        self.row_filters.load(ring, ws);

        let mut places = usize::MAX;
        for (index, run) in self.runs.iter_mut().enumerate() {
            run.column_filters.load(
                ring,
                shared.known_columns(known, index).map(|(block, u)| shared.column_point(block, u)),
            );
            run.without_columns.clone_from(&run.syndromes);
            let left = run.column_filters.apply(ring, &mut run.without_columns).len();
            run.without_columns.truncate(left);
            run.without_hints.clone_from(&run.without_columns);
            places = places.min(self.row_filters.apply(ring, &mut run.without_hints).len());
        }
        let connection =
            self.register.solve(ring, places, |run, i| self.runs[run].without_hints[i]);
        if (self.runs.len() + 1) * (connection.len() - 1) > self.runs.len() * places {
            return None;
        }

        // A run that has less of the known columns keeps more places, and Λ must generate those too.
        for run in self.runs.iter().filter(|_| places < shared.checks.count) {
            let left = run.without_columns.len().saturating_sub(self.row_filters.count());
            for last in places..left {
                let terms =
                    connection.iter().zip(run.without_hints[..=last].iter().rev()).enumerate();
                let discrepancy = terms.fold(Symbol::ZERO, |sum, (l, (&coefficient, &term))| {
                    ring.add_twisted(sum, coefficient, term, l)
                });
                if discrepancy != Symbol::ZERO {
                    return None;
                }
            }
        }

        // Λ·(1 − c·x) for each row filter, the last first.
        connection.clone_into(&mut self.locator);
        for minus_c in self.row_filters.coefficients().rev() {
            self.locator.push(Symbol::ZERO);
            for l in (1..self.locator.len()).rev() {
                self.locator[l] =
                    ring.add_twisted(self.locator[l], self.locator[l - 1], minus_c, l - 1);
            }
        }
        Some(())
    }

    /// Step 3. The kernels' dimensions must add up to L plus the number of row filters.
    fn find_rows(&mut self) -> Option<()> {
        let (shared @ Shared { checks, ring, basis, .. }, degree) =
            (&*self.shared, self.locator.len() - 1);
        let (field, columns) = (ring.field(), checks.columns());
        self.found.clear();
        self.vs.clear();
        Symbol::pack_into(self.locator.iter().copied(), field.symbol_bytes(), &mut self.bytes);
        self.root_matrix.multiply(&self.bytes, &mut self.values);

        for (block, (images, rows)) in
            self.values.chunks_exact(columns).zip(&shared.rows).enumerate()
        {
            if self.found.len() == degree {
                break;
            }
            // With more blocks than roots, some are clean. A test of dependence skips those more
            // cheaply than elimination does.
            let images = &images[..rows.dimension()];
            if checks.classes.len() > degree && !has_kernel(ring, images, &mut self.unknowns) {
                continue;
            }
            self.span.clear();
            for v in images
                .iter()
                .zip(basis)
                .filter_map(|(&image, &unit)| self.span.insert_image(image, unit))
            {
                let start = self.vs.len();
                shared.push_entries(v, &mut self.vs);
                self.found.push((block, field.dot(&self.vs[start..], checks.block(block))));
            }
        }
        (self.found.len() == degree).then_some(())
    }

    /// Step 4. The system gives Eᵏ(u′), where u′ is u after the column filters, and k is the last place.
    /// That is linear in u, so u is a preimage, up to the known columns. It fails if there is none.
    fn find_columns(&mut self, index: usize) -> Option<()> {
        let (shared, run) = (&*self.shared, &mut self.runs[index]);
        let (ring, field, places) = (&shared.ring, shared.ring.field(), run.without_columns.len());
        self.row_filters.solve(
            ring,
            &mut run.without_columns[places - self.found.len()..],
            &mut self.unknowns,
        );

        let (vs, mut spanned) = (self.vs.chunks_exact(shared.checks.columns()), None);
        for ((&(block, w), v), &last_term) in self.found.iter().zip(vs).zip(&self.unknowns) {
            let mut u = shared
                .checks
                .ring
                .twist(field.mul(last_term, shared.undoing[(places - 1, block)]), places - 1);
            if let known @ 1.. = run.column_filters.count() {
                if spanned.replace(block) != Some(block) {
                    self.span.clear();
                    for &unit in &shared.basis {
                        self.span.insert_image(
                            run.column_filters
                                .filtered(ring, shared.column_point(block, unit))
                                .value,
                            unit,
                        );
                    }
                }
                u = self.span.preimage(u)?;
                // For step 5, take this term out of the first syndromes.
                for (syndrome, power) in
                    run.syndromes[..known].iter_mut().zip(ring.orbit(shared.column_point(block, u)))
                {
                    *syndrome = field.sub(*syndrome, field.mul(w, power));
                }
            }
            self.error.add_term(field, (block, index), u, v);
        }
        Some(())
    }

    /// Step 5. It fails if a w is not that of any row.
    fn fill_known_columns(&mut self, index: usize, known: &ReducedHints) -> Option<()> {
        let (shared, run) = (&*self.shared, &mut self.runs[index]);
        let count = run.column_filters.count();
        run.column_filters.solve(&shared.ring, &mut run.syndromes[..count], &mut self.unknowns);
        for ((block, u), &w) in shared.known_columns(known, index).zip(&self.unknowns) {
            let start = self.vs.len();
            shared.push_entries(shared.rows[block].preimage(w)?, &mut self.vs);
            self.error.add_term(shared.ring.field(), (block, index), u, &self.vs[start..]);
        }
        Some(())
    }

    fn search(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> Option<()> {
        if self.take_syndromes(word) {
            return Some(());
        }
        self.error.blocks.clear();
        self.error.columns.clear();
        self.solve_key_equation(known)?;
        self.find_rows()?;
        let ws = self.found.iter().map(|&(block, w)| self.shared.row_point(block, w));
        self.row_filters.load(&self.shared.ring, ws);
        for run in 0..self.runs.len() {
            self.find_columns(run)?;
            self.fill_known_columns(run, known)?;
        }

        let columns = self.shared.checks.columns();
        for (&block, parts) in
            self.error.blocks.iter().zip(self.error.columns.chunks(columns * self.runs.len()))
        {
            for column in 0..columns {
                let value = match &self.shared.form {
                    WordForm::Same => parts[column],
                    WordForm::Subfield(_, subfield) => subfield.restrict(parts[column])?,
                    WordForm::Interleaved(runs) => {
                        runs.join(parts[column..].iter().step_by(columns).copied())
                    }
                };
                damage.add(block, column, value);
            }
        }
        Some(())
    }
}

impl DamageSearch for SkewSearch {
    fn find(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> bool {
        self.search(word, known, damage).is_some()
    }
}

impl Shared {
    fn new(checks: Arc<SkewChecks>, alphabet: Extension, runs: Option<Runs>) -> Self {
        let (ring, field) = (checks.ring.opposite(), *checks.ring.field());
        let column_classes =
            Vec::from_iter(checks.classes.iter().map(|&class| ring.twist(class, 1)));
        let row_classes =
            Vec::from_iter(column_classes.iter().filter_map(|&class| field.inverse(class)));
        let undoing = moore_matrix(
            &ring,
            row_classes.iter().map(|&class| Point::new(class, Symbol::ONE)),
            checks.count,
        );
        let basis = Vec::from_iter(field.powers(field.generator()).take(field.degree()));
        let rows = |block: usize| {
            let mut span = Span::new(field);
            checks
                .block(block)
                .iter()
                .zip(&basis)
                .for_each(|(&h, &unit)| _ = span.insert_image(h, unit));
            span
        };
        let rows = (0..checks.classes.len()).map(rows).collect();
        let form = match runs {
            Some(runs) => WordForm::Interleaved(runs),
            None if alphabet.order() == field.order() => WordForm::Same,
            None => WordForm::Subfield(
                alphabet,
                field.subfield(alphabet.size().degree).expect("it is a subfield"),
            ),
        };
        Self { checks, ring, form, column_classes, row_classes, basis, undoing, rows }
    }

    /// What a run has of a column of the word.
    #[inline]
    fn part(&self, column: Symbol, run: usize) -> Symbol {
        match &self.form {
            WordForm::Same => column,
            WordForm::Subfield(_, subfield) => subfield.embed(column),
            WordForm::Interleaved(runs) => runs.split(column).nth(run).expect("the parts go on"),
        }
    }

    /// Each hinted u with its block, as one run has it.
    fn known_columns(
        &self,
        known: &ReducedHints,
        run: usize,
    ) -> impl Iterator<Item = (usize, Symbol)> {
        known
            .blocks()
            .flat_map(move |hints| hints.us.iter().map(move |&u| (hints.block, self.part(u, run))))
    }

    /// The w of a hinted row. Its entries lie in GF(q), and so in the first run.
    fn known_row(&self, block: usize, v: &[Symbol]) -> Point {
        let (field, terms) = (self.ring.field(), v.iter().zip(self.checks.block(block)));
        self.row_point(
            block,
            field.sum(terms.map(|(&entry, &h)| field.mul(self.part(entry, 0), h))),
        )
    }

    fn row_point(&self, block: usize, w: Symbol) -> Point {
        Point::new(self.row_classes[block], w)
    }

    fn column_point(&self, block: usize, u: Symbol) -> Point {
        Point::new(self.column_classes[block], u)
    }

    /// Appends the N entries v_c of Σ v_c·g^c.
    #[inline]
    fn push_entries(&self, v: Symbol, entries: &mut Vec<Symbol>) {
        let (field, coordinates) = (self.ring.field(), self.ring.field().coordinates(v));
        entries
            .extend((0..self.checks.columns()).map(|c| field.embed(field.entry(coordinates, c))));
    }
}

impl LargeError {
    /// Adds u·vᵀ to one run of a block.
    fn add_term(
        &mut self,
        field: &Extension,
        (block, run): (usize, usize),
        u: Symbol,
        v: &[Symbol],
    ) {
        let index = self.blocks.iter().rposition(|&other| other == block).unwrap_or_else(|| {
            self.blocks.push(block);
            self.columns.resize(self.blocks.len() * self.runs * v.len(), Symbol::ZERO);
            self.blocks.len() - 1
        });
        field.add_scaled(&mut self.columns[(index * self.runs + run) * v.len()..], u, v);
    }
}

/// Whether the map that has these images of a basis takes anything to 0.
#[inline(always)]
fn has_kernel(ring: &SkewRing, images: &[Symbol], room: &mut Vec<Symbol>) -> bool {
    match *images {
        [only] => only == Symbol::ZERO,
        [a, b] => ring.are_dependent(&mut [a, b]),
        _ => {
            images.clone_into(room);
            ring.are_dependent(room)
        }
    }
}
