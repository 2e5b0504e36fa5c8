//! What `keep_tables` holds on to.

use acl2::{Environment, Value, keep_tables};
use acl2_runtime::internals::memory_in_use;

fn fill_tables() -> Environment {
    let environment = Environment::builder().build().unwrap();
    environment.call("hons-copy", &[Value::list(0..10_000)]).unwrap();
    environment
}

#[test]
fn tables_are_freed_with_their_environment() {
    drop(fill_tables());
    keep_tables(|| {
        let before = memory_in_use();
        for _ in 0..20 {
            drop(fill_tables());
        }
        assert!(memory_in_use() - before < 100_000, "{}", memory_in_use() - before);
    });
}

#[test]
#[cfg(not(target_family = "wasm"))]
fn so_are_those_of_an_environment_that_another_thread_drops() {
    keep_tables(|| {
        let before = memory_in_use();
        let first = fill_tables();
        let bytes_for_one = memory_in_use() - before;
        let mut last = first;
        for _ in 0..20 {
            std::thread::spawn(move || drop(last)).join().unwrap();
            last = fill_tables();
        }
        assert!(memory_in_use() - before < 5 * bytes_for_one);
    });
}
