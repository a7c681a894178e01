//! The target for `minijava`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sem_fuzz_targets::exercise("minijava", bytes));
