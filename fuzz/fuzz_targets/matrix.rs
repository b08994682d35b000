//! A file is refused in one line, or gives rows of one length. The input is one byte for the length
//! expected, then the file.

#![no_main]

use sumrank::hamming_codes::internal::read_matrix;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [columns, file @ ..] = input else { return };
    match read_matrix(file, usize::from(*columns)) {
        Ok(rows) => {
            assert!(!rows[0].is_empty() && rows.iter().all(|row| row.len() == rows[0].len()))
        }
        Err(cause) => assert!(!cause.contains(['\n', '\r'])),
    }
});
