//! The target for `minipascal`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sem_fuzz_targets::exercise("minipascal", bytes));
