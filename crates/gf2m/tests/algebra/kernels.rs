//! Each kernel on each back end, against scalar arithmetic.

use std::io::Write;

use fastrand::Rng;
use fearless_simd::prelude::*;
use gf2m::kernels::{
    BitMatrix, Bytes, Chunk, FactorPair, Gates, Isa, LaneField, LaneTransform, ShuffleTables,
    Slice, Split, SubsetSums, by_columns, by_evaluation, horner, long_products, power_sums,
    sliced_root_search, subfield_evaluation, subfield_root_search, transpose, visit_by_position,
};
use gf2m::{Backend, Element, Field, Polynomial};

fn cases(degrees: &[u32]) -> impl Iterator<Item = (Backend, &'static Field)> {
    let fields = degrees.iter().map(|&degree| Field::of_degree(degree).unwrap());
    fields.flat_map(|field| Backend::available().map(move |backend| (backend, field)))
}

fn elements(field: &Field, count: usize, rng: &mut Rng) -> Vec<Element> {
    (0..count).map(|_| field.element(rng.u32(..=field.order() as u32)).unwrap()).collect()
}

fn bytes(field: &Field, elements: &[Element]) -> Vec<u8> {
    let width = field.degree().div_ceil(8).next_power_of_two() as usize;
    elements.iter().flat_map(|x| x.bits().to_le_bytes().into_iter().take(width)).collect()
}

fn listed(split: &Split, count: usize) -> Vec<Element> {
    (0..count).map(|index| split.get(index)).collect()
}

fn check_shuffles<S: Isa, const N: usize>(simd: S, field: &Field, rng: &mut Rng) {
    let (factors, terms) =
        (ShuffleTables::<S, N>::of(simd, field).factors(), elements(field, 32, rng));
    let chunk = Chunk::<S, N>::from_symbols(simd, &bytes(field, &terms));
    let scalars = elements(field, 2, rng);
    let [mut first, mut second] = [chunk; 2];
    let pair = FactorPair::new(factors.of(scalars[0]), factors.of(scalars[1]));
    pair.mul_add([&chunk.nibbles(); 2], &mut first, &mut second);
    FactorPair::separate(&mut first, &mut second);
    let alone = factors.of(scalars[0]).mul_add(&chunk.nibbles(), chunk);
    for (sum, scalar) in [(alone, scalars[0]), (first, scalars[0]), (second, scalars[1])] {
        let mut split = Split::zeros(field, 32);
        sum.write(split.planes_mut());
        assert_eq!(
            listed(&split, 32),
            Vec::from_iter(terms.iter().map(|&x| x + field.mul(scalar, x)))
        );
    }
}

#[test]
fn shuffles_multiply() {
    let rng = &mut Rng::with_seed(1);
    for (backend, field) in cases(&Vec::from_iter(1..=17)) {
        let ran = gf2m::with_shuffles!(backend, field, (simd, N) => check_shuffles::<_, N>(simd, field, rng));
        assert_eq!(ran.is_some(), backend.has_byte_shuffles() && field.degree() <= 16);
    }
}

#[test]
fn columns_and_evaluation_give_the_product_with_a_vandermonde_matrix() {
    let rng = &mut Rng::with_seed(2);
    for (backend, field) in cases(&[1, 4, 8, 9, 12, 13, 16, 18]) {
        for (rows, columns) in [
            (0, 3),
            (3, 0),
            (1, 1),
            (5, 31),
            (32, 64),
            (33, 65),
            (40, 130),
            (97, 130),
            (9, 255),
            (5, 2000),
        ] {
            let (points, vector) = (elements(field, rows, rng), elements(field, columns, rng));
            let polynomial = Polynomial::new(field, vector.clone());
            let expected = Vec::from_iter(points.iter().map(|&x| polynomial.evaluate(x)));
            let general = by_columns(backend, field, (rows, columns), &mut |power, column| {
                column.iter_mut().zip(&points).for_each(|(entry, &x)| *entry = field.pow(x, power));
            });
            for mut kernel in
                by_evaluation(backend, field, &points, columns).into_iter().chain([general])
            {
                let mut product = Split::zeros(field, rows);
                kernel.multiply(&bytes(field, &vector), &mut product);
                assert_eq!(listed(&product, rows), expected, "{field:?} on {backend}");
            }
        }
    }
}

fn check_circuits<S: Gates>(simd: S, field: &Field, rng: &mut Rng) {
    let sliced = simd.sliced_field(field).unwrap();
    let [a, b] = [(); 2].map(|()| elements(field, 256, rng));
    let products = Vec::from_iter(a.iter().zip(&b).map(|(&a, &b)| field.mul(a, b)));
    let plain = |slices: &[Slice<S>]| Vec::from_iter(slices.iter().map(|slice| slice.to_array()));
    let (expected, mut factor) = (plain(&sliced.pack(&products)), sliced.multiplier());
    let (a, b) = (sliced.pack(&a), sliced.pack(&b));
    sliced.prepare(&mut factor, &a);
    let [mut scaled, mut added, mut written, mut dot] =
        [b.clone(), sliced.zeros(1), b.clone(), b.clone()];
    sliced.scale(&mut scaled, &factor);
    sliced.add_scaled(&mut added, &factor, &b);
    assert_eq!([&plain(&scaled), &plain(&added)], [&expected; 2], "{field:?}");
    assert_eq!(sliced.sum_lanes(&scaled), products.into_iter().sum());
    if field.degree() <= 12 && field.degree().is_multiple_of(2) {
        let small = simd.sliced_products(field).unwrap();
        small.scale_into(&mut written, &factor, &b);
        small.dot(&mut dot, &a, &b);
        assert_eq!([&plain(&written), &plain(&dot)], [&expected; 2], "{field:?}");
    }
}

