//! Decoding by the skew key equation, with row and column hints (Hörmann and Bartz, arXiv:2411.19101).
//!
//! Write the error as terms u·vᵀ, each in one block b. The syndromes are then sⱼ = Σ u·D_bʲ(w), where
//! w = Σ v_c·h_(b,c), in the notation of the [filters](crate::decoding::filters).
//!
//! 1. Filter out the terms whose v is known, and then those whose u is.
//! 2. Berlekamp–Massey finds the shortest register Λ of what is left.
//! 3. With the column filters multiplied back in, Λ takes block b's u to 0 when x acts as
//!    F_b(u) = θ(u)/a_b. So a kernel in each block gives all the u.
//! 4. A triangular system gives their w, and so their v, up to the rows that were known.
//! 5. What those terms leave of the syndromes gives the u of the known rows.

use std::sync::Arc;

use gf2m::kernels::PreparedMatrix;
use gf2m::skew::{Point, ShiftRegister, SkewRing};
use gf2m::{Extension, Span, Subfield, Symbol};

use super::checks::{SkewChecks, moore_matrix};
use crate::decoding::acceptance::DamageSearch;
use crate::decoding::filters::{Filters, Side};
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;

/// What the decoders of one code share.
#[derive(Debug)]
struct Shared {
    checks: Arc<SkewChecks>,
    /// The word's field inside that of the checks, unless they are the same.
    alphabet: Option<(Extension, Subfield)>,
    /// 1/a_b, the class of F_b.
    column_classes: Vec<Symbol>,
    /// 1, g, g², …: a basis over the base field.
    basis: Vec<Symbol>,
    /// For each block, the map from Σ v_c·g^c to Dᵏ(w) at the last check k.
    last_checks: Vec<Span>,
}

/// A clone shares the tables, and has its own scratch space.
#[derive(Clone, Debug)]
pub(super) struct SkewSearch {
    shared: Arc<Shared>,
    check_matrix: PreparedMatrix,
    /// From a polynomial to what it makes of the basis, in each block's class.
    root_matrix: PreparedMatrix,
    syndromes: Vec<Symbol>,
    /// The syndromes after the row filters.
    without_rows: Vec<Symbol>,
    /// The same after the column filters too.
    without_hints: Vec<Symbol>,
    /// Λ times the column filters.
    locator: Vec<Symbol>,
    /// The v of the term at hand.
    v: Vec<Symbol>,
    bytes: Vec<u8>,
    row_filters: Filters,
    /// Those of the hinted u in step 1, and of all the u in step 4.
    column_filters: Filters,
    register: ShiftRegister,
    values: Vec<Symbol>,
    span: Span,
    /// Each u that was found, with its block.
    found: Vec<(usize, Symbol)>,
    unknowns: Vec<Symbol>,
    error: LargeError,
}

/// The error over the field of the checks. Only the sum of a block's terms need lie in the word's field.
#[derive(Clone, Debug, Default)]
struct LargeError {
    /// Each damaged block once, and N columns for each.
    blocks: Vec<usize>,
    columns: Vec<Symbol>,
}

impl SkewSearch {
    pub(super) fn new(checks: Arc<SkewChecks>, alphabet: Extension) -> Self {
        let (ring, field, count) = (&checks.ring, *checks.ring.field(), checks.count);
        let basis = Vec::from_iter(field.powers(field.generator()).take(field.degree()));
        let column_classes =
            Vec::from_iter(checks.classes.iter().filter_map(|&class| field.inverse(class)));
        let points = column_classes
            .iter()
            .flat_map(|&class| basis.iter().map(move |&u| Point::new(class, u)));
        let (check_matrix, root_matrix) =
            (checks.matrix(), moore_matrix(ring, points, count + 1).transposed());
        let last_row = count.checked_sub(1).map_or(&[][..], |last| check_matrix.row(last));
        let last_checks = last_row.chunks(checks.columns()).map(|images| {
            let mut span = Span::new(field);
            images
                .iter()
                .zip(&basis)
                .for_each(|(&image, &unit)| _ = span.insert_image(image, unit));
            span
        });
        let subfield = field.subfield(alphabet.bits()).filter(|_| alphabet.bits() < field.bits());
        let (last_checks, alphabet) =
            (last_checks.collect(), subfield.map(|subfield| (alphabet, subfield)));
        Self {
            values: vec![Symbol::ZERO; root_matrix.rows()],
            check_matrix: PreparedMatrix::new(check_matrix),
            root_matrix: PreparedMatrix::new(root_matrix),
            syndromes: vec![Symbol::ZERO; count],
            without_rows: Vec::new(),
            without_hints: Vec::new(),
            locator: Vec::new(),
            v: Vec::new(),
            bytes: Vec::new(),
            row_filters: Filters::new(Side::Row),
            column_filters: Filters::new(Side::Column),
            register: ShiftRegister::new(count),
            span: Span::new(field),
            found: Vec::new(),
            unknowns: Vec::new(),
            error: LargeError::default(),
            shared: Arc::new(Shared { checks, alphabet, column_classes, basis, last_checks }),
        }
    }

