#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    acl2_oracle::fuzz::checker(bytes);
});