#[test]
fn circuits_multiply() {
    let rng = &mut Rng::with_seed(3);
    for (backend, field) in cases(&Vec::from_iter([2, 4, 6].into_iter().chain(8..=20))) {
        gf2m::dispatch!(gates: backend, simd => check_circuits(simd, field, rng));
    }
}

fn check_bits<S: Simd>(simd: S, rng: &mut Rng) {
    let inputs: [Slice<S>; 64] =
        [(); 64].map(|()| Slice::load_array(simd, [(); 4].map(|()| rng.u64(..))));
    let mut rows = inputs;
    transpose(simd, &mut rows);
    for (i, j, part) in (0..64 * 64 * 4).map(|n| (n % 64, n / 64 % 64, n / 4096)) {
        assert_eq!(rows[i][part] >> j & 1, inputs[j][part] >> i & 1);
    }
    for count in 0..=64 {
        let patterns: Vec<u32> = (0..count).map(|_| rng.u32(..1 << 11)).collect();
        let matrix = BitMatrix::new(count, 1, 11, |_| patterns.iter().copied());
        matrix.apply(simd, &inputs[..count], &mut rows[..11], &mut SubsetSums::new());
        for (bit, part) in (0..44).map(|n| (n % 11, n / 11)) {
            let fed = inputs.iter().zip(&patterns).filter(|(_, pattern)| *pattern >> bit & 1 == 1);
            assert_eq!(rows[bit][part], fed.fold(0, |sum, (input, _)| sum ^ input[part]));
        }
    }
}

#[test]
fn bit_matrices_transpose_and_multiply() {
    for backend in Backend::available() {
        gf2m::dispatch!(gates: backend, simd => check_bits(simd, &mut Rng::with_seed(4)));
    }
}

#[test]
fn transforms_find_the_roots_that_were_multiplied_together() {
    let rng = &mut Rng::with_seed(5);
    for (backend, field) in cases(&[8, 11, 16]) {
        // 300 terms are more than the subfield has points.
        for count in [1, 7, 300] {
            let mut roots = elements(field, count, rng);
            let polynomial = Polynomial::from_roots(field, roots.clone());
            roots.retain(|&root| root != Element::ZERO);
            roots.sort();
            roots.dedup();
            let subfield =
                subfield_root_search(backend, count + 1).filter(|_| field.degree() == 16);
            for mut search in
                subfield.into_iter().chain([sliced_root_search(backend, field, field.order() + 1)])
            {
                let mut found = Vec::new();
                search.roots(&mut polynomial.coefficients().to_vec(), &mut |root| found.push(root));
                found.retain(|&root| root != Element::ZERO);
                found.sort();
                assert_eq!(found, roots, "{field:?} on {backend}");
            }
        }
    }
}

#[test]
fn power_sums_and_horner_agree_with_their_formulas() {
    let rng = &mut Rng::with_seed(6);
    for (backend, field) in cases(&[10, 13, 20]) {
        let weights = [(); 3].map(|()| elements(field, 1024, rng));
        let chosen = [(); 12].map(|()| [(); 4].map(|()| rng.u64(..)));
        let mut sums = [Element::ZERO; 70];
        power_sums(backend, field, &weights).compute(&chosen, &mut sums);
        for (power, sum) in sums.into_iter().enumerate() {
            let term = |(at, x): (usize, Element)| {
                let counted =
                    (0..3).filter(|w| chosen[at / 256 * 3 + w][at / 64 % 4] >> (at % 64) & 1 == 1);
                field.mul(counted.map(|w| weights[w][at]).sum(), field.pow(x, power))
            };
            assert_eq!(sum, field.elements().take(1024).enumerate().map(term).sum());
        }

        let (terms, points) = (elements(field, 4 * 9, rng), elements(field, 70, rng));
        let mut values = [[Element::ZERO; 4]; 70];
        horner(backend, field).unwrap().evaluate(terms.as_chunks().0, &points, &mut values);
        let polynomials =
            [0, 1, 2, 3].map(|i| Polynomial::new(field, terms[i..].iter().step_by(4).copied()));
        for (&x, values) in points.iter().zip(values) {
            assert_eq!(values, polynomials.each_ref().map(|polynomial| polynomial.evaluate(x)));
        }
    }
}