    fn take_syndromes(&mut self, word: &[u8]) {
        let Some((alphabet, subfield)) = &self.shared.alphabet else {
            return self.check_matrix.multiply(word, &mut self.syndromes);
        };
        let symbols =
            Symbol::unpack(word, alphabet.symbol_bytes()).map(|symbol| subfield.embed(symbol));
        pack(symbols, self.shared.checks.ring.field(), &mut self.bytes);
        self.check_matrix.multiply(&self.bytes, &mut self.syndromes);
    }

    /// Steps 1 and 2. Leaves the locator, whose roots are all the u.
    fn solve_key_equation(&mut self, known: &ReducedHints) -> Option<()> {
        let (shared, ring) = (&*self.shared, &self.shared.checks.ring);
        let ws = known
            .blocks()
            .flat_map(|hints| hints.vs().map(move |v| shared.row_point(hints.block, v)));
        self.row_filters.load(ring, ws);
        let us = known.blocks().flat_map(|hints| {
            hints.us.iter().map(move |&u| shared.column_point(hints.block, shared.embed(u)))
        });
        self.column_filters.load(ring, us);

        self.without_rows.clone_from(&self.syndromes);
        let places = self.row_filters.apply(ring, &mut self.without_rows).len();
        self.without_rows.truncate(places);
        self.without_hints.clone_from(&self.without_rows);
        let unexplained = self.column_filters.apply(ring, &mut self.without_hints);
        self.register.restart(0);
        unexplained.iter().for_each(|&term| self.register.push(ring, term));
        if 2 * self.register.length() > unexplained.len() {
            return None;
        }

        // Λ·(1 − c·x) for each column filter, the last first.
        self.register.connection().clone_into(&mut self.locator);
        for c in self.column_filters.coefficients().rev() {
            self.locator.push(Symbol::ZERO);
            for l in (1..self.locator.len()).rev() {
                let term = ring.mul_twisted(self.locator[l - 1], c, l - 1);
                self.locator[l] += term;
            }
        }
        Some(())
    }

    /// Step 3. The kernels' dimensions must add up to L plus the number of column filters.
    fn find_columns(&mut self) -> Option<()> {
        let (Shared { checks, basis, .. }, degree) = (&*self.shared, self.locator.len() - 1);
        self.found.clear();
        pack(self.locator.iter().copied(), checks.ring.field(), &mut self.bytes);
        self.root_matrix.multiply(&self.bytes, &mut self.values);
        for (block, images) in self.values.chunks_exact(basis.len()).enumerate() {
            if self.found.len() == degree {
                break;
            }
            // With more blocks than roots, some are clean. A test of dependence skips those more
            // cheaply than elimination does.
            if checks.classes.len() > degree
                && !has_kernel(&checks.ring, images, &mut self.unknowns)
            {
                continue;
            }
            self.span.clear();
            let roots = images
                .iter()
                .zip(basis)
                .filter_map(|(&image, &u)| self.span.insert_image(image, u));
            self.found.extend(roots.map(|u| (block, u)));
        }
        (self.found.len() == degree).then_some(())
    }

