//! A file is refused in one line, or gives a matrix of one of the forms, which `rows=` holds exactly.
//! The input is a byte for the fields, one for the length expected, and then the file.

#![no_main]

use sumrank::gf2m::Extension;
use sumrank::hamming_codes::internal::{MatrixSource, RowForm, read_matrix};

/// Each is q and M.
const FIELDS: [(u64, usize); 8] =
    [(4, 1), (2, 2), (2, 3), (3, 2), (4, 2), (251, 1), (3, 20), (2, 64)];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [field, columns, file @ ..] = input else { return };
    let ((q, m), columns) = (FIELDS[usize::from(*field) % FIELDS.len()], usize::from(*columns));
    let forms = [(m, columns), (1, m * columns)]
        .map(|(degree, columns)| RowForm { field: Extension::new(q, degree).unwrap(), columns });
    match read_matrix(file, &forms) {
        Ok(matrix) => {
            assert!(matrix.rows() > 0 && matrix.columns() > 0);
            let source: MatrixSource = MatrixSource::of(&matrix).to_string().parse().unwrap();
            assert_eq!(source.read(&forms, false).unwrap().0, matrix);
        }
        Err(cause) => assert!(!cause.contains(['\n', '\r'])),
    }
});