#[test]
fn the_subfield_transform_gives_the_values_at_any_points() {
    let rng = &mut Rng::with_seed(7);
    for (backend, field) in cases(&[16]) {
        let Some(mut kernel) = subfield_evaluation(backend, 600) else { continue };
        for count in [1, 40, 600] {
            let (terms, points) = (
                elements(field, 4 * count, rng),
                [0, 1, 255, 257, 40_000].map(|log| field.exp(log)),
            );
            let mut values = [[Element::ZERO; 4]; 5];
            kernel.evaluate(terms.as_chunks().0, &points, &mut values);
            let polynomials =
                [0, 1, 2, 3].map(|i| Polynomial::new(field, terms[i..].iter().step_by(4).copied()));
            assert_eq!(
                values,
                points.map(|x| polynomials.each_ref().map(|polynomial| polynomial.evaluate(x)))
            );
        }
    }
}

#[test]
fn long_products_agree_with_the_schoolbook() {
    let rng = &mut Rng::with_seed(8);
    let terms = |polynomial: &Polynomial| {
        bytes(Field::of_degree(16).unwrap(), polynomial.coefficients()).as_chunks().0.to_vec()
    };
    for (backend, field) in cases(&[16]) {
        let Some(mut kernel) = long_products(backend, 2000) else { continue };
        for lengths in [
            [0; 6],
            [1; 6],
            [32, 5, 1, 0, 1, 1],
            [33, 32, 32, 1, 0, 31],
            [700, 64, 129, 325, 1, 90],
        ] {
            let [a, b, c, d, e, f] =
                lengths.map(|length| Polynomial::new(field, elements(field, length, rng)));
            let expected = [&(&a * &c) + &(&b * &e), &(&a * &d) + &(&b * &f)].each_ref().map(terms);
            let ([a, b, c, d, e, f], mut products) =
                ([&a, &b, &c, &d, &e, &f].map(terms), [[vec![[1, 1]], vec![]]]);
            kernel.multiply(&[&a, &b], &[[&c, &d], [&e, &f]], &mut products);
            assert_eq!(products, [expected], "{lengths:?} on {backend}");
        }
    }
}

fn check_byte_lanes<S: Isa>(simd: S, field: &Field, rng: &mut Rng) {
    let (size, lanes, transform) =
        (field.order() + 1, LaneField::new(simd, field), LaneTransform::new(simd, field));
    let words = elements(field, 30 * size, rng);
    let mut rows = transform.zeros();
    visit_by_position(simd, &bytes(field, &words), size, |position, bytes| rows[position] = bytes);
    let at = |row: Bytes<S>, lane: usize| field.element(row[lane].into()).unwrap();
    for (lane, word) in words.chunks(size).enumerate() {
        assert_eq!(Vec::from_iter(rows.iter().map(|&row| at(row, lane))), word);
        for (pair, terms) in rows.windows(2).zip(word.windows(2)) {
            assert_eq!(at(lanes.product(pair[0], pair[1]), lane), field.mul(terms[0], terms[1]));
            assert_eq!(
                lanes.multiples(pair[0]).times(pair[1])[lane],
                lanes.product(pair[0], pair[1])[lane]
            );
            assert_eq!(
                at(lanes.inverse(pair[0]), lane),
                field.div(Element::ONE, terms[0]).unwrap_or(Element::ZERO)
            );
        }
    }
    for count in
        [1, 2, 3, 4, 5, 8, 9, 16, 17, 33, 100, 256].into_iter().filter(|&count| count <= size)
    {
        let (mut values, mut sums, lane) = (rows.clone(), rows.clone(), rng.usize(..30));
        transform.evaluate(&mut values, count);
        transform.power_sums(&mut sums, count);
        let (word, row) = (&words[lane * size..], |x| usize::from(transform.row(x)));
        for x in field.elements() {
            let value = (0..count).map(|j| field.mul(word[j], field.pow(x, j))).sum();
            assert_eq!(at(values[row(x)], lane), value);
        }
        for (j, &sum) in sums[..count].iter().enumerate() {
            assert_eq!(
                at(sum, lane),
                field.elements().map(|x| field.mul(word[row(x)], field.pow(x, j))).sum()
            );
        }
    }
}

#[test]
fn byte_lanes_agree_with_their_formulas() {
    let rng = &mut Rng::with_seed(9);
    for (backend, field) in cases(&[4, 8]) {
        gf2m::with_shuffles!(backend, simd => check_byte_lanes(simd, field, rng));
    }
}

/// The tests run on the back ends that there are, so this says which were left out. It writes past the
/// capture of a passing test's output.
#[test]
fn each_back_end_is_tested_or_named_as_skipped() {
    let names: &[&str] = if cfg!(target_arch = "x86_64") {
        &["portable", "sse4.2", "avx2", "avx2+gfni", "avx512"]
    } else {
        &["portable"]
    };
    let (present, missing): (Vec<&str>, Vec<&str>) =
        names.iter().partition(|name| name.parse::<Backend>().is_ok());
    for name in missing {
        writeln!(std::io::stderr(), "skipped: this processor does not run {name}").unwrap();
    }
    assert_eq!(Vec::from_iter(Backend::available().map(|backend| backend.to_string())), present);
}
