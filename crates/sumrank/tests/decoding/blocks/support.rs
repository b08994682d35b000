//! Damage of known rank, and ranks by Gaussian elimination on the entries.

use fastrand::Rng;
use sumrank::gf2m::{Extension, Matrix};
use sumrank::{BlockHint, BlockHints, Blocks, Code, Shape, Symbol};

pub(super) fn code(arguments: &str) -> Code {
    arguments.parse().unwrap_or_else(|error| panic!("{arguments}: {error}"))
}

pub(super) fn shape(rows: usize, columns: usize, q: usize) -> Shape {
    Shape::new(rows, columns).unwrap().over(q).unwrap()
}

pub(super) fn symbols(shape: Shape, word: &[u8]) -> Vec<Symbol> {
    Symbol::unpack(word, shape.symbol_bytes()).collect()
}

pub(super) fn difference(shape: Shape, a: &[u8], b: &[u8]) -> Vec<u8> {
    let (field, pairs) = (shape.field(), symbols(shape, a).into_iter().zip(symbols(shape, b)));
    Symbol::pack(&Vec::from_iter(pairs.map(|(a, b)| field.sub(a, b))), shape.symbol_bytes())
}

pub(super) fn random_codewords(code: &Code, count: usize, rng: &mut Rng) -> Vec<u8> {
    let p = code.shape().characteristic() as u8;
    code.encode_digits(&Vec::from_iter((0..count * code.digits()).map(|_| rng.u8(..p)))).unwrap()
}

/// The entry v_c of the integer Σ v_c·q^c.
pub(super) fn entry(q: usize, v: u64, c: usize) -> u64 {
    v / (q as u64).pow(c as u32) % q as u64
}

/// The weight w that the hints do not explain, and their cost ρ. For a block E with the known
/// columns U and rows V, the rank of [[E, U], [V, 0]] is w + ρ.
pub(super) fn weigh(blocks: &Blocks, error: &[u8], hints: &BlockHints) -> (usize, usize) {
    let shape = blocks.shape();
    let (field, base) = (shape.field(), Extension::new(shape.q() as u64, 1).unwrap());
    let (rows, columns, mut total) = (shape.rows(), shape.columns(), (0, 0));
    for (index, (block, own_shape)) in
        symbols(shape, error).chunks(columns).zip(blocks.shapes()).enumerate()
    {
        let own = Vec::from_iter(hints.iter().filter(|hint| hint.0 == index).map(|hint| hint.1));
        if own.is_empty() && block.iter().all(|&symbol| symbol == Symbol::ZERO) {
            continue;
        }
        let rank_with = |block: &[Symbol]| {
            Matrix::from_fn(base, (rows + own.len(), columns + own.len()), |i, j| {
                Symbol(
                    match (
                        i.checked_sub(rows).map(|at| own[at]),
                        j.checked_sub(columns).map(|at| own[at]),
                    ) {
                        (None, None) => field.coordinate(block[j], i),
                        (None, Some(BlockHint::Column(u))) => field.coordinate(u, i),
                        (Some(BlockHint::Row(v)), None) => entry(shape.q(), v, j),
                        _ => 0,
                    },
                )
            })
            .rank()
        };
        let cost = rank_with(&vec![Symbol::ZERO; columns]);
        let is_lost = cost >= own_shape.greatest_rank() || own.contains(&BlockHint::Lost);
        total = if is_lost {
            (total.0, total.1 + own_shape.greatest_rank())
        } else {
            (total.0 + rank_with(block) - cost, total.1 + cost)
        };
    }
    total
}

/// Adds so many random terms u·vᵀ, and then so many more that each come with a hint. They fall in a
/// few blocks or in many. Some hints are dependent, some blocks are lost, and some terms are 0.
pub(super) fn damage(
    code: &Code,
    word: &mut [u8],
    (weight, cost): (usize, usize),
    rng: &mut Rng,
) -> BlockHints {
    let (shape, field, mut hints) = (code.shape(), code.shape().field(), BlockHints::new());
    let few = (weight + cost).div_ceil(shape.greatest_rank()).max(1);
    let spread = [few, 2 * few, usize::MAX][rng.usize(..3)].min(code.length());
    let first = [0, code.length() - spread, rng.usize(..=code.length() - spread)][rng.usize(..3)];
    let shapes = Vec::from_iter(code.blocks().shapes());
    let greatest = |entries: usize| ((shape.q() as u128).pow(entries as u32) - 1) as u64;
    let mut add = |block: usize, u: Symbol, v: u64| {
        for c in 0..shape.columns() {
            let term = field.mul(u, field.embed(entry(shape.q(), v, c)));
            field.subtract_at(word, block * shape.columns() + c, term);
        }
    };
    let draw = |block: usize, rng: &mut Rng| {
        let u = field.combine(rng.u64(1..=greatest(shapes[block].rows())));
        (u, rng.u64(1..=greatest(shapes[block].columns())))
    };
    for _ in 0..weight {
        let block = first + rng.usize(..spread);
        let (u, v) = draw(block, rng);
        add(block, u, v);
    }
    for _ in 0..20 * cost {
        let block = first + rng.usize(..spread);
        let ((u, v), mut more) = (draw(block, rng), hints.clone());
        let hint =
            [BlockHint::Lost, BlockHint::Column(u), BlockHint::Row(v)][rng.usize(..9).div_ceil(4)];
        more.insert(block, hint);
        if code.blocks().cost(&more).unwrap() <= cost {
            hints = more;
            for _ in
                0..if hint == BlockHint::Lost { shape.columns() } else { rng.usize(..8).min(1) }
            {
                let (any_u, any_v) = draw(block, rng);
                add(
                    block,
                    if hint == BlockHint::Column(u) { u } else { any_u },
                    if hint == BlockHint::Row(v) { v } else { any_v },
                );
            }
            if code.blocks().cost(&hints).unwrap() == cost && rng.bool() {
                break;
            }
        }
    }
    hints
}

/// A codeword, and the same with damage within the guarantee, at its edge, or beyond it.
pub(super) fn case(code: &Code, with_hints: bool, rng: &mut Rng) -> (Vec<u8>, Vec<u8>, BlockHints) {
    let sent = random_codewords(code, 1, rng);
    let cost = if with_hints { rng.usize(..=code.distance()) } else { 0 };
    let most = (code.distance() - 1).saturating_sub(cost) / 2;
    let weight = [rng.usize(..=most), most, most, most + 1, most + 2, 3 * most + 3][rng.usize(..6)];
    let mut received = sent.clone();
    let hints = damage(code, &mut received, (weight, cost), rng);
    (sent, received, hints)
}