    /// Step 4. The system gives Dᵏ(w′), where w′ is w after the row filters, and k is the last place.
    /// That is linear in v, so v is a preimage, up to the known rows. It fails if there is none.
    fn find_rows(&mut self) -> Option<()> {
        let (shared, checks) = (&*self.shared, &*self.shared.checks);
        let (ring, field, places) = (&checks.ring, checks.ring.field(), self.without_rows.len());
        self.column_filters
            .load(ring, self.found.iter().map(|&(block, u)| shared.column_point(block, u)));
        self.column_filters.solve(
            ring,
            &mut self.without_rows[places - self.found.len()..],
            &mut self.unknowns,
        );
        let mut spanned = None;
        for (&(block, u), &last_term) in self.found.iter().zip(&self.unknowns) {
            let has_row_filters = self.row_filters.count() > 0;
            if has_row_filters && spanned.replace(block) != Some(block) {
                self.span.clear();
                for (&h, &unit) in checks.block(block).iter().zip(&shared.basis) {
                    let filtered =
                        self.row_filters.filtered(ring, Point::new(checks.classes[block], h));
                    self.span.insert_image(ring.orbit(filtered).nth(places - 1)?, unit);
                }
            }
            let row = if has_row_filters { &self.span } else { &shared.last_checks[block] }
                .preimage(last_term)?;
            self.v.clear();
            self.v.extend((0..checks.columns()).map(|c| field.embed(field.coordinate(row, c))));
            self.error.add_term(field, block, u, &self.v);
            if has_row_filters {
                // For step 5, take this term out of the first syndromes.
                let w = Point::new(checks.classes[block], field.dot(&self.v, checks.block(block)));
                for (syndrome, power) in
                    self.syndromes[..self.row_filters.count()].iter_mut().zip(ring.orbit(w))
                {
                    *syndrome += field.mul(u, power);
                }
            }
        }
        Some(())
    }

    /// Step 5.
    fn fill_known_rows(&mut self, known: &ReducedHints) {
        let (shared, ring, count) =
            (&*self.shared, &self.shared.checks.ring, self.row_filters.count());
        self.row_filters.solve(ring, &mut self.syndromes[..count], &mut self.unknowns);
        let rows = known.blocks().flat_map(|hints| hints.vs().map(move |v| (hints.block, v)));
        for ((block, v), &u) in rows.zip(&self.unknowns) {
            self.v.clear();
            self.v.extend(v.iter().map(|&entry| shared.embed(entry)));
            self.error.add_term(ring.field(), block, u, &self.v);
        }
    }

    fn search(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> Option<()> {
        self.take_syndromes(word);
        if self.syndromes.iter().all(|&syndrome| syndrome == Symbol::ZERO) {
            return Some(());
        }
        self.error.blocks.clear();
        self.error.columns.clear();
        self.solve_key_equation(known)?;
        self.find_columns()?;
        self.find_rows()?;
        self.fill_known_rows(known);
        for (&block, columns) in
            self.error.blocks.iter().zip(self.error.columns.chunks(self.shared.checks.columns()))
        {
            for (column, &value) in columns.iter().enumerate() {
                let value = self
                    .shared
                    .alphabet
                    .as_ref()
                    .map_or(Some(value), |(_, subfield)| subfield.restrict(value))?;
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
    #[inline]
    fn embed(&self, symbol: Symbol) -> Symbol {
        self.alphabet.as_ref().map_or(symbol, |(_, subfield)| subfield.embed(symbol))
    }

    /// The w of a known row.
    fn row_point(&self, block: usize, v: &[Symbol]) -> Point {
        let field = self.checks.ring.field();
        let terms = v
            .iter()
            .zip(self.checks.block(block))
            .map(|(&entry, &h)| field.mul(self.embed(entry), h));
        Point::new(self.checks.classes[block], terms.sum())
    }

    fn column_point(&self, block: usize, u: Symbol) -> Point {
        Point::new(self.column_classes[block], u)
    }
}

impl LargeError {
    /// Adds u·vᵀ to a block.
    fn add_term(&mut self, field: &Extension, block: usize, u: Symbol, v: &[Symbol]) {
        let index = self.blocks.iter().rposition(|&other| other == block).unwrap_or_else(|| {
            self.blocks.push(block);
            self.columns.resize(self.blocks.len() * v.len(), Symbol::ZERO);
            self.blocks.len() - 1
        });
        field.add_scaled(&mut self.columns[index * v.len()..], u, v);
    }
}

/// Whether the map that has these images of a basis takes anything to 0.
#[inline(always)]
fn has_kernel(ring: &SkewRing, images: &[Symbol], room: &mut Vec<Symbol>) -> bool {
    if let [a, b] = *images {
        return ring.are_dependent(&mut [a, b]);
    }
    images.clone_into(room);
    ring.are_dependent(room)
}

/// Replaces the buffer by these symbols.
fn pack(symbols: impl ExactSizeIterator<Item = Symbol>, field: &Extension, buffer: &mut Vec<u8>) {
    let width = field.symbol_bytes();
    buffer.resize(symbols.len() * width, 0);
    symbols.enumerate().for_each(|(index, symbol)| symbol.write(buffer, width, index));
}
