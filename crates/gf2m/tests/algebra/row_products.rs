//! A matrix times rows of bytes, against the same product in scalars.

use gf2m::{Backend, Extension, Matrix, RowProduct, Symbol};

use crate::extensions::random;

/// Dense rows, with sparse ones, plain sums and zeros among them.
fn mixed_matrix(field: Extension, size: (usize, usize), rng: &mut fastrand::Rng) -> Matrix {
    let kinds: Vec<u8> = (0..size.0).map(|_| rng.u8(..8)).collect();
    Matrix::from_fn(field, size, |row, _| match kinds[row] {
        0 => Symbol::ZERO,
        1 => Symbol(rng.u64(..2)),
        2 if rng.bool() => Symbol::ZERO,
        _ => random(field, rng),
    })
}

fn bytes_of(matrix: &Matrix) -> Vec<u8> {
    let width = matrix.field().symbol_bytes();
    let symbols = (0..matrix.rows()).flat_map(|row| matrix.row(row));
    symbols.flat_map(|symbol| symbol.0.to_le_bytes().into_iter().take(width)).collect()
}

fn check(field: Extension, size: (usize, usize), len: usize, rng: &mut fastrand::Rng) {
    check_matrix(mixed_matrix(field, size, rng), len, rng);
}

fn check_matrix(matrix: Matrix, len: usize, rng: &mut fastrand::Rng) {
    let (field, rows, columns) = (matrix.field(), matrix.rows(), matrix.columns());
    let data = Matrix::from_fn(field, (columns, len), |_, _| random(field, rng));
    let before = bytes_of(&Matrix::from_fn(field, (rows, len), |_, _| random(field, rng)));
    let (inputs, expected) = (bytes_of(&data), bytes_of(&(&matrix * &data)));
    let [old, new] = [&before, &expected].map(|bytes| Symbol::unpack(bytes, field.symbol_bytes()));
    let sum = Symbol::pack(
        &Vec::from_iter(old.zip(new).map(|(a, b)| field.add(a, b))),
        field.symbol_bytes(),
    );
    let bytes = len * field.symbol_bytes();
    let list: Vec<&[u8]> = (0..columns).map(|row| &inputs[row * bytes..][..bytes]).collect();

    for backend in Backend::available() {
        let case = format!("{rows}×{columns} over {field:?}, {len} symbols, {backend}");
        let on_backend =
            Matrix::from_fn(field.with_backend(backend), (rows, columns), |i, j| matrix[(i, j)]);
        let product = RowProduct::new(&on_backend);
        let mut outputs = [(); 4].map(|()| before.clone());
        product.apply_flat(&inputs, &mut outputs[0]);
        product.add_flat(&inputs, &mut outputs[1]);
        if len > 0 {
            product.apply(&list, &mut Vec::from_iter(outputs[2].chunks_mut(bytes)));
            product.add(&list, &mut Vec::from_iter(outputs[3].chunks_mut(bytes)));
            let (field, mut combined, mut added) =
                (on_backend.field(), before.clone(), before.clone());
            for (row, (combined, added)) in
                combined.chunks_mut(bytes).zip(added.chunks_mut(bytes)).enumerate()
            {
                let terms = matrix.row(row).iter().copied().zip(list.iter().copied());
                RowProduct::combine(&field, terms.clone(), combined);
                terms.for_each(|(factor, term)| {
                    RowProduct::add_multiple(&field, factor, term, added)
                });
            }
            assert!(combined == expected && added == sum, "{case}, a row at a time");
        }
        assert!(outputs.each_ref() == [&expected, &sum, &expected, &sum], "{case}");
    }
}

#[test]
fn every_length_through_several_vectors() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for field in [8, 16].map(|bits| Extension::new(2, bits).unwrap()) {
        for len in (0..=400).chain([1024, 2047, 2049, 2056, 4100, 9001]) {
            check(field, (1 + len % 7, 3), len, rng);
        }
    }
}

#[test]
fn sums_of_runs_beside_products_in_any_order() {
    let (field, rng) = (Extension::new(2, 8).unwrap(), &mut fastrand::Rng::with_seed(3));
    let dense = 0..0;
    for runs in [
        vec![0..6, 6..12, dense.clone(), dense.clone()],
        vec![0..1, dense.clone(), 1..5, 5..9],
        vec![dense.clone(), 0..12],
        vec![0..7, 6..12, dense.clone()],
        vec![6..12, 0..6, dense.clone()],
        vec![0..3, 4..12, dense],
    ] {
        for len in [1, 7, 8, 100, 129, 1500] {
            let matrix = Matrix::from_fn(field, (runs.len(), 12), |row, column| {
                if runs[row].is_empty() {
                    random(field, rng)
                } else {
                    Symbol(runs[row].contains(&column).into())
                }
            });
            check_matrix(matrix, len, rng);
        }
    }
}

#[test]
fn every_field_and_size() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (q, degree) in
        (1..=16).map(|bits| (2, bits)).chain([(4, 3), (16, 4), (256, 2), (3, 4), (5, 6)])
    {
        for size in (0..10).flat_map(|rows| [0, 1, 2, 16, 17, 40].map(|columns| (rows, columns))) {
            check(Extension::new(q, degree).unwrap(), size, rng.usize(1..150), rng);
        }
    }
}

#[test]
#[should_panic = "rows of unequal lengths"]
fn unequal_rows_are_refused() {
    let matrix = Matrix::from_fn(Extension::new(2, 8).unwrap(), (1, 2), |_, _| Symbol(3));
    RowProduct::new(&matrix).apply(&[&[0; 9], &[0; 10]], &mut [&mut [0; 9]]);
}
